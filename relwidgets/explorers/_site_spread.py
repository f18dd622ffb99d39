"""Bandyopadhyay and Kar, Figs. 3 and 4 left: the spatial model as a surface with two slices."""

from functools import lru_cache
from typing import Any

from ..contamination import Field, spread
from ..contamination._fields import interpolated
from ..contamination._parameters import NAMES
from ..live import Choice, Explorer, KeyNumber, Line, Plot, VLine
from ._site_controls import (
    DISTANCE_AXIS,
    STATE_COLORS,
    STATE_NAMES,
    TIME_AXIS,
    TIMES,
    parameter_sliders,
    quantity_axis,
    scale_of,
    slice_sliders,
    surface_plot,
    table_presets,
)


@lru_cache(maxsize=4)
def _field(**values: Any) -> Field:
    return spread(TIMES, cells=100, **values)


def site_spread(**parameters: float) -> Explorer:
    """One quantity over time and distance. Keywords set parameters."""

    def site_spread(time: float, distance: float, quantity: str, **values: float) -> list[Any]:
        field, color = _field(**values), STATE_COLORS[quantity]
        surface = scale_of(quantity) * getattr(field, quantity).to_numpy()
        y = quantity_axis(quantity, limits=(0, 1.03 * surface.max() or 1))
        history = interpolated(surface, field.distances, "distance", distance)
        profile = interpolated(surface.T, TIMES, "time", time)
        here = interpolated(field.at(distance).to_numpy().T, TIMES, "time", time)
        return [
            *(
                KeyNumber(f"{name} there and then", value)
                for name, value in zip("SIC", here, strict=False)
            ),
            KeyNumber("Risk", 100 * here[3], "%"),
            surface_plot(field.distances, surface, y, time, distance),
            [
                Plot(
                    VLine(distance),
                    Line(field.distances, profile, color=color),
                    x=DISTANCE_AXIS,
                    y=y,
                    height=185,
                ),
                Plot(VLine(time), Line(TIMES, history, color=color), x=TIME_AXIS, y=y, height=185),
            ],
        ]

    options = {label: name for name, label in STATE_NAMES.items()}
    controls = (
        slice_sliders()
        | {"quantity": Choice(options, value="C", label="Show", tooltip="The surface's quantity.")}
        | parameter_sliders(NAMES, ("g", "u", "D"), "spatial", parameters)
    )
    presets: dict[str, dict[str, Any]] = {
        "Fig. 3, left": {},
        "Fig. 3, right": {"quantity": "I"},
        "Fig. 4, left": {"quantity": "risk"},
        "A sharp front": {"D": 0, "u": 0.3, "k": 0.01, "c0": 1, "time": 30},
    }
    return Explorer(site_spread, controls, presets=presets | table_presets(controls))
