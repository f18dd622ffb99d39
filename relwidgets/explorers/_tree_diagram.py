"""Borges et al., Fig. 8: the fault tree, with parts to fail or perfect by clicking."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from ..aging import AgingResult, AgingStudy
from ..live import Explorer, KeyNumber, Plot, VLine
from ._amplifier import is_amplifier
from ._display import ALTERNATIVE, SYSTEM
from ._study_controls import StudyControls, sample_sizes, study_or_default
from ._study_display import (
    curve,
    measure_axis,
    measure_changes,
    measure_choice,
    moment,
    time_axis,
    time_slider,
)
from ._tree_controls import Names, diagram_controls
from ._tree_layout import TreeOutline
from ._tree_panel import TreePanel


def tree_diagram(study: AgingStudy | None = None) -> Explorer:
    """The tree coloured by importance, above the system's curve with and without your changes."""
    base = study_or_default(study)
    knobs = StudyControls(base, folded=True)
    outline = TreeOutline(base.tree)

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
        now, clicks = changed.vary(times=[time]), values | {"failed": failed, "perfect": perfect}
        unit = "" if measure == "unreliability" else f"/{base.time_unit}"
        cut_sets = changed.tree.cut_sets().count_by_order
        down = 0 in cut_sets
        for size in sample_sizes(designed, 4096, cost=2):
            found, value = now.importance(size), now.run(size).mean[0]
            shares = {
                name: float(found[name].mean[0]) for name in found.names if name not in settled
            }
            marks = curve(run(designed, size), "as designed", SYSTEM)
            if changed is not designed and not (down and unit):  # a failed system has no density
                marks += curve(run(changed, size), "with your changes", ALTERNATIVE)
            label = f"{measure.capitalize()} at {moment(time, base)}"
            certain = not unit and not down and 0.999 < value <= 1
            yield [
                KeyNumber(label, "system failed") if down else KeyNumber(label, value, unit),
                KeyNumber("Minimal cut sets", "none left" if down else sum(cut_sets.values())),
                KeyNumber("Single points of failure", cut_sets.get(1, 0)),
                "Failure is all but certain by now, so no one part matters." if certain else None,
                TreePanel(outline, clicks, shares, settled),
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
        **diagram_controls(base.tree.events),
        **knobs.controls,
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 8": {},
        "Two resistors lost": {"failed": ("R1", "R2")},
        "Perfect ICs": {"perfect": ("U1", "U2", "U3")},
    }
    return Explorer(tree_diagram, controls, presets=presets if is_amplifier(base) else None)
