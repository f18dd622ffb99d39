"""Joint estimation of a state and its hidden rate, by particles and by Kalman's equations.

Both follow one model. In a step dt the rate wanders with the variance ``rate``² dt, the state
moves at the step's mean rate and wanders with ``state``² dt, and a measurement adds its noise.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core._checks import Floats
from ..core._jit import kernel, summing
from ..core._normal_sobol import standard_normals
from ..core._progress import checkpoint
from ..core._vector_math import exp
from ._degradation import Transition

_LEAST_SURVIVORS = 0.05  # the effective share of particles that one measurement may leave


class Noise(NamedTuple):
    """Standard deviations; those of the state and the rate are per root of a unit of time."""

    measurement: float
    state: float
    rate: float


def particle_filter(
    times: Floats,
    values: Floats,
    move: Transition,
    noise: Noise,
    start: tuple[float, float],
    count: int,
    bits: np.random.BitGenerator,
) -> tuple[Floats, Floats]:
    """Equally weighted particles, shape (2, count); and by time, the means and deviations."""
    cloud = [[values[0]], [start[0]]] + standard_normals(bits, (2, count)) * np.array(
        [[noise.measurement], [start[1]]]
    )
    track, weights, scratch = np.empty((len(times), 4)), np.ones(count), np.empty((2, count))
    track[0] = values[0], noise.measurement, *start
    offsets = np.random.Generator(bits).random(len(times))
    for index in range(1, len(times)):
        checkpoint()
        time, step = float(times[index - 1]), float(times[index] - times[index - 1])
        normals = standard_normals(bits, (4, count))
        change = noise.rate * math.sqrt(step) * normals[0].astype(np.float64)
        cloud[0] = move(cloud[0], cloud[1] + change / 2, time, step)
        cloud[1] += change
        last = index == len(times) - 1
        _update(
            cloud,
            weights,
            values[index],
            noise.measurement**2,
            noise.state**2 * step,
            normals,
            offsets[index],
            last,
            scratch,
            track[index],
        )
    return cloud, track


@summing
def _reweigh(weights: Floats, logs: Floats, top: float, power: float, out: Floats) -> float:
    """Returns the effective share of the particles."""
    total = squares = 0.0
    for n in range(len(weights)):
        out[n] = weights[n] * exp(power * (logs[n] - top))
        total += out[n]
        squares += out[n] * out[n]
    return total * total / (squares * len(weights) + 1e-300)


@summing
def _moments(cloud: Floats, weights: Floats) -> tuple[float, float, float, float, float, float]:
    total = z = r = zz = zr = rr = 0.0
    for n in range(len(weights)):
        total += weights[n]
        z += weights[n] * cloud[0, n]
        r += weights[n] * cloud[1, n]
    z, r = z / total, r / total
    for n in range(len(weights)):
        dz, dr = cloud[0, n] - z, cloud[1, n] - r
        zz += weights[n] * dz * dz
        zr += weights[n] * dz * dr
        rr += weights[n] * dr * dr
    return total, z, r, zz / total, zr / total, rr / total


@kernel
def _update(
    cloud: Floats,
    weights: Floats,
    value: float,
    measured: float,
    wander: float,
    normals: np.ndarray,
    offset: float,
    last: bool,
    scratch: Floats,
    summary: Floats,
) -> None:
    """Weigh the particles by one measurement, and resample them once too few carry the weight."""
    count, gain, share = len(weights), 0.0, 1.0
    if value == value:
        logs, fresh, top = scratch[0], scratch[1], -math.inf
        for n in range(count):
            logs[n] = -((value - cloud[0, n]) ** 2) / (2 * (measured + wander))
            top = max(top, logs[n])
        # An outlier would leave a handful of particles, so it counts for less instead.
        for halvings in range(100):
            share = _reweigh(weights, logs, top, 0.5**halvings, fresh)
            if share >= _LEAST_SURVIVORS:
                break
        gain = wander / (measured + wander)
        for n in range(count):  # the state's own noise is drawn in view of the measurement
            weights[n] = fresh[n]
            cloud[0, n] += gain * (value - cloud[0, n])
    size = math.sqrt(wander * (1 - gain))
    for n in range(count):
        cloud[0, n] += size * normals[1, n]
    total, z, r, zz, zr, rr = _moments(cloud, weights)
    summary[0], summary[1], summary[2], summary[3] = z, math.sqrt(zz), r, math.sqrt(rr)
    for n in range(count):
        weights[n] *= count / total
    if share > 0.6 and not last:
        return
    source, reached = 0, weights[0]
    for n in range(count):  # systematic resampling
        while reached < n + offset and source < count - 1:
            source += 1
            reached += weights[source]
        scratch[0, n], scratch[1, n] = cloud[0, source], cloud[1, source]
    # Copies are moved apart, keeping the mean and covariance (Liu and West, 2001).
    blur = count ** (-1 / 6)
    keep, link = math.sqrt(1 - blur * blur), zr / math.sqrt(zz) if zz > 0 else 0.0
    own = math.sqrt(max(rr - link * link, 0.0))
    for n in range(count):
        cloud[0, n] = z + keep * (scratch[0, n] - z) + blur * math.sqrt(zz) * normals[2, n]
        cloud[1, n] = (
            r + keep * (scratch[1, n] - r) + blur * (link * normals[2, n] + own * normals[3, n])
        )
        weights[n] = 1.0


def kalman_filter(
    times: Floats,
    values: Floats,
    noise: Noise,
    start: tuple[float, float],
    count: int,
    bits: np.random.BitGenerator,
) -> tuple[Floats, Floats]:
    """As `particle_filter`, exactly, for the linear model. The particles are drawn at the end."""
    level, slope = float(values[0]), start[0]
    p00, p01, p11 = noise.measurement**2, 0.0, start[1] ** 2
    track = [(level, noise.measurement, *start)]
    for dt, value in zip(np.diff(times).tolist(), values[1:].tolist(), strict=True):
        level += slope * dt
        p00 += dt * (2 * p01 + dt * p11 + noise.state**2 + (noise.rate * dt) ** 2 / 4)
        p01 += dt * (p11 + noise.rate**2 * dt / 2)
        p11 += noise.rate**2 * dt
        if not math.isnan(value):
            variance, surprise = p00 + noise.measurement**2, value - level
            level, slope = level + p00 / variance * surprise, slope + p01 / variance * surprise
            p11 = max(p11 - p01 * p01 / variance, 0.0)
            p00, p01 = (p * noise.measurement**2 / variance for p in (p00, p01))
        track.append((level, math.sqrt(p00), slope, math.sqrt(p11)))
    link = p01 / math.sqrt(p00)
    root = np.array([[math.sqrt(p00), 0], [link, math.sqrt(max(p11 - link * link, 0))]])
    return [[level], [slope]] + root @ standard_normals(bits, (2, count)), np.array(track)
