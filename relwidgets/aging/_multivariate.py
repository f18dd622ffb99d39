"""Principal components and clustering of a table, such as importance over time."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.cluster import hierarchy

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError

LINKAGES = ("ward", "average", "complete", "single")
MAX_COLUMNS = 5000


@dataclass(frozen=True, eq=False)
class PrincipalComponents:
    """The table, once centred and scaled, equals ``scores @ loadings.T``.

    ``loadings`` has a row per column of the table and a unit-length column per component, signed
    so that its largest entry is positive. ``explained`` is each component's share of the variance.
    """

    scores: pd.DataFrame
    loadings: pd.DataFrame
    explained: pd.Series


@dataclass(frozen=True, eq=False)
class Clustering:
    """A tree over the table's columns. ``linkage`` is in SciPy's format."""

    labels: tuple[Hashable, ...]
    linkage: Floats

    def groups(self, count: int) -> list[list[Hashable]]:
        """Cut the tree into ``count`` groups of labels."""
        count = check.integer("count", count, 1, len(self.labels))
        members = dict(enumerate([label] for label in self.labels))
        for step, (left, right, *_) in enumerate(self.linkage[: len(self.labels) - count]):
            members[len(self.labels) + step] = members.pop(int(left)) + members.pop(int(right))
        return list(members.values())


def pca(table: Any, *, autoscale: bool = True) -> PrincipalComponents:
    """Principal components of a table with observations in rows and variables in columns.

    Autoscaling divides each centred column by its standard deviation, so that a variable counts
    by its pattern and not by its size.
    """
    frame, values = _prepared(table, autoscale)
    left, singular, right = np.linalg.svd(values, full_matrices=False)
    if singular[0] == 0:
        raise InputError("no column of the table varies")
    signs = np.sign(right[np.arange(len(right)), np.abs(right).argmax(axis=1)])
    names = [f"PC{number}" for number in range(1, len(singular) + 1)]
    variance = (singular / singular[0]) ** 2
    return PrincipalComponents(
        scores=pd.DataFrame(left * singular * signs, frame.index, names),
        loadings=pd.DataFrame(right.T * signs, frame.columns, names),
        explained=pd.Series(variance / variance.sum(), names, name="explained"),
    )


def cluster(table: Any, *, linkage: str = "ward", autoscale: bool = True) -> Clustering:
    """Cluster a table's columns by the Euclidean distance between them, centred as for `pca`.

    ``linkage`` is ``"ward"``, ``"average"``, ``"complete"`` or ``"single"``.
    """
    check.one_of("linkage", linkage, LINKAGES)
    frame, values = _prepared(table, autoscale)
    if values.shape[1] < 2:
        raise InputError("clustering needs at least 2 columns")
    return Clustering(tuple(frame.columns), hierarchy.linkage(values.T, linkage))


def constant_columns(values: Floats) -> np.ndarray:
    """Which columns vary by no more than rounding would."""
    return np.ptp(values, axis=0) <= 1e-12 * np.abs(values).max(axis=0)


def _prepared(table: Any, autoscale: bool) -> tuple[pd.DataFrame, Floats]:
    if isinstance(table, dict):
        table = pd.DataFrame(table)
    frame = (
        table if isinstance(table, pd.DataFrame) else pd.DataFrame(check.floats("table", table, 2))
    )
    if len(frame) < 2 or not 1 <= frame.shape[1] <= MAX_COLUMNS:
        raise InputError(
            f"the table needs at least 2 rows and 1 to {MAX_COLUMNS:,} columns, "
            f"got shape {frame.shape}"
        )
    values = np.column_stack(
        [check.floats(f"column {name!r}", column.to_numpy()) for name, column in frame.items()]
    )
    if not check.flag("autoscale", autoscale):
        return frame, values - values.mean(axis=0)
    if (constant := constant_columns(values)).any():
        raise InputError(
            f"a constant column cannot be autoscaled: {check.listing(frame.columns[constant])}; "
            "drop it or pass autoscale=False"
        )
    values = (values - values.mean(axis=0)) / np.ptp(values, axis=0)  # so no square underflows
    return frame, values / values.std(axis=0, ddof=1)
