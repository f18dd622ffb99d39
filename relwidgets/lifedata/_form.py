"""Every model in one form: z = (y - mu) / sigma follows a standard law."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._checks import Floats
from ._standard import EXPONENTIATED, SMALLEST, Standard, log_one_minus_exp

quiet = np.errstate(all="ignore")


@dataclass(frozen=True)
class Form:
    """y is log(t - location) if ``logged``, else t. The numbers may be arrays, which broadcast."""

    standard: Standard
    logged: bool
    mu: Any
    sigma: Any
    location: Any = 0.0

    @quiet
    def z(self, t: Any) -> Floats:
        y = np.log(np.maximum(t - self.location, 0)) if self.logged else t
        return (y - self.mu) / self.sigma

    @quiet
    def time(self, z: Any) -> Floats:
        y = self.mu + self.sigma * z
        return self.location + np.exp(y) if self.logged else y

    @quiet
    def logcdf(self, t: Any) -> Floats:
        return self.standard.logcdf(self.z(t))

    @quiet
    def logsf(self, t: Any) -> Floats:
        return self.standard.logsf(self.z(t))

    @quiet
    def quantile(self, log_below: Any, log_above: Any) -> Floats:
        return self.time(self.standard.quantile(log_below, log_above))

    @quiet
    def logpdf(self, t: Any) -> Floats:
        z = self.z(t)
        return np.where(z == np.inf, -np.inf, self._per_time(t, z, self.standard.logpdf(z)))

    @quiet
    def log_hazard(self, t: Any) -> Floats:
        z = self.z(t)
        return self._per_time(t, z, self.standard.log_hazard(z))

    @quiet
    def log_between(self, lower: Any, upper: Any) -> Floats:
        """The log-probability of an interval, from whichever tail is smaller."""
        below = self.logcdf(upper) + log_one_minus_exp(self.logcdf(lower) - self.logcdf(upper))
        above = self.logsf(lower) + log_one_minus_exp(self.logsf(upper) - self.logsf(lower))
        either = np.where(self.logcdf(upper) < self.logsf(lower), below, above)
        return np.where(np.isnan(either), -np.inf, either)

    def _per_time(self, t: Any, z: Floats, per_z: Floats) -> Floats:
        if not self.logged:
            return np.where(z == -np.inf, -np.inf, per_z - np.log(self.sigma))
        elapsed = t - self.location
        inside = per_z - np.log(self.sigma) - np.log(elapsed)
        at_start = np.where(elapsed == 0, self._log_density_at_start(), -np.inf)
        return np.where(elapsed > 0, inside, at_start)

    def _log_density_at_start(self) -> Any:
        if self.standard.code not in (SMALLEST, EXPONENTIATED):
            return -np.inf
        excess = np.exp(self.standard.log_alpha) / self.sigma - 1  # F starts as a power of t
        return np.where(np.abs(excess) < 1e-14, -self.mu, -np.sign(excess) * np.inf)
