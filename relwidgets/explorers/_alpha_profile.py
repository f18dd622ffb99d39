"""The exponentiated Weibull's likelihood along alpha, and its Fréchet limit."""

from typing import Any

import numpy as np

from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, Scatter, Slider
from ._life_display import MODEL_COLORS, Observed
from ._wind import PRINTED_ALPHA

_ALPHAS = np.geomspace(0.01, 1e15, 69)


def alpha_profile(data: Any = None, *, label: str = "time", unit: str = "h") -> Explorer:
    """The best fit at each alpha. ``data`` is a `LifeData` or an array of values."""
    observed = Observed.of(data, label, unit)
    fit, limit = observed.exponentiated, observed.fit("frechet")
    heights = fit.profile("alpha", _ALPHAS)["loglik"].to_numpy()
    span, histogram = observed.span, observed.histogram(12)
    own, far = MODEL_COLORS["exponentiated_weibull"], MODEL_COLORS["frechet"]
    verdict = fit.reason or f"The likelihood has its maximum at α = {fit.params['alpha']:.4g}."

    def alpha_profile(alpha: float) -> list[Any]:
        distribution, loglik = observed.at_alpha(alpha)
        return [
            KeyNumber("Log-likelihood at this α", loglik, digits=6),
            KeyNumber("At the Fréchet limit", limit.loglik, digits=6),
            KeyNumber("Best shape γ", distribution.params["shape"]),
            KeyNumber("Best scale β", distribution.params["scale"], observed.unit),
            verdict,
            [
                Plot(
                    HLine(limit.loglik, "Fréchet limit", color=far),
                    Line(_ALPHAS, heights, "best at each α", color=own),
                    Scatter([alpha], [loglik], color=own, size=11),
                    x=Axis("exponent α", log=True, limits=(_ALPHAS[0], _ALPHAS[-1])),
                    y="log-likelihood",
                    height=340,
                ),
                Plot(
                    histogram,
                    Line(span, limit.distribution.pdf(span), "Fréchet", color=far, dash="dashed"),
                    Line(span, distribution.pdf(span), "at this α", color=own),
                    x=observed.axis(),
                    y=observed.density_axis(limits=(0, 1.4 * histogram.heights.max())),
                    height=340,
                ),
            ],
        ]

    slider = Slider(
        0.01,
        1e15,
        log=True,
        value=PRINTED_ALPHA if data is None else 1,
        label="Exponent α",
        tooltip="It is held here, while shape and scale are fitted.",
    )
    presets: dict[str, dict[str, Any]] = {
        "Weibull": {"alpha": 1},
        "Table 2": {"alpha": PRINTED_ALPHA},
        "Far out": {"alpha": 1e15},
    }
    return Explorer(alpha_profile, {"alpha": slider}, presets=presets if data is None else None)
