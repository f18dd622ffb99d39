"""What a single cell looks like: a number, a date, missing, or text."""

import re
from typing import Literal, TypeAlias

from .report import Cell

Kind: TypeAlias = Literal["number", "date", "missing", "text"]

MISSING = frozenset(
    {"", "-", "--", "–", "—", ".", "?", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null"}
    | {"none", "missing"}
)
_SPACERS = " \xa0\u202f\u2009'’"


def _number_pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    mark = re.escape(decimal)
    grouped = rf"[1-9]\d{{0,2}}(?P<s>[{thousands}{_SPACERS}])\d{{3}}(?:(?P=s)\d{{3}})*"
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if thousands == "," else ""
    digits = rf"(?:(?:\d+|{grouped}{lakhs})(?:{mark}\d*)?|{mark}\d+)(?:e[-+−]?\d+)?"
    return re.compile(rf"[-+−–]?(?:{digits}|inf(?:inity)?|∞)", re.IGNORECASE | re.ASCII)


NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_SIGNS: dict[str, str | None] = {"−": "-", "–": "-", "∞": "inf"} | dict.fromkeys(_SPACERS)
TO_PLAIN_NUMBER = {
    ".": str.maketrans(_SIGNS | {",": None}),
    ",": str.maketrans(_SIGNS | {".": None, ",": "."}),
}

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
DATE = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
    rf"(?P<first>\d{{4}}|\d\d?|{_MONTH})(?:st|nd|rd|th)?(?P<mark>[-/.]|\.? )"
    rf"(?P<second>\d\d?|{_MONTH})(?:st|nd|rd|th)?(?:[-/.]|[.,]? )(?P<third>\d{{4}}|\d\d?)"
    r"(?:(?:t|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>\d\d(?:[.,]\d+)?))?"
    r"\s?(?P<half>[ap])?(?(half)\.?m\.?) ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?)?",
    re.IGNORECASE,
)


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def match_date(cell: Cell) -> re.Match[str] | None:
    found = DATE.fullmatch(cell) if isinstance(cell, str) else None
    if found and (found["first"] + found["second"]).isdigit():
        # "1 2 30" is three numbers, and "1.2.30" a version.
        padded = len(found["first"]) > 1 and len(found["second"]) > 1
        has_year = len(found["first"]) == 4 or len(found["third"]) > 1
        short = found["mark"] == "." and len(found["third"]) < 4 and not padded
        return None if found["mark"] == " " or short or not has_year else found
    return found


def kind_of(cell: Cell) -> Kind:
    if not isinstance(cell, str) or NUMBER["."].fullmatch(cell) or NUMBER[","].fullmatch(cell):
        return "number"
    if is_missing(cell):
        return "missing"
    return "date" if match_date(cell) else "text"
