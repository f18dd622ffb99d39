"""Which side of the threshold is failure, and warnings about signals that would mislead."""

import numpy as np
from scipy import ndimage

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._notices import warn

_SIDES = {"rising": 1.0, "falling": -1.0}
_ENOUGH = 9  # measurements, to tell noise from a trend


def named_side(direction: str) -> float:
    return _SIDES[check.one_of("direction", direction, _SIDES)]


def failing_side(values: Floats, threshold: float, direction: str | None) -> float:
    """1 if failure is above the threshold, and -1 if below. By default the start is healthy."""
    if direction is not None:
        return named_side(direction)
    first = float(np.median(values[: 3 if len(values) >= _ENOUGH else 1]))
    if threshold == first:
        raise InputError(
            "the signal starts at the threshold, so it is unclear which side is failure; pass "
            'direction="rising" or "falling"'
        )
    return float(np.sign(threshold - first))


def warn_of_oddities(times: Floats, values: Floats, inferred_side: float | None) -> None:
    if len(values) < _ENOUGH:
        return
    smooth = ndimage.median_filter(values, 5, mode="mirror")
    noise = 1.4826 * np.median(np.abs(np.diff(values, 2))) / np.sqrt(6)
    misses = np.abs(values - smooth)
    # A steep end is no outlier, so that is judged against the steps that lead up to it.
    misses[[0, -1]] -= 3 * np.abs(values[[1, -2]] - values[[2, -3]])
    if misses.max() > max(10 * noise, np.ptp(smooth)) > 0:
        worst = misses.argmax()
        warn(
            f"The value {values[worst]:g} at time {times[worst]:g} lies far from its neighbours, "
            "and can spoil the prediction. If it is a faulty reading, leave it blank (NaN)."
        )
    if inferred_side is not None:
        away = inferred_side * (smooth[0] - smooth[-1])
        if away > max(6 * noise, np.ptp(smooth) / 2):
            direction = "falling" if inferred_side > 0 else "rising"
            warn(
                f"The signal is {direction}, away from the threshold. Check the threshold; if the "
                f'unit was beyond it from the start, pass direction="{direction}".'
            )
