"""Which uncertain input drives the band."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy, SensitivityResult
from ..live import Axis, Bars, Explorer, KeyNumber, Line, Plot, VLine
from ._amplifier import is_amplifier
from ._display import SYSTEM, member_colors, percent
from ._study_controls import StudyControls, study_or_default
from ._study_display import measure_changes, measure_choice, moment, time_axis, time_slider

_MOST_BARS = 6
_MOST_TIMES = 160


def band_drivers(study: AgingStudy | None = None) -> Explorer:
    """Total Sobol indices of each kind's inputs, at one time and over time."""
    base = study_or_default(study)
    knobs = StudyControls(base)
    # The rough grid is densest at the end, where wear-out changes the ranking quickly.
    fractions = 1 - np.linspace(1, 0, 16) ** 2
    rough = base.times[0] + fractions * (base.times[-1] - base.times[0])
    fine = base.times[:: -(-len(base.times) // _MOST_TIMES)]
    finished: dict[object, SensitivityResult] = {}

    def band_drivers(time: float, measure: str, **values: Any) -> Iterator[list[Any]]:
        key = (knobs.key(values), measure)
        if key not in finished:
            varied = knobs.apply(values, times=rough, **measure_changes(base, measure))
            yield _picture(base, varied.sensitivity(64), time)
            result = varied.vary(times=fine).sensitivity(2048)
            finished.clear()
            finished[key] = result
        yield _picture(base, finished[key], time)

    controls = {
        "time": time_slider(base, base.times[len(base.times) // 3]),
        **knobs.controls,
        "measure": measure_choice(base.measure),
    }
    presets = {"Early life": {"time": 10}, "Wear-out": {"time": 1500}}
    return Explorer(band_drivers, controls, presets=presets if is_amplifier(base) else None)


def _picture(study: AgingStudy, result: SensitivityResult, time: float) -> list[Any]:
    times, total = result.total.index.to_numpy(), result.total.to_numpy()
    at = int(np.abs(times - time).argmin())
    inputs = np.array([name for _, name in result.total.columns])
    names = [f"{kind}: {name}" for kind, name in result.total.columns]
    ranked = np.argsort(-total[at], kind="stable")[:_MOST_BARS]
    lines = [
        Line(times, total[:, inputs == name].sum(axis=1), name, color=color)
        for name, color in member_colors(dict.fromkeys(inputs.tolist())).items()
    ]
    error = result.total_error.to_numpy()[at, ranked[0]]
    return [
        KeyNumber(f"Main driver at {moment(times[at], study)}", names[ranked[0]]),
        percent("Its share of the variance", total[at, ranked[0]]),
        KeyNumber(f"Sampling error, {result.samples:,} samples", 100 * error, "points", digits=2),
        Plot(
            Bars([names[i] for i in ranked], total[at, ranked], color=SYSTEM, horizontal=True),
            x=Axis("total Sobol index", unit="share of the variance", limits=(0, 1)),
            height=175,
        ),
        Plot(
            lines,
            VLine(time),
            x=time_axis(study),
            y=Axis("all kinds", unit="share", limits=(0, None)),
            height=195,
        ),
    ]
