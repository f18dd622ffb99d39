"""Fischer and Grandhi, Figs. 2 to 4: the panel, its three models and the four locations."""

from typing import Any

import numpy as np

from ..live import Axis, Explorer, KeyNumber, Line, Plot
from ..thermal import Panel, solve
from ..thermal._panel import panel_or_default
from ._display import percent
from ._shield_display import MODEL_COLORS, MODEL_NAMES, dimension_sliders, resized
from ._sketch import Sketch

_FLOOR = 190  # pixels from the top to the back face


def panel_geometry(panel: Panel | None = None) -> Explorer:
    """The panel is redrawn to scale as its dimensions change, above its back-face temperature."""
    base = panel_or_default(panel)

    def panel_geometry(**values: float) -> list[Any]:
        own = resized(base, values)
        runs = {model: solve(own, model, step=60) for model in MODEL_NAMES}
        lines = [
            Line(run.times, run._at_locations[:, 3], MODEL_NAMES[m], color=MODEL_COLORS[m])
            for m, run in runs.items()
        ]
        return [
            KeyNumber("Mass", own.mass, "kg/m²"),
            percent("Webs, of the core's volume", own.web_fraction),
            percent(
                "Webs, of its conduction",
                own.web_fraction * own.web.conductivity / own.homogenised.conductivity,
            ),
            KeyNumber("Back-face peak, 2-D", runs["2d"].peaks[4], "K"),
            _drawing(own),
            Plot(lines, x=Axis("time", unit="s"), y=Axis("location 4", unit="K"), height=190),
        ]

    presets: dict[str, dict[str, Any]] = {
        "Figs. 2 to 4": {},
        "Thin upright webs": {"web_thickness": 1, "angle": 90},
    }
    return Explorer(
        panel_geometry, dimension_sliders(base), presets=presets if panel is None else None
    )


def _drawing(panel: Panel) -> Sketch:
    sketch = Sketch(640, 215, "The unit cell, the homogenised core and the resistance network")
    scale = min(
        160 / (panel.core + panel.top_thickness + panel.bottom_thickness), 200 / panel.cell, 900
    )
    levels = (
        _FLOOR
        - scale * np.cumsum([0, panel.bottom_thickness, panel.core, panel.top_thickness])[::-1]
    )
    width = scale * panel.cell
    left = 130 - width / 2
    for start, size, core in ((left, width, "grey"), (380, 60, "purple")):
        for top, bottom, color, fill in zip(
            levels, levels[1:], ("red", core, "blue"), (0.6, 0.12, 0.6), strict=False
        ):
            sketch.box(start, top, size, bottom - top, color, fill)
    lean, half = scale * panel.web_run / 2, scale * panel.web_width / 2
    for middle, side in ((left + width / 4, 1), (left + 3 * width / 4, -1)):
        head, foot = middle + side * lean, middle - side * lean
        sketch.line(
            [
                (head - half, levels[1]),
                (head + half, levels[1]),
                (foot + half, levels[2]),
                (foot - half, levels[2]),
            ],
            "green",
            fill=0.6,
        )
    head, foot = left + width / 4 + lean, left + width / 4 - lean
    # Labels sit on the side of their dot that is free.
    for number, (x, y, dx, dy) in enumerate(
        [
            (left, levels[0], -10, -4),
            (head, levels[1], -12, 12),
            (foot, levels[2], 13, -11),
            (foot, levels[3], 0, 0),
        ],
        start=1,
    ):
        sketch.dot(x, y, 3)
        sketch.text(x + dx - 10 * (number == 4), y + dy + 9 * (number == 4), str(number))
    middle = (levels[1] + levels[2]) / 2
    for text, y, color in (
        ("Inconel", min(levels[0], middle - 26), "red"),
        ("insulation", middle - 9, "grey"),
        ("titanium webs", middle + 9, "green"),
        ("aluminium", max(levels[3], middle + 26), "blue"),
    ):
        sketch.text(305, y, text, color=color)
    for x, text in ((130, "2-D unit cell"), (410, "1-D, one core"), (560, "network")):
        sketch.text(x, 9, text)
    _draw_network(sketch)
    return sketch


def _draw_network(sketch: Sketch) -> None:
    nodes = (32, 72, 150, 190)
    for number, y in enumerate(nodes, start=1):
        sketch.dot(560, y, 3)
        sketch.text(594, y, f"T{number}", "start")
    for x, top, bottom, color in (
        (560, 32, 72, "red"),
        (540, 72, 150, "grey"),
        (580, 72, 150, "green"),
        (560, 150, 190, "blue"),
    ):
        reach = (bottom - top) / 4
        sketch.line([(560, top), (x, top), (x, top + reach)])
        sketch.box(x - 6, top + reach, 12, 2 * reach, color, 0.4)
        sketch.line([(x, bottom - reach), (x, bottom), (560, bottom)])
