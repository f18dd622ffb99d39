"""The nonparametric estimate from intervals (Turnbull, 1976, JRSS B 38)."""

import numpy as np

from ..core._checks import Floats, Ints
from ..core._errors import InputError
from ..core._jit import kernel
from ..core._progress import checkpoint
from ._data import LifeData

_TOLERANCE = 1e-4  # the log-likelihood per unit is then at most this far below its maximum
_MOST_WORK = 2e9


def turnbull(data: LifeData) -> tuple[Floats, Floats]:
    """The upper end of each step that has one, and F there."""
    tally = data._tally
    lower, upper = (tally.index.get_level_values(i).to_numpy() for i in (0, 1))
    starts = np.where(lower == upper, lower, np.nextafter(lower, np.inf))
    # Probability can only sit where a start is directly followed by an end.
    ends = np.unique(upper)
    steps = ends[np.diff(np.searchsorted(np.sort(starts), ends, side="right"), prepend=0) > 0]
    first, after = np.searchsorted(steps, starts), np.searchsorted(steps, upper, side="right")
    mass, scratch = np.full(len(steps), 1 / len(steps)), np.empty((2, len(steps) + 1))
    shares = tally.to_numpy() / data.size
    rounds = 1 + 1_000_000 // len(first)
    for _ in range(1 + int(_MOST_WORK / (rounds * len(first)))):
        if _redistribute(first, after, shares, mass, scratch, rounds) < _TOLERANCE:
            shown = (mass > _TOLERANCE / data.size) & (steps < np.inf)
            return steps[shown], np.cumsum(mass)[shown]
        checkpoint()
    raise InputError("Turnbull's estimate did not converge; round the intervals' ends")


@kernel
def _redistribute(
    first: Ints, after: Ints, shares: Floats, mass: Floats, scratch: Floats, rounds: int
) -> float:
    """Share each observation among its steps in proportion to their mass, until that settles.

    Returns the fastest relative growth of a step in the last round.
    """
    below, change = scratch[0], scratch[1]
    fastest = np.inf
    for _ in range(rounds):
        below[0] = change[0] = 0.0
        for step in range(len(mass)):
            below[step + 1], change[step + 1] = below[step] + mass[step], 0.0
        for row in range(len(first)):
            pull = shares[row] / (below[after[row]] - below[first[row]])
            change[first[row]] += pull
            change[after[row]] -= pull
        growth = fastest = 0.0
        for step in range(len(mass)):
            growth += change[step]
            mass[step] = max(mass[step] * growth, 1e-200)
            fastest = max(fastest, growth)
        if fastest < 1 + 1e-9:
            break
    return fastest - 1
