"""Damage as the parameters with which a model best matches the measured response."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize
from scipy.stats import qmc

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import checkpoint


@dataclass(frozen=True)
class Identification:
    """``residual`` is the root mean square.

    A standard error is infinite if the data cannot tell.
    """

    parameters: dict[str, float]
    standard_errors: dict[str, float]
    residual: float
    at_bounds: tuple[str, ...]


def identify_damage(
    model: Callable[..., ArrayLike],
    observed: ArrayLike,
    bounds: Mapping[str, tuple[float, float]],
    *,
    starts: int = 6,
    seed: int = 0,
) -> Identification:
    """Minimise the residual of Eq. 7. ``model`` takes the parameters as keywords.

    The box is scanned at 256 points, and least squares runs from the best ``starts`` of them.
    Standard errors assume independent, equal noise.
    """
    measured = check.floats("observed", observed)
    if (
        not isinstance(bounds, Mapping)
        or not callable(model)
        or not 0 < len(bounds) < len(measured)
    ):
        raise InputError(
            "give a function, bounds for its parameters, and more observations than those"
        )
    box = check.floats("bounds", list(bounds.values()), 2)
    if box.shape[1] != 2 or (box[:, 0] >= box[:, 1]).any():
        raise InputError("each bound must be (low, high), with low below high")
    low, width, size = box[:, 0], box[:, 1] - box[:, 0], np.abs(measured).max() or 1

    def named(unit: Floats) -> dict[str, float]:
        return dict(zip(bounds, (low + unit * width).tolist(), strict=True))

    def residuals(unit: Floats) -> Floats:
        checkpoint()
        response = check.floats(f"the model's response at {named(unit)}", model(**named(unit)))
        if response.shape != measured.shape:
            raise InputError(
                f"the model gives {len(response)} values for {len(measured)} observations"
            )
        return (response - measured) / size

    scan = qmc.Sobol(len(box), rng=check.integer("seed", seed, 0)).random(256)
    order = np.argsort([np.square(residuals(point)).sum() for point in scan])
    runs: list[Any] = [
        optimize.least_squares(residuals, point, bounds=(0, 1), gtol=1e-12)
        for point in scan[order[: check.integer("starts", starts, 1, 256)]]
    ]
    best = min(runs, key=lambda run: run.cost)
    if not best.success:
        raise InputError(f"the search did not converge: {best.message}")
    _, strengths, axes = np.linalg.svd(best.jac, full_matrices=False)
    known = strengths > 1e-6 * strengths[0]
    variances = (
        2
        * best.cost
        / (len(measured) - len(box))
        * ((axes[known].T / strengths[known]) ** 2).sum(axis=1)
    )
    errors = np.where((np.abs(axes[~known]) > 1e-3).any(axis=0), np.inf, width * np.sqrt(variances))
    edges = tuple(
        name for name, unit in zip(bounds, best.x, strict=True) if min(unit, 1 - unit) < 1e-6
    )
    residual = float(size * np.sqrt(2 * best.cost / len(measured)))
    return Identification(
        named(best.x), dict(zip(bounds, errors.tolist(), strict=True)), residual, edges
    )
