"""Lines, bands, points, bars, shapes and reference lines."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._axes import drawable
from ._format import format_number
from ._mark import MAX_POINTS, Mark, Pointer, count_undrawn, nearest
from ._primitives import DASHES, Dots, Labels, Path, Primitive, Window, pieces, runs
from ._theme import BAND_OPACITY

MAX_SORTED_POINTS = 2_000_000
_COLUMNS = 1000


class _Points(Mark):
    x: Floats
    y: Floats

    def _extent(self) -> tuple[Floats, Floats]:
        return self.x, self.y

    def _columns(self) -> dict[str, Any]:
        return {"x": self.x, "y": self.y}

    def _undrawn(self, window: Window) -> int:
        return count_undrawn(self.x, self.y, window)

    def _pair_text(self, index: int) -> str:
        return f"({format_number(self.x[index], 4)}, {format_number(self.y[index], 4)})"


class Line(_Points):
    """Points joined in order. ``dash`` is "solid", "dashed" or "dotted". NaN leaves a gap."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
        dash: str = "solid",
        width: float = 2.0,
    ) -> None:
        super().__init__(label, color)
        self.x, self.y = self._arrays(MAX_SORTED_POINTS, x=x, y=y)
        self._dash, self._width = check.one_of("dash", dash, DASHES), check.positive("width", width)
        self._fills_width = bool((self.x[1:] >= self.x[:-1]).all())
        if len(self.x) > MAX_POINTS and not self._fills_width:
            raise InputError(f"a Line of more than {MAX_POINTS:,} points needs x in rising order")

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        x, y = window.placed(self.x, self.y)
        if len(x) > 4 * _COLUMNS and self._fills_width:
            x, y = _thinned(x, y, window)
        if self._dash != "solid":
            x, y = window.clipped(x, y)
        return [Path(x, y, color, self._width, self._dash)]

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        index = nearest(self.x, None if self._fills_width else self.y, pointer, window)
        return None if index is None else self._pair_text(index)


def _thinned(x: Floats, y: Floats, window: Window) -> tuple[Floats, Floats]:
    """Keep the first, least, greatest and last point of each sliver, which looks the same."""
    sliver = np.floor(window.x.fraction(x) * _COLUMNS).clip(-1, _COLUMNS)
    starts = np.flatnonzero(np.diff(np.nan_to_num(sliver, nan=-2), prepend=-3))
    ends = np.append(starts[1:], len(x)) - 1
    lows, highs = np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)
    inside = (sliver[starts] >= 0) & (sliver[starts] < _COLUMNS)
    lows, highs = np.where(inside, lows, y[starts]), np.where(inside, highs, y[starts])
    across = np.column_stack([x[starts], x[starts], x[starts], x[ends]])
    return across.ravel(), np.column_stack([y[starts], lows, highs, y[ends]]).ravel()


class Band(Mark):
    """The area between ``lower`` and ``upper``. The n-th band has the colour of the n-th line."""

    _swatch = "band"
    _fills_width = True

    def __init__(
        self,
        x: ArrayLike,
        lower: ArrayLike,
        upper: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
    ) -> None:
        super().__init__(label, color)
        self.x, self.lower, self.upper = self._arrays(x=x, lower=lower, upper=upper)

    def _extent(self) -> tuple[Floats, Floats]:
        return self.x, np.concatenate([self.lower, self.upper])

    def _good(self, window: Window) -> np.ndarray:
        top = np.maximum(self.lower, self.upper)
        return drawable(self.x, window.x.log) & ~np.isnan(top) & ((top > 0) | (not window.y.log))

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        xs, ys = [np.empty(0)], [np.empty(0)]
        for run in runs(self._good(window)):
            xs += [self.x[run], self.x[run][::-1], np.array([np.nan])]
            ys += [self.lower[run], self.upper[run][::-1], np.array([np.nan])]
        x, y = window.x.near(np.concatenate(xs)), window.y.near(np.concatenate(ys))
        return [Path(x, y, color, width=0, fill=BAND_OPACITY)]

    def _columns(self) -> dict[str, Any]:
        return {"x": self.x, "lower": self.lower, "upper": self.upper}

    def _undrawn(self, window: Window) -> int:
        return int((~self._good(window)).sum())

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        index = nearest(self.x, None, pointer, window)
        if index is None:
            return None
        return f"{format_number(self.lower[index], 4)} to {format_number(self.upper[index], 4)}"


class Scatter(_Points):
    """Dots, ``size`` pixels across. ``names`` are written beside them, where there is room."""

    _swatch = "dot"

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
        size: float = 6.0,
        names: Iterable[object] | None = None,
    ) -> None:
        super().__init__(label, color)
        self.x, self.y = self._arrays(x=x, y=y)
        self._size = check.positive("size", size)
        self.names = None if names is None else tuple(map(str, names))
        if self.names is not None and len(self.names) != len(self.x):
            raise InputError(f"a Scatter of {len(self.x)} points has {len(self.names)} names")

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        x, y = window.placed(self.x, self.y)
        dots = Dots(x, y, color, self._size)
        return [dots] if self.names is None else [dots, Labels(x, y, self.names, color)]

    def _columns(self) -> dict[str, Any]:
        return super()._columns() | ({} if self.names is None else {"name": self.names})

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        index = nearest(self.x, self.y, pointer, window)
        if index is None:
            return None
        return (f"{self.names[index]} " if self.names else "") + self._pair_text(index)


class Shape(_Points):
    """A closed polygon: an outline, or filled if ``fill`` is true."""

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
        fill: bool = False,
        dash: str = "solid",
    ) -> None:
        super().__init__(label, color)
        self.x, self.y = self._arrays(x=x, y=y)
        self._fill, self._dash = check.flag("fill", fill), check.one_of("dash", dash, DASHES)
        self._swatch = "band" if fill else "line"

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        x, y = window.placed(np.append(self.x, self.x[:1]), np.append(self.y, self.y[:1]))
        return [Path(x, y, color, 1.5, self._dash, BAND_OPACITY * self._fill)]

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        index = nearest(self.x, self.y, pointer, window)
        return None if index is None else self._pair_text(index)


class Bars(Mark):
    """Bars at numbers or names. ``horizontal=True`` suits long names, and lists them downwards.

    ``width`` is in the units of ``x``, where names are one apart.
    """

    _swatch = "bar"

    def __init__(
        self,
        x: ArrayLike | Sequence[str],
        heights: ArrayLike,
        label: str = "",
        *,
        color: str | None = None,
        width: ArrayLike | None = None,
        horizontal: bool = False,
    ) -> None:
        super().__init__(label, color)
        self._horizontal = check.flag("horizontal", horizontal)
        items = np.atleast_1d(np.asarray(x, dtype=object))
        self.names = tuple(map(str, items)) if any(isinstance(i, str) for i in items) else None
        if self.names:
            x = np.arange(len(items)) * (-1 if horizontal else 1)
        self.x, self.heights = self._arrays(x=x, heights=heights)
        if width is None:
            gaps = np.diff(np.unique(self.x[np.isfinite(self.x)]))
            width = 0.75 * (gaps.min() if len(gaps) else 1)
        half = self._arrays(x=self.x, width=width)[1] / 2
        self._starts, self._ends = self.x - half, self.x + half

    def _oriented(self, along: Any, across: Any) -> tuple[Any, Any]:
        return (across, along) if self._horizontal else (along, across)

    def _extent(self) -> tuple[Floats, Floats]:
        return self._oriented(np.append(self._starts, self._ends), np.append(self.heights, 0))

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        good = np.isfinite(self._starts) & np.isfinite(self._ends) & ~np.isnan(self.heights)
        start, end, top = self._starts[good], self._ends[good], self.heights[good]
        base = np.zeros(len(top))
        along = np.column_stack([start, start, end, end, start])
        x, y = pieces(*self._oriented(along, np.column_stack([base, top, top, base, base])))
        return [Path(window.x.near(x), window.y.near(y), color, width=1, fill=0.6)]

    def _columns(self) -> dict[str, Any]:
        return ({"name": self.names} if self.names else {"x": self.x}) | {"y": self.heights}

    def _undrawn(self, window: Window) -> int:
        return int((~np.isfinite(self.x) | np.isnan(self.heights)).sum())

    def _tick_names(self, axis: str) -> Mapping[float, str] | None:
        if self.names is None or axis != self._oriented("x", "y")[0]:
            return None
        return dict(sorted(zip((self.x + 0.0).tolist(), self.names, strict=True)))

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        along = self._oriented(*pointer)[0]
        for index in np.flatnonzero((self._starts <= along) & (along <= self._ends))[:1]:
            span = f"{format_number(self._starts[index])} to {format_number(self._ends[index])}"
            where = self.names[index] if self.names else span
            return f"{format_number(self.heights[index], 4)} ({where})"
        return None


class Histogram(Bars):
    """Counts of ``values``, or their density. ``bins`` is a number of bins or their edges."""

    def __init__(
        self,
        values: ArrayLike,
        bins: int | ArrayLike = 30,
        label: str = "",
        *,
        color: str | None = None,
        density: bool = False,
    ) -> None:
        data = check.floats("Histogram's values", values, finite=False)
        finite = data[np.isfinite(data)]
        if np.ndim(bins) == 0:
            count = check.integer("bins", bins, 1, 10_000)
            flat = len(finite) and np.ptp(finite) <= 1e-10 * abs(finite[0])
            span = finite[0] + np.array([-1, 1]) * (abs(finite[0]) / 10 or 1) if flat else finite
            edges = np.histogram_bin_edges(span, count)
        else:
            edges = check.floats("bins", bins)
            if len(edges) < 2 or (np.diff(edges) <= 0).any():
                raise InputError("bin edges must be at least 2 numbers in rising order")
        counts = np.histogram(finite, edges)[0]
        self._left_out = len(data) - int(counts.sum())
        widths = np.diff(edges)
        heights = counts / (max(len(finite), 1) * widths) if density else counts
        super().__init__(edges[:-1] + widths / 2, heights, label, color=color, width=widths)

    def _undrawn(self, window: Window) -> int:
        return self._left_out


class _Reference(Mark):
    _pinnable = False
    _fills_width = True
    _axis: str

    def __init__(
        self, at: float, label: str = "", *, color: str | None = "grey", dash: str = "dashed"
    ) -> None:
        super().__init__(label, color)
        self.at = check.number(f"{type(self).__name__}'s position", at)
        self._dash = check.one_of("dash", dash, DASHES)

    def _extent(self) -> tuple[Floats, Floats]:
        own, other = np.array([self.at]), np.empty(0)
        return (own, other) if self._axis == "x" else (other, own)

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        ends = {"x": window.x.ends, "y": window.y.ends}
        ends[self._axis] = np.full(2, self.at)
        return [Path(*window.placed(ends["x"], ends["y"]), color, 1.25, self._dash)]

    def _columns(self) -> dict[str, Any]:
        return {self._axis: [self.at]}

    def _undrawn(self, window: Window) -> int:
        return int(getattr(window, self._axis).log and self.at <= 0)


class HLine(_Reference):
    """A horizontal reference line at the height ``at``."""

    _axis = "y"


class VLine(_Reference):
    """A vertical reference line at the position ``at``."""

    _axis = "x"
