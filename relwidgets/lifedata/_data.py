"""Observations, each an interval that is known to hold the value."""

import copy
from collections.abc import Sized
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import same_rows
from ..core._notices import warn
from ..core._status_words import names_the_survivors, read_status

MAX_ROWS = 5_000_000
MAX_UNITS = 1e12


class LifeData:
    """Failure times, or any other values, of which some may be censored.

    Args:
        times: When each unit failed, or was last seen working. Blanks (NaN) are left out, and
            counted in a warning.
        failed: Whether it failed, as True/False, 1/0, "F"/"S", "failed"/"suspended" or
            "yes"/"no". The default is that all did.
        counts: How many units each row stands for.
        censor_below: Take every failure below this value as only known to be below it.
        calm: Set exact zeros aside as a share of their own, as for calm hours in wind data.

    Attributes:
        lower, upper: The ends of each row's interval, equal for an exact value, and infinite on a
            censored side.
        counts: The units in each row.
        blanks: The number of rows left out.
        calm_fraction: The share of units set aside as zeros.
    """

    lower: Floats
    upper: Floats
    counts: Floats

    def __init__(
        self,
        times: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        *,
        censor_below: float | None = None,
        calm: bool = False,
    ) -> None:
        self._from_times(times, failed, counts)
        self._treat_zeros(censor_below, calm)
        if names_the_survivors(heading := getattr(failed, "name", "")):
            warn(
                f"failed= is a column named {heading!r}. A 1, yes or true in it was read as a "
                "failure; if it marks the survivors, pass its opposite."
            )

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        counts: ArrayLike | None = None,
        *,
        censor_below: float | None = None,
        calm: bool = False,
    ) -> Self:
        """Each value is above ``lower`` and at most ``upper``, or exact where they are equal.

        A blank or infinite ``upper`` is a unit that still works, and a blank ``lower`` one that had
        failed when first seen. A row that is blank in both is left out, with a warning.
        """
        data = cls.__new__(cls)
        data._from_intervals(lower, upper, counts)
        data._treat_zeros(censor_below, calm)
        return data

    @property
    def size(self) -> int:
        """The number of units."""
        return int(self.counts.sum())

    @property
    def failures(self) -> int:
        """The number of units that are known to have failed."""
        return int(self.counts @ (self.upper < np.inf))

    def __repr__(self) -> str:
        return f"<LifeData: {self.size:,} units, {self.failures:,} failed>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LifeData) and (self is other or self._tally.equals(other._tally))

    __hash__ = None  # type: ignore[assignment]

    @property
    def _tally(self) -> pd.Series:
        return pd.Series(self.counts).groupby([self.lower, self.upper]).sum()

    @property
    def _exact(self) -> NDArray[np.bool_]:
        return self.lower == self.upper

    def _shifted(self, origin: float) -> Self:
        moved = copy.copy(self)
        moved.lower, moved.upper = self.lower - origin, self.upper - origin
        return moved

    def _from_times(self, times: Any, failed: Any, counts: Any) -> None:
        same_rows(times=times, failed=failed, counts=counts)
        values = _column("times", times)
        kept = ~np.isnan(values)
        if np.isinf(values).any():
            raise InputError(
                f"times holds infinity in row {_first_row(np.isinf(values))}; for a unit that has "
                "not failed, give its age and failed=False"
            )
        upper = values
        if failed is not None:
            status = _same_length("failed", np.atleast_1d(np.asarray(failed)), values)
            if not kept.all():  # a blank row's status does not matter
                status = np.where(kept, status, status[kept.argmax()])
            upper = np.where(read_status("failed", status)[0], values, np.inf)
        self._keep(values, upper, counts, kept)

    def _from_intervals(self, lower: Any, upper: Any, counts: Any) -> None:
        same_rows(lower=lower, upper=upper, counts=counts)
        low = _column("lower", lower)
        high = _same_length("upper", _column("upper", upper), low)
        kept = ~(np.isnan(low) & np.isnan(high))
        low[np.isnan(low)], high[np.isnan(high)] = -np.inf, np.inf
        if (wrong := (low > high) | (low == np.inf) | (high == -np.inf)).any():
            row = _first_row(wrong)
            raise InputError(
                f"lower must be finite and not above upper, but row {row} has {low[row - 1]:g} "
                f"and {high[row - 1]:g}"
            )
        self._keep(low, high, counts, kept)

    def _keep(self, lower: Floats, upper: Floats, counts: Any, kept: NDArray[np.bool_]) -> None:
        self.blanks, self.calm_fraction = len(kept) - int(np.count_nonzero(kept)), 0.0
        if counts is None:
            weights = np.ones(len(lower))
        else:
            weights = _same_length("counts", _column("counts", counts), lower)
            whole = (weights >= 0) & (weights == np.floor(weights)) & (weights <= MAX_UNITS)
            if (wrong := kept & ~whole).any():
                raise InputError(
                    f"counts must be whole numbers from 0 to {MAX_UNITS:g}, but row "
                    f"{_first_row(wrong)} has {weights[wrong][0]:g}"
                )
            kept = kept & (weights > 0)
        if not kept.all():
            lower, upper, weights = lower[kept], upper[kept], weights[kept]
        if not len(lower):
            raise InputError("there are no values: every row is blank, or there is no row")
        self.lower, self.upper, self.counts = lower, upper, weights
        if self.blanks:
            warn(f"{self.blanks:,} blank {'rows were' if self.blanks > 1 else 'row was'} left out.")

    def _treat_zeros(self, censor_below: float | None, calm: bool) -> None:
        if check.flag("calm", calm):
            if censor_below is not None:
                raise InputError("choose either censor_below or calm")
            kept = (self.lower != 0) | (self.upper != 0)
            if not kept.any():
                raise InputError("every value is zero")
            self.calm_fraction = float(self.counts[~kept].sum() / self.size)
            self.lower, self.upper, self.counts = (
                column[kept] for column in (self.lower, self.upper, self.counts)
            )
        elif censor_below is not None:
            low = self.upper < check.positive("censor_below", censor_below)
            self.lower = np.where(low, -np.inf, self.lower)
            self.upper = np.where(low, censor_below, self.upper)
        for column in (self.lower, self.upper, self.counts):
            column.flags.writeable = False


def as_data(times: Any, failed: Any = None, counts: Any = None, **zeros: Any) -> LifeData:
    if not isinstance(times, LifeData):
        return LifeData(times, failed, counts, **zeros)
    if failed is not None or counts is not None or any(zeros.values()):
        raise InputError("a LifeData is complete; give the other arguments when you make it")
    return times


def _column(name: str, values: Any) -> Floats:
    if (
        isinstance(values, Sized)
        and getattr(values, "shape", None) != ()
        and len(values) > MAX_ROWS
    ):
        raise InputError(f"{name} has over {MAX_ROWS:,} rows; group equal rows and give counts")
    if isinstance(values, pd.Series) and not isinstance(values.dtype, np.dtype):
        values = values.to_numpy(dtype=object, na_value=np.nan)
    try:
        return check.floats(name, values, finite=False)
    except InputError:
        items = values if isinstance(values, list | tuple | np.ndarray | pd.Series) else []
        for row, item in enumerate(items, start=1):
            if isinstance(item, str) and np.isnan(pd.to_numeric(item, errors="coerce")):
                raise InputError(
                    f"{name} must be numbers, but row {row} holds {check.brief(item)}"
                ) from None
        raise


def _same_length(name: str, values: NDArray[Any], times: Floats) -> NDArray[Any]:
    if values.shape != times.shape:
        raise InputError(f"{name} has {values.size} entries for {len(times)} rows")
    return values


def _first_row(wrong: NDArray[np.bool_]) -> int:
    return int(wrong.argmax()) + 1
