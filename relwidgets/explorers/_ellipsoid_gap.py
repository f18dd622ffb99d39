"""How far the ellipsoid's probability falls below the yield as parameters are added."""

from typing import Any

import numpy as np
from scipy import special

from ..live import Axis, Explorer, KeyNumber, Line, Plot, Scatter, Slider
from ..tolerance import Device
from ..tolerance._ellipsoid import content, needed_margin
from ._device_display import ELLIPSOID, LINEAR, device_or_default, share_axis
from ._display import DATA, percent


def ellipsoid_gap(device: Device | None = None) -> Explorer:
    """Limits at one distance in any number of dimensions, beside a device's own figures."""
    base = device_or_default(device)
    own, own_yield = base.suitability(), base.linear_yield().value
    counts = np.arange(1, max(30, own.dof + 5) + 1)

    def ellipsoid_gap(parameters: int, margin: float) -> list[Any]:
        ellipsoid, one = content(margin, counts), 2 * special.ndtr(margin) - 1
        chosen = [ellipsoid[parameters - 1], one, one**parameters]
        return [
            percent("Inside the ellipsoid", chosen[0]),
            percent("Yield with one output", one),
            percent(f"With {parameters} independent outputs", chosen[2]),
            KeyNumber(
                "Distance at which P would match", float(needed_margin(one, parameters)), "σ"
            ),
            Plot(
                Line(counts, np.full(len(counts), 100 * one), "yield, one output", color=LINEAR),
                Line(
                    counts,
                    100 * one**counts,
                    "yield, an output per parameter",
                    color=LINEAR,
                    dash="dashed",
                ),
                Line(counts, 100 * ellipsoid, "ellipsoid", color=ELLIPSOID),
                Scatter([parameters] * 3, 100 * np.array(chosen), color=DATA, size=9),
                Scatter(
                    [own.dof] * 2,
                    [100 * own.probability, 100 * own_yield],
                    "the filter" if device is None else "your device",
                    color=DATA,
                ),
                x=Axis("number of parameters", limits=(0, counts[-1] + 1)),
                y=share_axis(),
                height=380,
            ),
        ]

    controls = {
        "parameters": Slider(
            1,
            len(counts),
            integer=True,
            value=max(own.dof, 1),
            label="Parameters",
            tooltip="The dimensions of the ellipsoid.",
        ),
        "margin": Slider(
            0.5,
            7,
            value=float(np.clip(round(own.chi2**0.5, 3), 0.5, 7)),
            label="Distance to the limits",
            unit="σ",
            tooltip="The root of χ², in standard deviations of an output.",
        ),
    }
    return Explorer(
        ellipsoid_gap, controls, presets={"Twenty parts at 3σ": {"parameters": 20, "margin": 3}}
    )
