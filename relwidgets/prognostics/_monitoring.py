"""Multivariate state estimation, and Wald's sequential test on what it leaves unexplained."""

import math
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import linalg
from scipy.spatial import distance

from ..core import _checks as check
from ..core._checks import Floats, Ints
from ..core._errors import InputError
from ..core._jit import kernel
from ..core._progress import checkpoint
from ._series import sensor_table, varying

_MOST_CHOICES = 3000  # rows on which the smoothness is chosen
_ROWS_AT_ONCE = 4096


def sprt(
    residuals: ArrayLike,
    shift: float = 1.0,
    *,
    false_alarm: float = 1e-3,
    missed_alarm: float = 1e-2,
) -> pd.DataFrame:
    """Test, sample by sample, whether standard normal residuals have moved to the mean ``shift``.

    ``log_ratio`` is the evidence so far. ``decision`` is 1 for an alarm, -1 for healthy, and 0
    while undecided; after a decision the test starts again. The two error rates are per decision,
    and hold for independent residuals.
    """
    values = check.floats("residuals", residuals)
    if check.number("shift", shift) == 0:
        raise InputError("shift must not be 0")
    ratios, decisions = np.empty(len(values)), np.empty(len(values), dtype=np.int64)
    _decide(values, float(shift), *sprt_limits(false_alarm, missed_alarm), ratios, decisions)
    index = residuals.index if isinstance(residuals, pd.Series) else None
    return pd.DataFrame({"log_ratio": ratios, "decision": decisions}, index)


def sprt_limits(false_alarm: float, missed_alarm: float) -> tuple[float, float]:
    alpha, beta = (
        check.fraction("false_alarm", false_alarm),
        check.fraction("missed_alarm", missed_alarm),
    )
    if alpha + beta >= 1:
        raise InputError("false_alarm and missed_alarm must sum to less than 1")
    return math.log(beta / (1 - alpha)), math.log((1 - beta) / alpha)


@kernel
def _decide(
    values: Floats, shift: float, lower: float, upper: float, ratios: Floats, decisions: Ints
) -> None:
    total = 0.0
    for index in range(len(values)):
        total += shift * (values[index] - shift / 2)
        ratios[index], decisions[index] = total, (total >= upper) - (total <= lower)
        if decisions[index]:
            total = 0.0


class StateEstimator:
    """Learns how healthy sensors move together, and estimates each reading from the others.

    It keeps up to ``memory`` healthy states: each sensor's extremes, and an even choice of the
    rest. An estimate is a mix of those, weighted by similarity. A sensor is left out of its own
    estimate, so that a drifting one cannot drag it along. Give at least 20 healthy rows.

    Attributes:
        sensors: The columns that are watched.
        constant: Those that never changed while healthy. They have no scatter to judge by, and
            are left out.
    """

    def __init__(self, healthy: Any, *, memory: int = 200) -> None:
        table = sensor_table("healthy", healthy)
        if len(table) < 20 or table.shape[1] > 200:
            raise InputError(
                f"healthy needs 20 rows or more, of up to 200 sensors; got shape {table.shape}"
            )
        moving = varying(table)
        self.sensors, self.constant = list(table.columns[moving]), list(table.columns[~moving])
        values = table.to_numpy()[:, moving]
        self._centre, self._scale = values.mean(axis=0), values.std(axis=0)
        scaled = (values - self._centre) / self._scale
        size = min(check.integer("memory", memory, 4, 1000), len(scaled) // 2)
        even = np.linalg.norm(scaled, axis=1).argsort()[
            np.linspace(0, len(scaled) - 1, size).astype(int)
        ]
        extremes = np.concatenate([scaled.argmin(axis=0), scaled.argmax(axis=0)])[: size // 2]
        self._memory = scaled[np.union1d(extremes, even)]
        rows = scaled[:: 1 + len(scaled) // _MOST_CHOICES]
        self._weights, self._spread = np.empty(self._memory.shape), np.empty(len(self.sensors))
        for sensor in range(len(self.sensors)):
            checkpoint()
            self._weights[:, sensor], self._spread[sensor] = _ridge(
                self._similarity(rows, sensor), rows[:, sensor]
            )

    def estimate(self, data: Any) -> pd.DataFrame:
        """What each sensor should read, given the others."""
        table = self._watched(data)
        scaled = (table.to_numpy() - self._centre) / self._scale
        found = np.empty(scaled.shape)
        for start in range(0, len(scaled), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            for sensor, weights in enumerate(self._weights.T):
                checkpoint()
                found[rows, sensor] = self._similarity(scaled[rows], sensor) @ weights
        return pd.DataFrame(self._centre + self._scale * found, table.index, self.sensors)

    def residuals(self, data: Any) -> pd.DataFrame:
        """Readings less estimates, in standard deviations of the healthy residuals."""
        return (self._watched(data) - self.estimate(data)) / (self._scale * self._spread)

    def alarms(
        self,
        data: Any,
        shift: float = 3.0,
        *,
        false_alarm: float = 1e-5,
        missed_alarm: float = 1e-2,
    ) -> pd.DataFrame:
        """True where `sprt` raises an alarm on a sensor's residual, upwards or downwards."""
        rates = {"false_alarm": false_alarm, "missed_alarm": missed_alarm}
        return self.residuals(data).apply(
            lambda own: (
                (sprt(own, shift, **rates)["decision"] == 1)
                | (sprt(own, -shift, **rates)["decision"] == 1)
            )
        )

    def _watched(self, data: Any) -> pd.DataFrame:
        table = pd.DataFrame(data) if np.ndim(data) == 2 else sensor_table("data", data)
        columns = len(self.sensors) + len(self.constant)
        if not isinstance(data, pd.DataFrame) and table.shape[1] != columns:
            raise InputError(f"data has {table.shape[1]} columns, but healthy had {columns}")
        if missing := [name for name in self.sensors if name not in table]:
            raise InputError(f"data lacks the sensors {check.listing(missing)}")
        return sensor_table("data", table[self.sensors])

    def _similarity(self, rows: Floats, left_out: int) -> Floats:
        others = [np.delete(block, left_out, axis=1) for block in (rows, self._memory)]
        return np.exp(-distance.cdist(*others, "sqeuclidean") / (4 * len(self.sensors)))


def _ridge(design: Floats, target: Floats) -> tuple[Floats, float]:
    """The weights, and the residual spread, at the penalty that is best in leave-one-out."""
    left, sizes, right = linalg.svd(design, full_matrices=False)
    projected = left.T @ target
    penalties = sizes[0] ** 2 * np.geomspace(1e-10, 1, 21)
    shrink = sizes[:, None] ** 2 / (sizes[:, None] ** 2 + penalties)
    misses = (target[:, None] - left @ (shrink * projected[:, None])) / (1 - left**2 @ shrink)
    errors = np.sqrt((misses**2).mean(axis=0))
    best = int(errors.argmin())
    return right.T @ (sizes / (sizes**2 + penalties[best]) * projected), max(
        float(errors[best]), 1e-6
    )
