"""Finds the header and the data among titles, remarks and blank rows."""

import re
from collections import Counter
from collections.abc import Iterable

from .. import _checks as check
from .._errors import InputError
from .cells import Kind, kind_of
from .report import Cell, Report, Row

MAX_CELLS = 5_000_000
MAX_COLUMNS = 10_000
_SAMPLE_ROWS = 300
_TOTAL = re.compile(r"((grand )?totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-%]|°.|[kmµ]?([smgavnw]|pa|hz|ohm|Ω)(/[sh])?|[hdk]|hrs?|min|sec|mph|deg ?[cft]",
    re.IGNORECASE,
)


def arrange(
    found: Iterable[Row], header: int | bool | None, spaced: bool, report: Report
) -> tuple[list[str], list[Row]]:
    """The columns' names, and the rows of data, each with a cell for every name.

    Between spaces an empty cell leaves no trace, so ``spaced`` rows must be equally long.
    """
    rows = _filled(found)
    if header is None:
        heading, body = _find_header(rows, report)
    elif header is False:
        heading, body = None, rows
    else:
        lines = [row.line for row in rows]
        if header is not True and header not in lines:
            raise InputError(f"header={header} is a blank line, or beyond the last one")
        index = 0 if header is True else lines.index(header)
        heading, body = rows[index], rows[index + 1 :]
    body = _without_remarks(body, report)
    if not body:
        raise InputError(
            "the table has a header but no data; if it has no header, pass header=False"
        )
    if spaced and (odd := [row for row in body if len(row.cells) != len(body[0].cells)]):
        raise InputError(
            f"line {odd[0].line} has {len(odd[0].cells)} cells between spaces, but line "
            f"{body[0].line} has {len(body[0].cells)}; write NA in empty cells, or pass delimiter="
        )
    return _named_columns(heading, body)


def _filled(found: Iterable[Row]) -> list[Row]:
    rows, width, seen = [], 0, 0
    for row in found:
        cells = row.cells
        seen += len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(row)
            width = max(width, len(cells))
        if max(seen / 4, width * len(rows)) > MAX_CELLS or width > MAX_COLUMNS:
            raise InputError(
                f"the table is too large; the limit is {MAX_CELLS:,} cells in {MAX_COLUMNS:,} "
                "columns"
            )
    if not rows:
        raise InputError("the table is empty")
    return rows


def _typed_columns(rows: list[Row]) -> dict[int, Kind]:
    """The columns that hold mostly numbers or mostly dates, judged below any titles."""
    sample = rows[:_SAMPLE_ROWS]
    counts: dict[int, Counter[Kind]] = {}
    for row in sample[min(len(sample) // 2, 30) :]:
        for column, cell in enumerate(row.cells):
            counts.setdefault(column, Counter())[kind_of(cell)] += 1
    typed: dict[int, Kind] = {}
    for column, count in counts.items():
        kind: Kind = "date" if count["date"] > count["number"] else "number"
        if count[kind] >= max(1, count["text"]):
            typed[column] = kind
    return typed


def _width(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _find_header(rows: list[Row], report: Report) -> tuple[Row | None, list[Row]]:
    typed, sample = _typed_columns(rows), rows[:_SAMPLE_ROWS]
    usual = Counter(map(_width, sample[len(sample) // 2 :])).most_common(1)[0][0]
    enough = min(usual, max(2, usual - 1))  # pandas leaves the index column's name blank

    def kinds(row: Row) -> list[bool]:
        """For each of its filled cells in a typed column, whether it is of that type."""
        found = ((kind_of(c), typed[i]) for i, c in enumerate(row.cells) if i in typed)
        return [kind == wanted for kind, wanted in found if kind != "missing"]

    start = next((i for i, row in enumerate(sample) if all(kinds(row) or [False])), None)
    if start is None:  # a table of text
        index = next((i for i, row in enumerate(sample) if _width(row) >= enough), 0)
        _note_titles(rows[:index], rows[index], report)
        return rows[index], rows[index + 1 :]
    start = _after_key_value_lines(sample, start, [any(kinds(row)) for row in sample], usual)
    below = {pair for row in sample[start:] for pair in enumerate(row.cells) if pair[1] != ""}

    def is_heading(row: Row) -> bool:
        wide = _width(row) >= enough or (row.cells[0] == "" and len(row.cells) == usual)
        data_like = any(re.fullmatch(r"[<>~≤≥]? ?\d[\d.,]*[+*]?", str(c)) for c in row.cells[:1])
        wide = wide and (bool(kinds(row)) or usual > 1)
        return wide and not (any(kinds(row)) or data_like or below & set(enumerate(row.cells)))

    headings = [index for index in range(start) if is_heading(rows[index])]
    # A first row of data whose numbers are all missing has no word where the numbers stand.
    named = [index for index in headings if kinds(rows[index])]
    named += [
        index + 1 for index in named[-1:] if index + 1 < start and _is_bare_units(rows[index + 1])
    ]
    if named or not (headings and rows[headings[-1]].cells[0] == ""):
        headings = named
    if not headings:
        while start and not kinds(rows[start - 1]) and _resembles(rows[start - 1], rows[start]):
            start -= 1
        return _without_plain_header(rows, start, usual, report)
    index = first = headings[-1]
    heading = rows[index]
    if index - 1 in headings and rows[index - 1].line + 1 == heading.line:
        units = all(_UNIT.fullmatch(str(cell or "-")) for cell in heading.cells)
        bracketed = str(heading.cells[0]).startswith(("(", "["))
        if units and (usual > 1 or bracketed or _is_bare_units(heading)):
            first, heading = index - 1, _with_units(rows[index - 1], heading)
        elif usual == 1 and re.search(r"^#\w+[/!?]|\d$", str(heading.cells[0])):  # a spoilt value
            index, first, heading = index - 1, index - 1, rows[index - 1]
    _note_titles(rows[:first], heading, report)
    return heading, rows[index + 1 :]


def _is_bare_units(row: Row) -> bool:
    return len(row.cells) > 1 and all(re.fullmatch(r"-?|[(\[].*[)\]]", str(c)) for c in row.cells)


def _resembles(row: Row, below: Row) -> bool:
    """Whether it stands right above a row of data, and has words only where that has."""
    pairs = zip(map(kind_of, row.cells), map(kind_of, below.cells), strict=False)
    fits = len(row.cells) <= len(below.cells) and all(a in (b, "missing") for a, b in pairs)
    return fits and len(row.cells) > 1 and row.line + 1 == below.line


def _after_key_value_lines(sample: list[Row], start: int, has_data: list[bool], usual: int) -> int:
    """Lines such as "Units tested,38" look like data, but a blank line and a header follow."""
    for index in range(start + 1, min(len(sample) - 1, 40)):
        row, above = sample[index], sample[index - 1]
        if kind_of(above.cells[0]) != "text" or len(above.cells) > 2:
            break
        apart = row.line > above.line + 1 or usual > 2
        if apart and _width(row) >= max(usual, 2) and not has_data[index] and has_data[index + 1]:
            return index + 1 if all(kind_of(cell) == "text" for cell in row.cells) else start
    return start


def _without_plain_header(
    rows: list[Row], start: int, usual: int, report: Report
) -> tuple[Row | None, list[Row]]:
    index = next((i for i in range(start) if _width(rows[i]) >= usual), start)
    first = rows[index]
    _note_titles(rows[:index], first, report)
    if index < start and not re.search(r"^[<>~≤≥]? ?\d", str(first.cells[0])):
        report.doubts.append(
            f"Line {first.line} was read as the header, though it resembles the data; "
            "if it is data, pass header=False."
        )
        return first, rows[index + 1 :]
    report.notes.append("There is no header, so the columns are numbered.")
    return None, rows[index:]


def _with_units(names: Row, units: Row) -> Row:
    cells: list[Cell] = list(names.cells)
    for column, unit in enumerate(units.cells[: len(cells)]):
        if (bare := str(unit).strip("()[]")) not in ("", "-"):
            cells[column] = f"{cells[column]} ({bare})"
    return Row(names.line, cells)


def _note_titles(titles: list[Row], first: Row, report: Report) -> None:
    if not titles:
        return
    last = titles[-1]
    text = f"The table starts at line {first.line}; what stands above was taken for a title"
    comment = str(last.cells[0]).startswith("#")
    if last.line + 1 == first.line and _width(last) == _width(first) and not comment:
        report.doubts.append(f"{text}. If line {last.line} is the header, pass header={last.line}.")
    else:
        report.notes.append(f"{text}.")


def _without_remarks(body: list[Row], report: Report) -> list[Row]:
    """Leave out comment lines, and the totals and footnotes below the table."""

    def is_lone_text(row: Row) -> bool:
        return _width(row) == 1 and kind_of(row.cells[-1]) == "text"

    end = len(body)
    while end > 1 and is_lone_text(body[end - 1]):
        end -= 1
    if end < len(body):
        apart = body[end].line > body[end - 1].line + 1
        beside, column = body[end - 1].cells, len(body[end].cells) - 1
        among_words = column < len(beside) and kind_of(beside[column]) == "text"
        if not apart and (len(beside) == 1 or among_words):
            end = len(body)
    while end > 1 and _TOTAL.fullmatch(str(next(c for c in body[end - 1].cells if c != ""))):
        end -= 1
    kept: list[Row] = []
    remarks = body[end:]
    for row in body[:end]:
        first = row.cells[0]
        (remarks if isinstance(first, str) and first.startswith("# ") else kept).append(row)
    if remarks:
        lines = check.listing(sorted(row.line for row in remarks))
        report.doubts.append(
            f"Left out as remarks or totals: line {lines}, such as {check.brief(remarks[0].cells)}."
        )
    return kept


def _named_columns(heading: Row | None, body: list[Row]) -> tuple[list[str], list[Row]]:
    labels = [" ".join(str(cell).split()) for cell in heading.cells] if heading else []
    if labels and labels[0].startswith("# "):
        labels[0] = labels[0][2:]  # as numpy.savetxt writes it
    widths = Counter(len(row.cells) for row in body)
    width = max(max(widths), len(labels))
    if labels[:1] == ["#"] and max(widths) == len(labels) - 1:
        labels, width = labels[1:], width - 1
    if heading and width > len(labels):
        row = next(row for row in body if len(row.cells) > len(labels))
        raise InputError(
            f"line {row.line} has {len(row.cells)} cells, but the header on line {heading.line} "
            "has "
            f"{len(labels)}; name every column, put quotes around values that hold the delimiter, "
            "or pass delimiter= or header="
        )
    labels += [""] * (width - len(labels))
    for row in body:
        row.cells.extend([""] * (width - len(row.cells)))
    used = [i for i in range(width) if labels[i] or any(row.cells[i] != "" for row in body)]
    if len(used) < width:
        body = [Row(row.line, [row.cells[i] for i in used]) for row in body]
    names: dict[str, None] = {}
    repeats: Counter[str] = Counter()
    for number, index in enumerate(used, start=1):
        name = wanted = labels[index] or f"column {number}"
        while name in names:
            repeats[wanted] += 1
            name = f"{wanted} ({repeats[wanted] + 1})"
        names[name] = None
    return list(names), body
