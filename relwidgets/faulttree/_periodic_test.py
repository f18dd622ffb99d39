"""The unavailability of a part that is tested at intervals, in Open-PSA's three forms."""

from typing import Any

import numpy as np
from scipy import special


def periodic_test(*arguments: Any) -> Any:
    """A test that falls on the very time asked about is still to come."""
    if len(arguments) == 11:
        return _with_repair(*arguments)
    rate, *repair, interval, first, time = arguments
    if repair:
        return _with_repair(rate, 0, repair[0], interval, first, 0, 0, 1, 1, 0, time)
    return -np.expm1(-rate * _tests_so_far(interval, first, time)[1])


def _tests_so_far(interval: Any, first: Any, time: Any) -> tuple[Any, Any]:
    """How many tests have begun, and the time since the last one did."""
    tests = np.maximum(np.ceil((time - first) / interval), 0)
    return tests, np.where(tests > 0, time - first - (tests - 1) * interval, time)


def _matrix(*rows: tuple[Any, Any, Any]) -> Any:
    entries = np.broadcast_arrays(*(entry for row in rows for entry in row))
    return np.stack(entries, axis=-1).reshape(*entries[0].shape, 3, 3)


def _with_repair(
    rate: Any,
    rate_in_test: Any,
    repair: Any,
    interval: Any,
    first: Any,
    on_demand: Any,
    duration: Any,
    available_in_test: Any,
    detection: Any,
    bad_restart: Any,
    time: Any,
) -> Any:
    """A Markov chain over the states working, failed unnoticed, and in repair."""

    def from_repair(span: Any) -> tuple[Any, Any, Any]:
        fading = np.exp(-np.minimum(rate, repair) * span)
        restored = repair * span * fading * special.exprel(-abs(repair - rate) * span)
        working = (1 - bad_restart) * restored
        return working, -np.expm1(-repair * span) - working, np.exp(-repair * span)

    def running(span: Any) -> Any:
        return _matrix(
            (np.exp(-rate * span), -np.expm1(-rate * span), 0), (0, 1, 0), from_repair(span)
        )

    def testing(span: Any) -> Any:
        broken = on_demand - (1 - on_demand) * np.expm1(-rate_in_test * span)
        return _matrix(
            (1 - broken, broken * (1 - detection), broken * detection),
            (0, 1 - detection, detection),
            from_repair(span),
        )

    tests, since = _tests_so_far(interval, first, time)
    state = running(np.minimum(time, first))[..., :1, :]
    cycle, cycles = testing(duration) @ running(interval - duration), np.maximum(tests - 1, 0)
    while np.any(np.isfinite(cycles) & (cycles > 0)):  # the power of the cycle, by squaring
        state = np.where((cycles % 2 == 1)[..., None, None], state @ cycle, state)
        cycle, cycles = cycle @ cycle, cycles // 2
    test = testing(np.minimum(since, duration))
    ended = (state @ test @ running(np.maximum(since - duration, 0)))[..., 0, 1:].sum(axis=-1)
    held_up = (since <= duration) * (available_in_test == 0) * state[..., 0, 0] * test[..., 0, 0]
    return np.where(tests > 0, np.minimum(ended + held_up, 1), state[..., 0, 1])
