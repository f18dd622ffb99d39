"""Colours and numbers that mean the same in every explorer."""

from collections.abc import Iterable
from itertools import cycle

from ..live import KeyNumber

SYSTEM = "blue"  # the system as it is specified, or the method's main result
ALTERNATIVE = "red"  # a what-if, an approximation or another assumption
DATA = "ink"
_MEMBER_COLORS = ("green", "orange", "purple", "sky", "olive", "grey")
MOST_CURVES = len(_MEMBER_COLORS)


def member_colors(names: Iterable[str]) -> dict[str, str]:
    """Colours for the things that make up a whole: kinds of part, or failure modes."""
    return dict(zip(names, cycle(_MEMBER_COLORS), strict=False))


def percent(label: str, share: float) -> KeyNumber:
    return KeyNumber(label, 100 * share, "%")
