"""Runs numbered pieces of work on the caller's executor or dask client, or else on our threads."""

import pickle
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from functools import lru_cache
from typing import Any, TypeVar

import cloudpickle

from . import _checks as check
from ._errors import InputError
from ._parallel import map_chunks
from ._progress import checkpoint, progress
from ._version import __version__

Result = TypeVar("Result")

_TASKS_IN_FLIGHT = 128
_MOST_PIECES_PER_TASK = 32


def map_pieces(function: Callable[[range], Result], count: int, executor: Any) -> Iterator[Result]:
    """Yield ``function(pieces)`` for consecutive ranges that together make ``range(count)``.

    How long the ranges are depends on the executor, so the final result must not. ``function``
    must be free of side effects, since dask repeats the tasks of a worker that it loses.
    """
    if executor is None:
        return map_chunks(function, (range(piece, piece + 1) for piece in range(count)), count)
    size = max(1, min(count // _TASKS_IN_FLIGHT, _MOST_PIECES_PER_TASK))
    tasks = [range(start, min(start + size, count)) for start in range(0, count, size)]
    return _on_executor(_checked(executor), _packed(function), tasks)


def _checked(executor: Any) -> Any:
    if hasattr(executor, "get_executor"):  # a dask client
        return executor.get_executor(pure=False)
    if isinstance(executor, type) or not hasattr(executor, "submit"):
        raise InputError(
            "executor must be a concurrent.futures executor or a dask client, "
            f"got {check.brief(executor)}"
        )
    return executor


def _packed(function: Callable[[range], Any]) -> bytes:
    """Plain pickle would refuse the lambdas and notebook functions in a user's model."""
    try:
        return cloudpickle.dumps(function)
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise InputError(f"the model cannot be sent to the executor's workers: {error}") from error


@lru_cache(maxsize=2)
def _unpacked(packed: bytes) -> Callable[[range], Any]:
    return pickle.loads(packed)


def _run_task(version: str, packed: bytes, pieces: range) -> Any:
    if version != __version__:
        raise InputError(f"a worker has relwidgets {__version__}, but the caller has {version}")
    return _unpacked(packed)(pieces)


def _on_executor(executor: Any, packed: bytes, tasks: list[range]) -> Iterator[Any]:
    pending: deque[Future[Any]] = deque()
    try:
        for done in range(len(tasks)):
            for pieces in tasks[done + len(pending) : done + _TASKS_IN_FLIGHT]:
                pending.append(executor.submit(_run_task, __version__, packed, pieces))
            while not wait([pending[0]], 0.05).done and not pending[0].cancelled():
                checkpoint()
            yield pending.popleft().result()
            progress((done + 1) / len(tasks))
    finally:
        for future in pending:
            future.cancel()
