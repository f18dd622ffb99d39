"""Cut the source, and find the deposition that keeps a distance safe."""

from typing import Any

import numpy as np

from ..contamination import safe_deposition, spread
from ..contamination._parameters import NAMES
from ..core._errors import InputError
from ..live import Axis, Explorer, HLine, KeyNumber, Line, Plot, Slider, VLine
from ._display import ALTERNATIVE, SYSTEM
from ._site_controls import LENGTH, parameter_sliders, quantity_axis, threshold_slider

_TIMES = np.linspace(0, 600, 121)
_SETTLED = 20  # the assumed first infections have passed by then
_CELLS = 30


def site_cleanup(**parameters: float) -> Explorer:
    """The highest risk beyond a distance, with and without a clean-up. Keywords set parameters."""
    known: dict[Any, KeyNumber] = {}

    def safe_rate(distance: float, threshold: float, values: dict[str, Any]) -> KeyNumber:
        others = {name: value for name, value in values.items() if name != "g"}
        label = f"Largest g that is safe until {_TIMES[-1]:g}"
        try:
            rate = safe_deposition(
                _TIMES[_TIMES >= _SETTLED], distance, threshold, cells=_CELLS, **others
            )
        except InputError:
            return KeyNumber(label, "none")
        return KeyNumber(label, "any" if rate == np.inf else rate)

    def site_cleanup(
        cleanup: float, remaining: float, distance: float, threshold: float, **values: Any
    ) -> Any:
        curves = []
        for options in ({}, {"cleanup": cleanup, "remaining": remaining / 100}):
            field = spread(_TIMES, cells=_CELLS, **options, **values)
            beyond = field._values[-1][:, field.distances >= distance]
            curves.append(
                100 * np.maximum(beyond.max(axis=1), field.at(distance)["risk"].to_numpy())
            )
        late = _TIMES >= _SETTLED
        unsafe = _TIMES[late & (curves[1] > threshold)]
        spell = "never"
        if len(unsafe):
            spell = f"from {unsafe[0]:g} " + (
                "on" if unsafe[-1] == _TIMES[-1] else f"to {unsafe[-1]:g}"
            )
        plot = Plot(
            HLine(threshold, "threshold"),
            VLine(cleanup, "clean-up", dash="dotted"),
            Line(_TIMES, curves[0], "no action", color=SYSTEM),
            Line(_TIMES, curves[1], "source cut", color=ALTERNATIVE),
            x=Axis("time", limits=(0, _TIMES[-1])),
            y=quantity_axis("risk", limits=(0, None)),
            title="Highest risk from this distance on",
            height=360,
        )
        numbers = [
            KeyNumber("Peak after the start-up", curves[1][late].max(), "%"),
            KeyNumber("Above the threshold", spell),
        ]
        key = (distance, threshold, *(value for name, value in values.items() if name != "g"))
        if key not in known:
            yield [*numbers, KeyNumber("Largest safe g", "…"), plot]
            rate = safe_rate(distance, threshold / 100, values)
            known.clear()
            known[key] = rate
        yield [*numbers, known[key], plot]

    controls = {
        "cleanup": Slider(
            0, _TIMES[-1], 5, value=150, label="Cut the source at", tooltip="A time."
        ),
        "remaining": Slider(
            0, 100, 1, value=0, label="Deposition left", unit="%", tooltip="After the cut."
        ),
        "distance": Slider(
            0,
            LENGTH,
            0.5,
            value=10,
            label="Protect from distance",
            tooltip="Everything further away counts too.",
        ),
        "threshold": threshold_slider(),
    } | parameter_sliders(NAMES, ("g", "m0"), "spatial", parameters)
    presets: dict[str, dict[str, Any]] = {
        "Act early": {"cleanup": 50},
        "Faster natural decay": {"m0": 0.5},
    }
    return Explorer(site_cleanup, controls, presets=presets)
