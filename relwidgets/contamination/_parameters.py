"""The symbols and the parameter table of Bandyopadhyay and Kar, and checks of the arguments."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import in_order
from ..fuzzy import FuzzyNumber, Triangular


class Parameter(NamedTuple):
    meaning: str
    temporal: float
    spatial: float
    low: float
    high: float


TABLE = {
    "A": Parameter("growth rate", 1.3, 1.3, 0.91, 1.3),
    "e": Parameter("infection by contaminant", 0.62, 0.62, 0.053, 0.62),
    "ei": Parameter("infection by contact", 0.045, 0.045, 0.045, 0.078),
    "m": Parameter("natural mortality", 0.2, 0.2, 0.2, 0.4),
    "r": Parameter("recovery rate", 0.28, 0.28, 0.28, 0.36),
    "v": Parameter("mortality of infection", 0.52, 0.52, 0.24, 0.52),
    "l": Parameter("intake of contaminant", 0.02, 0.0002, 0.0002, 0.0005),
    "N": Parameter("half-saturating level", 12.77, 12.77, 12.77, 18.66),
    "m0": Parameter("decay at the source", 0.05, 0.05, 0.05, 0.07),
    "c0": Parameter("initial concentration", 0.0887, 0.0887, 0.0887, 0.11),
    "V": Parameter("volume", 50, 65, 65, 85),
    "g": Parameter("deposition rate", 0.4215, 0.42, 0.33, 0.42),
    "k": Parameter("decay in transit", 0, 0.1, 0.1, 0.3),
    "D": Parameter("dispersion", 0, 1, 1, 2.11),
    "u": Parameter("water velocity", 0, 1.71, 1.71, 2.33),
    "k1": Parameter("carrying capacity", 18.66, 18.66, 14.46, 20.66),
}
NAMES = tuple(TABLE)
_DIVISORS = ("N", "V", "k1")
_NOT_IN_TIME = {"c0": "give it in initial"} | dict.fromkeys("kDu", "it belongs to spread")
_LARGEST = 1e9


class Rates(NamedTuple):
    """The parameters of the well-mixed models."""

    A: float
    e: float
    ei: float
    m: float
    r: float
    v: float
    l: float  # noqa: E741
    N: float
    m0: float
    V: float
    g: float
    k1: float


def parameters() -> pd.DataFrame:
    """The paper's table: each symbol's meaning, its two default values, and its interval."""
    return pd.DataFrame(TABLE.values(), pd.Index(NAMES, name="symbol"))


def checked(name: str, value: object) -> float:
    check.known("parameter", name, TABLE)
    label = f"{name} ({TABLE[name].meaning})"
    check.number(label, value, 0)
    return check.number(
        label, check.positive(label, value) if name in _DIVISORS else value, 0, _LARGEST
    )


def temporal(given: Mapping[str, Any]) -> Rates:
    for name in given.keys() & _NOT_IN_TIME:
        if name == "c0" or given[name] != 0:
            raise InputError(f"{name} plays no part in the well-mixed model; {_NOT_IN_TIME[name]}")
    values = {name: checked(name, value) for name, value in given.items()}
    return Rates(*(values.get(name, float(TABLE[name].temporal)) for name in Rates._fields))


def spatial(given: Mapping[str, Any]) -> Floats:
    values = {name: checked(name, value) for name, value in given.items()}
    return np.array([values.get(name, float(row.spatial)) for name, row in TABLE.items()])


def intervals(given: Mapping[str, Any], alpha: float) -> tuple[Floats, Floats]:
    """A default is a triangle over the paper's interval, with its peak at the spatial value."""
    level = check.number("alpha", alpha, 0, 1)
    check.all_known("parameter", given, TABLE)
    rows = []
    for name, row in TABLE.items():
        value = given.get(name, Triangular(row.low, row.spatial, row.high))
        pair = value.cut(level) if isinstance(value, FuzzyNumber) else value
        ends = [checked(name, end) for end in (pair if np.ndim(pair) == 1 else [pair, pair])]
        if len(ends) != 2 or ends[0] > ends[1]:
            raise InputError(
                f"the interval of {name} must be (low, high), got {check.brief(value)}"
            )
        rows.append(ends)
    low, high = np.array(rows).T
    return low, high


def checked_times(times: ArrayLike, most: int = 100_000) -> Floats:
    values = check.non_negative_floats("times", times)
    if not 1 <= len(values) <= most:
        raise InputError(f"give 1 to {most:,} times, got {len(values):,}")
    return check.rising("times", values)


def checked_state(name: str, state: ArrayLike) -> Floats:
    values = check.non_negative_floats(name, in_order(name, state, "SIC"))
    if len(values) != 3 or values.max() > _LARGEST:
        raise InputError(f"{name} must be (S, I, C), each at most {_LARGEST:g}")
    return values


def checked_cleanup(cleanup: float | None, remaining: float) -> tuple[float, float]:
    if cleanup is None and check.number("remaining", remaining):
        raise InputError("remaining is the share left after a clean-up; pass its time as cleanup")
    when = math.inf if cleanup is None else check.number("cleanup", cleanup, 0)
    return when, check.number("remaining", remaining, 0, 1)
