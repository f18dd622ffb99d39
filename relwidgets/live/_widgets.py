"""The toolkit's own widgets, each a module in js/."""

import re
from collections.abc import Callable
from functools import lru_cache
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


def _module(name: str, included: set[str]) -> str:
    """anywidget loads a module from text, where relative imports fail, so inline each once."""
    if name in included:
        return ""
    included.add(name)
    return _LOCAL_IMPORT.sub(lambda match: _module(match[1], included), _source(f"{name}.js"))


@lru_cache(maxsize=128)
def _widget_class(name: str, traits: tuple[str, ...]) -> type[anywidget.AnyWidget]:
    members: dict[str, Any] = {t: traitlets.Any().tag(sync=True, echo_update=False) for t in traits}
    members["_esm"] = _module(name, set())
    # Every explorer has one toolbar, so that carries the theme.
    theme = css_variables() + _source("theme.css") if name == "toolbar" else ""
    members["_css"] = theme + _source(f"{name}.css")
    return type(name.title(), (anywidget.AnyWidget,), {**members, "__module__": __name__})


class Widgets:
    """Makes widgets and remembers them, so that closing leaves none in the registry."""

    def __init__(self) -> None:
        self._owned: list[Any] = []
        self.senders: list[str] = []  # the models that carry the user's input
        self._layout = self.own(ipywidgets.Layout())

    def own(self, widget: Any) -> Any:
        self._owned.append(widget)
        return widget

    def box(self, css_class: str, *children: Any) -> Any:
        return self.own(ipywidgets.Box(children, layout=self._layout, _dom_classes=[css_class]))

    def module(
        self, name: str, on_message: Callable[[Any], None] | None = None, /, **traits: Any
    ) -> Any:
        """A widget that shows its ``state``, and any further traits, with js/<name>.js."""
        traits = {"state": {}, **traits}
        widget = _widget_class(name, tuple(traits))(layout=self._layout, **traits)
        if on_message:
            widget.on_msg(lambda _widget, content, _buffers: on_message(content))
            self.listen_to(widget)
        return self.own(widget)

    def listen_to(self, widget: Any) -> None:
        """Keep a widget's input flowing while a cell runs; js/subshell.js does the other half."""
        self.senders.append(widget.model_id)
        # ipykernel 7.4 would otherwise send its messages to the shell that last wrote to it.
        widget.comm._reply_subshell_for = lambda _data, requested: requested

    def discard(self, widget: Any) -> None:
        self._owned.remove(widget)
        widget.close()

    def resend(self) -> None:
        for widget in list(self._owned):
            widget.send_state()

    def close(self) -> None:
        while self._owned:
            self._owned.pop().close()
