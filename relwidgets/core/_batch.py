"""Calls a user's function of one point on many points."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numba
import numba.extending
import numpy as np

from . import _checks as check
from ._checks import Floats
from ._errors import InputError
from ._progress import checkpoint

_WORTH_COMPILING = 2000  # points


class BatchFunction:
    """Maps points, shape (inputs, n), to results, shape (outputs, n).

    ``function`` takes one point as an array, or with ``vectorized`` the whole batch. A numba
    function of one point runs in a compiled loop.
    """

    def __init__(
        self, function: Callable[..., Any], outputs: int, vectorized: bool, names: tuple[str, ...]
    ) -> None:
        if not callable(function):
            raise InputError(f"the function must be callable, got {check.brief(function)}")
        self._function, self._outputs, self._names = function, outputs, names
        self._vectorized = check.flag("vectorized", vectorized)
        self._jitted = numba.extending.is_jitted(function)

    @property
    def thread_safe(self) -> bool:
        """Plain Python may keep state, and gains nothing from threads."""
        return bool(self._jitted or getattr(self._function, "_releases_gil", False))

    def __call__(self, points: Floats, *, check_nan: bool = True) -> Floats:
        count = points.shape[1]
        with np.errstate(all="ignore"):  # a NaN gets a better message below
            if self._vectorized:
                results = self._shaped(self._function(points), (self._outputs, count))
            elif self._jitted and count >= _WORTH_COMPILING:
                results = self._compiled(points)
            else:
                results = np.empty((self._outputs, count))
                for index, point in enumerate(points.T.copy()):
                    results[:, index] = self._shaped(self._function(point), (self._outputs,))
                    if index % 16 == 0:
                        checkpoint()
        if check_nan:
            self.refuse_nan(points, results)
        return results

    def refuse_nan(self, points: Floats, results: Floats) -> None:
        if (wrong := np.isnan(results).any(axis=0)).any():
            values = zip(self._names, points[:, wrong.argmax()], strict=True)
            where = ", ".join(f"{name} = {value:.6g}" for name, value in values)
            raise InputError(f"the function returns NaN at {where}")

    def _shaped(self, result: Any, shape: tuple[int, ...]) -> Floats:
        if not (isinstance(result, np.ndarray) and result.dtype == np.float64):
            result = check.floats("the function's result", result, None, finite=False)
        if result.shape != shape and not (shape[0] == 1 and result.shape == shape[1:]):
            what = "a row per output and a column per point" if shape[1:] else "a value per output"
            raise InputError(
                f"the function must return {what}, which is shape {shape}; got {result.shape}"
            )
        return result.reshape(shape)

    def _compiled(self, points: Floats) -> Floats:
        first = self._function(points[:, 0].copy())
        self._shaped(first, (self._outputs,))
        results = np.empty((self._outputs, points.shape[1]))
        loop = _compiled_loop(self._function, np.ndim(first) == 0)
        if (stopped := loop(np.ascontiguousarray(points), results)) >= 0:
            self._shaped(self._function(points[:, stopped].copy()), (self._outputs,))
            raise InputError("the function must always return the same number of values")
        return results


@lru_cache(maxsize=32)
def _compiled_loop(function: Any, scalar: bool) -> Any:
    """It returns the first point whose result has another length, or -1."""
    several = numba.njit(lambda point: (function(point),)) if scalar else function

    @numba.njit(nogil=True, error_model="numpy")  # type: ignore[untyped-decorator]
    def loop(points: Floats, results: Floats) -> int:
        point = np.empty(len(points))
        for index in range(points.shape[1]):
            for row in range(len(points)):
                point[row] = points[row, index]
            values = several(point)
            if len(values) != len(results):
                return index
            for row in range(len(results)):
                results[row, index] = values[row]
        return -1

    return loop
