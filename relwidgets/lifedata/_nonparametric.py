"""Estimates that assume no distribution."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._data import MAX_ROWS, LifeData, as_data
from ._form import quiet
from ._turnbull import turnbull

# The constant c of (rank - c) / (n + 1 - 2c).
_RULES = {"benard": 0.3, "hazen": 0.5, "mean": 0.0, "gringorten": 0.44}


@quiet
def kaplan_meier(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    level: float = 0.95,
) -> pd.DataFrame:
    """The product-limit estimate of R(t), just after each distinct time.

    The columns are at_risk, failed, suspended, reliability, lower and upper. The bounds are
    Greenwood's on the log-log scale, and equal the estimate where that is 0 or 1.
    """
    data = as_data(times, failed, counts)
    if not only_right_censored(data):
        raise InputError(
            "Kaplan-Meier takes exact and right-censored values; plotting_positions takes intervals"
        )
    ages, at_risk, died, left = _risk_sets(data)
    reliability = np.cumprod(1 - died / at_risk)
    deviation = np.sqrt(np.cumsum(died / (at_risk * (at_risk - died)))) / -np.log(reliability)
    reach = special.ndtri((1 + check.fraction("level", level)) / 2)
    power = np.where((reliability > 0) & (reliability < 1), np.exp(reach * deviation), 1)
    tallies = {"at_risk": at_risk, "failed": died, "suspended": left}
    return pd.DataFrame(
        {name: column.astype(np.int64) for name, column in tallies.items()}
        | {"reliability": reliability}
        | {"lower": reliability**power, "upper": reliability ** (1 / power)},
        index=pd.Index(ages, name="time"),
    )


def plotting_positions(
    times: ArrayLike | LifeData,
    failed: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    rule: str = "benard",
) -> pd.DataFrame:
    """Where failures stand on probability paper: the columns time and unreliability.

    There is a row per failed unit. Ranks are adjusted for suspensions by Johnson's method, and
    ``rule`` is "benard" (median ranks), "hazen", "mean" or "gringorten". With left or interval
    censoring there is a row per step of Turnbull's estimate instead, at the step's upper end.
    """
    data = as_data(times, failed, counts)
    if data.failures > MAX_ROWS and only_right_censored(data):
        raise InputError(f"positions are for up to {MAX_ROWS:,} failures; use kaplan_meier")
    ages, shares = positions(data, MAX_ROWS, check.one_of("rule", rule, _RULES))
    return pd.DataFrame({"time": ages, "unreliability": shares})


def only_right_censored(data: LifeData) -> bool:
    return bool((data._exact | ((data.upper == np.inf) & (data.lower > -np.inf))).all())


def positions(data: LifeData, most: int, rule: str = "benard") -> tuple[Floats, Floats]:
    """Beyond ``most`` failures, an even choice that keeps both tails whole."""
    c, size = _RULES[rule], data.size
    if not only_right_censored(data):
        ages, shares = turnbull(data)
        chosen = _spread_out(len(ages), most).astype(np.int64)
        ranks = np.maximum(shares[chosen] * size, 0.5 + c / 2)
        return ages[chosen], (ranks - c) / (size + 1 - 2 * c)
    ages, at_risk, died, _ = _risk_sets(data)
    ages, at_risk, died = ages[died > 0], at_risk[died > 0], died[died > 0]
    # Each failure takes the share 1 / (units at risk + 1) of the ranks that are left.
    left = (size + 1) * np.cumprod(np.append(1.0, 1 - died / (at_risk + 1)))[:-1]
    units = _spread_out(data.failures, most)
    group = np.searchsorted(np.cumsum(died), units, side="right")
    within = units - (np.cumsum(died) - died)[group] + 1
    ranks = size + 1 - left[group] + left[group] * within / (at_risk[group] + 1)
    return ages[group], (ranks - c) / (size + 1 - 2 * c)


def _spread_out(count: int, most: int) -> Floats:
    if count <= most:
        return np.arange(count, dtype=np.float64)
    half = np.rint(np.geomspace(1, count / 2, most // 2)) - 1
    return np.unique(np.concatenate([half, count - 1 - half]))


def _risk_sets(data: LifeData) -> tuple[Floats, Floats, Floats, Floats]:
    """Distinct times, and the units at risk, failed and suspended at each."""
    ages, group = np.unique(data.lower, return_inverse=True)
    leaving = np.bincount(group, data.counts).astype(np.float64)
    died = np.bincount(group, data.counts * data._exact).astype(np.float64)
    return ages, leaving[::-1].cumsum()[::-1], died, leaving - died
