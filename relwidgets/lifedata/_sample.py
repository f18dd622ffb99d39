"""The data on the scale on which the kernel works."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._jit import kernel
from ._data import LifeData
from ._form import quiet


@dataclass(frozen=True)
class Sample:
    """The data as y: on the model's scale, centred, and with a spread near 1."""

    logged: bool
    location: float
    centre: float
    spread: float
    lower: Floats
    upper: Floats
    weights: Floats  # one row
    offset: float  # turns a log-likelihood of y into one of the times
    failed: float  # the share of the units
    plain: bool  # every row is exact or right-censored

    @classmethod
    @quiet
    def of(cls, data: LifeData, logged: bool, location: float = 0.0) -> "Sample":
        lower, upper = (
            _logarithms(ends, location) if logged else ends.copy()
            for ends in (data.lower, data.upper)
        )
        centre, spread = _rough_scale(lower, upper)
        weights = data.counts[None].copy()
        exact, total, failed, plain = _standardise(lower, upper, weights[0], centre, spread)
        offset = -exact * math.log(spread) - total * logged
        return cls(logged, location, centre, spread, lower, upper, weights, offset, failed, plain)

    @quiet
    def position(self, t: Any) -> Any:
        y = np.log(np.maximum(t - self.location, 0)) if self.logged else t
        return (y - self.centre) / self.spread

    @quiet
    def time(self, y: Any) -> Any:
        unscaled = self.centre + self.spread * y
        return self.location + np.exp(unscaled) if self.logged else unscaled


def _logarithms(ends: Floats, location: float) -> Floats:
    elapsed = ends - location
    return np.log(np.maximum(elapsed, 0, out=elapsed), out=elapsed)


@kernel
def _rough_scale(lower: Floats, upper: Floats) -> tuple[float, float]:
    """The mean of the finite ends, and a spread that leaves none of them too far out."""
    count, total, least, greatest = 0, 0.0, math.inf, -math.inf
    for i in range(len(lower)):
        y = lower[i] if lower[i] > -math.inf else upper[i]
        if y < math.inf:
            count, total = count + 1, total + y
            least, greatest = min(least, y), max(greatest, y)
    return total / count, (greatest - least) / 4 if greatest > least else 1.0


@kernel
def _standardise(
    lower: Floats, upper: Floats, weights: Floats, centre: float, spread: float
) -> tuple[float, float, float, bool]:
    """Rescale in place. Returns the exact values' weight and former sum, `failed` and `plain`."""
    exact, total, failed, units, plain = 0.0, 0.0, 0.0, 0.0, True
    for i in range(len(lower)):
        low, high = lower[i], upper[i]
        weight = weights[i] * (low == high)
        exact += weight
        total += weight * max(low, -1e300)
        failed += weights[i] * (high < math.inf)
        units += weights[i]
        plain &= (low > -math.inf) & ((low == high) | (high == math.inf))
        lower[i], upper[i] = (low - centre) / spread, (high - centre) / spread
    return exact, total, failed / units, plain
