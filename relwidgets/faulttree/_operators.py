"""The arithmetic, built-in laws and random deviates of the Open-PSA format, on arrays."""

import math
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np
from scipy import special, stats

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._uncertain import Normal, Rectangular, Uncertain, as_uncertain
from ._periodic_test import periodic_test

MANY = range(1, 2**31)


def _exponential(rate: Any, time: Any) -> Any:
    return -np.expm1(-rate * time)


def _glm(on_demand: Any, rate: Any, repair: Any, time: Any) -> Any:
    exponent = -(rate + repair) * time
    return on_demand * np.exp(exponent) + rate * time * special.exprel(exponent)


def _weibull(scale: Any, shape: Any, shift: Any, time: Any) -> Any:
    return -np.expm1(-((np.maximum(time - shift, 0) / scale) ** shape))


def _fold(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *values: reduce(function, values)


def _switch(*values: Any) -> Any:
    result = values[-1]
    for condition, value in zip(values[-3::-2], values[-2::-2], strict=True):
        result = np.where(condition != 0, value, result)
    return result


_UNARY = {"neg": "negative", "acos": "arccos", "asin": "arcsin", "atan": "arctan"} | {
    name: name
    for name in "abs cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor".split()  # noqa: SIM905
}
_BINARY = {"pow": "power", "eq": "equal", "df": "not_equal", "lt": "less", "gt": "greater"}
_BINARY |= {"leq": "less_equal", "geq": "greater_equal"}
_FOLDED = {"add": "add", "sub": "subtract", "mul": "multiply", "div": "divide", "min": "minimum"}
_FOLDED |= {"max": "maximum", "and": "logical_and", "or": "logical_or"}

# name: (the numbers of arguments allowed, the function)
FUNCTIONS: dict[str, tuple[Any, Callable[..., Any]]] = {
    **{name: ((1,), getattr(np, function)) for name, function in _UNARY.items()},
    **{name: ((2,), getattr(np, function)) for name, function in _BINARY.items()},
    **{name: (MANY, _fold(getattr(np, function))) for name, function in _FOLDED.items()},
    "pi": ((0,), lambda: math.pi),
    "mod": ((2,), lambda a, b: np.fmod(np.trunc(a), np.trunc(b))),
    "mean": (MANY, lambda *values: sum(values) / len(values)),
    "not": ((1,), np.logical_not),
    "ite": ((3,), _switch),
    "switch": (MANY[::2], _switch),
    "exponential": ((2,), _exponential),
    "GLM": ((4,), _glm),
    "Weibull": ((4,), _weibull),
    "periodic-test": ((4, 5, 11), periodic_test),
}

_RATE, _TIME = ("failure rate", False), ("time", False)
_TESTS = (("test interval", True), ("time of the first test", False), _TIME)
# For each built-in law and number of arguments: their names, and whether zero is refused.
PARAMETERS = {
    ("exponential", 2): (_RATE, _TIME),
    ("GLM", 4): (("probability on demand", False), _RATE, ("repair rate", False), _TIME),
    ("Weibull", 4): (("scale", True), ("shape", True), ("time shift", False), _TIME),
    ("periodic-test", 4): (_RATE, *_TESTS),
    ("periodic-test", 5): (_RATE, ("repair rate", False), *_TESTS),
    ("periodic-test", 11): (
        _RATE,
        _RATE,
        ("repair rate", False),
        *_TESTS[:2],
        *[("argument", False)] * 6,
    ),
}


class _Lognormal(Uncertain):
    def __init__(self, log_mean: float, log_std: float) -> None:
        self._normal = Normal(log_mean, log_std)
        self.mean = math.exp(
            check.number("the mean's logarithm", log_mean + log_std**2 / 2, high=700)
        )

    @property
    def standard_uncertainty(self) -> float:
        return self.mean * math.sqrt(math.expm1(min(self._normal.std**2, 700)))

    def _transform(self, points: Floats) -> Floats:
        return np.exp(self._normal._transform(points))


def _lognormal(first: float, second: float, level: float | None = None) -> Uncertain:
    """From mean, error factor and its confidence level, or from the logarithm's two moments."""
    if level is None:
        return _Lognormal(first, second)
    if not 0.5 < level < 1:
        raise InputError(f"the confidence level must be above 0.5 and below 1, got {level:g}")
    log_std = math.log(check.number("the error factor", second, 1)) / special.ndtri(level)
    return _Lognormal(math.log(check.positive("the mean", first)) - log_std**2 / 2, log_std)


def _uniform(low: float, high: float) -> Uncertain:
    return Rectangular((low + high) / 2, (check.number("the upper bound", high, low) - low) / 2)


def _histogram(low: float, *bins: float) -> Uncertain:
    """Each bin is an upper bound and a weight, and is uniform inside."""
    edges, weights = np.array([low, *bins[::2]]), np.array(bins[1::2])
    if (np.diff(edges) <= 0).any() or (weights < 0).any() or not weights.any():
        raise InputError("a histogram needs rising bounds, and weights of zero or more")
    return as_uncertain("the histogram", stats.rv_histogram((weights, edges), density=False)())


DEVIATES: dict[str, tuple[Any, Callable[..., Uncertain]]] = {
    "uniform-deviate": ((2,), _uniform),
    "normal-deviate": ((2,), Normal),
    "lognormal-deviate": ((2, 3), _lognormal),
    "gamma-deviate": ((2,), lambda k, scale: as_uncertain("it", stats.gamma(k, scale=scale))),
    "beta-deviate": ((2,), lambda a, b: as_uncertain("it", stats.beta(a, b))),
    "histogram": (MANY[2::2], _histogram),
}
