"""Bobalo et al., Fig. 1: move a device's parts, and watch its outputs against their limits."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..live import Axis, Bars, Explorer, KeyNumber, Line, Plot, Scatter, Slider, VLine
from ..live._primitives import pieces
from ..tolerance import Device
from ._device_display import device_or_default
from ._display import ALTERNATIVE, DATA, SYSTEM, identifier
from ._filters import Gains

_FREQUENCIES = tuple(np.geomspace(200, 5000, 100).tolist())
_MOST_SLIDERS = 24


def device_response(device: Device | None = None) -> Explorer:
    """A slider for each parameter. The two built-in filters also show their circuit and curve."""
    base = device_or_default(device)
    controls: dict[str, Slider] = {}
    for index, name in enumerate(base.names[:_MOST_SLIDERS]):
        reach = float(f"{max(500 * base.sigmas.max(), 1):.1g}")
        controls[identifier(name, controls)] = Slider(
            -reach,
            reach,
            value=0,
            label=f"Change of ln {name}",
            unit="%",
            tooltip="100 times the change of the logarithm, which is about per cent.",
            folded=index >= 8,
        )

    def device_response(**changes: float) -> list[Any]:
        logs = np.zeros(len(base.names))
        logs[: len(controls)] = [changes[name] / 100 for name in controls]
        parts = base.nominal * np.exp(logs)
        outputs = base._function(parts[:, None])[:, 0]
        good = (outputs >= base.limits[:, 0]) & (outputs <= base.limits[:, 1])
        numbers = [KeyNumber("This device", "passes" if good.all() else "fails")]
        for name, value in list(zip(base.output_names, outputs, strict=True))[:3]:
            numbers.append(KeyNumber(name[:1].upper() + name[1:], value))
        if isinstance(base.func, Gains):
            return [*numbers, base.func.draw(parts), _curve(base, base.func, parts, outputs, good)]
        return [*numbers, _bars(base, outputs)]

    first, second = next(iter(controls)), next(reversed(controls))
    step = 0.4 * controls[first].high
    presets = {
        "Fig. 1" if device is None else "Nominal": {},
        "Two parts high": {first: step, second: step},
        "One high, one low": {first: step, second: -step},
    }
    return Explorer(device_response, controls, presets=presets)


def _curve(base: Device, gains: Gains, parts: Floats, outputs: Floats, good: np.ndarray) -> Plot:
    sweep, at = replace(gains, frequencies=_FREQUENCIES), np.array(gains.frequencies)
    low, high = base.limits.T
    across = np.outer(at, [0.96, 1.04, 1, 1, 0.96, 1.04])
    gates = pieces(across, np.column_stack([low, low, low, high, high, high]))
    return Plot(
        Line(_FREQUENCIES, sweep(base.nominal), "nominal", color="grey", dash="dashed"),
        Line(*gates, "limits", color=DATA),
        Line(_FREQUENCIES, sweep(parts), "this device", color=SYSTEM),
        Scatter(at[good], outputs[good], color=SYSTEM, size=8),
        Scatter(at[~good], outputs[~good], "out of limits", color=ALTERNATIVE, size=10),
        x=Axis("frequency", unit="Hz", log=True),
        y=Axis("gain", unit="V/V", limits=(0, 1.2 * sweep(base.nominal).max())),
        height=290,
    )


def _bars(base: Device, outputs: Floats) -> Plot:
    """How much of the way to its limit each output has gone; its sign says which limit."""
    low, high = base.limits.T
    inside = (base.outputs > low) & (base.outputs < high)
    # An output that is nominally out of its limits is measured from their middle instead.
    spare = np.where(np.isfinite(high - low), (high - low) / 2, np.abs(base.outputs) + 1)
    origin = np.where(inside, base.outputs, np.where(np.isfinite(low), low + spare, high - spare))
    room = np.where(outputs > origin, high - origin, origin - low)
    used = 100 * (outputs - origin) / np.where(np.isfinite(room), room, np.inf)
    worst = np.sort(np.argsort(-np.abs(used))[:15])
    return Plot(
        Bars([base.output_names[i] for i in worst], used[worst], color=SYSTEM, horizontal=True),
        VLine(-100, "limits", color=ALTERNATIVE),
        VLine(100, color=ALTERNATIVE),
        x=Axis("share of the way to the low (−) or high (+) limit", unit="%", limits=(-200, 200)),
    )
