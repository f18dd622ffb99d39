"""What the life-data explorers share: their data, colours, axes and controls."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ..lifedata import Distribution, Estimate, ExponentiatedWeibull, Fit, LifeData
from ..lifedata._fitting import solve
from ..lifedata._intervals import METHODS
from ..lifedata._models import MODELS
from ..lifedata._nonparametric import positions
from ..live import Axis, Bars, Choice, KeyNumber, Slider
from ._display import span_number
from ._wind import WIND

MODEL_COLORS = {
    "weibull": "blue",
    "exponentiated_weibull": "red",
    "frechet": "green",
    "gumbel": "purple",
    "lognormal": "sky",
    "weibull3": "olive",
    "exponential": "grey",
}
_MOST_DOTS = 300


@dataclass(frozen=True, eq=False)
class Observed:
    """Data, with the words for its axis."""

    data: LifeData
    label: str
    unit: str
    is_wind: bool = False

    @classmethod
    def of(cls, data: Any, label: str, unit: str) -> "Observed":
        if data is None:
            return cls(LifeData(WIND), "yearly maximum wind", "mph", is_wind=True)
        return cls(data if isinstance(data, LifeData) else LifeData(data), label, unit)

    @cached_property
    def positions(self) -> tuple[Floats, Floats]:
        return positions(self.data, _MOST_DOTS)

    @cached_property
    def known(self) -> Floats:
        """The finite ends of all intervals."""
        ends = np.concatenate([self.data.lower, self.data.upper])
        return ends[np.isfinite(ends)]

    @cached_property
    def span(self) -> Floats:
        """Times for drawing a density."""
        return np.linspace(min(0, 1.1 * self.known.min()), 1.1 * self.known.max(), 301)[1:]

    def fit(self, model: str) -> Fit:
        return solve(self.data, MODELS[model])

    def axis(self, **options: Any) -> Axis:
        return Axis(self.label, unit=self.unit, **options)

    def density_axis(self, **options: Any) -> Axis:
        return Axis("density", unit=f"1/{self.unit}" if self.unit else "", **options)

    def histogram(self, bins: int) -> Bars:
        """With censoring, the bars hold the probability that the plotting positions imply."""
        data = self.data
        times, weights = data.lower, data.counts / data.size
        if not data._exact.all():
            times, shares = positions(data, 100_000, "mean")
            weights = np.diff(shares, prepend=0)
        heights, edges = np.histogram(
            times, bins, (self.known.min(), self.known.max()), weights=weights
        )
        widths = np.diff(edges)
        return Bars(edges[:-1] + widths / 2, heights / widths, "data", color="grey", width=widths)

    def at_alpha(self, alpha: float) -> tuple[Distribution, float]:
        """The best exponentiated Weibull with this alpha, and its log-likelihood."""
        *parameters, loglik = self.exponentiated.profile("alpha", [alpha]).iloc[0]
        if parameters[-1] == 0:
            raise InputError("at this α the scale is too small to represent; lower α")
        return ExponentiatedWeibull(*parameters), loglik

    @cached_property
    def exponentiated(self) -> Fit:
        return self.fit("exponentiated_weibull")


def model_label(model: str) -> str:
    return MODELS[model].label


def model_choice(models: list[str], *, first: dict[str, str] | None = None) -> Choice:
    return Choice(
        (first or {}) | {model_label(name): name for name in models},
        label="Model",
        tooltip="The distribution that is fitted by maximum likelihood.",
    )


def level_slider(*, folded: bool = False) -> Slider:
    tooltip = "The share of repeated experiments in which the bounds would hold the truth."
    return Slider(
        50, 99.9, 0.1, value=95, label="Confidence", unit="%", tooltip=tooltip, folded=folded
    )


def method_choice(*, folded: bool = False) -> Choice:
    return Choice(
        {label: name for name, label in METHODS.items()},
        value="profile",
        label="Kind of interval",
        tooltip="Wald is quick but poor with few failures. The profile likelihood is the safest.",
        folded=folded,
    )


def b_life_slider() -> Slider:
    tooltip = "The B10 life is the time by which 10 % have failed."
    return Slider(0.1, 90, log=True, value=10, label="B-life at", unit="% failed", tooltip=tooltip)


def bounds_number(found: Estimate, unit: str) -> KeyNumber:
    label = f"Its {100 * found.level:g} % {METHODS[found.method]} bounds"
    return span_number(label, (found.lower, found.upper), unit)
