"""Fuzzy numbers: their arithmetic, their credibility, and functions of several of them."""

from ._credibility_route import by_credibility
from ._extension import extend, top_event
from ._number import FuzzyNumber, Interval, Trapezoidal, Triangular

__all__ = [
    "FuzzyNumber",
    "Interval",
    "Trapezoidal",
    "Triangular",
    "by_credibility",
    "extend",
    "top_event",
]
