"""The entry points for fitting."""

import math

from numpy.typing import ArrayLike

from ..core._notices import warn
from ._data import LifeData, as_data
from ._existence import missing_maximum, refuse_unusable
from ._fit import Fit
from ._intervals import Solution
from ._models import MODELS, Model, model_named
from ._ridge import RIDGES, Station
from ._sample import Sample
from ._section import Section


class NoMaximumWarning(UserWarning):
    """The likelihood has no maximum, so the fit has no estimates."""


def fit(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    model: str = "weibull",
    *,
    censor_below: float | None = None,
    calm: bool = False,
) -> Fit:
    """Fit a model by maximum likelihood. The other arguments are those of `LifeData`.

    ``model`` is "weibull", "weibull3", "exponentiated_weibull", "exponential", "lognormal",
    "gumbel" or "frechet". If the likelihood has no maximum, a `NoMaximumWarning` says why, and
    the fit's ``has_maximum`` is False.
    """
    chosen = model_named(model)
    found = solve(as_data(times, failed, counts, censor_below=censor_below, calm=calm), chosen)
    if found.reason:
        warn(found.reason, NoMaximumWarning)
    return found


def fit_intervals(
    lower: ArrayLike,
    upper: ArrayLike,
    counts: ArrayLike | None = None,
    model: str = "weibull",
    *,
    censor_below: float | None = None,
    calm: bool = False,
) -> Fit:
    """As `fit`, for values that are known to lie in intervals; see `LifeData.from_intervals`."""
    data = LifeData.from_intervals(lower, upper, counts, censor_below=censor_below, calm=calm)
    return fit(data, model=model)


def solve(data: LifeData, model: Model) -> Fit:
    """As `fit`, without the warning."""
    refuse_unusable(data, model)
    if reason := missing_maximum(data, model):
        return Fit(model, data, None, math.nan, reason)
    if model.name not in RIDGES:
        section = Section(model.standard, Sample.of(data, model.logged), model.unit_shape)
        top = Station(0.0, section, section.peak())
        return Fit(model, data, Solution(top, None), top.loglik)
    ridge = RIDGES[model.name](data)
    top, reason, supremum, limit = ridge.summit()
    return Fit(
        model,
        data,
        Solution(top, ridge),
        supremum if reason else top.loglik,
        reason,
        solve(data, MODELS[limit]) if limit else None,
    )
