"""The entry point for reading a table."""

import os
from pathlib import Path
from typing import IO, Any

import pandas as pd

from .. import _checks as check
from .._errors import InputError
from .._notices import warn
from .columns import typed_frame
from .dates import ORDERS
from .decoding import decode
from .layout import arrange
from .report import Report
from .splitting import SPACES, WIDE_SPACES, split
from .workbook import sheet_rows

MAX_BYTES = 50_000_000


def read_table(
    source: str | os.PathLike[str] | bytes | IO[Any] | None = None,
    *,
    text: str | None = None,
    header: int | bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> pd.DataFrame:
    """Read CSV, TSV, plain text or an .xlsx workbook, of up to 50 MB and 5 million cells.

    The options are found from the content. Where it leaves one open, an `InputError` or a warning
    names the option to pass. ``frame.attrs["notes"]`` says how the table was read.

    Args:
        source: A path, a file's bytes, an open file, or pasted text with a line break in it.
        text: Pasted text, in place of ``source``. It is never taken for a path.
        header: The header's line, counted from 1; True for the first; False if there is none.
        delimiter: One character. A space stands for any run of spaces.
        decimal: "." or ",". The other one may then separate thousands.
        date_order: "dmy", "mdy" or "ymd".
        encoding: A codec's name, such as "cp1250".
        sheet: A sheet's name, or its position counted from 0.
    """
    frame, report = read_content(
        _content(source, text),
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        date_order=date_order,
        encoding=encoding,
        sheet=sheet,
    )
    for doubt in report.doubts:
        warn(doubt)
    return frame


def read_content(
    content: str | bytes,
    *,
    header: int | bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> tuple[pd.DataFrame, Report]:
    """As `read_table`, but it opens no file and leaves the warning to the caller."""
    _check_size(len(content))
    check.one_of("decimal", decimal, (None, ".", ","))
    check.one_of("date_order", date_order, (None, *ORDERS))
    if not isinstance(header, bool | None):
        header = check.integer("header, a line number counted from 1,", header, 1)
    if delimiter is not None and not (
        isinstance(delimiter, str) and len(delimiter) == 1 and delimiter not in '"\r\n'
    ):
        raise InputError(f"delimiter must be one character, got {check.brief(delimiter)}")
    report = Report()
    if isinstance(content, bytes) and content.startswith(b"PK\x03\x04"):
        rows = sheet_rows(content, sheet, report)
    elif sheet is not None:
        raise InputError("sheet= is for workbooks, and this is text")
    else:
        text = content if isinstance(content, str) else decode(content, encoding, report)
        rows, delimiter = split(text, delimiter, decimal, report)
    names, body = arrange(rows, header, delimiter in (SPACES, WIDE_SPACES), report)
    frame = typed_frame(names, body, decimal, delimiter, date_order, report)
    frame.attrs["notes"] = report.notes + report.doubts
    return frame, report


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"the table is larger than the limit of {MAX_BYTES // 10**6} MB")


def _content(source: Any, text: str | None) -> str | bytes:
    if (source is None) == (text is None):
        raise InputError("give either a source or text=")
    if text is not None:
        if not isinstance(text, str):
            raise InputError(f"text must be a string, got {check.brief(text)}")
        return text
    if isinstance(source, str) and ("\n" in source or "\r" in source):
        return source
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if hasattr(source, "read"):
        try:
            return source.read(MAX_BYTES + 1)
        except UnicodeError as error:
            raise InputError(f'{error}; open the file with "rb", or pass its path') from None
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"source must be a path, bytes, a file or text, got {check.brief(source)}")
    try:
        path = Path(source).expanduser()
        _check_size(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        hint = "; for one line of pasted values, pass text=" if isinstance(source, str) else ""
        raise InputError(f"cannot read {os.fspath(source)!r}: {error.strerror}{hint}") from None
