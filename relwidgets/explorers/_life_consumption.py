"""Shrikhande et al., Figs. 9 and 10: from a load record to the life that is left."""

from typing import Any

from ..core._errors import InputError
from ..live import Axis, Bars, Choice, Column, Explorer, KeyNumber, Line, Number, Plot, Slider
from ..live._table_input import PickedTable
from ..prognostics import (
    CoffinManson,
    life_from_cycles,
    load_distribution,
    miner,
    ordered_overall_range,
    rainflow,
)
from ._display import ALTERNATIVE, SYSTEM, percent, span_number
from ._health_examples import heat_sink
from ._own_data import TIME, table_input, time_name

_COLUMNS = {
    "time": TIME,
    "load": Column(label="Load", hints=("temperature", "temp", "stress", "strain", "value")),
}


def life_consumption(table: Any = None) -> Explorer:
    """Thin a record, count its cycles and add up their damage. ``table`` has time and load."""

    def life_consumption(
        screening: float,
        exponent: float,
        data: PickedTable,
        quantity: str,
        test_range: float,
        test_cycles: float,
        age: float,
        scatter: float,
    ) -> list[Any]:
        times, loads, notes = data.complete("time", "load")
        every = rainflow(loads, times)
        kept = ordered_overall_range(loads, screening / 100)
        if every.empty:
            raise InputError("the load never changes, so there are no cycles")
        cycles = rainflow(kept.to_numpy(), times[kept.index])
        law = CoffinManson(constant=test_cycles * test_range**exponent, exponent=exponent)
        life = life_from_cycles(
            cycles, times[-1] - times[0], law, age=max(age, times[-1] - times[0]), scatter=scatter
        )
        shape = load_distribution(cycles, quantity, 20)
        width, x = shape.index[1] - shape.index[0], time_name(data)
        return [
            KeyNumber("Points kept", f"{len(kept):,} of {len(loads):,}"),
            percent("Damage kept", miner(cycles, law) / miner(every, law), 4),
            KeyNumber(f"Life left, {x}", float(life.quantile(0.5))),
            span_number("90 % range", life.quantile([0.05, 0.95])),
            *notes,
            Plot(
                Line(times, loads, "record", color="grey", width=1),
                Line(times[kept.index], kept, "reversals kept", color=ALTERNATIVE, width=1.2),
                x=x,
                y=str(data.picks["load"]),
                height=190,
            ),
            Plot(
                Bars(shape.index, shape["cycles"], "counted", color=SYSTEM, width=width),
                Line(
                    shape.index,
                    shape["density"] * width * cycles["count"].sum(),
                    "kernel density",
                    color=SYSTEM,
                ),
                x=Axis(f"{quantity.replace('_', ' ')} of a cycle"),
                y="cycles",
                height=190,
            ),
        ]

    controls = {
        "screening": Slider(
            0,
            60,
            0.5,
            value=5,
            label="Screening level",
            unit="%",
            tooltip="Reversals smaller than this share of the whole range are dropped.",
        ),
        "exponent": Slider(
            1,
            8,
            0.1,
            value=2,
            label="Coffin-Manson exponent",
            tooltip="About 2 for solder; more for hard metals.",
        ),
        "quantity": Choice(
            {"range": "range", "mean": "mean", "ramp rate": "ramp_rate"},
            label="Histogram of",
            tooltip="A property of each cycle.",
        ),
        "data": table_input(
            _COLUMNS, table, heat_sink(), "Times, and a temperature or another load."
        ),
        "test_range": Number(
            1e-9,
            1e12,
            value=100,
            label="Range in a life test",
            tooltip="Assumed. With the next, it fixes the damage law.",
            folded=True,
        ),
        "test_cycles": Number(
            1, 1e15, value=1000, label="Cycles survived in it", tooltip="Assumed.", folded=True
        ),
        "age": Number(
            0,
            value=10_000,
            label="Time in service",
            tooltip="So far, in the record's unit.",
            folded=True,
        ),
        "scatter": Slider(
            0,
            1,
            0.01,
            value=0.3,
            label="Scatter of life",
            tooltip="The assumed deviation of its logarithm.",
            folded=True,
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Figs. 9 and 10": {},
        "Every wiggle": {"screening": 0},
        "Ramp rates": {"quantity": "ramp_rate"},
    }
    return Explorer(life_consumption, controls, presets=presets)
