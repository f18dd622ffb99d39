"""The widget that holds an explorer's controls.

ipywidgets' own sliders round a typed or assigned value to their step and send it back, so 1.2345
would not stay 1.2345. These are native inputs, with one trait per control.
"""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import Any

from ._controls import Control
from ._relay import patch
from ._widgets import Handler, Widgets

_PREFIX = "value_"


class ControlPanel:
    def __init__(
        self,
        widgets: Widgets,
        controls: Mapping[str, Control],
        lock: AbstractContextManager[Any],
        handle: Handler,
    ) -> None:
        self._controls, self._handle = controls, handle
        self._shown: dict[str, Any] = {}
        self.widget = widgets.module(
            "controls",
            lambda message: handle(*message),
            state={"controls": [_spec(name, control) for name, control in controls.items()]},
            **{
                _PREFIX + n: control._encode(control._fallback()) for n, control in controls.items()
            },
        )
        self.widget.observe(self._on_change, [_PREFIX + name for name in controls])
        receive = self.widget.set_state

        def receive_in_turn(state: dict[str, Any]) -> None:
            with lock:  # messages arrive on another thread than a running cell's calls to set()
                receive(state)

        self.widget.set_state = receive_in_turn

    def show(self, values: Mapping[str, Any]) -> None:
        encoded = {_PREFIX + n: self._controls[n]._encode(value) for n, value in values.items()}
        self._shown = encoded
        patch(self.widget, **encoded)

    def _on_change(self, _change: Any) -> None:
        if self.widget._holding_sync:  # our own update, half applied
            return
        sent = {name: getattr(self.widget, _PREFIX + name) for name in self._controls}
        changes = {
            name: self._controls[name]._decode(value)
            for name, value in sent.items()
            if value != self._shown[_PREFIX + name]
        }
        if changes:
            self._handle("set", changes)


def _spec(name: str, control: Control) -> dict[str, Any]:
    label = str(control.label or name.replace("_", " "))
    return {
        "trait": _PREFIX + name,
        "name": name,
        "label": label,
        "unit": str(control.unit),
        "tooltip": str(control.tooltip or label),
        "folded": bool(control.folded),
        **control._spec(),
    }
