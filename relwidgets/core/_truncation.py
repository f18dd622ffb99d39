"""Keeps an uncertain input inside the range where it has a meaning."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ._checks import Floats
from ._errors import InputError
from ._uncertain import Uncertain, as_uncertain

MAX_SHARE_OUTSIDE = 0.05


@lru_cache(maxsize=16)
def _probe(dimensions: int) -> Floats:
    """A fixed Latin hypercube, which finds a share to within 0.1 % for a single term."""
    levels = (np.arange(1000) + 0.5) / 1000
    return np.random.default_rng(0).permuted(np.tile(levels, (dimensions, 1)), axis=1)


@dataclass(frozen=True)
class Domain:
    """The values that a parameter may take."""

    low: float
    high: float
    description: str

    def excludes(self, values: Floats) -> NDArray[np.bool_]:
        return ~((values >= self.low) & (values <= self.high))

    def admit(self, name: str, value: object) -> Uncertain:
        """Return ``value`` as an input, unless truncating it would change it noticeably."""
        quantity = as_uncertain(name, value)
        if not self.low <= quantity.mean <= self.high:
            raise InputError(f"{name} must be {self.description}, got {quantity.mean:g}")
        share = self.excludes(quantity._transform(_probe(quantity._dimensions))).mean()
        if share > MAX_SHARE_OUTSIDE:
            raise InputError(
                f"{name} must be {self.description}, but {share:.0%} of its distribution is not "
                f"(up to {MAX_SHARE_OUTSIDE:.0%} is cut off); narrow it, or use a bounded one"
            )
        return quantity

    def draw(self, quantity: Uncertain, points: Floats) -> Floats:
        """Transform points to values and redraw those outside, which truncates exactly."""
        values = quantity._transform(points)
        outside = np.flatnonzero(self.excludes(values))
        if len(outside):
            # Seeded by the points themselves, so the result stays a function of them.
            generator = np.random.default_rng(int(points[0, outside[0]] * 2**53))
            while len(outside):
                fresh = generator.uniform(2.0**-53, 1, (len(points), len(outside)))
                values[outside] = quantity._transform(fresh)
                outside = outside[self.excludes(values[outside])]
        return values


_LARGEST = float(np.finfo(np.float64).max)
POSITIVE = Domain(math.ulp(0.0), _LARGEST, "positive")
NON_NEGATIVE = Domain(0.0, _LARGEST, "zero or more")
REAL = Domain(-_LARGEST, _LARGEST, "finite")
PROBABILITY = Domain(0.0, 1.0, "between 0 and 1")
