"""Bandyopadhyay and Kar, Figs. 4 right and 5: the surfaces under fuzzy parameters."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ..contamination import Envelope, envelope, spread
from ..contamination._envelope import Search
from ..contamination._fields import interpolated
from ..contamination._grid import Grid
from ..contamination._parameters import NAMES, intervals
from ..live import Axis, Band, Choice, Explorer, HLine, KeyNumber, Line, Plot, VLine
from ._display import ALTERNATIVE, DATA, span_number
from ._fuzzy_display import alpha_slider
from ._site_controls import (
    DISTANCE_AXIS,
    STATE_COLORS,
    TIME_AXIS,
    TIMES,
    quantity_axis,
    scale_of,
    slice_sliders,
    surface_plot,
    threshold_slider,
)

_VIEWS = {
    "highest risk (plausibility)": ("risk", "upper"),
    "lowest risk (belief)": ("risk", "lower"),
    "danger zone": ("risk", "zone"),
    "highest concentration": ("C", "upper"),
    "lowest concentration": ("C", "lower"),
}
_ZONES: dict[float, str] = {0: "safe", 1: "possibly", 2: "certainly"}


def site_envelope(**parameters: Any) -> Explorer:
    """The lowest and highest surfaces at a level α. Keywords are parameters as for `envelope`."""
    intervals(parameters, 0)
    finished: dict[float, Envelope] = {}

    @lru_cache(maxsize=4)
    def crisp_runs(alpha: float) -> list[Any]:
        """Every parameter at its lower end, and every one at its upper end."""
        rows = (dict(zip(NAMES, ends, strict=True)) for ends in intervals(parameters, alpha))
        return [spread(TIMES, cells=40, **row) for row in rows]

    def stages(alpha: float) -> Iterator[tuple[Envelope, str]]:
        if alpha not in finished:
            grid = Grid.checked(TIMES, cells=20)
            search = Search(grid, *intervals(parameters, alpha))
            yield search.surfaces(grid, search.first_guess()[:12]), "a first guess"
            found = envelope(TIMES, alpha, cells=100, **parameters)
            finished.clear()
            finished[alpha] = found
        yield finished[alpha], f"{finished[alpha].runs:,} runs"

    def site_envelope(
        time: float, distance: float, alpha: float, threshold: float, view: tuple[str, str]
    ) -> Iterator[Any]:
        quantity, side = view
        scale, color = scale_of(quantity), STATE_COLORS[quantity]
        for found, effort in stages(alpha):
            places = found.lower[quantity].columns.to_numpy()
            ends = scale * np.array([found.lower[quantity], found.upper[quantity]])
            y = quantity_axis(quantity, limits=(0, 1.03 * ends.max() or 1))
            histories = interpolated(ends, places, "distance", distance)
            profiles = interpolated(ends.swapaxes(1, 2), TIMES, "time", time)
            zones = found.danger_zone(threshold / 100).to_numpy()
            now = zones[np.abs(TIMES - time).argmin()]
            surface = zones if side == "zone" else ends[int(side == "upper")]
            bar = (
                Axis("risk above the threshold", limits=(-0.3, 2.3), ticks=_ZONES)
                if side == "zone"
                else y
            )
            limit = [HLine(threshold, color=ALTERNATIVE)] * (quantity == "risk")
            corners = [
                Line(TIMES, scale * run.at(distance)[quantity], label, color=DATA, dash="dotted")
                for run, label in zip(crisp_runs(alpha), ("all lower, all upper", ""), strict=True)
            ]
            yield [
                span_number(
                    f"There and then, {y.title}",
                    tuple(interpolated(histories, TIMES, "time", time)),
                    digits=2,
                ),
                *(
                    KeyNumber(f"Length {_ZONES[n]} in danger", np.mean(now >= n) * places[-1])
                    for n in (1, 2)
                ),
                KeyNumber("Found by search", effort),
                surface_plot(places, surface, bar, time, distance),
                [
                    Plot(
                        Band(places, profiles[0], profiles[1], "envelope", color=color),
                        limit,
                        VLine(distance),
                        x=DISTANCE_AXIS,
                        y=y,
                        height=175,
                    ),
                    Plot(
                        Band(TIMES, histories[0], histories[1], color=color),
                        corners,
                        limit,
                        VLine(time),
                        x=TIME_AXIS,
                        y=y,
                        height=175,
                    ),
                ],
            ]

    controls = slice_sliders() | {
        "alpha": alpha_slider(0),
        "threshold": threshold_slider(),
        "view": Choice(_VIEWS, label="Show", tooltip="What the colours mean."),
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 4, right": {"view": "highest concentration"},
        "Fig. 5, left": {},
        "Fig. 5, right": {"view": "lowest risk (belief)"},
        "Danger zone": {"view": "danger zone", "alpha": 0.8},
    }
    return Explorer(site_envelope, controls, presets=presets)
