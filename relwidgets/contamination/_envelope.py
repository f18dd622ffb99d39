"""Model (4.5): the lowest and highest surfaces over a box of parameters.

Parameters push risk in different directions, and differently from place to place, so each point of
each surface has its own worst case. They are climbed to together, on a coarse grid: every run is
compared at every point, and a run that holds a record anywhere has its neighbours tried. The
record holders are then solved on the full grid.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats, Ints
from ..core._errors import InputError
from ..core._jit import kernel
from ..core._progress import stage
from ._grid import Grid
from ._parameters import intervals

_TOP = 4  # a parameter takes the levels 0 to this
_WORTH = 1e-4  # of a surface's highest value; a smaller gain sets no record
_SEARCH_CELLS, _SEARCH_TIMES = 40, 31
_AT_ONCE = 16
_MOST_RUNS = 200_000


@dataclass(frozen=True, eq=False, repr=False)
class Envelope:
    """``lower`` and ``upper`` map "C" and "risk" to DataFrames of time (rows) by distance.

    For risk, the paper calls them belief and plausibility. Every value was reached by a real run,
    so the true envelope can only be wider. ``runs`` counts the solves, coarse ones included.
    """

    lower: dict[str, pd.DataFrame]
    upper: dict[str, pd.DataFrame]
    runs: int

    def danger_zone(self, threshold: float) -> pd.DataFrame:
        """Where and when risk is above ``threshold``: 2 certainly, 1 possibly, and 0 not."""
        limit = check.number("threshold", threshold, 0, 1)
        return (self.lower["risk"] > limit).astype(int) + (self.upper["risk"] > limit)

    def __repr__(self) -> str:
        return f"<Envelope from a search of {self.runs:,} runs>"


def envelope(times: ArrayLike, alpha: float = 0.0, **options: Any) -> Envelope:
    """Search for the extremes of `spread`, which takes the same options.

    A parameter may be a number, a pair (low, high), or a fuzzy number, which is cut at ``alpha``.
    By default all sixteen are triangles over the paper's intervals, peaking at its Model (3).
    """
    grid = Grid.taken_from(times, options)
    return Search(grid, *intervals(options, alpha)).finished()


@kernel
def _update(results: Floats, first: int, worth: Floats, records: Floats, holders: Ints) -> None:
    """``records[side, quantity, time, node]`` holds minus the lowest values, and the highest."""
    for run in range(len(results)):
        for side in range(2):
            for quantity in range(2):
                for moment in range(results.shape[2]):
                    values = results[run, 2 + quantity, moment]
                    best, holder = records[side, quantity, moment], holders[side, quantity, moment]
                    for node in range(len(values)):
                        value = (2 * side - 1) * values[node]
                        if value > best[node] + worth[quantity]:
                            best[node], holder[node] = value, first + run


class Search:
    def __init__(self, grid: Grid, low: Floats, high: Floats) -> None:
        self._grid, self._low, self._high = grid, low, high
        self._coarse = grid.coarser(_SEARCH_CELLS, _SEARCH_TIMES)
        self._free = np.flatnonzero(high > low)
        self._tried: dict[bytes, None] = {}
        self._points: list[np.ndarray] = []
        self._expanded: set[int] = set()
        grid._updates(high[None].repeat(300, axis=0))  # refuse now what the last stage would

    def _table(self, points: Any) -> Floats:
        table = np.tile(self._low, (len(points), 1))
        table[:, self._free] += np.array(points) / _TOP * (self._high - self._low)[self._free]
        return table

    def first_guess(self) -> list[np.ndarray]:
        """The corners that the slopes at the centre point to, most often named first."""
        size = len(self._free)
        centre = np.full(size, _TOP // 2, dtype=np.int8)
        probes = [centre, *(centre + _TOP // 2 * np.eye(size, dtype=np.int8))]
        results = self._coarse.run(self._table(probes))[:, 2:]
        self._worth = _WORTH * results.max(axis=(0, 2, 3))
        rising = (results[1:] > results[0])[:, :, 1::3, 1::4].reshape(size, -1 if size else 0)
        codes, counts = np.unique((1 << np.arange(size)) @ rising, return_counts=True)
        corners = (codes[np.argsort(-counts, kind="stable"), None] >> np.arange(size) & 1) * _TOP
        return [point for c in corners.astype(np.int8) for point in (c, _TOP - c)] or [centre]

    def surfaces(self, grid: Grid, points: list[np.ndarray]) -> Envelope:
        shape = (2, len(grid.times), grid.cells + 1)
        lower, upper = np.full(shape, np.inf), np.full(shape, -np.inf)
        for _, results in grid.run_in_chunks(self._table(points)):
            np.minimum(lower, results[:, 2:].min(axis=0), out=lower)
            np.maximum(upper, results[:, 2:].max(axis=0), out=upper)
        sides = ({"C": grid.frame(side[0]), "risk": grid.frame(side[1])} for side in (lower, upper))
        return Envelope(next(sides), next(sides), len(self._points) + len(points))

    def finished(self) -> Envelope:
        shape = (2, 2, len(self._coarse.times), self._coarse.cells + 1)
        records, holders = np.full(shape, -np.inf), np.zeros(shape, dtype=np.int64)
        with stage(0, 0):
            # Risk can peak inside the box, where no climb from a corner need lead.
            scattered = np.random.default_rng(0).integers(
                0, _TOP + 1, (64, len(self._free)), np.int8
            )
            fresh = self._new([*self.first_guess(), *scattered])
        while fresh:
            first = len(self._points)
            self._points += fresh
            if len(self._points) > _MOST_RUNS:
                raise InputError("the search did not settle; narrow the intervals")
            done = 0.6 * len(self._expanded) / (len(self._expanded) + 100)
            with stage(done, done):
                for rows, results in self._coarse.run_in_chunks(self._table(fresh)):
                    _update(results, first + rows.start, self._worth, records, holders)
            fresh = self._neighbours(holders)
        with stage(0.6, 1):
            return self.surfaces(self._grid, [self._points[index] for index in np.unique(holders)])

    def _neighbours(self, holders: Ints) -> list[np.ndarray]:
        """New points around the runs that hold the most records."""
        indices, counts = np.unique(holders, return_counts=True)
        fresh: list[np.ndarray] = []
        for index in indices[np.argsort(-counts, kind="stable")].tolist():
            if index not in self._expanded and len(fresh) < _AT_ONCE * 2 * len(self._free):
                self._expanded.add(index)
                fresh += self._new(_moves(self._points[index]))
        return fresh

    def _new(self, points: Any) -> list[np.ndarray]:
        fresh = {point.tobytes(): point for point in points if point.tobytes() not in self._tried}
        self._tried |= dict.fromkeys(fresh)
        return list(fresh.values())


def _moves(point: np.ndarray) -> Iterator[np.ndarray]:
    """One parameter to the next level, or across to the other end."""
    for index, level in enumerate(point.tolist()):
        for other in (level - 1, level + 1, _TOP - level):
            if 0 <= other <= _TOP:
                moved = point.copy()
                moved[index] = other
                yield moved
