"""A spatial problem's grid and scenario, and batches of runs on it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._parallel import map_chunks
from ._parameters import NAMES, checked_cleanup, checked_state, checked_times
from ._transport_kernel import SCRATCH_ROWS, solve

QUANTITIES = ("S", "I", "C", "risk")
MAX_CELLS = 2000
MAX_VALUES = 25_000_000  # runs by times by nodes, where all are kept
MAX_UPDATES = 5e9  # of cells in one run, which takes a few seconds
MAX_BATCH_UPDATES = 5e11
_CHUNK_UPDATES = 5e6
OPTIONS = ("initial", "length", "cells", "cleanup", "remaining")


@dataclass(frozen=True)
class Grid:
    times: Floats
    start: Floats
    length: float
    cells: int
    cleanup: float
    remaining: float

    @classmethod
    def checked(
        cls,
        times: ArrayLike,
        initial: ArrayLike = (10, 1, 0),
        length: float = 20.0,
        cells: int = 240,
        cleanup: float | None = None,
        remaining: float = 0.0,
    ) -> "Grid":
        grid = cls(
            checked_times(times),
            checked_state("initial", initial),
            check.positive("length", length),
            check.integer("cells", cells, 4, MAX_CELLS),
            *checked_cleanup(cleanup, remaining),
        )
        grid.refuse_to_keep(1)
        return grid

    @classmethod
    def taken_from(cls, times: ArrayLike, arguments: dict[str, Any]) -> "Grid":
        """Removes the grid's options, so that the model's parameters are left."""
        return cls.checked(
            times, **{key: arguments.pop(key) for key in OPTIONS if key in arguments}
        )

    @property
    def distances(self) -> Floats:
        return np.linspace(0, self.length, self.cells + 1)

    def coarser(self, cells: int, times: int) -> "Grid":
        chosen = np.unique(np.rint((len(self.times) - 1) * np.linspace(0, 1, times) ** 2))
        return replace(self, cells=min(cells, self.cells), times=self.times[chosen.astype(int)])

    def frame(self, values: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(
            values, pd.Index(self.times, name="time"), pd.Index(self.distances, name="distance")
        )

    def refuse_to_keep(self, runs: int) -> None:
        if (values := runs * len(self.times) * (self.cells + 1)) > MAX_VALUES:
            raise InputError(
                f"the grid is too large: it has {values:,} values, and the limit is "
                f"{MAX_VALUES:,}; use fewer times, cells or runs"
            )

    def run(self, table: Floats) -> Floats:
        """Shape (runs, quantities, times, nodes), from a row of parameters per run."""
        self.refuse_to_keep(len(table))
        out = np.empty((len(table), len(QUANTITIES), len(self.times), self.cells + 1))
        for _ in self.run_in_chunks(table, out):
            pass
        return out

    def run_in_chunks(
        self, table: Floats, out: Floats | None = None
    ) -> Iterator[tuple[slice, Floats]]:
        """Rows of the table, and their results. Without ``out``, memory stays small."""
        updates = self._updates(table)
        shape = (len(QUANTITIES), len(self.times), self.cells + 1)
        size = max(1, int(min(_CHUNK_UPDATES / updates, 500_000 / np.prod(shape))))

        def chunk(first: int) -> tuple[slice, Floats]:
            rows = slice(first, first + size)
            own = np.array(table[rows], order="C")
            results = np.empty((len(own), *shape)) if out is None else out[rows]
            scratch = np.empty((SCRATCH_ROWS, self.cells + 2))
            width = self.length / self.cells
            solve(
                own, self.start, width, self.times, self.cleanup, self.remaining, scratch, results
            )
            return rows, results

        firsts = range(0, len(table), size)
        return map_chunks(chunk, firsts, len(firsts))

    def _updates(self, table: Floats) -> float:
        """A generous estimate for the hardest run."""
        p, width = dict(zip(NAMES, table.max(axis=0), strict=True)), self.length / self.cells
        capacity = table[:, NAMES.index("k1")].min()
        crowd = max(p["k1"], self.start[:2].sum())
        reaction = sum(p[name] for name in ("e", "m", "r", "v", "k")) + (p["ei"] + p["l"]) * crowd
        reaction += p["A"] * crowd / capacity + p["m0"] / table[:, NAMES.index("V")].min()
        rate = (
            2 * max(1, p["D"]) / width**2 + 2 * p["u"] / width + (1 + reaction) * max(1 / width, 3)
        )
        updates = (self.times[-1] * rate + 3 * len(self.times)) * (self.cells + 20)
        if updates > MAX_UPDATES or updates * len(table) > MAX_BATCH_UPDATES:
            raise InputError(
                f"the grid is too large for these rates: {len(table):,} × {updates:.1g} cell "
                f"updates, where the limits are {MAX_UPDATES:.0g} a run and "
                f"{MAX_BATCH_UPDATES:.0g} in all. The work grows with the cube of cells."
            )
        return updates
