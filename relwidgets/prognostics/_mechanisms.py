"""Physics of failure: Eqs. 1 to 4 and Table 3 of Shrikhande et al. Lives are medians, in hours."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._temperature import BOLTZMANN, kelvin

FARADAY = 96485.33212  # C/mol


@dataclass(frozen=True, kw_only=True, eq=False)
class Stress:
    """Operating conditions, as numbers or as arrays of one length. The defaults are assumed.

    Args:
        temperature: °C.
        swing: The range of a thermal cycle, in K.
        cycles_per_day: Of that size.
        current_density: MA/cm², in an interconnect.
        substrate_current: µA, at its peak.
        voltage: V.
        moisture: Absorbed by the board, in per cent of its mass.
    """

    temperature: Any = 55.0
    swing: Any = 30.0
    cycles_per_day: Any = 2.0
    current_density: Any = 0.5
    substrate_current: Any = 1.0
    voltage: Any = 1.2
    moisture: Any = 0.4

    def __post_init__(self) -> None:
        kelvin("temperature", self.temperature)
        for item in fields(self):
            clean = check.floats if item.name == "temperature" else check.non_negative_floats
            object.__setattr__(
                self, item.name, clean(item.name, getattr(self, item.name), None)[()]
            )
        if len(shapes := {np.shape(value) for value in vars(self).values()} - {()}) > 1 or any(
            len(s) > 1 for s in shapes
        ):
            raise InputError("the arrays of a Stress must be one-dimensional and equally long")

    @property
    def _thermal_energy(self) -> Any:
        return BOLTZMANN * kelvin("temperature", self.temperature)


@dataclass(frozen=True, kw_only=True)
class Mechanism(ABC):
    """The base class. ``constant`` multiplies the life; `calibrated` sets it from a test."""

    constant: float = 1.0
    name: ClassVar[str]
    _signed: ClassVar[tuple[str, ...]] = ("activation_energy",)

    def __post_init__(self) -> None:
        for item in fields(self):
            clean = check.number if item.name in self._signed else check.positive
            clean(item.name, getattr(self, item.name))

    @abstractmethod
    def _log_life(self, stress: Stress) -> Any:
        """Without the constant."""

    def life(self, stress: Stress) -> Any:
        """Infinite where the stress does no harm."""
        with np.errstate(over="ignore"):
            return np.exp(self._checked_log_life(stress) + math.log(self.constant))

    def acceleration(self, test: Stress, use: Stress) -> Any:
        """How many hours of ``use`` one hour of ``test`` is worth. The constant cancels."""
        in_use = self._checked_log_life(use)
        if np.isinf(in_use).any():
            raise InputError(f"{self.name} does no harm in use, so it has no acceleration factor")
        with np.errstate(over="ignore"):
            return np.exp(in_use - self._checked_log_life(test))

    def calibrated(self, life: float, stress: Stress) -> Self:
        """A copy that has this life at this stress."""
        logarithm = math.log(check.positive("life", life)) - self._checked_log_life(stress)
        if np.ndim(logarithm) or not abs(logarithm) < 700:
            raise InputError(f"calibrate {self.name} at a single stress that does it harm")
        return replace(self, constant=math.exp(logarithm))

    def _checked_log_life(self, stress: Stress) -> Any:
        if not isinstance(stress, Stress):
            raise InputError(f"stress must be an rw.prognostics.Stress, got {check.brief(stress)}")
        with np.errstate(divide="ignore"):
            return self._log_life(stress)


@dataclass(frozen=True, kw_only=True)
class CoffinManson(Mechanism):
    """Eq. 1: constant · (swing - elastic_range)**-exponent cycles. Both defaults are assumed."""

    exponent: float = 2.0
    elastic_range: float = 0.0
    name = "thermal cycling"
    _signed = ("elastic_range",)

    def __post_init__(self) -> None:
        super().__post_init__()
        check.number("elastic_range", self.elastic_range, 0)

    def cycles(self, ranges: ArrayLike) -> Floats:
        """To failure. With stresses for ranges, it is an S-N curve."""
        plastic = np.maximum(
            check.non_negative_floats("ranges", ranges, None) - self.elastic_range, 0
        )
        with np.errstate(divide="ignore", over="ignore"):
            return self.constant * plastic**-self.exponent

    def _log_life(self, stress: Stress) -> Any:
        return np.log(self.cycles(stress.swing) / self.constant * 24 / stress.cycles_per_day)


@dataclass(frozen=True, kw_only=True)
class Black(Mechanism):
    """Eq. 2: constant · j**-exponent · exp(E / kT). The energy, in eV, is assumed."""

    exponent: float = 2.0
    activation_energy: float = 0.7
    name = "electromigration"

    def _log_life(self, stress: Stress) -> Any:
        return self.activation_energy / stress._thermal_energy - self.exponent * np.log(
            stress.current_density
        )


@dataclass(frozen=True, kw_only=True)
class HotCarrier(Mechanism):
    """Eq. 3: constant · I**-exponent · exp(E / kT). The defaults lie in the paper's ranges."""

    exponent: float = 3.0
    activation_energy: float = -0.1
    name = "hot carriers"

    def _log_life(self, stress: Stress) -> Any:
        return self.activation_energy / stress._thermal_energy - self.exponent * np.log(
            stress.substrate_current
        )


@dataclass(frozen=True, kw_only=True)
class DielectricBreakdown(Mechanism):
    """Eq. 4: constant · V**-(a - bT) · exp((x + y/T + zT) / kT).

    The defaults are the paper's, in 1, 1/K, eV, eV·K and eV/K. It gives no y, so that is assumed.
    """

    a: float = 78.0
    b: float = -0.081
    x: float = 0.759
    y: float = -66.8
    z: float = 8.37e-4
    name = "dielectric breakdown"
    _signed = ("b", "x", "y", "z")

    def _log_life(self, stress: Stress) -> Any:
        t = kelvin("temperature", stress.temperature)
        energy = self.x + self.y / t + self.z * t
        return energy / stress._thermal_energy - (self.a - self.b * t) * np.log(stress.voltage)


@dataclass(frozen=True, kw_only=True)
class Corrosion(Mechanism):
    """Howard's model: the time for the leakage current to dissolve a conductor, by Faraday's law.

    Units are SI. The defaults are assumed: an aluminium track under a thin film of water.
    """

    width: float = 1e-4
    length: float = 1e-3
    thickness: float = 1e-5
    valency: float = 3.0
    density: float = 2700.0
    molar_mass: float = 0.027
    film_resistivity: float = 100.0
    film_thickness: float = 1e-9
    name = "corrosion"

    def _log_life(self, stress: Stress) -> Any:
        moles = self.width * self.length * self.thickness * self.density / self.molar_mass
        current = stress.voltage * self.film_thickness / self.film_resistivity
        return np.log(moles * self.valency * FARADAY / 3600) - np.log(current)


@dataclass(frozen=True, kw_only=True)
class ConductiveFilament(Mechanism):
    """Rudra's model: constant · spacing**n / (V**m · (moisture - threshold)).

    The spacing is in mm, and the board's other factors go into the constant. All are assumed.
    """

    spacing: float = 0.2
    n: float = 1.6
    m: float = 0.9
    threshold: float = 0.35
    name = "conductive filaments"

    def _log_life(self, stress: Stress) -> Any:
        wet = np.maximum(stress.moisture - self.threshold, 0)
        return self.n * math.log(self.spacing) - self.m * np.log(stress.voltage) - np.log(wet)


def mechanism_lives(
    mechanisms: Iterable[Mechanism],
    stress: Stress,
    hours: ArrayLike | None = None,
    *,
    handbook_fit: float | None = None,
) -> pd.Series:
    """Each mechanism's life, shortest first, so that the first one limits it.

    With arrays in ``stress``, damage adds up over a mission that spends ``hours`` at each entry.
    ``handbook_fit``, in failures per 10⁹ h, adds the median life at that constant rate, last.
    """
    given = list(mechanisms) if isinstance(mechanisms, Iterable) else []
    if not given or not all(isinstance(item, Mechanism) for item in given):
        raise InputError("mechanisms must be a list such as [CoffinManson(), Black()]")
    lives = [item.life(stress) for item in given]
    count = max(np.size(value) for value in vars(stress).values())
    weights = np.ones(count) if hours is None else check.non_negative_floats("hours", hours)
    if count not in (1, len(weights)) or not weights.any():
        raise InputError("hours needs an entry for each stress, and not all zero")
    used = weights > 0
    with np.errstate(divide="ignore", over="ignore"):
        totals = [
            weights.sum() / (weights[used] / np.broadcast_to(life, used.shape)[used]).sum()
            for life in lives
        ]
    table = pd.Series(totals, [item.name for item in given], name="median life (h)").sort_values()
    if handbook_fit is not None:
        table["handbook"] = 1e9 * math.log(2) / check.positive("handbook_fit", handbook_fit)
    return table
