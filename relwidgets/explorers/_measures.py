"""The density that the paper plots, beside the hazard rate and the true unreliability."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy
from ..live import Axis, Explorer, KeyNumber, Plot, VLine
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


def measures(study: AgingStudy | None = None) -> Explorer:
    """Three measures of one system: summed densities, hazard rate and unreliability."""
    base = study_or_default(study)
    knobs = StudyControls(base)
    # The end of life is short on a log axis, so it gets extra times.
    grid = np.union1d(log_times(base, 50), np.linspace(0.8, 1, 20) * base.times[-1])
    rate = f"/{base.time_unit}"

    def measures(time: float, **values: Any) -> Iterator[list[Any]]:
        times, at = with_time(grid, time)
        varied = knobs.apply(values, times=times, method=None)
        studies = [varied.vary(measure=name) for name in ("density", "hazard", "unreliability")]
        x, when = time_axis(base, log=True, limits=(grid[0], grid[-1])), moment(time, base)
        for size in sample_sizes(varied, 4096, cost=6):
            density, hazard, failed = (item.run(size) for item in studies)
            yield [
                KeyNumber(f"Density at {when}", density.mean[at], rate),
                KeyNumber(f"Hazard rate at {when}", hazard.mean[at], rate),
                percent(f"Failed by {when}", failed.mean[at]),
                Plot(
                    curve(hazard, "hazard rate", SYSTEM),
                    curve(density, "density (the paper's measure)", ALTERNATIVE),
                    VLine(time),
                    x=x,
                    y=Axis("rate", unit=f"1{rate}", log=True),
                ),
                Plot(
                    curve(failed, "probability of having failed", SYSTEM),
                    VLine(time),
                    x=x,
                    y=Axis(measure_axis("unreliability", "").title, limits=(0, 1.03)),
                ),
            ]

    controls = {"time": time_slider(base, base.times[base.times > 0][0], grid), **knobs.controls}
    presets: dict[str, dict[str, Any]] = {
        "Bottom of the bathtub": {"time": 1000},
        "No infant mortality": {"modes": "no infant"},
    }
    return Explorer(measures, controls, presets=presets if is_amplifier(base) else None)
