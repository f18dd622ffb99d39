"""Borges et al., Figs. 9 and 10: the system's curve and its band."""

from collections.abc import Iterator
from typing import Any

from ..aging import AgingResult, AgingStudy, WeibullPart
from ..live import Button, Explorer, KeyNumber, Plot, Toggle
from ..live._controls import Control
from ._amplifier import is_amplifier
from ._display import SYSTEM
from ._study_controls import StudyControls, sample_sizes, study_or_default
from ._study_display import (
    curve,
    measure_axis,
    measure_changes,
    measure_choice,
    moment,
    region_controls,
    samples_choice,
    sampling_number,
    time_axis,
    zoom_slider,
    zoomed_times,
)

FULL_SIZE = 5_000_000


def system_curve(study: AgingStudy | None = None) -> Explorer:
    """The mean and 95 % band of a study, with a button for 5 million samples."""
    base = study_or_default(study)
    knobs = StudyControls(base)
    span = (float(base.times[0]), float(base.times[-1]))
    controls: dict[str, Control] = {
        **knobs.controls,
        "measure": measure_choice(base.measure),
        "zoom": zoom_slider(base),
        "log_axis": Toggle(
            value=True, label="Logarithmic axis", tooltip="Shows small and large values together."
        ),
        "full_size": Button(
            label="Run 5 million samples",
            tooltip="The paper's full size, which can take a minute. Moving a control stops it.",
        ),
        "samples": samples_choice(16_384),
    }
    weibull = [part for part in base.parts.values() if isinstance(part, WeibullPart)]
    regions = {part.boundaries for part in weibull if len(part.shapes) == 3}
    if len(regions) == 1:
        controls |= region_controls(span, base.time_unit, regions.pop())

    def system_curve(
        measure: str,
        zoom: tuple[float, float],
        log_axis: bool,
        full_size: bool,
        samples: int,
        **values: Any,
    ) -> Iterator[list[Any]]:
        times = zoomed_times(base, zoom)
        varied = knobs.apply(values, times=times, **measure_changes(base, measure))
        for size in [*sample_sizes(varied, samples), *[FULL_SIZE] * full_size]:
            yield _picture(varied, varied.run(size), log_axis)

    flat = {"zoom": (300, 1400), "log_axis": False}
    presets: dict[str, dict[str, Any]] = {
        "Fig. 9": {"log_axis": False},
        "Fig. 10": flat,
        "Wear-out": {"zoom": (1400, 1550), "log_axis": False},
        "One shape per region": {"by_region": True},
    }
    return Explorer(system_curve, controls, presets=presets if is_amplifier(base) else None)


def _picture(study: AgingStudy, result: AgingResult, log_axis: bool) -> list[Any]:
    unit = "" if study.measure == "unreliability" else f"/{study.time_unit}"
    lowest, widest = result.mean.argmin(), (result.upper - result.lower).argmax()
    y = measure_axis(study.measure, study.time_unit, log_axis)
    return [
        KeyNumber(
            f"Lowest mean, at {moment(result.times[lowest], study)}", result.mean[lowest], unit
        ),
        KeyNumber(
            f"Widest band, at {moment(result.times[widest], study)}",
            result.upper[widest] - result.lower[widest],
            unit,
        ),
        sampling_number(result),
        Plot(curve(result, "mean", SYSTEM, "95 % band"), x=time_axis(study), y=y),
    ]
