"""Profile likelihoods, and the bounds where they have fallen by a given amount."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy import optimize

from ..core._checks import Floats
from ..core._progress import checkpoint
from ._form import Form
from ._quantities import Origin, Quantity, Slope, Third
from ._ridge import Ridge, Station


def bounds(
    quantity: Quantity, top: Station, ridge: Ridge | None, drop: float
) -> tuple[float, float]:
    """The least and greatest working value among all fits within ``drop`` of the best."""
    floor = top.loglik - drop
    if ridge is None:
        return _in_section(quantity, top, floor)
    places, open_ends = _places_above(ridge, top, floor)
    if isinstance(quantity, Third):
        ends = [float(quantity.working(ridge.at(s).form)) for s in (places[0], places[-1])]
        limits = ridge.third_limits
        low, high = sorted(limits[i] if open_ends[i] else ends[i] for i in (0, 1))
        return low, high
    known: dict[float, tuple[float, float]] = {}

    def both(s: float) -> tuple[float, float]:
        if s not in known:
            known[s] = _in_section(quantity, ridge.at(s), floor)
        return known[s]

    low = -_greatest(lambda s: -both(s)[0], places)[1]
    high = _greatest(lambda s: both(s)[1], places)[1]
    if not isinstance(quantity, Slope | Origin):
        far = both(math.inf) if open_ends[1] and ridge.at(math.inf).loglik > floor else (low, high)
        return min(low, far[0]), max(high, far[1])
    for is_open, runs_to in zip(open_ends, ridge.runaways, strict=True):
        if is_open and quantity.name in runs_to:
            low, high = min(low, runs_to[quantity.name]), max(high, runs_to[quantity.name])
    return low, high


def held_at(quantity: Slope | Origin, working: float, top: Station, ridge: Ridge | None) -> Station:
    """The best fit in which a parameter has this working value."""

    def held(station: Station) -> Station:
        v = quantity.coordinate_of(station.section, working)
        return station._replace(peak=quantity.held(station.section, v, station.peak))

    if ridge is None:
        return held(top)
    best, _ = _greatest(lambda s: held(ridge.at(s)).loglik, ridge.stretch(top))
    return held(ridge.at(best))


def contour(top: Station, drop: float, count: int = 96) -> Form:
    """Two-parameter fits all round the maximum, whose log-likelihood is ``drop`` below it."""
    section, peak = top.section, top.peak
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    rays = section.covariance_root(peak) @ np.array([np.cos(angles), np.sin(angles)])

    def excess(radius: float, ray: Floats) -> float:
        a, b = np.array([peak.a, peak.b]) + radius * ray
        return min(peak.loglik - section.climb(a, b, (0.0, 0.0)).loglik, 1e4) - drop

    radii = [_crossing(partial(excess, ray=ray), 0.0, math.sqrt(2 * drop), 1e6) for ray in rays.T]
    return section.form(*(np.array([[peak.a], [peak.b]]) + rays * radii))


def _in_section(quantity: Quantity, station: Station, floor: float) -> tuple[float, float]:
    section, peak = station.section, station.peak
    centre = quantity.coordinate(section, peak.a, peak.b)
    reach = math.sqrt(2 * max(peak.loglik - floor, 0))
    if not math.isfinite(centre) or reach < 1e-4:
        return (quantity.working_at(section, centre),) * 2

    def excess(v: float) -> float:
        """Close to linear in v, which makes the root quick to find."""
        if v == centre:
            return -reach
        fall = peak.loglik - quantity.held(section, v, peak).loglik
        return math.sqrt(2 * min(max(fall, 0), 1e4)) - reach

    checkpoint()
    size = 1e-6 / max(1.0, section.covariance_root(peak)[0, 0] / peak.a)
    moves = (section.covariance_root(peak) * size).T.tolist()
    changes = [quantity.coordinate(section, peak.a + a, peak.b + b) - centre for a, b in moves]
    step = min(1.2 * reach * math.hypot(*changes) / size, 3 * max(1, abs(centre))) or 1e-9
    ends = [_crossing(excess, centre, side * step, quantity.farthest) for side in (-1, 1)]
    low, high = sorted(quantity.working_at(section, v) for v in ends)
    return low, high


def _crossing(excess: Callable[[float], float], start: float, step: float, limit: float) -> float:
    inside = start
    while abs(step) < limit:
        if excess(start + step) > 0:
            return optimize.brentq(excess, inside, start + step, xtol=1e-8 * abs(step))
        inside, step = start + step, 2 * step
    return math.copysign(math.inf, step)


def _places_above(ridge: Ridge, top: Station, floor: float) -> tuple[list[float], list[bool]]:
    """Places that span the ridge where it is above ``floor``, and whether each end is open."""
    grid = sorted({*ridge.stretch(top), top.s})
    above = [index for index, s in enumerate(grid) if ridge.at(s).loglik > floor]
    ends, open_ends = [], []
    for index, side in ((above[0], -1), (above[-1], 1)):
        open_ends.append(not 0 <= index + side < len(grid))
        ends.append(
            grid[index]
            if open_ends[-1]
            else optimize.brentq(
                lambda s: ridge.at(s).loglik - floor, grid[index], grid[index + side], xtol=1e-8
            )
        )
    between = np.linspace(ends[0], ends[1], 5).tolist() if len(above) < 5 else ends
    return sorted({*between, *(grid[index] for index in above)}), open_ends


def _greatest(function: Callable[[float], float], places: Sequence[float]) -> tuple[float, float]:
    """Where the function is greatest, and its value: the best place, refined between neighbours."""
    values = [function(s) for s in places]
    index = int(np.argmax(values))
    low, high = max(index - 1, 0), min(index + 1, len(places) - 1)
    if not math.isfinite(values[index]) or low == high:
        return places[index], values[index]
    found = optimize.minimize_scalar(
        lambda s: -max(function(s), -1e100),
        bounds=(places[low], places[high]),
        method="bounded",
        options={"xatol": 1e-3 * (places[high] - places[low])},
    )
    return max((float(found.x), -found.fun), (places[index], values[index]), key=lambda p: p[1])
