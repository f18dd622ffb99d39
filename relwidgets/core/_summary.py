"""Mean, sampling error and coverage band of many series of samples, in bounded memory."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

import numpy as np

from ._checks import Floats, Ints
from ._parallel import map_chunks
from ._progress import stage
from ._quantiles import QuantileSearch
from ._sampling import CHUNK
from ._selection import order_statistics

Chunk = TypeVar("Chunk")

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
class Simulation(Generic[Chunk]):
    """``chunks()`` yields the same inputs on each call, CHUNK samples at a time.

    ``fill(chunk, out)`` writes their values to ``out``, of shape (series, samples in the chunk).
    """

    series: int
    samples: int
    replicates: int
    chunks: Callable[[], Iterable[Chunk]]
    fill: Callable[[Chunk, Floats], None]

    def summarise(self, coverage: float) -> Summary:
        levels = np.array([(1 - coverage) / 2, (1 + coverage) / 2])
        if self.series * self.samples <= EXACT_VALUES:
            values, sums = self._collect(self.samples)
            band, band_error = _row_quantiles(values, levels), np.zeros(self.series)
            mean, standard_error = self._moments(sums)
        else:
            search, sums = self._stream(levels)
            mean, standard_error = self._moments(sums)
            while search.narrow(scale=np.abs(mean)):
                self._count(search)
            band, band_error = search.result()
        return Summary(mean, standard_error, band[:, 0], band[:, 1], band_error)

    def _collect(self, samples: int) -> tuple[Floats, Floats]:
        values = np.empty((self.series, samples))

        def task(item: tuple[int, Chunk]) -> Floats:
            out = values[:, item[0] * CHUNK : (item[0] + 1) * CHUNK]
            self.fill(item[1], out)
            return self._replicate_sums(out)

        count = -(-samples // CHUNK)
        sums = np.zeros((self.series, self.replicates))
        for chunk_sums in map_chunks(task, enumerate(islice(self.chunks(), count)), count):
            sums += chunk_sums
        return values, sums

    def _stream(self, levels: Floats) -> tuple[QuantileSearch, Floats]:
        pilot = min(self.samples, max(1, _PILOT_VALUES // (self.series * CHUNK)) * CHUNK)
        pilot_share = pilot / (pilot + self.samples)
        with stage(0.0, pilot_share):
            search = QuantileSearch(self._collect(pilot)[0], levels, self.samples)
        with stage(pilot_share, 1.0):
            return search, self._count(search)

    def _count(self, search: QuantileSearch) -> Floats:
        """Pass every sample through the search's histograms, and return the replicate sums."""

        def task(item: tuple[int, Chunk]) -> tuple[Floats, Ints]:
            out = np.empty((self.series, min(CHUNK, self.samples - item[0] * CHUNK)))
            self.fill(item[1], out)
            return self._replicate_sums(out), search.tally(out)

        sums = np.zeros((self.series, self.replicates))
        count = -(-self.samples // CHUNK)
        for chunk_sums, counts in map_chunks(task, enumerate(self.chunks()), count):
            sums += chunk_sums
            search.counts += counts
        return sums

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
