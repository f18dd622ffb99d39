"""How a state moves with its hidden rate, as functions (state, rate, time, step) -> state."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError

Transition: TypeAlias = Callable[[Floats, Floats, Any, Any], Floats]
MODELS = ("linear", "exponential", "power_law")


def linear(state: Floats, rate: Floats, _time: Any, step: Any) -> Floats:
    return state + rate * step


def _exponential(state: Floats, rate: Floats, _time: Any, step: Any) -> Floats:
    """Eq. 6, with the sign such that a positive rate grows."""
    return (state * np.exp(np.minimum(rate * step, 50))).clip(-1e150, 1e150)


def _power_law(exponent: float, state: Floats, rate: Floats, time: Any, step: Any) -> Floats:
    return state + rate * ((time + step) ** exponent - time**exponent)


def _own(function: Transition, state: Floats, rate: Floats, time: Any, step: Any) -> Floats:
    if np.ndim(step):  # one state at each of many times
        rows = zip(state[:, None], rate[:, None], time.tolist(), step.tolist(), strict=True)
        return np.concatenate([_own(function, *row) for row in rows])
    moved = check.floats(
        f"the model's result at time {time:g}", function(state.copy(), rate.copy(), time, step)
    )
    if moved.shape != state.shape:
        raise InputError("the model must return one new state for each state")
    return moved


def transition(
    model: str | Transition, exponent: float | None, times: Floats, values: Floats
) -> Transition:
    """It also takes arrays of times and steps, one for each state."""
    if exponent is not None and model != "power_law":
        raise InputError('exponent belongs to model="power_law"')
    if callable(model):
        return partial(_own, model)
    if check.one_of("model", model, MODELS) == "linear":
        return linear
    if model == "exponential":
        if abs(np.sign(values[len(values) // 2 :]).mean()) < 0.9:
            raise InputError(
                "the exponential model needs values that keep their sign, away from zero"
            )
        return _exponential
    if times[0] < 0:
        raise InputError("the power law needs times from 0 on")
    return partial(
        _power_law,
        _best_exponent(times, values)
        if exponent is None
        else check.number("exponent", exponent, 0.05, 10),
    )


def _best_exponent(times: Floats, values: Floats) -> float:
    exponents = np.geomspace(0.2, 5, 129)
    every = slice(None, None, 1 + len(times) // 2000)
    shapes = (times[every] / times[-1]) ** exponents[:, None]
    shapes -= shapes.mean(axis=1, keepdims=True)
    fits = (shapes @ (values[every] - values.mean())) ** 2 / (shapes**2).sum(axis=1)
    return float(exponents[fits.argmax()]) if fits.any() else 1.0
