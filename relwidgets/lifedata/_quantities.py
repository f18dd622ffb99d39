"""What an interval can be about: a parameter, a quantile or a reliability.

Each has a working scale on which it is unbounded and roughly normal, and within a section each is
fixed by one linear condition on (a, b).
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from ._distributions import ANY_SIGN
from ._form import Form, quiet
from ._models import Model
from ._section import Peak, Section


class Quantity(ABC):
    """Its coordinate ``v`` in a section is log(a), y or z."""

    farthest: ClassVar[float]  # a bound on v beyond this counts as infinite

    @abstractmethod
    def working(self, form: Form) -> Any:
        """Its value on the working scale."""

    @abstractmethod
    def natural(self, working: Any) -> Any: ...

    @abstractmethod
    def coordinate(self, section: Section, a: float, b: float) -> float: ...

    @abstractmethod
    def held(self, section: Section, v: float, near: Peak) -> Peak:
        """The best line with the coordinate ``v``."""

    @abstractmethod
    def working_at(self, section: Section, v: float) -> float: ...


@dataclass(frozen=True)
class _Parameter(Quantity):
    model: Model
    name: str

    @quiet
    def working(self, form: Form) -> Any:
        if self.name == "scale" and self.model.logged:
            return form.mu  # whose exponential may underflow
        value = self.model.parameter(self.name, form)
        return value if self.name in ANY_SIGN else np.log(value)

    @quiet
    def natural(self, working: Any) -> Any:
        return working if self.name in ANY_SIGN else np.exp(working)


class Slope(_Parameter):
    farthest = 40.0

    def coordinate(self, section: Section, a: float, b: float) -> float:
        return math.log(a)

    def held(self, section: Section, v: float, near: Peak) -> Peak:
        a = math.exp(v)
        return section.with_slope(a, near.b - near.ab / near.bb * (a - near.a))

    def working_at(self, section: Section, v: float) -> float:
        log_shape = v - math.log(section.sample.spread)
        return log_shape if self.name == "shape" else -log_shape

    def coordinate_of(self, section: Section, working: float) -> float:
        return (working if self.name == "shape" else -working) + math.log(section.sample.spread)


class Origin(_Parameter):
    farthest = 1e7

    def coordinate(self, section: Section, a: float, b: float) -> float:
        return b / a

    def held(self, section: Section, v: float, near: Peak) -> Peak:
        return section.through(v, 0.0, _slope_through(section, near, v, 0.0))

    def working_at(self, section: Section, v: float) -> float:
        return section.sample.centre + section.sample.spread * v

    def coordinate_of(self, section: Section, working: float) -> float:
        return (working - section.sample.centre) / section.sample.spread


class Third(Origin):
    """It is constant within a section, so only its scales are used."""


def parameter(model: Model, name: str) -> Slope | Origin:
    kinds: dict[str, type[Slope | Origin]] = {"slope": Slope, "origin": Origin, "third": Third}
    return kinds[model.roles[name]](model, name)


@dataclass(frozen=True)
class Quantile(Quantity):
    """``logged`` is whether the working scale is the logarithm of time."""

    log_below: Any
    log_above: Any
    logged: bool
    farthest = 1e7

    @quiet
    def working(self, form: Form) -> Any:
        z = form.standard.quantile(self.log_below, self.log_above)
        return form.mu + form.sigma * z if self.logged else form.time(z)

    @quiet
    def natural(self, working: Any) -> Any:
        return np.exp(working) if self.logged else working

    @quiet
    def _z(self, section: Section) -> float:
        return float(section.standard.quantile(self.log_below, self.log_above))

    def coordinate(self, section: Section, a: float, b: float) -> float:
        return (self._z(section) + b) / a

    def held(self, section: Section, v: float, near: Peak) -> Peak:
        z = self._z(section)
        return section.through(v, z, _slope_through(section, near, v, z))

    def working_at(self, section: Section, v: float) -> float:
        sample = section.sample
        return sample.centre + sample.spread * v if self.logged else float(sample.time(v))


@dataclass(frozen=True)
class Reliability(Quantity):
    """The working scale is z, or log(-log R) where the law of z changes with a parameter."""

    t: Any
    model: Model
    farthest = 1e12

    def working(self, form: Form) -> Any:
        return self._from_z(form, form.z(self.t))

    @quiet
    def _from_z(self, owner: Form | Section, z: Any) -> Any:
        if "alpha" not in self.model.roles:
            return z
        log_below = owner.standard.logcdf(z)
        return np.where(log_below < -36, log_below, np.log(-owner.standard.logsf(z)))

    @quiet
    def natural(self, working: Any) -> Any:
        return np.exp(self.model.standard.logsf(working))

    def coordinate(self, section: Section, a: float, b: float) -> float:
        return a * float(section.sample.position(self.t)) - b

    def held(self, section: Section, v: float, near: Peak) -> Peak:
        y = float(section.sample.position(self.t))
        return section.through(y, v, _slope_through(section, near, y, v))

    def working_at(self, section: Section, v: float) -> float:
        return float(self._from_z(section, np.float64(v)))


def _slope_through(section: Section, near: Peak, y: float, z: float) -> float:
    """Where the best line through (y, z) would be if the surface were quadratic."""
    if section.unit_shape:
        return near.a
    miss = near.a * y - z - near.b
    curve = near.aa + 2 * near.ab * y + near.bb * y * y
    slope = near.a - miss * (near.ab + near.bb * y) / curve if curve > 0 else near.a
    return min(max(slope, near.a / 10), near.a * 10)
