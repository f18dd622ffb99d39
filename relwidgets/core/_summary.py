"""Mean, sampling error and coverage band of many series of samples, in bounded memory."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ._checks import Floats, Ints
from ._executor import map_pieces
from ._parallel import map_chunks
from ._progress import stage
from ._quantiles import QuantileSearch
from ._sampling import CHUNK
from ._selection import order_statistics

EXACT_VALUES = 2**24  # up to this many values are kept (128 MB); more are streamed
_PILOT_VALUES = 2**23
_VALUES_PER_TASK = 2**19


@dataclass(frozen=True)
class Summary:
    """One value per series. ``band_error`` bounds what streaming adds to a band edge."""

    mean: Floats
    standard_error: Floats
    lower: Floats
    upper: Floats
    band_error: Floats


@dataclass(frozen=True)
class Simulation:
    """``fill(index, out)`` writes the values of that chunk of samples, the same on each call.

    ``out`` has the shape (series, samples in the chunk).
    """

    series: int
    samples: int
    replicates: int
    fill: Callable[[int, Floats], None]

    def summarise(self, coverage: float, executor: Any = None) -> Summary:
        levels = np.array([(1 - coverage) / 2, (1 + coverage) / 2])
        if self.series * self.samples <= EXACT_VALUES:
            values, sums = self._collect(self.samples, executor)
            band, band_error = _row_quantiles(values, levels), np.zeros(self.series)
            mean, standard_error = self._moments(sums)
        else:
            pilot = min(self.samples, max(1, _PILOT_VALUES // (self.series * CHUNK)) * CHUNK)
            pilot_share = pilot / (pilot + self.samples)
            with stage(0.0, pilot_share):
                search = QuantileSearch(self._collect(pilot, executor)[0], levels, self.samples)
            with stage(pilot_share, 1.0):
                sums, counts = self._count(search, executor)
            mean, standard_error = self._moments(sums)
            while search.narrow(counts, scale=np.abs(mean)):
                counts = self._count(search, executor)[1]
            band, band_error = search.result(counts)
        return Summary(mean, standard_error, band[:, 0], band[:, 1], band_error)

    def _collect(self, samples: int, executor: Any) -> tuple[Floats, Floats]:
        values, count = np.empty((self.series, samples)), -(-samples // CHUNK)

        def keep(item: tuple[int, Floats | None]) -> Floats:
            index, computed = item
            out = values[:, index * CHUNK : (index + 1) * CHUNK]
            if computed is None:
                self.fill(index, out)
            else:
                out[...] = computed
            return self._replicate_sums(out)

        if executor is None:  # our own threads can write in place
            kept = map_chunks(keep, ((index, None) for index in range(count)), count)
        else:
            tasks = map_pieces(self._values, count, executor)
            kept = map(keep, enumerate(chunk for task in tasks for chunk in task))
        return values, sum(kept, np.zeros((self.series, self.replicates)))

    def _values(self, chunks: range) -> list[Floats]:
        return [self._chunk(index) for index in chunks]

    def _chunk(self, index: int) -> Floats:
        out = np.empty((self.series, min(CHUNK, self.samples - index * CHUNK)))
        self.fill(index, out)
        return out

    def _count(self, search: QuantileSearch, executor: Any) -> tuple[Floats, Ints]:
        """Pass over every sample. Returns the replicate sums and the search's histograms."""
        sums, counts = np.zeros((self.series, self.replicates)), search.empty_counts()
        tally = partial(self._tally, search)
        for by_chunk, found in map_pieces(tally, -(-self.samples // CHUNK), executor):
            sums = sum(by_chunk, sums)  # chunk by chunk, so that rounding is the same anywhere
            counts += found
        return sums, counts

    def _tally(self, search: QuantileSearch, chunks: range) -> tuple[list[Floats], Ints]:
        sums, counts = [], search.empty_counts()
        for values in map(self._chunk, chunks):
            sums.append(self._replicate_sums(values))
            search.tally(values, counts)
        return sums, counts

    def _replicate_sums(self, values: Floats) -> Floats:
        whole = values.shape[1] // 256 * 256  # long rows first, because NumPy is slow on short ones
        wide = values[:, :whole].reshape(self.series, -1, 256).sum(axis=1)
        wide[:, : values.shape[1] - whole] += values[:, whole:]
        return wide.reshape(self.series, -1, self.replicates).sum(axis=1)

    def _moments(self, sums: Floats) -> tuple[Floats, Floats]:
        groups = min(self.replicates, self.samples)
        sizes = (self.samples - np.arange(groups) - 1) // self.replicates + 1
        mean = sums.sum(axis=1) / self.samples
        deviations = (sums[:, :groups] / sizes - mean[:, None]) * np.sqrt(sizes)
        # hypot, because the square of a rare event's probability can underflow.
        return mean, np.hypot.reduce(deviations, axis=1) / np.sqrt((groups - 1) * self.samples)


def _row_quantiles(values: Floats, levels: Floats) -> Floats:
    ranks = levels * (values.shape[1] - 1)
    rows = max(1, _VALUES_PER_TASK // values.shape[1])
    blocks = [values[start : start + rows] for start in range(0, len(values), rows)]
    with stage(1.0, 1.0):
        done = map_chunks(lambda block: order_statistics(block, ranks), blocks, len(blocks))
        return np.concatenate(list(done))
