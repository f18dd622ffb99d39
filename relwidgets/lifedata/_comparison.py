"""Choosing between models."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..core import _checks as check
from ..core._errors import InputError
from ._data import LifeData, as_data
from ._fit import Fit
from ._fitting import solve
from ._models import MODELS

_CRITERIA = ("aic", "aicc", "bic")
_SPECIAL_CASES = {
    "weibull": {"exponential"},
    "weibull3": {"exponential", "weibull"},
    "exponentiated_weibull": {"exponential", "weibull"},
}


def compare(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    models: Iterable[str] | None = None,
    criterion: str = "aic",
    censor_below: float | None = None,
    calm: bool = False,
) -> pd.DataFrame:
    """Fit several models, by default all, and rank them by "aic", "aicc" or "bic".

    The columns are rank, parameters, loglik, aic, aicc, bic, delta (the criterion above the
    best), weight (Akaike's) and note. A model that cannot be fitted, or has no maximum, comes
    last without a rank, and its note says why.
    """
    check.one_of("criterion", criterion, _CRITERIA)
    names = list(MODELS if models is None else check.all_known("model", models, MODELS))
    data = as_data(times, failed, counts, censor_below=censor_below, calm=calm)
    rows = {name: _row(data, name, criterion) for name in names}
    if not rows:
        raise InputError("models must name at least one model")
    table = pd.DataFrame.from_dict(
        rows, "index", columns=["parameters", "loglik", *_CRITERIA, "note"]
    )
    scores = table[criterion].where(table["note"] == "")
    if scores.isna().all():
        raise InputError(f"no model can be fitted. {table['note'].iloc[0]}")
    delta = scores - scores.min()
    table.insert(0, "rank", scores.rank(method="min").astype("Int64"))
    table.insert(6, "delta", delta)
    table.insert(7, "weight", np.exp(-delta / 2) / np.exp(-delta / 2).sum())
    return table.sort_values("rank", kind="stable").rename_axis("model")


def _row(data: LifeData, name: str, criterion: str) -> list[object]:
    size = len(MODELS[name].roles)
    try:
        found = solve(data, MODELS[name])
    except InputError as error:
        return [size, *[math.nan] * 4, f"Not fitted: {error}."]
    few = math.isinf(getattr(found, criterion))
    note = found.reason or ("There are too few values for the AICc." if few else "")
    return [size, found.loglik, found.aic, found.aicc, found.bic, note]


@dataclass(frozen=True)
class LikelihoodRatio:
    """Twice the gain in log-likelihood, and its large-sample p-value under the simpler model."""

    statistic: float
    dof: int
    p_value: float


def likelihood_ratio_test(simpler: Fit, richer: Fit) -> LikelihoodRatio:
    """Test a model against one that contains it, such as the exponential against the Weibull.

    If the richer likelihood has no maximum but a finite limit, that limit is used.
    """
    if not (isinstance(simpler, Fit) and isinstance(richer, Fit)):
        raise InputError("the test takes two results of fit")
    if simpler.model not in _SPECIAL_CASES.get(richer.model, ()):
        swapped = richer.model in _SPECIAL_CASES.get(simpler.model, ())
        raise InputError(
            f"{simpler.model!r} is not nested in {richer.model!r}; "
            + ("give the simpler model first" if swapped else "compare their AIC instead")
        )
    if simpler.data != richer.data:
        raise InputError("the two fits are to different data")
    for found in (simpler, richer):
        if math.isnan(found.loglik):
            found._require_maximum()
    statistic = 2 * (richer.loglik - simpler.loglik)
    if statistic < -1e-6:
        raise InputError(
            "the richer fit is a local maximum below the simpler one; keep the simpler"
        )
    dof = len(richer.params) - len(simpler.params)
    return LikelihoodRatio(max(statistic, 0.0), dof, float(special.chdtrc(dof, max(statistic, 0))))
