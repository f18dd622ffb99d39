"""The three kinds of confidence interval, for any quantity of a solved model."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._notices import warn
from ..core._progress import progress
from . import _profile
from ._bootstrap import Refits, percentile_bounds, refit
from ._form import quiet
from ._quantities import Quantity
from ._ridge import Ridge, Station
from ._wald import Curvature

METHODS = {"wald": "Wald", "profile": "profile likelihood", "bootstrap": "bootstrap"}
MAX_POINTS = 10_000
MAX_BOOTSTRAP_WEIGHTS = 10**9
_MOST_REPLICAS = 2_000_000  # held at once


class Solution:
    """A maximum, with what is costly to know about its surroundings."""

    def __init__(self, top: Station, ridge: Ridge | None) -> None:
        self.top, self.ridge = top, ridge
        self._refits: dict[tuple[int, int], Refits] = {}

    @cached_property
    def curvature(self) -> Curvature:
        return Curvature.at(self.top, self.ridge)

    def refits(self, resamples: int, seed: int) -> Refits:
        key = check.integer("resamples", resamples, 100, 10**6), check.integer("seed", seed, 0)
        if key[0] * len(self.top.section.sample.lower) > MAX_BOOTSTRAP_WEIGHTS:
            raise InputError(
                f"resamples times rows must be at most {MAX_BOOTSTRAP_WEIGHTS:,}; with this much "
                'data, method="wald" is as good'
            )
        if (found := self._refits.get(key)) is None:
            found = refit(self.top, self.ridge, *key)
            self._refits = {key: found}
        return found

    @quiet
    def interval(
        self,
        quantity_at: Callable[[Any], Quantity],
        points: Floats,
        method: str,
        level: float,
        resamples: int,
        seed: int,
    ) -> Floats:
        """Rows of estimates, lower bounds and upper bounds, with a column for each point."""
        check.one_of("method", method, METHODS)
        if len(points) > MAX_POINTS:
            raise InputError(
                f"intervals are for up to {MAX_POINTS:,} points; fit.distribution has the estimates"
            )
        reach = float(special.ndtri((1 + check.fraction("level", level)) / 2))
        quantity = quantity_at(points)
        centre = np.broadcast_to(quantity.working(self.top.form), points.shape)
        if method == "wald":
            effects = self.curvature.effects(quantity).reshape(-1, len(points))
            half = np.where(np.isfinite(centre), reach * np.hypot.reduce(np.abs(effects)), 0)
            half[np.isnan(half)] = np.inf
            ends = np.where(np.isinf(half), [[-np.inf], [np.inf]], [centre - half, centre + half])
        elif method == "profile":
            ends = np.empty((2, len(points)))
            for index, point in enumerate(points.tolist()):
                ends[:, index] = _profile.bounds(
                    quantity_at(point), self.top, self.ridge, reach**2 / 2
                )
                progress((index + 1) / len(points))
        else:
            refits = self.refits(resamples, seed)
            if refits.without_maximum:
                warn(
                    f"{refits.without_maximum:,} of {resamples:,} bootstrap refits have no "
                    "maximum, "
                    "and count with the fit at the end of the search. Prefer the profile "
                    "likelihood."
                )
            width = max(1, _MOST_REPLICAS // resamples)
            parts = [slice(start, start + width) for start in range(0, len(points), width)]
            ends = np.hstack(
                [
                    percentile_bounds(quantity_at(points[p]).working(refits.form), centre[p], reach)
                    for p in parts
                ]
            )
        return np.vstack([quantity.natural(centre), np.sort(quantity.natural(ends), axis=0)])
