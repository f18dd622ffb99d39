"""Lays a frame out in rows, and remembers the axes and pins that carry over to the next one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._controls import Control, Point, same
from ._frame import Frame
from ._panels import Panel
from ._plot import Plot
from ._scene import Handle, Pinned, Scene, compose

MAX_PINS = 3
WIDTH = 660  # of the plots in a 1366-pixel JupyterLab, until the browser reports the truth
_HEIGHT = 400
_LEAST_HEIGHT = 190


@dataclass(frozen=True, eq=False)
class Picture:
    """A frame, ready to draw. ``pinned_numbers`` are the latest pin's, by label."""

    frame: Frame
    rows: list[list[Scene | Panel]]
    pinned_numbers: dict[str, str]

    @property
    def scenes(self) -> list[Scene]:
        return [item for row in self.rows for item in row if isinstance(item, Scene)]


@dataclass
class Stage:
    controls: Mapping[str, Control]
    pins: list[Frame] = field(default_factory=list)
    widths: dict[int, float] = field(default_factory=dict)
    hold: bool = False
    _scenes: list[Scene] = field(default_factory=list)

    def forget_axes(self) -> None:
        self._scenes, self.hold = [], False

    def pin(self, frame: Frame) -> None:
        self.pins = [*self.pins, frame][-MAX_PINS:]

    def arrange(self, frame: Frame) -> Picture:
        scenes: list[Scene] = []
        rows: list[list[Scene | Panel]] = []
        for row in frame.rows:
            rows.append([])
            for item in row:
                if isinstance(item, Plot):
                    size = (self.widths.get(len(scenes), WIDTH / len(row)), _height(item, frame))
                    scenes.append(self._scene(len(scenes), item, size, frame))
                rows[-1].append(scenes[-1] if isinstance(item, Plot) else item)
        self._scenes = scenes
        pinned = {key.label: key.text for pin in self.pins[-1:] for key in pin.numbers}
        return Picture(frame, rows, pinned)

    def _scene(self, index: int, plot: Plot, size: tuple[float, float], frame: Frame) -> Scene:
        pins = [
            Pinned(self._pin_label(pin.values, frame.values), pin.plots[index])
            for pin in self.pins
            if index < len(pin.plots)
        ]
        handles = [
            Handle(name, control, frame.values[name])
            for name, control in self.controls.items()
            if isinstance(control, Point) and control.plot == index
        ]
        previous = self._scenes[index] if index < len(self._scenes) else None
        return compose(
            index, plot, size, pins=pins, handles=handles, previous=previous, hold=self.hold
        )

    def _pin_label(self, pinned: Mapping[str, Any], current: Mapping[str, Any]) -> str:
        changes = [
            f"{control.label or name} = {control._brief(pinned[name])}"
            for name, control in self.controls.items()
            if not same(pinned[name], current[name])
        ]
        shown = ", ".join(changes[:2]) + (", …" if len(changes) > 2 else "")
        return f"pinned: {shown}" if changes else "pinned"


def _height(plot: Plot, frame: Frame) -> int:
    return plot.height or max(_LEAST_HEIGHT, _HEIGHT // len(frame.rows))
