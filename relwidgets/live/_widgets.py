"""The toolkit's own widgets, each a module in js/."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import anywidget
import ipywidgets
import traitlets

from ..core._resources import bundled
from ._theme import css_variables

Handler = Callable[..., Any]
_LOCAL_IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";$', re.MULTILINE)


def _source(name: str) -> str:
    return (bundled("js") / name).read_text(encoding="utf-8")


def _module(name: str) -> str:
    """anywidget loads a module from text, where relative imports fail, so inline them."""
    return _LOCAL_IMPORT.sub(lambda match: _module(match[1]), _source(f"{name}.js"))


@cache
def _widget_class(name: str) -> type[anywidget.AnyWidget]:
    members: dict[str, Any] = {"_esm": _module(name), "state": traitlets.Dict().tag(sync=True)}
    # Every explorer has one toolbar, so that carries the theme.
    theme = css_variables() + _source("theme.css") if name == "toolbar" else ""
    members["_css"] = theme + _source(f"{name}.css")
    return type(name.title(), (anywidget.AnyWidget,), {**members, "__module__": __name__})


class Widgets:
    """Makes widgets and remembers them, so that closing leaves none in the registry."""

    def __init__(self) -> None:
        self._owned: list[Any] = []
        self._layout = self.own(ipywidgets.Layout())

    def own(self, widget: Any) -> Any:
        self._owned.append(widget)
        return widget

    def box(self, css_class: str, *children: Any) -> Any:
        return self.own(ipywidgets.Box(children, layout=self._layout, _dom_classes=[css_class]))

    def module(self, name: str, on_message: Callable[[Any], None] | None = None) -> Any:
        """A widget that shows its ``state`` with js/<name>.js."""
        widget = _widget_class(name)(layout=self._layout)
        if on_message:
            widget.on_msg(lambda _widget, content, _buffers: on_message(content))
        return self.own(widget)

    def discard(self, widget: Any) -> None:
        self._owned.remove(widget)
        widget.close()

    def close(self) -> None:
        while self._owned:
            self._owned.pop().close()


def patch(widget: Any, **values: Any) -> int:
    """Send the traits that changed in one message, and return how many messages that took."""
    changed = {name: new for name, new in values.items() if not _equal(getattr(widget, name), new)}
    with widget.hold_sync():
        for name, value in changed.items():
            setattr(widget, name, value)
    return int(bool(changed))


def _equal(old: Any, new: Any) -> bool:
    if hasattr(old, "tobytes") and hasattr(new, "tobytes"):
        return bool(old.tobytes() == new.tobytes())  # so that NaN equals NaN
    return not hasattr(old, "shape") and not hasattr(new, "shape") and bool(old == new)
