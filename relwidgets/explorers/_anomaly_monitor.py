"""Shrikhande et al., Fig. 11: estimate each sensor from the others, and test what is left."""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..live import (
    Axis,
    Column,
    Explorer,
    HLine,
    KeyNumber,
    Line,
    Number,
    Plot,
    Scatter,
    Slider,
    VLine,
)
from ..live._table_input import PickedTable
from ..prognostics import StateEstimator, sprt
from ..prognostics._monitoring import sprt_limits
from ._display import ALTERNATIVE, SYSTEM
from ._health_examples import monitored_pump
from ._own_data import TIME_HINTS, UNIT, rows_of_unit, table_input, thinned, time_name, unit_number

_COLUMNS = {
    "time": Column(
        "time",
        label="Time",
        tooltip="Every other column of numbers is a sensor.",
        optional=True,
        hints=TIME_HINTS,
    ),
    "unit": UNIT,
}
_MISSED = 0.01


@lru_cache(maxsize=2)
def _learned(data: PickedTable, unit: float, healthy: float) -> tuple[Any, ...]:
    rows, notes = rows_of_unit(data, unit)
    table = data.other_numbers()[rows]
    times = np.arange(1, len(table) + 1) if data["time"] is None else data["time"][rows]
    complete = table.notna().all(axis=1).to_numpy() & ~np.isnan(times)
    if not complete.all():
        notes.append(f"Rows with a blank were left out: {(~complete).sum():,}.")
    table, times = table[complete], times[complete]
    known = int(len(table) * healthy / 100)
    estimator = StateEstimator(table[:known], memory=40)
    if estimator.constant:
        notes.append(f"Constant, and not watched: {check.listing(estimator.constant, 4)}.")
    return times, table, known, estimator.estimate(table), estimator.residuals(table[known:]), notes


def anomaly_monitor(table: Any = None) -> Explorer:
    """Learn from the first rows, and watch the rest. ``table`` has a column per sensor."""

    def anomaly_monitor(
        shift: float, false_alarm: float, data: PickedTable, healthy: float, unit: float
    ) -> list[Any]:
        times, readings, known, estimates, residuals, notes = _learned(data, unit, healthy)
        tests: dict[Any, pd.DataFrame] = {
            (name, sign): sprt(
                values.to_numpy(), sign * shift, false_alarm=false_alarm, missed_alarm=_MISSED
            )
            for name, values in residuals.items()
            for sign in (1, -1)
        }
        alarms = {
            key: np.flatnonzero(test["decision"].to_numpy() == 1) for key, test in tests.items()
        }
        key = max(alarms, key=lambda key: len(alarms[key]))
        sensor, watched, shown = key[0], times[known:], thinned(len(times), 500)
        first = min((rows[0] for rows in alarms.values() if len(rows)), default=None)
        lower, upper = sprt_limits(false_alarm, _MISSED)
        x, own = (
            Axis(
                time_name(data) if data.picks["time"] else "row", limits=(times.min(), times.max())
            ),
            alarms[key][thinned(len(alarms[key]) or 1, 200)],
        )
        others = np.unique(np.concatenate([rows for k, rows in alarms.items() if k != key]))
        others = others[thinned(len(others) or 1, 200)]
        return [
            KeyNumber("First alarm, any sensor", "none" if first is None else watched[first]),
            KeyNumber("Most alarms", "none" if first is None else str(sensor)),
            KeyNumber("Alarms in all", sum(map(len, alarms.values()))),
            " ".join(notes) or None,
            Plot(
                Line(times[shown], readings[sensor].iloc[shown], "measured", color=SYSTEM, width=1),
                Line(
                    times[shown],
                    estimates[sensor].iloc[shown],
                    "estimated from the others",
                    color="orange",
                    width=1,
                ),
                VLine(watched[0], "learning ends"),
                x=x,
                y=str(sensor),
                height=180,
            ),
            Plot(
                HLine(upper, color=ALTERNATIVE),
                HLine(lower),
                Line(
                    watched[shown],
                    tests[key]["log_ratio"].iloc[shown].clip(lower, upper),
                    color=SYSTEM,
                    width=1,
                ),
                Scatter(
                    watched[others],
                    np.full(len(others), upper),
                    "alarms of other tests",
                    color="grey",
                ),
                Scatter(watched[own], np.full(len(own), upper), "alarms", color=ALTERNATIVE),
                x=x,
                y="log ratio",
                height=170,
            ),
        ]

    controls = {
        "shift": Slider(
            0.3,
            6,
            0.1,
            value=2,
            label="Shift to detect",
            unit="σ",
            tooltip="In deviations of the healthy residual.",
        ),
        "false_alarm": Slider(
            1e-9,
            0.1,
            log=True,
            value=1e-5,
            label="False alarms per test",
            tooltip="There are two tests per sensor, which restart all the time.",
        ),
        "data": table_input(
            _COLUMNS, table, monitored_pump(), "A row per moment and a column per sensor."
        ),
        "healthy": Number(
            5,
            90,
            value=50,
            label="Healthy start",
            unit="% of rows",
            tooltip="These rows teach what is normal.",
            folded=True,
        ),
        "unit": unit_number(),
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 11": {},
        "Nervous": {"false_alarm": 0.03, "shift": 1},
    }
    return Explorer(anomaly_monitor, controls, presets=presets)
