"""Gives each column one type: numbers, dates, true and false, or text."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from .. import _checks as check
from .._errors import InputError
from .cells import NUMBER, TO_PLAIN_NUMBER, is_missing, kind_of, match_date
from .dates import parse_dates
from .report import Cell, Report, Row

_MARK_NAMES = {".": "point", ",": "comma"}


class _Column:
    """Works on distinct spellings, of which a long column often has few."""

    def __init__(self, name: str, cells: Sequence[Cell], rows: Sequence[Row]) -> None:
        self.name, self.cells, self._rows = name, cells, rows
        self.present = [cell for cell in dict.fromkeys(cells) if not is_missing(cell)]
        self.texts = [cell for cell in self.present if isinstance(cell, str)]

    def where(self, cell: Cell) -> str:
        line = self._rows[self.cells.index(cell)].line
        return f"{check.brief(cell)} on line {line}"

    @cached_property
    def misfits(self) -> dict[str, str | None]:
        """For each decimal mark, the first cell that is no number under it."""
        return {
            mark: next((text for text in self.texts if not pattern.fullmatch(text)), None)
            for mark, pattern in NUMBER.items()
        }

    @cached_property
    def marks(self) -> list[str]:
        return [mark for mark, misfit in self.misfits.items() if misfit is None]

    def numbers(self, mark: str) -> np.ndarray | None:
        plain = {text: text.translate(TO_PLAIN_NUMBER[mark]) for text in self.texts}
        digits = {cell: plain.get(str(cell)) or repr(cell) for cell in self.present}
        if all(text.lstrip("+-").isdigit() for text in digits.values()):
            if any(len(text) > 18 for text in digits.values()):
                return None  # serial numbers, whose last digits a float would lose
            if all(cell in digits for cell in self.cells):
                return np.array([int(digits[cell]) for cell in self.cells], dtype=np.int64)
        values = {cell: float(text) for cell, text in digits.items()}
        return np.array([values.get(cell, math.nan) for cell in self.cells])


def typed_frame(
    names: list[str],
    rows: list[Row],
    decimal: str | None,
    delimiter: str | None,
    date_order: str | None,
    report: Report,
) -> pd.DataFrame:
    by_column = zip(*(row.cells for row in rows), strict=True)
    columns = [_Column(name, cells, rows) for name, cells in zip(names, by_column, strict=True)]
    settled = {column.marks[0] for column in columns if len(column.marks) == 1}
    if decimal is None and settled == {","}:
        report.notes.append("The decimal mark is a comma.")
    data = {}
    for column in columns:
        mark = decimal or _decimal_mark(column, settled, delimiter, report)
        values = column.numbers(mark) if mark in column.marks else None
        data[column.name] = _not_numbers(column, date_order, report) if values is None else values
    return pd.DataFrame(data)


def _decimal_mark(column: _Column, settled: set[str], delimiter: str | None, report: Report) -> str:
    if not column.marks and all(kind_of(text) == "number" for text in column.texts):
        comma, point = (column.where(column.misfits[mark] or "") for mark in ".,")
        raise InputError(
            f"column {column.name!r} mixes decimal marks: {point} and {comma}; correct one of "
            "them, or pass decimal= to keep the column as text"
        )
    if len(column.marks) < 2:
        return (column.marks or ["."])[0]
    unclear = next((text for text in column.texts if "." in text or "," in text), None)
    if unclear is None or len(settled) == 1:
        return min(settled, default=".")
    # Every value is like 1.234 or 1,234. The delimiter hints at the country that saved the file.
    inside, likely = "." if "." in unclear else ",", "," if delimiter == ";" else "."
    if delimiter == "," and inside == ".":
        return "."
    where = f"{column.where(unclear)} in column {column.name!r}"
    if inside != likely and delimiter != ",":
        raise InputError(
            f"{where} may have a decimal {_MARK_NAMES[inside]} or a thousands separator; "
            "pass decimal='.' or decimal=','"
        )
    report.doubts.append(
        f"{where} was read as {float(unclear.translate(TO_PLAIN_NUMBER[likely])):g}; "
        f"pass decimal={likely!r} to confirm that, or the other mark to change it."
    )
    return likely


def _not_numbers(column: _Column, date_order: str | None, report: Report) -> pd.Series:
    if all(str(cell).lower() in ("true", "false") for cell in column.present):
        truth = [None if is_missing(c) else str(c).lower() == "true" for c in column.cells]
        return pd.Series(truth, dtype="boolean" if None in truth else bool)
    matches = {cell: found for cell in column.present if (found := match_date(cell))}
    if len(matches) == len(column.present):
        if moments := parse_dates(column.name, matches, date_order, report):
            return pd.Series([moments.get(cell) for cell in column.cells])
    else:
        odd = {text: None for text in column.texts if kind_of(text) == "text"}
        typed = sum(cell not in odd and not is_missing(cell) for cell in column.cells)
        if odd and 2 * typed >= len(column.cells):
            report.doubts.append(
                f"Column {column.name!r} is kept as text, because {column.where(next(iter(odd)))} "
                f"is not a {'date' if matches else 'number'}."
            )
    return pd.Series([None if cell == "" else str(cell) for cell in column.cells])
