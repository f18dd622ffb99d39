"""Borges et al., Figs. 11 to 13: who contributes to failure, and when."""

from collections.abc import Iterator
from typing import Any

from ..aging import AgingStudy
from ..live import Axis, Choice, Explorer, Plot, Toggle, VLine
from ._amplifier import is_amplifier
from ._display import MOST_CURVES, member_colors, percent
from ._study_controls import StudyControls, sample_sizes, study_or_default
from ._study_display import (
    curve,
    measure_changes,
    measure_choice,
    moment,
    samples_choice,
    time_axis,
    time_slider,
    with_time,
    zoom_slider,
    zoomed_times,
)

_EVERY_KIND = "every kind"


def contributions(study: AgingStudy | None = None) -> Explorer:
    """Fussell-Vesely importance over time with 95 % bands, for kinds of part or single parts."""
    base = study_or_default(study)
    knobs = StudyControls(base)
    colors = member_colors(base.kinds)

    def contributions(
        show: str, time: float, measure: str, log_axis: bool, samples: int, **values: Any
    ) -> Iterator[list[Any]]:
        times = zoomed_times(base, values["zoom"])
        time = min(max(time, times[0]), times[-1])
        times, at = with_time(times, time)
        varied = knobs.apply(values, times=times, **measure_changes(base, measure))
        by = "kind" if show == _EVERY_KIND or show in colors else "part"
        for size in sample_sizes(varied, samples, cost=2 if by == "kind" else 4):
            result = varied.importance(size, by=by)
            names, note = [show], None
            if show == _EVERY_KIND:
                ranked = sorted(result.names, key=lambda name: -result[name].mean.max())
                names = [name for name in result.names if name in ranked[:MOST_CURVES]]
                if len(ranked) > MOST_CURVES:
                    note = f"The {MOST_CURVES} kinds that peak highest, of {len(ranked)}."
            shades = member_colors(names) if note else colors
            # Dashes keep a curve visible where it lies on top of another.
            marks = [
                curve(
                    result[name],
                    name,
                    shades.get(name) or colors[base.parts[name].kind or name],
                    dash="dashed" if index >= 2 else "solid",
                )
                for index, name in enumerate(names)
            ]
            limits = (0, 1.02) if len(names) > 1 and not log_axis else (None, None)
            y = Axis("Fussell-Vesely importance", unit="share", log=log_axis, limits=limits)
            yield [
                [
                    percent(f"{name} at {moment(time, base)}", result[name].mean[at])
                    for name in names
                ],
                note,
                Plot(*marks, VLine(time), x=time_axis(base), y=y, title="Mean and 95 % band"),
            ]

    controls = {
        "show": Choice(
            list(dict.fromkeys([_EVERY_KIND, *base.kinds, *base.parts])),
            label="Show",
            tooltip="A kind counts all of its parts together.",
        ),
        "time": time_slider(base, base.times[len(base.times) * 29 // 30]),
        **knobs.controls,
        "measure": measure_choice(base.measure, hazard=False),
        "log_axis": Toggle(label="Logarithmic axis", tooltip="Makes small contributions visible."),
        "zoom": zoom_slider(base, folded=True),
        "samples": samples_choice(4096, most=16_384),
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 11": {"show": "resistor", "log_axis": True},
        "Fig. 12": {"show": "variable resistor"},
        "Fig. 13": {"show": "integrated circuit"},
        "Wear-out": {"zoom": (1380, 1550)},
    }
    return Explorer(contributions, controls, presets=presets if is_amplifier(base) else None)
