"""Three measures of suitability as a device ages."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, Slider
from ..tolerance import Device, Drift
from ._device_display import (
    ELLIPSOID,
    LINEAR,
    TRUE,
    device_or_default,
    drift_or_assumed,
    life_number,
    quick_samples,
    share_axis,
    target_slider,
    time_span,
)

_REFERENCE = 40.0  # °C


def suitability_over_time(
    device: Device | None = None, drift: Drift | None = None, *, time_unit: str = "years"
) -> Explorer:
    """The ellipsoid's probability and both yields. The drift is taken to hold at 40 °C."""
    base = device_or_default(device)
    law, note = drift_or_assumed(base, drift)
    end = 2 * time_span(base, law)
    times = np.linspace(0, end, 161)

    def suitability_over_time(
        temperature: float, target: float, scatter: float, energy: float
    ) -> Iterator[Any]:
        hot = law.at_temperature(temperature, reference=_REFERENCE, activation_energy=energy)
        hot = hot._with(_scatter=np.hypot(hot._scatter, scatter / 100))
        pace = float(hot._pace[0] / law._pace[0])
        shown = min(end, 2 * end / pace)  # later, all curves are flat
        life = base.life(hot, target / 100, horizon=1000 * end)
        for count, samples in ((13, 1024), (41, 16_384)):
            ages = np.linspace(0, shown, count)
            true = 100 * np.array(
                [
                    base._share("production_yield", hot, t, quick_samples(base, samples))
                    for t in ages
                ]
            )
            linear = [100 * base._share("linear_yield", hot, t, samples // 4) for t in ages]
            below = np.flatnonzero(true < target)[:1]
            true_life = (
                KeyNumber("By the true yield", f"over {shown:.3g}", time_unit)
                if not len(below)
                else KeyNumber(
                    "By the true yield",
                    np.interp(
                        -target,
                        -true[max(below[0] - 1, 0) : below[0] + 1],
                        ages[max(below[0] - 1, 0) : below[0] + 1],
                    ),
                    time_unit,
                    digits=2,
                )
            )
            yield [
                life_number("Life by the ellipsoid", life, time_unit),
                true_life,
                KeyNumber(f"Aging against {_REFERENCE:g} °C", pace, "× as fast"),
                note,
                Plot(
                    HLine(target, "required"),
                    Line(
                        times, 100 * base._probabilities(hot, times), "ellipsoid", color=ELLIPSOID
                    ),
                    Line(ages, linear, "linearised yield", color=LINEAR),
                    Line(ages, true, "true yield", color=TRUE),
                    x=Axis("age", unit=time_unit, limits=(0, end)),
                    y=share_axis(),
                    height=370,
                ),
            ]

    controls = {
        "temperature": Slider(
            0,
            100,
            1,
            value=_REFERENCE,
            label="Temperature",
            unit="°C",
            tooltip="Heat speeds the drift up by the Arrhenius factor.",
        ),
        "target": target_slider(base),
        "scatter": Slider(
            0,
            100,
            1,
            value=0,
            label="Scatter of the drift",
            unit="%",
            tooltip="How much the rate differs between units. It widens the spread with age.",
        ),
        "energy": Slider(
            0,
            1.2,
            0.01,
            value=0.5,
            label="Activation energy (assumed)",
            unit="eV",
            tooltip="How strongly temperature acts.",
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Hot enclosure": {"temperature": 60},
        "Uneven aging": {"scatter": 60},
    }
    return Explorer(suitability_over_time, controls, presets=presets)
