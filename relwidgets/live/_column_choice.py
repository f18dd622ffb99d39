"""The columns that a function needs, and how they are found in a user's table."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._errors import InputError
from ..core._status_words import names_the_survivors, read_status
from ..core._tables.cells import is_missing, kind_of


@dataclass(frozen=True)
class Column:
    """One picker of a `TableInput`.

    Args:
        kind: "number"; "status", which gives True where a unit failed; "time", for numbers or
            dates, which become hours since the first; or "text".
        optional: Whether it may be left unpicked. The function then gets None for it.
        hints: Words in a heading that suggest this column, besides the picker's own name.
    """

    kind: str = "number"
    _: KW_ONLY
    label: str = ""
    tooltip: str = ""
    optional: bool = False
    hints: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check.one_of("a column's kind", self.kind, ("number", "status", "time", "text"))
        hints = (self.hints,) if isinstance(self.hints, str) else self.hints
        object.__setattr__(self, "hints", tuple(str(hint).lower() for hint in hints))


def column_values(
    values: pd.Series, kind: str, swapped: bool
) -> tuple[np.ndarray, dict[str, bool]]:
    """The array for the function, and for a status what each spelling was taken to mean."""
    name = f"column {values.name!r}"
    if kind == "status":
        yes = not names_the_survivors(values.name)
        failed, meanings = read_status(name, values, yes_means_failed=yes)
        return failed ^ swapped, {text: meaning ^ swapped for text, meaning in meanings.items()}
    if kind == "text":
        return np.array(["" if pd.isna(item) else str(item) for item in values], dtype=object), {}
    if kind == "time" and values.dtype.kind == "M":
        return ((values - values.min()) / pd.Timedelta(hours=1)).to_numpy(np.float64), {}
    if values.dtype.kind not in "iuf":
        for row, item in enumerate(values, start=1):
            if not pd.isna(item) and not is_missing(item) and kind_of(str(item)) != "number":
                raise InputError(f"{name} must hold numbers, but row {row} has {check.brief(item)}")
        raise InputError(f"{name} holds its numbers as text; convert them")
    return values.to_numpy(np.float64, na_value=np.nan), {}


def guess_picks(frame: pd.DataFrame, columns: Mapping[str, Column]) -> dict[str, str | None]:
    """By heading first, then by content. An optional number is never picked by content alone."""
    picks: dict[str, Any] = dict.fromkeys(columns)

    def words(name: str) -> set[str]:
        return set(re.findall(r"[^\W\d_]+", name.lower()))

    def suits(name: str, column: Column) -> bool:
        try:
            column_values(frame[name], column.kind, False)
        except InputError:
            return False
        return bool(frame[name].notna().any())

    def hinted(role: str, name: str) -> bool:
        return bool(words(name) & {role.lower(), *columns[role].hints})

    def by_content(role: str, name: str) -> bool:
        column = columns[role]
        return (column.kind == "status" or not column.optional) and suits(name, column)

    def no_serial_number(role: str, name: str) -> bool:
        values = frame[name]
        counting = values.dtype.kind in "iu" and values.iloc[0] in (0, 1) and len(values) > 2
        counting = counting and bool((values.diff().iloc[1:] == 1).all())
        named = words(name) & {"id", "unit", "serial", "no", "nr", "index", "year"}
        return not counting and not named and by_content(role, name)

    for test in (
        lambda role, name: name.lower() == role.lower(),
        lambda role, name: hinted(role, name) and suits(name, columns[role]),
        lambda role, name: hinted(role, name) and frame[name].dtype.kind == "O",
        no_serial_number,
        lambda role, name: not columns[role].optional and by_content(role, name),
    ):
        for role in (role for role in columns if picks[role] is None):
            free = (name for name in frame.columns if name not in picks.values())
            picks[role] = next((name for name in free if test(role, name)), None)
    return picks
