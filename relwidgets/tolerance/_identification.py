"""The drift laws that agree with measurements whose errors are bounded."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, spatial

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import checkpoint
from ._crossing import HORIZON, first_crossing

MAX_MEASUREMENTS = 20_000
MAX_TERMS = 6


class DriftSet:
    """Every law c₁ f₁(t) + c₂ f₂(t) + … that passes within ``error`` of each measurement.

    If the true law has this form and no error exceeds its bound, the truth is in the set. No
    distribution of the errors is assumed.

    Args:
        times, values: The measurements, in any order.
        error: The bound on each error: one number, or one per measurement.
        terms: The functions f. A number p stands for t**p, so the default is a straight line.

    Attributes:
        error_factor: The least multiple of the error bounds that some law meets. Above 1, the
            set is empty.
    """

    def __init__(
        self,
        times: ArrayLike,
        values: ArrayLike,
        error: ArrayLike,
        terms: Sequence[float | Callable[[Floats], ArrayLike]] = (0, 1),
    ) -> None:
        ages, measured = check.non_negative_floats("times", times), check.floats("values", values)
        errors = check.floats("error", error)
        if len(ages) != len(measured) or len(errors) not in (1, len(ages)):
            raise InputError("give one value for each time, and one error or one for each")
        if (errors <= 0).any():
            raise InputError(f"error must be positive, got {errors.min():g}")
        if len(ages) > MAX_MEASUREMENTS:
            raise InputError(f"the limit is {MAX_MEASUREMENTS:,} measurements")
        if not isinstance(terms, Sequence) or not 1 <= len(terms) <= MAX_TERMS:
            raise InputError(f"terms must be a list of 1 to {MAX_TERMS} powers or functions")
        self._terms = [t if callable(t) else check.number("a power", t, 0, 10) for t in terms]
        errors = np.broadcast_to(errors, ages.shape)
        design = self._design(ages) / errors[:, None]
        sizes = np.linalg.norm(design, axis=0)
        if len(ages) < len(terms) or np.linalg.matrix_rank(
            design / np.where(sizes, sizes, 1)
        ) < len(terms):
            raise InputError(
                f"these times cannot tell {len(terms)} terms apart, so the set is unbounded; "
                "measure at more times, or use fewer terms"
            )
        # In orthonormal coordinates about the least-squares law, units no longer matter.
        self._rows, triangle = np.linalg.qr(design / sizes)
        self._to_coefficients = np.linalg.inv(triangle) / sizes[:, None]
        self._origin = self._rows.T @ (measured / errors)
        self._misses = measured / errors - self._rows @ self._origin
        self._middle, self.error_factor = self._minimax()

    @property
    def is_empty(self) -> bool:
        return self.error_factor > 1 + 1e-9

    def best(self, times: ArrayLike) -> Floats:
        """The law whose largest relative miss is smallest. It exists even if the set is empty."""
        design = self._design(check.non_negative_floats("times", times))
        return design @ self._to_coefficients @ (self._origin + self._middle)

    @property
    def coefficients(self) -> pd.DataFrame:
        """The lower and upper bound of each coefficient. Not every combination is in the set."""
        names = [getattr(t, "__name__", "f") if callable(t) else f"t^{t:g}" for t in self._terms]
        lower, upper = self._extremes(np.eye(len(names)))
        return pd.DataFrame({"lower": lower, "upper": upper}, pd.Index(names, name="term"))

    def corridor(self, times: ArrayLike) -> pd.DataFrame:
        """The lower and upper value that any law of the set has at each time."""
        ages = check.non_negative_floats("times", times)
        lower, upper = self._corridor(ages)
        return pd.DataFrame({"lower": lower, "upper": upper}, pd.Index(ages, name="time"))

    def life(self, limit: float, *, horizon: float = HORIZON) -> tuple[float, float]:
        """The times when the first law, and when the whole corridor, has passed ``limit``.

        A positive limit is passed upwards, and a negative one downwards.
        """
        if check.number("limit", limit) == 0:
            raise InputError("limit must not be 0; its sign says in which direction it is passed")
        first, last = (
            first_crossing(lambda t, side=side: 1 - self._corridor(t)[side] / limit, horizon)  # type: ignore[misc]
            for side in ((1, 0) if limit > 0 else (0, 1))
        )
        return first, last

    def __repr__(self) -> str:
        if self.is_empty:
            return f"<DriftSet, empty: it needs {self.error_factor:.3g} times the error bounds>"
        spans = (
            f"{n}: {row.lower:.4g} to {row.upper:.4g}" for n, row in self.coefficients.iterrows()
        )
        return f"<DriftSet with coefficients {'; '.join(spans)}>"

    def _design(self, times: Floats) -> Floats:
        columns = [
            check.floats("a term's values", term(times), None) if callable(term) else times**term
            for term in self._terms
        ]
        if any(column.shape not in ((), times.shape) for column in columns):
            raise InputError("a term must return one value for each time")
        return np.column_stack([np.broadcast_to(column, times.shape) for column in columns])

    def _minimax(self) -> tuple[Floats, float]:
        size = max(float(np.abs(self._misses).max()), 1e-300)
        faces, room = self._faces(0.0)
        cost = np.append(np.zeros(len(self._terms)), 1)
        found = _solve(cost, np.column_stack([faces, -np.ones(len(room))]), room / size)
        return found[:-1] * size, float(np.abs(self._rows @ found[:-1] * size - self._misses).max())

    def _faces(self, slack: float) -> tuple[Floats, Floats]:
        return np.vstack([self._rows, -self._rows]), slack + np.append(self._misses, -self._misses)

    @cached_property
    def _corners(self) -> Floats | None:
        """Every linear programme has its optimum at one of these. None if the set is too thin."""
        if len(self._terms) == 1 or self.error_factor > 1 - 1e-6:
            return None
        faces, room = self._faces(1.0)
        try:
            return spatial.HalfspaceIntersection(
                np.column_stack([faces, -room]), self._middle
            ).intersections
        except spatial.QhullError:
            return None

    def _corridor(self, times: Floats) -> tuple[Floats, Floats]:
        return self._extremes(self._design(times))

    def _extremes(self, weights: Floats) -> tuple[Floats, Floats]:
        """The least and greatest value of each row's combination of the coefficients."""
        if self.is_empty:
            raise InputError(
                "no law of this form passes through every measurement, so the set is empty; the "
                f"error bounds would have to be {self.error_factor:.3g} times as wide, or the law "
                "needs other terms"
            )
        costs = weights @ self._to_coefficients
        corners = self._corners
        if corners is None:
            faces, room = self._faces(max(1.0, self.error_factor))
            lengths = np.linalg.norm(costs, axis=1, keepdims=True)
            ways = np.unique((costs / np.where(lengths, lengths, 1)).round(12), axis=0)
            corners = np.array([_solve(s * way, faces, room) for way in ways for s in (1, -1)])
        values = costs @ (self._origin + corners).T
        return values.min(axis=1), values.max(axis=1)


def _solve(cost: Floats, faces: Floats, room: Floats) -> Any:
    checkpoint()
    found = optimize.linprog(cost, faces, room, bounds=(None, None))
    if not found.success:
        raise InputError(f"the linear programme was not solved: {found.message}")
    return found.x
