"""Borges et al., Fig. 8: the fault tree, with parts to fail or perfect by clicking."""

from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any

from ..aging import AgingResult, AgingStudy
from ..core import _checks as check
from ..live import Explorer, KeyNumber, Plot, VLine
from ..live._controls import Control
from ._amplifier import is_amplifier
from ._study_controls import StudyControls, sample_sizes, study_or_default
from ._study_display import (
    ALTERNATIVE,
    SYSTEM,
    curve,
    measure_axis,
    measure_changes,
    measure_choice,
    moment,
    time_axis,
    time_slider,
)
from ._tree_layout import lay_out
from ._tree_panel import TreePanel

Names = tuple[str, ...]


class _ClickedParts(Control):
    """Names of parts. The diagram sets it, so it has no place among the sliders."""

    def __init__(self, names: Collection[str]) -> None:
        super().__init__()
        self._names = names

    def _clean(self, name: str, value: Any) -> Names:
        return tuple(sorted(set(check.all_known("part", value, self._names))))

    def _fallback(self) -> Names:
        return ()

    def _spec(self) -> dict[str, Any]:
        return {"type": "hidden"}


def tree_diagram(study: AgingStudy | None = None) -> Explorer:
    """The tree coloured by importance, above the system's curve with and without your changes."""
    base = study_or_default(study)
    knobs = StudyControls(base, folded=True)
    layout = lay_out(base.tree.top)

    @lru_cache(maxsize=8)
    def what_if(key: Any, measure: str, failed: Names, perfect: Names) -> AgingStudy:
        tree = base.tree.given(failed=failed, perfect=perfect)
        return knobs.apply(dict(key), tree=tree, **measure_changes(base, measure))

    @lru_cache(maxsize=8)
    def run(varied: AgingStudy, samples: int) -> AgingResult:
        return varied.run(samples)

    def tree_diagram(
        time: float, measure: str, failed: Names, perfect: Names, **values: Any
    ) -> Iterator[list[Any]]:
        designed = what_if(knobs.key(values), measure, (), ())
        changed = what_if(knobs.key(values), measure, failed, perfect)
        settled = changed.tree._settled
        states = {name: "failed" if occurred else "perfect" for name, occurred in settled.items()}
        now = changed.vary(times=[time])
        unit = "" if measure == "unreliability" else f"/{base.time_unit}"
        for size in sample_sizes(designed, 4096, cost=2):
            found = now.importance(size)
            shares = {
                name: float(found[name].mean[0]) for name in found.names if name not in states
            }
            marks = curve(run(designed, size), "as designed", SYSTEM)
            if changed is not designed:
                marks += curve(run(changed, size), "with your changes", ALTERNATIVE)
            cut_sets = changed.tree.cut_sets().count_by_order
            yield [
                KeyNumber(
                    f"{measure.capitalize()} at {moment(time, base)}", now.run(size).mean[0], unit
                ),
                KeyNumber(
                    "Minimal cut sets", "system failed" if 0 in cut_sets else sum(cut_sets.values())
                ),
                KeyNumber("Single points of failure", cut_sets.get(1, 0)),
                TreePanel(
                    layout,
                    shares,
                    states,
                    {"failed": failed, "perfect": perfect},
                    "Fussell-Vesely importance",
                ),
                Plot(
                    marks,
                    VLine(time),
                    x=time_axis(base),
                    y=measure_axis(measure, base.time_unit),
                    height=165,
                ),
            ]

    controls = {
        "time": time_slider(base, base.times[len(base.times) * 29 // 30]),
        "measure": measure_choice(base.measure, hazard=False),
        "failed": _ClickedParts(base.tree.events),
        "perfect": _ClickedParts(base.tree.events),
        **knobs.controls,
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 8": {},
        "Two resistors lost": {"failed": ("R1", "R2")},
        "Perfect ICs": {"perfect": ("U1", "U2", "U3")},
    }
    return Explorer(tree_diagram, controls, presets=presets if is_amplifier(base) else None)
