"""How parameters move with age."""

import copy
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._temperature import arrhenius, kelvin


class Drift:
    """The mean change of each parameter's natural logarithm with time.

    ``function`` maps one time to the changes. Calling a drift with times gives a row for each.
    """

    def __init__(self, function: Callable[[float], ArrayLike]) -> None:
        if not callable(function):
            raise InputError(f"a Drift needs a function of time, got {check.brief(function)}")
        size = len(check.floats("the drift at time 0", function(0.0)))

        def one(time: float) -> Floats:
            changes = check.floats(f"the drift at time {time:g}", function(time))
            if len(changes) != size:
                raise InputError(f"the drift has {size} values at time 0, but not at {time:g}")
            return changes

        def law(ages: Floats) -> Floats:
            known = {time: one(time) for time in set(ages.ravel().tolist())}
            return np.array([[known[t][j] for j, t in enumerate(row)] for row in ages.tolist()])

        self._start(law, size)

    def _start(self, law: Callable[[Floats], Floats], size: int) -> Self:
        """``law`` takes each parameter's own age, in an array of shape (times, parameters)."""
        self._law, self._size = law, size
        self._pace, self._scatter, self._diffusion = np.ones(size), np.zeros(size), np.zeros(size)
        return self

    @classmethod
    def linear(cls, rates: ArrayLike) -> Self:
        """rate · t, with a rate per parameter."""
        return cls.power_law(rates, 1.0)

    @classmethod
    def power_law(cls, coefficients: ArrayLike, exponent: ArrayLike) -> Self:
        """coefficient · t**exponent. An exponent of 0.5 suits diffusion and oxidation."""
        sizes = check.floats("coefficients", coefficients)
        powers = _each("exponent", exponent, len(sizes))
        if (powers <= 0).any():
            raise InputError(f"exponent must be positive, got {powers.min():g}")
        return cls.__new__(cls)._start(lambda t: sizes * np.minimum(t**powers, 1e100), len(sizes))

    @classmethod
    def exponential(cls, amplitudes: ArrayLike, rate: ArrayLike) -> Self:
        """amplitude · |exp(rate · t) - 1|. With a negative rate it settles at the amplitude."""
        sizes = check.floats("amplitudes", amplitudes)
        rates = _each("rate", rate, len(sizes))
        return cls.__new__(cls)._start(
            lambda t: sizes * np.abs(np.expm1(np.minimum(rates * t, 200))), len(sizes)
        )

    def at_temperature(
        self, celsius: float, *, reference: float, activation_energy: ArrayLike
    ) -> Self:
        """The same law, known at ``reference`` °C, sped up by the Arrhenius factor.

        ``activation_energy`` is in eV, for all parameters or for each.
        """
        energies = _each("activation_energy", activation_energy, self._size, 0)
        factor = arrhenius(energies, kelvin("celsius", celsius), kelvin("reference", reference))
        return self._with(_pace=self._pace * factor)

    def with_spread(self, scatter: ArrayLike = 0.0, *, diffusion: ArrayLike = 0.0) -> Self:
        """Let units age differently, which adds (scatter · drift)² + diffusion² · t
        to variances.
        """
        return self._with(
            _scatter=_each("scatter", scatter, self._size, 0),
            _diffusion=_each("diffusion", diffusion, self._size, 0),
        )

    def __call__(self, times: ArrayLike) -> Floats:
        ages = check.non_negative_floats("times", times, None)
        return self._states(ages.ravel())[0].reshape(*ages.shape, self._size)

    def _states(self, times: Floats) -> tuple[Floats, Floats]:
        """The changes and the added variances, each of shape (times, parameters)."""
        ages = times[:, None] * self._pace
        with np.errstate(over="ignore"):
            changes = self._law(ages).reshape(ages.shape)
        return changes, (self._scatter * changes) ** 2 + self._diffusion**2 * ages

    def _with(self, **changes: Any) -> Self:
        varied = copy.copy(self)
        vars(varied).update(changes)
        return varied


def _each(name: str, value: ArrayLike, size: int, least: float = -np.inf) -> Floats:
    values = check.floats(name, value)
    if len(values) not in (1, size):
        raise InputError(f"{name} must be one number or {size}, got {len(values)}")
    if (values < least).any():
        raise InputError(f"{name} must not be negative, got {values.min():g}")
    return np.broadcast_to(values, size)
