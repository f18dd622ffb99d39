"""A remaining life, as equally likely samples."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError


class RemainingLife:
    """``samples`` are sorted. One that never fails is infinite, and counts in every figure."""

    def __init__(self, samples: ArrayLike) -> None:
        self.samples: Floats = np.sort(check.floats("samples", samples, finite=False))
        if not len(self.samples) or not (self.samples >= 0).all():
            raise InputError("samples must be at least one life, none negative or NaN")

    @property
    def never(self) -> float:
        """The share that does not fail within the horizon."""
        return float(np.isinf(self.samples).mean())

    def quantile(self, q: ArrayLike) -> Any:
        """Infinite if fewer than the share ``q`` fail within the horizon."""
        shares = check.non_negative_floats("q", q, None)
        if (shares > 1).any():
            raise InputError(f"q must be between 0 and 1, got {shares.max():g}")
        ranks = np.ceil(shares * len(self.samples) - 1e-9).astype(np.int64) - 1
        return self.samples[ranks.clip(0)]

    def sf(self, t: ArrayLike) -> Any:
        """The probability of lasting longer than ``t``."""
        times = check.floats("t", t, None)
        return 1 - np.searchsorted(self.samples, times, side="right") / len(self.samples)

    def cdf(self, t: ArrayLike) -> Any:
        """The probability of failing by ``t``."""
        return 1 - self.sf(t)

    def __repr__(self) -> str:
        low, middle, high = (f"{float(f'{q:.4g}'):,g}" for q in self.quantile([0.05, 0.5, 0.95]))
        never = f"; {self.never:.1%} do not fail within the horizon" if self.never else ""
        return f"<Remaining life: median {middle}, 90 % from {low} to {high}{never}>"
