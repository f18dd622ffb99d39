"""Colours, numbers and outlines that are the same in every explorer."""

import re
from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import contourpy
import numpy as np

from ..core._checks import Floats
from ..live import KeyNumber
from ..live._format import format_number

SYSTEM = "blue"  # the system as it is specified, or the method's main result
ALTERNATIVE = "red"  # a what-if, an approximation or another assumption
DATA = "ink"  # also for a marker, since an orange dot invites a drag
_MEMBER_COLORS = ("green", "orange", "purple", "sky", "olive", "grey")
MOST_CURVES = len(_MEMBER_COLORS)


def member_colors(names: Iterable[str]) -> dict[str, str]:
    """Colours for the things that make up a whole: kinds of part, or failure modes."""
    return dict(zip(names, cycle(_MEMBER_COLORS), strict=False))


def identifier(text: str, taken: Mapping[str, Any]) -> str:
    """A name for a control that can be typed as a keyword argument."""
    name = re.sub(r"[^0-9a-zA-Z]+", "_", text).strip("_").lower()
    name = name if name[:1].isalpha() else f"n{name}"
    while name in taken:
        name += "_"
    return name


def contour_points(x: Floats, y: Floats, values: Floats, level: float) -> tuple[Floats, Floats]:
    """Where ``values[i, j]``, at (x[j], y[i]), passes the level. NaN separates the pieces."""
    lines: Any = contourpy.contour_generator(x, y, np.ma.masked_invalid(values)).lines(level)
    gap = np.full((1, 2), np.nan)
    points = np.vstack([gap, *(part for line in lines for part in (line, gap))])
    return points[:, 0], points[:, 1]


def span_number(label: str, ends: Iterable[float], unit: str = "", digits: int = 3) -> KeyNumber:
    """Ends that are close together get more digits, so that their distance shows."""
    low, high = map(float, ends)
    if 0 < high - low < 0.03 * abs(high) < np.inf:
        digits = max(digits, min(2 + int(np.log10(abs(high) / (high - low))), 5))
    texts = (format_number(float(f"{end:.{digits}g}"), digits) for end in (low, high))
    return KeyNumber(label, " to ".join(texts), unit)


def percent(label: str, share: float, digits: int = 3) -> KeyNumber:
    return KeyNumber(label, 100 * share, "%", digits=digits)
