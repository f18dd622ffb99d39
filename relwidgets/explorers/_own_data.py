"""Controls and helpers for explorers that take a user's table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..core._errors import InputError
from ..live import Column, Number, TableInput
from ..live._table_input import PickedTable

TIME_HINTS = (
    "times",
    "hours",
    "seconds",
    "minutes",
    "days",
    "weeks",
    "years",
    "cycle",
    "cycles",
    "date",
    "age",
    "t",
)
TIME = Column(
    "time", label="Time", tooltip="Numbers, or dates, which become hours.", hints=TIME_HINTS
)
UNIT = Column(
    "text",
    label="Item ID",
    tooltip="For a file with several items, one below the other.",
    optional=True,
    hints=("id", "battery", "cell", "engine", "serial"),
)
COUNT = Column(
    label="Count",
    tooltip="How many units a row stands for.",
    optional=True,
    hints=("counts", "quantity", "qty", "n", "frequency"),
)


def time_name(data: PickedTable) -> str:
    """What the picked times count: their heading, unless dates have become hours."""
    heading = str(data.picks["time"])
    return "hours" if data.frame[heading].dtype.kind == "M" else heading


def named_table(name: str, columns: Any) -> pd.DataFrame:
    """An example, with the name that its upload control shows."""
    table = pd.DataFrame(columns)
    table.attrs["name"] = name
    return table


def table_input(
    columns: Mapping[str, Column], table: Any, example: pd.DataFrame, tooltip: str
) -> TableInput:
    return TableInput(
        columns, value=example if table is None else table, label="Your data", tooltip=tooltip
    )


def unit_number() -> Number:
    return Number(
        1, label="Which item", tooltip="Counted from 1, if an Item ID is picked.", folded=True
    )


def rows_of_unit(data: PickedTable, number: float) -> tuple[np.ndarray, list[str]]:
    """The rows of one unit, and a note that names it."""
    units = data["unit"]
    if units is None:
        return np.ones(len(data.frame), dtype=bool), []
    names = list(dict.fromkeys(units))
    if number not in range(1, len(names) + 1):
        raise InputError(f"choose an item from 1 to {len(names)}, under More settings")
    name = names[int(number) - 1]
    return units == name, [f"Item {name}, number {number:g} of {len(names)}; see More settings."]


def thinned(count: int, most: int = 600) -> slice:
    return slice(None, None, 1 + (count - 1) // most)
