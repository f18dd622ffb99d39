"""The standard laws of z, of which every model is a shifted and stretched copy.

Functions work in logarithms, so that both tails keep their relative precision. Callers silence
NumPy's warnings, because infinities are meant.
"""

import math
from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from scipy import special

from ..core._checks import Floats

SMALLEST, LARGEST, NORMAL, EXPONENTIATED = range(4)  # the kernel's names for them


def log_one_minus_exp(x: Any) -> Floats:
    """log(1 - exp(x)) for x up to 0."""
    return np.where(x > -math.log(2), np.log(-np.expm1(x)), np.log1p(-np.exp(x)))


def _log_below(z: Any) -> Floats:
    return np.where(z < -36, z, log_one_minus_exp(-np.exp(z)))


def _other_tail(x: Any) -> Floats:
    """Turns log(-log p) into log(-log(1 - p)), and back."""
    return np.where(x > 3.6, -np.exp(x), np.log(-_log_below(x)))


class Standard(ABC):
    code: ClassVar[int]
    log_alpha: Any = 0.0

    @abstractmethod
    def logpdf(self, z: Any) -> Floats: ...

    @abstractmethod
    def logcdf(self, z: Any) -> Floats: ...

    @abstractmethod
    def logsf(self, z: Any) -> Floats: ...

    @abstractmethod
    def log_hazard(self, z: Any) -> Floats: ...

    @abstractmethod
    def quantile(self, log_below: Any, log_above: Any) -> Floats:
        """From the logarithms of p and of 1 - p."""

    @cached_property
    def quartiles(self) -> tuple[float, float]:
        with np.errstate(all="ignore"):
            low, high = self.at(np.array([0.25, 0.75])).tolist()
        return low, high

    def at(self, p: Any) -> Floats:
        return self.quantile(np.log(p), np.log1p(-p))


class Smallest(Standard):
    """The smallest extreme value law, F = 1 - exp(-exp(z))."""

    code = SMALLEST

    def logpdf(self, z: Any) -> Floats:
        return z - np.exp(z)

    def logcdf(self, z: Any) -> Floats:
        return _log_below(z)

    def logsf(self, z: Any) -> Floats:
        return -np.exp(z)

    def log_hazard(self, z: Any) -> Floats:
        return z

    def quantile(self, log_below: Any, log_above: Any) -> Floats:
        return np.log(-log_above)


class Largest(Standard):
    """The largest extreme value law, F = exp(-exp(-z))."""

    code = LARGEST

    def logpdf(self, z: Any) -> Floats:
        return -z - np.exp(-z)

    def logcdf(self, z: Any) -> Floats:
        return -np.exp(-z)

    def logsf(self, z: Any) -> Floats:
        return _log_below(-z)

    def log_hazard(self, z: Any) -> Floats:
        return np.where(z > 36, 0.0, self.logpdf(z) - self.logsf(z))

    def quantile(self, log_below: Any, log_above: Any) -> Floats:
        return -np.log(-log_below)


class Normal(Standard):
    code = NORMAL

    def logpdf(self, z: Any) -> Floats:
        return -(z * z + math.log(2 * math.pi)) / 2

    def logcdf(self, z: Any) -> Floats:
        return special.log_ndtr(z)

    def logsf(self, z: Any) -> Floats:
        return special.log_ndtr(-z)

    def log_hazard(self, z: Any) -> Floats:
        far = -np.log(special.erfcx(z / math.sqrt(2)) * math.sqrt(math.pi / 2))
        return np.where(z > 0, far, self.logpdf(z) - self.logsf(z))

    def quantile(self, log_below: Any, log_above: Any) -> Floats:
        size = -special.ndtri_exp(np.minimum(log_below, log_above))
        return np.where(log_below < log_above, -size, size)


class Exponentiated(Standard):
    """The smallest extreme value law's F, to the power alpha."""

    code = EXPONENTIATED

    def __init__(self, log_alpha: Any) -> None:
        self.log_alpha = log_alpha

    def logpdf(self, z: Any) -> Floats:
        return self.log_alpha + self.logcdf(z) + (z - _log_below(z)) - np.exp(z)

    def logcdf(self, z: Any) -> Floats:
        return -np.exp(_other_tail(z) + self.log_alpha)

    def logsf(self, z: Any) -> Floats:
        return _log_below(_other_tail(z) + self.log_alpha)

    def log_hazard(self, z: Any) -> Floats:
        far = np.exp(z) > 40 + np.maximum(self.log_alpha, 0)
        return np.where(far, z, self.logpdf(z) - self.logsf(z))

    def quantile(self, log_below: Any, log_above: Any) -> Floats:
        level = np.where(log_above < -36, log_above, np.log(-log_below))
        return _other_tail(level - self.log_alpha)
