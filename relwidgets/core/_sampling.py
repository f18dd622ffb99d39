"""Points in the unit cube, random or scrambled Sobol, in chunks that only the seed decides."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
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
        return (self.chunk(dimensions, index) for index in range(self.chunk_count))

    def chunk(self, dimensions: int, index: int) -> Floats:
        """An array of shape (dimensions, up to CHUNK), strictly between 0 and 1."""
        if self.method == "sobol" and dimensions > qmc.Sobol.MAXDIM:
            raise InputError(
                f"Sobol sampling handles {qmc.Sobol.MAXDIM:,} uncertain inputs, "
                f'not {dimensions:,}; pass sampling="random"'
            )
        if dimensions <= _MAX_CACHED_DIMENSIONS and self.samples <= CHUNK:
            return _first_chunk(self.method, dimensions, self.seed)[:, : self.samples]
        return _points(self.method, dimensions, self.seed, index)[:, : self.samples - index * CHUNK]


def piece_generator(seed: int, index: int) -> np.random.Generator:
    """Each piece of work has its own stream, so results do not depend on who computes it."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(index,)))


@lru_cache(maxsize=12)
def _scrambles(dimensions: int, seed: int) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """SciPy's direction numbers (bit, dimension, replicate), and its first points."""
    engines = []
    for replicate in range(_REPLICATES["sobol"]):
        checkpoint()
        engines.append(
            qmc.Sobol(dimensions, bits=_SOBOL_BITS, rng=piece_generator(seed, replicate))
        )
    first = np.array([engine.random()[0] for engine in engines]) * 2**_SOBOL_BITS
    return np.array([engine._sv for engine in engines], np.int32).T, first.astype(np.int32).T


def _points(method: str, dimensions: int, seed: int, index: int) -> Floats:
    if method == "random" or dimensions == 0:
        points = piece_generator(seed, index).random((dimensions, CHUNK))
        return np.maximum(points, 2.0**-54, out=points)
    # SciPy can only step through its sequence. The Gray code of a position jumps straight there.
    directions, first = _scrambles(dimensions, seed)
    each = CHUNK // _REPLICATES["sobol"]
    gray = index * each ^ index * each >> 1
    words = np.empty((each, *first.shape), dtype=np.int32)
    words[0] = first ^ np.bitwise_xor.reduce(directions[gray >> np.arange(_SOBOL_BITS) & 1 == 1])
    for bit in range(each.bit_length() - 1):
        np.bitwise_xor(words[: 1 << bit][::-1], directions[bit], out=words[1 << bit : 2 << bit])
    # Half a grid step keeps points off zero, where quantile functions are infinite.
    points = np.add(words.transpose(1, 0, 2), 0.5, order="C").reshape(dimensions, CHUNK)
    return np.multiply(points, 2.0**-_SOBOL_BITS, out=points)


@lru_cache(maxsize=12)
def _first_chunk(method: str, dimensions: int, seed: int) -> Floats:
    """A slider asks for the same points in every frame."""
    points = _points(method, dimensions, seed, 0)
    points.flags.writeable = False
    return points
