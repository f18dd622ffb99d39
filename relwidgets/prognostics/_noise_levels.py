"""Finds a filter's noise levels and starting rate from the measurements themselves.

What a constant rate leaves unexplained is taken as a level that wanders, with a slope that wanders,
seen through noise. A Kalman filter gives the likelihood of a grid of mixes of those three.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..core._checks import Floats
from ..core._errors import InputError
from ..core._jit import kernel
from ._degradation import Transition

_LEVEL_SHARES = special.expit(np.linspace(-9, 4, 14))
_SLOPE_STEPS = 14


@dataclass(frozen=True)
class Levels:
    """``variances`` has rows for measurement, state and rate, and a column per plausible mix."""

    rate: float
    rate_std: float
    variances: Floats
    weights: Floats


def estimate(times: Floats, values: Floats, move: Transition) -> Levels:
    steps, span, count = np.diff(times), times[-1] - times[0], len(times)
    rate, leverage = _mean_rate(times, values, move)
    misses = np.append(
        0, np.cumsum(values[1:] - move(values[:-1], np.full(count - 1, rate), times[:-1], steps))
    )
    size = float(np.ptp(values) or abs(values[0]) or 1)
    level, slope = (
        axis.ravel()
        for axis in np.meshgrid(_LEVEL_SHARES, np.geomspace(0.1, count**3, _SLOPE_STEPS))
    )
    mixes = np.array([1 - level, level * (count - 1), slope * (1 + level * count)])
    squares, logs = np.empty((2, len(level)))
    _innovations((times - times[0]) / span, misses / size, mixes, squares, logs)
    # The overall size of the noise is integrated out. A floor keeps flawless data usable.
    free = count - 2
    squares += free * 1e-14
    weights = special.softmax(-(logs + free * np.log(squares)) / 2)
    variances = mixes * squares / max(free - 2, 0.5) * size**2
    later = math.sqrt(np.mean(leverage[len(leverage) // 2 :] ** 2))
    variances /= np.array([[1], [span], [span**3 * later**2]])
    # Wide enough to say nothing, yet not so wide that no particle survives the first step.
    noise, first = variances[:2] @ weights, abs(leverage[0]) * steps[0] or later * steps[0]
    two_points = (abs(misses[1]) + math.sqrt(2 * noise[0] + noise[1] * steps[0])) / first
    whole = abs(rate) + math.sqrt(
        2 * noise[0] + noise[1] * span + (variances[2] @ weights) * span**3 * later**2
    ) / (span * later)
    return Levels(rate, 3 * min(two_points, whole), variances, weights)


def _mean_rate(times: Floats, values: Floats, move: Transition) -> tuple[float, Floats]:
    """The rate whose steps add up to the whole change, and each step's slope per unit of rate."""
    steps = np.diff(times)

    def moved(rate: float) -> Floats:
        return move(values[:-1], np.full(len(steps), rate), times[:-1], steps)

    rate, size = 0.0, float(np.abs(values).max()) or 1.0
    for nudge in 10.0 ** np.arange(-40, 41, 2):  # the rate's unit is not known
        if np.abs(moved(nudge) - moved(0)).max() > 1e-7 * size:
            break
    else:
        raise InputError("the model's rate has no effect on these values")
    for _ in range(60):
        here = moved(rate)
        slopes = (moved(rate + nudge) - here) / nudge
        miss = float((values[1:] - here).sum())
        if abs(miss) < 1e-9 * size:
            return rate, slopes / steps
        if not slopes.sum():
            break
        rate += miss / slopes.sum()
    raise InputError("no constant rate makes this model follow the values; try another model")


@kernel
def _innovations(
    times: Floats, values: Floats, mixes: Floats, squares: Floats, logs: Floats
) -> None:
    """For each mix, the sums of the squared surprises and of the logarithms of their variances."""
    for mix in range(len(squares)):
        noise, wander, bend = mixes[0, mix], mixes[1, mix], mixes[2, mix]
        dt = times[1] - times[0]
        level, slope = values[1], (values[1] - values[0]) / dt  # two points fix the start
        p00, p01, p11 = noise, noise / dt, (2 * noise + wander * dt) / dt**2 + bend * dt / 4
        squares[mix] = logs[mix] = 0.0
        for index in range(2, len(times)):
            dt = times[index] - times[index - 1]
            p00 += dt * (2 * p01 + dt * p11 + wander + bend * dt * dt / 4)
            p01 += dt * (p11 + bend * dt / 2)
            p11 += bend * dt
            surprise, variance = values[index] - level - slope * dt, p00 + noise
            level += slope * dt + p00 / variance * surprise
            slope += p01 / variance * surprise
            p11 -= p01 * p01 / variance
            p00, p01 = p00 * noise / variance, p01 * noise / variance
            squares[mix] += surprise * surprise / variance
            logs[mix] += math.log(variance)
