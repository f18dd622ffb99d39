"""The control through which a user uploads or pastes a table, and picks its columns."""

import base64
import binascii
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._errors import InputError
from ..core._tables.cells import kind_of
from ..core._tables.reader import read_content
from ..core._tables.report import Report
from ._column_choice import Column, column_values, guess_picks
from ._controls import Control

MAX_UPLOAD = 6_000_000  # Jupyter's server closes the connection on messages above 10 MB
_OPTIONS = ("decimal", "delimiter", "date_order", "header", "sheet", "encoding")
_SWAPPED = "swapped"


@dataclass(frozen=True, eq=False)
class _Source:
    """A table, or the reason why the content could not be read."""

    name: str
    frame: pd.DataFrame
    content: str | bytes | None = None
    options: dict[str, Any] = field(default_factory=dict)
    report: Report = field(default_factory=Report)
    problem: str = ""

    @classmethod
    def read(cls, name: str, content: str | bytes, options: dict[str, Any]) -> "_Source":
        try:
            frame, report = read_content(content, **options)
        except InputError as error:
            problem = f"{name}: {error}"
            return cls(name, pd.DataFrame(), content, options, problem=problem)
        return cls(name, frame, content, options, report)


@dataclass(frozen=True, eq=False, repr=False)
class PickedTable(Mapping[str, Any]):
    """An array for each of a `TableInput`'s columns, or None for one that is not picked.

    ``frame`` is the whole table, ``name`` says where it came from, and ``picks`` has the heading
    that each column was taken from.
    """

    _source: _Source
    _columns: Mapping[str, Column]
    picks: Mapping[str, str | None]
    _swapped: frozenset[str] = frozenset()

    __hash__ = object.__hash__  # so that a function can cache what it computes from one
    __eq__ = object.__eq__

    @property
    def name(self) -> str:
        return self._source.name

    @property
    def frame(self) -> pd.DataFrame:
        if self._source.problem:
            raise InputError(self._source.problem)
        return self._source.frame

    def __getitem__(self, role: str) -> np.ndarray | None:
        return self._read(role)[0]

    def complete(self, *names: str, rows: Any = slice(None)) -> tuple[Any, ...]:
        """These columns without the rows where one is blank, and last a list of notes on that."""
        columns = [None if (own := self[name]) is None else own[rows] for name in names]
        kept = ~np.any([pd.isna(column) for column in columns if column is not None], axis=0)
        blanks = int((~kept).sum())
        notes = [f"Rows with a blank were left out: {blanks:,}."] if blanks else []
        return *(None if column is None else column[kept] for column in columns), notes

    def other_numbers(self) -> pd.DataFrame:
        """The columns of numbers that no picker has taken, such as one per sensor."""
        frame = self.frame.drop(columns=[name for name in self.picks.values() if name])
        # A column of words is a remark, but one with a stray word holds a mistake.
        names = [
            name
            for name, values in frame.items()
            if values.dtype.kind != "M" and pd.to_numeric(values, errors="coerce").notna().any()
        ]
        return pd.DataFrame(
            {name: column_values(frame[name], "number", False)[0] for name in names}
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def _read(self, role: str) -> tuple[np.ndarray | None, dict[str, bool]]:
        column, heading, frame = self._columns[role], self.picks[role], self.frame
        if heading is not None:
            return column_values(frame[heading], column.kind, role in self._swapped)
        if not column.optional:
            raise InputError(f"choose a column for {column.label or role!r}")
        return None, {}

    def _status_text(self, role: str) -> str:
        try:
            meanings = self._read(role)[1]
        except InputError:  # the explorer shows it
            return ""
        words = {True: "failure", False: "survivor"}
        return ", ".join(f"“{text}” = {words[failed]}" for text, failed in meanings.items())


@dataclass
class TableInput(Control):
    """A table that is uploaded or pasted, with a picker for each of ``columns``.

    ``columns`` maps names to `Column`. The function receives a mapping from those names to arrays.
    In code, the value is a DataFrame, or a pair of a DataFrame and a mapping from name to heading.
    Paths are refused, because they would open the server's disk to visitors.
    """

    columns: Mapping[str, Column]
    _outlasts_presets = True

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping) or not all(
            isinstance(name, str) and isinstance(column, Column)
            for name, column in self.columns.items()
        ):
            raise InputError('columns must look like {"time": rw.Column()}')

    def _clean(self, name: str, value: Any) -> PickedTable:
        if isinstance(value, PickedTable):
            return value if value._columns == self.columns else self._picked(value._source)
        if value is None:
            return self._fallback()
        table, picks = value if isinstance(value, tuple) and len(value) == 2 else (value, {})
        if not isinstance(table, pd.DataFrame | pd.Series) or not isinstance(picks, Mapping):
            raise InputError(
                f"{name} must be a DataFrame, such as rw.read_table(path); got {check.brief(value)}"
            )
        frame = pd.DataFrame(table).rename(columns=str).infer_objects()
        if frame.empty or frame.columns.has_duplicates:
            raise InputError(f"{name} must have rows, and columns with different names")
        picked = self._picked(_Source(str(table.attrs.get("name", "your table")), frame))
        for role, pick in picks.items():
            heading, *flags = pick if isinstance(pick, tuple) else (pick,)
            heading = heading if heading is None else check.known("column", heading, list(frame))
            picked = self._with_pick(picked, role, heading)
            if flags:
                check.one_of("a pick's second item", flags[0], [_SWAPPED])
                picked = replace(picked, _swapped=picked._swapped | {role})
        return picked

    def _picked(self, source: _Source) -> PickedTable:
        return PickedTable(source, self.columns, guess_picks(source.frame, self.columns))

    def _with_pick(self, table: PickedTable, role: str, heading: str | None) -> PickedTable:
        picks = {**table.picks, check.known("picker", role, self.columns): heading}
        return replace(table, picks=picks, _swapped=table._swapped - {role})

    def _edited(self, value: PickedTable, change: Any) -> PickedTable:
        source = value._source
        match change:
            case {"file": [str(name), str(encoded)]}:
                try:
                    return self._picked(_Source.read(name, base64.b64decode(encoded), {}))
                except binascii.Error:
                    raise InputError("the upload arrived damaged") from None
            case {"text": str(text)}:
                return self._picked(_Source.read("pasted text", _as_column(text), {}))
            case {"option": [str(name), str(text)]} if source.content is not None:
                options = source.options | {
                    check.known("option", name, _OPTIONS): _option(name, text)
                }
                options = {key: item for key, item in options.items() if item is not None}
                again = self._picked(_Source.read(source.name, source.content, options))
                kept = list(again._source.frame) == list(source.frame)
                return replace(value, _source=again._source) if kept else again
            case {"pick": [str(role), int(index)]} if index < source.frame.shape[1]:
                return self._with_pick(
                    value, role, None if index < 0 else list(source.frame)[index]
                )
            case {"swap": str(role)}:
                return replace(value, _swapped=value._swapped ^ {role})
        return super()._edited(value, change)

    def _fallback(self) -> PickedTable:
        return self._picked(_Source("no table", pd.DataFrame(), problem="upload or paste a table"))

    def _spec(self) -> dict[str, Any]:
        roles = [
            {"name": name, "label": c.label or name, "tooltip": c.tooltip, "optional": c.optional}
            for name, c in self.columns.items()
        ]
        return {"type": "table", "roles": roles, "limit": MAX_UPLOAD}

    def _encode(self, value: PickedTable | None) -> dict[str, Any] | None:
        if value is None:
            return None
        source, headings = value._source, list(value._source.frame)
        rows = f", {len(source.frame):,} rows" if headings else ""
        statuses = [role for role, column in self.columns.items() if column.kind == "status"]
        return {
            "origin": source.name + rows,
            "columns": headings,
            "picks": {r: -1 if h is None else headings.index(h) for r, h in value.picks.items()},
            "readings": {role: value._status_text(role) for role in statuses},
            "notes": source.report.notes,
            "doubts": source.report.doubts,
            "unread": bool(source.problem),
            "options": None
            if source.content is None
            else {name: str(option) for name, option in source.options.items()},
        }

    def _brief(self, value: PickedTable) -> str:
        return value.name

    def _source(self, value: PickedTable) -> str:
        source = value._source
        if source.content is None and source.frame.empty:
            return "None"
        options = source.options
        if isinstance(source.content, bytes):
            arguments = [repr(source.name)]
        elif source.content is None:
            arguments = [f"text={source.frame.to_csv(index=False)!r}"]
            options = {"header": True, "delimiter": ",", "decimal": "."}
        else:
            arguments = [f"text={source.content!r}"]
        arguments += [f"{name}={option!r}" for name, option in options.items()]
        picks = {r: (h, _SWAPPED) if r in value._swapped else h for r, h in value.picks.items()}
        return f"(rw.read_table({', '.join(arguments)}), {picks!r})"


def _option(name: str, text: str) -> Any:
    if name == "delimiter":
        return text or None
    if name == "header" and text.strip().lower() in ("false", "no", "none"):
        return False
    return int(text) if name == "header" and text.strip().isdecimal() else text.strip() or None


def _as_column(text: str) -> str:
    """One pasted line of numbers is a list of values, not a row."""
    items = re.split(
        r"\s*[;\t]\s*|,\s+|\s+" if re.search(r"[;\s]", text.strip()) else ",", text.strip()
    )
    is_list = "\n" not in text.strip() and all(kind_of(item) == "number" for item in items)
    return "\n".join(["value", *items]) if is_list else text
