"""Runs an explorer's function on a thread, always for the latest request."""

import atexit
import threading
import time
import weakref
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Protocol

from ..core._errors import Cancelled, InputError
from ..core._notices import collected
from ..core._progress import monitored
from ._frame import with_notes
from ._numba_watch import compiles, guard
from ._status import Status, StatusLine

REST = 0.1  # seconds that the controls must be still before a rough frame is refined
HELD_REST = 0.4  # while one is held, since a pause in a drag is seldom its end
_PATIENCE = 0.25  # a first frame this young is finished although outdated, so a drag shows motion
_REFINEMENT_GAP = 0.05
_PROGRESS_GAP = 0.1

Values = Mapping[str, Any]


class Client(Protocol):
    def show(self, result: Any, values: Values, number: int) -> float:
        """Draw a result, and return the seconds that must pass before the next."""

    def fail(self, error: BaseException) -> None: ...

    def report(self, status: Status) -> None: ...


@dataclass
class _Job:
    values: Values
    number: int
    cancelled: bool = False
    refining: bool = False
    notices: list[str] = field(default_factory=list)
    started: float = field(default_factory=time.monotonic)
    reported: float = 0.0


class Scheduler:
    """One job runs at a time, so results arrive in order. The thread ends when there is no work."""

    def __init__(self, function: Callable[..., Any], client: Client) -> None:
        self._function, self._client = function, client
        self._changed = threading.Condition()
        self._waiting: _Job | None = None
        self._running: _Job | None = None
        self._thread: threading.Thread | None = None
        self._busy = False
        self._requests = 0
        self._not_before = 0.0
        self._held = False
        self.status = StatusLine(client.report)
        _schedulers.add(self)

    def request(self, values: Values) -> None:
        with self._changed:
            self._requests += 1
            self._waiting = _Job(values, self._requests)
            self._changed.notify_all()
            self.status.begin()
            if not self._busy:
                self._busy = True
                self._thread = threading.Thread(
                    target=self._work, name="relwidgets-explorer", daemon=True
                )
                self._thread.start()

    def hold(self, held: bool) -> None:
        with self._changed:
            self._held = held
            self._changed.notify_all()

    def cancel(self) -> None:
        with self._changed:
            if self._waiting or self._running:
                self._waiting = None
                if self._running:
                    self._running.cancelled = True
                self._changed.notify_all()
                self.status.end("cancelled")

    def wait(self, timeout: float | None) -> bool:
        """Wait until there is no work, and say whether that happened in time."""
        with guard.cell_paused(), self._changed:
            if self._thread is threading.current_thread():
                return False
            if not self._changed.wait_for(lambda: not self._busy, timeout):
                return False
            if self._thread:
                self._thread.join()
            self.status.join()
            return True

    def _work(self) -> None:
        while True:
            if self._waiting:
                time.sleep(max(0.0, self._not_before - time.monotonic()))
            with self._changed:
                self._running, self._waiting = self._waiting, None
                job = self._running
                if job is None:
                    self._busy = False
                    self.status.end("idle")
                    self._changed.notify_all()
                    return
            job.started = job.reported = time.monotonic()
            try:
                with (
                    monitored(partial(self._on_progress, job)),
                    compiles.watched(self._on_compile),
                    collected() as job.notices,
                ):
                    self._run(job)
            except Cancelled:
                pass
            except BaseException as error:  # even sys.exit() must not leave the explorer hanging
                if not job.cancelled:
                    self._client.fail(error)

    def _run(self, job: _Job) -> None:
        with guard.computing(lambda: job.cancelled):
            result = self._function(**job.values)
        if not isinstance(result, Generator):
            self._show(job, result)
            return
        try:
            self._refine(job, self._steps(job, result))
        finally:
            result.close()

    def _steps(self, job: _Job, frames: Generator[Any, None, Any]) -> Iterator[Any]:
        while True:
            try:
                with guard.computing(lambda: job.cancelled):
                    frame = next(frames)
            except StopIteration as end:
                if end.value is not None:
                    yield end.value
                return
            yield frame

    def _refine(self, job: _Job, frames: Iterator[Any]) -> None:
        try:
            self._show(job, next(frames))
        except StopIteration:
            raise InputError("the function yielded nothing; yield an rw.Plot") from None
        self._rest(job)
        # Frames that come faster than the eye can follow are dropped, except for the last.
        undrawn, due = [], 0.0
        for frame in frames:
            self._check(job)
            undrawn = [frame]
            if time.monotonic() >= due:
                self._show(job, undrawn.pop())
                due = max(time.monotonic() + _REFINEMENT_GAP, self._not_before)
        for frame in undrawn:
            self._show(job, frame)

    def _rest(self, job: _Job) -> None:
        drawn = time.monotonic()
        with self._changed:
            while not (self._waiting or job.cancelled):
                self.status.end("idle")
                remaining = drawn + (HELD_REST if self._held else REST) - time.monotonic()
                if remaining <= 0:
                    job.refining = True
                    self.status.begin("refining")
                    return
                self._changed.wait(remaining)
        raise Cancelled

    def _show(self, job: _Job, result: Any) -> None:
        if job.cancelled:
            raise Cancelled
        began = time.monotonic()
        noted = with_notes(result, job.notices)
        self._not_before = began + self._client.show(noted, job.values, job.number)
        if not job.refining:
            self.status.responded()

    def _check(self, job: _Job) -> None:
        replaceable = job.refining or time.monotonic() - job.started > _PATIENCE
        if job.cancelled or job is not self._running or (self._waiting and replaceable):
            raise Cancelled

    def _on_progress(self, job: _Job, fraction: float | None) -> None:
        self._check(job)
        if fraction is not None and time.monotonic() - job.reported >= _PROGRESS_GAP:
            job.reported = time.monotonic()
            share = min(1.0, max(0.0, float(fraction)))
            self._report_for(job, Status("refining" if job.refining else "computing", share))

    def _on_compile(self, compiling: bool) -> None:
        if job := self._running:
            resumed = "refining" if job.refining else "computing"
            self._report_for(job, Status("compiling" if compiling else resumed))

    def _report_for(self, job: _Job, status: Status) -> None:
        with self._changed:
            if job is self._running and not job.cancelled:
                self.status.update(status)


_schedulers: "weakref.WeakSet[Scheduler]" = weakref.WeakSet()


@atexit.register
def _stop_all() -> None:
    """A thread that is inside numba when the interpreter shuts down can crash it."""
    for scheduler in list(_schedulers):
        scheduler.cancel()
    deadline = time.monotonic() + 10
    for scheduler in list(_schedulers):
        scheduler.wait(max(0.0, deadline - time.monotonic()))
