"""Steps C dT/dt = -K T + surface heat through one phase.

The method is Alexander's two-stage, L-stable, diagonally implicit Runge-Kutta of second order. Only
the surface is nonlinear, so one banded factorisation serves the phase, and each stage iterates on
the surface nodes alone.
"""

import math

from ..core._checks import Floats
from ..core._jit import kernel, subroutine

GAMMA = 1 - 1 / math.sqrt(2)


@subroutine
def _factor(capacities: Floats, band: Floats, weight: float, factor: Floats) -> None:
    """L D Lᵀ of C + weight K. ``factor[i]`` is 1/D, and then column i of L below the diagonal."""
    size, width = factor.shape
    for i in range(size):
        for d in range(width):
            factor[i, d] = weight * band[d, i]
        factor[i, 0] += capacities[i]
    for i in range(size):
        inverse, reach = 1 / factor[i, 0], min(width, size - i)
        for d in range(1, reach):
            ratio = factor[i, d] * inverse
            for e in range(d, reach):
                factor[i + d, e - d] -= ratio * factor[i, e]
            factor[i, d] = ratio
        factor[i, 0] = inverse


@subroutine
def _substitute(factor: Floats, values: Floats) -> None:
    size, width = factor.shape
    if width == 2:  # a chain, where the running value can stay in a register
        own = values[0]
        for i in range(1, size):
            values[i] = own = values[i] - factor[i - 1, 1] * own
        own = 0.0
        for i in range(size - 1, -1, -1):
            values[i] = own = values[i] * factor[i, 0] - factor[i, 1] * own
        return
    for i in range(size):
        own = values[i]
        for d in range(1, min(width, size - i)):
            values[i + d] -= factor[i, d] * own
    for i in range(size - 1, -1, -1):
        own = values[i] * factor[i, 0]
        for d in range(min(width, size - i) - 1, 0, -1):
            own -= factor[i, d] * values[i + d]
        values[i] = own


@subroutine
def _add_surface_heat(
    state: Floats,
    responses: Floats,
    gain: float,
    radiation: float,
    convection: float,
    surface: Floats,
    heat: Floats,
) -> bool:
    """``responses[j]`` is the rise everywhere per unit flux at surface node j.

    The net flux is ``gain`` - radiation T⁴ - convection T. ``surface`` starts from its last value.
    """
    count = len(surface)
    for _ in range(500):
        for j in range(count):
            heat[j] = gain - radiation * surface[j] ** 4 - convection * surface[j]
        largest = 0.0
        for i in range(count):
            reached, pull = state[i], 0.0
            for j in range(count):
                reached += responses[j, i] * heat[j]
                pull += abs(responses[j, i])
            change = (reached - surface[i]) / (
                1 + pull * (4 * radiation * abs(surface[i]) ** 3 + convection)
            )
            surface[i] += change
            largest = max(largest, abs(change))
        if largest < 1e-9:
            for j in range(count):
                row = responses[j]
                for i in range(len(state)):
                    state[i] += row[i] * heat[j]
            return True
    return False


@kernel
def march(
    capacities: Floats,
    band: Floats,
    areas: Floats,
    step: float,
    gains: tuple[float, float],
    radiation: float,
    convection: float,
    factor: Floats,
    scratch: Floats,
    states: Floats,
) -> bool:
    """Fill ``states`` on from its first row. ``gains`` are at the phase's two ends."""
    count, size, steps = len(areas), len(capacities), len(states) - 1
    responses, stage = scratch[:count], scratch[count]
    surface, heat = scratch[count + 1][:count], scratch[count + 2][:count]
    _factor(capacities, band, GAMMA * step, factor)
    for j in range(count):
        for i in range(size):
            responses[j, i] = GAMMA * step * areas[j] * (i == j)
        _substitute(factor, responses[j])
        surface[j] = states[0, j]
    slope = (gains[1] - gains[0]) / steps
    for n in range(steps):
        before, after = states[n], states[n + 1]
        for i in range(size):
            stage[i] = capacities[i] * before[i]
        _substitute(factor, stage)
        gain = gains[0] + slope * (n + GAMMA)
        if not _add_surface_heat(stage, responses, gain, radiation, convection, surface, heat):
            return False
        for i in range(size):
            after[i] = capacities[i] * (before[i] + (1 - GAMMA) / GAMMA * (stage[i] - before[i]))
        _substitute(factor, after)
        gain = gains[0] + slope * (n + 1)
        if not _add_surface_heat(after, responses, gain, radiation, convection, surface, heat):
            return False
    return True
