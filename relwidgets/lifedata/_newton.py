"""Maximises a log-likelihood over the line z = a y - b.

All four standard laws have log-concave densities, so under any censoring the log-likelihood is
concave in (a, b) (Pratt, 1981, JASA 76), and damped Newton steps reach its one maximum.
"""

import math

import numpy as np

from ..core._checks import Floats
from ..core._jit import kernel, subroutine, summing
from ..core._vector_math import exp
from ._terms import above, below, between, density

# The columns of a result. The last three are minus the second derivatives.
A, B, LOGLIK, AA, AB, BB = range(6)
PLAIN_WEIBULL = -1  # a law, for data that `_weibull_surface` can take
_MOST_STEPS = 300
_NARROW = 1e-4  # in z; an interval's probability is then its width times the density

Surface = tuple[float, float, float, float, float, float]


@summing
def _weibull_surface(lower: Floats, upper: Floats, weights: Floats, a: float, b: float) -> Surface:
    """The commonest case without a branch: the Weibull, with exact and right-censored values."""
    exact = exact_y = total = by_y = by_square = 0.0
    for i in range(len(lower)):
        y, weight = lower[i], weights[i]
        failed = weight if upper[i] == y else 0.0
        hazard = weight * exp(a * y - b)
        exact += failed
        exact_y += failed * y
        total += hazard
        by_y += hazard * y
        by_square += hazard * y * y
    if not total < 1e100:
        return -math.inf, 0.0, 0.0, 0.0, 0.0, 0.0
    value = exact * (math.log(a) - b) + a * exact_y - total
    return value, exact / a + exact_y - by_y, total - exact, by_square + exact / a**2, -by_y, total


@subroutine
def _surface(
    law: int, log_alpha: float, lower: Floats, upper: Floats, weights: Floats, a: float, b: float
) -> Surface:
    """The log-likelihood of y, its gradient, and minus its Hessian."""
    if not a > 0:
        return -math.inf, 0.0, 0.0, 0.0, 0.0, 0.0
    if law == PLAIN_WEIBULL:
        return _weibull_surface(lower, upper, weights, a, b)
    alpha = math.exp(log_alpha)
    total = by_a = by_b = aa = ab = bb = exact = 0.0
    for i in range(len(lower)):
        low, high, weight = lower[i], upper[i], weights[i]
        if high == math.inf:
            if low == -math.inf:
                continue
            y = low
            value, slope, curve = above(law, a * y - b, alpha, log_alpha)
        elif a * (high - low) < _NARROW:
            y = (low + high) / 2
            value, slope, curve = density(law, a * y - b, alpha, log_alpha)
            value += math.log(high - low) if high > low else 0.0
            exact += weight
        elif low == -math.inf:
            y = high
            value, slope, curve = below(law, a * y - b, alpha)
        else:
            y = high
            value, first, slope, bend, curve, mixed = between(
                law, a * low - b, a * high - b, alpha, log_alpha
            )
            by_a += weight * first * low
            by_b -= weight * first
            aa -= weight * low * (bend * low + 2 * mixed * high)
            ab += weight * (bend * low + mixed * (low + high))
            bb -= weight * (bend + 2 * mixed)
        total += weight * value
        by_a += weight * slope * y
        by_b -= weight * slope
        aa -= weight * curve * y * y
        ab += weight * curve * y
        bb -= weight * curve
    if not total > -1e100:
        return -math.inf, 0.0, 0.0, 0.0, 0.0, 0.0
    return total + exact * math.log(a), by_a + exact / a, by_b, aa + exact / (a * a), ab, bb


@subroutine
def _step(here: Surface, along_a: float, along_b: float, a: float) -> tuple[float, float]:
    _, by_a, by_b, aa, ab, bb = here
    if math.isnan(along_a):
        # Where the surface is a plane or a ridge, a little curvature keeps the step finite.
        bb = max(bb, 1e-12 * abs(by_b), 1e-300)
        rest = max(aa - ab * ab / bb, 1e-14 * aa, 1e-300)
        step_a = (by_a - ab / bb * by_b) / rest
        step_a = min(max(step_a, -0.9 * a), 9 * a)
        return step_a, (by_b - ab * step_a) / bb
    slope = by_a * along_a + by_b * along_b
    curve = aa * along_a**2 + 2 * ab * along_a * along_b + bb * along_b**2
    length = slope / max(curve, 1e-12 * abs(slope), 1e-300)
    if along_a != 0:
        length = min(max(length * along_a, -0.9 * a), 9 * a) / along_a
    return length * along_a, length * along_b


@subroutine
def _line_search(
    law: int,
    log_alpha: float,
    lower: Floats,
    upper: Floats,
    weights: Floats,
    a: float,
    b: float,
    step_a: float,
    step_b: float,
    here: Surface,
    gain: float,
) -> tuple[float, Surface]:
    """A multiple of the step at which the climb has nearly levelled off.

    Newton's own step is far too short down the wall of an exponential, and far too long on a
    plain, so the top is bracketed from both sides.
    """
    short, long, length, best = 0.0, math.inf, 1.0, here
    for _ in range(200):
        there = _surface(
            law, log_alpha, lower, upper, weights, a + length * step_a, b + length * step_b
        )
        slope = there[1] * step_a + there[2] * step_b
        higher = there[0] >= best[0] - 1e-13 * abs(best[0])
        if higher and abs(slope) <= 0.3 * gain:
            return length, there
        if higher and slope > 0:
            short, best = length, there
        else:
            long = length
        if long - short < 1e-9 * long or short > 1e12:
            break
        length = 2 * length if long == math.inf else (short + long) / (2 if short else 3)
    return short, best


@kernel
def maximise(
    law: int,
    log_alpha: float,
    lower: Floats,
    upper: Floats,
    weights: Floats,
    along_a: float,
    along_b: float,
    results: Floats,
) -> None:
    """For each row of ``weights``, climb from the (a, b) in that row of ``results``.

    The search is free if ``along_a`` is NaN, and else stays on the line of that direction. A row
    that does not converge gets NaN as its log-likelihood, and a hopeless start minus infinity.
    """
    for row in range(len(weights)):
        a, b, own = results[row, A], results[row, B], weights[row]
        here = _surface(law, log_alpha, lower, upper, own, a, b)
        value = here[0] if here[0] == -math.inf else np.nan
        for _ in range(_MOST_STEPS if here[0] > -math.inf else 0):
            step_a, step_b = _step(here, along_a, along_b, a)
            gain = here[1] * step_a + here[2] * step_b
            if gain < 1e-10 + 1e-15 * abs(here[0]):  # so close that the step needs no check
                a, b, value = a + step_a, b + step_b, here[0] + gain / 2
                break
            length, there = _line_search(
                law, log_alpha, lower, upper, own, a, b, step_a, step_b, here, gain
            )
            if (
                gain < 1e-5 + 1e-9 * abs(here[0]) and not there[0] > here[0]
            ):  # rounding hides what is left
                value = here[0]
                break
            a, b, here = a + length * step_a, b + length * step_b, there
        results[row, A], results[row, B], results[row, LOGLIK] = a, b, value
        results[row, AA], results[row, AB], results[row, BB] = here[3], here[4], here[5]
