"""Interval arithmetic on α-cuts. A cut is a pair of arrays, with an entry for each level."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ..core._checks import Floats

Cut: TypeAlias = tuple[Floats, Floats]


def trapezoid(alpha: Floats, *, corners: tuple[float, ...]) -> Cut:
    a, b, c, d = corners
    top = alpha == 1  # where rounding must not show
    return (
        np.where(top, b, np.minimum(a + alpha * (b - a), b)),
        np.where(top, c, np.maximum(d - alpha * (d - c), c)),
    )


def table(alpha: Floats, *, levels: Floats, lower: Floats, upper: Floats) -> Cut:
    return np.interp(alpha, levels, lower), np.interp(alpha, levels, upper)


def add(_alpha: Floats, x: Cut, y: Cut) -> Cut:
    return x[0] + y[0], x[1] + y[1]


def _hull(*values: Floats) -> Cut:
    return np.minimum.reduce(values), np.maximum.reduce(values)


def multiply(_alpha: Floats, x: Cut, y: Cut) -> Cut:
    return _hull(*(first * second for first in x for second in y))


def divide(_alpha: Floats, x: Cut, y: Cut) -> Cut:
    return _hull(*(first / second for first in x for second in y))


def raise_to(_alpha: Floats, base: Cut, exponent: Cut) -> Cut:
    """For a base on which the power is monotone."""
    return _hull(*(first**second for first in base for second in exponent))


def magnitude(_alpha: Floats, x: Cut) -> Cut:
    return np.maximum(np.maximum(x[0], -x[1]), 0), np.maximum(-x[0], x[1])


def root(_alpha: Floats, x: Cut, *, degree: int) -> Cut:
    low, high = (np.sign(end) * np.abs(end) ** (1 / degree) for end in x)
    return low, high


def monotone(
    _alpha: Floats, *inputs: Cut, function: Callable[..., Any], rising: tuple[bool, ...]
) -> Cut:
    """``function`` takes an array per input."""
    ends = [
        np.concatenate(cut if up else cut[::-1]) for cut, up in zip(inputs, rising, strict=True)
    ]
    low, high = function(*ends).reshape(2, -1)
    return _hull(low, high)
