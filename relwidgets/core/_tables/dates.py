"""A column of dates, in whichever order of day, month and year fits all of them."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta

from .. import _checks as check
from .._errors import InputError
from .report import Cell, Report

ORDERS = ("dmy", "mdy", "ymd")
_MONTHS = "january february march april may june july august september october november december"


def parse_dates(
    name: str, matches: Mapping[Cell, re.Match[str]], order: str | None, report: Report
) -> dict[Cell, datetime] | None:
    """Each spelling's moment, or None if they are not all dates."""
    readings, culprit = {}, None
    for candidate in [order] if order else ("dmy", "mdy"):
        moments = {}
        try:
            for cell, match in matches.items():
                moments[cell] = _moment(match, candidate, dotted_is_dmy=order is None)
        except (ValueError, OverflowError):
            culprit = cell
        else:
            readings[candidate] = moments
    if not readings:
        report.doubts.append(
            f"Column {name!r} is kept as text, because no order of day, month and year fits both "
            f"{check.brief(culprit)} and the rest; correct it, or pass date_order=."
        )
        return None
    first, *others = readings.values()
    for cell in first if others else ():
        if first[cell] != others[0][cell]:
            raise InputError(
                f"{check.brief(cell)} in column {name!r} may be {_in_words(first[cell])} or "
                f"{_in_words(others[0][cell])}; pass date_order='dmy' or date_order='mdy'"
            )
    if len({moment.tzinfo for moment in first.values()}) > 1:
        report.doubts.append(f"Column {name!r} is kept as text: only some times have a time zone.")
        return None
    short = [c for c, m in matches.items() if max(len(m["third"]), _year_digits(m)) < 4]
    if short and order is None:
        report.doubts.append(
            f"{check.brief(short[0])} in column {name!r} was read as {_in_words(first[short[0]])}; "
            "if the year comes first, pass date_order='ymd'."
        )
    return first


def _year_digits(match: re.Match[str]) -> int:
    return len(match["first"]) if match["first"].isdigit() else 0


def _in_words(moment: datetime) -> str:
    return f"{moment.day} {_MONTHS.split()[moment.month - 1].title()} {moment.year}"


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    starts = [name.startswith(text.lower()) for name in _MONTHS.split()]
    return starts.index(True) + 1


def _moment(match: re.Match[str], order: str, dotted_is_dmy: bool) -> datetime:
    if _year_digits(match) == 4:
        order = "ymd"
    elif not match["first"].isdigit():
        order = "mdy"
    elif order == "mdy" and (
        not match["second"].isdigit() or (dotted_is_dmy and match["mark"][0] == ".")
    ):
        order = "dmy"
    part = dict(zip(order, match.group("first", "second", "third"), strict=True))
    year, hour = int(part["y"]), int(match["hour"] or 0)
    if len(part["y"]) <= 2:
        year += 1900 if year >= 69 else 2000  # the POSIX rule
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + 12 * (match["half"].lower() == "p")
    seconds = float((match["seconds"] or "0").replace(",", "."))
    if seconds >= 61:
        raise ValueError(seconds)
    moment = datetime(year, _month(part["m"]), int(part["d"]), hour, int(match["minute"] or 0))
    moment += timedelta(seconds=seconds)
    if not (zone := match["zone"]):
        return moment
    if zone[0] in "+-":
        offset = timedelta(hours=int(zone[1:3]), minutes=int(zone[3:].lstrip(":") or 0))
        moment -= offset if zone[0] == "+" else -offset
    return moment.replace(tzinfo=UTC)
