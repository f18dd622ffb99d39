"""What the tolerance explorers share."""

from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ..live import Axis, KeyNumber, Slider
from ..tolerance import Device, Drift
from ._filters import assumed_drift, low_pass

ELLIPSOID, LINEAR, TRUE = "blue", "purple", "green"


def device_or_default(device: Any) -> Device:
    if device is not None and not isinstance(device, Device):
        raise InputError(f"device must be an rw.tolerance.Device, got {check.brief(device)}")
    return low_pass() if device is None else device


def drift_or_assumed(device: Device, drift: Drift | None) -> tuple[Drift, str | None]:
    """The drift, and a note if it is ours."""
    if drift is None:
        return assumed_drift(device), "Assumed drift: each part rises by σ/10 per unit of age."
    device._states(drift, np.zeros(1))
    return drift, None


def time_span(device: Device, drift: Drift) -> float:
    """A round time by which little of the ellipsoid is left."""
    start = device.suitability().probability
    life = device.life(drift, float(np.clip(start / 20, 1e-6, 0.05)))
    return float(f"{life:.1g}") if 0 < life < np.inf else 10.0


def quick_samples(device: Device, fast: int) -> int:
    """A number of devices for one frame; a function of one point at a time is far slower."""
    return fast if device.vectorized else max(fast // 32, 128)


def target_slider(device: Device) -> Slider:
    start = min(90, max(5, 10 * int(9 * device.suitability().probability)))
    return Slider(
        5,
        99,
        0.5,
        value=start,
        label="Required probability",
        unit="%",
        tooltip="Life ends when the probability falls below this.",
    )


def share_axis(label: str = "probability") -> Axis:
    return Axis(label, unit="%", limits=(0, 102))


def life_number(label: str, life: float, unit: str) -> KeyNumber:
    return KeyNumber(label, "no end found") if life == np.inf else KeyNumber(label, life, unit)
