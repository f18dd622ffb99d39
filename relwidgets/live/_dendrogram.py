"""A cluster tree, with its leaves named down the left side."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._format import format_number
from ._mark import Mark, Pointer, nearest
from ._primitives import Path, Primitive, Window, pieces
from ._theme import CYCLE


class Dendrogram(Mark):
    """``linkage`` is in SciPy's format. Groups that join at or below ``cut`` get a colour each."""

    _pinnable = False

    def __init__(
        self, linkage: ArrayLike, names: Iterable[object], *, cut: float | None = None
    ) -> None:
        super().__init__("", "grey" if cut is not None else None)
        self.names = tuple(map(str, names))
        self.linkage = check.floats("linkage", linkage, 2)
        self._cut = -np.inf if cut is None else check.number("cut", cut)
        leaves = len(self.names)
        if leaves < 2 or self.linkage.shape != (leaves - 1, 4):
            raise InputError(
                f"{leaves} names need a linkage of shape {leaves - 1, 4}, got {self.linkage.shape}"
            )
        self._joined = self.linkage[:, :2].astype(int)
        used_once = sorted(self._joined.flat) == list(range(2 * leaves - 2))
        if not used_once or (self._joined.max(axis=1) >= leaves + np.arange(leaves - 1)).any():
            raise InputError("linkage must join each cluster once, after that cluster is formed")
        self._distance = np.concatenate([np.zeros(leaves), self.linkage[:, 2]])
        self._lay_out(leaves)

    def _lay_out(self, leaves: int) -> None:
        self._row = np.zeros(2 * leaves - 1)
        self._group = np.full(leaves - 1, -1)
        stack, placed, groups = [(2 * leaves - 2, -1)], 0, 0
        while stack:
            node, group = stack.pop()
            if node < leaves:
                self._row[node], placed = placed, placed - 1
                continue
            if group < 0 and self._distance[node] <= self._cut:
                group, groups = groups, groups + 1
            self._group[node - leaves] = group
            stack += [(child, group) for child in self._joined[node - leaves, ::-1]]
        for step, children in enumerate(self._joined):
            self._row[leaves + step] = self._row[children].mean()

    def _extent(self) -> tuple[Floats, Floats]:
        return self._distance, self._row

    def _primitives(self, window: Window, color: str) -> list[Primitive]:
        left, right = self._joined.T
        height = self.linkage[:, 2]
        x = np.column_stack([self._distance[left], height, height, self._distance[right]])
        y = self._row[np.column_stack([left, left, right, right])]
        shades = np.where(self._group < 0, -1, self._group % (len(CYCLE) - 1))
        paths: list[Primitive] = []
        for shade in np.unique(shades):
            across, down = pieces(x[shades == shade], y[shades == shade])
            paths.append(Path(window.x.near(across), down, color if shade < 0 else CYCLE[shade]))
        return paths

    def _tick_names(self, axis: str) -> Mapping[float, str] | None:
        return (
            dict(sorted(zip(self._row.tolist(), self.names, strict=False))) if axis == "y" else None
        )

    def _columns(self) -> dict[str, Any]:
        names = [*self.names, *(f"cluster {step + 1}" for step in range(len(self._joined)))]
        joins = [
            f"{names[len(self.names) + step]}: {names[left]} with {names[right]}"
            for step, (left, right) in enumerate(self._joined)
        ]
        return {"name": joins, "x": self.linkage[:, 2]}

    def _readout(self, pointer: Pointer, window: Window) -> str | None:
        step = nearest(self.linkage[:, 2], self._row[len(self.names) :], pointer, window)
        if step is None:
            return None
        distance, size = self.linkage[step, 2:]
        return f"{size:.0f} leaves join at {format_number(distance, 4)}"
