"""Fischer and Grandhi, Fig. 1: parametric, model-form and predictive uncertainty, together."""

from typing import Any

import numpy as np

from ..live import Axis, Bars, Explorer, KeyNumber, Line, Plot, VLine
from ..modelform import combine
from ..thermal import Panel, peak_statistics
from ._display import DATA, SYSTEM, span_number
from ._shield_display import (
    MODEL_COLORS,
    MODEL_NAMES,
    noise_slider,
    observation_slider,
    scatter_slider,
)

_KINDS = ["model form", "parametric", "predictive", "measurement"]


def uncertainty_kinds(panel: Panel | None = None) -> Explorer:
    """The back face's peak by three models with scattered inputs, weighed by one observation."""
    means, stds = (table[4].rename(MODEL_NAMES) for table in peak_statistics(panel))
    observation = observation_slider(means, 417 if panel is None else round(means.mean() - 5))
    grid = np.linspace(observation.low, observation.high, 161)

    def uncertainty_kinds(scatter: float, observed: float, noise: float) -> list[Any]:
        found = combine(means, [observed], std=scatter * stds, noise=noise)
        mixture = found.mixture()
        shares = mixture._densities(grid).T
        return [
            KeyNumber("Mean", found.mean[0], "K", digits=4),
            KeyNumber("Standard deviation", found.std[0], "K"),
            span_number("95 % range", tuple(mixture.quantile([0.025, 0.975])), "K"),
            [
                Plot(
                    [
                        Line(grid, row, name, color=MODEL_COLORS[m], dash="dashed")
                        for (m, name), row in zip(MODEL_NAMES.items(), shares, strict=True)
                    ],
                    Line(grid, shares.sum(axis=0), "together", color=SYSTEM, width=3),
                    VLine(observed, color=DATA),
                    x=Axis("back-face peak", unit="K"),
                    y=Axis("density", unit="1/K", limits=(0, None)),
                    height=340,
                ),
                Plot(
                    Bars(_KINDS, found._variances[:, 0], color=SYSTEM, horizontal=True),
                    x=Axis("variance", unit="K²"),
                    height=340,
                ),
            ],
        ]

    controls = {"scatter": scatter_slider(), "observed": observation, "noise": noise_slider(2)}
    presets: dict[str, dict[str, Any]] = {
        "Fig. 1": {},
        "Exact inputs, as in the paper": {"scatter": 0, "noise": 0},
        "All models miss": {"observed": observation.low + 15},
    }
    return Explorer(uncertainty_kinds, controls, presets=presets)
