"""How fast the sampling error falls with Sobol points and with random ones."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy
from ..core._errors import InputError
from ..core._sampling import SamplingPlan
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Scatter, Slider
from ._amplifier import is_amplifier
from ._display import ALTERNATIVE, SYSTEM
from ._study_controls import StudyControls, study_or_default
from ._study_display import moment, time_slider

_COLORS = {"sobol": SYSTEM, "random": ALTERNATIVE}
_NAMES = {"sobol": "Sobol", "random": "random"}
_ROUGH = (64, 512)
_LATER = ((128, 256, 1024, 2048, 4096), (8192, 16_384, 32_768))


def convergence(study: AgingStudy | None = None) -> Explorer:
    """The standard error of the mean at one time, against the number of samples."""
    base = study_or_default(study)
    knobs = StudyControls(base, folded=True)

    def convergence(time: float, points: int, seed: int, **values: Any) -> Iterator[list[Any]]:
        varied = knobs.apply(values, times=[time])
        errors: dict[str, dict[int, float]] = {method: {} for method in _COLORS}
        squares = [_square(method, points, seed) for method in _COLORS]
        for batch in (_ROUGH, *_LATER):
            for method, found in errors.items():
                for size in batch:
                    result = varied.run(size, seed, sampling=method)
                    found[size] = result.standard_error[0] / (result.mean[0] or 1)
            if min(errors["random"].values()) < 1e-12:
                raise InputError("nothing is uncertain at this time, so there is no sampling error")
            sizes = sorted(errors["sobol"])
            sobol, random = (errors[method][sizes[-1]] for method in _COLORS)
            gain = (random / max(sobol, 1e-16)) ** 2
            lines = [
                Line(
                    sizes,
                    [100 * errors[method][size] for size in sizes],
                    _NAMES[method],
                    color=color,
                )
                for method, color in _COLORS.items()
            ]
            yield [
                KeyNumber(f"Sobol error, {sizes[-1]:,} samples", 100 * sobol, "%", digits=2),
                KeyNumber("Random error", 100 * random, "%", digits=2),
                KeyNumber("Samples saved, as a factor", float(f"{gain:.2g}")),
                Plot(
                    lines,
                    x=Axis("samples", log=True, limits=(_ROUGH[0], _LATER[-1][-1])),
                    y=Axis("error", unit="% of mean", log=True),
                    title=f"Standard error at {moment(time, base)}",
                    height=200,
                ),
                squares,
            ]

    controls = {
        "time": time_slider(base, base.times[len(base.times) // 3]),
        "points": Slider(
            8,
            512,
            log=True,
            integer=True,
            value=64,
            label="Points in the square",
            tooltip="Random points clump and leave holes; Sobol points keep their distance.",
        ),
        **knobs.controls,
        "seed": Slider(
            0,
            20,
            integer=True,
            value=0,
            label="Seed",
            tooltip="The error is itself an estimate, so it differs from seed to seed.",
            folded=True,
        ),
    }
    presets = {"Wear-out": {"time": 1500}}
    return Explorer(convergence, controls, presets=presets if is_amplifier(base) else None)


def _square(method: str, points: int, seed: int) -> Plot:
    """Every eighth sample, because eight Sobol sequences are interleaved."""
    chunks = SamplingPlan(points * 8, method, seed).chunks(2)
    across, up = np.hstack(list(chunks))[:, ::8]
    x, y = (Axis(f"input {number}", unit="0–1", limits=(0, 1)) for number in (1, 2))
    dots = Scatter(across, up, f"{points} {_NAMES[method]} points", color=_COLORS[method], size=5)
    return Plot(dots, x=x, y=y, height=200)
