"""Checks of measured series and tables."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import same_rows


def with_gaps(name: str, values: Any) -> Floats:
    """Numbers, in which NaN is a missing measurement."""
    if isinstance(values, pd.Series) and not isinstance(values.dtype, np.dtype):
        values = values.to_numpy(dtype=object, na_value=np.nan)
    array = check.floats(name, values, finite=False)
    if np.isinf(array).any():
        raise InputError(f"{name} holds infinity in row {np.isinf(array).argmax() + 1}")
    return array


def path(times: ArrayLike, values: ArrayLike, least: int, most: int) -> tuple[Floats, Floats]:
    """Rising times and their values, from the first measurement on."""
    same_rows(times=times, values=values)
    moments, measured = check.rising("times", times), with_gaps("values", values)
    if len(moments) != len(measured):
        raise InputError(f"there are {len(moments)} times but {len(measured)} values")
    seen = ~np.isnan(measured)
    if seen.sum() < least or len(moments) > most:
        raise InputError(f"this needs {least} to {most:,} measurements, got {seen.sum():,}")
    return moments[seen.argmax() :], measured[seen.argmax() :]


def sensor_table(name: str, data: Any) -> pd.DataFrame:
    """A row per moment and a column per sensor, all finite."""
    if np.ndim(data) != 2 or 0 in np.shape(data):
        raise InputError(f"{name} must be a table with a row per moment and a column per sensor")
    frame = pd.DataFrame(data)
    columns = {
        key: check.floats(f"column {key!r} of {name}", values) for key, values in frame.items()
    }
    if len(columns) < frame.shape[1]:
        raise InputError(f"the columns of {name} must have different names")
    return pd.DataFrame(columns, frame.index)


def varying(table: pd.DataFrame) -> np.ndarray:
    """Which columns change by more than rounding."""
    values = table.to_numpy()
    moving = np.ptp(values, axis=0) > 1e-12 * np.abs(values).max(axis=0)
    if not moving.any():
        raise InputError("every column is constant")
    return moving
