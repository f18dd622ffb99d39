"""What was decided while a table was read."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

Cell: TypeAlias = str | int | float  # only workbooks hold numbers as such


class Row(NamedTuple):
    line: int
    cells: list[Cell]


@dataclass
class Report:
    """``notes`` are what the file itself settles. ``doubts`` are guesses, to be warned of."""

    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
