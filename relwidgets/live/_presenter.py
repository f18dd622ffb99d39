"""Takes the scheduler's results to the view and to files, one change at a time."""

import base64
import inspect
import threading
import traceback
from collections.abc import Callable, Mapping
from typing import Any

from ..core import _checks as check
from ..core._errors import InputError
from ._controls import Control
from ._frame import make_frame, to_csv
from ._stage import Picture, Stage
from ._status import Status
from ._view import View

FORMATS = ("csv", "svg", "png", "pdf")
_SECONDS_PER_MESSAGE = 0.002  # Jupyter's server drops updates above 1,000 a second


class Presenter:
    def __init__(self, controls: Mapping[str, Control], function: Callable[..., Any]) -> None:
        self._stage = Stage(controls)
        self._file = getattr(getattr(inspect.unwrap(function), "__code__", None), "co_filename", "")
        self._lock = threading.RLock()
        self._number = 0
        self._refit = False
        self._on_first_picture: list[Callable[[], None]] = []
        self.view: View | None = None
        self.picture: Picture | None = None
        self.error: BaseException | None = None
        self.error_text = ""
        self.first_outcome = threading.Event()

    def show(self, result: Any, values: Mapping[str, Any], number: int) -> float:
        frame = make_frame(result, values)
        with self._lock:
            if self._refit and number > self._number:
                self._stage.forget_axes()
                self._refit = False
            self.picture = self._stage.arrange(frame)
            self.error, self.error_text, self._number = None, "", number
            messages = self._draw()
            callbacks, self._on_first_picture = self._on_first_picture, []
        self.first_outcome.set()
        for callback in callbacks:
            callback()
        return messages * _SECONDS_PER_MESSAGE

    def fail(self, error: BaseException) -> None:
        with self._lock:
            self.error, self.error_text = error, self._describe(error)
            self.warn(self.error_text)
        self.first_outcome.set()

    def report(self, status: Status) -> None:
        if view := self.view:
            view.show_status(status)

    def warn(self, text: str) -> None:
        with self._lock:
            if self.view:
                self.view.show_error(text)

    def attach(self, view: View | None) -> None:
        with self._lock:
            if self.view:
                self.view.close()
            self.view = view
            self._draw()

    def after_first_picture(self, callback: Callable[[], None]) -> None:
        with self._lock:
            if self.picture is None:
                self._on_first_picture.append(callback)
                return
        callback()

    def latest(self) -> Picture:
        if self.picture is None:
            reason = self.error_text or "the computation has not finished"
            raise InputError(f"nothing has been drawn: {reason}") from self.error
        return self.picture

    def pin(self) -> None:
        with self._lock:
            self._stage.pin(self.latest().frame)
            self._rearrange()

    def unpin(self) -> None:
        with self._lock:
            self._stage.pins = []
            self._rearrange()

    def hold(self, held: bool) -> None:
        """Axes keep still while a control is held, and catch up when it is let go."""
        self._stage.hold = held
        if not held:
            with self._lock:
                self._rearrange()

    def use_relay(self) -> None:
        with self._lock:
            if self.view:
                self.view.use_relay()

    def refit_next(self) -> None:
        self._refit = True

    def resize(self, plot: int, width: float) -> None:
        with self._lock:
            self._stage.widths[plot] = check.number("width", width, 0, 10_000)
            if self.picture and any(scene.plot.equal_scale for scene in self.picture.scenes):
                self._stage.forget_axes()
            self._rearrange()

    def export(self, kind: str) -> bytes:
        if check.one_of("the format", kind, FORMATS) == "csv":
            return to_csv(self.latest().frame.table())
        return self._print(kind, 200)

    def preview(self, dpi: int = 100) -> str:
        return base64.b64encode(self._print("png", dpi)).decode()

    def _print(self, kind: str, dpi: int) -> bytes:
        from ._static import render  # matplotlib takes half a second to import

        return render(self.latest(), kind, dpi)

    def _rearrange(self) -> None:
        if self.picture:
            self.picture = self._stage.arrange(self.picture.frame)
            self._draw()

    def _draw(self) -> int:
        if self.view is None:
            return 0
        if self.picture is None:
            self.view.show_error(self.error_text)
            return 1
        pins = len(self._stage.pins)
        return self.view.draw(self.picture, self._number, pins, self.error_text, self._stage.hold)

    def _describe(self, error: BaseException) -> str:
        if isinstance(error, InputError):
            return str(error)
        own = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == self._file]
        where = f" (in {own[-1].name}, line {own[-1].lineno})" if own else ""
        return f"{type(error).__name__}: {str(error)[:1000]}".rstrip(": ") + where
