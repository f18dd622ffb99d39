"""How fast the sampling error falls with Sobol points and with random ones."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..aging import AgingStudy
from ..core._errors import InputError
from ..core._sampling import SamplingPlan
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Scatter, Slider
from ._study_controls import StudyControls, study_or_default
from ._study_display import ALTERNATIVE, SYSTEM, moment, time_slider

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
        square = _square(points, seed)
        for batch in (_ROUGH, *_LATER):
            for method, found in errors.items():
                for size in batch:
                    result = varied.run(size, seed, sampling=method)
                    found[size] = result.standard_error[0] / (result.mean[0] or 1)
            if min(errors["random"].values()) < 1e-12:
                raise InputError("nothing is uncertain at this time, so there is no sampling error")
            sizes = sorted(errors["sobol"])
            sobol, random = (errors[method][sizes[-1]] for method in _COLORS)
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
                KeyNumber(
                    "Random samples per Sobol sample", (random / max(sobol, 1e-16)) ** 2, digits=2
                ),
                [
                    Plot(
                        lines,
                        x=Axis("samples", log=True, limits=(_ROUGH[0], _LATER[-1][-1])),
                        y=Axis("standard error", unit="% of the mean", log=True),
                        title=f"At {moment(time, base)}",
                        height=360,
                    ),
                    square,
                ],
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
    return Explorer(convergence, controls, presets=presets if study is None else None)


def _square(points: int, seed: int) -> Plot:
    marks = []
    for method, color in _COLORS.items():
        plan = SamplingPlan(points * 8, method, seed)
        first_replicate = np.hstack(list(plan.chunks(2)))[:, ::8]
        marks.append(Scatter(*first_replicate, _NAMES[method], color=color))
    x, y = (Axis(f"{name} input", unit="quantile", limits=(0, 1)) for name in ("one", "another"))
    return Plot(marks, x=x, y=y, title="The points", height=360)
