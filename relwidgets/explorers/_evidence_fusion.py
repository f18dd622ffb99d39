"""Three ways to fuse diagnoses that disagree."""

from typing import Any

import numpy as np

from ..core._errors import InputError
from ..live import Axis, Bars, Column, Explorer, KeyNumber, Line, Plot, Slider, Table
from ..live._primitives import pieces
from ..live._table_input import PickedTable
from ..prognostics import bayes, dempster, vote
from ._display import DATA, percent
from ._health_examples import diagnoses, vetoes
from ._own_data import table_input

_COLUMNS = {
    "source": Column(
        "text",
        label="Source",
        tooltip="Every other column of numbers is a fault.",
        optional=True,
        hints=("name", "sensor", "id"),
    ),
    "trust": Column(
        label="Trust",
        tooltip="From 0 to 1. Without it, 1.",
        optional=True,
        hints=("weight", "reliability"),
    ),
}
_MOST_FAULTS = 12


def evidence_fusion(table: Any = None) -> Explorer:
    """``table`` has a row per source, with its support for each fault, and its trust."""

    def evidence_fusion(doubt: float, sharpness: float, data: PickedTable) -> list[Any]:
        opinions, given = data.other_numbers(), data["trust"]
        if not 2 <= opinions.shape[1] <= _MOST_FAULTS or len(opinions) > 1000:
            raise InputError(f"give 2 to {_MOST_FAULTS} columns of faults, and up to 1,000 sources")
        trust = np.ones(len(opinions)) if given is None else given
        if not ((trust >= 0) & (trust <= 1)).all():
            raise InputError("trust must be between 0 and 1")
        vote(opinions, trust)  # which refuses blank and negative support
        trust = trust * (1 - doubt / 100)
        sharp = opinions.div(opinions.max(axis=1), axis=0) ** sharpness
        shares, faults = sharp.div(sharp.sum(axis=1), axis=0).mul(trust, axis=0), tuple(opinions)
        evidence = dempster(
            *(
                {**row, faults: 1 - t}
                for row, t in zip(shares.to_dict("records"), trust, strict=True)
            )
        )
        results = {
            "Bayes": bayes(shares.add((1 - trust) / len(faults), axis=0)).to_numpy(),
            "Dempster-Shafer belief": np.array([evidence.belief(fault) for fault in faults]),
            "weighted vote": vote(sharp, trust).to_numpy(),
        }
        said = sharp.div(sharp.sum(axis=1), axis=0).assign(trust=trust).round(3)
        said.index = opinions.index + 1 if data["source"] is None else data["source"]
        places = np.arange(len(faults))
        reach = np.column_stack(
            [results["Dempster-Shafer belief"], [evidence.plausibility(fault) for fault in faults]]
        )
        return [
            *(KeyNumber(f"By {name}", faults[values.argmax()]) for name, values in results.items()),
            percent("Conflict", evidence.conflict),
            Plot(
                [
                    Bars(places + offset, values, name, color=color, width=0.25)
                    for (name, values), offset, color in zip(
                        results.items(),
                        (-0.27, 0, 0.27),
                        ("green", "purple", "orange"),
                        strict=True,
                    )
                ],
                Line(
                    *pieces(np.outer(places, np.ones(2)), reach), "up to plausibility", color=DATA
                ),
                x=Axis("fault", ticks=dict(zip(places.tolist(), faults, strict=True))),
                y=Axis("support", limits=(0, 1.02)),
                height=240,
            ),
            Table(said, "What the sources say", digits=2),
        ]

    controls = {
        "doubt": Slider(
            0,
            95,
            1,
            value=0,
            label="Extra doubt in all",
            unit="%",
            tooltip="The share of each source's say that becomes \"don't know\".",
        ),
        "sharpness": Slider(
            0.2,
            10,
            log=True,
            value=1,
            label="How sure they sound",
            tooltip="A power of each source's support, which makes its favourite stand out.",
        ),
        "data": table_input(
            _COLUMNS, table, diagnoses(), "A row per source, and a column per fault."
        ),
    }
    presets: dict[str, dict[str, Any]] = {"Opinionated sources": {"sharpness": 10}}
    if table is None:
        presets["Zadeh's paradox"] = {"data": vetoes()}
    return Explorer(evidence_fusion, controls, presets=presets)
