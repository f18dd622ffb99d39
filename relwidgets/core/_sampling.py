"""Points in the unit cube, random or scrambled Sobol, in chunks that only the seed decides."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, islice

import numpy as np
from scipy.stats import qmc

from . import _checks as check
from ._checks import Floats
from ._errors import InputError
from ._progress import checkpoint

CHUNK = 4096
MAX_SAMPLES = 100_000_000
# Sample i belongs to replicate i % this. The replicates' means give the sampling error.
_REPLICATES = {"sobol": 8, "random": 256}
_SOBOL_BITS = 30
_MAX_CACHED_DIMENSIONS = 256


@dataclass(frozen=True)
class SamplingPlan:
    """How many points to draw, and how. A smaller plan draws the first points of a larger one."""

    samples: int
    method: str
    seed: int

    @classmethod
    def checked(cls, samples: object, method: str, seed: object) -> "SamplingPlan":
        return cls(
            check.integer("samples", samples, 2, MAX_SAMPLES),
            check.one_of("sampling", method, _REPLICATES),
            check.integer("seed", seed, 0),
        )

    @property
    def replicates(self) -> int:
        return _REPLICATES[self.method]

    @property
    def chunk_count(self) -> int:
        return -(-self.samples // CHUNK)

    def chunks(self, dimensions: int) -> Iterator[Floats]:
        """Yield arrays of shape (dimensions, up to CHUNK), strictly between 0 and 1."""
        if self.method == "sobol" and dimensions > qmc.Sobol.MAXDIM:
            raise InputError(
                f"Sobol sampling handles {qmc.Sobol.MAXDIM:,} uncertain inputs, "
                f'not {dimensions:,}; pass sampling="random"'
            )
        if dimensions <= _MAX_CACHED_DIMENSIONS and self.samples <= CHUNK:
            yield _first_chunk(self.method, dimensions, self.seed)[:, : self.samples]
            return
        stream = _stream(self.method, dimensions, self.seed)
        for index, points in enumerate(islice(stream, self.chunk_count)):
            yield points[:, : self.samples - index * CHUNK]


def _generator(seed: int, index: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))


@lru_cache(maxsize=96)
def _engine(dimensions: int, seed: int, replicate: int) -> qmc.Sobol:
    checkpoint()
    return qmc.Sobol(dimensions, bits=_SOBOL_BITS, rng=_generator(seed, replicate))


def _stream(method: str, dimensions: int, seed: int) -> Iterator[Floats]:
    if method == "random" or dimensions == 0:
        for index in count():
            points = _generator(seed, index).random((dimensions, CHUNK))
            yield np.maximum(points, 2.0**-54, out=points)
    replicates = _REPLICATES["sobol"]
    engines = [copy.deepcopy(_engine(dimensions, seed, index)) for index in range(replicates)]
    while True:
        rows = np.stack([engine.random(CHUNK // replicates) for engine in engines], axis=1)
        # Half a grid step keeps points off zero, where quantile functions are infinite.
        yield np.add(rows.reshape(CHUNK, dimensions).T, 2.0 ** -(_SOBOL_BITS + 1), order="C")


@lru_cache(maxsize=12)
def _first_chunk(method: str, dimensions: int, seed: int) -> Floats:
    """A slider asks for the same points in every frame."""
    points = next(_stream(method, dimensions, seed))
    points.flags.writeable = False
    return points
