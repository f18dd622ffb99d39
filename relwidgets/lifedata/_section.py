"""The two-parameter problem that is left when a model's third parameter is held."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ._form import Form, quiet
from ._newton import LOGLIK, PLAIN_WEIBULL, A, B, maximise
from ._sample import Sample
from ._standard import SMALLEST, Standard

FREE, ONLY_B = (math.nan, math.nan), (0.0, 1.0)


class NotConverged(InputError):
    def __init__(self) -> None:
        super().__init__("the search for the maximum of the likelihood did not converge")


class Peak(NamedTuple):
    """The best line z = a y - b, and minus the Hessian there."""

    a: float
    b: float
    loglik: float
    aa: float
    ab: float
    bb: float


@dataclass(frozen=True)
class Section:
    """With ``unit_shape`` the slope is fixed too, as for the exponential."""

    standard: Standard
    sample: Sample
    unit_shape: bool = False

    def form(self, a: Any, b: Any) -> Form:
        sample = self.sample
        mu, sigma = sample.centre + sample.spread * b / a, sample.spread / a
        return Form(self.standard, sample.logged, mu, sigma, sample.location)

    def reweighted(self, weights: Floats) -> "Section":
        return replace(self, sample=replace(self.sample, weights=weights[None]))

    def carried_over(self, other: "Section", peak: Peak) -> tuple[float, float]:
        """The line that gives the same quartiles of y as ``peak`` does in the other section."""
        (low, high), (other_low, other_high) = self.standard.quartiles, other.standard.quartiles
        stretch = (high - low) / (other_high - other_low)
        return peak.a * stretch, (peak.b + other_low) * stretch - low

    @quiet
    def first_guess(self) -> tuple[float, float]:
        low, high = self.standard.quartiles
        a = self.sample.spread if self.unit_shape else (high - low) / 1.5
        return a, -float(self.standard.at(self.sample.failed / 2))

    def climb(self, a: float, b: float, direction: tuple[float, float] = FREE) -> Peak:
        """The log-likelihood is minus infinity after a hopeless start, and NaN if it got stuck."""
        results = np.empty((1, 6))
        results[0, A], results[0, B] = a, b
        self.climb_all(self.sample.weights, results, direction)
        a, b, loglik, aa, ab, bb = results[0].tolist()
        return Peak(a, b, loglik + self.sample.offset, aa, ab, bb)

    def climb_all(
        self, weights: Floats, results: Floats, direction: tuple[float, float] = FREE
    ) -> None:
        if self.unit_shape:
            direction = ONLY_B if direction[0] == 0 or direction is FREE else (0.0, 0.0)
        standard, sample = self.standard, self.sample
        law = PLAIN_WEIBULL if sample.plain and standard.code == SMALLEST else standard.code
        log_alpha = float(standard.log_alpha)
        maximise(law, log_alpha, sample.lower, sample.upper, weights, *direction, results)

    def peak(self, start: tuple[float, float] | None = None) -> Peak:
        found = self.climb(*start) if start else None
        if found and math.isfinite(found.loglik):
            return found
        a, b = self.first_guess()
        if self.unit_shape:
            return self.with_slope(a, b)
        for _ in range(12):  # a flatter line brings every z into range
            if math.isfinite((found := self.climb(a, b)).loglik):
                return found
            a /= 10
        raise NotConverged

    def peaks(self, weights: Floats, start: Peak) -> Floats:
        """A row like `Peak` for each row of weights; only a and b are comparable between rows."""
        results = np.tile(start, (len(weights), 1))
        self.climb_all(weights, results)
        if not np.isfinite(results[:, LOGLIK]).all():
            raise NotConverged
        return results

    def with_slope(self, a: float, b: float) -> Peak:
        """The best line of this slope, starting from ``b``."""
        if math.isfinite((found := self.climb(a, b, ONLY_B)).loglik):
            return found
        # Put the steep tail's last observation at z = 0, so that nothing overflows.
        for y in (float(self.sample.lower.max()), float(self.sample.upper.min())):
            if math.isfinite((found := self.climb(a, a * y, ONLY_B)).loglik):
                return found
        raise NotConverged

    def through(self, y: float, z: float, a: float) -> Peak:
        """The best line through the point (y, z), starting from the slope ``a``."""
        if self.unit_shape:
            return self.climb(a, a * y - z, (1.0, y))
        for _ in range(30):
            if math.isfinite((found := self.climb(a, a * y - z, (1.0, y))).loglik):
                return found
            a /= 4
        if math.isnan(found.loglik):
            raise NotConverged
        return found

    def covariance_root(self, peak: Peak) -> Floats:
        """Columns that are independent one-deviation moves of (a, b)."""
        if self.unit_shape:
            return np.array([[0.0], [peak.bb**-0.5]])
        lean = -peak.ab / peak.bb
        deviation = max(peak.aa + lean * peak.ab, 1e-300) ** -0.5
        return np.array([[deviation, 0.0], [lean * deviation, peak.bb**-0.5]])
