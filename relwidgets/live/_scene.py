"""Turns a plot's description into exactly what to draw, for either renderer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ._axes import CHARACTER_WIDTH, Scale, choose_ticks, fit_scale
from ._controls import Point
from ._heat_map import HeatMap
from ._label_placement import place_labels
from ._mark import Mark, Pointer
from ._marks import Band
from ._plot import Axis, Plot
from ._primitives import Dots, Path, Primitive, Window
from ._theme import CYCLE, PINNED_OPACITY

_LONGEST_TICK = 34  # characters
_BAR_WIDTH = 220


class Margins(NamedTuple):
    left: int
    right: int = 22
    top: int = 8
    bottom: int = 44


class LegendEntry(NamedTuple):
    label: str
    color: str
    swatch: str
    dash: str = "solid"
    opacity: float = 1.0


class Handle(NamedTuple):
    """A `Point` control as it appears on a plot."""

    name: str
    control: Point
    position: tuple[float, float]


class Pinned(NamedTuple):
    label: str
    plot: Plot


@dataclass(frozen=True, eq=False)
class Scene:
    index: int
    plot: Plot
    window: Window
    margins: Margins
    x_ticks: dict[float, str]
    y_ticks: dict[float, str]
    primitives: list[Primitive]
    legend: list[LegendEntry]
    bar: tuple[str, dict[float, str]] | None
    handles: Sequence[Handle]
    note: str

    def readout(self, across: float, up: float) -> list[tuple[str, str]]:
        """Colours and texts for a pointer at these fractions of the plot area."""
        pointer = Pointer(self.window.x.value(across), self.window.y.value(up))
        return [
            (color, f"{mark._series}: {text}" if mark._series else text)
            for mark, color in _colored(self.plot)
            if (text := mark._readout(pointer, self.window)) is not None
        ]


def _colored(plot: Plot) -> list[tuple[Mark, str]]:
    bands, others = cycle(CYCLE), cycle(CYCLE)
    return [
        (mark, "grey" if isinstance(mark, HeatMap) else mark.color or next(source))
        for mark in plot.marks
        for source in [bands if isinstance(mark, Band) else others]
    ]


def same_axes(first: Plot, second: Plot) -> bool:
    return (first.x.title, first.y.title) == (second.x.title, second.y.title)


def compose(
    index: int,
    plot: Plot,
    size: tuple[float, float],
    *,
    pins: Sequence[Pinned] = (),
    handles: Sequence[Handle] = (),
    previous: Scene | None = None,
    hold: bool = False,
) -> Scene:
    """``size`` is the whole figure's, in pixels. With ``hold``, the previous axes stay."""
    names = {axis: _tick_names(plot, axis) for axis in "xy"}
    pins = [
        pin
        for pin in pins
        if same_axes(pin.plot, plot)
        and all(_tick_names(pin.plot, axis) == names[axis] for axis in "xy")
        and any(mark._pinnable for mark in pin.plot.marks)
    ]
    marks = plot.marks
    extents = [mark._extent() for mark in marks]
    extents += [(np.array(h.control.x), np.array(h.control.y)) for h in handles]
    before = previous.window if previous and same_axes(previous.plot, plot) else None

    def scale(axis: Axis, values: list[Floats], padded: bool, old: Scale | None) -> Scale:
        old = old if old and old.log == axis.log else None
        return fit_scale(np.concatenate([[], *values]), axis.log, axis.limits, padded, old, hold)

    heat_maps = [mark for mark in plot.marks if isinstance(mark, HeatMap)]
    padded_y = not heat_maps
    padded_x = padded_y and not all(mark._fills_width for mark in marks)
    x = scale(plot.x, [extent[0] for extent in extents], padded_x, before and before.x)
    # A pin gets room on the y axis only where it is in view, so that it cannot undo a zoom.
    for across, up in (m._extent() for pin in pins for m in pin.plot.marks if m._pinnable):
        if len(across) and len(up) % len(across) == 0:
            seen = np.tile((across >= x.low) & (across <= x.high), len(up) // len(across))
            extents.append((across, up[seen]))
    y = scale(plot.y, [extent[1] for extent in extents], padded_y, before and before.y)
    if len(heat_maps) > 1:
        raise InputError("a Plot takes one HeatMap; put the others in plots of their own")
    colors = bar = None
    for heat in heat_maps:
        colors = scale(heat.bar, [heat.values.ravel()], False, before and before.colors)
        bar = (heat.label, choose_ticks(colors, _BAR_WIDTH, True, heat.bar.ticks))

    margins = Margins(left=66)
    height = max(size[1] - margins.top - margins.bottom, 20)
    y_ticks = choose_ticks(y, height, False, names["y"])
    widest = max(map(len, (names["y"] or y_ticks).values()), default=0) * CHARACTER_WIDTH
    margins = margins._replace(left=max(margins.left, widest + (30 if plot.y.title else 14)))
    if hold and previous:
        margins = previous.margins
    width = max(size[0] - margins.left - margins.right, 20)
    if plot.equal_scale:
        x, y = _equalised(x, y, width, height)
        y_ticks = choose_ticks(y, height, False, names["y"])
    window = Window(x, y, width, height, colors)

    primitives: list[Primitive] = []
    legend = []
    for mark, color in _colored(plot):
        primitives += mark._primitives(window, color)
        if mark.label and not isinstance(mark, HeatMap):
            legend.append(LegendEntry(mark.label, color, mark._swatch, mark._dash))
    for pin in pins:
        primitives += _faded(pin.plot, window)
        color = next(color for mark, color in _colored(pin.plot) if mark._pinnable)
        legend.append(LegendEntry(pin.label, color, "line", opacity=PINNED_OPACITY))
    undrawn = sum(mark._undrawn(window) for mark in plot.marks)
    return Scene(
        index,
        plot,
        window,
        margins,
        choose_ticks(x, width, True, names["x"]),
        y_ticks,
        place_labels(primitives, window),
        legend,
        bar,
        handles,
        f"{undrawn:,} value{'s have' if undrawn > 1 else ' has'} no place here" if undrawn else "",
    )


def _tick_names(plot: Plot, axis: str) -> Mapping[float, str] | None:
    found = [getattr(plot, axis).ticks, *(mark._tick_names(axis) for mark in plot.marks)]
    names = next((item for item in found if item is not None), None)
    if names is None:
        return None
    return {
        at: text if len(text) <= _LONGEST_TICK else text[: _LONGEST_TICK - 1] + "…"
        for at, text in names.items()
    }


def _equalised(x: Scale, y: Scale, width: float, height: float) -> tuple[Scale, Scale]:
    """Widen one scale about its middle until both have the same units per pixel."""
    ratio = ((x.high - x.low) / width) / ((y.high - y.low) / height)
    if abs(ratio - 1) < 1e-9:
        return x, y
    short, factor = (y, ratio) if ratio > 1 else (x, 1 / ratio)
    wide = Scale(short.value(0.5 - factor / 2), short.value(0.5 + factor / 2), False)
    return (x, wide) if ratio > 1 else (wide, y)


def _faded(plot: Plot, window: Window) -> list[Primitive]:
    return [
        replace(item, opacity=PINNED_OPACITY)
        for mark, color in _colored(plot)
        if mark._pinnable
        for item in mark._primitives(window, color)
        if isinstance(item, Path | Dots)
    ]
