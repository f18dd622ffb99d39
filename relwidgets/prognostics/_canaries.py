"""Cells that are built to fail before the product does."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..core import _checks as check
from ..core._errors import InputError
from ..lifedata import Distribution, Fit

_LOGITS = np.arange(-30, 30.01, 0.05)
_BELOW = special.expit(_LOGITS)
_WEIGHTS = _BELOW * special.expit(-_LOGITS) * 0.05


@dataclass(frozen=True)
class CanaryWarning:
    """``missed`` is the probability that the product fails before it can be replaced.

    ``wasted_life`` is the mean life that replacing throws away, counting a miss as none.
    ``prognostic_distance`` runs from the median warning to the product's median life.
    """

    prognostic_distance: float
    missed: float
    wasted_life: float


def fitted(life: Any) -> Any:
    """A fit's best distribution, or any other life as it is."""
    if isinstance(life, Fit) and life.data.calm_fraction:
        raise InputError("a fit with a calm fraction is no distribution of lives")
    return life.distribution if isinstance(life, Fit) else life


def canary_warning(
    product: Distribution | Fit,
    canary: Distribution | Fit,
    *,
    cells: int = 1,
    needed: int = 1,
    lead_time: float = 0.0,
) -> CanaryWarning:
    """Warn when ``needed`` of ``cells`` like canaries have failed, and replace ``lead_time`` later.

    Lives are independent, and are distributions or fits from `rw.lifedata`.
    """
    product, canary = fitted(product), fitted(canary)
    if not (isinstance(product, Distribution) and isinstance(canary, Distribution)):
        raise InputError("product and canary must be distributions, such as rw.lifedata.Weibull")
    count = check.integer("cells", cells, 1, 10_000)
    rank, delay = check.integer("needed", needed, 1, count), check.number("lead_time", lead_time, 0)
    # The rank-th smallest of uniform values has a beta distribution.
    order = (rank, count - rank + 1)
    lives = product.quantile(_BELOW)
    in_time = special.betainc(*order, canary.cdf(lives - delay))
    missed = float(_WEIGHTS @ special.betainc(*order[::-1], canary.sf(lives - delay)))
    # Life is wasted at every moment when the product would still work but has been replaced.
    early = canary.quantile(special.betaincinv(*order, _BELOW[::4]).clip(1e-300, 1 - 1e-15)) + delay
    moments = np.unique(np.concatenate([lives, early]))
    replaced = special.betainc(*order, canary.cdf(moments - delay))
    wasted = float(np.trapezoid(product.sf(moments) * replaced, moments)) if in_time.any() else 0.0
    distance = product.quantile(0.5) - canary.quantile(special.betaincinv(*order, 0.5))
    return CanaryWarning(
        float(distance), min(missed, 1.0), wasted if np.isfinite(product.mean()) else np.inf
    )
