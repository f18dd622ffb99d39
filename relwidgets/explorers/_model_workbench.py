"""Combine the models in a user's own table of predictions."""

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
    Number,
    Plot,
    Scatter,
    Slider,
    Table,
    TableInput,
    Toggle,
)
from ..live._table_input import PickedTable
from ..modelform import Combination, combine
from ..modelform._combination import METHODS
from ._display import DATA, MOST_CURVES, SYSTEM, member_colors
from ._own_data import named_table
from ._shield_display import table_2

_COLUMNS = {
    "observed": Column(
        label="Observed",
        tooltip="Rows left blank are predicted from the others.",
        optional=True,
        hints=(
            "measured",
            "measurement",
            "experiment",
            "experimental",
            "test",
            "observation",
            "fabricated",
        ),
    ),
    "point": Column(
        "text",
        label="Row names",
        tooltip="Every other column of numbers is a model.",
        optional=True,
        hints=("location", "name", "case", "id"),
    ),
}
_MOST_ROWS = 2000


def _predictions(data: PickedTable) -> pd.DataFrame:
    table = data.other_numbers()
    if len(table) > _MOST_ROWS:
        raise InputError(
            f"the explorer takes {_MOST_ROWS:,} rows; use rw.modelform.combine for more"
        )
    if table.shape[1] < 2:
        raise InputError("the table needs a column of numbers for each of at least two models")
    for row, column in np.argwhere(table.isna().to_numpy())[:1]:
        raise InputError(f"{table.columns[column]!r} has no prediction in row {row + 1}")
    return table.T


def _combined(
    table: pd.DataFrame, observed: Any, method: str, noise: float, pooled: bool
) -> tuple[Combination, str | None]:
    if observed is None:
        if method not in METHODS[:2]:
            raise InputError(
                "pick the Observed column, or choose an additive or multiplicative factor"
            )
        return combine(table, method=method), "Without observations, all models weigh the same."
    if not (seen := ~np.isnan(observed)).any():
        raise InputError("the Observed column is blank")
    if seen.all():
        return combine(table, observed, method, noise=noise, pooled=pooled), None
    learned = combine(table.loc[:, seen], observed[seen], method, noise=noise, pooled=True)
    return learned.predict(
        table
    ), f"Rows without an observation: {(~seen).sum()}. They get the pooled weights of the others."


def model_workbench(table: Any = None) -> Explorer:
    """Upload a row per point, with a column per model and one of observations."""
    example = named_table(
        "the paper's Table 2, with fabricated observations", table_2().reset_index()
    )

    def model_workbench(
        data: PickedTable, width: float, method: str, noise: float, pooled: bool
    ) -> list[Any]:
        predictions, observed = _predictions(data), data["observed"]
        found, note = _combined(predictions, observed, method, noise, pooled)
        rows, labels = np.arange(1, len(found.mean) + 1), data["point"]
        steps, reach = np.add.outer(rows, [-0.5, 0.5]).ravel(), (width * found.std).repeat(2)
        plot = Plot(
            Band(steps, -reach, reach, f"± {width:g} σ", color=SYSTEM),
            HLine(0),
            [
                Scatter(rows, predictions.loc[n] - found.mean, n, color=c)
                for n, c in member_colors(found.names[:MOST_CURVES]).items()
            ],
            None
            if observed is None
            else Scatter(
                rows[~np.isnan(observed)],
                (observed - found.mean)[~np.isnan(observed)],
                "observed",
                color=DATA,
                size=9,
            ),
            x=Axis(
                "row",
                ticks=dict(
                    zip(rows.tolist(), map(str, rows if labels is None else labels), strict=True)
                ),
            ),
            y="distance from the mean",
            height=230,
        )
        result = found.to_frame().set_axis(
            pd.Index(rows if labels is None else labels, name=data.picks["point"] or "row")
        )
        shares = found.weights.mean(axis=1)
        return [
            KeyNumber("Models", len(found.names)),
            KeyNumber("Most trusted", found.names[shares.argmax()]),
            KeyNumber("Its mean weight", shares.max()),
            note,
            plot,
            Table(result),
        ]

    controls = {
        "data": TableInput(
            _COLUMNS,
            value=example if table is None else table,
            label="Your data",
            tooltip="A row per point, and a column per model.",
        ),
        "width": Slider(
            0.5, 4, 0.1, value=2, label="Band", unit="σ", tooltip="About the combined mean."
        ),
        "method": Choice(
            {"model averaging": "bma"}
            | {f"{m} factor": m for m in ("additive", "multiplicative", "probabilistic")},
            value="bma",
            label="Method",
            tooltip="They differ in what the variance includes.",
        ),
        "noise": Number(
            0, label="Measurement noise", tooltip="A standard deviation, in the table's unit."
        ),
        "pooled": Toggle(
            value=True,
            label="Pool all rows",
            tooltip="Off, each row gets its own weights, as in the paper.",
        ),
    }
    return Explorer(model_workbench, controls, presets={"Row by row": {"pooled": False}})
