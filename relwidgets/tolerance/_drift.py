"""How parameters move with age."""

import copy
from collections.abc import Callable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import in_order
from ..core._temperature import arrhenius, kelvin
from ._arguments import with_names

PerParameter = ArrayLike | Mapping[str, float]


class Drift:
    """The mean change of each parameter's natural logarithm with time.

    ``function`` maps one time to the changes. Calling a drift with times gives a row for each.
    Values by name must name all of a device's parameters, in any order.
    """

    def __init__(self, function: Callable[[float], PerParameter]) -> None:
        if not callable(function):
            raise InputError(f"a Drift needs a function of time, got {check.brief(function)}")
        names, start = with_names("the drift at time 0", function(0.0))
        size = len(start)

        def one(time: float) -> Floats:
            name = f"the drift at time {time:g}"
            changes = check.floats(name, in_order(name, function(time), names))
            if len(changes) != size:
                raise InputError(f"the drift has {size} values at time 0, but not at {time:g}")
            return changes

        def law(ages: Floats) -> Floats:
            known = {time: one(time) for time in set(ages.ravel().tolist())}
            return np.array([[known[t][j] for j, t in enumerate(row)] for row in ages.tolist()])

        self._start(law, size, names)

    def _start(
        self, law: Callable[[Floats], Floats], size: int, names: tuple[str, ...] | None
    ) -> Self:
        """``law`` takes each parameter's own age, in an array of shape (times, parameters)."""
        self._law, self._size, self._names = law, size, names
        self._pace, self._scatter, self._diffusion = np.ones(size), np.zeros(size), np.zeros(size)
        return self

    @classmethod
    def linear(cls, rates: PerParameter) -> Self:
        """rate · t, with a rate per parameter."""
        with_names("rates", rates)  # so that an error uses this argument's name
        return cls.power_law(rates, 1.0)

    @classmethod
    def power_law(cls, coefficients: PerParameter, exponent: PerParameter) -> Self:
        """coefficient · t**exponent. An exponent of 0.5 suits diffusion and oxidation."""
        names, sizes = with_names("coefficients", coefficients)
        powers = _each("exponent", exponent, len(sizes), names)
        if (powers <= 0).any():
            raise InputError(f"exponent must be positive, got {powers.min():g}")
        return cls.__new__(cls)._start(
            lambda t: sizes * np.minimum(t**powers, 1e100), len(sizes), names
        )

    @classmethod
    def exponential(cls, amplitudes: PerParameter, rate: PerParameter) -> Self:
        """amplitude · |exp(rate · t) - 1|. With a negative rate it settles at the amplitude."""
        names, sizes = with_names("amplitudes", amplitudes)
        rates = _each("rate", rate, len(sizes), names)
        return cls.__new__(cls)._start(
            lambda t: sizes * np.abs(np.expm1(np.minimum(rates * t, 200))), len(sizes), names
        )

    def at_temperature(
        self, celsius: float, *, reference: float, activation_energy: PerParameter
    ) -> Self:
        """The same law, known at ``reference`` °C, sped up by the Arrhenius factor.

        ``activation_energy`` is in eV, for all parameters or for each.
        """
        energies = _each("activation_energy", activation_energy, self._size, self._names, 0)
        factor = arrhenius(energies, kelvin("celsius", celsius), kelvin("reference", reference))
        return self._with(_pace=self._pace * factor)

    def with_spread(self, scatter: PerParameter = 0.0, *, diffusion: PerParameter = 0.0) -> Self:
        """Let units age differently: variances grow by (scatter · drift)² + diffusion² · t."""
        return self._with(
            _scatter=_each("scatter", scatter, self._size, self._names, 0),
            _diffusion=_each("diffusion", diffusion, self._size, self._names, 0),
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

    def _states_of(self, names: tuple[str, ...], times: Floats) -> tuple[Floats, Floats]:
        """As `_states`, in the order of a device's parameters."""
        if self._size != len(names):
            raise InputError(f"the drift has {self._size} parameters, and the device {len(names)}")
        changes, added = self._states(times)
        if self._names is None:
            return changes, added
        order = in_order("the drift", {name: at for at, name in enumerate(self._names)}, names)
        return changes[:, order], added[:, order]

    def _with(self, **changes: Any) -> Self:
        varied = copy.copy(self)
        vars(varied).update(changes)
        return varied


def _each(
    name: str, value: PerParameter, size: int, names: tuple[str, ...] | None, least: float = -np.inf
) -> Floats:
    values = check.floats(name, in_order(name, value, names))
    if len(values) not in (1, size):
        raise InputError(f"{name} must be one number or {size}, got {len(values)}")
    if (values < least).any():
        raise InputError(f"{name} must not be negative, got {values.min():g}")
    return np.broadcast_to(values, size)
