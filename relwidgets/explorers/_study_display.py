"""Axes, colours and controls that mean the same in every aging explorer."""

from typing import Any

import numpy as np

from ..aging import AgingResult, AgingStudy
from ..core._checks import Floats
from ..core._errors import InputError
from ..live import Axis, Band, Choice, KeyNumber, Line, RangeSlider, Slider, Toggle
from ..live._controls import Control
from ..live._format import format_number

_MEASURES = {
    "density (as in the paper)": "density",
    "hazard rate": "hazard",
    "unreliability F(t)": "unreliability",
}


def time_axis(study: AgingStudy, **options: Any) -> Axis:
    return Axis("time", unit=study.time_unit, **options)


def measure_axis(measure: str, time_unit: str, log: bool = True) -> Axis:
    if measure == "unreliability":
        return Axis("unreliability", unit="0–1", log=log)
    return Axis("hazard rate" if measure == "hazard" else measure, unit=f"1/{time_unit}", log=log)


def measure_choice(start: str, *, hazard: bool = True, folded: bool = False) -> Choice:
    return Choice(
        {label: name for label, name in _MEASURES.items() if hazard or name != "hazard"},
        value=start if hazard or start != "hazard" else "unreliability",
        label="Measure",
        tooltip="Only the unreliability is the probability of having failed.",
        folded=folded,
    )


def measure_changes(study: AgingStudy, measure: str) -> dict[str, Any]:
    """Arguments for `vary`. A study's own method holds for its own measure only."""
    return {"measure": measure, "method": study.method if measure == study.measure else None}


def time_slider(study: AgingStudy, start: float, times: Floats | None = None) -> Slider:
    """Over the study's times, or logarithmic over ``times``."""
    low, high = (study.times if times is None else times)[[0, -1]]
    return Slider(
        low,
        high,
        log=times is not None,
        value=float(start),
        label="Time",
        unit=study.time_unit,
        tooltip="The moment that the key numbers describe.",
    )


def zoom_slider(study: AgingStudy, *, folded: bool = False) -> RangeSlider:
    return RangeSlider(
        float(study.times[0]),
        float(study.times[-1]),
        label="Zoom",
        unit=study.time_unit,
        tooltip="The stretch of time in view.",
        folded=folded,
    )


def zoomed_times(study: AgingStudy, zoom: tuple[float, float]) -> Floats:
    """As many times as the study has, within the zoom."""
    if zoom[0] == zoom[1]:
        raise InputError("the two ends of the zoom must differ")
    whole = zoom == (study.times[0], study.times[-1])
    return study.times if whole else np.linspace(*zoom, len(study.times))


def samples_choice(start: int, most: int = 262_144) -> Choice:
    return Choice(
        {f"{size:,}": size for size in (1024, 4096, 16_384, 65_536, 262_144) if size <= most},
        value=start,
        label="Samples at rest",
        tooltip="A drag uses a few hundred. This many follow once the controls rest.",
        folded=True,
    )


def region_controls(
    span: tuple[float, float], unit: str, boundaries: tuple[float, ...] | None
) -> dict[str, Control]:
    """For parts with three modes: whether the modes compete or take turns."""
    low, high = span
    assumed = tuple(float(f"{low + share * (high - low):.2g}") for share in (0.13, 0.9))
    start = boundaries or tuple(min(max(age, low), high) for age in assumed)
    return {
        "by_region": Toggle(
            value=boundaries is not None,
            label="One shape per region",
            tooltip="Off: the three modes act at once. On: each acts in its own region.",
            folded=True,
        ),
        "regions": RangeSlider(
            min(low, start[0]),
            max(high, start[1]),
            value=start,
            label="Middle region",
            unit=unit,
            tooltip="Where the second mode acts, with one shape per region. Assumed.",
            folded=True,
        ),
    }


def curve(
    result: AgingResult, label: str, color: str, band_label: str = "", dash: str = "solid"
) -> list[Band | Line]:
    band = Band(result.times, result.lower, result.upper, band_label, color=color)
    band._series = band_label or f"{label} band"
    return [band, Line(result.times, result.mean, label, color=color, dash=dash)]


def log_times(study: AgingStudy, count: int = 70) -> Floats:
    """Times for a log axis. They start early, because that is where unreliability rises."""
    first = float(f"{study.times[study.times > 0][0] / 50:.1g}")
    return np.geomspace(first, study.times[-1], count)


def with_time(times: Floats, time: float) -> tuple[Floats, int]:
    """``times`` with the one nearest to ``time`` moved onto it, and that one's index."""
    index = int(np.abs(times - time).argmin())
    return np.concatenate([times[:index], [time], times[index + 1 :]]), index


def moment(time: float, study: AgingStudy) -> str:
    return f"{format_number(time, 4)} {study.time_unit}"


def sampling_number(result: AgingResult) -> KeyNumber:
    known = result.mean > 0
    worst = np.max(result.standard_error[known] / result.mean[known], initial=0)
    label = f"Sampling error, {result.samples:,} samples"
    return KeyNumber(label, 100 * worst if worst > 1e-12 else 0, "%", digits=2)
