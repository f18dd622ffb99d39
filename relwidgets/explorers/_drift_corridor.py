"""The drift laws that measurements with error bounds allow."""

from typing import Any

import numpy as np
import pandas as pd

from ..core._errors import InputError
from ..live import (
    Axis,
    Band,
    Choice,
    Column,
    Explorer,
    HLine,
    KeyNumber,
    Line,
    Plot,
    Scatter,
    Slider,
    TableInput,
)
from ..live._primitives import pieces
from ..live._table_input import PickedTable
from ..tolerance import DriftSet
from ._device_display import life_number
from ._display import ALTERNATIVE, DATA, SYSTEM
from ._own_data import TIME, UNIT, named_table, rows_of_unit, thinned, time_name, unit_number

_LAWS = {
    "a + b t": (0, 1),
    "b t": (1,),
    "b √t": (0.5,),
    "a + b √t": (0, 0.5),
    "a √t + b t": (0.5, 1),
    "a + b t + c t²": (0, 1, 2),
}
_COLUMNS = {
    "time": TIME,
    "change": Column(label="Change", hints=("drift", "increase", "value", "pct")),
    "unit": UNIT,
}
_MOST_BARS = 200
_TRUE_LAW, _EXAMPLE = (3e-4, 0.2), "a simulated resistor"


def _example() -> pd.DataFrame:
    hours = np.arange(500, 4001, 500)
    change = np.polyval(_TRUE_LAW, hours) + np.random.default_rng(5).uniform(-0.1, 0.1, len(hours))
    return named_table(_EXAMPLE, {"hours": hours, "change (%)": change.round(2)})


def drift_corridor(table: Any = None) -> Explorer:
    """One part's measurements, their corridor and its life. ``table`` is a DataFrame."""

    def drift_corridor(
        data: PickedTable, error: float, limit: float, law: tuple[float, ...], unit: float
    ) -> list[Any]:
        rows, named = rows_of_unit(data, unit)
        times, values, notes = data.complete("time", "change", rows=rows)
        notes += named
        if not len(values):
            raise InputError("no row has both a time and a change")
        laws = DriftSet(times, values, error, law)
        bound = limit if values[times.argmax()] >= values[times.argmin()] else -limit
        ages = np.linspace(0, 4 * times.max(), 81)
        shown = thinned(len(times), _MOST_BARS)
        bars = pieces(np.outer(times[shown], [1, 1]), np.add.outer(values[shown], [-error, error]))
        numbers = [KeyNumber("Smallest error bound that fits", error * laws.error_factor)]
        marks: list[Any] = [HLine(bound, "limit", color=ALTERNATIVE)]
        if laws.is_empty:
            numbers += [
                KeyNumber(f"Limit reached at the {end}", "no law fits")
                for end in ("earliest", "latest")
            ]
            notes.append(
                "The set is empty: the errors are larger than stated, or the law has another form."
            )
        else:
            lives = laws.life(bound, horizon=1e6 * times.max())
            numbers += [
                life_number(f"Limit reached at the {end}", life, time_name(data))
                for end, life in zip(("earliest", "latest"), lives, strict=True)
            ]
            marks.append(Band(ages, *laws._corridor(ages), "every law that fits", color=SYSTEM))
        if data.name == _EXAMPLE:
            marks.append(Line(ages, np.polyval(_TRUE_LAW, ages), "truth", color="green", width=1))
        plot = Plot(
            marks,
            Line(ages, laws.best(ages), "the closest law", color=SYSTEM, dash="dashed"),
            Line(*bars, color=DATA, width=1),
            Scatter(times[shown], values[shown], "measured", color=DATA, size=5),
            x=Axis(time_name(data)),
            y=Axis(str(data.picks["change"])),
            height=370,
        )
        return [*numbers, *notes, plot]

    controls = {
        "data": TableInput(
            _COLUMNS,
            value=_example() if table is None else table,
            label="Your data",
            tooltip="Times, and one part's change since new.",
        ),
        "error": Slider(
            1e-4,
            100,
            log=True,
            value=0.15,
            label="Error bound ±",
            tooltip="No measurement is off by more. It is in the unit of the change.",
        ),
        "limit": Slider(
            1e-3,
            1000,
            log=True,
            value=3,
            label="Allowed change",
            tooltip="In the direction in which the data move.",
        ),
        "law": Choice(
            _LAWS,
            label="Form of the law",
            tooltip="The guarantee holds only if the true law has this form.",
        ),
        "unit": unit_number(),
    }
    presets: dict[str, dict[str, Any]] = {
        "Too optimistic": {"error": 0.04},
        "Allow a bend": {"law": (0, 1, 2)},
    }
    return Explorer(drift_corridor, controls, presets=presets)
