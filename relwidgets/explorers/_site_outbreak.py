"""Bandyopadhyay and Kar, Fig. 1 left: the well-mixed model over time."""

from typing import Any

import numpy as np

from ..contamination import equilibrium, risk, simulate
from ..contamination._parameters import Rates
from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, Slider
from ._display import percent
from ._site_controls import (
    STATE_COLORS,
    STATE_NAMES,
    parameter_sliders,
    quantity_axis,
    table_presets,
)


def site_outbreak(**parameters: float) -> Explorer:
    """S, I, C and the risk, with the equilibrium that they approach. Keywords set parameters."""

    def site_outbreak(horizon: float, **values: float) -> list[Any]:
        times = horizon * np.linspace(0, 1, 201) ** 2  # the start is the quick part
        states, steady = simulate(times, tolerance=1e-7, **values), equilibrium(**values)
        share, x = 100 * risk(states), Axis("time", limits=(0, horizon))
        lines = [Line(times, states[n], STATE_NAMES[n], color=STATE_COLORS[n]) for n in "SIC"]
        return [
            KeyNumber("Risk at the end", share.iloc[-1], "%"),
            percent("Risk at equilibrium", steady.risk),
            KeyNumber(
                "That equilibrium is", f"{'stable' if steady.stable else 'unstable'}, {steady.kind}"
            ),
            [
                Plot(lines, x=x, y=Axis("S, I and C", limits=(0, None)), height=360),
                Plot(
                    HLine(100 * steady.risk, "equilibrium"),
                    Line(times, share, "I / (S + I)", color=STATE_COLORS["risk"]),
                    x=x,
                    y=quantity_axis("risk", limits=(0, None)),
                    height=360,
                ),
            ],
        ]

    controls = parameter_sliders(Rates._fields, ("g", "e", "ei", "r"), "temporal", parameters)
    controls["horizon"] = Slider(
        10,
        2000,
        log=True,
        value=400,
        label="Run until",
        tooltip="The paper gives no horizon, and no unit of time.",
    )
    presets = {"Fig. 1, left": {}, "No deposition": {"g": 0}} | table_presets(controls)
    return Explorer(site_outbreak, controls, presets=presets)
