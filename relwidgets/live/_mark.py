"""What every mark tells the renderers, the hover read-out and the CSV."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._axes import drawable
from ._primitives import Primitive, Window
from ._theme import checked_color

MAX_POINTS = 50_000


class Pointer(NamedTuple):
    x: float
    y: float


class Mark(ABC):
    """Marks are plain data. Each takes a ``label`` for the legend and a ``color``."""

    _swatch = "line"
    _pinnable: ClassVar[bool] = True
    _fills_width: bool = False  # whether it may touch the left and right edges
    _dash = "solid"

    def __init__(self, label: str, color: str | None) -> None:
        self.label, self.color = str(label), checked_color(color)
        self._series = self.label  # its name in tables and read-outs, where the legend has none

    @abstractmethod
    def _extent(self) -> tuple[Floats, Floats]:
        """Values of x and of y that should be in view."""

    @abstractmethod
    def _primitives(self, window: Window, color: str) -> list[Primitive]: ...

    @abstractmethod
    def _columns(self) -> dict[str, Any]:
        """The mark's rows of the explorer's table, by column."""

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        return None

    def _tick_names(self, axis: str) -> Mapping[float, str] | None:
        return None

    def _undrawn(self, window: Window) -> int:
        """How many points have no place on these axes."""
        return 0

    def _arrays(self, limit: int = MAX_POINTS, **given: Any) -> list[Floats]:
        """Copies of equal length. A single number is repeated."""
        kind = type(self).__name__
        arrays = [check.floats(f"{kind}'s {n}", value, finite=False) for n, value in given.items()]
        lengths = {
            len(a) for a, value in zip(arrays, given.values(), strict=True) if np.ndim(value)
        }
        if len(lengths) > 1:
            sizes = ", ".join(f"{n} has {len(a)}" for n, a in zip(given, arrays, strict=True))
            raise InputError(f"a {kind} needs arrays of one length, but {sizes}")
        length = lengths.pop() if lengths else 1
        if length > limit:
            raise InputError(f"this {kind} has {length:,} points; the limit is {limit:,}")
        return [array if len(array) == length else np.full(length, array[0]) for array in arrays]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.label!r}>"


def count_undrawn(x: Floats, y: Floats, window: Window) -> int:
    """A point that is NaN in both x and y is a deliberate gap, and does not count."""
    missing = ~(drawable(x, window.x.log) & drawable(y, window.y.log))
    return int((missing & ~(np.isnan(x) & np.isnan(y))).sum())


def nearest(x: Floats, y: Floats | None, pointer: Pointer, window: Window) -> int | None:
    """The point within reach of the pointer. With no ``y``, the nearest in x alone."""
    distance = np.abs(window.x.fraction(x) - window.x.fraction(pointer.x)) * window.width
    if y is not None:
        rise = (window.y.fraction(y) - window.y.fraction(pointer.y)) * window.height
        distance = np.hypot(distance, rise)
    if not np.isfinite(distance).any():
        return None
    index = int(np.nanargmin(distance))
    between = y is None and np.nanmin(x) <= pointer.x <= np.nanmax(x)
    return index if between or distance[index] <= 14 else None
