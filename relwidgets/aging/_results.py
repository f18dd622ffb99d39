"""What a study returns."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._checks import Floats

_COLUMNS = ("mean", "lower", "upper")


@dataclass(frozen=True, eq=False, repr=False)
class AgingResult:
    """A curve and its coverage band. Each array has one value per time.

    ``lower`` and ``upper`` enclose the central ``coverage`` of the samples; they show what the
    inputs leave open, and more samples do not narrow them. ``standard_error`` is the sampling
    error of ``mean``. ``band_error`` is zero unless the run was too large to keep in memory; then
    no band edge is further than that from the sample's nearest-rank quantile.
    """

    times: Floats
    mean: Floats
    lower: Floats
    upper: Floats
    standard_error: Floats
    band_error: Floats
    coverage: float
    samples: int

    def to_frame(self) -> pd.DataFrame:
        """Index ``time``; columns ``mean``, ``lower`` and ``upper``."""
        index = pd.Index(self.times, name="time")
        return pd.DataFrame({name: getattr(self, name) for name in _COLUMNS}, index=index)

    def __repr__(self) -> str:
        known = self.mean > 0
        worst = np.max(self.standard_error[known] / self.mean[known], initial=0)
        return (
            f"<AgingResult: {self.samples:,} samples at {len(self.times)} times, "
            f"{self.coverage:.0%} band, sampling error of the mean up to {worst:.2%}>"
        )


@dataclass(frozen=True, eq=False, repr=False)
class ImportanceResult:
    """Fussell-Vesely importance over time. ``result[name]`` is that of one part or kind."""

    _curves: dict[str, AgingResult] = field()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self._curves)

    def __getitem__(self, name: str) -> AgingResult:
        return self._curves[check.known("part or kind", name, self._curves)]

    def to_frame(self) -> pd.DataFrame:
        """Index ``time``; columns ``mean``, ``lower`` and ``upper`` under each name."""
        frames = {name: curve.to_frame() for name, curve in self._curves.items()}
        return pd.concat(frames, axis=1)

    def __repr__(self) -> str:
        return f"<ImportanceResult for {check.listing(self._curves)}>"


@dataclass(frozen=True, eq=False, repr=False)
class SensitivityResult:
    """Sobol indices: shares of the variance behind the band, by time (rows) and input (columns).

    ``first_order`` is what an input explains alone, and ``total`` includes its interactions.
    ``total_error`` is the standard error of ``total``. Where nothing varies, all are zero.
    """

    first_order: pd.DataFrame
    total: pd.DataFrame
    total_error: pd.DataFrame
    samples: int

    def __repr__(self) -> str:
        return f"<SensitivityResult for {check.listing(self.total.columns)}>"
