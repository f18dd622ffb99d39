"""The sum over cut sets against the exact probability."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy
from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, VLine
from ._amplifier import is_amplifier
from ._display import ALTERNATIVE, SYSTEM, percent
from ._study_controls import StudyControls, sample_sizes, study_or_default
from ._study_display import (
    curve,
    log_times,
    measure_axis,
    moment,
    time_axis,
    time_slider,
    with_time,
)


def rare_event(study: AgingStudy | None = None) -> Explorer:
    """The unreliability by the rare-event approximation and exactly, on the same samples."""
    base = study_or_default(study)
    knobs = StudyControls(base)
    grid = log_times(base)

    def rare_event(time: float, **values: Any) -> Iterator[list[Any]]:
        times, at = with_time(grid, time)
        varied = knobs.apply(values, times=times, measure="unreliability", method="exact")
        summed = varied.vary(method="rare_event")
        x, when = time_axis(base, log=True, limits=(grid[0], grid[-1])), moment(time, base)
        for size in sample_sizes(varied, 4096, cost=3):
            exact, rough = varied.run(size), summed.run(size)
            ratio = np.divide(rough.mean, exact.mean, out=np.ones(len(times)), where=exact.mean > 0)
            yield [
                KeyNumber(f"Exact, at {when}", exact.mean[at]),
                KeyNumber("Sum over the cut sets", rough.mean[at]),
                percent("Too high by", ratio[at] - 1),
                Plot(
                    curve(exact, "exact", SYSTEM),
                    curve(rough, "rare-event sum", ALTERNATIVE),
                    HLine(1, "certainty", color="ink", dash="dotted"),
                    VLine(time),
                    x=x,
                    y=measure_axis("unreliability", base.time_unit),
                    height=230,
                ),
                Plot(
                    Line(times, ratio, color=ALTERNATIVE),
                    VLine(time),
                    x=x,
                    y=Axis("sum ÷ exact", unit="ratio", limits=(1, None)),
                    height=170,
                ),
            ]

    controls = {"time": time_slider(base, base.times[base.times > 0][0], grid), **knobs.controls}
    presets = {"No infant mortality": {"modes": "no infant"}}
    return Explorer(rare_event, controls, presets=presets if is_amplifier(base) else None)
