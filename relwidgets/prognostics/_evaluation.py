"""Scores predictions on a unit that has failed: α-λ accuracy and prognostic horizon."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._errors import InputError
from ..core._progress import progress
from ._plausibility import failing_side
from ._prediction import MAX_MEASUREMENTS, predict_rul
from ._series import path


@dataclass(frozen=True, eq=False)
class RulEvaluation:
    """``table`` is by time: true, lower, median, upper (90 %), within_alpha and accurate.

    ``prognostic_horizon`` is how long before the end the predictions enter, for good, a band of
    ± alpha times the whole life. It is 0 if the last one is outside.
    """

    table: pd.DataFrame
    end_of_life: float
    prognostic_horizon: float


def first_passage(
    times: ArrayLike, values: ArrayLike, threshold: float, direction: str | None = None
) -> float | None:
    """The time of the first measurement at or beyond the threshold."""
    moments, measured = path(times, values, 1, MAX_MEASUREMENTS)
    side = failing_side(measured[~np.isnan(measured)], threshold, direction)
    beyond = np.flatnonzero(side * (measured - threshold) >= 0)
    return float(moments[beyond[0]]) if len(beyond) else None


def evaluate_rul(
    times: ArrayLike,
    values: ArrayLike,
    threshold: float,
    fractions: ArrayLike = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
    *,
    end_of_life: float | None = None,
    alpha: float = 0.2,
    beta: float = 0.5,
    **options: Any,
) -> RulEvaluation:
    """Predict from each of ``fractions`` of the life (the λ), with only the data up to then.

    A prediction is accurate if at least the share ``beta`` of it lies within ± ``alpha`` of the
    true remaining life. ``end_of_life`` is by default the first measurement past the threshold.
    ``options`` go to `predict_rul`. Fractions with fewer than three measurements are skipped.
    """
    moments, measured = path(times, values, 4, MAX_MEASUREMENTS)
    end = (
        first_passage(
            moments, measured, check.number("threshold", threshold), options.get("direction")
        )
        if end_of_life is None
        else check.number("end_of_life", end_of_life)
    )
    if end is None:
        raise InputError("the values never reach the threshold; pass end_of_life=")
    width, needed = check.fraction("alpha", alpha), check.fraction("beta", beta)
    shares = [check.fraction("a fraction", share) for share in check.floats("fractions", fractions)]
    life, rows, in_band = end - moments[0], {}, []
    counts = np.unique(np.searchsorted(moments, moments[0] + life * np.array(shares), side="right"))
    for count in counts[np.cumsum(~np.isnan(measured))[(counts - 1).clip(0)] >= 3]:
        found, true = (
            predict_rul(moments[:count], measured[:count], threshold, **options),
            end - moments[count - 1],
        )
        misses = np.abs(found.samples - true)
        within = float(np.mean(misses <= width * true))
        rows[moments[count - 1]] = (
            true,
            *found.quantile([0.05, 0.5, 0.95]),
            within,
            within >= needed,
        )
        in_band.append(np.mean(misses <= width * life) >= needed)
        progress(len(rows) / len(counts))
    if not rows:
        raise InputError("no fraction of the life has three measurements before it")
    columns = ["true", "lower", "median", "upper", "within_alpha", "accurate"]
    table = pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("time")
    for_good = np.logical_and.accumulate(in_band[::-1])[::-1]
    return RulEvaluation(table, end, float(table["true"].to_numpy()[for_good].max(initial=0)))
