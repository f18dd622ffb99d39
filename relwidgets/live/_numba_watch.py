"""What the scheduler must know of numba: when it compiles, and when kernels may not overlap."""

import inspect
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any

import numba
from numba.core import event

from ..core._errors import Cancelled


class _Compiles(event.Listener):
    """Tells watchers when compiling starts and ends. Loading from the cache is not compiling."""

    def __init__(self) -> None:
        self._depth = 0  # numba's compiler lock serialises the two callbacks
        self._watchers: list[Callable[[bool], None]] = []

    def on_start(self, _event: Any) -> None:
        self._depth += 1
        if self._depth == 1:
            self._tell(True)

    def on_end(self, _event: Any) -> None:
        self._depth = max(0, self._depth - 1)
        if self._depth == 0:
            self._tell(False)

    def _tell(self, compiling: bool) -> None:
        for watcher in list(self._watchers):
            watcher(compiling)

    @contextmanager
    def watched(self, watcher: Callable[[bool], None]) -> Iterator[None]:
        self._watchers.append(watcher)
        try:
            yield
        finally:
            self._watchers.remove(watcher)


class _Guard:
    """Makes explorers and notebook cells take turns while numba's workqueue layer is in use.

    That layer aborts the process if two threads enter ``parallel=True`` kernels. Ours are
    serial, but a user's may not be. With any other layer, or none, the guard does nothing.
    """

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._computing = 0
        self._cell_running = False

    @contextmanager
    def computing(self, cancelled: Callable[[], bool]) -> Iterator[None]:
        with self._changed:
            while _workqueue_in_use() and (self._computing or self._cell_running):
                if cancelled():
                    raise Cancelled
                self._changed.wait(0.1)
            self._computing += 1
        try:
            yield
        finally:
            with self._changed:
                self._computing -= 1
                self._changed.notify_all()

    def cell_started(self) -> None:
        with self._changed:
            self._cell_running = True
            self._changed.wait_for(lambda: not (self._computing and _workqueue_in_use()))

    def cell_finished(self) -> None:
        with self._changed:
            self._cell_running = False
            self._changed.notify_all()

    @contextmanager
    def cell_paused(self) -> Iterator[None]:
        """A cell that waits for an explorer must let it run."""
        paused = self._cell_running and threading.current_thread() is threading.main_thread()
        if paused:
            self.cell_finished()
        try:
            yield
        finally:
            if paused:
                self.cell_started()


def _workqueue_in_use() -> bool:
    try:
        return numba.threading_layer() == "workqueue"
    except ValueError:  # no parallel kernel has been compiled
        return False


def settle_threading_layer(function: Callable[..., Any]) -> None:
    """If ``function`` names a parallel kernel, have numba pick its layer before the first call."""
    pending, seen = [function], set[int]()
    while pending and len(seen) < 200:
        item = pending.pop()
        if id(item) in seen:
            continue
        seen.add(id(item))
        if isinstance(item, numba.core.dispatcher.Dispatcher):
            if item.targetoptions.get("parallel"):
                numba.get_num_threads()
                return
            item = item.py_func
        if inspect.isfunction(item) and not str(item.__module__).startswith("relwidgets."):
            pending += _named_callables(item)


def _named_callables(function: Any) -> list[Any]:
    names = function.__code__.co_names
    found = [function.__globals__.get(name) for name in names]
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not assigned yet
            found.append(cell.cell_contents)
    found += [vars(m).get(name) for m in found if isinstance(m, ModuleType) for name in names]
    return [item for item in found if callable(item)]


compiles = _Compiles()
guard = _Guard()
event.register("numba:compile", compiles)
