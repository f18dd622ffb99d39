"""Pairs labelled inputs by their labels, so that their order cannot mislead."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from . import _checks as check
from ._errors import InputError


def names_of(given: Any) -> tuple[str, ...] | None:
    """A mapping's keys, or the row labels of a pandas object unless those are mere numbers."""
    if isinstance(given, pd.Series | pd.DataFrame) and not _numbered(given.index):
        return tuple(map(str, given.index))
    return tuple(map(str, given)) if isinstance(given, Mapping) else None


def in_order(name: str, given: Any, labels: Iterable[Any] | None) -> Any:
    """``given`` with its rows in the order of ``labels``; unchanged if either has no labels."""
    is_mapping = isinstance(given, Mapping)
    if is_mapping and labels is None:
        raise InputError(f"{name} is given by name, but there are no names to match; pass a list")
    if labels is None or not (is_mapping or isinstance(given, pd.Series | pd.DataFrame)):
        return given
    own, wanted = pd.Index(list(given)) if is_mapping else given.index, pd.Index(list(labels))
    mine, theirs = list(map(str, own)), list(map(str, wanted))
    rows = list(given.values()) if is_mapping else given
    if mine == theirs:
        return rows
    place = {label: row for row, label in enumerate(mine)}
    if len(place) == len(mine) and sorted(mine) == sorted(theirs):
        order = [place[label] for label in theirs]
        return [rows[row] for row in order] if is_mapping else given.iloc[order]
    if not is_mapping and (_numbered(own) or _numbered(wanted)):
        return given
    raise InputError(
        f"{name} is labelled {check.listing(mine)}, but the labels must be {check.listing(theirs)}"
    )


def same_rows(**columns: Any) -> None:
    """Refuse pandas columns of which one was sorted and another was not."""
    labelled = [
        (name, column.index)
        for name, column in columns.items()
        if isinstance(column, pd.Series | pd.DataFrame)
    ]
    for name, index in labelled[1:]:
        first, rows = labelled[0]
        if len(index) == len(rows) and not index.equals(rows) and index.isin(rows).all():
            raise InputError(
                f"{first} and {name} have the same rows in different orders; sort the whole "
                "table, or pass .to_numpy() to pair them as they stand"
            )


def _numbered(index: pd.Index) -> bool:
    return index.dtype.kind in "iu"
