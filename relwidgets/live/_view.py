"""An explorer's widgets: toolbar, controls, key numbers and rows of panels."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

from ._control_panel import ControlPanel
from ._controls import Control
from ._live_plot import LivePlot
from ._notebook import in_app
from ._panels import Panel
from ._relay import patch, relayed
from ._scene import Scene
from ._stage import Picture
from ._status import Status
from ._widgets import Handler, Widgets


class _LivePanel:
    def __init__(self, panel: Panel, handle: Handler) -> None:
        self.widgets, self._module = Widgets(), panel._module
        self._widget = self.widgets.module(self._module, lambda m: handle(*m), **panel._traits())
        self.root = self.widgets.box("rw-panel", self._widget)

    def accepts(self, item: Scene | Panel) -> bool:
        return isinstance(item, Panel) and item._module == self._module

    def draw(self, panel: Panel, _held: bool) -> int:
        return patch(self._widget, **panel._traits())


class View:
    """``handle(action, argument)`` receives what the user does."""

    def __init__(
        self,
        name: str,
        controls: Mapping[str, Control],
        presets: Sequence[str],
        lock: AbstractContextManager[Any],
        handle: Handler,
    ) -> None:
        self._widgets, self._handle = Widgets(), handle
        self._toolbar = self._widgets.module(
            "toolbar",
            self._on_toolbar,
            state={"name": name, "presets": list(presets)},
            # Separate traits, because different threads write them.
            status={},
            preset="",
            pins=0,
        )
        self._controls = ControlPanel(self._widgets, controls, lock, handle)
        self._summary = self._widgets.module(
            "summary", lambda message: handle(*message), senders=list(self._widgets.senders)
        )
        self._relay = False
        self._rows = self._widgets.box("rw-rows")
        self._slots: dict[tuple[int, int], Any] = {}
        body = self._widgets.box(
            "rw-body",
            self._widgets.box("rw-side", self._controls.widget),
            self._widgets.box("rw-main", self._summary, self._rows),
        )
        self.root = self._widgets.box("rw-explorer", self._toolbar, body)

    def show_values(self, values: Mapping[str, Any], preset: str) -> None:
        self._controls.show(values)
        self._toolbar.preset = preset

    def show_status(self, status: Status) -> None:
        self._toolbar.status = status._asdict()

    def show_error(self, text: str) -> None:
        with relayed(self._summary, self._relay):
            patch(self._summary, state=self._summary.state | {"error": text})

    def use_relay(self) -> None:
        """The page offers its relay when it loads. A late or reloaded page has missed frames."""
        if self._relay or in_app():
            self._summary.send_state("state")
            for slot in self._slots.values():
                slot.widgets.resend()
        self._relay = True

    def draw(self, picture: Picture, number: int, pins: int, error: str, held: bool) -> int:
        """Patch the widgets that exist, and return the number of messages sent."""
        with relayed(self._summary, self._relay):
            return 1 + self._draw(picture, number, pins, error, held)

    def _draw(self, picture: Picture, number: int, pins: int, error: str, held: bool) -> int:
        old, self._slots = self._slots, {}
        messages = 0
        for row, items in enumerate(picture.rows):
            for column, item in enumerate(items):
                slot: Any = old.get((row, column))
                if slot is not None and slot.accepts(item):
                    del old[row, column]
                elif isinstance(item, Scene):
                    slot = LivePlot(item, self._handle)
                else:
                    slot = _LivePanel(item, self._handle)
                self._slots[row, column] = slot
                messages += slot.draw(item, held)
        self._arrange_rows(picture)
        for slot in old.values():
            slot.widgets.close()
        self._toolbar.pins = pins
        numbers = [
            {
                "label": str(key.label),
                "text": key.text,
                "was": picture.pinned_numbers.get(key.label),
            }
            for key in picture.frame.numbers
        ]
        # Sent last, so that its request number tells the page that the frame is complete.
        summary = {"numbers": numbers, "notes": picture.frame.notes, "error": error}
        senders = [
            *self._widgets.senders,
            *(s for p in self._slots.values() for s in p.widgets.senders),
        ]
        return messages + patch(self._summary, state=summary | {"request": number}, senders=senders)

    def close(self) -> None:
        self._widgets.close()
        for slot in self._slots.values():
            slot.widgets.close()

    def _arrange_rows(self, picture: Picture) -> None:
        boxes = list(self._rows.children)
        for row, items in enumerate(picture.rows):
            roots = tuple(self._slots[row, column].root for column in range(len(items)))
            if row == len(boxes):
                boxes.append(self._widgets.box("rw-row", *roots))
            boxes[row].children = roots
        self._rows.children = boxes[: len(picture.rows)]
        for box in boxes[len(picture.rows) :]:
            self._widgets.discard(box)

    def _on_toolbar(self, message: list[Any]) -> None:
        action, argument, token = message
        answer = self._handle(action, argument)
        if action == "code" and answer:
            self._toolbar.send({"token": token, "code": answer})
        elif action == "download" and answer:
            self._toolbar.send({"token": token, "file": answer[0]}, [answer[1]])
