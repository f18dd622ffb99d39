"""One remaining life from several possible failure modes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._errors import InputError
from ._canaries import fitted


class FusedLife:
    """What `fuse_modes` returns."""

    def __init__(self, likelihoods: ArrayLike, lives: Sequence[Any]) -> None:
        self._lives = list(map(fitted, lives)) if isinstance(lives, Sequence) else []
        if not self._lives or not all(hasattr(life, "sf") for life in self._lives):
            raise InputError("lives must be a list of remaining lives or distributions")
        self._weights = check.probabilities("likelihoods", likelihoods, len(self._lives))

    def sf(self, t: ArrayLike) -> Any:
        """Eq. 10: the probability of lasting longer than ``t``."""
        times = check.floats("t", t, None)
        total = sum(w * life.sf(times) for w, life in zip(self._weights, self._lives, strict=True))
        if np.isnan(total).any():
            raise InputError("a life's survival function gives NaN")
        return total

    def prognostic_vector(
        self, probabilities: ArrayLike = (0.99, 0.95, 0.9, 0.75, 0.5)
    ) -> pd.Series:
        """The life that is reached with each probability. It may be 0 or infinite."""
        wanted = np.array(
            [
                check.fraction("a probability", p)
                for p in check.floats("probabilities", probabilities)
            ]
        )
        # Searched in the logarithm, so that the unit does not matter; 32 trials at a time.
        low, width, trials = np.full(len(wanted), -100.0), 200.0, np.arange(1, 32)[:, None] / 32
        with np.errstate(over="ignore"):
            while width > 1e-11:
                low += (self.sf(np.exp(low + width * trials)) >= wanted).sum(axis=0) * width / 32
                width /= 32
        lives = np.where(low == -100, 0, np.where(low > 99.9, np.inf, np.exp(low)))
        return pd.Series(lives, pd.Index(wanted, name="probability"), name="life")


def fuse_modes(likelihoods: ArrayLike, lives: Sequence[Any]) -> FusedLife:
    """Exactly one of the modes is at work, each with its likelihood; those sum to 1.

    A life is a `RemainingLife`, a fit, or a distribution from `rw.lifedata` or SciPy.
    """
    return FusedLife(likelihoods, lives)
