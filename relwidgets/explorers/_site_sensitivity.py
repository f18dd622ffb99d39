"""Sobol indices of the spatial model, at any time and distance."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..contamination import Sensitivity, sensitivity
from ..contamination._parameters import TABLE, intervals
from ..live import Axis, Bars, Choice, Explorer, KeyNumber, Plot, Slider
from ._display import SYSTEM, percent
from ._site_controls import LENGTH

_TIMES = np.array([2.0, 5, 10, 15, 20, 30, 40, 60, 80, 100])


def site_sensitivity(**parameters: Any) -> Explorer:
    """Whose uncertainty matters. Keywords are parameters as for `envelope`."""
    intervals(parameters, 0)

    @lru_cache(maxsize=1)
    def runs() -> Sensitivity:
        return sensitivity(_TIMES, cells=20, **parameters)

    def site_sensitivity(distance: float, time: float, quantity: str) -> list[Any]:
        table = runs().at(time, distance, quantity)
        names = [f"{TABLE[name].meaning} {name}" for name in table.index]
        alone = table["first_order"].clip(0, table["total"])
        tied = table.index[table["total"] >= table["total"].max() - table["total_error"].max()]
        leader = names[table["total"].argmax()] if len(tied) == 1 else " or ".join(tied[:4])
        return [
            KeyNumber("Matters most", leader),
            percent("Variance that needs interactions", max(0, 1 - table["first_order"].sum()), 2),
            KeyNumber(
                "Sampling error, at most", 100 * table["total_error"].max(), "points", digits=1
            ),
            Plot(
                Bars(
                    names,
                    100 * table["total"],
                    "with interactions",
                    color="orange",
                    horizontal=True,
                ),
                Bars(names, 100 * alone, "alone", color=SYSTEM, horizontal=True, width=0.4),
                x=Axis("share of the variance", unit="%", limits=(0, 100)),
                height=390,
            ),
        ]

    controls = {
        "distance": Slider(0, LENGTH, 0.5, value=10, label="Distance", tooltip="From the source."),
        "time": Slider(
            _TIMES[0], _TIMES[-1], 1, value=100, play=True, label="Time", tooltip="Since the start."
        ),
        "quantity": Choice(
            {"risk": "risk", "concentration": "C"},
            label="Variance of",
            tooltip="Parameters are uniform on their intervals.",
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Concentration at the source": {"quantity": "C", "distance": 0},
        "Concentration far away": {"quantity": "C", "distance": 20},
    }
    return Explorer(site_sensitivity, controls, presets=presets)
