"""Trends of damage indices, and the point where a path turns back."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import ndimage

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._jit import kernel
from ..core._labels import in_order
from ._plausibility import named_side
from ._series import path

MAX_POINTS = 10_000_000


def double_smoothing(
    times: ArrayLike, values: ArrayLike, *, level_weight: float = 0.3, trend_weight: float = 0.1
) -> pd.DataFrame:
    """Holt's smoothed level and slope, by time. Higher weights forget the past sooner.

    The weights are per typical step, and grow across a longer one, as at a gap (NaN). The line
    through the first five measurements starts it.
    """
    moments, measured = path(times, values, 2, MAX_POINTS)
    seen = ~np.isnan(measured)
    slope, start = np.polyfit(moments[seen][:5] - moments[0], measured[seen][:5], 1)
    out = np.empty((2, len(moments)))
    out[:, 0] = start, slope
    weights = (
        check.number("level_weight", level_weight, 1e-6, 1),
        check.number("trend_weight", trend_weight, 0, 1),
    )
    _smooth(moments, measured, *weights, float(np.median(np.diff(moments[seen]))), out)
    return pd.DataFrame(out.T, pd.Index(moments, name="time"), ["level", "slope"])


@kernel
def _smooth(
    times: Floats, values: Floats, alpha: float, beta: float, usual: float, out: Floats
) -> None:
    level, slope, last = out[0, 0], out[1, 0], times[0]
    for index in range(1, len(times)):
        gap = times[index] - last
        expected = level + slope * gap
        if values[index] == values[index]:
            change = (1 - (1 - alpha) ** (gap / usual)) * (values[index] - expected)
            level = expected = expected + change
            slope += (1 - (1 - beta) ** (gap / usual)) * change / gap
            last = times[index]
        out[0, index], out[1, index] = expected, slope


def competing_modes(
    times: ArrayLike,
    damage: Any,
    threshold: Any = 1.0,
    *,
    direction: str = "rising",
    level_weight: float = 0.3,
    trend_weight: float = 0.1,
) -> pd.DataFrame:
    """Each failure mode's level, slope and remaining time, soonest first.

    ``damage`` has a column per mode, which fails on "rising" or "falling" to ``threshold``: one
    number, or one per mode. A mode that is not moving that way has infinite time left.
    """
    if np.ndim(damage) != 2 or 0 in np.shape(damage):
        raise InputError("damage must be a table with a column per failure mode")
    table, side = pd.DataFrame(damage), named_side(direction)
    limits = check.floats("threshold", in_order("threshold", threshold, table.columns))
    if len(limits) not in (1, table.shape[1]):
        raise InputError(f"threshold must be one number or {table.shape[1]}, got {len(limits)}")
    weights, rows = {"level_weight": level_weight, "trend_weight": trend_weight}, []
    for (_, values), limit in zip(table.items(), np.resize(limits, table.shape[1]), strict=True):
        own = values if isinstance(damage, pd.DataFrame) else values.to_numpy()
        smooth = double_smoothing(times, own, **weights)
        now, slope = smooth.iloc[-1]
        if abs(slope) * np.ptp(smooth.index) <= 1e-12 * abs(now):  # rounding, on a constant
            slope = 0.0
        left = (limit - now) / slope if side * slope > 0 else np.inf
        rows.append((now, slope, 0.0 if side * (now - limit) >= 0 else left))
    found = pd.DataFrame(rows, table.columns.rename("mode"), ["level", "slope", "remaining"])
    return found.sort_values("remaining", kind="stable")


def turning_point(times: ArrayLike, values: ArrayLike) -> float:
    """The time up to which to keep a path that may turn back; the last time if it does not.

    The path is median-filtered. Its turning point is where it is furthest from its start, if it
    then retreats by over three deviations of its noise and a twentieth of the way.
    """
    moments, measured = path(times, values, 5, MAX_POINTS)
    seen, last = ~np.isnan(measured), float(moments[-1])
    moments, measured = moments[seen], measured[seen]
    smooth = ndimage.median_filter(
        measured, min(max(3, len(measured) // 15 | 1), 101), mode="nearest"
    )
    noise = 1.4826 * np.median(np.abs(np.diff(measured, 2))) / np.sqrt(6)
    away = smooth - smooth[0]
    # It heads the way that it first clearly moves, even if it ends up further the other way.
    clear = np.abs(away) >= min(max(4 * noise, np.abs(away).max() / 4), np.abs(away).max())
    away *= np.sign(away[clear.argmax()])
    peak = int(away.argmax())
    turned = away[peak] - away[-1] > max(3 * noise, away[peak] / 20)
    return float(moments[peak]) if turned else last
