"""Finds outputs for which linearising misleads, because they are at a peak or in a hollow."""

from collections.abc import Callable

import numpy as np

from ..core._checks import Floats

_REACH = 2.0  # standard deviations


def turning_outputs(
    function: Callable[[Floats], Floats],
    nominal: Floats,
    root: Floats,
    sensitivities: Floats,
    limits: Floats,
) -> np.ndarray:
    """Which outputs bend, over the tolerances, by more than they slope and by enough to matter.

    ``root`` is that of the covariance. It is probed along each column, and along their sum.
    """
    size = max(root.shape[1], 1)
    steps = _REACH * np.column_stack([root, root.sum(axis=1) / np.sqrt(size)])
    logs = np.column_stack([np.zeros(len(nominal)), steps, -steps]).clip(-300, 300)
    values = function(nominal[:, None] * np.exp(logs))
    centre, (up, down) = values[:, :1], np.split(values[:, 1:], 2, axis=1)
    with np.errstate(invalid="ignore"):
        bend = np.abs((up + down) / 2 - centre).max(axis=1)
    slope = _REACH * np.linalg.norm(sensitivities @ root, axis=1)
    return (bend > slope) & (bend > np.abs(limits - centre).min(axis=1) / 10)
