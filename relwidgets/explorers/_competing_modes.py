"""Shrikhande et al., Figs. 7 and 8: trends of competing failure modes."""

from typing import Any

import numpy as np

from ..core._errors import InputError
from ..live import (
    Axis,
    Explorer,
    HLine,
    KeyNumber,
    Line,
    Number,
    Plot,
    Scatter,
    Slider,
    Toggle,
    VLine,
)
from ..live._table_input import PickedTable
from ..prognostics import competing_modes as trends_of
from ..prognostics import turning_point
from ._display import ALTERNATIVE, MOST_CURVES, member_colors
from ._health_examples import damage_indices
from ._own_data import TIME, UNIT, rows_of_unit, table_input, thinned, time_name, unit_number


def competing_modes(table: Any = None) -> Explorer:
    """Project each mode's damage to a threshold. ``table`` has time, and a column per mode."""

    def competing_modes(
        now: float,
        level: float,
        trend: float,
        cut: bool,
        data: PickedTable,
        threshold: float,
        unit: float,
    ) -> list[Any]:
        rows, notes = rows_of_unit(data, unit)
        times, damage = np.asarray(data["time"])[rows], data.other_numbers()[rows]
        if not 1 <= damage.shape[1] <= MOST_CURVES:
            raise InputError(
                f"the table needs 1 to {MOST_CURVES} columns of damage beside the time"
            )
        count = min(max(5, round(len(times) * now / 100)), len(times))
        past, seen, cuts = times[:count], damage.iloc[:count].copy(), []
        for name in seen.columns if cut else ():
            if (end := turning_point(past, seen[name])) < past[-1]:
                seen.loc[past > end, name] = np.nan
                cuts.append(f"{name} after {end:g}")
        found = trends_of(past, seen, threshold, level_weight=level, trend_weight=trend)
        end, shown = times[-1] + np.ptp(times), thinned(count, 200)
        marks: list[Any] = []
        for name, color in member_colors(damage.columns).items():
            value, slope, _ = found.loc[name]
            kept = seen[name].notna().to_numpy()
            marks += [
                Scatter(past[kept][shown], seen[name][kept].iloc[shown], name, color=color, size=4),
                Line(
                    [past[-1], end],
                    [value, value + slope * (end - past[-1])],
                    color=color,
                    dash="dashed",
                ),
            ]
        soonest = found["remaining"].iloc[0]
        low = min(0, float(np.nanmin(damage)), threshold)
        return [
            KeyNumber("Most damaged now", found["level"].idxmax()),
            KeyNumber("First to fail", found.index[0] if soonest < np.inf else "none"),
            KeyNumber(f"Time left, {time_name(data)}", soonest if soonest < np.inf else "no trend"),
            f"Cut at the turning point: {', '.join(cuts)}." if cuts else None,
            *notes,
            Plot(
                marks,
                HLine(threshold, "failure", color=ALTERNATIVE),
                VLine(past[-1]),
                x=Axis(time_name(data), limits=(times[0], end)),
                y=Axis(
                    "damage index",
                    limits=(low, low + 1.1 * (max(threshold, float(np.nanmax(damage))) - low or 1)),
                ),
                height=360,
            ),
        ]

    controls = {
        "now": Slider(
            10,
            100,
            1,
            value=100,
            play=True,
            label="Now",
            unit="% of record",
            tooltip="Later data are hidden.",
        ),
        "level": Slider(
            0.02,
            1,
            0.01,
            value=0.4,
            label="Weight for the level",
            tooltip="Higher follows the latest value more closely.",
        ),
        "trend": Slider(
            0,
            1,
            0.01,
            value=0.3,
            label="Weight for the slope",
            tooltip="Higher notices a change sooner, and is more nervous.",
        ),
        "cut": Toggle(
            label="Cut at turning points", tooltip="Ignore an indicator once it turns back."
        ),
        "threshold": Number(
            value=1, label="Failure at", tooltip="The damage at which any mode fails."
        ),
        "data": table_input(
            {"time": TIME, "unit": UNIT},
            table,
            damage_indices(),
            "Time, and a column for each mode.",
        ),
        "unit": unit_number(),
    }
    return Explorer(competing_modes, controls, presets={"Fig. 7": {}, "Fig. 8": {"cut": True}})
