"""Limits and ticks, worked out once for both renderers."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..core._checks import Floats
from ._format import fixed, scientific

CHARACTER_WIDTH = 7  # pixels
_MOST_DECADES = 15
_LEAST_FILL = 0.5
_FAR = 100  # axis lengths; browsers misdraw coordinates that are much further out
_LARGEST = 1e300


@dataclass(frozen=True)
class Scale:
    """The stretch of an axis that is in view."""

    low: float
    high: float
    log: bool

    @property
    def ends(self) -> Floats:
        return np.array([self.low, self.high])

    def fraction(self, values: Any) -> Any:
        """0 at ``low`` and 1 at ``high``. Not finite for values that have no place."""
        with np.errstate(all="ignore"):
            if self.log:
                return (np.log(values) - math.log(self.low)) / _log_ratio(self)
            return (values - self.low) / (self.high - self.low)

    def value(self, fraction: Any) -> Any:
        with np.errstate(all="ignore"):
            if self.log:
                return np.exp(math.log(self.low) + fraction * _log_ratio(self))
            return self.low + fraction * (self.high - self.low)

    def near(self, values: Floats) -> Floats:
        """Pull far values in. On a log axis, zero and below go to the far bottom."""
        low, high = self.value(-_FAR), self.value(1 + _FAR)
        return values.clip(max(low, 1 / _LARGEST if self.log else -_LARGEST), min(high, _LARGEST))


def _log_ratio(scale: Scale) -> float:
    return math.log(scale.high) - math.log(scale.low)


def drawable(values: Floats, log: bool) -> NDArray[np.bool_]:
    return np.isfinite(values) & (values > 0) if log else np.isfinite(values)


def fit_scale(
    values: Floats,
    log: bool,
    limits: tuple[float | None, float | None],
    padded: bool,
    previous: Scale | None,
    hold: bool,
) -> Scale:
    """A scale for ``values``. The previous one stays during a drag, and while it still suits."""
    low, high = limits
    if low is not None and high is not None:
        return Scale(low, high, log)
    values = values[drawable(values, log)].clip(1 / _LARGEST if log else -_LARGEST, _LARGEST)
    if previous and (low not in (None, previous.low) or high not in (None, previous.high)):
        previous = None
    if previous and (hold or not len(values)):
        return previous
    if not len(values):
        values = np.array([1.0, 10.0] if log else [0.0, 1.0])
    ends = [float(values.min()), float(values.max())]
    if log:
        ends[0] = max(ends[0], ends[1] / 10.0**_MOST_DECADES)
    ends = [ends[0] if low is None else low, ends[1] if high is None else high]
    if ends[0] > ends[1]:
        ends = [ends[1] if low is None else low] * 2
    fitted = _widened(ends[0], ends[1], log, padded)
    fitted = Scale(fitted.low if low is None else low, fitted.high if high is None else high, log)
    if previous and padded:
        start, end = previous.fraction(np.array(ends))
        if start >= 0 and end <= 1 and np.ptp(previous.fraction(fitted.ends)) >= _LEAST_FILL:
            return previous
    return fitted


def _widened(low: float, high: float, log: bool, padded: bool) -> Scale:
    if high - low <= max(1e-10 * abs(high), 0 if log else 1 / _LARGEST):
        margin = abs(high) / 10 if abs(high) > 1 / _LARGEST else 1.0
        return Scale(low / 2, high * 2, log) if log else Scale(low - margin, high + margin, log)
    scale = Scale(low, high, log)
    if not padded:
        return scale
    start, end = (float(scale.value(fraction)) for fraction in (-0.06, 1.06))
    if log:
        return Scale(max(start, 1 / _LARGEST), min(end, _LARGEST), log)
    return Scale(0.0 if 0 <= low < 0.25 * high else start, end, log)


def choose_ticks(
    scale: Scale, pixels: float, horizontal: bool, names: Mapping[float, str] | None
) -> dict[float, str]:
    """The densest round ticks whose labels keep clear of each other."""
    if names is not None:
        inside = [(at, text) for at, text in names.items() if scale.low <= at <= scale.high]
        options: Iterator[dict[float, str]] = (
            dict(inside[::stride]) for stride in range(1, len(inside) + 2)
        )
    else:
        options = _log_ticks(scale) if scale.log else _linear_ticks(scale)
    ticks: dict[float, str] = {}
    for ticks in options:
        gaps = np.diff(scale.fraction(np.array(list(ticks)))) * pixels
        widths = np.array([len(text) * CHARACTER_WIDTH for text in ticks.values()])
        room = 14 if names is not None else 28
        if (gaps >= room + ((widths[1:] + widths[:-1]) / 2 - 6 if horizontal else 0)).all():
            break
    return ticks


def _linear_ticks(scale: Scale) -> Iterator[dict[float, str]]:
    finest = math.floor(math.log10((scale.high - scale.low) / 10))
    size = max(abs(scale.low), abs(scale.high))
    for exponent in range(finest, finest + 3):
        for factor in (1, 2, 5):
            step = factor * 10.0**exponent
            steps = range(
                math.ceil(scale.low / step - 1e-9), math.floor(scale.high / step + 1e-9) + 1
            )
            if len(steps) > 11:
                continue
            values = [float(f"{count * factor}e{exponent}") for count in steps]
            if 1e-3 <= size < 1e6:
                yield {value: fixed(value, max(0, -exponent), size) for value in values}
            else:
                yield {value: scientific(value, 13) for value in values}


def _log_ticks(scale: Scale) -> Iterator[dict[float, str]]:
    first, last = math.floor(math.log10(scale.low)), math.ceil(math.log10(scale.high))
    decades = _log_ratio(scale) / math.log(10)
    if decades < 0.9:
        yield from _linear_ticks(scale)
        return
    patterns = [((1, 2, 5), 1), ((1, 3), 1)] if decades < 3 else []
    for factors, stride in [*patterns, *(((1,), s) for s in (1, 2, 3, 5, 10, 20, 50, 100, 200))]:
        powers = [power for power in range(first, last + 1) if power % stride == 0]
        values = [float(f"{factor}e{power}") for power in powers for factor in factors]
        values = [value for value in values if scale.low <= value <= scale.high]
        plain = all(1e-3 <= value <= 1e5 for value in values)
        yield {
            value: fixed(value, max(0, -math.floor(math.log10(value) + 1e-9)), values[-1])
            if plain
            else scientific(value, 1)
            for value in values
        }
