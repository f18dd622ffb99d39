"""Fuzzy numbers and their operators."""

import math
import numbers
import operator
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._batch import BatchFunction
from ..core._checks import Floats
from ..core._errors import InputError
from . import _cuts
from ._expression import Rule, Step
from ._measures import Measured

_ENDS = np.array([0.0, 1.0])
_OPERATORS: dict[Any, Callable[..., Any]] = {
    np.add: operator.add,
    np.subtract: operator.sub,
    np.multiply: operator.mul,
    np.divide: operator.truediv,
    np.power: operator.pow,
    np.negative: operator.neg,
    np.absolute: abs,
    np.square: lambda x: x**2,
    np.sqrt: lambda x: x.root(2),
    np.cbrt: lambda x: x.root(3),
    np.reciprocal: lambda x: x.inverse(),
}


class FuzzyNumber(Measured):
    """What `Triangular`, `Trapezoidal` and `Interval` are, and what operations on them give.

    Operators act on α-cuts, and treat their operands as unrelated, so ``x - x`` is not 0.
    NumPy's functions of one argument, such as ``np.exp``, work where they are monotone.

    Attributes:
        exact: False if a search went into it, so that its cuts may be too narrow.
    """

    def __init__(
        self,
        rule: Rule,
        operands: Iterable["FuzzyNumber"] = (),
        *,
        exact: bool = True,
        kinks: Iterable[float] = (),
    ) -> None:
        inputs = list(operands)
        self._step, self._straight = Step(rule, tuple(item._step for item in inputs)), False
        self.exact: bool = exact and all(item.exact for item in inputs)
        self._kinks = frozenset(kinks).union(*(item._kinks for item in inputs))
        # The operands know their own ends, so a new step costs the same however deep they are.
        ends = [(np.array(x._corners[:2]), np.array(x._corners[:1:-1])) for x in inputs]
        with np.errstate(all="ignore"):
            low, high = rule(_ENDS, *ends)
        self._corners = tuple(np.sort([*low, *high]).tolist())
        if not all(map(math.isfinite, (*self._corners, self._corners[3] - self._corners[0]))):
            raise InputError("the result is too large for floating-point numbers")

    def __repr__(self) -> str:
        (a, d), (b, c) = self.support, self.core
        core = f"{b:.6g}" if b == c else f"{b:.6g} to {c:.6g}"
        how = "exact" if self.exact else "found by search"
        return f"<FuzzyNumber: support {a:.6g} to {d:.6g}, core {core}; {how}>"

    def __add__(self, other: Any) -> "FuzzyNumber":
        if not _is_operand(other):
            return NotImplemented
        right = as_fuzzy(other)
        if self._straight and right._straight:
            return _straight(map(operator.add, self._corners, right._corners))
        return FuzzyNumber(_cuts.add, (self, right))

    def __mul__(self, other: Any) -> "FuzzyNumber":
        if not _is_operand(other):
            return NotImplemented
        right = as_fuzzy(other)
        for shape, factor in ((self, right), (right, self)):
            if shape._straight and factor._is_crisp:
                return _straight(corner * factor.core[0] for corner in shape._corners)
        return FuzzyNumber(_cuts.multiply, (self, right))

    def __truediv__(self, other: Any) -> "FuzzyNumber":
        if not _is_operand(other):
            return NotImplemented
        right = as_fuzzy(other)
        right._refuse_zero()
        if self._straight and right._is_crisp:
            return _straight(corner / right.core[0] for corner in self._corners)
        return FuzzyNumber(_cuts.divide, (self, right))

    def __pow__(self, other: Any) -> "FuzzyNumber":
        if not _is_operand(other):
            return NotImplemented
        exponent, base = as_fuzzy(other), self
        if exponent.support[0] < 0 or (exponent.support[0] == 0 and not exponent._is_crisp):
            self._refuse_zero()
        if exponent._is_crisp and exponent.core[0].is_integer():
            base = self if exponent.core[0] % 2 else abs(self)
        elif self.support[0] < 0:
            raise InputError(
                f"the support reaches down to {self.support[0]:g}, and a negative number has only "
                "whole powers; for an odd root, use root(n)"
            )
        return FuzzyNumber(_cuts.raise_to, (base, exponent))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "FuzzyNumber":
        return self * -1

    def __pos__(self) -> "FuzzyNumber":
        return self

    def __abs__(self) -> "FuzzyNumber":
        return FuzzyNumber(_cuts.magnitude, (self,))

    def __sub__(self, other: Any) -> "FuzzyNumber":
        return self + -as_fuzzy(other) if _is_operand(other) else NotImplemented

    def __rsub__(self, other: Any) -> "FuzzyNumber":
        return -self + other

    def __rtruediv__(self, other: Any) -> "FuzzyNumber":
        return as_fuzzy(other) / self if _is_operand(other) else NotImplemented

    def __rpow__(self, other: Any) -> "FuzzyNumber":
        return as_fuzzy(other) ** self if _is_operand(other) else NotImplemented

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options or not all(map(_is_operand, inputs)):
            return NotImplemented
        if ufunc in _OPERATORS:
            return _OPERATORS[ufunc](*map(as_fuzzy, inputs))
        if ufunc.nin == 1:
            return self.apply(ufunc, vectorized=True)
        name = f"np.{ufunc.__name__}"
        raise InputError(f"for {name} of fuzzy numbers, use rw.fuzzy.extend({name}, x, y)")

    def inverse(self) -> "FuzzyNumber":
        return 1 / self

    def root(self, n: int = 2) -> "FuzzyNumber":
        """The real nth root. An odd one takes negative values too."""
        degree = check.integer("n", n, 1)
        if degree % 2 == 0 and self.support[0] < 0:
            raise InputError(
                f"an even root needs a support without negative values, but this one starts at "
                f"{self.support[0]:g}"
            )
        return FuzzyNumber(partial(_cuts.root, degree=degree), (self,))

    def apply(self, function: Callable[[Any], Any], *, vectorized: bool = False) -> "FuzzyNumber":
        """A monotone function of this number. That is checked at 257 points; else use `extend`."""
        batched = OfArrays(function, 1, vectorized)
        values = batched(np.linspace(*self.support, 257))
        steps, rising = np.diff(values), bool(values[-1] >= values[0])
        if ((steps if rising else -steps) < -1e-12 * np.abs(values).max()).any():
            raise InputError(
                f"the function is not monotone from {self.support[0]:g} to {self.support[1]:g}; "
                "use rw.fuzzy.extend"
            )
        return FuzzyNumber(partial(_cuts.monotone, function=batched, rising=(rising,)), (self,))

    @property
    def _is_crisp(self) -> bool:
        return self.exact and self._corners[0] == self._corners[3]

    def _refuse_zero(self) -> None:
        if self.support[0] <= 0 <= self.support[1]:
            raise InputError(
                f"cannot divide by a number whose support, {self.support[0]:g} to "
                f"{self.support[1]:g}, holds zero"
            )


class Trapezoidal(FuzzyNumber):
    """Membership rises from ``a`` to 1 at ``b``, and falls from ``c`` to ``d``. Points may meet."""

    def __init__(self, a: float, b: float, c: float, d: float) -> None:
        self._start(a, b, c, d, given={"a": a, "b": b, "c": c, "d": d})

    def _start(self, *corners: float, given: dict[str, float]) -> None:
        self._points = [check.number(name, value) for name, value in given.items()]
        if self._points != sorted(self._points):
            raise InputError(
                f"the points must be in the order {' ≤ '.join(given)}, got "
                f"{', '.join(f'{point:.12g}' for point in self._points)}"
            )
        super().__init__(partial(_cuts.trapezoid, corners=tuple(map(float, corners))))
        self._straight = True

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{point:.12g}' for point in self._points)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trapezoidal) and self._corners == other._corners

    def __hash__(self) -> int:
        return hash(self._corners)


class Triangular(Trapezoidal):
    """About ``b``, and certainly between ``a`` and ``c``."""

    def __init__(self, a: float, b: float, c: float) -> None:
        self._start(a, b, b, c, given={"a": a, "b": b, "c": c})


class Interval(Trapezoidal):
    """Every value from ``low`` to ``high`` is fully possible."""

    def __init__(self, low: float, high: float) -> None:
        self._start(low, low, high, high, given={"low": low, "high": high})


def _straight(corners: Iterable[float]) -> FuzzyNumber:
    a, b, c, d = sorted(corner + 0.0 for corner in corners)
    if math.isinf(a) or math.isinf(d):
        raise InputError("the result is too large for floating-point numbers")
    if (a, c) == (b, d):
        return Interval(a, d)
    return Triangular(a, b, d) if b == c else Trapezoidal(a, b, c, d)


def _is_operand(value: object) -> bool:
    return isinstance(value, FuzzyNumber | numbers.Real)


def as_fuzzy(value: Any, name: str = "an operand") -> FuzzyNumber:
    if isinstance(value, FuzzyNumber):
        return value
    if not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a fuzzy number or a number, got {check.brief(value)}")
    return Interval(*[check.number(name, value)] * 2)


class OfArrays:
    """A user's function of several numbers, called with an array for each."""

    def __init__(self, function: Callable[..., Any], inputs: int, vectorized: bool) -> None:
        if not callable(function):
            raise InputError(f"the function must be callable, got {check.brief(function)}")
        names = tuple(f"input {number}" for number in range(1, inputs + 1))
        self._function, self._batch = function, BatchFunction(self._spread, 1, vectorized, names)

    def _spread(self, point: Floats) -> Any:
        try:
            return self._function(*point)
        except (ArithmeticError, ValueError) as error:  # math.log(-1), and the like
            if isinstance(error, InputError) or point.ndim > 1:
                raise
            raise InputError(f"the function fails at {check.listing(point)}: {error}") from error

    def __call__(self, *inputs: Floats) -> Floats:
        values = self._batch(np.array(inputs))[0]
        if np.isinf(values).any():
            where = check.listing(column[np.isinf(values).argmax()] for column in inputs)
            raise InputError(f"the function is infinite at {where}")
        return values
