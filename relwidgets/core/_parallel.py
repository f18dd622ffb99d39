"""One thread pool for all kernels, sized by the CPU quota."""

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from functools import cache
from pathlib import Path
from typing import TypeVar

from ._errors import InputError
from ._progress import progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_MAX_DEFAULT_THREADS = 8  # each holds a chunk in memory, and more gain little


def cpu_quota(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The CPUs this process may use: a container often sees more than it is granted."""
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limit = visible or 1
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = map(int, " ".join((cgroup / f).read_text() for f in files).split())
        except (OSError, ValueError):
            continue
        if quota > 0:
            limit = min(limit, math.ceil(quota / period))
    return limit


@cache
def _default_threads() -> int:
    return min(cpu_quota(), _MAX_DEFAULT_THREADS)


def thread_count() -> int:
    """``RELWIDGETS_THREADS`` if set, else the CPU quota."""
    setting = os.environ.get("RELWIDGETS_THREADS", "").strip()
    if not setting:
        return _default_threads()
    if not setting.isdecimal() or not 1 <= int(setting) <= 256:
        raise InputError(f"RELWIDGETS_THREADS must be a whole number, 1 to 256, got {setting!r}")
    return int(setting)


@cache
def _pool(threads: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(threads, thread_name_prefix="relwidgets-kernel")


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_pool.cache_clear)  # threads do not survive a fork


def map_chunks(
    function: Callable[[Item], Result], items: Iterable[Item], count: int
) -> Iterator[Result]:
    """Yield ``function(item)`` for ``count`` items in order, reporting progress after each.

    Only a few items are in flight at once, which bounds memory and lets other callers in.
    """
    threads = thread_count()
    parallel = count > 1 and threads > 1
    results = _on_pool(function, items, threads) if parallel else map(function, items)
    for done, result in enumerate(results, start=1):
        yield result
        progress(done / count)


def _on_pool(
    function: Callable[[Item], Result], items: Iterable[Item], threads: int
) -> Iterator[Result]:
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(_pool(threads).submit(copy_context().run, function, item))
            if len(pending) > threads:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
