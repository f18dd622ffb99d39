"""The route of Chutia and Chutia: match credibility levels, then read the membership back.

It shares no arithmetic with the operators, so each can check the other.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._cuts import Cut
from ._measures import highest_level, points
from ._number import FuzzyNumber, OfArrays, as_fuzzy

# An inverse credibility distribution. It jumps at 1/2 across a core, so it is told the half.
Inverse = Callable[[Floats, Any], Floats]


def by_credibility(
    x: FuzzyNumber | float,
    operation: str | Callable[[float], float],
    y: FuzzyNumber | float | None = None,
) -> FuzzyNumber:
    """``x`` and ``y`` joined by "+", "-", "*" or "/"; or a monotone function of ``x`` alone.

    Matching needs an operation that is monotone in each operand, so a factor must not straddle
    zero. The operators have no such limit.
    """
    left = as_fuzzy(x, "x")
    if callable(operation):
        if y is not None:
            raise InputError("a function takes x alone")
        left.apply(operation)  # which refuses one that is not monotone
        function = OfArrays(operation, 1, False)
        ends = function(np.array(left.support))
        return _Matched(
            partial(_matched, function, [(_inverse(left), ends[1] >= ends[0])]), left.exact
        )
    right = as_fuzzy(y, "y")
    sign = check.one_of("operation", operation, ("+", "-", "*", "/"))
    rising = [True, sign == "+"]
    if sign == "/":
        right._refuse_zero()
    if sign in "*/":
        if any(low < 0 < high for low, high in (left.support, right.support)):
            raise InputError(
                "with a factor that straddles zero, the result neither rises nor falls with the "
                f"other throughout, so no levels match; use x {sign} y"
            )
        rising = [right.support[0] >= 0, (left.support[0] >= 0) == (sign == "*")]
    joined = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}[sign]
    inverses = list(zip(map(_inverse, (left, right)), rising, strict=True))
    return _Matched(partial(_matched, joined, inverses), left.exact and right.exact)


def _inverse(number: FuzzyNumber) -> Inverse:
    if isinstance(number, _Matched):
        return number._inverse
    return (
        partial(_straight_inverse, number._corners)
        if number._straight
        else partial(_general_inverse, number)
    )


def _straight_inverse(corners: tuple[float, ...], level: Floats, upper: Any) -> Floats:
    """Eq. 2.4.1, solved for x."""
    a, b, c, d = corners
    return np.where(
        upper, (2 - 2 * level) * c + (2 * level - 1) * d, (1 - 2 * level) * a + 2 * level * b
    )


def _general_inverse(number: FuzzyNumber, level: Floats, upper: Any) -> Floats:
    return np.where(upper, *number._cuts(2 * np.minimum(level, 1 - level))[::-1])


def _matched(
    function: Any, operands: list[tuple[Inverse, bool]], level: Floats, upper: Any
) -> Floats:
    """An operand against which the result falls is taken at the opposite level."""
    values = [
        inverse(level, upper) if rising else inverse(1 - level, np.logical_not(upper))
        for inverse, rising in operands
    ]
    return function(*(value.ravel() for value in values)).reshape(level.shape)


def _cut_of(inverse: Inverse, alpha: Floats) -> Cut:
    return inverse(alpha / 2, False), inverse(1 - alpha / 2, True)


class _Matched(FuzzyNumber):
    def __init__(self, inverse: Inverse, exact: bool) -> None:
        self._inverse = inverse
        super().__init__(partial(_cut_of, inverse), exact=exact)

    def _distribution(self, values: Floats, before: Any) -> Floats:
        def holds(levels: Floats) -> np.ndarray:
            return before(self._inverse(levels, levels > 0.5), values.ravel())

        return highest_level(holds, values.size).reshape(values.shape)

    def credibility(self, x: ArrayLike = np.inf, *, at_least: ArrayLike = -np.inf) -> Any:
        if np.ndim(at_least) or at_least != -np.inf:
            return super().credibility(x, at_least=at_least)
        return self._distribution(points("x", x), np.less_equal)[()]

    def membership(self, x: ArrayLike) -> Any:
        values = points("x", x)
        up_to, below = (self._distribution(values, before) for before in (np.less_equal, np.less))
        return np.minimum(2 * np.minimum(up_to, 1 - below), 1)[()]
