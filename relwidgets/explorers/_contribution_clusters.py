"""Borges et al., Fig. 15: which contributions move together."""

from collections.abc import Iterator
from typing import Any

from ..aging import AgingStudy, cluster
from ..aging._multivariate import LINKAGES
from ..live import Axis, Choice, Dendrogram, Explorer, KeyNumber, Plot, Slider, VLine
from ._amplifier import is_amplifier
from ._contribution_table import ContributionTable
from ._study_controls import study_or_default


def contribution_clusters(study: AgingStudy | None = None) -> Explorer:
    """A dendrogram of the importance of each kind, and of its band edges, over time."""
    base = study_or_default(study)
    source = ContributionTable(base)

    def contribution_clusters(cut: float, linkage: str, **values: Any) -> Iterator[list[Any]]:
        for table, note in source.refinements(values):
            tree = cluster(table, linkage=linkage, autoscale=values["autoscale"])
            names = [kind + name.removeprefix(source.short[kind]) for kind, name in table.columns]
            heights = tree.linkage[:, 2]
            level = cut / 100 * heights[-1]
            closest = " and ".join(names[int(leaf)] for leaf in tree.linkage[0, :2])
            unit = "standard deviations" if values["autoscale"] else "share"
            yield [
                KeyNumber("Groups at the cut", int((heights > level).sum()) + 1),
                KeyNumber("Most alike", closest),
                "A sign marks the lower (−) or upper (+) edge of a kind's 95 % band.",
                note,
                Plot(
                    Dendrogram(tree.linkage, names, cut=level),
                    VLine(level, "cut", color="ink"),
                    x=Axis(f"{linkage} distance", unit=unit),
                    height=360,
                ),
            ]

    controls = {
        "cut": Slider(
            0.0,
            100.0,
            value=50.0,
            label="Cut",
            unit="% of the last join",
            tooltip="Columns that join to the left of the cut form one group.",
        ),
        "linkage": Choice(
            LINKAGES, label="Linkage", tooltip="The paper names none; Ward's is assumed."
        ),
        **source.controls,
    }
    presets: dict[str, dict[str, Any]] = {"Fig. 15": {}, "Not autoscaled": {"autoscale": False}}
    return Explorer(
        contribution_clusters, controls, presets=presets if is_amplifier(base) else None
    )
