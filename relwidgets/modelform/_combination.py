"""Adjustment factors and Bayesian model averaging, as compared by Fischer and Grandhi."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import in_order
from ._mixture import Mixture
from ._updating import update

METHODS = ("additive", "multiplicative", "probabilistic", "probabilistic_weighted", "bma")
MAX_VALUES = 10_000_000


@dataclass(frozen=True)
class _Learned:
    """What the observations said. The arrays have one column if that holds at every point."""

    method: str
    names: tuple[str, ...]
    weights: Floats
    extra: Floats | None
    noise: float
    labelled: bool


class Combination:
    """What `combine` returns.

    Attributes:
        mean, std: Of the combined prediction, one per point.
        weights: The models' probabilities, of shape (models, points).
        names: Of the models.
        variances: By point, the shares of the variance that come from the choice of model
            (``model_form``), the models' own ``std`` (``parametric``), their misses beyond that
            (``predictive``), and the measurement (``noise``).
    """

    def __init__(
        self, learned: _Learned, predictions: Floats, std: Floats | None, points: Any
    ) -> None:
        method, self.names = learned.method, learned.names
        self._learned, self._predictions = learned, predictions
        self._points = (
            pd.RangeIndex(predictions.shape[1], name="point") if points is None else points
        )
        self.weights = weights = np.broadcast_to(learned.weights, predictions.shape).copy()
        factors_only = method in METHODS[:2]
        if factors_only and std is not None:
            raise InputError(
                f'the {method} factor is for deterministic models; use "probabilistic"'
            )
        if not factors_only and std is None and learned.extra is None:
            raise InputError(f'"{method}" needs observed or std, to give each model a variance')
        sources = np.zeros((3, *predictions.shape))
        if not factors_only:
            sources[0] = 0 if std is None else std**2
            sources[1], sources[2] = 0 if learned.extra is None else learned.extra, learned.noise**2
        if method == "probabilistic":
            sources[:] = np.take_along_axis(sources, weights.argmax(axis=0)[None, None], axis=1)
        self._stds = np.sqrt(sources.sum(axis=0))
        if method == "multiplicative":
            if (predictions <= 0).any():
                raise InputError("the multiplicative factor needs positive predictions")
            self._log_mean, self._log_variance = _moments(weights, np.log(predictions))
            self.mean = np.exp(self._log_mean + self._log_variance / 2)
            between = self.mean**2 * np.expm1(self._log_variance)
        else:
            self.mean, between = _moments(weights, predictions)
        self._variances = np.vstack([between, (weights * sources).sum(axis=1)])
        self.std = np.sqrt(self._variances.sum(axis=0))

    @property
    def variances(self) -> pd.DataFrame:
        return pd.DataFrame(
            self._variances.T, self._points, ["model_form", "parametric", "predictive", "noise"]
        )

    def to_frame(self) -> pd.DataFrame:
        """By point: mean, std, and each model's weight."""
        columns = ["mean", "std", *(f"weight of {name}" for name in self.names)]
        return pd.DataFrame(np.vstack([self.mean, self.std, self.weights]).T, self._points, columns)

    def mixture(self, point: int | str = 0) -> Mixture:
        """The true distribution at a point, by name or counted from 0. It can have many peaks."""
        at = self._checked(point)
        return Mixture(self.weights[:, at], self._predictions[:, at], self._stds[:, at])

    def approximation(self, point: int | str = 0) -> Any:
        """The paper's distribution, frozen in SciPy: normal, or lognormal if multiplicative."""
        from scipy import stats

        at = self._checked(point)
        if self.std[at] == 0:
            raise InputError("the prediction has no spread at this point")
        if self._learned.method == "multiplicative":
            return stats.lognorm(np.sqrt(self._log_variance[at]), scale=np.exp(self._log_mean[at]))
        return stats.norm(self.mean[at], self.std[at])

    def predict(self, predictions: ArrayLike, *, std: ArrayLike | None = None) -> "Combination":
        """Combine the same models at new points, with the weights and errors learned here."""
        if self._learned.weights.shape[1] > 1:
            raise InputError("each point has its own weights; combine with pooled=True first")
        std = _aligned_std(std, predictions)
        if self._learned.labelled:
            predictions, std = (
                in_order(name, given, self.names)
                for name, given in (("predictions", predictions), ("std", std))
            )
        values = _table(predictions)
        if len(values) != len(self.names):
            raise InputError(f"predictions needs a row for each of the {len(self.names)} models")
        return Combination(
            self._learned, values, _stds(std, values), getattr(predictions, "columns", None)
        )

    def __repr__(self) -> str:
        return f"<Combination by {self._learned.method}>\n{self.to_frame()}"

    def _repr_html_(self) -> str:
        return self.to_frame()._repr_html_()

    def _checked(self, point: int | str) -> int:
        if isinstance(point, str):
            names = list(map(str, self._points))
            return names.index(check.known("point", point, names))
        return check.integer("point", point, 0, len(self.mean) - 1)


def combine(
    predictions: ArrayLike,
    observed: ArrayLike | None = None,
    method: str = "bma",
    *,
    priors: ArrayLike | None = None,
    std: ArrayLike | None = None,
    noise: float = 0.0,
    pooled: bool = False,
) -> Combination:
    """Weigh the models by the observations, and combine their predictions.

    Args:
        predictions: Shape (models, points). A DataFrame gives them names, by which labelled
            observations, priors and deviations are matched.
        observed: One per point. Without it, the weights are the priors.
        method: "additive" or "multiplicative" count only the disagreement between models.
            "probabilistic" adds the best model's variance, which gives the paper's tables.
            "bma" adds the weighted mean of all variances; so does "probabilistic_weighted",
            which is Eq. 22 without its stray square.
        priors: They must sum to 1. The default is equal.
        std: For stochastic models, their standard deviations: one per model, or per prediction.
        noise: The measurement's standard deviation, and the least that any model gets.
        pooled: Learn one set of weights from all points, not one from each.
    """
    check.one_of("method", method, METHODS)
    values = _table(predictions)
    models = predictions.index if isinstance(predictions, pd.DataFrame | pd.Series) else None
    numbered = (f"model {number + 1}" for number in range(len(values)))
    names = tuple(map(str, numbered if models is None else models))
    priors, std = in_order("priors", priors, models), _aligned_std(std, predictions)
    observed = in_order("observed", observed, getattr(predictions, "columns", None))
    deviations, error = _stds(std, values), check.number("noise", noise, 0, 1e100)
    count, extra = len(values), None
    weights = check.probabilities(
        "priors", [1 / count] * count if priors is None else priors, count
    )[:, None]
    if observed is not None:
        measured = check.floats("observed", observed, finite=False)
        if measured.shape != values.shape[1:]:
            raise InputError(
                f"predictions has {values.shape[0]} models (rows) at {values.shape[1]} points "
                f"(columns), but observed has {len(measured)} values"
            )
        if not (np.abs(measured) <= 1e100).all():
            raise InputError(
                "observed must be finite; combine the observed points with pooled=True, and "
                "predict the others"
            )
        known = error**2 + (np.zeros(values.shape) if deviations is None else deviations**2)
        weights, extra = update(
            values - measured, known, weights[:, 0], check.flag("pooled", pooled), names
        )
    learned = _Learned(method, names, weights, extra, error, models is not None)
    return Combination(learned, values, deviations, getattr(predictions, "columns", None))


def _table(predictions: ArrayLike) -> Floats:
    values = check.floats("predictions", predictions, None)
    if (
        values.ndim not in (1, 2)
        or not 0 < values.size <= MAX_VALUES
        or np.abs(values).max() > 1e100
    ):
        raise InputError(
            f"predictions must have shape (models, points), with 1 to {MAX_VALUES:,} values of at "
            f"most 1e100; got shape {values.shape}"
        )
    return values.reshape(len(values), -1)


def _aligned_std(std: Any, predictions: Any) -> Any:
    if not isinstance(predictions, pd.DataFrame | pd.Series):
        return std
    if isinstance(std, pd.DataFrame) and isinstance(predictions, pd.DataFrame):
        std = in_order("std", std.T, predictions.columns).T
    return in_order("std", std, predictions.index)


def _stds(std: ArrayLike | None, predictions: Floats) -> Floats | None:
    if std is None:
        return None
    values = check.non_negative_floats("std", std, None)
    if values.shape not in ((), predictions.shape[:1], predictions.shape) or values.max() > 1e100:
        raise InputError("std must be one number, one per model, or shaped like predictions")
    return np.broadcast_to(values[:, None] if values.ndim == 1 else values, predictions.shape)


def _moments(weights: Floats, values: Floats) -> tuple[Floats, Floats]:
    mean = (weights * values).sum(axis=0)
    return mean, (weights * (values - mean) ** 2).sum(axis=0)
