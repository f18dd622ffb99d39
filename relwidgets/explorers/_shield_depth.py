"""How thick the insulation must be to keep the back face cool with a given probability."""

from typing import Any

import numpy as np

from ..core._errors import InputError
from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, Slider, VLine
from ..modelform import combine
from ..thermal import DepthStudy, Panel, peak_statistics
from ..thermal._panel import panel_or_default
from ._display import ALTERNATIVE, SYSTEM
from ._shield_display import (
    MODEL_COLORS,
    MODEL_NAMES,
    noise_slider,
    observation_slider,
    scatter_slider,
)


def shield_depth(panel: Panel | None = None) -> Explorer:
    """Size the panel under both kinds of uncertainty, after one test of it as it is."""
    base = panel_or_default(panel)
    sheets = base.depth - base.core
    deepest = 0.95 * (base.cell / 2 - base.web_width) * np.tan(np.radians(base.angle))
    study = DepthStudy(sheets + np.geomspace(base.core / 2, min(2 * base.core, deepest), 7), base)
    means, stds = (table[4] for table in peak_statistics(base))
    depths = np.linspace(study.depths[0], study.depths[-1], 41)
    x = Axis("insulation thickness", unit="mm", limits=tuple(1e3 * (depths[[0, -1]] - sheets)))
    across, peaks = 1e3 * (depths - sheets), study.predict(depths)._predictions

    def shield_depth(
        limit: float, probability: float, scatter: float, observed: float, noise: float
    ) -> list[Any]:
        learned = combine(means, [observed], std=scatter * stds, noise=noise)
        chances = 100 * study.probability(depths, limit, learned, scatter_factor=scatter)
        try:
            depth = study.required_depth(limit, probability / 100, learned, scatter_factor=scatter)
            numbers = [
                KeyNumber("Insulation needed", 1e3 * (depth - sheets), "mm"),
                KeyNumber("Mass", base.vary(depth=depth).mass, "kg/m²"),
            ]
            answer = VLine(1e3 * (depth - sheets), color=SYSTEM)
        except InputError:
            numbers, answer = (
                [KeyNumber("Insulation needed", "off the plot"), KeyNumber("Mass", "–")],
                None,
            )
        trusting = np.interp(-limit, -peaks[0], across, np.nan, np.nan)
        return [
            *numbers,
            KeyNumber("Trusting the 2-D model", "off the plot")
            if np.isnan(trusting)
            else KeyNumber("Trusting the 2-D model", trusting, "mm"),
            [
                Plot(
                    [
                        Line(across, row, name, color=MODEL_COLORS[m])
                        for (m, name), row in zip(MODEL_NAMES.items(), peaks, strict=True)
                    ],
                    HLine(limit, "limit", color=ALTERNATIVE),
                    answer,
                    x=x,
                    y=Axis("back-face peak", unit="K"),
                    height=350,
                ),
                Plot(
                    Line(across, chances, "under the limit", color=SYSTEM),
                    HLine(probability, "required"),
                    answer,
                    x=x,
                    y=Axis("probability", unit="%", limits=(0, 102)),
                    height=350,
                ),
            ],
        ]

    middle = 10 * round(means.mean() / 10)
    controls = {
        "limit": Slider(
            middle - 60,
            middle + 100,
            1,
            value=middle + 30 * (panel is None),
            label="Back-face limit",
            unit="K",
            tooltip="Aluminium weakens above about 450 K.",
        ),
        "probability": Slider(
            50,
            99.9,
            0.1,
            value=99,
            label="Required probability",
            unit="%",
            tooltip="Of staying under the limit.",
        ),
        "scatter": scatter_slider(),
        "observed": observation_slider(means, 417 if panel is None else round(means.mean() - 5)),
        "noise": noise_slider(2),
    }
    return Explorer(
        shield_depth,
        controls,
        presets={"Even odds": {"probability": 50}, "Poorly known inputs": {"scatter": 3}},
    )
