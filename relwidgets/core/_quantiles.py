"""Quantiles of more values than fit in memory."""

import numpy as np

from ._checks import Floats, Ints
from ._jit import kernel
from ._selection import order_statistics
from ._vector_math import float_bits

_BINS = 512
_PILOT_SIGMAS = 5.0
_MAGNITUDE = np.int64(2**63 - 1)
_LARGEST = np.finfo(np.float64).max


def _flip_negative(bits: Ints) -> Ints:
    return bits ^ ((bits >> 63) & _MAGNITUDE)


def _keys(values: Floats) -> Ints:
    """Integers in the order of the floats. Bins of equal key width have equal relative width."""
    return _flip_negative(np.ascontiguousarray(values).view(np.int64))


def _values(keys: Ints) -> Floats:
    return _flip_negative(keys).view(np.float64)


@kernel
def _tally(
    values: Floats, first: Ints, last: Ints, shift: Ints, inside: Ints, counts: Ints
) -> None:
    for row in range(values.shape[0]):
        for level in range(first.shape[1]):
            low, high, own = first[row, level], last[row, level], values[row]
            below, found = 0, np.uint64(0)
            for sample in range(len(own)):
                bits = float_bits(own[sample])
                key = bits ^ ((bits >> 63) & _MAGNITUDE)
                below += key < low
                inside[found] = key  # kept only if the count moves on, which needs no branch
                found += np.uint64((key >= low) & (key <= high))
            bins, step = counts[row, level], shift[row, level]
            bins[0] += below
            for index in range(found):
                bins[1 + (inside[index] >> step) - (low >> step)] += 1


class QuantileSearch:
    """Finds quantiles of ``samples`` values per row without keeping them.

    A pilot sample brackets each quantile, and a pass over all values fills a histogram of the
    bracket. Where the bracket missed, or the bin found is too coarse, another pass zooms in.
    """

    def __init__(self, pilot: Floats, levels: Floats, samples: int) -> None:
        self._rank = np.rint(levels * (samples - 1)).astype(np.int64)
        # A bin is fine enough when it spans a fraction of the quantile's own sampling error.
        self._fine_count = np.maximum(8, np.sqrt(samples * levels * (1 - levels)) / 2)
        size = pilot.shape[1]
        margin = _PILOT_SIGMAS * np.sqrt(size * levels * (1 - levels)) + 1
        edges = []
        for sign in (-1, 1):
            ranks = np.rint(levels * size + sign * margin).astype(np.int64)
            inside = (ranks >= 0) & (ranks < size)
            found = order_statistics(pilot, ranks.clip(0, size - 1).astype(np.float64))
            edges.append(np.where(inside, found, sign * _LARGEST))
        self._bracket(_keys(edges[0]), _keys(edges[1]))

    def _bracket(self, first: Ints, last: Ints) -> None:
        self._first, self._last = first, last
        self._shift = np.zeros_like(first)
        while True:
            span = (last >> self._shift).astype(np.uint64) - (first >> self._shift).astype(
                np.uint64
            )
            if (span < _BINS).all():
                break
            self._shift += span >= _BINS

    def empty_counts(self) -> Ints:
        """Bin 0 counts the values below the bracket. The last bin stands for those above it."""
        return np.zeros((*self._first.shape, _BINS + 2), dtype=np.int64)

    def tally(self, values: Floats, counts: Ints) -> None:
        """Add one chunk to ``counts``."""
        inside = np.empty(values.shape[1] + 1, dtype=np.int64)
        _tally(values, self._first, self._last, self._shift, inside, counts)

    def _locate(self, counts: Ints) -> tuple[Ints, Ints, Floats, Floats]:
        """The key range that holds each quantile, its count, and the quantile's place in it."""
        running = counts.cumsum(axis=2)
        cell = np.minimum((running <= self._rank[:, None]).sum(axis=2), _BINS + 1)
        count = np.take_along_axis(counts, cell[..., None], axis=2)[..., 0]
        through = np.take_along_axis(running, cell[..., None], axis=2)[..., 0]
        start = ((self._first >> self._shift) + cell - 1) << self._shift
        first = np.maximum(start, self._first)
        last = np.minimum(start + ((1 << self._shift) - 1), self._last)
        below, above = cell == 0, cell == _BINS + 1
        extreme = _keys(np.array([-_LARGEST, _LARGEST]))
        first = np.select([below, above], [extreme[0], self._last + 1], first)
        last = np.select([below, above], [self._first - 1, extreme[1]], last)
        place = (self._rank - (through - count) + 0.5) / np.maximum(count, 1)
        return first, last, np.where(below | above, np.inf, count), place

    def narrow(self, counts: Ints, scale: Floats) -> bool:
        """Prepare another pass and return True, unless every quantile is found."""
        first, last, count, _ = self._locate(counts)
        half_width = _values(last) / 2 - _values(first) / 2
        if ((count <= self._fine_count) | (half_width <= 1e-12 * scale[:, None])).all():
            return False
        self._bracket(first, last)
        return True

    def result(self, counts: Ints) -> tuple[Floats, Floats]:
        """The quantiles, and per row a bound on their distance from the nearest-rank quantiles."""
        first, last, _, place = self._locate(counts)
        low, width = _values(first), _values(last) - _values(first)
        return low + width * place, width.max(axis=1)
