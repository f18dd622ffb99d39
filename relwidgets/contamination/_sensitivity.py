"""Which parameters the spatial model's uncertainty comes from."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from ..core import _checks as check
from ..core._errors import InputError
from ._fields import interpolated
from ._grid import Grid
from ._parameters import NAMES, intervals

_QUANTITIES = ("C", "risk")


class Sensitivity:
    """Keeps its runs, so that indices at any time and distance need no more of them."""

    def __init__(self, grid: Grid, names: list[str], results: np.ndarray) -> None:
        self._grid, self._names, self._results = grid, names, results

    def at(self, time: float, distance: float, quantity: str = "risk") -> pd.DataFrame:
        """Sobol indices of "risk" or "C", by parameter.

        ``first_order`` is the share of the variance that a parameter causes alone, and ``total``
        includes its interactions. ``total_error`` is a cautious standard error of the latter.
        """
        surface = self._results[_QUANTITIES.index(check.one_of("quantity", quantity, _QUANTITIES))]
        nearby = interpolated(
            surface.transpose(0, 2, 3, 1), self._grid.distances, "distance", distance
        )
        values = interpolated(np.moveaxis(nearby, 0, -1), self._grid.times, "time", time).astype(
            float
        )
        if values[:2].std() <= 1e-7 * np.abs(values).max():
            raise InputError(
                f"{quantity} does not vary there, so there is no variance to share out"
            )
        runs = {"f_A": values[:1], "f_B": values[1:2], "f_AB": values[2:, None]}
        found = stats.sobol_indices(func=runs, n=values.shape[1])
        squares = (values[2:] - values[0]) ** 2 / (2 * values[:2].var())
        columns = {
            "first_order": np.ravel(found.first_order),
            "total": np.ravel(found.total_order),
            "total_error": squares.std(axis=1) / np.sqrt(values.shape[1]),
        }
        return pd.DataFrame(columns, pd.Index(self._names, name="parameter"))

    def __repr__(self) -> str:
        return f"<Sensitivity to {len(self._names)} parameters>"


def sensitivity(
    times: ArrayLike, alpha: float = 0.0, *, samples: int = 1024, seed: int = 0, **options: Any
) -> Sensitivity:
    """Run `spread` with parameters that are independent, and uniform on `envelope`'s intervals.

    It takes ``samples``, a power of two, times two more than the number of uncertain parameters
    runs. So ``cells`` is 24 by default.
    """
    options.setdefault("cells", 24)
    grid = Grid.taken_from(times, options)
    low, high = intervals(options, alpha)
    free, count = np.flatnonzero(high > low), check.integer("samples", samples, 16, 2**16)
    if count & (count - 1) or not len(free):
        raise InputError("samples must be a power of two, and some parameter must be uncertain")
    grid.refuse_to_keep(count * (len(free) + 2))
    sobol = stats.qmc.Sobol(2 * len(free), rng=check.integer("seed", seed, 0))
    first, second = np.hsplit(sobol.random(count), 2)
    mixed = np.where(np.eye(len(free), dtype=bool)[:, None], second, first)
    table = np.tile(low, (count * (len(free) + 2), 1))
    table[:, free] += np.vstack([first, second, *mixed]) * (high - low)[free]
    kept = np.empty((2, len(grid.times), grid.cells + 1, len(table)), dtype=np.float32)
    for rows, results in grid.run_in_chunks(table):
        kept[..., rows] = np.moveaxis(results[:, 2:], 0, -1)
    return Sensitivity(
        grid, [NAMES[index] for index in free], kept.reshape(*kept.shape[:3], -1, count)
    )
