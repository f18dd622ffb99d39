"""A grid of values as colours."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._axes import Scale, drawable
from ._format import format_number
from ._mark import Mark, Pointer
from ._plot import Axis
from ._primitives import Primitive, Raster, Window
from ._theme import RAMP

MAX_CELLS = 4_000_000
_LEVELS = 255


class HeatMap(Mark):
    """``values[i, j]`` as a colour at ``(x[j], y[i])``; the cells may be uneven.

    ``bar`` is the colour bar's label, or an `Axis` that also sets its limits or makes it
    logarithmic. NaN cells stay clear.
    """

    _pinnable = False
    _fills_width = True

    def __init__(
        self, x: ArrayLike, y: ArrayLike, values: ArrayLike, bar: str | Axis = "value"
    ) -> None:
        self.bar = Axis._of(bar)
        super().__init__(self.bar.title, None)
        self.x, self.y = check.floats("HeatMap's x", x), check.floats("HeatMap's y", y)
        if not 0 < len(self.x) * len(self.y) <= MAX_CELLS:
            raise InputError(f"a HeatMap needs 1 to {MAX_CELLS:,} cells")
        self.values = check.floats("HeatMap's values", values, 2, finite=False)
        if self.values.shape != (len(self.y), len(self.x)):
            raise InputError(
                f"HeatMap's values must have shape (len(y), len(x)) = {len(self.y), len(self.x)}, "
                f"got {self.values.shape}"
            )
        if (np.diff(self.x) <= 0).any() or (np.diff(self.y) <= 0).any():
            raise InputError("HeatMap's x and y must be in rising order")

    def _extent(self) -> tuple[Floats, Floats]:
        return self.x, self.y

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        assert window.colors is not None
        width, height = max(1, int(window.width)), max(1, int(window.height))
        columns = _cells(self.x, window.x, (np.arange(width) + 0.5) / width)
        rows = _cells(self.y, window.y, (np.arange(height)[::-1] + 0.5) / height)
        used_rows, row_of = np.unique(rows, return_inverse=True)
        used_columns, column_of = np.unique(columns, return_inverse=True)
        values = self.values[np.ix_(used_rows, used_columns)]
        levels = np.rint(window.colors.fraction(values).clip(0, 1) * (_LEVELS - 1))
        shown = drawable(values, window.colors.log) & np.outer(used_rows >= 0, used_columns >= 0)
        coded = np.where(shown, levels, _LEVELS).astype(np.uint8)
        return [Raster(coded[row_of][:, column_of], color_table())]

    def _columns(self) -> dict[str, Any]:
        x, y = np.meshgrid(self.x, self.y)
        return {"x": x.ravel(), "y": y.ravel(), "value": self.values.ravel()}

    def _undrawn(self, window: Window) -> int:
        return int((~drawable(self.values, self.bar.log)).sum())

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        column = _cells(self.x, window.x, window.x.fraction(np.array([pointer.x])))[0]
        row = _cells(self.y, window.y, window.y.fraction(np.array([pointer.y])))[0]
        if min(row, column) < 0:
            return None
        where = f"({format_number(self.x[column], 4)}, {format_number(self.y[row], 4)})"
        return f"{format_number(self.values[row, column], 4)} at {where}"


def _cells(centres: Floats, scale: Scale, fractions: Floats) -> NDArray[np.intp]:
    """The cell nearest to each fraction of the axis, or -1 beyond the grid."""
    first = int((~drawable(centres, scale.log)).sum())
    at = scale.fraction(centres[first:])
    if len(at) < 2:
        return np.full(len(fractions), first if len(at) else -1)
    edges = np.concatenate([[1.5 * at[0] - at[1] / 2], (at[1:] + at[:-1]) / 2])
    cells = np.searchsorted(edges, fractions) - 1
    return np.where((cells < 0) | (fractions > 1.5 * at[-1] - at[-2] / 2), -1, cells + first)


@cache
def color_table() -> NDArray[np.uint8]:
    """RGBA for each level, and a clear colour last."""
    stops = np.array([list(bytes.fromhex(color[1:] + "ff")) for color in RAMP])
    positions = np.linspace(0, len(RAMP) - 1, _LEVELS)
    channels = [np.interp(positions, np.arange(len(RAMP)), channel) for channel in stops.T]
    return np.vstack([np.rint(channels).T, np.zeros(4)]).astype(np.uint8)
