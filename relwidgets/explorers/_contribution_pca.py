"""Borges et al., Fig. 14: scores and loadings of the contributions."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy, pca
from ..live import Axis, Explorer, Line, Plot, Scatter
from ._amplifier import is_amplifier
from ._contribution_table import ContributionTable
from ._display import ALTERNATIVE, SYSTEM, member_colors, percent
from ._study_controls import study_or_default
from ._study_display import moment, time_slider


def contribution_pca(study: AgingStudy | None = None) -> Explorer:
    """Principal components of the importance of each kind, and of its band edges, over time."""
    base = study_or_default(study)
    source = ContributionTable(base)

    def contribution_pca(time: float, **values: Any) -> Iterator[list[Any]]:
        at = int(np.abs(base.times - time).argmin())
        for table, note in source.refinements(values):
            found = pca(table, autoscale=values["autoscale"])
            first, second = found.scores.to_numpy().T[:2]
            across, up = found.loadings.to_numpy().T[:2]
            kinds, names = np.array(list(table.columns)).T
            ends, now = [0, -1], moment(base.times[at], base)
            end_names = [moment(end, base) for end in base.times[ends]]
            yield [
                percent("Variance in PC1", found.explained["PC1"]),
                percent("Variance in PC2", found.explained["PC2"]),
                "Each kind enters as its mean and as its band's lower (−) and upper (+) edge.",
                note,
                [
                    Plot(
                        Line(first, second, color=SYSTEM, width=0.7),
                        Scatter(first, second, "one time each", color=SYSTEM, size=5),
                        Scatter(first[ends], second[ends], color="ink", names=end_names),
                        Scatter(first[at], second[at], now, color=ALTERNATIVE, size=12),
                        x=Axis("PC1", unit="score"),
                        y=Axis("PC2", unit="score"),
                        title="Scores",
                        height=340,
                    ),
                    Plot(
                        [
                            Scatter(
                                across[kinds == kind],
                                up[kinds == kind],
                                kind,
                                color=color,
                                size=8,
                                names=names[kinds == kind],
                            )
                            for kind, color in member_colors(dict.fromkeys(kinds.tolist())).items()
                        ],
                        x=Axis("PC1", unit="loading"),
                        y=Axis("PC2", unit="loading"),
                        title="Loadings",
                        height=340,
                    ),
                ],
            ]

    controls = {
        "time": time_slider(base, base.times[len(base.times) * 29 // 30]),
        **source.controls,
    }
    presets: dict[str, dict[str, Any]] = {"Fig. 14": {}, "Not autoscaled": {"autoscale": False}}
    return Explorer(contribution_pca, controls, presets=presets if is_amplifier(base) else None)
