"""A fitted model, and what can be asked of it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any, TypedDict, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..aging import Part
from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from . import _profile
from ._data import LifeData
from ._distributions import ANY_SIGN, Distribution
from ._form import quiet
from ._intervals import METHODS, Solution
from ._models import Model
from ._part import FittedPart, Population
from ._quantities import Quantile, Quantity, Reliability, Third, parameter


class IntervalOptions(TypedDict, total=False):
    method: str
    level: float
    resamples: int
    seed: int


_DEFAULTS: IntervalOptions = {"method": "profile", "level": 0.95, "resamples": 2000, "seed": 0}


@dataclass(frozen=True)
class Estimate:
    """A value with its two-sided confidence interval; arrays if it was asked for an array."""

    value: Any
    lower: Any
    upper: Any
    method: str
    level: float

    def __repr__(self) -> str:
        value, lower, upper = (
            np.array2string(np.asarray(x), formatter={"float_kind": "{:.6g}".format})
            for x in (self.value, self.lower, self.upper)
        )
        return (
            f"{value} ({100 * self.level:g} % {METHODS[self.method]} interval: {lower} to {upper})"
        )


class Fit:
    """What `fit` and `fit_intervals` return.

    Methods that return an `Estimate` take ``method`` ("profile", "wald" or "bootstrap"),
    ``level`` (0.95), and for the bootstrap ``resamples`` (2000) and ``seed`` (0).

    Attributes:
        model: The model's name.
        data: The `LifeData`.
        loglik: The maximum of the log-likelihood. Without one, the limit that it rises to, or NaN
            if that is infinite or belongs to no distribution.
        reason: Why there is no maximum, or None.
        limit: The fit of the model that the likelihood runs to, if that is one of ours.
    """

    def __init__(
        self,
        model: Model,
        data: LifeData,
        solution: Solution | None,
        loglik: float,
        reason: str | None = None,
        limit: "Fit | None" = None,
    ) -> None:
        self._model, self._any_solution = model, solution
        self.model, self.data, self.loglik = model.name, data, loglik
        self.reason = reason and f"The {model.label} likelihood has no maximum: {reason}."
        self.limit = limit

    @property
    def has_maximum(self) -> bool:
        return self.reason is None

    @property
    def params(self) -> dict[str, float]:
        """The estimates by name. All are NaN if there is no maximum."""
        if not self.has_maximum:
            return dict.fromkeys(self._model.roles, math.nan)
        form = self._solution.top.form
        return {name: float(self._model.parameter(name, form)) for name in self._model.roles}

    @property
    def distribution(self) -> Distribution:
        """The fitted distribution; with a calm fraction, that of the other values."""
        self._require_maximum()
        return self._model.distribution(**self.params)

    @property
    def aic(self) -> float:
        return 2 * len(self._model.roles) - 2 * self.loglik

    @property
    def aicc(self) -> float:
        """Infinite unless there are at least two more units than parameters."""
        k = len(self._model.roles)
        spare = self.data.size - k - 1
        return self.aic + (2 * k * (k + 1) / spare if spare > 0 else math.inf)

    @property
    def bic(self) -> float:
        """The sample size is the number of units, censored ones included."""
        return len(self._model.roles) * math.log(self.data.size) - 2 * self.loglik

    @property
    def covariance(self) -> pd.DataFrame:
        """The inverse of the observed information."""
        effects = self._effects()
        return pd.DataFrame(effects @ effects.T, list(self.params), list(self.params))

    @property
    def standard_errors(self) -> dict[str, float]:
        return {n: math.hypot(*row) for n, row in zip(self.params, self._effects(), strict=True)}

    def parameter(self, name: str, **options: Unpack[IntervalOptions]) -> Estimate:
        """One parameter with its interval."""
        quantity = parameter(self._model, check.known("parameter", name, self._model.roles))
        return self._estimate(lambda _: quantity, np.zeros(()), options)

    def b_life(self, percent: ArrayLike, **options: Unpack[IntervalOptions]) -> Estimate:
        """The time by which ``percent`` of the units fail: 10 gives the B10 life."""
        share = check.floats("percent", percent, None) / 100
        if ((share <= 0) | (share >= 1)).any():
            raise InputError(f"percent must be above 0 and below 100, got {check.brief(percent)}")
        return self._quantile(share, 1 - share, options)

    def return_level(self, period: ArrayLike, **options: Unpack[IntervalOptions]) -> Estimate:
        """The value that is passed once in ``period`` observations: years, for yearly maxima."""
        periods = check.floats("period", period, None)
        if (periods <= 1).any():
            raise InputError(f"period must be above 1, got {periods.min():g}")
        return self._quantile(1 - 1 / periods, 1 / periods, options)

    def reliability(self, t: ArrayLike, **options: Unpack[IntervalOptions]) -> Estimate:
        """R(t), the share that survives ``t``."""
        times = check.floats("t", t, None)
        rest = np.where(times >= 0, 1 - self.data.calm_fraction, 1)
        return self._estimate(lambda at: Reliability(at, self._model), times, options, rest)

    def summary(self, **options: Unpack[IntervalOptions]) -> pd.DataFrame:
        """A row per parameter: estimate, standard_error, lower, upper, and the interval's kind."""
        errors, rows = self.standard_errors, {}
        for name in self.params:
            found = self.parameter(name, **options)
            kind = f"{100 * found.level:g} % {METHODS[found.method]}"
            rows[name] = (found.value, errors[name], found.lower, found.upper, kind)
        columns = ["estimate", "standard_error", "lower", "upper", "interval"]
        return pd.DataFrame.from_dict(rows, "index", columns=columns).rename_axis("parameter")

    def profile(self, name: str, values: ArrayLike) -> pd.DataFrame:
        """The best fit with one parameter held at each value: all parameters, and ``loglik``.

        It also works where a three-parameter model has no maximum, and shows why.
        """
        quantity = parameter(self._model, check.known("parameter", name, self._model.roles))
        solution, rows = self._any_solution or self._solution, []
        for value in check.floats("values", values).tolist():
            working = value if name in ANY_SIGN else math.log(check.positive(name, value))
            if solution.ridge and isinstance(quantity, Third):
                best = solution.ridge.at(solution.ridge.place_of(value))
            else:
                best = _profile.held_at(quantity, working, solution.top, solution.ridge)
            row = {key: float(self._model.parameter(key, best.form)) for key in self._model.roles}
            rows.append(row | {name: value, "loglik": best.loglik})
        return pd.DataFrame(rows, columns=[*self._model.roles, "loglik"])

    def as_part(self, *, kind: str | None = None) -> Part:
        """A part for an `AgingStudy`, whose band then shows this fit's uncertainty."""
        return FittedPart(self._population, self.data.calm_fraction, self._model.label, kind)

    def __repr__(self) -> str:
        if self.reason:
            return f"<Fit: {self.reason}>"
        values = ", ".join(f"{name} = {value:.6g}" for name, value in self.params.items())
        return f"<Fit, {self._model.label}: {values}; log-likelihood {self.loglik:.7g}>"

    def _repr_html_(self) -> str:
        if self.reason:
            return f"<p>{escape(self.reason)}</p>"
        data, calm = self.data, self.data.calm_fraction
        heading = (
            f"{self._model.label[0].upper()}{self._model.label[1:]} fit to {data.size:,} units, "
            f"{data.failures:,} failed{f', beside a calm fraction of {calm:.3g}' if calm else ''}. "
            f"Log-likelihood {self.loglik:.7g}, AIC {self.aic:.7g}."
        )
        table = self.summary(method="wald" if len(data.lower) > 5000 else "profile")
        return f"<p>{escape(heading)}</p>{table.to_html(float_format='{:.6g}'.format)}"

    def _require_maximum(self) -> None:
        if self.reason:
            advice = "Use fit.limit" if self.limit else "Try another model, or more data"
            raise InputError(f"{self.reason} {advice}.")

    @property
    def _solution(self) -> Solution:
        self._require_maximum()
        assert self._any_solution is not None
        return self._any_solution

    @cached_property
    def _population(self) -> Population:
        solution, order = self._solution, ["slope", "origin", "third"]
        names = sorted(self._model.roles, key=lambda name: order.index(self._model.roles[name]))
        return Population(solution.top, solution.ridge, solution.curvature.ridge_deviation, names)

    def _effects(self) -> Floats:
        curvature = self._solution.curvature
        return np.array(
            [
                curvature.effects(parameter(self._model, name)) * (1 if name in ANY_SIGN else value)
                for name, value in self.params.items()
            ]
        )

    @quiet
    def _quantile(self, below: Floats, above: Floats, options: IntervalOptions) -> Estimate:
        calm = self.data.calm_fraction
        is_calm = below <= calm
        below = np.where(is_calm, 0.5, (below - calm) / (1 - calm)).ravel()
        above = np.where(is_calm, 0.5, above / (1 - calm)).ravel()
        log_below = np.where(below < 0.5, np.log(below), np.log1p(-above))
        log_above = np.where(below < 0.5, np.log1p(-below), np.log(above))
        logged = self._model.logged and "location" not in self._model.roles
        return self._estimate(
            lambda at: Quantile(log_below[at], log_above[at], logged),
            np.arange(len(below)).reshape(is_calm.shape),
            options,
            ~is_calm,
        )

    def _estimate(
        self,
        quantity_at: Callable[[Any], Quantity],
        points: Any,
        options: IntervalOptions,
        factor: Any = 1.0,
    ) -> Estimate:
        check.all_known("option", options, _DEFAULTS)
        chosen = _DEFAULTS | options
        if not points.size:
            raise InputError("give at least one value to estimate at")
        rows = self._solution.interval(quantity_at, points.ravel(), **chosen)
        value, lower, upper = (factor * row.reshape(points.shape) for row in rows)
        if points.ndim == 0:
            value, lower, upper = float(value), float(lower), float(upper)
        return Estimate(value, lower, upper, chosen["method"], chosen["level"])
