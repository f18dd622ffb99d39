"""Features of a vibration or current signal."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._errors import InputError
from ..core._notices import warn


def signal_features(signal: ArrayLike, window: int | None = None) -> pd.DataFrame:
    """rms, kurtosis, crest_factor and shape_factor, for each ``window`` samples or for all.

    Each window's mean is taken off first. The kurtosis of normal noise is 3. Rows are indexed by
    their first sample, and a last, shorter window is joined to the one before.
    """
    values = check.floats("signal", signal)
    if len(values) < 2:
        raise InputError("the signal needs at least two samples")
    size = len(values) if window is None else check.integer("window", window, 2, len(values))
    starts = np.arange(0, len(values) - size + 1, size)
    lengths = np.diff(starts, append=len(values))

    def means(terms: np.ndarray) -> np.ndarray:
        return np.add.reduceat(terms, starts) / lengths

    sizes = np.abs(values - means(values).repeat(lengths))
    flat = np.maximum.reduceat(values, starts) == np.minimum.reduceat(values, starts)
    peaks = np.where(flat, np.nan, np.maximum.reduceat(sizes, starts))
    if flat.any():
        warn(f"{flat.sum():,} windows are constant, so only their RMS is defined.")
    sizes /= peaks.repeat(lengths)  # so that fourth powers cannot overflow
    power = means(sizes * sizes)
    columns = {
        "rms": np.where(flat, 0, peaks * np.sqrt(power)),
        "kurtosis": means((sizes * sizes) ** 2) / power**2,
        "crest_factor": 1 / np.sqrt(power),
        "shape_factor": np.sqrt(power) / means(sizes),
    }
    return pd.DataFrame(columns, pd.Index(starts, name="start"))
