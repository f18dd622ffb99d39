"""What redundancy, or replacing parts on a schedule, buys."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ..aging import AgingResult, AgingStudy, FixedPart
from ..live import Axis, Choice, Explorer, KeyNumber, Line, Plot, Slider, VLine
from ._amplifier import is_amplifier
from ._display import ALTERNATIVE, SYSTEM, percent
from ._study_controls import StudyControls, sample_sizes, study_or_default
from ._study_display import curve, log_times, measure_axis, moment, time_axis, time_slider

_EVERY_PART = "every part"
_HAZARD_TIMES = 62


def improvements(study: AgingStudy | None = None) -> Explorer:
    """A study before and after parts are doubled up, or swapped for new ones at intervals."""
    base = study_or_default(study)
    knobs = StudyControls(base, folded=True)
    targets = {_EVERY_PART: tuple(base.parts), **base.kinds, **{n: (n,) for n in base.parts}}
    end = float(base.times[-1])
    early = log_times(base, 50)
    even = np.linspace(base.times[base.times > 0][0], end, _HAZARD_TIMES)

    def curves(varied: AgingStudy, samples: int) -> tuple[AgingResult, AgingResult]:
        # The hazard leaps just after a swap, which an even grid would step over.
        swaps = np.unique([at for times in varied.replacements.values() for at in times])
        moments = np.union1d(even, np.add.outer(swaps[:10], end * np.array([0, 1e-3, 5e-3])))
        return (
            varied.vary(times=early, measure="unreliability", method=None).run(samples),
            varied.vary(
                times=moments[(moments > 0) & (moments <= end)], measure="hazard", method=None
            ).run(samples),
        )

    @lru_cache(maxsize=4)
    def baseline(key: tuple[tuple[str, Any], ...], samples: int) -> tuple[AgingResult, AgingResult]:
        return curves(knobs.apply(dict(key)), samples)

    def improvements(
        time: float, target: str, copies: int, interval: float, **values: Any
    ) -> Iterator[list[Any]]:
        aging = [name for name in targets[target] if not isinstance(base.parts[name], FixedPart)]
        swaps = dict.fromkeys(aging, np.arange(interval, end, interval)) if interval < end else {}
        changed = knobs.apply(values, replacements={**base.replacements, **swaps})
        changed = changed.with_redundancy(targets[target], copies)
        for size in sample_sizes(changed, 2048, cost=6):
            before, after = baseline(knobs.key(values), size), curves(changed, size)
            was, now = (np.interp(np.log(time), np.log(early), r[0].mean) for r in (before, after))
            yield [
                percent(f"Failed by {moment(time, base)}, before", was),
                percent("After", now),
                KeyNumber("Parts in the system", len(changed.parts)),
                Plot(
                    curve(before[0], "before", SYSTEM),
                    curve(after[0], "after", ALTERNATIVE),
                    VLine(time),
                    x=Axis("time, on a log scale", unit=base.time_unit, log=True),
                    y=Axis(measure_axis("unreliability", "").title, limits=(0, 1.03)),
                ),
                Plot(
                    Line(before[1].times, before[1].mean, "before", color=SYSTEM),
                    Line(after[1].times, after[1].mean, "after", color=ALTERNATIVE),
                    x=time_axis(base),
                    y=measure_axis("hazard", base.time_unit),
                ),
            ]

    controls = {
        "time": time_slider(base, even[0], early),
        "target": Choice(
            list(targets),
            value=list(base.kinds)[-1],
            label="Improve",
            tooltip="A kind of part, one part, or all of them.",
        ),
        "copies": Choice(
            {"1 (none spare)": 1, "2": 2, "3": 3},
            value=2,
            label="Units in parallel",
            tooltip="All are powered and age together; the function is lost when all have failed.",
        ),
        "interval": Slider(
            float(f"{end / 10:.2g}"),
            end,
            value=end,
            label="Replace every",
            unit=f"{base.time_unit}; {end:g} is never",
            tooltip="Working units are swapped for new ones.",
        ),
        **knobs.controls,
    }
    presets: dict[str, dict[str, Any]] = {
        "Double the resistors": {"target": "resistor"},
        "Double everything": {"target": _EVERY_PART},
        "Replace before wear-out": {"target": _EVERY_PART, "copies": 1, "interval": 1300},
    }
    return Explorer(improvements, controls, presets=presets if is_amplifier(base) else None)
