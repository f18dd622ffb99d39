"""Fischer and Grandhi, Fig. 5: three models through re-entry, and the 2-D temperature field."""

from functools import lru_cache
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..live import Axis, Choice, Explorer, HeatMap, KeyNumber, Line, Plot, Scatter, Slider, VLine
from ..live._primitives import pieces
from ..thermal import History, Panel, reentry, solve
from ..thermal._panel import panel_or_default
from ._shield_display import MODEL_COLORS, MODEL_NAMES, dimension_sliders, resized

_LOCATIONS = {
    "1: outer surface": 1,
    "2: top of the web": 2,
    "3: foot of the web": 3,
    "4: back face": 4,
}
_TOUCHDOWN = 2175  # s


@lru_cache(maxsize=2)
def _runs(panel: Panel, flux: float, step: float) -> dict[str, History]:
    return {model: solve(panel, model, phases=reentry(flux), step=step) for model in MODEL_NAMES}


def heat_shield(panel: Panel | None = None) -> Explorer:
    """Temperatures over time at one location, and across the unit cell at one time."""
    base = panel_or_default(panel)

    def heat_shield(time: float, location: int, flux: float, **values: float) -> list[Any]:
        runs = _runs(resized(base, values), flux, 25)
        lines = [
            Line(
                run.times, run._at_locations[:, location - 1], MODEL_NAMES[m], color=MODEL_COLORS[m]
            )
            for m, run in runs.items()
        ]
        x, y, field = runs["2d"].field(time)
        across, up, grid = _resampled(1e3 * x, 1e3 * y, field)
        place = runs["2d"]._system.locations[location - 1]
        colours = Axis("at this time", unit="K", limits=(250, max(runs["2d"].peaks[1], 300)))
        return [
            *(
                KeyNumber(f"Peak, {MODEL_NAMES[m]}", run.peaks[location], "K", digits=4)
                for m, run in runs.items()
            ),
            "The geometry and materials are assumed, so the values differ from the paper's."
            if panel is None
            else None,
            [
                Plot(
                    lines,
                    VLine(time),
                    VLine(_TOUCHDOWN, "touchdown", dash="dotted"),
                    x=Axis("time", unit="s"),
                    y=Axis(f"temperature at location {location}", unit="K"),
                    height=350,
                ),
                Plot(
                    HeatMap(across, up, grid, colours),
                    Line(*_web_outlines(runs["2d"]._panel), color="#ffffff", width=0.7),
                    Scatter([1e3 * x.flat[place]], [1e3 * y.flat[place]], color="#ffffff", size=11),
                    x=Axis("across one cell", unit="mm"),
                    y=Axis("height", unit="mm"),
                    height=350,
                ),
            ],
        ]

    controls = {
        "time": Slider(
            0,
            sum(p.duration for p in reentry()),
            25,
            value=1000,
            play=True,
            label="Time",
            unit="s",
            tooltip="Since re-entry began.",
        ),
        "location": Choice(_LOCATIONS, label="Location", tooltip="The white dot."),
        "flux": Slider(
            0,
            1.5,
            0.01,
            value=1,
            label="Heat flux",
            unit="×",
            tooltip="Scales the paper's, which peaks at 39.7 kW/m².",
        ),
    } | dimension_sliders(base, ("depth", "web_thickness"))
    presets = {f"Fig. 5 ({letter})": {"location": n} for n, letter in enumerate("abcd", start=1)}
    return Explorer(heat_shield, controls, presets=presets)


def _web_outlines(panel: Panel) -> tuple[Floats, Floats]:
    lean, half = (
        np.array([-1, 1, 1, -1]) * panel.web_run / 2,
        np.array([-1, -1, 1, 1]) * panel.web_width / 2,
    )
    x, y = (
        panel.cell / 4 + lean + half,
        panel.bottom_thickness + np.array([0, 1, 1, 0]) * panel.core,
    )
    return pieces(1e3 * np.array([x, panel.cell - x]), 1e3 * np.array([y, y]))


def _resampled(x: Floats, y: Floats, field: Floats) -> tuple[Floats, Floats, Floats]:
    """The slanted mesh on an upright grid, mirrored to make a whole cell."""
    across, up = np.linspace(0, x.max(), 41), np.linspace(0, y.max(), 91)
    rows = np.array([np.interp(across, *pair) for pair in zip(x[::-1], field[::-1], strict=True)])
    half = np.array([np.interp(up, y[::-1, 0], column) for column in rows.T]).T
    return np.append(across, across[1:] + x.max()), up, np.hstack([half, half[:, -2::-1]])
