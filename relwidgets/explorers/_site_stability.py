"""How the equilibrium and its eigenvalues move with one parameter."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..contamination import branch, equilibrium
from ..contamination._parameters import TABLE, Rates, temporal
from ..live import Axis, Choice, Explorer, HLine, KeyNumber, Line, Plot, Scatter, Slider
from ._display import DATA, SYSTEM, percent
from ._site_controls import RANGES, STATE_COLORS, parameter_sliders, quantity_axis


@lru_cache(maxsize=8)
def _branch(name: str, count: int, rates: Rates) -> pd.DataFrame:
    return branch(name, np.linspace(RANGES[name][0], RANGES[name][1], count), **rates._asdict())


def site_stability(**parameters: float) -> Explorer:
    """Sweep one parameter of the well-mixed model. Keywords set the others."""

    def site_stability(position: float, swept: str, **values: float) -> Iterator[Any]:
        low, high = RANGES[swept]
        value = low + position / 100 * (high - low)
        here = equilibrium(**values | {swept: value})
        x, slowest = (
            Axis(f"{TABLE[swept].meaning} {swept}", limits=(low, high)),
            here.eigenvalues[-1],
        )
        for count in (33, 161):
            table = _branch(swept, count, temporal(values))
            parts = table.filter(like="eigenvalue").to_numpy().real
            yield [
                KeyNumber(swept, value),
                percent(f"Risk ({here.kind})", here.risk),
                KeyNumber("Slowest time constant", -1 / slowest.real)
                if here.stable
                else KeyNumber("Slowest time constant", "unstable"),
                KeyNumber(
                    "The approach", "oscillates" if np.imag(here.eigenvalues).any() else "is smooth"
                ),
                [
                    Plot(
                        Line(
                            table.index,
                            100 * table["risk"],
                            "equilibrium",
                            color=STATE_COLORS["risk"],
                        ),
                        Scatter([value], [100 * here.risk], color=DATA, size=10),
                        x=x,
                        y=quantity_axis("risk", limits=(0, None)),
                        height=360,
                    ),
                    Plot(
                        HLine(0, "stable below"),
                        [Line(table.index, part, color=SYSTEM) for part in parts.T],
                        Scatter([value] * 3, here.eigenvalues.real, color=DATA, size=10),
                        x=x,
                        y=Axis("eigenvalues, real part", unit="1/time"),
                        height=360,
                    ),
                ],
            ]

    controls = {
        "position": Slider(
            0,
            100,
            0.5,
            value=31,
            label="Position in the sweep",
            unit="%",
            tooltip="Moves the dots.",
        ),
        "swept": Choice(
            {f"{TABLE[n].meaning} {n}": n for n in Rates._fields},
            value="e",
            label="Sweep",
            tooltip="It overrides this parameter's own slider.",
        ),
    } | parameter_sliders(Rates._fields, ("g",), "temporal", parameters)
    presets: dict[str, dict[str, Any]] = {
        "The paper's e": {},
        "Contact, without contaminant": {"swept": "ei", "g": 0},
    }
    return Explorer(site_stability, controls, presets=presets)
