"""Model (3): the contaminant is carried downstream, while the population wanders."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._grid import QUANTITIES, Grid
from ._parameters import NAMES, checked, spatial

_MOST_DEPOSITION = 1e6


class Field:
    """One run. ``S``, ``I``, ``C`` and ``risk`` are DataFrames of time (rows) by distance."""

    def __init__(self, grid: Grid, values: Floats) -> None:
        self._grid, self._values = grid, values
        self.times, self.distances = grid.times, grid.distances

    S = property(lambda self: self._grid.frame(self._values[0]))
    I = property(lambda self: self._grid.frame(self._values[1]))  # noqa: E741
    C = property(lambda self: self._grid.frame(self._values[2]))
    risk = property(lambda self: self._grid.frame(self._values[3]))

    def at(self, distance: float) -> pd.DataFrame:
        """S, I, C and risk by time, interpolated between the nodes."""
        values = interpolated(self._values, self.distances, "distance", distance)
        return pd.DataFrame(values.T, pd.Index(self.times, name="time"), QUANTITIES)

    def danger_zone(self, threshold: float) -> pd.DataFrame:
        """True where and when the risk is above ``threshold``."""
        return self.risk > check.number("threshold", threshold, 0, 1)

    def __repr__(self) -> str:
        return f"<Field at {len(self.times)} times and {len(self.distances)} distances>"


def interpolated(values: np.ndarray, nodes: Floats, name: str, position: float) -> Floats:
    """Linearly, along the last axis."""
    place = np.interp(
        check.number(name, position, nodes[0], nodes[-1]), nodes, np.arange(len(nodes))
    )
    before, after = values[..., math.floor(place)], values[..., math.ceil(place)]
    return before + (after - before) * (place % 1)


def spread(
    times: ArrayLike,
    initial: ArrayLike = (10, 1, 0),
    *,
    length: float = 20.0,
    cells: int = 240,
    cleanup: float | None = None,
    remaining: float = 0.0,
    **parameters: float,
) -> Field:
    """Solve from the source at distance 0 to ``length``, starting evenly from ``initial``.

    At the source, S = I = 0 and C follows the deposition from c0. At the far end all slopes are
    zero. ``cleanup`` and ``remaining`` are as for `simulate`. Errors fall with the square of
    ``cells``, and the work grows with its cube.
    """
    grid = Grid.checked(times, initial, length, cells, cleanup, remaining)
    return Field(grid, grid.run(spatial(parameters)[None])[0])


def spread_many(
    times: ArrayLike, runs: pd.DataFrame | Mapping[str, ArrayLike], **common: Any
) -> list[Field]:
    """`spread` for each row of ``runs``, whose columns are parameters, on all threads."""
    grid, base = Grid.taken_from(times, common), spatial(common)
    if not isinstance(runs, pd.DataFrame | Mapping):
        raise InputError("runs must be a DataFrame, or a mapping from a parameter to its values")
    if twice := [name for name in runs if name in common]:
        raise InputError(f"{check.listing(twice)} is given both in runs and as an argument")
    columns = {name: check.floats(str(name), values) for name, values in runs.items()}
    if len(lengths := set(map(len, columns.values()))) != 1 or 0 in lengths:
        raise InputError("runs needs at least one column, and the same number of rows in each")
    grid.refuse_to_keep(count := lengths.pop())
    table = np.tile(base, (count, 1))
    for name, values in columns.items():
        for end in (values.min(), values.max()):
            checked(name, end)
        table[:, NAMES.index(name)] = values
    return [Field(grid, values) for values in grid.run(table)]


def safe_deposition(times: ArrayLike, distance: float, threshold: float, **options: Any) -> float:
    """The largest g that keeps the risk at most ``threshold``, from ``distance`` on, at ``times``.

    ``options`` are those of `spread`. Leave early times out to overlook the initial infection.
    The result is infinite if no deposition is too much.
    """
    if "g" in options:
        raise InputError("g is what safe_deposition finds")
    grid, row = Grid.taken_from(times, options), spatial(options)
    limit = check.number("threshold", threshold, 0, 1)

    def excess(g: float) -> float:
        row[NAMES.index("g")] = g
        worst = grid.run(row[None])[0, -1]
        at_edge = interpolated(worst, grid.distances, "distance", distance)
        return float(worst[:, grid.distances >= distance].max(initial=at_edge.max())) - limit

    if (least := excess(0)) > 0:
        raise InputError(
            f"even without deposition the risk reaches {least + limit:.3g} there, from the "
            "initial state or from contact; start the times later, or raise the threshold"
        )
    safe, tried = 0.0, 1.0
    while excess(tried) <= 0:
        if tried > _MOST_DEPOSITION:
            return math.inf
        safe, tried = tried, 10 * tried
    return optimize.brentq(excess, safe, tried, rtol=1e-6)
