"""Probability paper: axes on which a model's distribution function is a straight line."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._notices import collected
from ..lifedata import Fit
from ..lifedata._intervals import METHODS
from ..lifedata._models import MODELS
from ..live import Axis, Band, KeyNumber, Line, Plot, Scatter
from ._display import DATA
from ._life_display import MODEL_COLORS, Observed, bounds_number, model_label

_TITLES = {
    "lognormal": "Lognormal paper, y = Φ⁻¹(F)",
    "gumbel": "Gumbel paper, y = −ln(−ln F)",
    "frechet": "Fréchet paper, y = −ln(−ln F)",
}
_PERCENTS = (50, 10, 90, 1, 99, 0.1, 99.9, 0.01, 99.99, 1e-3, 1e-4, 1e-5, 1e-6, 25, 75, 3, 97, 0.3)
_QUICK_ROWS = 150


def methods_in_turn(fit: Fit, method: str) -> Iterator[str]:
    """Wald stands in for a first frame where the chosen interval takes longer than one."""
    if method != "wald" and (len(fit.params) > 2 or len(fit.data.lower) > _QUICK_ROWS):
        yield "wald"
    yield method


@lru_cache(maxsize=8)
def _band(fit: Fit, ends: tuple[float, float], method: str, level: float) -> tuple[Any, ...]:
    times = (np.geomspace if MODELS[fit.model].logged else np.linspace)(*ends, 21)
    with collected() as notes:
        found = fit.reliability(times, method=method, level=level)
    rest = np.where(times >= 0, 1 - fit.data.calm_fraction, 1)
    return times, 1 - found.upper / rest, 1 - found.lower / rest, notes


def paper_items(
    observed: Observed,
    fit: Fit,
    method: str,
    level: float,
    percent: float,
    height: int | None = None,
) -> list[Any]:
    """The B-life with its bounds, any notes, and last the plot."""
    model, color = MODELS[fit.model], MODEL_COLORS[fit.model]
    times, shares = observed.positions
    logged = model.logged and times.min() > 0

    def y_of(share: Any) -> Floats:
        with np.errstate(all="ignore"):
            return model.standard.at(np.clip(share, 1e-15, 1 - 1e-15))

    low, high = float(times.min()), float(observed.known.max())
    ends = (low / 2.5, high * 1.6) if logged else (low - (high - low) / 5, high + (high - low) / 5)
    limits = y_of(np.array([min(shares.min() / 3, 0.01), max(1 - (1 - shares.max()) / 3, 0.9)]))
    if shares.max() < 0.3:
        limits[1] = y_of(0.65)
    with collected() as notes:
        life = fit.b_life(percent, method=method, level=level)
    grid, lower, upper, _ = (
        _band(fit, ends, method, level) if logged == model.logged else [None] * 4
    )
    line = (np.geomspace if logged else np.linspace)(*ends, 120)
    label = f"{100 * level:g} % {METHODS[method]} bounds"
    mark = y_of(percent / 100)
    plot = Plot(
        None if grid is None else Band(grid, y_of(lower), y_of(upper), label, color=color),
        Line(line, y_of(fit.distribution.cdf(line)), model_label(fit.model), color=color),
        Scatter(times, y_of(shares), "data", color=DATA, size=5),
        Line(
            np.clip([life.lower, life.upper], *ends),
            [mark] * 2,
            f"B{percent:.3g}",
            color="orange",
            width=3,
        )
        if not fit.data.calm_fraction
        else None,
        x=observed.axis(log=logged, limits=ends),
        y=Axis(
            "share below" if observed.is_wind else "share failed",
            unit="%",
            limits=tuple(limits),
            ticks=_ticks(y_of, limits, height or 400),
        ),
        title=_TITLES.get(fit.model, "Weibull paper, y = ln(−ln(1 − F))"),
        height=height,
    )
    value = KeyNumber(f"B{percent:.3g}", life.value, observed.unit)
    return [value, bounds_number(life, observed.unit), *notes, plot]


def _ticks(y_of: Any, limits: Floats, height: int) -> dict[float, str]:
    """The roundest percentages that keep clear of each other."""
    ticks: dict[float, str] = {}
    room = 20 * np.ptp(limits) / (height - 52)
    for y, percent in zip(y_of(np.array(_PERCENTS) / 100).tolist(), _PERCENTS, strict=True):
        if limits[0] <= y <= limits[1] and all(abs(y - other) > room for other in ticks):
            ticks[y] = np.format_float_positional(percent, trim="-")
    return ticks
