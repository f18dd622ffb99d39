"""The few things that a renderer must be able to draw. Every mark is made of these."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..core._checks import Floats
from ._axes import Scale, drawable

DASHES = ("solid", "dashed", "dotted")


class Window(NamedTuple):
    """The part of the plane in view, and its size in pixels."""

    x: Scale
    y: Scale
    width: float
    height: float
    colors: Scale | None = None

    def placed(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Points ready to draw: those that have no place on the axes become gaps."""
        good = drawable(x, self.x.log) & drawable(y, self.y.log)
        return np.where(good, self.x.near(x), np.nan), np.where(good, self.y.near(y), np.nan)

    def clipped(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Cut a line off a little outside the view. Browsers are slow to dash what is unseen."""
        points = np.array([self.x.fraction(x), self.y.fraction(y)])
        if len(x) < 2 or not (np.abs(points - 0.5) > 1).any():
            return x, y
        start, change = points[:, :-1], np.diff(points)
        with np.errstate(all="ignore"):
            crossings = np.sort([(-0.1 - start) / change, (1.1 - start) / change], axis=0)
            enter, leave = crossings[0].max(axis=0).clip(0, 2), crossings[1].min(axis=0).clip(-1, 1)
        seen = enter < leave
        joined = np.append(seen[:-1] & seen[1:] & (leave[:-1] == 1), False)
        keep = np.column_stack([seen & ~np.roll(joined, 1), seen, seen & ~joined])
        steps = np.column_stack([enter, leave, np.full(len(seen), np.nan)])
        across, up = (start[..., None] + change[..., None] * steps)[:, keep]
        return self.x.value(across), self.y.value(up)


@dataclass(frozen=True, eq=False)
class Path:
    """Points joined by lines, with NaN between separate pieces. ``fill`` is an opacity."""

    x: Floats
    y: Floats
    color: str
    width: float = 2.0
    dash: str = "solid"
    fill: float = 0.0
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Dots:
    x: Floats
    y: Floats
    color: str
    size: float
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Labels:
    """Names of points. Once placed, each is centred on its own position."""

    x: Floats
    y: Floats
    texts: tuple[str, ...]
    color: str


@dataclass(frozen=True, eq=False)
class Raster:
    """Pixels that cover the window, top row first, as indices into a table of RGBA colours."""

    pixels: NDArray[np.uint8]
    table: NDArray[np.uint8]


Primitive: TypeAlias = Path | Dots | Labels | Raster


def pieces(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Join the rows of two 2-D arrays into one path with a gap after each row."""
    gap = np.full((len(x), 1), np.nan)
    return np.hstack([x, gap]).ravel(), np.hstack([y, gap]).ravel()


def runs(good: NDArray[np.bool_]) -> list[slice]:
    """The stretches where ``good`` is true."""
    edges = np.flatnonzero(np.diff(good, prepend=False, append=False))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2)]
