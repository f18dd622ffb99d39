"""Models of how one part fails with age."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from enum import IntEnum
from types import MappingProxyType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._truncation import MAX_SHARE_OUTSIDE, NON_NEGATIVE, POSITIVE, PROBABILITY, Domain
from ..core._uncertain import Uncertain, scipy_median

CERTAIN = 1e250  # a cumulative hazard that stands for certain failure; sums of it stay finite


class Quantity(IntEnum):
    DENSITY = 0
    HAZARD = 1
    CUMULATIVE_HAZARD = 2


class Part(ABC):
    """The base class of parts. Its curves are those at the means of the uncertain inputs.

    Parts of one ``kind`` are reported together, and can share their draws.
    """

    def __init__(self, kind: str | None) -> None:
        if kind is not None and not (isinstance(kind, str) and kind):
            raise InputError(f"kind must be text, got {check.brief(kind)}")
        self._kind = kind
        self._inputs: dict[str, tuple[Uncertain, Domain]] = {}
        self._common: set[str] = set()  # inputs that are one quantity for all parts that have them

    @property
    def kind(self) -> str | None:
        return self._kind

    def density(self, times: ArrayLike) -> Floats:
        """The density of the time to failure; with several modes, the sum of their densities."""
        return self._nominal(Quantity.DENSITY, times)

    def hazard(self, times: ArrayLike) -> Floats:
        """The failure rate of a part that has survived so far."""
        return self._nominal(Quantity.HAZARD, times)

    def unreliability(self, times: ArrayLike) -> Floats:
        """The probability of having failed."""
        return -np.expm1(-self._nominal(Quantity.CUMULATIVE_HAZARD, times))

    def _admit(self, name: str, value: object, domain: Domain) -> Uncertain:
        self._inputs[name] = (domain.admit(name, value), domain)
        return self._inputs[name][0]

    def _nominal(self, quantity: Quantity, times: ArrayLike) -> Floats:
        ages = check.non_negative_floats("times", times, ndim=None)
        values = {name: np.array([value.mean]) for name, (value, _) in self._inputs.items()}
        return self._curve(quantity, values, ages.reshape(-1, 1)).reshape(ages.shape)[()]

    @abstractmethod
    def _curve(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        """``ages`` is a column and each input a row of samples; the result has a row per age."""


class WeibullPart(Part):
    """A part with Weibull failure modes, each F(t) = 1 - exp(-((t - location) / scale)**shape).

    ``shape`` is one value, a sequence, or a mapping from the name of a mode to its shape. Below 1
    a shape gives infant mortality, 1 gives random failures, and above 1 wear-out. ``scale`` is
    one value for all modes, or one per mode.

    The modes compete: their hazards add. With ``boundaries``, the ages where one mode hands over
    to the next, only one mode acts at a time.

    Scale, shape and location may each be a number, an `Uncertain` or a frozen SciPy distribution.
    """

    def __init__(
        self,
        scale: Any,
        shape: Any,
        location: Any = 0.0,
        *,
        kind: str | None = None,
        boundaries: Sequence[float] | None = None,
    ) -> None:
        super().__init__(kind)
        shapes = _by_mode(shape)
        if not shapes:
            raise InputError("a Weibull part needs at least one shape")
        self._shared_scale = not _is_several(scale)
        if self._shared_scale:
            scales = dict.fromkeys(shapes, self._admit("scale", scale, POSITIVE))
        else:
            given = _by_mode(scale)
            if len(given) != len(shapes) or (isinstance(scale, Mapping) and given.keys() - shapes):
                raise InputError(
                    f"give one scale, or one for each of the {len(shapes)} shapes; "
                    "an uncertain scale is written as Normal(mean, std) or type_a(observations)"
                )
            ordered = [given[m] for m in shapes] if isinstance(scale, Mapping) else given.values()
            scales = {
                mode: self._admit(_input_name("scale", mode), value, POSITIVE)
                for mode, value in zip(shapes, ordered, strict=True)
            }
        self._scales = scales
        self._shapes = {
            mode: self._admit(_input_name("shape", mode), value, POSITIVE)
            for mode, value in shapes.items()
        }
        self._location = self._admit("location", location, NON_NEGATIVE)
        self._boundaries = None if boundaries is None else _checked_boundaries(boundaries, shapes)

    @property
    def scales(self) -> Mapping[str, Uncertain]:
        """The scale of each mode."""
        return MappingProxyType(self._scales)

    @property
    def shapes(self) -> Mapping[str, Uncertain]:
        """The shape of each mode."""
        return MappingProxyType(self._shapes)

    @property
    def location(self) -> Uncertain:
        return self._location

    @property
    def boundaries(self) -> tuple[float, ...] | None:
        return self._boundaries

    def vary(self, **changes: Any) -> "WeibullPart":
        """A copy with some of the constructor's arguments changed."""
        arguments = {
            "scale": self._inputs["scale"][0]
            if self._shared_scale
            else list(self._scales.values()),
            "shape": self._shapes,
            "location": self._location,
            "kind": self._kind,
            "boundaries": self._boundaries,
        }
        check.all_known("argument", changes, arguments)
        return WeibullPart(**arguments | changes)  # type: ignore[arg-type]

    def __repr__(self) -> str:
        inputs = ", ".join(f"{name} = {value!r}" for name, (value, _) in self._inputs.items())
        return f"<WeibullPart{f' {self._kind!r}' if self._kind else ''}: {inputs}>"

    def _modes(self) -> list[tuple[str, str, float, float]]:
        """Each mode's scale and shape by input name, and the ages (start, end] where it acts."""
        edges = None if self._boundaries is None else (-math.inf, *self._boundaries, math.inf)
        return [
            (
                "scale" if self._shared_scale else _input_name("scale", mode),
                _input_name("shape", mode),
                edges[index] if edges else -math.inf,
                edges[index + 1] if edges else math.inf,
            )
            for index, mode in enumerate(self._shapes)
        ]

    def _curve(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        location = values["location"]
        total = np.zeros((len(ages), len(location)))
        for scale_name, shape_name, start, end in self._modes():
            scale, shape = values[scale_name], values[shape_name]
            if quantity == Quantity.CUMULATIVE_HAZARD:
                total += weibull_power(ages.clip(start, end) - location, scale, shape)
                total -= weibull_power(start - location, scale, shape)
                continue
            term = shape / scale * weibull_power(ages - location, scale, shape - 1)
            if quantity == Quantity.DENSITY:
                term *= np.exp(-weibull_power(ages - location, scale, shape))
            term = np.where((ages == location) & (shape < 1), np.inf, term)
            total += np.where((ages >= location) & (ages > start) & (ages <= end), term, 0)
        return total


def weibull_power(elapsed: Floats, scale: Floats, exponent: Floats) -> Floats:
    """(elapsed / scale)**exponent, with negative times as zero and the result capped."""
    with np.errstate(over="ignore", divide="ignore"):
        return np.minimum((np.maximum(elapsed, 0) / scale) ** exponent, CERTAIN)


def _is_several(value: object) -> bool:
    return isinstance(value, Mapping | list | tuple) or np.ndim(value) == 1  # type: ignore[arg-type]


def _by_mode(value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return {str(mode): item for mode, item in value.items()}
    if _is_several(value):
        return {f"mode {number}": item for number, item in enumerate(value, start=1)}
    return {"": value}


def _input_name(parameter: str, mode: str) -> str:
    return f"{mode} {parameter}".strip()


def _checked_boundaries(boundaries: Sequence[float], modes: Mapping[str, Any]) -> tuple[float, ...]:
    ages = check.non_negative_floats("boundaries", boundaries)
    if len(ages) != len(modes) - 1:
        raise InputError(f"{len(modes)} modes need {len(modes) - 1} boundaries, got {len(ages)}")
    if (np.diff(ages) < 0).any():
        raise InputError(f"boundaries must be in rising order, got {ages.tolist()}")
    return tuple(ages.tolist())


class LifetimePart(Part):
    """A part whose time to failure follows a frozen SciPy distribution, known exactly."""

    def __init__(self, lifetime: Any, *, kind: str | None = None) -> None:
        super().__init__(kind)
        scipy_median("lifetime", lifetime)
        if not hasattr(lifetime, "logpdf"):
            raise InputError("lifetime must be a continuous distribution")
        if (early := float(lifetime.cdf(0))) > MAX_SHARE_OUTSIDE:
            raise InputError(
                f"{early:.0%} of these lifetimes are negative; use another distribution"
            )
        self._lifetime = lifetime
        self._log_survival = getattr(lifetime, "logsf", None) or lifetime.logccdf

    def __repr__(self) -> str:
        return f"<LifetimePart with median life {self._lifetime.median():g}>"

    def _curve(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            if quantity == Quantity.DENSITY:
                return self._lifetime.pdf(ages)
            log_survival = self._log_survival(ages)
            if quantity == Quantity.CUMULATIVE_HAZARD:
                return np.minimum(-log_survival, CERTAIN)
            hazard = np.exp(self._lifetime.logpdf(ages) - log_survival)
            return np.where(log_survival == -np.inf, CERTAIN, hazard)


class FixedPart(Part):
    """A part that is failed with a probability that does not age, such as a failure on demand.

    Its hazard is zero. Where densities stand in for probabilities, it gives its probability.
    """

    def __init__(self, probability: Any, *, kind: str | None = None) -> None:
        super().__init__(kind)
        self._probability = self._admit("probability", probability, PROBABILITY)

    @property
    def probability(self) -> Uncertain:
        return self._probability

    def __repr__(self) -> str:
        return f"<FixedPart with probability {self._probability!r}>"

    def _curve(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        level = values["probability"]
        if quantity == Quantity.HAZARD:
            level = np.zeros_like(level)
        elif quantity == Quantity.CUMULATIVE_HAZARD:
            with np.errstate(divide="ignore"):
                level = np.minimum(-np.log1p(-level), CERTAIN)
        return np.tile(level, (len(ages), 1))
