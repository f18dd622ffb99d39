"""Tells the user that an explorer is working, once the work has lasted long enough to notice."""

import threading
import time
from collections.abc import Callable
from typing import NamedTuple

QUIET = 0.3  # seconds; announcing quicker work would flicker, and slow every frame of a drag


class Status(NamedTuple):
    """``state`` is "idle", "computing", "compiling", "refining" or "cancelled"."""

    state: str
    progress: float | None = None


class StatusLine:
    def __init__(self, report: Callable[[Status], None]) -> None:
        self._report = report
        self._changed = threading.Condition()
        self._current: Status | None = None  # of the work in hand
        self._due = 0.0
        self._watching = False
        self._watcher: threading.Thread | None = None
        self.shown = Status("idle")

    def begin(self, state: str = "computing") -> None:
        with self._changed:
            if self._current is None:
                self._due = time.monotonic() + QUIET
                self._show(Status("idle"))
            elif self._current.state == "compiling":
                return
            elif self._current.state != state:
                self.responded()
            self._current = Status(state)
            self._changed.notify_all()
            if not self._watching:
                self._watching = True
                self._watcher = threading.Thread(
                    target=self._watch, name="relwidgets-status", daemon=True
                )
                self._watcher.start()

    def update(self, status: Status) -> None:
        with self._changed:
            if self._current is not None:
                self._current = status
                self._changed.notify_all()

    def responded(self) -> None:
        """The user has just seen something happen, so the wait starts afresh."""
        with self._changed:
            self._due = time.monotonic() + QUIET
            self._changed.notify_all()

    def end(self, state: str) -> None:
        with self._changed:
            if self._current is not None or state == "cancelled":
                self._current = None
                self._show(Status(state))
                self._changed.notify_all()

    def join(self) -> None:
        """Once the work has ended, wait for the watching thread to end too."""
        if self._watcher:
            self._watcher.join()

    def _show(self, status: Status) -> None:
        if status != self.shown:
            self.shown = status
            self._report(status)

    def _watch(self) -> None:
        with self._changed:
            while self._current is not None:
                remaining = self._due - time.monotonic()
                if remaining <= 0:
                    self._show(self._current)
                self._changed.wait(remaining if remaining > 0 else None)
            self._watching = False
