"""The inner loop of a study: every Weibull part, at every time, for a block of samples.

With u = shape * log2(elapsed / scale), a mode's cumulative hazard is z = 2**u, its hazard
shape * z / elapsed, and its density that hazard times exp(-z) (Borges et al., Eq. 2.1).

Bounds on u over the block decide how each mode is done: skipped where it is negligible beside
another, in single precision where that errs by under 2e-6, and otherwise in double precision.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core._checks import Floats, Ints
from ..core._jit import aligned, helper, kernel
from ..core._vector_math import LOG2_E, exp2, exp2_single, one_minus_exp
from ..faulttree._diagram import Diagram
from ..faulttree._evaluate import sweep_up
from ._parts import CERTAIN, Quantity

Singles = NDArray[np.float32]

_DENSITY, _HAZARD = int(Quantity.DENSITY), int(Quantity.HAZARD)
_NEGLIGIBLE = 30.0  # in powers of two
_SINGLE_LOW, _SINGLE_HIGH, _SINGLE_SPREAD = -12.0, 2.0, 4.0
_SINGLE_LOG2_E = np.float32(LOG2_E)
_NEVER = -1e100  # log2 of the time elapsed before the location
_LARGEST_POWER = math.log2(CERTAIN)


class Layout(NamedTuple):
    """Part p is event ``event[p]`` and owns the modes from ``first[p]`` to ``first[p + 1]``.

    ``location``, ``shape`` and ``log_scale`` are rows of the block's table. A mode acts at ages
    in (start, end], and table row ``carried`` (or -1) is added to its cumulative hazard.
    """

    event: Ints
    first: Ints
    location: Ints
    shape: Ints
    log_scale: Ints
    carried: Ints
    start: Floats
    end: Floats


class Block(NamedTuple):
    """A table (row, sample) with each row's least and greatest value, and their logarithms.

    ``single`` is the table in single precision, its log-scale rows less their least value.
    """

    table: Floats
    single: Singles
    extremes: Floats
    log_extremes: Floats
    single_scratch: Singles
    double_scratch: Floats


def make_block(table: Floats, log_scale_rows: slice) -> Block:
    extremes = np.column_stack([table.min(axis=1), table.max(axis=1)])
    single = aligned(table.shape, np.float32)
    with np.errstate(all="ignore"):  # what overflows here is never read
        single[...], log_extremes = table, np.log2(extremes)
    single[log_scale_rows] = table[log_scale_rows] - extremes[log_scale_rows, :1]
    scratch = (2, table.shape[1] + 16)
    return Block(
        table, single, extremes, log_extremes, aligned(scratch, np.float32), aligned(scratch)
    )


@helper
def _power_range(
    extremes: Floats, shape: int, log_scale: int, log_low: float, log_high: float
) -> tuple[float, float]:
    low, high = log_low - extremes[log_scale, 1], log_high - extremes[log_scale, 0]
    return low * extremes[shape, int(low < 0)], high * extremes[shape, int(high > 0)]


@helper
def _add_single(
    quantity: int,
    log_ratio: np.float32,
    shape: Singles,
    log_scale: Singles,
    work: Singles,
    total: Singles,
) -> None:
    if quantity == _DENSITY:
        # Two loops, because one chain of two exponentials is too long for the CPU to overlap.
        for i in range(len(shape)):
            u = shape[i] * (log_ratio - log_scale[i])
            work[i] = u - _SINGLE_LOG2_E * exp2_single(u)
        for i in range(len(shape)):
            total[i] += shape[i] * exp2_single(work[i])
    else:
        for i in range(len(shape)):
            z = exp2_single(shape[i] * (log_ratio - log_scale[i]))
            total[i] += shape[i] * z if quantity == _HAZARD else z


@helper
def _add_double(
    quantity: int,
    log_elapsed: Floats,
    shape: Floats,
    log_scale: Floats,
    work: Floats,
    total: Floats,
) -> None:
    for i in range(len(shape)):
        work[i] = min(shape[i] * (log_elapsed[i] - log_scale[i]), _LARGEST_POWER)
    if quantity == _DENSITY:
        for i in range(len(shape)):
            work[i] -= LOG2_E * exp2(work[i])
    for i in range(len(shape)):
        total[i] += (shape[i] if quantity <= _HAZARD else 1.0) * exp2(work[i])


@helper
def _fill_part(
    quantity: int,
    layout: Layout,
    block: Block,
    part: int,
    age: float,
    row: Floats,
) -> None:
    table, single, extremes, log_extremes, singles, doubles = block
    location, width = table[layout.location[part]], table.shape[1]
    earliest, latest = extremes[layout.location[part], 0], extremes[layout.location[part], 1]
    log_high = log_low = math.log2(age - earliest) if age > earliest else _NEVER
    if earliest < latest:
        log_low = math.log2(age - latest) if age > latest else _NEVER

    floor = -np.inf  # log2 of a value that the sum over modes reaches in every sample
    for mode in range(layout.first[part], layout.first[part + 1]):
        shape = layout.shape[mode]
        low, high = _power_range(extremes, shape, layout.log_scale[mode], log_low, log_high)
        if layout.start[mode] < age <= layout.end[mode] and (quantity != _DENSITY or high < 1):
            floor = max(floor, low - 2 * LOG2_E + min(0.0, log_extremes[shape, 0]))

    single_total, log_elapsed, any_double = singles[0], doubles[0], False
    for i in range(width):
        single_total[i] = 0
    for mode in range(layout.first[part], layout.first[part + 1]):
        shape, log_scale = layout.shape[mode], layout.log_scale[mode]
        low, high = _power_range(extremes, shape, log_scale, log_low, log_high)
        if not layout.start[mode] < age <= layout.end[mode]:
            continue
        if high + max(0.0, log_extremes[shape, 1]) < floor - _NEGLIGIBLE:
            continue
        spread = extremes[shape, 1] * (extremes[log_scale, 1] - extremes[log_scale, 0])
        tame = low > _SINGLE_LOW and high < _SINGLE_HIGH and spread < _SINGLE_SPREAD
        carries = quantity > _HAZARD and layout.carried[mode] >= 0
        if tame and earliest == latest and not carries:
            log_ratio = np.float32(log_high - extremes[log_scale, 0])
            _add_single(
                quantity, log_ratio, single[shape], single[log_scale], singles[1], single_total
            )
            continue
        if not any_double:
            any_double = True
            for i in range(width):
                log_elapsed[i], row[i] = log_high, 0.0
            for i in range(width if earliest < latest else 0):
                log_elapsed[i] = math.log2(age - location[i]) if age > location[i] else _NEVER
        _add_double(quantity, log_elapsed, table[shape], table[log_scale], doubles[1], row)
        if carries:
            carried = table[layout.carried[mode]]
            for i in range(width):
                row[i] = max(row[i] + carried[i], 0.0)

    if quantity <= _HAZARD and earliest < latest:
        for i in range(width):
            row[i] = row[i] / (age - location[i]) if any_double and age > location[i] else 0.0
    else:
        factor = 1.0 / (age - latest) if quantity <= _HAZARD and age > latest else 1.0
        for i in range(width):
            row[i] = (single_total[i] + (row[i] if any_double else 0.0)) * factor


@kernel
def evaluate_block(
    quantity: int,
    to_probability: bool,
    layout: Layout,
    block: Block,
    ages: Floats,
    extra_events: Ints,
    extras: Floats,
    diagram: Diagram,
    nodes: Floats,
    parts: Floats,
    top: Floats,
) -> None:
    """Write ``parts[event, time * sample]``, or, if ``top`` has rows, only ``top[time, sample]``.

    In the second case ``parts`` has room for one time and stays in cache. ``extras[k]`` is added
    to event ``extra_events[k]``. At an age equal to the location a Weibull part gives zero.
    """
    width = block.table.shape[1]
    for time in range(ages.shape[1]):
        slot = 0 if len(top) else time * width
        for k in range(len(extra_events)):
            row = parts[extra_events[k], slot:]
            for i in range(width):
                row[i] = 0.0
        for part in range(len(layout.event)):
            event = layout.event[part]
            age, row = ages[event, time], parts[event, slot:]
            _fill_part(quantity, layout, block, part, age, row)
        for k in range(len(extra_events)):
            row, extra = parts[extra_events[k], slot:], extras[k, time]
            for i in range(width):
                row[i] += extra[i]
        for event in range(len(parts) if to_probability else 0):
            row = parts[event, slot:]
            for i in range(width):
                row[i] = one_minus_exp(row[i])
        for start in range(0, width if len(top) else 0, nodes.shape[1]):
            exclusive = 1.0 - diagram.zero_suppressed
            sweep_up(diagram.event, diagram.high, diagram.low, exclusive, parts, start, nodes)
            result, target = nodes[diagram.root], top[time, start:]
            for i in range(min(len(result), len(target))):
                target[i] = result[i]
