"""The numba settings of every kernel.

Kernels are serial and release the GIL, because two threads inside ``parallel=True`` kernels can
abort the process. Fused multiply-add is the only fast-math licence, so NaN checks still work.
Kernels allocate nothing: callers pass scratch arrays in. That lets numba's reference counting be
switched off, whose atomic operations would otherwise cost as much as a short vector loop.
"""

import hashlib
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numba.extending
import numpy as np
from numpy.typing import DTypeLike, NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract"}, "_nrt": False}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and cache the machine code on disk."""
    # numba checks only the kernel's own file, so the others go into the name that it caches under.
    function.__qualname__ += f"_{_helper_digest(function)}"
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # no writable cache folder
        return numba.njit(**_OPTIONS)(function)


def _helper_digest(function: Callable[..., Any]) -> str:
    """A digest of the files of all compiled functions that this one's module can reach."""
    files, pending = {__file__}, [function]
    while pending:
        reached = pending.pop()
        if reached.__code__.co_filename not in files:
            files.add(reached.__code__.co_filename)
            found = list(reached.__globals__.values())
            pending += [item.py_func for item in found if numba.extending.is_jitted(item)]
    sources = sorted(Path(file).read_bytes() for file in files)
    return hashlib.sha256(b"".join(sources)).hexdigest()[:8]


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined, so loops around it vectorise."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def subroutine(function: Function) -> Function:
    """As `helper`, but not inlined: for a long function that is called from many places."""
    return numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def summing(function: Function) -> Function:
    """As `subroutine`, and free to reorder its own sums, which lets their loop vectorise."""
    options = _OPTIONS | {"fastmath": {"contract", "reassoc", "nsz"}}
    return numba.njit(no_cpython_wrapper=True, **options)(function)


def view_helper(function: Function) -> Function:
    """As `helper`, for one that returns a view of an argument, which needs inlining by numba."""
    return numba.njit(inline="always", **_OPTIONS)(function)


def aligned(shape: tuple[int, ...], dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """As ``np.empty``, but starting on a cache line, so that vector loads do not straddle two."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    raw = np.empty(size + 64, dtype=np.uint8)
    return np.ndarray(shape, dtype, raw, -raw.__array_interface__["data"][0] % 64)
