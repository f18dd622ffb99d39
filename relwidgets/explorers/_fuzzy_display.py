"""What the fuzzy explorers share."""

from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ..fuzzy import FuzzyNumber, Triangular
from ..live import Axis, Line, Slider

LEVELS = np.linspace(0, 1, 41)
MEMBERSHIP = Axis("membership", limits=(0, 1.05))


def membership_line(number: FuzzyNumber, label: str, **style: Any) -> Line:
    low, high = number.cut(LEVELS)
    return Line(np.append(low, high[::-1]), np.append(LEVELS, LEVELS[::-1]), label, **style)


def alpha_slider(value: float = 0.5) -> Slider:
    tooltip = "The α-cut holds every value whose membership is at least α."
    return Slider(0, 1, 0.01, value=value, label="Level α", tooltip=tooltip)


def number_or(name: str, given: Any, default: FuzzyNumber, kind: type = FuzzyNumber) -> Any:
    if given is not None and not isinstance(given, kind):
        raise InputError(f"{name} must be an rw.fuzzy.{kind.__name__}, got {check.brief(given)}")
    return default if given is None else given


def widened(number: FuzzyNumber, factor: float) -> FuzzyNumber:
    """The same shape, ``factor`` times as wide about the middle of its core."""
    middle = sum(number.core) / 2
    return (number - middle) * factor + middle


def as_triangle(number: FuzzyNumber) -> Triangular:
    return Triangular(number.support[0], sum(number.core) / 2, number.support[1])
