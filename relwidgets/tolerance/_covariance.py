"""Covariance matrices: making, checking and factoring them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import in_order
from ._arguments import with_names

_ROUNDING = 1e-10


def covariance(sigmas: ArrayLike | Mapping[str, float], correlation: ArrayLike = 0.0) -> Any:
    """From standard deviations of the logarithms, where 0.01 is about 1 %.

    ``correlation`` is one number for every pair, or a matrix. With named ``sigmas`` the result is
    a DataFrame, which a device matches to its parameters by name.
    """
    names, values = with_names("sigmas", sigmas)
    deviations = check.non_negative_floats("sigmas", values)
    matrix = check.floats("correlation", by_names("correlation", correlation, names), None)
    size = len(deviations)
    if (np.abs(matrix) > 1 + _ROUNDING).any():
        raise InputError(f"a correlation must be between -1 and 1, got {check.brief(correlation)}")
    if matrix.ndim == 0:
        matrix = np.where(np.eye(size), 1.0, matrix)
    if matrix.shape != (size, size) or not np.allclose(np.diag(matrix), 1):
        raise InputError(
            f"correlation must be a number, or {size} × {size} with ones on its diagonal"
        )
    result = checked_covariance(matrix * np.outer(deviations, deviations), size)
    return result if names is None else pd.DataFrame(result, list(names), list(names))


def by_names(name: str, matrix: Any, names: tuple[str, ...] | None) -> Any:
    if not isinstance(matrix, pd.DataFrame):
        return matrix
    return in_order(name, in_order(name, matrix, names).T, names).T


def checked_covariance(given: ArrayLike, size: int) -> Floats:
    matrix = check.floats("covariance", given, None)
    if matrix.shape != (size, size):
        raise InputError(
            f"covariance must be {size} × {size}, got shape {matrix.shape}; "
            "rw.tolerance.covariance(sigmas) makes one from standard deviations"
        )
    if (np.diag(matrix) < 0).any():
        raise InputError("covariance is not positive semi-definite: a variance is negative")
    sigmas = np.sqrt(np.diag(matrix))
    bound, faults = np.outer(sigmas, sigmas), []
    uneven = np.abs(matrix - matrix.T) > _ROUNDING * bound
    if uneven.any():
        i, j = np.argwhere(uneven)[0]
        faults.append(
            f"not symmetric: [{i}, {j}] is {matrix[i, j]:g} but [{j}, {i}] is {matrix[j, i]:g}"
        )
    matrix = (matrix + matrix.T) / 2
    too_large = (np.abs(matrix) > (1 + _ROUNDING) * bound).any()
    if too_large or np.linalg.eigvalsh(correlation_of(matrix))[0] < -_ROUNDING:
        faults.append(
            "not positive semi-definite: some combination of the parameters would have a negative "
            "variance"
        )
    if faults:
        raise InputError(f"covariance is {'; and it is '.join(faults)}")
    return matrix


def correlation_of(matrix: Floats) -> Floats:
    """A parameter without variance counts as uncorrelated."""
    sigmas = np.sqrt(np.diag(matrix))
    sigmas[sigmas == 0] = np.inf
    return np.where(np.eye(len(matrix)), 1.0, matrix / np.outer(sigmas, sigmas))


def root_of(matrix: Floats) -> Floats:
    """L with L Lᵀ = matrix, and as many columns as its rank."""
    sigmas = np.sqrt(np.diag(matrix))
    values, vectors = np.linalg.eigh(correlation_of(matrix) * np.outer(sigmas > 0, sigmas > 0))
    kept = np.flatnonzero(values > _ROUNDING)
    if len(kept) == len(matrix):  # unlike eigenvectors, this moves smoothly with a slider
        return sigmas[:, None] * np.linalg.cholesky(correlation_of(matrix))
    return sigmas[:, None] * vectors[:, kept] * np.sqrt(values[kept])
