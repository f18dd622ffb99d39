"""Borges et al., Fig. 1: three Weibull modes make a bathtub."""

from typing import Any

import numpy as np

from ..aging import WeibullPart
from ..core import _checks as check
from ..core._errors import InputError
from ..live import Axis, Explorer, KeyNumber, Line, Plot, Slider
from ..live._controls import Control
from ..live._format import format_number
from ._amplifier import amplifier
from ._display import SYSTEM, identifier, member_colors, percent
from ._study_controls import shape_slider
from ._study_display import measure_axis, measure_choice, region_controls


def bathtub(part: WeibullPart | None = None, *, time_unit: str = "h") -> Explorer:
    """One part's failure modes and their sum. The default is the paper's resistor."""
    chosen = amplifier().parts["R1"] if part is None else part
    if not isinstance(chosen, WeibullPart):
        raise InputError(f"part must be an rw.aging.WeibullPart, got {check.brief(part)}")
    location = chosen.location.mean
    steepest = max(chosen.shapes, key=lambda mode: chosen.shapes[mode].mean)
    end = location + 1.3 * chosen.scales[steepest].mean
    times = location + np.linspace(0, end - location, 401)[1:]

    controls: dict[str, Control] = {}
    names = {}
    for mode, shape in chosen.shapes.items():
        scale = chosen.scales[mode].mean
        names[mode] = [identifier(f"{mode} {word}", controls) for word in ("shape", "scale")]
        controls[names[mode][0]] = shape_slider(mode, shape.mean)
        controls[names[mode][1]] = Slider(
            scale / 10,
            scale * 100 if mode != steepest else scale * 2,
            log=True,
            value=scale,
            label=f"{mode} scale".strip().capitalize() + " η",
            unit=time_unit,
            tooltip="The age by which this mode alone fails 63 % of the parts.",
        )
    controls["measure"] = measure_choice("hazard")
    if len(names) == 3:
        controls |= region_controls((0, round(end, 6)), time_unit, chosen.boundaries)

    def bathtub(measure: str, **values: Any) -> list[Any]:
        shapes, scales = ({m: values[pair[i]] for m, pair in names.items()} for i in (0, 1))
        boundaries = values["regions"] if values.get("by_region") else None
        whole = WeibullPart(
            scales,
            shapes,
            location,
            boundaries=boundaries if len(names) == 3 else chosen.boundaries,
        )
        total = getattr(whole, measure)(times)
        lines = [
            Line(
                times,
                getattr(WeibullPart(scales[mode], shapes[mode], location), measure)(times),
                f"{mode or 'one mode'}, β = {format_number(shapes[mode])}",
                color=color,
                dash="dashed",
            )
            for mode, color in member_colors(names).items()
        ]
        # Wear-out runs off any scale, so the axis is set by the floor of the tub.
        floor = getattr(chosen, measure)(times)
        top = 1.03 if measure == "unreliability" else 5 * float(np.quantile(floor, 0.4)) or None
        y = Axis(measure_axis(measure, time_unit).title, limits=(0, top))
        x = Axis("age", unit=time_unit, limits=(0, end))
        hazard, early = whole.hazard(times), float(f"{end / 20:.1g}")
        return [
            KeyNumber("Lowest hazard rate", hazard.min(), f"/{time_unit}"),
            KeyNumber("Reached at age", times[hazard.argmin()], time_unit),
            percent(f"Failed by {early:g} {time_unit}", float(whole.unreliability(early))),
            Plot(lines, Line(times, total, "the part", color=SYSTEM, width=3), x=x, y=y),
        ]

    textbook = {"infant_shape": 0.5, "infant_scale": 2e4, "random_scale": 5e3, "wear_out_shape": 8}
    presets: dict[str, dict[str, Any]] = {"Fig. 1": {}, "Textbook bathtub": textbook}
    presets["The paper's measure"] = {"measure": "density"}
    return Explorer(bathtub, controls, presets=presets if part is None else None)
