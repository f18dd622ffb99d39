"""A sheet of an .xlsx workbook to rows of cells."""

import datetime
import io
import zipfile
from collections.abc import Iterator
from typing import Any

from .. import _checks as check
from .._errors import InputError
from .report import Cell, Report, Row

MAX_UNPACKED = 100_000_000


def sheet_rows(data: bytes, sheet: str | int | None, report: Report) -> Iterator[Row]:
    try:
        yield from _sheet_rows(data, sheet, report)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML parsers raise
        raise InputError(
            f"this file is a ZIP archive but not a readable .xlsx workbook ({error})"
        ) from error


def _sheet_rows(data: bytes, sheet: str | int | None, report: Report) -> Iterator[Row]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(item.file_size for item in archive.infolist())) > MAX_UNPACKED:
            raise InputError(
                f"the workbook unpacks to {size / 1e6:,.0f} MB; the limit is "
                f"{MAX_UNPACKED // 10**6} MB, so save the sheet as CSV"
            )
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
        for results in (True, False)
    )
    name = _choose_sheet(values, sheet, report)
    written = enumerate(_cells(formulas[name]), start=1)  # advanced only to look behind a blank
    for line, cells in enumerate(_cells(values[name]), start=1):
        if any(cell.value is None and cell.data_type == "n" for cell in cells):
            behind = next(row for number, row in written if number == line)
            for cell, source in zip(cells, behind, strict=True):
                if cell.value is None and cell.data_type == "n" and source.data_type == "f":
                    raise InputError(
                        f"cell {source.coordinate} holds a formula but not its result; open the "
                        "workbook in a spreadsheet program and save it again"
                    )
        yield Row(line, [_cell(cell.value) for cell in cells])


def _cells(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs declare a wrong size
    return sheet.iter_rows()


def _choose_sheet(book: Any, sheet: str | int | None, report: Report) -> str:
    names = [page.title for page in book.worksheets]
    if isinstance(sheet, str):
        return check.known("sheet", sheet, names)
    if sheet is not None:
        return names[check.integer("sheet, counted from 0,", sheet, 0, len(names) - 1)]
    filled = [
        page.title
        for page in book.worksheets
        if page.sheet_state == "visible"
        and any(cell.value is not None for row in _cells(page) for cell in row)
    ]
    if len(filled) > 1:
        report.doubts.append(
            f"The workbook has the sheets {check.listing(filled)}. The first was read; "
            "pass sheet= for another."
        )
    return (filled or names)[0]


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    return "" if value is None else str(value).strip()
