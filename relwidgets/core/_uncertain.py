"""Uncertain inputs as in the GUM (JCGM 100:2008) and its Monte Carlo supplement (JCGM 101)."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

from . import _checks as check
from ._checks import Floats
from ._errors import InputError
from ._sampling import SamplingPlan


class Uncertain(ABC):
    """A quantity known only up to a distribution.

    Add inputs to each other (as independent terms) or to numbers, and scale them by numbers.
    """

    __array_ufunc__ = None  # NumPy numbers defer to the operators below
    mean: float

    @property
    @abstractmethod
    def standard_uncertainty(self) -> float:
        """The GUM's u(x)."""

    @property
    def _dimensions(self) -> int:
        return 1

    @abstractmethod
    def _transform(self, points: Floats) -> Floats:
        """Map uniform points, shape (dimensions, n), to n values."""

    def sample(self, samples: int, *, seed: int = 0, sampling: str = "sobol") -> Floats:
        """Draw values, by ``"sobol"`` or ``"random"`` sampling."""
        plan = SamplingPlan.checked(samples, sampling, seed)
        return np.concatenate([self._transform(p) for p in plan.chunks(self._dimensions)])

    def __add__(self, other: object) -> "Uncertain":
        left, right = _as_sum(self), _as_sum(as_uncertain("a term of the sum", other))
        return _Sum(left.offset + right.offset, left.terms + right.terms)

    def __mul__(self, other: float) -> "Uncertain":
        factor, own = check.number("the factor of an uncertain input", other), _as_sum(self)
        return _Sum(own.offset * factor, tuple((w * factor, term) for w, term in own.terms))

    def __truediv__(self, other: float) -> "Uncertain":
        divisor = check.number("the divisor of an uncertain input", other)
        if divisor == 0:
            raise InputError("an uncertain input cannot be divided by zero")
        return self * (1 / divisor)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: object) -> "Uncertain":
        return self + as_uncertain("a term of the difference", other) * -1

    def __rsub__(self, other: object) -> "Uncertain":
        return self * -1 + other

    def _store(self, **cleaned: float) -> None:
        for name, value in cleaned.items():
            object.__setattr__(self, name, value)


@dataclass(frozen=True)
class Normal(Uncertain):
    """A normal distribution with standard deviation ``std``."""

    mean: float
    std: float

    def __post_init__(self) -> None:
        self._store(mean=check.number("mean", self.mean), std=check.number("std", self.std, 0))

    @classmethod
    def from_expanded(cls, mean: float, expanded: float, k: float = 2.0) -> Self:
        """From a certificate's expanded uncertainty U and coverage factor k: u = U / k."""
        return cls(mean, check.number("expanded", expanded, 0) / check.positive("k", k))

    @property
    def standard_uncertainty(self) -> float:
        return self.std

    def _transform(self, points: Floats) -> Floats:
        return self.mean + self.std * special.ndtri(points[0])


@dataclass(frozen=True)
class StudentT(Uncertain):
    """``mean + scale * T`` with ``dof`` degrees of freedom.

    As in the GUM, the standard uncertainty is ``scale``. The distribution's own standard
    deviation is larger, by the root of ``dof / (dof - 2)``.
    """

    mean: float
    scale: float
    dof: float

    def __post_init__(self) -> None:
        self._store(
            mean=check.number("mean", self.mean),
            scale=check.number("scale", self.scale, 0),
            dof=check.number("dof", self.dof, 1),
        )

    @classmethod
    def from_expanded(
        cls, mean: float, expanded: float, dof: float, coverage: float = 0.95
    ) -> Self:
        """From the half-width of an interval that holds ``coverage`` of the distribution."""
        level = (1 + check.fraction("coverage", coverage)) / 2
        k = special.stdtrit(check.number("dof", dof, 1), level)
        return cls(mean, check.number("expanded", expanded, 0) / k, dof)

    @property
    def standard_uncertainty(self) -> float:
        return self.scale

    def _transform(self, points: Floats) -> Floats:
        return self.mean + self.scale * _student_quantile(self.dof, points[0])


_SCORE_LIMIT, _SCORE_STEPS = 8.5, 8192


@lru_cache(maxsize=32)
def _student_table(dof: float) -> tuple[Floats, Floats]:
    """The ratio of the t quantile to the normal one, as a logarithm, and its differences."""
    scores = np.linspace(0, _SCORE_LIMIT, _SCORE_STEPS + 1)[1:]
    ratio = np.log(-special.stdtrit(dof, special.ndtr(-scores)) / scores)
    ratio = np.concatenate([[(4 * ratio[0] - ratio[1]) / 3], ratio])  # even in the score
    return ratio, np.diff(ratio)


def _student_quantile(dof: float, levels: Floats) -> Floats:
    """Within 2e-7 of SciPy's quantile, which would take most of a study's time."""
    ratio, slope = _student_table(dof)
    scores = special.ndtri(levels)
    position = np.abs(scores) * (_SCORE_STEPS / _SCORE_LIMIT)
    cell = position.astype(np.intp)
    return scores * np.exp(ratio[cell] + slope[cell] * (position - cell))


@dataclass(frozen=True)
class _Bounded(Uncertain):
    mean: float
    half_width: float

    def __post_init__(self) -> None:
        self._store(
            mean=check.number("mean", self.mean),
            half_width=check.number("half_width", self.half_width, 0),
        )

    @classmethod
    def from_standard(cls, mean: float, standard_uncertainty: float) -> Self:
        """From the standard uncertainty instead of the half-width."""
        wanted = check.number("standard_uncertainty", standard_uncertainty, 0)
        return cls(mean, wanted / cls(0, 1).standard_uncertainty)


class Rectangular(_Bounded):
    """Any value within ``mean ± half_width`` is equally likely: u = half_width / √3."""

    @property
    def standard_uncertainty(self) -> float:
        return self.half_width / math.sqrt(3)

    def _transform(self, points: Floats) -> Floats:
        return self.mean + self.half_width * (2 * points[0] - 1)


class Triangular(_Bounded):
    """A symmetric triangle on ``mean ± half_width``: u = half_width / √6."""

    @property
    def standard_uncertainty(self) -> float:
        return self.half_width / math.sqrt(6)

    def _transform(self, points: Floats) -> Floats:
        level = points[0]
        distance = 1 - np.sqrt(2 * np.minimum(level, 1 - level))
        return self.mean + self.half_width * np.copysign(distance, level - 0.5)


def type_a(observations: ArrayLike) -> StudentT:
    """Evaluate repeated observations (GUM 4.2; Borges et al., Eq. 2.2).

    The result is their mean, with standard uncertainty s / √n and n - 1 degrees of freedom.
    """
    values = check.floats("observations", observations)
    if len(values) < 2:
        raise InputError(f"a Type A evaluation needs at least 2 observations, got {len(values)}")
    return StudentT(values.mean(), values.std(ddof=1) / math.sqrt(len(values)), len(values) - 1)


class _Sum(Uncertain):
    """A constant plus weighted independent terms. With no terms it is an exact number."""

    def __init__(self, offset: float, terms: tuple[tuple[float, Uncertain], ...] = ()) -> None:
        self.offset, self.terms = offset, terms
        self.mean = offset + sum(weight * term.mean for weight, term in terms)

    @property
    def standard_uncertainty(self) -> float:
        return math.hypot(*(weight * term.standard_uncertainty for weight, term in self.terms))

    @property
    def _dimensions(self) -> int:
        return len(self.terms)

    def _transform(self, points: Floats) -> Floats:
        total = np.full(points.shape[1], self.offset)
        for row, (weight, term) in enumerate(self.terms):
            total += weight * term._transform(points[row : row + 1])
        return total

    def __repr__(self) -> str:
        texts = [repr(term) if w == 1 else f"{w:g} * {term!r}" for w, term in self.terms]
        return " + ".join([*texts, f"{self.offset:g}"] if self.offset or not texts else texts)


def _as_sum(value: Uncertain) -> _Sum:
    return value if isinstance(value, _Sum) else _Sum(0.0, ((1.0, value),))


class _FromScipy(Uncertain):
    def __init__(self, name: str, distribution: Any) -> None:
        self.distribution = distribution
        self._quantile = getattr(distribution, "ppf", None) or distribution.icdf
        median = scipy_median(name, distribution)
        mean = float(distribution.mean())
        self.mean = mean if math.isfinite(mean) else median

    @property
    def standard_uncertainty(self) -> float:
        std = getattr(self.distribution, "std", None) or self.distribution.standard_deviation
        return float(std())

    def _transform(self, points: Floats) -> Floats:
        return np.asarray(self._quantile(points[0]), dtype=np.float64)

    def __repr__(self) -> str:
        return f"<SciPy distribution with mean {self.mean:g}>"


def scipy_median(name: str, distribution: Any) -> float:
    """The median of a frozen SciPy distribution; finding it shows that the object is usable."""
    try:
        if isinstance(distribution, stats.rv_continuous) and not isinstance(
            distribution, stats.rv_histogram
        ):
            raise TypeError  # a family such as stats.norm, not yet given its parameters
        median = np.asarray(distribution.median(), dtype=np.float64)
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            f"{name} must be a frozen SciPy distribution, such as scipy.stats.lognorm(0.5), "
            f"got {check.brief(distribution)}"
        ) from None
    if median.ndim or not np.isfinite(median):
        raise InputError(f"{name} is a SciPy distribution with invalid or array parameters")
    return float(median)


def as_uncertain(name: str, value: object) -> Uncertain:
    """Accept an Uncertain, a frozen SciPy distribution or an exact number."""
    if isinstance(value, Uncertain):
        return value
    if hasattr(value, "ppf") or hasattr(value, "icdf"):
        return _FromScipy(name, value)
    return _Sum(check.number(name, value))
