"""How one storm moves the design wind under each model."""

from typing import Any

import numpy as np

from ..core._errors import InputError
from ..lifedata import LifeData
from ..lifedata._nonparametric import positions
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Point, Scatter, Slider, VLine
from ._display import DATA
from ._life_display import MODEL_COLORS, Observed, model_label
from ._wind import PRINTED_ALPHA

_PERIODS = 1 + np.geomspace(0.02, 999, 80)
_MODELS = ("weibull", "exponentiated_weibull", "gumbel", "frechet")


def return_levels(data: Any = None, *, label: str = "yearly maximum", unit: str = "") -> Explorer:
    """Drag the largest of some yearly maxima. ``data`` is an uncensored `LifeData`, or values."""
    observed = Observed.of(data, label, unit)
    if not observed.data._exact.all() or not 3 <= observed.data.size <= 100_000:
        raise InputError("data must be 3 to 100,000 yearly maxima, none of them censored")
    values = np.sort(np.repeat(observed.data.lower, observed.data.counts.astype(np.int64)))
    record = float(f"{1 / (1 - positions(observed.data, 10, 'gringorten')[1][-1]):.4g}")
    top = float(f"{values[-1] * 1.5:.2g}")
    models = [m for m in _MODELS if observed.is_wind or m != "exponentiated_weibull"]

    def return_levels(period: float, largest: tuple[float, float]) -> list[Any]:
        moved = Observed(LifeData([*values[:-1], largest[1]]), observed.label, observed.unit)
        times, shares = positions(moved.data, 300, "gringorten")
        numbers, lines = [], []
        for model in models:
            held = model == "exponentiated_weibull"
            fitted = moved.at_alpha(PRINTED_ALPHA)[0] if held else moved.fit(model).distribution
            name = f"exp. Weibull, α = {PRINTED_ALPHA:.0f}" if held else model_label(model)
            level = float(fitted.isf(1 / period))
            numbers.append(KeyNumber(f"{period:.0f}-year level, {name}", level, observed.unit))
            lines.append(Line(_PERIODS, fitted.isf(1 / _PERIODS), name, color=MODEL_COLORS[model]))
        plot = Plot(
            VLine(period),
            lines,
            Scatter(1 / (1 - shares), times, "data", color=DATA, size=5),
            x=Axis("return period", unit="years", log=True, limits=(1, max(1000, 2 * record))),
            y=observed.axis(limits=(0, 1.05 * top)),
            height=380,
        )
        return [*numbers, plot]

    controls = {
        "period": Slider(
            2,
            1000,
            log=True,
            integer=True,
            value=50,
            label="Return period",
            unit="years",
            tooltip="The T-year level is passed with probability 1/T in each year.",
        ),
        "largest": Point(
            (record, record),
            (values[-2], top),
            value=(record, values[-1]),
            label="Record",
            unit=observed.unit,
            tooltip="The largest value. Every model is fitted again as it moves.",
        ),
    }
    presets = {
        "As measured": {},
        "No higher than the runner-up": {"largest": (record, values[-2])},
        "Half as high again": {"largest": (record, top)},
    }
    return Explorer(return_levels, controls, presets=presets)
