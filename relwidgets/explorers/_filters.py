"""Two filters as devices: the low-pass of Bobalo et al., and a Sallen-Key stage."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..core._checks import Floats
from ..core._jit import kernel
from ..tolerance import Device, Drift, covariance
from ._schematics import draw_low_pass, draw_sallen_key
from ._sketch import Sketch

# Eq. 29 is no covariance, but only the sum of its entries, Var(ln R + ln C), matters here.
PRINTED_COVARIANCE = ((2.5e-5, 5.5e-3), (1e-4, 2.5e-5))


@kernel
def _low_pass(parts: Floats, omega: float, out: Floats) -> None:
    resistance, capacitance = parts[0], parts[1]
    for i in range(len(out)):
        out[i] = 1 / math.sqrt(1 + (omega * resistance[i] * capacitance[i]) ** 2)


@kernel
def _sallen_key(parts: Floats, omega: float, out: Floats) -> None:
    r1, r2, c1, c2 = parts[0], parts[1], parts[2], parts[3]
    for i in range(len(out)):
        real = 1 - omega * omega * r1[i] * r2[i] * c1[i] * c2[i]
        out[i] = 1 / math.sqrt(real * real + (omega * c2[i] * (r1[i] + r2[i])) ** 2)


@dataclass(frozen=True)
class Gains:
    """A filter's gain at some frequencies, for one set of parts or a column of parts each."""

    gain: Callable[[Floats, float, Floats], None]
    draw: Callable[[Floats], Sketch]
    frequencies: tuple[float, ...]
    size: int
    _releases_gil = True

    def __call__(self, parts: Floats) -> Floats:
        batch = np.require(parts, np.float64, ["C", "W"]).reshape(self.size, -1)
        out = np.empty((len(self.frequencies), batch.shape[1]))
        for row, frequency in zip(out, self.frequencies, strict=True):
            self.gain(batch, 2 * math.pi * frequency, row)
        return out.reshape(-1, *np.shape(parts)[1:])


def _device(
    gains: Gains, nominal: Mapping[str, float], share: float, sigmas: list[float]
) -> Device:
    centres = gains(np.array(list(nominal.values())))
    limits = {
        f"gain at {frequency:g} Hz": ((1 - share) * centre, (1 + share) * centre)
        for frequency, centre in zip(gains.frequencies, centres, strict=True)
    }
    return Device(gains, nominal, limits, covariance(sigmas), vectorized=True)


@cache
def low_pass() -> Device:
    sigma = math.sqrt(np.sum(PRINTED_COVARIANCE) / 2)
    gains = Gains(_low_pass, draw_low_pass, (1000.0, 2000.0), 2)
    return _device(gains, {"R": 500.0, "C": 0.5e-6}, 0.15, [sigma, sigma])


@cache
def sallen_key() -> Device:
    """All of its values are assumed."""
    gains = Gains(_sallen_key, draw_sallen_key, (600.0, 1000.0, 2000.0), 4)
    nominal = {"R1": 4.7e3, "R2": 15e3, "C1": 47e-9, "C2": 6.8e-9}
    return _device(gains, nominal, 0.1, [0.01, 0.01, 0.015, 0.015])


def assumed_drift(device: Device) -> Drift:
    """Every parameter rises by a tenth of its standard deviation, or by 0.1 %, in a year."""
    return Drift.linear(np.where(device.sigmas > 0, device.sigmas / 10, 1e-3))
