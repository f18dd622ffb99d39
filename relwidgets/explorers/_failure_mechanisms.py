"""Which wear-out mechanism limits life, at the stresses of a mission."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..live import Axis, Column, Explorer, HLine, KeyNumber, Line, Plot, Slider, VLine
from ..live._table_input import PickedTable
from ..prognostics import (
    Black,
    CoffinManson,
    ConductiveFilament,
    Corrosion,
    DielectricBreakdown,
    HotCarrier,
    Mechanism,
    Stress,
    mechanism_lives,
)
from ._display import DATA, member_colors
from ._health_examples import mission
from ._own_data import table_input

_YEAR = 8766.0
_OFFSETS = np.linspace(-50, 70, 25)
_COLUMNS = {
    "temperature": Column(label="°C", hints=("temp", "c")),
    "hours": Column(
        label="Hours", tooltip="Spent at this row's stresses.", optional=True, hints=("duration",)
    ),
    "voltage": Column(label="Volts", optional=True, hints=("v", "volts")),
    "moisture": Column(label="Moisture %", optional=True),
}


def assumed_mechanisms() -> list[Mechanism]:
    years = {
        CoffinManson(): 25,
        Black(): 40,
        HotCarrier(): 30,
        DielectricBreakdown(): 60,
        Corrosion(): 90,
        ConductiveFilament(): 70,
    }
    return [mechanism.calibrated(life * _YEAR, Stress()) for mechanism, life in years.items()]


def failure_mechanisms(
    table: Any = None, mechanisms: Sequence[Mechanism] | None = None
) -> Explorer:
    """Lives over a mission, beside a constant handbook rate. ``table`` has a row per phase."""
    chosen = assumed_mechanisms() if mechanisms is None else mechanisms
    names = list(mechanism_lives(chosen, Stress()).index)
    colors = member_colors(names)

    def failure_mechanisms(
        warmer: float, data: PickedTable, volts: float, swing: float, current: float, fit: float
    ) -> list[Any]:
        temperature, hours, voltage, moisture, notes = data.complete(*_COLUMNS)
        hours = np.ones(len(temperature)) if hours is None else hours

        def stress(offsets: Any) -> Stress:
            """The mission, once for each offset."""
            rows = {
                "voltage": Stress.voltage if voltage is None else voltage,
                "moisture": Stress.moisture if moisture is None else moisture,
            }
            rows = {
                name: np.resize(value, np.size(offsets) * len(hours))
                for name, value in rows.items()
            }
            return Stress(
                temperature=np.add.outer(offsets, temperature).ravel(),
                voltage=rows["voltage"] * (1 + volts / 100),
                moisture=rows["moisture"],
                swing=swing,
                current_density=Stress.current_density * current,
                substrate_current=Stress.substrate_current * current,
            )

        lives = mechanism_lives(chosen, stress(warmer), hours, handbook_fit=fit) / _YEAR
        swept, lines = stress(_OFFSETS), []
        for mechanism in chosen:
            with np.errstate(divide="ignore", over="ignore"):
                rates = np.resize(1 / mechanism.life(swept), (len(_OFFSETS), len(hours)))
                years = hours.sum() / (rates[:, hours > 0] @ hours[hours > 0]) / _YEAR
            lines.append(
                Line(_OFFSETS, years.clip(1e-9, 1e9), mechanism.name, color=colors[mechanism.name])
            )
        first = next(m for m in chosen if m.name == lives.index[0])
        at_rest = mechanism_lives([first], stress(0.0), hours).iloc[0] / _YEAR
        y = Axis("median life", unit="years", log=True, limits=(0.1, 1000))
        return [
            KeyNumber("Limiting mechanism", lives.index[0]),
            KeyNumber("Its median life", lives.iloc[0], "years"),
            KeyNumber("Its acceleration by the warming", at_rest / lives.iloc[0], "×")
            if 0 < lives.iloc[0] < np.inf
            else KeyNumber("Its acceleration by the warming", "–"),
            KeyNumber("By the handbook rate", lives["handbook"], "years"),
            *notes,
            "The constants are assumed, so only the trends mean anything."
            if mechanisms is None
            else None,
            Plot(
                lines,
                HLine(lives["handbook"], "handbook", color=DATA),
                VLine(warmer),
                x=Axis("warmer than the mission by", unit="K"),
                y=y,
                height=340,
            ),
        ]

    controls = {
        "warmer": Slider(
            _OFFSETS[0],
            _OFFSETS[-1],
            1,
            value=0,
            label="Warmer by",
            unit="K",
            tooltip="Added to every row.",
        ),
        "volts": Slider(
            -10, 10, 0.1, value=0, label="Voltage change", unit="%", tooltip="Of every row."
        ),
        "swing": Slider(
            5, 120, 1, value=Stress.swing, label="Thermal swing", unit="K", tooltip="Twice a day."
        ),
        "data": table_input(_COLUMNS, table, mission(), "A row for each phase of a mission."),
        "current": Slider(
            0.3,
            3,
            log=True,
            value=1,
            label="Currents",
            unit="×",
            tooltip="In the interconnects and the substrate.",
            folded=True,
        ),
        "fit": Slider(
            100,
            1e5,
            log=True,
            value=1000,
            label="Handbook rate",
            unit="FIT",
            tooltip="Failures in 10⁹ hours, whatever the stress.",
            folded=True,
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Hot cabinet": {"warmer": 30},
        "Cold": {"warmer": -40},
        "Overvoltage": {"volts": 4},
    }
    return Explorer(failure_mechanisms, controls, presets=presets)
