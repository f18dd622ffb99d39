"""The first time at which something that should stay positive no longer does."""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from ..core import _checks as check
from ..core._checks import Floats
from ..core._progress import checkpoint

HORIZON = 1e12
_DECADES = 24


def first_crossing(
    reserve: Callable[[Floats], Floats], horizon: float, per_decade: int = 64
) -> float:
    """0 if ``reserve`` starts negative, and infinity if it is not by the horizon.

    Time is scanned decade by decade, so the unit does not matter, and nothing far beyond the
    crossing is ever evaluated. A dip between two scanned times is missed.
    """
    check.positive("horizon", horizon)
    if reserve(np.zeros(1))[0] < 0:
        return 0.0
    steps, before = 10 ** (np.arange(1 - per_decade, 1) / per_decade), 0.0
    for decade in range(1 - _DECADES, 1):
        checkpoint()
        times = horizon * 10.0**decade * steps
        if len(below := np.flatnonzero(reserve(times) < 0)):
            start, end = times[below[0] - 1] if below[0] else before, times[below[0]]
            return optimize.brentq(
                lambda t: float(np.clip(reserve(np.array([t]))[0], -1e6, 1e6)),
                start,
                end,
                xtol=1e-10 * end,
            )
        before = times[-1]
    return math.inf
