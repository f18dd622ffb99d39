"""Remaining useful life: filter the measurements, and carry each particle on to the threshold."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._normal_sobol import standard_normals
from ..core._progress import checkpoint
from . import _noise_levels
from ._degradation import Transition, linear, transition
from ._filters import Noise, kalman_filter, particle_filter
from ._plausibility import failing_side, warn_of_oddities
from ._remaining_life import RemainingLife
from ._series import path

MAX_MEASUREMENTS = 100_000
MAX_WORK = 2 * 10**9  # measurements times particles
_STEPS = 80
_PATHS_KEPT = 1000
_MEMORY = 2.0


class Prediction(RemainingLife):
    """A remaining life, counted from the last time.

    Attributes:
        noise: The standard deviations that the filter used: ``measurement``, and per root of a
            unit of time, ``state`` and ``rate``.
        horizon: How far ahead particles were followed. `never` is the share left then.
    """

    def __init__(
        self,
        lives: Floats,
        times: Floats,
        track: Floats,
        ahead: Floats,
        paths: Floats,
        noise: Noise,
    ) -> None:
        super().__init__(lives)
        self._times, self._track, self._ahead, self._paths = times, track, ahead, paths
        self.noise, self.horizon = noise._asdict(), float(ahead[-1])

    @cached_property
    def track(self) -> pd.DataFrame:
        """By time, what the filter then knew: state, state_std, rate and rate_std."""
        return pd.DataFrame(
            self._track,
            pd.Index(self._times, name="time"),
            ["state", "state_std", "rate", "rate_std"],
        )

    def forecast(self, coverage: float = 0.9) -> pd.DataFrame:
        """The state's lower, median and upper value at times to come."""
        tail, last = (1 - check.fraction("coverage", coverage)) / 2, self._paths.shape[1] - 1
        ranks = np.rint(np.array([tail, 0.5, 1 - tail]) * last).astype(np.int64)
        index = pd.Index(self._times[-1] + self._ahead, name="time")
        return pd.DataFrame(
            np.sort(self._paths, axis=1)[:, ranks], index, ["lower", "median", "upper"]
        )


def predict_rul(
    times: ArrayLike,
    values: ArrayLike,
    threshold: float,
    seed: int = 0,
    *,
    direction: str | None = None,
    model: str | Transition = "linear",
    exponent: float | None = None,
    method: str = "particle",
    particles: int = 2000,
    measurement_noise: float | None = None,
    state_noise: float | None = None,
    rate_noise: float | None = None,
    initial_rate: tuple[float, float] | None = None,
    rate_change: float = 0.7,
    horizon: float | None = None,
) -> Prediction:
    """When a rising or falling signal will reach ``threshold``. NaN is a missed measurement.

    Args:
        direction: "rising" if failure lies above the threshold, or "falling". By default the
            signal is taken to start on the healthy side.
        model: "linear"; "exponential", in which the rate is relative; "power_law", which is
            linear in time**exponent; or a function (states, rates, time, step) -> new states.
        exponent: Of the power law. The default is fitted.
        method: "particle", or for the linear model "kalman".
        measurement_noise, state_noise, rate_noise: See `Prediction`. By default they come from
            the data.
        initial_rate: Its mean and standard deviation. The default is vague.
        rate_change: A steady past does not promise a steady future. So unless ``rate_noise`` is
            given, the rate in the forecast wanders by factors: by what the data show, and by
            about this share more, in a time as long as the record.
        horizon: The default is ten times the record. With a clear trend it is at least ten times
            the straight way to the threshold, up to a thousand records.
    """
    moments, measured = path(times, values, 3, MAX_MEASUREMENTS)
    limit, seen = check.number("threshold", threshold), ~np.isnan(measured)
    count = check.integer("particles", particles, 20, min(10**6, MAX_WORK // len(moments)))
    bits = np.random.SFC64(check.integer("seed", seed, 0))
    side = failing_side(measured[seen], limit, direction)
    warn_of_oddities(moments[seen], measured[seen], None if direction else side)
    move = transition(model, exponent, moments[seen], measured[seen])
    levels = _noise_levels.estimate(moments[seen], measured[seen], move)
    variances = levels.variances
    for row, given in enumerate((measurement_noise, state_noise, rate_noise)):
        if given is not None:
            variances[row] = (
                check.number(f"{Noise._fields[row]}_noise", given, 0 if row else 1e-150, 1e150) ** 2
            )
    noise = Noise(*(np.sqrt(variances) @ levels.weights).tolist())
    start = (levels.rate, levels.rate_std) if initial_rate is None else _checked_start(initial_rate)
    if check.one_of("method", method, ("particle", "kalman")) == "particle":
        cloud, track = particle_filter(moments, measured, move, noise, start, count, bits)
    elif move is linear:
        cloud, track = kalman_filter(moments, measured, noise, start, count, bits)
    else:
        raise InputError('the Kalman filter needs model="linear"')

    span = float(moments[-1] - moments[0])
    ahead = _times_ahead(span, cloud, move, float(moments[-1]), limit, side, horizon)
    # Each particle gets noise levels of its own, because those are uncertain too.
    mixes = np.searchsorted(np.cumsum(levels.weights), (np.arange(count) + 0.5) / count)
    state_noises, rate_noises = np.sqrt(variances[1:, np.random.Generator(bits).permutation(mixes)])
    if rate_noise is None:
        seen_so_far = rate_noises * (span / (np.mean(cloud[1] ** 2) or 1)) ** 0.5
        changes = np.hypot(seen_so_far.clip(max=1), check.number("rate_change", rate_change, 0, 5))
        rates = _rates_in_proportion(cloud[1], changes, np.diff(ahead) / span, bits)
    else:
        rates = _rates_at_random(cloud[1], rate_noises, np.diff(ahead), bits)
    lives, paths = _carry_on(
        cloud[0], rates, state_noises, move, float(moments[-1]), ahead, limit, side, bits
    )
    return Prediction(lives, moments, track, ahead, paths, noise)


def _checked_start(given: ArrayLike) -> tuple[float, float]:
    pair = check.floats("initial_rate", given)
    if len(pair) != 2 or pair[1] < 0:
        raise InputError("initial_rate must be (mean, standard deviation)")
    return float(pair[0]), float(pair[1])


def _times_ahead(
    span: float,
    cloud: Floats,
    move: Transition,
    now: float,
    limit: float,
    side: float,
    horizon: float | None,
) -> Floats:
    """From 0 to the horizon, in steps that grow from a small part of the likely life."""
    pace = side * (move(cloud[0], cloud[1], now, span / 1000) - cloud[0]) / (span / 1000)
    likely = span
    if pace.mean() > 2 * pace.std():
        likely = float(
            np.clip(side * (limit - cloud[0].mean()) / pace.mean(), span / 200, 100 * span)
        )
    reach = 10 * max(span, likely) if horizon is None else check.positive("horizon", horizon)
    unit = min(likely, reach) / 4
    return unit * np.expm1(np.linspace(0, np.log1p(reach / unit), _STEPS + 1))


def _rates_at_random(
    rates: Floats, noises: Floats, steps: Floats, bits: np.random.BitGenerator
) -> Iterator[Floats]:
    """The mean rates of each step, in the filter's own random walk."""
    for step in steps:
        change = noises * step**0.5 * standard_normals(bits, rates.shape)
        yield rates + change / 2
        rates = rates + change


def _rates_in_proportion(
    rates: Floats, changes: Floats, steps: Floats, bits: np.random.BitGenerator
) -> Iterator[Floats]:
    """The same where rates wander by factors, since wear speeds up or slows but seldom reverses.

    ``steps`` are in lengths of the record. The factors drift back to 1 over a few of those.
    """
    logs = np.zeros(len(rates))
    for step in steps:
        kept = math.exp(-step / _MEMORY)
        size = math.sqrt(_MEMORY / 2 * (1 - kept * kept))
        before, logs = logs, kept * logs + size * changes * standard_normals(bits, rates.shape)
        yield rates * np.exp((before + logs) / 2)


def _carry_on(
    state: Floats,
    rates: Iterator[Floats],
    noises: Floats,
    move: Transition,
    now: float,
    ahead: Floats,
    limit: float,
    side: float,
    bits: np.random.BitGenerator,
) -> tuple[Floats, Floats]:
    kept = slice(None, None, 1 + (len(state) - 1) // _PATHS_KEPT)
    lives, paths = np.where(side * (state - limit) >= 0, 0, np.inf), [state[kept].copy()]
    for begin, step, rate in zip(ahead.tolist(), np.diff(ahead).tolist(), rates, strict=False):
        checkpoint()
        moved = move(state, rate, now + begin, step) + noises * step**0.5 * standard_normals(
            bits, state.shape
        )
        new = np.flatnonzero((moved >= limit if side > 0 else moved <= limit) & (lives == np.inf))
        lives[new] = begin + step * (limit - state[new]) / (moved[new] - state[new])
        state = moved
        paths.append(state[kept].copy())
    return lives, np.array(paths)
