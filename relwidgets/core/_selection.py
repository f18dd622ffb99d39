"""Order statistics by selection. ``np.partition`` is several times slower on tail ranks."""

import math

import numpy as np

from ._checks import Floats
from ._jit import helper, kernel

_PROBE = 512


def order_statistics(values: Floats, ranks: Floats) -> Floats:
    """For each row, the values at ``ranks`` in sorted order, interpolating between whole ranks."""
    result = np.empty((len(values), len(ranks)))
    _order_statistics(values, ranks, np.empty(values.shape[1] + 1), result)
    return result


@helper
def _partition(values: Floats, start: int, stop: int, pivot: float, ties: bool) -> int:
    """Move values below ``pivot`` (and ties, if asked) to the front, without a branch."""
    split = np.uint64(start)
    for index in range(np.uint64(start), np.uint64(stop)):
        value = values[index]
        values[index], values[split] = values[split], value
        split += np.uint64((value < pivot) | (ties & (value == pivot)))
    return np.int64(split)  # type: ignore[return-value]


@kernel
def _select(values: Floats, count: int, rank: int) -> float:
    """The value of this rank among the first ``count``. No smaller one is left after it."""
    start, stop, state = 0, count, 1
    while stop - start > 1:
        state = state * 48271 % 2147483647  # random pivots keep sorted input from taking n² steps
        pivot = values[start + state % (stop - start)]
        split = _partition(values, start, stop, pivot, False)
        if split == start:
            split = _partition(values, start, stop, pivot, True)
            if rank < split:
                break
        start, stop = (start, split) if rank < split else (split, stop)
    return values[rank]


@helper
def _gather(row: Floats, sign: float, limit: float, kept: Floats) -> int:
    count = np.uint64(0)
    for index in range(len(row)):
        value = sign * row[index]
        kept[count] = value
        count += np.uint64(value <= limit)
    return np.int64(count)  # type: ignore[return-value]


@kernel
def _order_statistics(values: Floats, ranks: Floats, kept: Floats, result: Floats) -> None:
    size = values.shape[1]
    for row in range(len(values)):
        for column in range(len(ranks)):
            # Work from the nearer end, and only on values up to a limit that a probe suggests.
            sign = 1.0 if 2 * ranks[column] < size else -1.0
            position = ranks[column] if sign > 0 else size - 1 - ranks[column]
            rank, count = int(position), 0
            if size > 2 * _PROBE:
                expected = _PROBE * (rank + 1) / size
                probed = _gather(values[row, :_PROBE], sign, np.inf, kept)
                limit = _select(kept, probed, int(expected + 2.5 * math.sqrt(expected)) + 1)
                count = _gather(values[row], sign, limit, kept)
            if count < rank + 2:
                count = _gather(values[row], sign, np.inf, kept)
            value = _select(kept, count, rank)
            if position > rank:
                following = kept[rank + 1]
                for index in range(rank + 2, count):
                    following = min(following, kept[index])
                value += (following - value) * (position - rank)
            result[row, column] = sign * value + 0.0  # never minus zero
