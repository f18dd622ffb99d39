"""What one observation adds to the log-likelihood, with its first two derivatives in z."""

import math

from ..core._jit import helper, subroutine
from ._standard import EXPONENTIATED, LARGEST, NORMAL, SMALLEST

Terms = tuple[float, float, float]
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


@helper
def _exp(z: float) -> float:
    """Capped, so that an absurd trial point scores terribly instead of overflowing."""
    return math.exp(min(z, 300.0))


@helper
def log_one_minus_exp(x: float) -> float:
    return math.log(-math.expm1(x)) if x > -0.7 else math.log1p(-math.exp(x))


@helper
def _mirrored(terms: Terms) -> Terms:
    return terms[0], -terms[1], terms[2]


@helper
def _smallest_density(z: float) -> Terms:
    u = _exp(z)
    return z - u, 1 - u, -u


@helper
def _smallest_above(z: float) -> Terms:
    u = _exp(z)
    return -u, -u, -u


@subroutine
def _smallest_below(z: float) -> Terms:
    u = _exp(z)
    if z < -20:
        return z - u / 2, 1 - u / 2, -u / 2
    if u > 0.7:
        above = math.exp(-u)
        value, rate = math.log1p(-above), u * above / (1 - above)
    else:
        share = -math.expm1(-u)
        value, rate = math.log(share), u * (1 - share) / share
    return value, rate, rate * (1 - u - rate)


@subroutine
def _normal_above(z: float) -> Terms:
    log_density = -z * z / 2 - _LOG_ROOT_TWO_PI
    if z > 30:  # erfc underflows soon after; this is Laplace's continued fraction
        excess = 1 / (z + 2 / (z + 3 / (z + 4 / (z + 5 / z))))
        return log_density - math.log(z + excess), -z - excess, -(z + excess) * excess
    tail = math.erfc(abs(z) / math.sqrt(2)) / 2
    value = math.log(tail) if z > 0 else math.log1p(-tail)
    hazard = math.exp(log_density - value)
    return value, -hazard, -hazard * (hazard - z)


@subroutine
def _exponentiated_density(z: float, alpha: float, log_alpha: float) -> Terms:
    own, base = _smallest_density(z), _smallest_below(z)
    return (
        log_alpha + alpha * base[0] + (own[0] - base[0]),
        alpha * base[1] + (own[1] - base[1]),
        alpha * base[2] + (own[2] - base[2]),
    )


@subroutine
def _exponentiated_above(z: float, alpha: float, log_alpha: float) -> Terms:
    u = _exp(z)
    if u > 40 + max(log_alpha, 0.0):
        return log_alpha - u, -u, -u
    base = _smallest_below(z)
    value = log_one_minus_exp(alpha * base[0])
    odds, rate = math.exp(alpha * base[0] - value), alpha * base[1]
    if odds == 0:
        return value, 0.0, 0.0
    return value, -odds * rate, -odds * (alpha * base[2] + rate * rate * (1 + odds))


@helper
def density(law: int, z: float, alpha: float, log_alpha: float) -> Terms:
    if law == SMALLEST:
        return _smallest_density(z)
    if law == LARGEST:
        return _mirrored(_smallest_density(-z))
    if law == NORMAL:
        return -z * z / 2 - _LOG_ROOT_TWO_PI, -z, -1.0
    return _exponentiated_density(z, alpha, log_alpha)


@helper
def above(law: int, z: float, alpha: float, log_alpha: float) -> Terms:
    if law == SMALLEST:
        return _smallest_above(z)
    if law == LARGEST:
        return _mirrored(_smallest_below(-z))
    if law == NORMAL:
        return _normal_above(z)
    return _exponentiated_above(z, alpha, log_alpha)


@helper
def below(law: int, z: float, alpha: float) -> Terms:
    if law == LARGEST:
        return _mirrored(_smallest_above(-z))
    if law == NORMAL:
        return _mirrored(_normal_above(-z))
    base, power = _smallest_below(z), alpha if law == EXPONENTIATED else 1.0
    return power * base[0], power * base[1], power * base[2]


@helper
def _difference(large: Terms, small: Terms) -> tuple[float, float, float, float, float, float]:
    """log(exp(large) - exp(small)); its slopes and curvatures in each; and the mixed one."""
    rest = log_one_minus_exp(min(small[0] - large[0], 0.0))
    odds = math.exp(small[0] - large[0] - rest)
    if odds == 0:
        return large[0], large[1], 0.0, large[2], 0.0, 0.0
    both = odds * (1 + odds)
    return (
        large[0] + rest,
        (1 + odds) * large[1],
        -odds * small[1],
        (1 + odds) * large[2] - both * large[1] ** 2,
        -odds * small[2] - both * small[1] ** 2,
        both * large[1] * small[1],
    )


@subroutine
def between(
    law: int, low: float, high: float, alpha: float, log_alpha: float
) -> tuple[float, float, float, float, float, float]:
    """The value, slopes at (low, high), curvatures at (low, high), and the mixed curvature."""
    survived = above(law, low, alpha, log_alpha)
    if survived[0] < -0.7:
        return _difference(survived, above(law, high, alpha, log_alpha))
    value, up, down, up2, down2, mixed = _difference(
        below(law, high, alpha), below(law, low, alpha)
    )
    return value, down, up, down2, up2, mixed
