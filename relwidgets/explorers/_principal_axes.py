"""Borges et al., Fig. 2: reducing two dimensions to one."""

from typing import Any

import numpy as np
import pandas as pd

from ..aging import pca
from ..core._errors import InputError
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Point, Scatter, Slider
from ..live._controls import Control
from ..live._primitives import pieces
from ._display import ALTERNATIVE, SYSTEM, percent

_REACH = 3.2
_MOST_RESIDUALS = 300


def principal_axes(table: pd.DataFrame | None = None) -> Explorer:
    """Drag a line through two autoscaled columns. The default data are simulated."""
    controls: dict[str, Control] = {
        "direction": Point(
            (-_REACH, _REACH),
            (-_REACH, _REACH),
            value=(2.5, -0.5),
            label="Your axis passes through",
            tooltip="The line runs from the middle of the cloud through this point.",
        )
    }
    if table is None:
        noise = np.random.default_rng(2).standard_normal((120, 2))
        controls["correlation"] = Slider(
            -0.99, 0.99, value=0.8, label="Correlation", tooltip="Of the simulated variables."
        )
    elif not isinstance(table, pd.DataFrame) or table.shape[1] != 2:
        raise InputError("table must be a DataFrame with two columns")

    def principal_axes(
        direction: tuple[float, float], correlation: float | None = None
    ) -> list[Any]:
        data = table
        if correlation is not None:
            second = correlation * noise[:, 0] + np.sqrt(1 - correlation**2) * noise[:, 1]
            data = pd.DataFrame({"first variable": noise[:, 0], "second variable": second})
        if not any(direction):
            raise InputError("move the point off the centre, so that it gives a direction")
        found = pca(data)
        cloud = found.scores.to_numpy() @ found.loadings.to_numpy().T
        yours, best = np.divide(direction, np.hypot(*direction)), found.loadings["PC1"].to_numpy()
        along = cloud @ yours
        feet, shown = np.outer(along, yours), slice(_MOST_RESIDUALS)
        lost = pieces(*(np.column_stack([cloud[shown, i], feet[shown, i]]) for i in (0, 1)))
        reach = max(_REACH, np.abs(cloud).max()) * np.array([-1, 1])
        x, y = (Axis(str(name), unit="standard deviations") for name in found.loadings.index)
        residuals = Line(*lost, "what projecting loses", color="grey", width=0.7)
        return [
            percent("Variance kept by your axis", along.var() / cloud.var(axis=0).sum()),
            percent("By the first principal component", found.explained["PC1"]),
            KeyNumber("Angle between them", np.degrees(np.arccos(min(1, abs(yours @ best)))), "°"),
            Plot(
                residuals,
                Scatter(
                    cloud[:, 0],
                    cloud[:, 1],
                    "simulated data" if table is None else "data",
                    color=SYSTEM,
                ),
                Line(
                    best[0] * reach,
                    best[1] * reach,
                    "first component",
                    color="green",
                    dash="dashed",
                ),
                Line(yours[0] * reach, yours[1] * reach, "your axis", color=ALTERNATIVE),
                x=x,
                y=y,
                equal_scale=True,
            ),
        ]

    presets: dict[str, dict[str, Any]] = {
        "Fig. 2": {"direction": (2, 2)},
        "No correlation": {"correlation": 0},
    }
    return Explorer(principal_axes, controls, presets=presets if table is None else None)
