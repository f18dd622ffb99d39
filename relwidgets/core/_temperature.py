"""Temperatures, and how they speed up a chemical process."""

from typing import Any

import numpy as np

from . import _checks as check
from ._errors import InputError

BOLTZMANN = 8.617333262e-5  # eV/K
ZERO_CELSIUS = 273.15


def kelvin(name: str, celsius: Any) -> Any:
    values = check.floats(name, celsius, None) + ZERO_CELSIUS
    if (values <= 0).any():
        raise InputError(
            f"{name} is in °C and must be above absolute zero, got {check.brief(celsius)}"
        )
    return values


def arrhenius(activation_energy: Any, temperature: Any, reference: Any) -> Any:
    """How many times as fast a process runs; the energy is in eV and the temperatures in K."""
    exponent = activation_energy / BOLTZMANN * (1 / reference - 1 / temperature)
    if np.any(np.abs(exponent) > 300):
        raise InputError("the Arrhenius factor is out of range; is the activation energy in eV?")
    return np.exp(exponent)
