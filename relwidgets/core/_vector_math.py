"""Branch-free exponentials and logarithms that LLVM can vectorise; numba's own call scalar libm.

Relative errors are below 2e-8 unless a function says otherwise.
 Arguments must not be NaN.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from ._jit import helper

LOG2_E = 1 / math.log(2)
# Adding this rounds to a whole number and leaves its biased exponent in the lowest bits.
_ROUNDER = 1.5 * 2.0**52 + 1023
_SINGLE_ROUNDER = np.float32(1.5 * 2.0**23)
_SINGLE_ONE = np.float32(1)
# log(2) in two pieces, of which the first multiplies whole numbers exactly.
_LN2_HIGH, _LN2_LOW = 0.693359375, -2.1219444005469057e-4
_TAYLOR = tuple(1 / math.factorial(power) for power in range(12, -1, -1))


def _excess_polynomial(degree: int) -> list[float]:
    """Coefficients of (2**r - 1) / r for r from -1/2 to 1/2."""
    nodes = np.polynomial.chebyshev.chebpts1(32) / 2
    return np.polynomial.polynomial.polyfit(
        nodes, np.expm1(nodes / LOG2_E) / nodes, degree
    ).tolist()


_C0, _C1, _C2, _C3, _C4, _C5 = _excess_polynomial(5)
_S0, _S1, _S2, _S3, _S4 = map(np.float32, _excess_polynomial(4))
_ROOT_HALF_BITS = np.float32(0.5**0.5).view(np.int32)
_SINGLE_LN2 = np.float32(math.log(2))
_EXCESSES = np.polynomial.chebyshev.chebpts1(32) * 0.354 + 0.061
_LOG_SERIES = tuple(np.polyfit(_EXCESSES, np.log1p(_EXCESSES) / _EXCESSES, 7).astype(np.float32))


def _bit_cast(source: Any, target: Any) -> Any:
    def define(_context: Any, _value: Any) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            return builder.bitcast(arguments[0], context.get_value_type(target))

        return target(source), generate

    return intrinsic(define)


float_bits = _bit_cast(types.float64, types.int64)
_from_bits = _bit_cast(types.int64, types.float64)
_single_bits = _bit_cast(types.float32, types.int32)
_single_from_bits = _bit_cast(types.int32, types.float32)


@helper
def _split_exp2(x: float) -> tuple[float, float]:
    """Return ``(power, excess)`` with 2**x = power * (1 + excess)."""
    x = min(max(x, -1023.0), 1000.0)
    rounded = x + _ROUNDER
    r = x - (rounded - _ROUNDER)
    excess = r * (_C0 + r * (_C1 + r * (_C2 + r * (_C3 + r * (_C4 + r * _C5)))))
    return _from_bits(float_bits(rounded) << 52), excess


@helper
def exp2(x: float) -> float:
    """2**x, flushed to zero below 2**-1022 and capped at 2**1000."""
    power, excess = _split_exp2(x)
    return power * excess + power


@helper
def exp(x: float) -> float:
    """e**x to the last digit or two, for x from -700 to 700; beyond, it stays at those values."""
    x = min(max(x, -700.0), 700.0)
    rounded = x * LOG2_E + _ROUNDER
    whole = rounded - _ROUNDER
    r = (x - whole * _LN2_HIGH) - whole * _LN2_LOW
    series = 0.0
    for coefficient in _TAYLOR:
        series = series * r + coefficient
    return _from_bits(float_bits(rounded) << 52) * series


@helper
def one_minus_exp(x: float) -> float:
    """1 - exp(-x), accurate for tiny x too."""
    power, excess = _split_exp2(-x * LOG2_E)
    return (1.0 - power) - power * excess


@helper
def exp2_single(x: np.float32) -> np.float32:
    """2**x in single precision, which fills a vector twice over. Good to 3e-7, for |x| < 120."""
    rounded = x + _SINGLE_ROUNDER
    r = x - (rounded - _SINGLE_ROUNDER)
    mantissa = _SINGLE_ONE + r * (_S0 + r * (_S1 + r * (_S2 + r * (_S3 + r * _S4))))
    return _single_from_bits(np.int32(_single_bits(mantissa) + (_single_bits(rounded) << 23)))


@helper
def scaled_exp2(factor: float, x: np.float32) -> float:
    """factor * 2**x for |x| < 120. Its distance from ``factor`` is good to 3e-7, however small."""
    rounded = x + _SINGLE_ROUNDER
    r = x - (rounded - _SINGLE_ROUNDER)
    excess = r * (_S0 + r * (_S1 + r * (_S2 + r * (_S3 + r * _S4))))
    power = factor * _single_from_bits(np.int32(_single_bits(rounded) + 127 << 23))
    return power * excess + power


@helper
def log_single(x: np.float32) -> np.float32:
    """The natural logarithm of a positive, normal number, good to 3e-7."""
    exponent = np.int32(np.int32(_single_bits(x) - _ROOT_HALF_BITS) >> 23)
    excess = _single_from_bits(np.int32(_single_bits(x) - (exponent << 23))) - _SINGLE_ONE
    series = np.float32(0)
    for coefficient in _LOG_SERIES:
        series = series * excess + coefficient
    return series * excess + np.float32(exponent) * _SINGLE_LN2
