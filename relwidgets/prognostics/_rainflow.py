"""Cycle counting by ASTM E1049, and the ordered overall range that can thin a record first."""

import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats, Ints
from ..core._errors import InputError
from ..core._jit import helper, kernel
from ..core._labels import same_rows
from ..core._notices import warn
from ._series import with_gaps

MAX_POINTS = 100_000_000
_BATCH = 2048  # points whose reversals are found before they are counted
_at = np.uint64  # an unsigned index spares numba's check for a negative one


def rainflow(series: ArrayLike, times: ArrayLike | None = None) -> pd.DataFrame:
    """A row per cycle: range, mean, and count, which is 1 or 0.5.

    The first and last points count as reversals, and a plateau is one point, at its start. So a
    constant series has no cycle, and two points make half of one. NaN is skipped, with a warning.
    With ``times``, ``ramp_rate`` is the range over the time between the cycle's two reversals.
    """
    same_rows(series=series, times=times)
    values = _record(series)
    clock = np.empty(0) if times is None else check.rising("times", times)
    if times is not None and len(clock) != len(values):
        raise InputError(f"there are {len(clock)} times but {len(values)} values")
    # Memory that is never written costs nothing, so these can have room for the worst case.
    cycles, size = np.empty((3 if times is None else 4, len(values))), len(values) + 1
    count = _count(
        values,
        clock,
        np.empty(size),
        np.empty(size, np.int64),
        np.empty(_BATCH + 1, np.int64),
        cycles,
    )
    if count < 0:
        seen = _measured(values)
        return rainflow(values[seen], None if times is None else clock[seen])
    names = ["range", "mean", "count", "ramp_rate"][: len(cycles)]
    return pd.DataFrame(cycles[:, :count].T, columns=names, copy=False)


def _record(series: Any) -> Floats:
    if hasattr(series, "shape") and math.prod(series.shape) > MAX_POINTS:
        raise InputError(f"the limit is {MAX_POINTS:,} points")
    plain = type(series) is np.ndarray and series.dtype == np.float64 and series.ndim == 1
    return np.require(series, requirements=["C", "W"]) if plain else with_gaps("series", series)


def _measured(values: Floats) -> np.ndarray:
    seen = ~np.isnan(with_gaps("series", values))
    if not seen.all():
        warn(f"{(~seen).sum():,} blank values were skipped, and the record joined across them.")
    return seen


@helper
def _reversals(
    values: Floats, start: int, end: int, direction: int, latest: int, found: Ints
) -> tuple[int, int, int]:
    """Without branches, which noise would defeat. Returns their count, and where the load heads."""
    count = 0
    for index in range(max(start, 1), end):
        step = values[_at(index)] - values[_at(index - 1)]
        heading = (step > 0) - (step < 0)
        found[_at(count)] = latest
        count += (heading != 0) & (heading != direction)
        latest, direction = (index, heading) if heading != 0 else (latest, direction)
    return count, direction, latest


@helper
def _write(
    cycles: Floats, row: int, stack: Floats, places: Ints, at: int, times: Floats, count: float
) -> None:
    first, second, column = stack[_at(at)], stack[_at(at + 1)], _at(row)
    cycles[0, column] = abs(second - first)
    cycles[1, column] = (first + second) / 2
    cycles[2, column] = count
    if len(times):
        cycles[3, column] = abs(second - first) / (times[places[at + 1]] - times[places[at]])


@kernel
def _count(
    values: Floats, times: Floats, stack: Floats, places: Ints, found: Ints, cycles: Floats
) -> int:
    """The three-point method of section 5.4.4. Returns the rows written, or -1 if not finite."""
    rows = bottom = top = direction = latest = 0
    last, span = 0.0, math.nan  # the stack's top, and the range that ends there
    for start in range(0, len(values), _BATCH):
        end, finite = min(start + _BATCH, len(values)), True
        for index in range(start, end):
            finite &= abs(values[_at(index)]) < math.inf
        if not finite:
            return -1
        reversals, direction, latest = _reversals(values, start, end, direction, latest, found)
        if end == len(values):
            found[reversals] = latest
            reversals += 1
        for number in range(reversals):
            place = found[_at(number)]
            value = values[_at(place)]
            while abs(value - last) >= span:
                half = top - bottom == 2  # it holds the starting point
                _write(cycles, rows, stack, places, top - 2, times, 0.5 if half else 1.0)
                rows += 1
                bottom, top = (bottom + 1, top) if half else (bottom, top - 2)
                last = stack[_at(top - 1)]
                span = abs(last - stack[_at(top - 2)]) if top - bottom > 1 else math.nan
            stack[_at(top)], places[_at(top)] = value, place
            last, span = value, abs(value - last) if top else math.nan
            top += 1
    for at in range(bottom, top - 1):
        _write(cycles, rows, stack, places, at, times, 0.5)
        rows += 1
    return rows


def ordered_overall_range(series: ArrayLike, screening: float = 0.1) -> pd.Series:
    """The reversals between which the load changes by over ``screening`` times its whole range.

    They keep their order, and are indexed by position. Larger cycles keep their size.
    """
    values = _record(series)
    seen = np.flatnonzero(_measured(values))
    share = check.number("screening", screening, 0, 1)
    kept = np.empty(len(seen), dtype=np.int64)
    count = _screen(values[seen], share * np.ptp(values[seen]), kept) if len(seen) else 0
    return pd.Series(values[seen[kept[:count]]], pd.Index(seen[kept[:count]], name="position"))


@kernel
def _screen(values: Floats, gate: float, kept: Ints) -> int:
    count = lowest = highest = direction = 0
    for index in range(1, len(values)):
        value = values[index]
        highest = index if value > values[highest] else highest
        lowest = index if value < values[lowest] else lowest
        if direction >= 0 and values[highest] - value > gate:
            kept[count], direction, lowest = highest, -1, index
            count += 1
        elif direction <= 0 and value - values[lowest] > gate:
            kept[count], direction, highest = lowest, 1, index
            count += 1
    if direction:
        kept[count] = highest if direction > 0 else lowest
    return count + (direction != 0)
