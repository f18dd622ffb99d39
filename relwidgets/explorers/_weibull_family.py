"""Datta and Datta, Fig. 1: the exponentiated Weibull family and its hazard shapes."""

from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ..lifedata import ExponentiatedWeibull
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Slider, Toggle
from ._display import SYSTEM, member_colors

_FIGURE_ALPHAS = {"α = 0.5": 0.5, "α = 1": 1.0, "α = 2": 2.0, "α = 4": 4.0}


def hazard_shape(alpha: float, shape: float) -> str:
    """The hazard starts like t**(alpha shape - 1) and ends like t**(shape - 1)."""
    start, end = np.sign(round(alpha * shape - 1, 12)), np.sign(shape - 1)
    if start * end < 0:
        return "bathtub" if start < 0 else "rises, then falls"
    return "rising" if start + end > 0 else "falling" if start + end < 0 else "constant"


def weibull_family(
    distribution: ExponentiatedWeibull | None = None, *, unit: str = "h"
) -> Explorer:
    """Density and hazard as the three parameters move, starting from the paper's or from yours."""
    first = ExponentiatedWeibull(2, 2, 2) if distribution is None else distribution
    if not isinstance(first, ExponentiatedWeibull):
        raise InputError(
            f"distribution must be an ExponentiatedWeibull, got {check.brief(distribution)}"
        )
    end = max(3 * first.scale, float(first.quantile(0.995)))
    times = np.linspace(0, 1, 101)[1:] ** 1.5 * end  # denser early, where the curves are steep
    x = Axis("time", unit=unit, limits=(0, end))

    def weibull_family(alpha: float, shape: float, scale: float, others: bool) -> list[Any]:
        own = ExponentiatedWeibull(alpha, shape, scale)
        members = {
            name: (ExponentiatedWeibull(_FIGURE_ALPHAS[name], shape, scale), color)
            for name, color in member_colors(_FIGURE_ALPHAS if others else ()).items()
        }

        def plot(method: str, label: str, top: float) -> Plot:
            yours = getattr(own, method)(times)
            # The axis stays put, unless the whole curve would be above it.
            highest = max(top / end, 3 * yours.min())
            return Plot(
                [
                    Line(times, getattr(other, method)(times), name, color=color, dash="dashed")
                    for name, (other, color) in members.items()
                ],
                Line(times, yours, "yours", color=SYSTEM, width=3),
                x=x,
                y=Axis(label, unit=f"1/{unit}", limits=(0, highest)),
                height=350,
            )

        return [
            KeyNumber("The hazard is", hazard_shape(alpha, shape)),
            KeyNumber("Mean", own.mean(), unit),
            KeyNumber("Standard deviation", own.std(), unit),
            KeyNumber("Entropy", own.entropy(), "nats"),
            [plot("pdf", "density", 5), plot("hazard", "hazard rate", 15)],
        ]

    def slider(value: float, low: float, high: float, **words: str) -> Slider:
        return Slider(min(low, value), max(high, value), log=True, value=value, **words)  # type: ignore[arg-type]

    controls = {
        "alpha": slider(
            first.alpha, 0.05, 100, label="Exponent α", tooltip="The largest of α Weibull values."
        ),
        "shape": slider(first.shape, 0.3, 8, label="Shape γ", tooltip="Sets the far tail."),
        "scale": slider(
            first.scale,
            first.scale / 20,
            first.scale * 2.5,
            label="Scale β",
            unit=unit,
            tooltip="Stretches the time axis.",
        ),
        "others": Toggle(
            value=True, label="Show α = 0.5, 1, 2, 4", tooltip="The four curves of Fig. 1."
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 1": {},
        "Bathtub": {"alpha": 0.15, "shape": 4, "scale": 4, "others": False},
        "Rises, then falls": {"alpha": 20, "shape": 0.6, "scale": 0.15, "others": False},
        "Exponential": {"alpha": 1, "shape": 1, "others": False},
    }
    return Explorer(weibull_family, controls, presets=presets if distribution is None else None)
