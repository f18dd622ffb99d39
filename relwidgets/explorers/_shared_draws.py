"""What it does to the band when parts of one kind come from one batch."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy
from ..live import Axis, Explorer, KeyNumber, Line, Plot, VLine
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
    with_time,
)


def shared_draws(study: AgingStudy | None = None) -> Explorer:
    """The band with a draw per part, and with one draw per kind of part."""
    base = study_or_default(study)
    knobs = StudyControls(base)

    def shared_draws(time: float, measure: str, **values: Any) -> Iterator[list[Any]]:
        times, at = with_time(base.times, time)
        apart = knobs.apply(values, times=times, shared=False, **measure_changes(base, measure))
        together = apart.vary(shared=True)
        unit = "" if measure == "unreliability" else f"/{base.time_unit}"
        for size in sample_sizes(apart, 16_384, cost=2):
            independent, shared = apart.run(size), together.run(size)
            narrow, wide = (result.upper - result.lower for result in (independent, shared))
            ratio = np.divide(wide, narrow, out=np.ones(len(times)), where=narrow > 0)
            yield [
                KeyNumber(f"Independent band at {moment(time, base)}", narrow[at], unit),
                KeyNumber("Shared band", wide[at], unit),
                KeyNumber("Wider by a factor of", ratio[at]),
                Plot(
                    curve(shared, "one draw per kind", ALTERNATIVE),
                    curve(independent, "one draw per part", SYSTEM),
                    VLine(time),
                    x=time_axis(base),
                    y=measure_axis(measure, base.time_unit),
                    height=240,
                ),
                Plot(
                    Line(times, ratio, color=ALTERNATIVE),
                    VLine(time),
                    x=time_axis(base),
                    y=Axis("band width", unit="ratio", limits=(0, None)),
                    height=160,
                ),
            ]

    controls = {
        "time": time_slider(base, base.times[len(base.times) // 3]),
        **knobs.controls,
        "measure": measure_choice(base.measure),
    }
    presets = {"Wear-out": {"time": 1500}}
    return Explorer(shared_draws, controls, presets=presets if is_amplifier(base) else None)
