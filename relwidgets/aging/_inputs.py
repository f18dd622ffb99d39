"""The inputs of a study's parts as rows of one table, and how each row is drawn."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._checks import Floats, Ints
from ..core._errors import InputError
from ..core._progress import checkpoint
from ..core._truncation import Domain
from ..core._uncertain import Uncertain
from ._parts import Part


class Input(NamedTuple):
    """One parameter of one part, and the dimensions of the unit cube that decide it."""

    part: str
    kind: str
    name: str
    value: Uncertain
    domain: Domain
    dimensions: tuple[int, ...]
    source: str  # "parameter" for one that belongs to no single part


class InputTable:
    """Turns points of the unit cube into draws, of shape (inputs, samples)."""

    def __init__(self, parts: Mapping[str, Part], shared: bool) -> None:
        self.inputs: list[Input] = []
        self.rows: dict[str, dict[str, int]] = {name: {} for name in parts}
        dimensions: dict[object, int] = {}
        for part_name, part in parts.items():
            owner = ("kind", part.kind) if shared and part.kind else ("part", part_name)
            for name, (value, domain) in part._inputs.items():
                source = "parameter" if name in part._common else ""
                own = tuple(
                    dimensions.setdefault(
                        (id(value) if source else owner, name, term), len(dimensions)
                    )
                    for term in range(value._dimensions)
                )
                self.rows[part_name][name] = len(self.inputs)
                kind = part.kind or part_name
                self.inputs.append(Input(part_name, kind, name, value, domain, own, source))
        self.dimensions = len(dimensions)

    @cached_property
    def _batches(self) -> list[tuple[Input, Ints, list[int], list[int]]]:
        """Inputs with one distribution, to draw in one go: their distinct dimensions (term, draw),
        their rows, and which draw each row takes.
        """
        alike: dict[tuple[int, int], list[int]] = {}
        for row, item in enumerate(self.inputs):
            alike.setdefault((id(item.value), id(item.domain)), []).append(row)
        batches = []
        for rows in alike.values():
            distinct: dict[tuple[int, ...], int] = {}
            takes = [distinct.setdefault(self.inputs[r].dimensions, len(distinct)) for r in rows]
            dimensions = np.array(list(distinct), dtype=np.int64).T
            batches.append((self.inputs[rows[0]], dimensions, rows, takes))
        return batches

    def draw(self, points: Floats) -> Floats:
        samples = points.shape[1]
        draws = np.empty((len(self.inputs), samples))
        for item, dimensions, rows, takes in self._batches:
            checkpoint()
            own = points[dimensions].reshape(len(dimensions), dimensions.shape[1] * samples)
            draws[rows] = item.domain.draw(item.value, own).reshape(-1, samples)[takes]
        return draws

    def to_frame(self, draws: Floats) -> pd.DataFrame:
        columns = pd.MultiIndex.from_arrays(
            [[item.part for item in self.inputs], [item.name for item in self.inputs]],
            names=["part", "input"],
        )
        return pd.DataFrame(draws.T, columns=columns).rename_axis("sample")

    def from_frame(self, frame: pd.DataFrame) -> Floats:
        """The reverse of `to_frame`, for a table that the user may have changed."""
        if not isinstance(frame, pd.DataFrame):
            raise InputError("draws must be a DataFrame like the one that study.draw() returns")
        wanted = [(item.part, item.name) for item in self.inputs]
        given = set(frame.columns)
        if missing := [column for column in wanted if column not in given]:
            raise InputError(f"draws lacks the columns {check.listing(missing)}")
        if len(frame.columns) > len(wanted):
            extra = frame.columns[~frame.columns.isin(wanted) | frame.columns.duplicated()]
            raise InputError(f"draws has unknown or repeated columns: {check.listing(extra)}")
        values = frame.iloc[:, frame.columns.get_indexer(wanted)].to_numpy().T
        draws = np.ascontiguousarray(check.floats("draws", values, 2, finite=False))
        for item, row in zip(self.inputs, draws, strict=True):
            ends = np.array([row.min(), row.max()] if len(row) else [])
            for value in ends[item.domain.excludes(ends)]:
                got = "NaN" if np.isnan(value) else f"{value:g}"
                raise InputError(
                    f"the {item.name} of {item.part!r} must be {item.domain.description}, got {got}"
                )
        return draws
