"""Progress and cancellation, which reach a method without passing through its arguments."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Monitor = Callable[[float | None], None]  # None only asks whether to go on
_monitor: ContextVar[Monitor | None] = ContextVar("relwidgets_monitor", default=None)


def progress(fraction: float) -> None:
    """Report that ``fraction`` (0 to 1) of the running computation is done.

    Inside an explorer this moves the progress bar, and ends the computation here if it was
    cancelled or a control has moved since. Anywhere else it does nothing.
    """
    monitor = _monitor.get()
    if monitor is not None:
        monitor(fraction)


def checkpoint() -> None:
    """End here if the result is no longer wanted. Call it every few milliseconds of work."""
    monitor = _monitor.get()
    if monitor is not None:
        monitor(None)


@contextmanager
def monitored(monitor: Monitor | None) -> Iterator[None]:
    """Send this thread's progress reports to ``monitor``, which may raise Cancelled."""
    token = _monitor.set(monitor)
    try:
        yield
    finally:
        _monitor.reset(token)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """Count progress inside the block as the stretch from ``start`` to ``end`` of the whole."""
    outer = _monitor.get()

    def inner(fraction: float | None) -> None:
        if outer is not None:
            outer(None if fraction is None else start + fraction * (end - start))

    with monitored(inner):
        yield
