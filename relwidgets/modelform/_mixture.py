"""A weighted mixture of normal distributions."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError


@dataclass(frozen=True, eq=False)
class Mixture:
    """One normal distribution per model. A model whose ``stds`` is 0 is a single point."""

    weights: Floats
    means: Floats
    stds: Floats

    def pdf(self, x: ArrayLike) -> Floats:
        return self._densities(x).sum(axis=-1)[()]

    def cdf(self, x: ArrayLike) -> Floats:
        return (special.ndtr(self._scores(x)) @ self.weights).clip(0, 1)[()]

    def sf(self, x: ArrayLike) -> Floats:
        return (special.ndtr(-self._scores(x)) @ self.weights).clip(0, 1)[()]

    def quantile(self, q: ArrayLike) -> Floats:
        """The least value at which the distribution reaches ``q``."""
        shares = check.floats("q", q, None)
        if ((shares <= 0) | (shares >= 1)).any():
            raise InputError(f"q must be above 0 and below 1, got {check.brief(q)}")
        each = self.means + self.stds * special.ndtri(shares)[..., None]
        low, high = np.nextafter(each.min(axis=-1), -np.inf), each.max(axis=-1)
        for _ in range(64):  # bisection, because the distribution may jump
            middle = (low + high) / 2
            reached = special.ndtr(self._scores(middle)) @ self.weights >= shares
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return high[()]

    def _scores(self, x: ArrayLike) -> Floats:
        offsets = check.floats("x", x, None)[..., None] - self.means
        with np.errstate(all="ignore"):
            return np.where(
                self.stds > 0, offsets / self.stds, np.where(offsets >= 0, np.inf, -np.inf)
            )

    def _densities(self, x: ArrayLike) -> Floats:
        """Each model's weighted share, along the last axis."""
        if (self.weights[self.stds == 0] > 0).any():
            raise InputError(
                "models without a variance are single points, with no density; use cdf"
            )
        heights = np.exp(-(self._scores(x).clip(-1e3, 1e3) ** 2) / 2) / np.sqrt(2 * np.pi)
        return heights * self.weights / np.where(self.stds > 0, self.stds, 1)
