"""Which feature of a signal shows a defect first."""

from typing import Any

import numpy as np

from ..core._notices import collected
from ..live import Axis, Band, Column, Explorer, KeyNumber, Line, Plot, Slider
from ..live._table_input import PickedTable
from ..prognostics import signal_features as features_of
from ._display import member_colors
from ._health_examples import vibration
from ._own_data import table_input, thinned

_COLUMNS = {
    "signal": Column(label="Signal", hints=("acceleration", "vibration", "current", "value"))
}
_NAMES = {
    "rms": "RMS",
    "kurtosis": "kurtosis",
    "crest_factor": "crest factor",
    "shape_factor": "shape factor",
}


def signal_features(table: Any = None) -> Explorer:
    """Four features in windows along a signal. ``table`` has a column of even samples."""

    def signal_features(window: int, data: PickedTable) -> list[Any]:
        values, notes = data.complete("signal")
        size = min(window, max(len(values) // 2, 2))
        with collected() as more:
            found = features_of(values, size)
        early = found.iloc[: max(1, len(found) // 4)].median()
        ratios, shown = found / early, thinned(len(found))
        starts = np.arange(0, len(values), 1 + len(values) // 500)
        x = Axis("sample", limits=(0, len(values)))
        return [
            *(
                KeyNumber(
                    f"{label[0].upper()}{label[1:]}, start to end",
                    f"{early[name]:.3g} → {found[name].iloc[-1]:.3g}",
                )
                for name, label in _NAMES.items()
            ),
            *notes,
            *more,
            Plot(
                Band(
                    starts,
                    np.minimum.reduceat(values, starts),
                    np.maximum.reduceat(values, starts),
                    "range of the signal",
                    color="ink",
                ),
                x=x,
                y=str(data.picks["signal"]),
                height=160,
            ),
            Plot(
                [
                    Line(
                        found.index[shown] + size / 2,
                        ratios[name].iloc[shown],
                        _NAMES[name],
                        color=color,
                    )
                    for name, color in member_colors(_NAMES).items()
                ],
                x=x,
                y=Axis("over its early value", unit="×"),
                height=220,
            ),
        ]

    controls = {
        "window": Slider(
            32,
            4096,
            log=True,
            integer=True,
            value=512,
            label="Window",
            unit="samples",
            tooltip="Longer is steadier, and slower to react.",
        ),
        "data": table_input(_COLUMNS, table, vibration(), "A vibration or current signal."),
    }
    return Explorer(signal_features, controls, presets={"Shorter than a turn": {"window": 64}})
