"""One picture of an explorer, made from whatever its function returned."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._errors import InputError
from ._heat_map import HeatMap
from ._mark import Mark
from ._marks import Bars, Line
from ._panels import KeyNumber, Panel, Table
from ._plot import Plot

MAX_PANELS = 12
_COLUMN_ORDER = ("plot", "series", "name", "x", "y", "lower", "upper", "value")


@dataclass(frozen=True, eq=False)
class Frame:
    """``values`` are those of the controls that gave this picture."""

    values: Mapping[str, Any]
    numbers: list[KeyNumber]
    notes: list[str]
    rows: list[list[Plot | Panel]]

    @property
    def plots(self) -> list[Plot]:
        return [item for row in self.rows for item in row if isinstance(item, Plot)]

    def table(self) -> pd.DataFrame:
        """Everything shown, in long form."""
        pieces = []
        for number, item in enumerate((item for row in self.rows for item in row), start=1):
            if isinstance(item, Plot):
                title = item.title or item.y.title or item.x.title
                series = [
                    (mark._series or f"{type(mark).__name__.lower()} {index}", mark._columns())
                    for index, mark in enumerate(item.marks, start=1)
                ]
            else:
                title, series = item.title, item._tables()
            for name, columns in series:
                pieces.append({"plot": title or f"plot {number}", "series": name, **columns})
        for key in self.numbers:
            name = f"{key.label} ({key.unit})" if key.unit else key.label
            pieces.append({"plot": "key numbers", "series": name, "value": [key.value]})
        if not pieces:
            return pd.DataFrame(columns=list(_COLUMN_ORDER[:2]))
        table = pd.concat(map(pd.DataFrame, pieces), ignore_index=True)
        return table[[name for name in _COLUMN_ORDER if name in table]]


def make_frame(result: Any, values: Mapping[str, Any]) -> Frame:
    """A list is stacked, and a list inside it is a row. Key numbers and text go on top."""
    frame = Frame(values, [], [], [])
    if result is None:
        raise InputError("the function returned nothing; return an rw.Plot, or a list of them")
    for entry in result if _is_list(result) else [result]:
        row = []
        for item in map(_described, entry if _is_list(entry) else [entry]):
            if isinstance(item, KeyNumber):
                frame.numbers.append(item)
            elif isinstance(item, str):
                frame.notes.append(item)
            elif item is not None:
                row.append(item)
        if row:
            frame.rows.append(row)
        if max(sum(map(len, frame.rows)), len(frame.numbers)) > MAX_PANELS:
            raise InputError(f"an explorer shows up to {MAX_PANELS} panels and as many key numbers")
    return frame


def with_notes(result: Any, notes: list[str]) -> Any:
    if not notes or result is None:
        return result
    return [*(result if _is_list(result) else [result]), *notes]


def _is_curve(item: Any) -> bool:
    return isinstance(item, tuple) and len(item) == 2 and all(map(_is_values, item))


def _is_values(item: Any) -> bool:
    if isinstance(item, list | range):
        return len(item) > 1 and all(isinstance(value, numbers.Real) for value in item)
    return isinstance(item, np.ndarray) and item.ndim == 1


def _is_list(item: Any) -> bool:
    return isinstance(item, list | tuple) and not _is_curve(item) and not _is_values(item)


def _described(item: Any) -> Plot | Panel | KeyNumber | str | None:
    """Bare numbers and arrays are accepted, so that a numba kernel can be bound as it is."""
    if item is None or isinstance(item, Plot | Panel | KeyNumber | str):
        return item
    if isinstance(item, Mark):
        return Plot(item, x="x", y="y")
    if isinstance(item, numbers.Real):
        return KeyNumber("result", item, digits=6)  # type: ignore[arg-type]
    if isinstance(item, pd.DataFrame):
        return Table(item)
    if isinstance(item, pd.Series):
        mark = (
            Line(item.index, item)
            if item.index.dtype.kind in "iuf"
            else Bars(item.index.astype(str), item)
        )
        return Plot(mark, x=str(item.index.name or "x"), y=str(item.name or "y"))
    if _is_curve(item):
        return Plot(Line(*item), x="x", y="y")
    if _is_values(item):
        return Plot(Line(np.arange(len(item)), item), x="index", y="value")
    if isinstance(item, np.ndarray) and item.ndim == 2:
        rows, columns = map(np.arange, item.shape)
        return Plot(HeatMap(columns, rows, item), x="column", y="row")
    raise InputError(
        f"cannot show {check.brief(item)}; return an rw.Plot, rw.KeyNumber, rw.Table or an array"
    )


def to_csv(table: pd.DataFrame) -> bytes:
    """UTF-8 with a byte-order mark, which Excel needs. Text cannot become a formula."""

    def inert(cell: object) -> object:
        risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{cell}" if risky and not _is_number(str(cell)) else cell

    texts = {name: c.map(inert) for name, c in table.items() if c.dtype.kind not in "fiub"}
    return table.assign(**texts).to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _is_number(text: str) -> bool:
    return text[1:].replace(".", "", 1).isdecimal() and text[0] in "+-"
