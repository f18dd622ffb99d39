"""The life distributions."""

import math
from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._data import LifeData, as_data
from ._form import Form, quiet
from ._standard import Exponentiated, Largest, Normal, Smallest

ANY_SIGN = ("location", "mu")
_LOGITS = np.arange(-60, 2000, 0.125)  # for integrals over p, whose integrands are smooth in these


@dataclass(frozen=True)
class Distribution(ABC):
    """The base class. Methods take a number or an array, and return the same shape."""

    _scipy_name: ClassVar[str]

    def __post_init__(self) -> None:
        for item in fields(self):
            clean = check.number if item.name in ANY_SIGN else check.positive
            object.__setattr__(self, item.name, clean(item.name, getattr(self, item.name)))

    @abstractmethod
    def _make_form(self) -> Form: ...

    @cached_property
    def _form(self) -> Form:
        return self._make_form()

    @property
    def params(self) -> dict[str, float]:
        return asdict(self)

    def logpdf(self, t: ArrayLike) -> Floats:
        return self._form.logpdf(_times(t))[()]

    def logcdf(self, t: ArrayLike) -> Floats:
        return self._form.logcdf(_times(t))[()]

    def logsf(self, t: ArrayLike) -> Floats:
        """The logarithm of the reliability, which stays finite where that underflows."""
        return self._form.logsf(_times(t))[()]

    @quiet
    def pdf(self, t: ArrayLike) -> Floats:
        """The density."""
        return np.exp(self.logpdf(t))

    def cdf(self, t: ArrayLike) -> Floats:
        """The unreliability F(t)."""
        return np.exp(self.logcdf(t))

    def sf(self, t: ArrayLike) -> Floats:
        """The reliability R(t) = 1 - F(t)."""
        return np.exp(self.logsf(t))

    @quiet
    def hazard(self, t: ArrayLike) -> Floats:
        """The failure rate of the units that have survived to ``t``."""
        return np.exp(self._form.log_hazard(check.floats("t", t, None)))[()]

    @quiet
    def quantile(self, q: ArrayLike) -> Floats:
        """The time by which the share ``q`` has failed."""
        share = shares("q", q)
        return self._form.quantile(np.log(share), np.log1p(-share))[()]

    @quiet
    def isf(self, q: ArrayLike) -> Floats:
        """The time that the share ``q`` survives; for q = 1 / T, the T-period return level."""
        share = shares("q", q)
        return self._form.quantile(np.log1p(-share), np.log(share))[()]

    def sample(self, samples: int, *, seed: int = 0) -> Floats:
        """Random values."""
        generator = np.random.default_rng(check.integer("seed", seed, 0))
        count = check.integer("samples", samples, 0, 100_000_000)
        return self.quantile(generator.uniform(2.0**-54, 1, count))

    def log_likelihood(
        self,
        times: ArrayLike | LifeData,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
    ) -> float:
        """Of data given as for `fit`."""
        return float(log_likelihood(self._form, as_data(times, failed, counts)))

    def moment(self, order: int) -> float:
        """The mean of t**order, which may be infinite."""
        return float(self._moment(check.integer("order", order, 0, 100)))

    def mean(self) -> float:
        return self.moment(1)

    def var(self) -> float:
        mean, square = self.mean(), self.moment(2)
        if math.isinf(square):
            return math.inf
        if square - mean**2 > 1e-4 * square:
            return square - mean**2
        spread = self._form.time(self._nodes[0]) - mean  # where the difference would lose digits
        return self._expectation(2 * _log_size(spread))

    def std(self) -> float:
        return math.sqrt(self.var())

    @quiet
    def entropy(self) -> float:
        """The differential entropy in nats. It depends on the unit of time."""
        (z, log_weights), form = self._nodes, self._form
        terms = math.log(form.sigma) - form.standard.logpdf(z)
        if form.logged:
            terms += form.mu + form.sigma * z
        # A dot product this long would leave BLAS's threads spinning, and slow a drag.
        return float(np.sum(np.exp(log_weights) * terms))

    def to_scipy(self) -> Any:
        """The same distribution, frozen in SciPy."""
        from scipy import stats

        shapes = [v for name, v in self.params.items() if name in ("alpha", "shape", "sigma")]
        scale = self.params.get("scale") or math.exp(self.params["mu"])
        location = self.params.get("location", 0.0)
        return getattr(stats, self._scipy_name)(*shapes, loc=location, scale=scale)

    @cached_property
    def _nodes(self) -> tuple[Floats, Floats]:
        """Values of z, and the logarithms of their weights in an expectation."""
        below, above = special.log_expit(_LOGITS), special.log_expit(-_LOGITS)
        with np.errstate(all="ignore"):
            z = self._form.standard.quantile(below, above)
        finite = np.isfinite(z)
        return z[finite], (below + above + math.log(_LOGITS[1] - _LOGITS[0]))[finite]

    @quiet
    def _expectation(self, logs: Floats, signs: Any = 1.0) -> float:
        return float(np.sum(signs * np.exp(logs + self._nodes[1])))

    def _moment(self, order: int) -> float:
        form, z = self._form, self._nodes[0]
        if form.logged and form.location == 0:
            return self._expectation(order * (form.mu + form.sigma * z))
        t = form.time(z)
        return self._expectation(order * _log_size(t), np.sign(t) ** order) if order else 1.0


@quiet
def _log_size(values: Floats) -> Floats:
    return np.log(np.abs(values)).clip(max=710)


def _times(t: ArrayLike) -> Floats:
    times = check.floats("t", t, None, finite=False)
    if np.isnan(times).any():
        raise InputError("t must not hold NaN")
    return times


def shares(name: str, values: ArrayLike) -> Floats:
    array = check.non_negative_floats(name, values, None)
    if (array > 1).any():
        raise InputError(f"{name} must be between 0 and 1, got {array.max():g}")
    return array


def log_likelihood(form: Form, data: LifeData) -> Floats:
    """The observations run along the last axis, so a form of columns gives one value each."""
    exact, lower, upper, counts = data._exact, data.lower, data.upper, data.counts
    between = form.log_between(lower[~exact], upper[~exact])
    return form.logpdf(lower[exact]) @ counts[exact] + between @ counts[~exact]


@dataclass(frozen=True)
class Weibull(Distribution):
    """F(t) = 1 - exp(-((t - location) / scale)**shape)."""

    shape: float
    scale: float
    location: float = 0.0
    _scipy_name = "weibull_min"

    def _make_form(self) -> Form:
        return Form(Smallest(), True, math.log(self.scale), 1 / self.shape, self.location)

    @quiet
    def _moment(self, order: int) -> float:
        if self.location:
            return super()._moment(order)
        return np.exp(order * self._form.mu + special.gammaln(1 + order / self.shape))

    def var(self) -> float:
        return Weibull(self.shape, self.scale).var() if self.location else super().var()


@dataclass(frozen=True)
class ExponentiatedWeibull(Distribution):
    """F(t) = (1 - exp(-(t / scale)**shape))**alpha. With alpha = 1 it is the Weibull."""

    alpha: float
    shape: float
    scale: float
    _scipy_name = "exponweib"

    def _make_form(self) -> Form:
        return Form(Exponentiated(math.log(self.alpha)), True, math.log(self.scale), 1 / self.shape)


@dataclass(frozen=True)
class Exponential(Distribution):
    """F(t) = 1 - exp(-t / scale). The scale is the mean life, and its inverse the failure rate."""

    scale: float
    _scipy_name = "expon"

    def _make_form(self) -> Form:
        return Form(Smallest(), True, math.log(self.scale), 1.0)

    def _moment(self, order: int) -> float:
        return Weibull(1, self.scale).moment(order)


@dataclass(frozen=True)
class Lognormal(Distribution):
    """The natural logarithm of t is normal, with mean ``mu`` and deviation ``sigma``."""

    mu: float
    sigma: float
    _scipy_name = "lognorm"

    def _make_form(self) -> Form:
        return Form(Normal(), True, self.mu, self.sigma)

    @quiet
    def _moment(self, order: int) -> float:
        return np.exp(order * self.mu + (order * self.sigma) ** 2 / 2)


@dataclass(frozen=True)
class Gumbel(Distribution):
    """F(t) = exp(-exp(-(t - location) / scale)), the law of largest values."""

    location: float
    scale: float
    _scipy_name = "gumbel_r"

    def _make_form(self) -> Form:
        return Form(Largest(), False, self.location, self.scale)

    def var(self) -> float:
        return (math.pi * self.scale) ** 2 / 6


@dataclass(frozen=True)
class Frechet(Distribution):
    """F(t) = exp(-(t / scale)**-shape). Moments of an order of ``shape`` or more are infinite."""

    shape: float
    scale: float
    _scipy_name = "invweibull"

    def _make_form(self) -> Form:
        return Form(Largest(), True, math.log(self.scale), 1 / self.shape)

    @quiet
    def _moment(self, order: int) -> float:
        if order >= self.shape:
            return math.inf
        return np.exp(order * self._form.mu + special.gammaln(1 - order / self.shape))
