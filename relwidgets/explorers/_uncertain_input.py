"""A Type A and a Type B uncertainty, and what their sum looks like."""

from typing import Any

import numpy as np
from scipy import stats

from ..aging import Normal, Rectangular, StudentT, Triangular
from ..core import _checks as check
from ..live import Axis, Choice, Explorer, Histogram, KeyNumber, Line, Plot, Slider, VLine
from ..live._format import format_number
from ._display import ALTERNATIVE, SYSTEM

_TYPE_B = {
    "rectangular": Rectangular.from_standard,
    "triangular": Triangular.from_standard,
    "normal": Normal,
}


def uncertain_input(
    mean: float = 1547.0,
    type_a: float = 15.8,
    type_b: float = 35.0,
    observations: int = 101,
    *,
    name: str = "scale η",
    unit: str = "h",
) -> Explorer:
    """The sum of two standard uncertainties. The default is the scale of the paper's ICs."""
    mean = check.number("mean", mean)
    top = 2 * check.positive(
        "the larger uncertainty",
        max(check.number("type_a", type_a, 0), check.number("type_b", type_b, 0)),
    )
    count = check.integer("observations", observations, 2)
    edges = mean + np.linspace(-2.5 * top, 2.5 * top, 71)

    def uncertain_input(
        type_a: float = type_a,
        observations: int = count,
        type_b: float = type_b,
        shape: str = "rectangular",
    ) -> list[Any]:
        total = StudentT(mean, type_a, observations - 1) + _TYPE_B[shape](0, type_b)
        draws, combined = total.sample(4096), total.standard_uncertainty
        low, high = np.quantile(draws, [0.025, 0.975])
        grid = np.linspace(edges[0], edges[-1], 200)
        normal = stats.norm.pdf(grid, mean, combined) if combined else 0
        return [
            KeyNumber("Combined standard uncertainty u", combined, unit),
            KeyNumber(
                "95 % of the draws", f"{format_number(low, 4)} to {format_number(high, 4)}", unit
            ),
            KeyNumber(
                "Half-width, in units of u", (high - low) / 2 / combined if combined else "none"
            ),
            Plot(
                Histogram(draws, edges, "4,096 draws of the sum", color=SYSTEM, density=True),
                Line(grid, normal, "normal with the same u", color=ALTERNATIVE),
                VLine(low, "95 % interval"),
                VLine(high),
                x=Axis(name, unit=unit, limits=(edges[0], edges[-1])),
                y=Axis("density", unit=f"1/{unit}" if unit else "", limits=(0, None)),
            ),
        ]

    controls = {
        "type_a": Slider(
            0, top, label="Type A uncertainty", unit=unit, tooltip="s / √n, from repeated readings."
        ),
        "observations": Slider(
            2,
            max(200, count),
            log=True,
            integer=True,
            label="Observations n",
            tooltip="Few readings give Student's t heavy tails.",
        ),
        "type_b": Slider(
            0,
            top,
            label="Type B uncertainty",
            unit=unit,
            tooltip="From a data sheet or a certificate.",
        ),
        "shape": Choice(
            list(_TYPE_B),
            label="Type B distribution",
            tooltip="All have the same standard uncertainty.",
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Type B alone": {"type_a": 0},
        "Three readings": {"observations": 3, "type_b": 0},
    }
    return Explorer(uncertain_input, controls, presets=presets)
