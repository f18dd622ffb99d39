"""Datta and Datta, Figs. 2 to 5: a fitted density over the data, and its QQ plot."""

from functools import cache
from typing import Any

from ..lifedata._models import MODELS
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Scatter, Slider
from ..live._format import format_number
from ._life_display import MODEL_COLORS, Observed, model_choice, model_label
from ._wind import PRINTED_ALPHA


def fitted_density(data: Any = None, *, label: str = "time", unit: str = "h") -> Explorer:
    """Judge a fit by eye. ``data`` is a `LifeData` or an array of values."""
    observed = Observed.of(data, label, unit)
    fitted = cache(observed.fit)

    def fitted_density(bins: int, model: str) -> list[Any]:
        fit, note = fitted(model), None
        if observed.is_wind and model == "exponentiated_weibull":
            distribution, loglik = observed.at_alpha(PRINTED_ALPHA)
            note = f"This likelihood has no maximum, so α is held at the printed {PRINTED_ALPHA}."
        else:
            distribution, loglik = fit.distribution, fit.loglik
        (times, shares), span = observed.positions, observed.span
        name, color = model_label(model), MODEL_COLORS[model]
        histogram = observed.histogram(bins)
        ends = span[[0, -1]]
        values = ", ".join(format_number(distribution.params[key]) for key in fit.params)
        return [
            KeyNumber(", ".join(fit.params).capitalize(), values),
            KeyNumber("AIC (lower is better)", 2 * len(fit.params) - 2 * loglik, digits=4),
            KeyNumber("Mean", distribution.mean(), observed.unit),
            KeyNumber("Entropy", distribution.entropy(), "nats"),
            note,
            [
                Plot(
                    histogram,
                    Line(span, distribution.pdf(span), name, color=color),
                    x=observed.axis(),
                    y=observed.density_axis(limits=(0, 1.4 * histogram.heights.max())),
                    height=360,
                ),
                Plot(
                    Line(ends, ends, "a perfect fit", color="grey", dash="dashed"),
                    Scatter(distribution.quantile(shares), times, "data", color=color),
                    x=Axis("the model's quantile", unit=observed.unit, limits=tuple(ends)),
                    y=observed.axis(limits=tuple(ends)),
                    height=360,
                ),
            ],
        ]

    controls = {
        "bins": Slider(
            4,
            40,
            integer=True,
            value=12,
            label="Bins",
            tooltip="They change the bars, not the fit.",
        ),
        "model": model_choice(list(MODELS)),
    }
    presets: dict[str, dict[str, Any]] = {
        "Figs. 2 and 4": {},
        "Figs. 3 and 5": {"model": "exponentiated_weibull"},
        "Fréchet": {"model": "frechet"},
    }
    return Explorer(fitted_density, controls, presets=presets if data is None else None)
