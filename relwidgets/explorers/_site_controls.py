"""What the contaminated-site explorers share."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..contamination._parameters import TABLE, checked
from ..core._checks import Floats
from ..live import Axis, HeatMap, HLine, Plot, Slider, VLine
from ..live._controls import Control

STATE_COLORS = {"S": "blue", "I": "red", "C": "green", "risk": "purple"}
STATE_NAMES = {"S": "susceptible S", "I": "infected I", "C": "concentration C", "risk": "risk"}
TIMES = np.linspace(0, 100, 51)
LENGTH = 20.0
TIME_AXIS = Axis("time", limits=(0, TIMES[-1]))
DISTANCE_AXIS = Axis("distance from the source", limits=(0, LENGTH))
RANGES = {
    "A": (0, 3),
    "e": (0, 2),
    "ei": (0, 0.2),
    "m": (0.01, 1),
    "r": (0, 2),
    "v": (0, 2),
    "l": (0, 0.1),
    "N": (1, 40),
    "m0": (0.005, 0.5),
    "c0": (0, 2),
    "V": (5, 200),
    "g": (0, 2),
    "k": (0, 1),
    "D": (0, 3),
    "u": (0, 5),
    "k1": (5, 40),
}
_UNITS = dict.fromkeys(("A", "e", "m", "r", "v", "k"), "1/time") | {"u": "length/time"}


def parameter_sliders(
    names: Iterable[str], shown: Iterable[str], column: str, given: Mapping[str, float]
) -> dict[str, Control]:
    """Those that are not ``shown`` fold away. ``given`` replaces values of the table's column."""
    own, first = {name: checked(name, value) for name, value in given.items()}, list(shown)
    sliders: dict[str, Control] = {}
    for name in dict.fromkeys([*first, *names, *own]):
        value, (low, high) = own.get(name, getattr(TABLE[name], column)), RANGES[name]
        sliders[name] = Slider(
            min(low, value),
            max(high, value),
            value=value,
            label=f"{TABLE[name].meaning.capitalize()} {name}",
            unit=_UNITS.get(name, ""),
            tooltip=f"The paper's {name}. Its units are arbitrary, and its value is uncalibrated.",
            folded=name not in first,
        )
    return sliders


def table_presets(names: Iterable[str]) -> dict[str, dict[str, Any]]:
    columns = {"Table: Model (1)": "temporal", "Table: Model (3)": "spatial"}
    columns |= {"Table: all lower ends": "low", "Table: all upper ends": "high"}
    wanted = [name for name in names if name in TABLE]
    return {
        title: {n: getattr(TABLE[n], column) for n in wanted} for title, column in columns.items()
    }


def slice_sliders() -> dict[str, Control]:
    return {
        "time": Slider(
            0,
            TIMES[-1],
            2,
            value=60,
            play=True,
            label="Time",
            tooltip="Picks the slice along the river.",
        ),
        "distance": Slider(
            0, LENGTH, 0.2, value=5, label="Distance", tooltip="Picks the slice through time."
        ),
    }


def threshold_slider(value: float = 5) -> Slider:
    return Slider(
        0,
        50,
        0.1,
        value=value,
        label="Risk threshold",
        unit="%",
        tooltip="Risk is the infected share, I / (S + I). Above this it counts as dangerous.",
    )


def quantity_axis(quantity: str, **options: Any) -> Axis:
    return Axis(STATE_NAMES[quantity], unit="%" if quantity == "risk" else "", **options)


def scale_of(quantity: str) -> float:
    return 100 if quantity == "risk" else 1


def surface_plot(
    distances: Floats, values: Floats, bar: Axis, time: float, distance: float, *more: Any
) -> Plot:
    """``values`` has a row per time. The two lines show where the slices are taken."""
    return Plot(
        HeatMap(TIMES, distances, values.T, bar),
        *more,
        VLine(time, color="#ffffff"),
        HLine(distance, color="#ffffff"),
        x=TIME_AXIS,
        y=Axis("distance", limits=DISTANCE_AXIS.limits),
        height=200,
    )
