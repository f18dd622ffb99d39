"""Bandyopadhyay and Kar, Figs. 1 right and 2: the model with noise."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..contamination import ensemble, risk, simulate
from ..contamination._parameters import Rates
from ..contamination._stochastic import DEFAULT_INTENSITIES
from ..live import Axis, Band, Choice, Explorer, HLine, Line, Plot, Slider
from ._display import ALTERNATIVE, DATA, percent
from ._site_controls import (
    STATE_COLORS,
    STATE_NAMES,
    TIME_AXIS,
    parameter_sliders,
    quantity_axis,
    threshold_slider,
)

_TIMES = np.linspace(0, 100, 101)


def site_noise(**parameters: float) -> Explorer:
    """One noisy path, and the band of many. Keywords set parameters."""

    def site_noise(
        strength: float, threshold: float, noise: str, seed: int, **values: Any
    ) -> Iterator[Any]:
        smooth = 100 * risk(simulate(_TIMES, tolerance=1e-6, **values))
        for paths in (256, 4096):
            runs = ensemble(
                _TIMES,
                noise=noise,
                intensity=strength * DEFAULT_INTENSITIES[noise],
                paths=paths,
                seed=seed,
                **values,
            )
            band, color = 100 * runs.band("risk", 0.9), STATE_COLORS["risk"]
            now, ever = (
                runs.exceedance(threshold / 100, ever=e)["probability"].iloc[-1]
                for e in (False, True)
            )
            one = [
                Line(
                    _TIMES, getattr(runs, n)[:, 0], STATE_NAMES[n], color=STATE_COLORS[n], width=1.5
                )
                for n in "SIC"
            ]
            yield [
                percent(f"Mean risk at the end, {paths:,} paths", band["mean"].iloc[-1] / 100),
                percent("Paths above the threshold then", now),
                percent("Paths ever above it", ever),
                [
                    Plot(one, x=TIME_AXIS, y=Axis("one path", limits=(0, None)), height=350),
                    Plot(
                        Band(_TIMES, band["lower"], band["upper"], "90 % of paths", color=color),
                        Line(_TIMES, band["mean"], "mean", color=color),
                        Line(_TIMES, smooth, "no noise", color=DATA, dash="dashed", width=1.5),
                        HLine(threshold, color=ALTERNATIVE),
                        x=TIME_AXIS,
                        y=quantity_axis("risk", limits=(0, None)),
                        height=350,
                    ),
                ],
            ]

    controls = {
        "strength": Slider(
            1e-3,
            10,
            log=True,
            value=1,
            label="Noise variance",
            unit="×",
            tooltip="At 1, ξ is an assumed 0.001, and square-root noise is as printed.",
        ),
        "threshold": threshold_slider(12),
        "noise": Choice(
            {"additive, Model (2)": "additive", "square-root, Model (2.1)": "square_root"},
            label="Noise",
            tooltip="Of a fixed size, or growing with each flow.",
        ),
        "seed": Slider(
            0, 30, integer=True, value=0, label="Seed", tooltip="Another set of random paths."
        ),
    } | parameter_sliders(Rates._fields, ("g",), "temporal", parameters)
    presets: dict[str, dict[str, Any]] = {
        "Fig. 1, right": {},
        "Fig. 2": {"noise": "square_root"},
        "A hundred times the population": {"noise": "square_root", "strength": 0.01},
    }
    return Explorer(site_noise, controls, presets=presets)
