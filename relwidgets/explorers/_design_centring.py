"""Start off-centre, against the drift, and the device lives longer."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..core._errors import InputError
from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, Slider, Table, VLine
from ..tolerance import Device, Drift
from ._device_display import (
    device_or_default,
    drift_or_assumed,
    life_number,
    share_axis,
    target_slider,
    time_span,
)
from ._display import ALTERNATIVE, SYSTEM


class _Advice(NamedTuple):
    best: Device | None
    life: float
    table: Table | None
    notes: list[str]


def _advise(device: Device, law: Drift, target: float, wanted: float) -> _Advice:
    best, notes = None, []
    columns: dict[str, Any] = {"part": device.names, "nominal": device.nominal}
    try:
        best = device.centred(law, target)
        columns["best nominal"] = best.nominal
    except InputError as error:
        notes.append(f"Centring: {error}.")
    columns["σ (%)"] = 100 * device.sigmas
    try:
        columns["loosest σ for the life wanted (%)"] = (
            100 * device.loosened(target, law, life=wanted).sigmas
        )
    except InputError as error:
        notes.append(f"Tolerances: {error}.")
    return _Advice(best, best.life(law, target) if best else 0, Table(columns, digits=3), notes)


def design_centring(
    device: Device | None = None, drift: Drift | None = None, *, time_unit: str = "years"
) -> Explorer:
    """Shift the nominal values by hand, beside the best shift and the loosest tolerances."""
    base = device_or_default(device)
    law, note = drift_or_assumed(base, drift)
    span = time_span(base, law)
    times = np.linspace(0, 2 * span, 101)
    advice: dict[tuple[float, float], _Advice] = {}

    def design_centring(head_start: float, target: float, wanted: float) -> Iterator[Any]:
        yours = base.vary(nominal=base.nominal * np.exp(-law(head_start)))
        lives = [d.life(law, target / 100, horizon=1000 * span) for d in (base, yours)]

        def frame(known: _Advice, current: bool) -> list[Any]:
            curves = [(base, "as designed", SYSTEM), (yours, "with your head start", ALTERNATIVE)]
            # The last best stays during a search, since a mark that comes and goes is slow.
            curves += [(known.best, "best", "green")] if known.best else []
            plot = Plot(
                HLine(target, "required"),
                VLine(wanted, "life wanted", dash="dotted"),
                [Line(times, 100 * d._probabilities(law, times), n, color=c) for d, n, c in curves],
                x=Axis("age", unit=time_unit, limits=(0, times[-1])),
                y=share_axis("inside the ellipsoid"),
                height=310,
            )
            best = life_number("At best", known.life, time_unit)
            return [
                life_number("Life as designed", lives[0], time_unit),
                life_number("With your head start", lives[1], time_unit),
                best if current else KeyNumber("At best", "…"),
                note,
                *known.notes,
                plot,
                known.table,
            ]

        if (target, wanted) not in advice:  # the searches take longer than a frame
            yield frame(next(iter(advice.values()), _Advice(None, 0, None, [])), current=False)
            found = _advise(base, law, target / 100, wanted)
            advice.clear()
            advice[target, wanted] = found
        yield frame(advice[target, wanted], current=True)

    controls = {
        "head_start": Slider(
            0,
            span,
            value=0,
            label="Head start",
            unit=time_unit,
            tooltip="Offset the parts so that drift brings them to nominal at this age.",
        ),
        "target": target_slider(base),
        "wanted": Slider(
            0,
            span,
            value=span / 2,
            label="Life wanted",
            unit=time_unit,
            tooltip="The table gives the loosest tolerances that reach it, at the designed values.",
        ),
    }
    return Explorer(
        design_centring, controls, presets={"A small head start": {"head_start": span / 8}}
    )
