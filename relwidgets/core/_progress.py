"""Progress and cancellation, which reach a method without passing through its arguments."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Monitor = Callable[[float], None]
_monitor: ContextVar[Monitor | None] = ContextVar("relwidgets_monitor", default=None)


def progress(fraction: float) -> None:
    """Report that ``fraction`` (0 to 1) of the running computation is done.

    Inside an explorer this moves the progress bar, and ends the computation here if it was
    cancelled or a control has moved since. Anywhere else it does nothing.
    """
    monitor = _monitor.get()
    if monitor is not None:
        monitor(fraction)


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
    with monitored(outer and (lambda fraction: outer(start + fraction * (end - start)))):
        yield
