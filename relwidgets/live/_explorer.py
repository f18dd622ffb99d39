"""The explorer: a function, its controls, and what can be done with the pair."""

import threading
import warnings
from collections.abc import Callable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, overload

import pandas as pd
from IPython.display import display

from ..core import _checks as check
from ..core._errors import InputError
from ._binding import bind, checked_presets
from ._controls import Button, same
from ._notebook import cells, in_app, in_handout, in_kernel, variable_name
from ._numba_watch import guard, settle_threading_layer
from ._presenter import FORMATS, Presenter
from ._scheduler import Scheduler
from ._view import View

_QUICK = 1.0  # seconds that showing an explorer waits for its first picture
_SLOW = 20.0


class Explorer:
    """A function bound to controls. It shows itself in a notebook, and works without one too.

    `explore` is the usual way to make one. Use this class where a control must be named
    ``presets``.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        controls: Mapping[str, Any],
        *,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
    ) -> None:
        self._controls, self._defaults = bind(function, controls)
        self._presets = checked_presets(presets or {}, self._cleaned)
        self._function, self._values = function, dict(self._defaults)
        name = getattr(function, "__name__", "")
        self._name = name if name.isidentifier() else "explorer"
        self.__doc__ = function.__doc__
        self._lock = threading.RLock()
        self._closed = False
        self._presenter = Presenter(self._controls, function)
        self._scheduler = Scheduler(function, self._presenter)
        cells.follow()
        settle_threading_layer(function)
        self._open_view()
        self._scheduler.request(self.values)

    @property
    def function(self) -> Callable[..., Any]:
        """The function as it was written."""
        return self._function

    @property
    def values(self) -> dict[str, Any]:
        """A copy of the controls' current values."""
        return dict(self._values)

    @property
    def presets(self) -> tuple[str, ...]:
        """The names that `reset` accepts."""
        return tuple(self._presets)

    @property
    def error(self) -> BaseException | None:
        """What the latest computation raised, if anything. ``raise`` it to see the traceback."""
        return self._presenter.error

    @property
    def widget(self) -> Any:
        """The ipywidgets box that holds the explorer, to place in a layout of your own."""
        return self._open_view().root

    def set(self, /, **values: Any) -> None:
        """Move controls and start recomputing. If any value is refused, none is changed."""
        with self._lock:
            self._require_open()
            released = {n: False for n, c in self._controls.items() if isinstance(c, Button)}
            self._values = self._values | released | self._cleaned(values)
            if view := self._presenter.view:
                view.show_values(self._values, self._matching_preset())
            self._scheduler.request(self.values)

    def reset(self, preset: str | None = None) -> None:
        """Go back to the starting values, or to a named preset."""
        values = self._defaults
        if preset is not None:
            values = self._preset_values(check.known("preset", preset, self._presets))
        self._presenter.refit_next()
        self.set(**values)

    def wait(self, timeout: float | None = None) -> None:
        """Block until the final frame is drawn. Raises TimeoutError after ``timeout`` seconds."""
        if not self._scheduler.wait(
            None if timeout is None else check.number("timeout", timeout, 0)
        ):
            raise TimeoutError(f"{self._name} is still computing after {timeout} s")

    def cancel(self) -> None:
        """Stop the running computation. The last plot stays."""
        self._scheduler.cancel()

    def pin(self) -> None:
        """Keep the current curves, faded, to compare with later ones. The last three pins stay."""
        self._finished()
        self._presenter.pin()

    def unpin(self) -> None:
        """Remove all pins."""
        self._presenter.unpin()

    def to_frame(self) -> pd.DataFrame:
        """Wait for the final frame, and return all that it shows, with one row per point.

        The columns are ``plot`` and ``series``, then those in use of ``name``, ``x``, ``y``,
        ``lower``, ``upper`` and ``value``.
        """
        self._finished()
        return self._presenter.latest().frame.table()

    def to_python(self) -> str:
        """The call that restores the controls' current values."""
        arguments = [
            f"{name}={self._controls[name]._source(value)}"
            for name, value in self._values.items()
            if value is True or not isinstance(self._controls[name], Button)
        ]
        call = f"{variable_name(self, self._name)}.set("
        if len(call + ", ".join(arguments)) < 88:
            return f"{call}{', '.join(arguments)})"
        return call + "".join(f"\n    {argument}," for argument in arguments) + "\n)"

    def save(self, path: str | PathLike[str]) -> None:
        """Wait for the final frame, and write it as .csv, .svg, .png or .pdf."""
        target = Path(path).expanduser()
        suffix = check.one_of(
            "the file's ending", target.suffix.lower(), [f".{f}" for f in FORMATS]
        )
        if not target.parent.is_dir():
            raise InputError(f"the folder {str(target.parent)!r} does not exist")
        self._finished()
        target.write_bytes(self._presenter.export(suffix[1:]))

    def close(self) -> None:
        """Stop computing and remove the widgets. The last frame can still be saved."""
        with self._lock:
            self._closed = True
            self._scheduler.cancel()
            self._close_view()
        cells.forget(self._close_view)
        self._scheduler.wait(1.0)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        """Call the function itself. The controls are left alone."""
        return self._function(*arguments, **keywords)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={check.brief(value)}" for name, value in self._values.items())
        return f"<Explorer {self._name}({values})>"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """The live widget, and a picture for viewers that have no kernel."""
        self._await_picture(_SLOW)
        return self._bundle()

    def _ipython_display_(self) -> None:
        if not in_kernel():
            print(repr(self))
            return
        if in_handout():
            self._display_final_picture()
            return
        cells.showing(self._close_view)
        if self._await_picture(_SLOW if in_app() else _QUICK) or self._closed or in_app():
            display(self._bundle(), raw=True)
            return
        # Show the widget now, with its "compiling" or progress bar, and add the picture later.
        handle = display(self._bundle(), raw=True, display_id=True)

        def add_picture() -> None:
            # A change of type makes JupyterLab dispose of the old views instead of hiding them.
            bundle = self._bundle()
            handle.update({"text/plain": repr(self)}, raw=True)
            handle.update(bundle, raw=True)

        if self._await_picture(_SLOW):
            add_picture()
        else:
            self._presenter.after_first_picture(add_picture)

    def _display_final_picture(self) -> None:
        self.wait()
        if self.error:
            raise InputError(f"{self._name} cannot be drawn: {self._presenter.error_text}")
        settings = (control._setting(n, self._values[n]) for n, control in self._controls.items())
        bundle = {"image/png": self._presenter.preview(dpi=150), "text/plain": repr(self)}
        display(bundle, raw=True, metadata={"caption": " · ".join(filter(None, settings))})

    def _await_picture(self, seconds: float) -> bool:
        with guard.cell_paused():
            return self._presenter.first_outcome.wait(0 if self._closed else seconds)

    def _bundle(self) -> dict[str, Any]:
        bundle: dict[str, Any] = {} if self._closed else self.widget._repr_mimebundle_()
        bundle["text/plain"] = f"{self!r}\n{self._presenter.error_text}".strip()
        if self._presenter.picture and not in_app():
            bundle["image/png"] = self._presenter.preview()
        return bundle

    def _cleaned(self, values: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: self._controls[check.known("control", name, self._controls)]._clean(name, value)
            for name, value in values.items()
        }

    def _preset_values(self, preset: str) -> dict[str, Any]:
        kept = {n: self._values[n] for n, c in self._controls.items() if c._outlasts_presets}
        return self._defaults | kept | self._presets[preset]

    def _matching_preset(self) -> str:
        for name in self._presets:
            wanted = self._preset_values(name)
            if all(same(wanted[key], value) for key, value in self._values.items()):
                return name
        return ""

    def _finished(self) -> None:
        self.wait()
        shown = self._presenter.latest().frame.values
        if self.error or not all(same(shown[name], value) for name, value in self._values.items()):
            reason = self._presenter.error_text or "the computation was cancelled"
            warnings.warn(
                f"this is the last good frame, not the current one: {reason}", stacklevel=3
            )

    def _require_open(self) -> None:
        if self._closed:
            raise InputError(f"the explorer {self._name} is closed")

    def _open_view(self) -> View:
        with self._lock:
            self._require_open()
            if self._presenter.view is None:
                view = View(self._name, self._controls, self.presets, self._lock, self._handle)
                view.show_values(self._values, self._matching_preset())
                view.show_status(self._scheduler.status.shown)
                self._presenter.attach(view)
                return view
            return self._presenter.view

    def _close_view(self) -> None:
        with self._lock:
            self._presenter.attach(None)

    def _hold(self, held: bool) -> None:
        self._scheduler.hold(held)
        self._presenter.hold(held)

    def _edit(self, name: str, change: Any) -> None:
        control = self._controls[check.known("control", name, self._controls)]
        edited = control._edited(self._values[name], change)
        self._presenter.refit_next()
        self.set(**{name: edited})

    def _handle(self, action: str, argument: Any = None) -> Any:
        """Carry out what the user did in the browser. A refusal shows in the explorer."""
        actions: dict[str, Callable[[], Any]] = {
            "set": lambda: self.set(**argument),
            "edit": lambda: self._edit(*argument),
            "reset": lambda: self.reset(argument or None),
            "cancel": self.cancel,
            "pin": self._presenter.pin,
            "unpin": self.unpin,
            "hold": lambda: self._hold(bool(argument)),
            "resize": lambda: self._presenter.resize(*argument),
            "relay": self._presenter.use_relay,
            "code": self.to_python,
            "download": lambda: (f"{self._name}.{argument}", self._presenter.export(argument)),
        }
        try:
            return None if self._closed else actions[action]()
        except InputError as error:
            self._presenter.warn(str(error))
            return None


@overload
def explore(
    function: None = None,
    /,
    *,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    **controls: Any,
) -> Callable[[Callable[..., Any]], Explorer]: ...
@overload
def explore(
    function: Callable[..., Any],
    /,
    *,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    **controls: Any,
) -> Explorer: ...
def explore(
    function: Callable[..., Any] | None = None,
    /,
    *,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    **controls: Any,
) -> Any:
    """Bind a function's parameters to controls, as a decorator or in a plain call.

    Each keyword names a parameter and gives its control: ``(low, high)``, ``(low, high, step)``,
    a list of options, a bool, or a `Slider`, `RangeSlider`, `Choice`, `Toggle`, `Button` or
    `Point`. The function's defaults are the starting values.

    The function returns a `Plot`, or a list of plots, tables, key numbers and notes, in which an
    inner list is a row. If it yields instead, the first frame is drawn at once and the better
    ones follow while the controls rest. ``presets`` maps names to sets of values.
    """

    def decorate(target: Callable[..., Any]) -> Explorer:
        return Explorer(target, controls, presets=presets)

    return decorate if function is None else decorate(function)
