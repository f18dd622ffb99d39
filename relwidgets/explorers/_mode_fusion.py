"""Shrikhande et al., Figs. 15 and 16: one remaining life from several suspected modes."""

from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ..lifedata import Lognormal
from ..live import Axis, Column, Explorer, KeyNumber, Line, Plot, Scatter, Slider, Table, VLine
from ..live._table_input import PickedTable
from ..prognostics import fuse_modes
from ._display import MOST_CURVES, SYSTEM, member_colors
from ._health_examples import failure_modes
from ._own_data import table_input

_COLUMNS = {
    "mode": Column("text", label="Mode", hints=("name", "fault")),
    "likelihood": Column(
        label="Likelihood",
        tooltip="That this is the mode at work. They sum to 1.",
        hints=("probability", "weight"),
    ),
    "median": Column(label="Median life", hints=("life", "rul")),
    "scatter": Column(
        label="Scatter", tooltip="The deviation of the life's logarithm.", hints=("sigma",)
    ),
}


def mode_fusion(table: Any = None) -> Explorer:
    """``table`` has a row per mode: name, likelihood, and a lognormal life's median and scatter."""

    def mode_fusion(mission: float, shift: float, data: PickedTable) -> list[Any]:
        names, likelihoods, medians, scatters, notes = data.complete(*_COLUMNS)
        if len(set(names)) != len(names) or len(names) > MOST_CURVES:
            raise InputError(f"give up to {MOST_CURVES} modes, with different names")
        lives = [
            Lognormal(np.log(check.positive("a median life", m)), s)
            for m, s in zip(medians, scatters, strict=True)
        ]
        weights = check.probabilities("the likelihoods", likelihoods, len(names)) * (
            1 - shift / 100
        )
        unit = "h" if data.name == failure_modes().attrs["name"] else ""
        weights[0] += shift / 100
        fused = fuse_modes(weights, lives)
        end = max(mission, float(f"{max(life.quantile(0.995) for life in lives):.2g}"))
        times, vector = np.linspace(0, end, 161), fused.prognostic_vector()
        x = Axis("remaining life", unit=unit, limits=(0, end))
        densities = [
            Line(times, w * life.pdf(times), f"{name}, {w:.0%}", color=color)
            for (name, color), w, life in zip(
                member_colors(names).items(), weights, lives, strict=True
            )
        ]
        return [
            KeyNumber(
                f"Probability of reaching {mission:.4g} {unit}".strip(), float(fused.sf(mission))
            ),
            KeyNumber("Most likely mode", names[weights.argmax()]),
            KeyNumber("Life with 95 % confidence", vector[0.95], unit),
            *notes,
            [
                Plot(
                    densities,
                    VLine(mission),
                    x=x,
                    y=Axis("density × likelihood", limits=(0, None)),
                    height=290,
                ),
                Plot(
                    Line(times, fused.sf(times), "all modes", color=SYSTEM),
                    Scatter(vector, vector.index, color=SYSTEM),
                    VLine(mission),
                    x=x,
                    y=Axis("probability of reaching it", limits=(0, 1.03)),
                    height=290,
                ),
            ],
            Table(
                {f"{p:.0%}": [life] for p, life in vector.items()},
                "Prognostic vector: the life that is reached with each probability",
                digits=3,
            ),
        ]

    controls = {
        "mission": Slider(
            1,
            1e5,
            log=True,
            value=275,
            label="Mission length",
            tooltip="In the unit of the lives: hours, in the example.",
        ),
        "shift": Slider(
            0,
            100,
            1,
            value=0,
            label="Doubt moved to the first mode",
            unit="%",
            tooltip="As if a new test pointed to it.",
        ),
        "data": table_input(_COLUMNS, table, failure_modes(), "A row for each failure mode."),
    }
    return Explorer(
        mode_fusion,
        controls,
        presets={"Figs. 15 and 16": {}, "The first mode after all": {"shift": 80}},
    )
