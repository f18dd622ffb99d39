"""Steps a block of paths: Heun's method for the drift, and Euler-Maruyama for the noise."""

import math

import numpy as np
from numpy.typing import NDArray

from ..core._checks import Floats
from ..core._jit import helper, kernel
from ..core._normal_sobol import Words, to_normals
from ._parameters import Rates
from ._well_mixed import rates_of_change

BLOCK = 256
Singles = NDArray[np.float32]
_rates = helper(rates_of_change)


@helper
def _drift(s: float, i: float, c: float, p: Rates, step: float) -> tuple[float, float, float]:
    first = _rates(s, i, c, p)
    second = _rates(
        max(s + step * first[0], 0.0),
        max(i + step * first[1], 0.0),
        max(c + step * first[2], 0.0),
        p,
    )
    half = step / 2
    return (
        half * (first[0] + second[0]),
        half * (first[1] + second[1]),
        half * (first[2] + second[2]),
    )


@helper
def _additive(state: Floats, noise: Singles, p: Rates, step: float, intensity: float) -> None:
    size = math.sqrt(2 * intensity * step)
    for n in range(BLOCK):
        s, i, c = state[n], state[BLOCK + n], state[2 * BLOCK + n]
        ds, di, dc = _drift(s, i, c, p, step)
        state[n] = abs(s + ds + size * noise[n])
        state[BLOCK + n] = abs(i + di + size * noise[BLOCK + n])
        state[2 * BLOCK + n] = abs(c + dc + size * noise[2 * BLOCK + n])


@helper
def _square_root(state: Floats, noise: Singles, p: Rates, step: float, intensity: float) -> None:
    """The eight noises of Eq. 2.1 are drawn as three with the same covariance."""
    size = np.float32(math.sqrt(intensity * step))
    for n in range(BLOCK):
        s, i, c = max(state[n], 0.0), max(state[BLOCK + n], 0.0), max(state[2 * BLOCK + n], 0.0)
        ds, di, dc = _drift(s, i, c, p, step)
        exchange = np.float32(p.e * s * c / (p.N + c) + p.ei * s * i + p.r * i)
        only_s = np.float32(abs(p.A * s * (1 - s / p.k1)) + p.m * s)
        only_i = np.float32((p.m + p.v) * i)
        of_c = np.float32(c + p.l / p.V * (s + i) * c)
        link = exchange / (only_s + exchange + np.float32(1e-30))
        kick = np.sqrt(only_s + exchange) * noise[n]
        own = np.sqrt(only_i + link * only_s) * noise[BLOCK + n]
        state[n] += ds + size * kick
        state[BLOCK + n] += di + size * (own - link * kick)
        state[2 * BLOCK + n] += dc + size * np.sqrt(of_c) * noise[2 * BLOCK + n]


@kernel
def advance(
    state: Floats,
    p: Rates,
    additive: bool,
    intensity: float,
    steps: Floats,
    outputs: NDArray[np.int64],
    words: Words,
    noise: Singles,
    results: Floats,
    first_path: int,
) -> None:
    """``state`` is S, I, C and the highest risk so far, BLOCK of each.

    After a step whose entry in ``outputs`` is not negative, that row of ``results`` is filled.
    """
    count = min(BLOCK, results.shape[2] - first_path)
    for index in range(len(steps)):
        to_normals(words[index], np.int32(0), noise)
        if additive:
            _additive(state, noise, p, steps[index], intensity)
        else:
            _square_root(state, noise, p, steps[index], intensity)
        for n in range(BLOCK):
            s, i = max(state[n], 0.0), max(state[BLOCK + n], 0.0)
            state[3 * BLOCK + n] = max(state[3 * BLOCK + n], i / (s + i + 1e-300))
        if outputs[index] >= 0:
            for part in range(4):
                source, target = state[part * BLOCK :], results[part, outputs[index]][first_path:]
                for n in range(count):
                    target[n] = max(source[n], 0.0)
