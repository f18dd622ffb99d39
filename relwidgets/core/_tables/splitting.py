"""Text to rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from .. import _checks as check
from .._errors import InputError
from .cells import kind_of
from .report import Report, Row

SPACES, WIDE_SPACES = " ", "  "
_NAMES = {
    "\t": "tabs",
    ";": "semicolons",
    "|": "bars",
    ",": "commas",
    SPACES: "spaces",
    WIDE_SPACES: "two or more spaces",
}
_ONE_COLUMN = "\x1f"  # in no file, because control characters are refused
_END = "\x1e"
_SAMPLE_LINES = 300
# Invisible marks, no-break spaces, and the full-width digits of East Asian keyboards.
_PLAIN = str.maketrans(
    "\xa0０１２３４５６７８９．－＋", " 0123456789.-+", "\ufeff\u200b\u200e\u200f"
)
_MARKDOWN_RULE = re.compile(r"^(```\w*|[ :|-]*\|[ :]*---[ :|-]*)\r?$", re.MULTILINE)


def split(
    text: str, delimiter: str | None, decimal: str | None, report: Report
) -> tuple[Iterator[Row], str]:
    """The rows, and the delimiter between their cells."""
    lines = re.split(r"\r\n|\r|\n", _MARKDOWN_RULE.sub("", text.translate(_PLAIN)))
    if declared := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE):  # Excel's own hint
        lines[0], delimiter = "", delimiter or declared[1]
    if delimiter is None:
        sample = list(islice(filter(str.strip, lines), _SAMPLE_LINES))
        delimiter = _find_delimiter(sample, decimal)
    if delimiter in _NAMES:
        report.notes.append(f"Columns are separated by {_NAMES[delimiter]}.")
    rows = _rows(lines, delimiter)
    return rows, delimiter


def _rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    if delimiter == WIDE_SPACES:
        lines, delimiter = (re.sub(r"\s{2,}", "\t", line.strip()) for line in lines), "\t"
    elif delimiter == SPACES:
        lines = (line.replace("\t", " ").strip() for line in lines)
    ended = chain((line + "\n" for line in lines), [_END])
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                break
            yield Row(line, [cell.strip() for cell in cells])
            line = reader.line_num + 1
    except csv.Error:  # a cell longer than the csv module allows
        pass
    raise InputError(f"line {line} opens a quotation that never closes, or has a very long cell")


def _sample_rows(sample: list[str], delimiter: str) -> list[list[str]]:
    rows: list[list[str]] = []
    try:
        for row in _rows(sample, delimiter):
            rows.append(list(map(str, row.cells)))
    except InputError:  # the sample may end inside a quotation
        pass
    return rows or [[""]]


def _typed_characters(rows: list[list[str]]) -> int:
    return sum(len(c) for row in rows for c in row if kind_of(c) in ("number", "date"))


def _find_delimiter(sample: list[str], decimal: str | None) -> str:
    """The one that leaves most of the text as numbers and dates, then the most even rows."""
    scores = {}
    for delimiter in _NAMES:
        rows = _sample_rows(sample, delimiter)
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if widths and (2 * widths.total() >= len(rows) or len(rows[-1]) > 1):
            spaced = delimiter in (SPACES, WIDE_SPACES)
            typed = _typed_characters(rows)
            if typed or not spaced:
                scores[delimiter] = (typed, max(widths.values()))
    marked = [d for d in scores if d not in (SPACES, WIDE_SPACES)]
    for spaces in (SPACES, WIDE_SPACES):
        # Numbers in a title or a remark must not outvote a delimiter that is on every line.
        if spaces in scores and any(
            scores[d][1] >= scores[spaces][1] and (scores[d][0] or d != ",") for d in marked
        ):
            del scores[spaces]
    best = max(scores, key=scores.__getitem__, default=_ONE_COLUMN)
    if best in (",", SPACES) and _is_one_column(sample, best, decimal):
        return _ONE_COLUMN
    return best


def _is_one_column(sample: list[str], delimiter: str, decimal: str | None) -> bool:
    """Whether the commas or spaces are inside the values: 12,5 or 1 250."""
    whole = [row[0] for row in _sample_rows(sample, _ONE_COLUMN)]
    kinds = [kind_of(line) for line in whole]
    start = next((i for i, kind in enumerate(kinds) if kind in ("number", "date")), None)
    rows = _sample_rows(sample, delimiter)
    if start is None or "text" in kinds[start:] or len(rows) != len(whole):
        names = all(kind_of(row[0]) == "text" for row in rows)
        return delimiter == SPACES and names and len(rows[0]) == 1
    if any(kind_of(cell) == "number" for row in rows[:start] for cell in row[:1]):
        return False
    body, heading = rows[start:], len(rows[start - 1]) if start else 0
    widths = {len(row) for row in body}
    if heading > 1 and heading == max(widths) and (delimiter == "," or len(widths) == 1):
        return kinds[start] == "date" or decimal == delimiter
    tails = {cell for row in body for cell in row[1:]}
    padded = any(len(tail) > 1 and tail[0] == "0" for tail in tails)
    if decimal or padded or len(widths) > 1 or kinds[start] == "date":
        return not (decimal == "." and any(len(tail.split(".")[0]) != 3 for tail in tails))
    if tails <= {"0", "1"}:  # times and their status
        return heading == 1 and len(body) < 4
    if heading:
        return True
    raise InputError(
        f"{check.brief(whole[start])} may be one number or several, and there is no header to "
        f"tell; pass delimiter={delimiter!r} for several columns, or decimal= for one"
    )
