"""Probability paper with confidence bounds."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from ..lifedata._models import MODELS
from ..live import Explorer, KeyNumber
from ._life_display import Observed, b_life_slider, level_slider, method_choice, model_choice
from ._paper_plot import methods_in_turn, paper_items


def probability_paper(data: Any = None, *, label: str = "time", unit: str = "h") -> Explorer:
    """A fit on the axes that make it straight. ``data`` is a `LifeData` or an array of values."""
    observed = Observed.of(data, label, unit)
    fitted = cache(observed.fit)

    def probability_paper(level: float, percent: float, model: str, method: str) -> Iterator[Any]:
        fit = fitted(model)
        for step in methods_in_turn(fit, method):
            yield [
                *paper_items(observed, fit, step, level / 100, percent),
                KeyNumber("AIC", fit.aic, digits=4),
            ]

    controls = {
        "level": level_slider(),
        "percent": b_life_slider(),
        "model": model_choice(list(MODELS)),
        "method": method_choice(),
    }
    presets: dict[str, dict[str, Any]] = {
        "Weibull paper": {},
        "Fréchet paper": {"model": "frechet"},
        "Bootstrap bounds": {"method": "bootstrap"},
    }
    return Explorer(probability_paper, controls, presets=presets)
