"""Model (3) on an even grid, by finite volumes and strong-stability-preserving steps.

Fluxes are central where the cell Péclet number is at most 2. Beyond that, just enough of the slope
goes through the monotonised-central limiter to keep every weight positive, so the scheme is of
second order at any Péclet number. A step is an average of Euler stages (Spiteri and Ruuth's
SSP(s, 2)), each too short to empty a cell, so no state can turn negative.
"""

import math

from ..core._checks import Floats
from ..core._jit import helper, kernel, subroutine

SCRATCH_ROWS = 10
_MOST_STAGES = 40


@helper
def _limited(behind: float, ahead: float) -> float:
    size = min(2 * abs(behind), 2 * abs(ahead), abs(behind + ahead) / 2)
    return math.copysign(size, ahead) if behind * ahead > 0 else 0.0


@helper
def _central_share(p: Floats, width: float) -> float:
    dispersion, velocity = p[13], p[14]
    return 1.0 if velocity * width <= 2 * dispersion else 2 * dispersion / (velocity * width)


@subroutine
def _stage(
    p: Floats, g: float, width: float, dt: float, old: Floats, new: Floats, flux: Floats
) -> None:
    """Rows are S, I and C. The last column mirrors the one two before it."""
    grow, e, ei, m, r, v, intake, half = p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]
    m0, volume, k, dispersion, u, crowding = p[8], p[10], p[12], p[13], p[14], p[0] / p[15]
    cells = old.shape[1] - 2
    s, i, c = old[0], old[1], old[2]
    walk, carry = dt / width**2, dt / width
    central = _central_share(p, width)
    ahead = (u * central / 2 - dispersion / width) * carry
    # Separate loops, each with one output, are what the compiler vectorises best.
    for n in range(cells):
        infections = s[n + 1] * (e * c[n + 1] / (half + c[n + 1]) + ei * i[n + 1])
        flux[n] = dt * infections
    out = new[0]
    stay, crowd, back = 1 - 2 * walk + dt * (grow - m), dt * crowding, dt * r
    for n in range(cells):
        here = s[n + 1]
        out[n + 1] = (
            here * (stay - crowd * here) - flux[n] + walk * (s[n] + s[n + 2]) + back * i[n + 1]
        )
    out = new[1]
    stay = 1 - 2 * walk - dt * (m + r + v)
    for n in range(cells):
        out[n + 1] = stay * i[n + 1] + walk * (i[n] + i[n + 2]) + flux[n]
    out = new[2]
    own = u * carry - ahead  # the flux through a face is own * C before it + ahead * C after it
    stay, eaten = 1 - own + ahead - dt * k, dt * intake
    for n in range(cells):
        out[n + 1] = (
            c[n + 1] * (stay - eaten * (s[n + 1] + i[n + 1])) + own * c[n] - ahead * c[n + 2]
        )
    # The last node has half a cell, out of which the water carries what it holds.
    kept = 1 - 2 * own - dt * k - eaten * (s[cells] + i[cells])
    out[cells] = c[cells] * kept + 2 * own * c[cells - 1]
    if central < 1:
        rest = (1 - central) * u * carry / 2
        flux[0] = rest * (c[1] - c[0])
        for n in range(cells - 1):
            flux[n + 1] = rest * _limited(c[n + 1] - c[n], c[n + 2] - c[n + 1])
        flux[cells] = -flux[cells - 1]
        for n in range(cells):
            out[n + 1] += flux[n] - flux[n + 1]
    out[0] = c[0] + dt * (g - m0 * c[0]) / volume
    new[0, 0] = new[1, 0] = 0.0
    for row in range(3):
        new[row, cells + 1] = new[row, cells - 1]


@subroutine
def _fastest_losses(p: Floats, width: float, state: Floats) -> tuple[float, float]:
    """The fastest reaction, and the fastest rate at which anything empties a cell."""
    s = i = 0.0
    for n in range(state.shape[1]):
        s, i = max(s, state[0, n]), max(i, state[1, n])
    s, i = 1.5 * s, 1.5 * i  # they may grow during the step
    of_s = p[0] * s / p[15] + p[1] + p[2] * i + p[3]
    of_i, of_c = p[3] + p[4] + p[5], p[12] + p[6] * (s + i)
    transport = 2 * p[13] / width**2 + (2 - _central_share(p, width)) * p[14] / width
    reaction = max(max(p[0], of_s / 2, of_i), max(p[2] * s, of_c, p[8] / p[10]))
    return reaction, max(2 / width**2 + max(of_s, of_i), transport + of_c, p[8] / p[10])


@subroutine
def _step(p: Floats, g: float, width: float, length: float, stages: int, scratch: Floats) -> None:
    state, first, second, flux = scratch[0:3], scratch[3:6], scratch[6:9], scratch[9]
    dt = length / (stages - 1)
    _stage(p, g, width, dt, state, first, flux)
    for _ in range(stages - 1):
        _stage(p, g, width, dt, first, second, flux)
        first, second = second, first
    share = 1 / stages
    for row in range(3):
        target, last = state[row], first[row]
        for n in range(len(target)):
            target[n] = share * target[n] + (1 - share) * last[n]


@kernel
def solve(
    table: Floats,
    start: Floats,
    width: float,
    times: Floats,
    cleanup: float,
    remaining: float,
    scratch: Floats,
    out: Floats,
) -> None:
    """Fill ``out[run, quantity, time, node]`` with S, I, C and risk, for each row of parameters."""
    cells = out.shape[3] - 1
    for run in range(len(table)):
        p, state, now = table[run], scratch[0:3], 0.0
        for row in range(3):
            for n in range(cells + 2):
                state[row, n] = start[row]
        state[0, 0], state[1, 0], state[2, 0] = 0.0, 0.0, p[9]
        for moment in range(len(times)):
            while now < times[moment]:
                after = now >= cleanup
                end = times[moment] if after else min(times[moment], cleanup)
                reaction, losses = _fastest_losses(p, width, state)
                # Steps start short, while the start-up is quick, and shrink with the cells.
                wanted = min(width * min(0.25 + 0.1 * now, 3.0), 1.0) / max(reaction / 1.3, 1.0)
                length = min(wanted, (_MOST_STAGES - 1) / losses)
                length = (end - now) / math.ceil((end - now) / length)
                stages = max(math.ceil(length * losses) + 1, 3)
                _step(p, p[11] * (remaining if after else 1.0), width, length, stages, scratch)
                now = end if end - now < 1.5 * length else now + length
            for row in range(3):
                source, target = state[row], out[run, row, moment]
                for n in range(cells + 1):
                    target[n] = source[n]
            s, i, risk = state[0], state[1], out[run, 3, moment]
            for n in range(cells + 1):
                risk[n] = i[n] / (s[n] + i[n] + 1e-300)
            risk[0] = risk[1]  # the limit of 0 / 0, to second order
