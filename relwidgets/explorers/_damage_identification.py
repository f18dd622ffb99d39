"""Shrikhande et al., Fig. 14: tune a model until its response matches the measured one."""

from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ..live import Axis, Column, Explorer, KeyNumber, Line, Plot, Scatter, Slider, Toggle
from ..live._table_input import PickedTable
from ..prognostics import Identification, identify_damage
from ._display import ALTERNATIVE, DATA, SYSTEM
from ._health_examples import actuator, step_response
from ._own_data import TIME, table_input, thinned, time_name

_COLUMNS = {
    "time": TIME,
    "response": Column(
        label="Response",
        tooltip="To a step at time 0, scaled to end at 1.",
        hints=("position", "value"),
    ),
}


def damage_identification(
    table: Any = None, *, frequency: float = 2.0, damping: float = 0.2
) -> Explorer:
    """A step response, against a healthy actuator with this frequency and damping ratio."""
    healthy = check.positive("frequency", frequency), check.positive("damping", damping)

    def response(times: np.ndarray, stiffness: float, friction: float) -> np.ndarray:
        """Both are in per cent of their healthy values."""
        root = (stiffness / 100) ** 0.5
        return step_response(times, healthy[0] * root, healthy[1] * friction / 100 / root)

    @lru_cache(maxsize=2)
    def identified(data: PickedTable) -> tuple[Any, Any, list[str], Identification]:
        times, measured, notes = data.complete("time", "response")
        if (times < 0).any():
            raise InputError("times count from the step, so none may be negative")
        found = identify_damage(
            partial(response, times), measured, {"stiffness": (10, 200), "friction": (10, 400)}
        )
        if found.at_bounds:
            notes.append(
                "The best match is at the end of a slider, so the healthy values may not suit."
            )
        return times, measured, notes, found

    def damage_identification(
        stiffness: float, friction: float, solved: bool, data: PickedTable
    ) -> list[Any]:
        times, measured, notes, found = identified(data)
        residuals, shown = measured - response(times, stiffness, friction), thinned(len(times), 400)
        best, x = found.parameters, Axis(time_name(data), limits=(0, times.max() or 1))
        return [
            KeyNumber("Your residual", np.sqrt(np.mean(residuals**2))),
            KeyNumber("Least residual", found.residual),
            *(
                KeyNumber(
                    f"Identified {name}",
                    f"{value:.0f} ± {found.standard_errors[name]:.1g} %" if solved else "?",
                )
                for name, value in best.items()
            ),
            *notes,
            Plot(
                Scatter(times[shown], measured[shown], "measured", color=DATA, size=4),
                Line(
                    times[shown],
                    response(times[shown], **best),
                    "least residual",
                    color=SYSTEM,
                    dash="dashed",
                )
                if solved
                else None,
                Line(
                    times[shown],
                    response(times[shown], stiffness, friction),
                    "your model",
                    color=ALTERNATIVE,
                ),
                x=x,
                y=str(data.picks["response"]),
                height=205,
            ),
            Plot(
                Line(times[shown], residuals[shown], color=ALTERNATIVE, width=1),
                x=x,
                y=Axis("residual"),
                height=185,
            ),
        ]

    controls = {
        "stiffness": Slider(
            10,
            200,
            1,
            value=100,
            label="Stiffness",
            unit="% of healthy",
            tooltip="A crack or a loose gear lowers it.",
        ),
        "friction": Slider(
            10,
            400,
            1,
            value=100,
            label="Friction",
            unit="% of healthy",
            tooltip="A dry bearing raises it.",
        ),
        "solved": Toggle(
            value=table is not None, label="Show the best match", tooltip="Found by least squares."
        ),
        "data": table_input(_COLUMNS, table, actuator(), "A measured step response."),
    }
    return Explorer(
        damage_identification,
        controls,
        presets={"Fig. 14": {"solved": True}, "Seized": {"friction": 400}},
    )
