"""Bayes' theorem for models whose errors are normal, with a variance fitted by
maximum likelihood.
"""

from collections.abc import Sequence

import numpy as np
from scipy import optimize, special

from ..core._checks import Floats
from ..core._errors import InputError


def update(
    errors: Floats, known: Floats, priors: Floats, pooled: bool, names: Sequence[str]
) -> tuple[Floats, Floats]:
    """The posterior weights, and the variance that each model's errors show beyond ``known``.

    Both have a row per model, and a column per point, or just one if ``pooled``.
    """
    squares = errors**2
    if pooled:
        extra = np.array([[_pooled_variance(*rows)] for rows in zip(squares, known, strict=True)])
    else:
        extra = np.maximum(squares - known, 0)
    total, counted = known + extra, priors > 0
    if (hits := np.argwhere((total == 0) & counted[:, None])).size:
        model, point = hits[0]
        where = "every observation" if pooled else f"observation {point + 1}"
        raise InputError(
            f"{names[model]} hits {where} exactly, so its variance is zero and its likelihood "
            "infinite; pass noise=, the measurement's standard deviation"
        )
    terms = -(np.log(total[counted]) + squares[counted] / total[counted]) / 2
    logs = np.log(priors[counted, None]) + (terms.sum(axis=1, keepdims=True) if pooled else terms)
    weights = np.zeros(extra.shape)
    weights[counted] = special.softmax(logs, axis=0)
    return weights, extra


def _pooled_variance(squares: Floats, known: Floats) -> float:
    if np.ptp(known) == 0 or squares.max() == 0:
        return max(float(squares.mean() - known[0]), 0.0)

    def cost(extra: float) -> float:
        return float((np.log(known + extra) + squares / (known + extra)).sum())

    # With unequal variances there can be several hollows, so a grid goes first.
    grid = squares.max() * np.geomspace(1e-12, 1, 61)
    best = int(np.argmin([cost(extra) for extra in grid]))
    ends = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    found = optimize.minimize_scalar(
        cost, bounds=ends, method="bounded", options={"xatol": 1e-9 * ends[1]}
    )
    return 0.0 if known.all() and cost(0) <= found.fun else float(found.x)
