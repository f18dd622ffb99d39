"""Fit a Weibull by hand, and watch the likelihood."""

from typing import Any

import numpy as np

from ..lifedata import Weibull
from ..lifedata._profile import contour
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Scatter, Shape, Slider, Toggle
from ._display import ALTERNATIVE, DATA, SYSTEM
from ._life_display import Observed

_REGIONS = {"50 %": (0.5, "solid"), "95 %": (0.95, "dashed"), "99.99 %": (0.9999, "dotted")}


def fit_by_hand(data: Any = None, *, label: str = "time", unit: str = "h") -> Explorer:
    """Move shape and scale to the top of the likelihood. ``data`` is a `LifeData` or values."""
    observed = Observed.of(data, label, unit)
    fit = observed.fit("weibull")
    best, span, histogram = fit.distribution, observed.span, observed.histogram(12)
    regions = []
    for name, (level, dash) in _REGIONS.items():
        # With two parameters, the share 1 - exp(-drop) of the likelihood lies within a drop.
        form = contour(fit._solution.top, -np.log1p(-level))
        scale = np.exp(np.minimum(form.mu, 700))
        regions.append(Shape(1 / form.sigma, scale, name, color=SYSTEM, dash=dash))
    best_shape, best_scale = best.params["shape"], best.params["scale"]
    shapes = (_rounded(best_shape / 3), _rounded(best_shape * 2))
    scales = (_rounded(best_scale / 2), _rounded(best_scale * 1.7))

    def fit_by_hand(shape: float, scale: float, solved: bool) -> list[Any]:
        yours = Weibull(shape, scale)
        loglik = yours.log_likelihood(observed.data)
        return [
            KeyNumber("Your log-likelihood", loglik, digits=5),
            KeyNumber("The maximum", fit.loglik, digits=5),
            KeyNumber("Still to gain", max(round(fit.loglik - loglik, 6), 0)),
            [
                Plot(
                    histogram,
                    Line(span, best.pdf(span), "best fit", color=SYSTEM, dash="dashed")
                    if solved
                    else None,
                    Line(span, yours.pdf(span), "yours", color=ALTERNATIVE),
                    x=observed.axis(),
                    y=observed.density_axis(limits=(0, 1.3 * histogram.heights.max())),
                    height=360,
                ),
                Plot(
                    regions,
                    Scatter([best_shape], [best_scale], color=SYSTEM),
                    Scatter([shape], [scale], "yours", color=DATA, size=9),
                    x=Axis("shape", limits=shapes),
                    y=Axis("scale", unit=observed.unit, limits=scales),
                    height=360,
                ),
            ],
        ]

    controls = {
        "shape": Slider(
            *shapes, value=_rounded(best_shape * 1.6), label="Shape", tooltip="Higher is narrower."
        ),
        "scale": Slider(
            *scales,
            value=_rounded(best_scale * 1.4),
            label="Scale",
            unit=observed.unit,
            tooltip="63 % of the values lie below it.",
        ),
        "solved": Toggle(label="Show the best fit", tooltip="By maximum likelihood."),
    }
    presets = {
        "Maximum likelihood": {
            "shape": float(f"{best_shape:.5g}"),
            "scale": float(f"{best_scale:.5g}"),
            "solved": True,
        }
    }
    return Explorer(fit_by_hand, controls, presets=presets)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
