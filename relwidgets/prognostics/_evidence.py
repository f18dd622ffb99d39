"""Fusing the diagnoses of several sources."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from ..core import _checks as check
from ..core._errors import InputError
from ..core._labels import in_order

MAX_SETS = 100_000


def _by_source(name: str, table: Any) -> pd.DataFrame:
    one = isinstance(table, Mapping | pd.Series) or np.ndim(table) == 1
    try:
        frame = pd.DataFrame([table] if one else table)
    except (TypeError, ValueError):
        frame = pd.DataFrame()
    if frame.empty:
        raise InputError(f"{name} needs a row per source and a column per fault")
    return pd.DataFrame(check.non_negative_floats(name, frame, 2), frame.index, frame.columns)


def bayes(likelihoods: Any, priors: ArrayLike | Mapping[str, float] | None = None) -> pd.Series:
    """Eq. 12: each fault's probability, after sources that are independent given the fault.

    ``likelihoods`` has a row per source and a column per fault: the probability of what the
    source said, if that fault were present. The default priors are equal.
    """
    table = _by_source("likelihoods", likelihoods)
    size = table.shape[1]
    if isinstance(priors, Mapping | pd.Series):
        check.all_known("fault", map(str, dict(priors)), list(map(str, table)))
        priors = [priors.get(name, 0) for name in table]
    before = check.probabilities("priors", [1 / size] * size if priors is None else priors, size)
    with np.errstate(divide="ignore"):
        logs = np.log(before) + np.log(table.to_numpy()).sum(axis=0)
    if np.isinf(logs).all():
        raise InputError("every fault is ruled out by some source or by its prior")
    return pd.Series(special.softmax(logs), table.columns, name="probability")


def vote(
    opinions: Any, weights: ArrayLike | Mapping[str, float] | None = None, *, hard: bool = False
) -> pd.Series:
    """Each fault's share of the weighted vote. ``opinions`` has a row per source.

    A source splits its vote in proportion to its row, or if ``hard`` gives it to its favourite.
    """
    table = _by_source("opinions", opinions)
    values = table.to_numpy()
    given = np.ones(len(table)) if weights is None else in_order("weights", weights, table.index)
    votes = check.non_negative_floats("weights", given)
    if len(votes) != len(table) or not votes.any() or not values.any(axis=1).all():
        raise InputError(
            "each source needs an opinion and a weight, and some weight must be positive"
        )
    if check.flag("hard", hard):
        values = values == values.max(axis=1, keepdims=True)
    return pd.Series(
        votes @ (values / values.sum(axis=1, keepdims=True)) / votes.sum(),
        table.columns,
        name="share",
    )


@dataclass(frozen=True)
class Evidence:
    """``masses`` maps sets of faults to their mass.

    ``conflict`` is the share that was discarded.
    """

    masses: dict[frozenset[str], float]
    conflict: float

    def belief(self, faults: str | Iterable[str]) -> float:
        """The mass that supports these faults and nothing else."""
        wanted = _as_set(faults)
        return math.fsum(mass for key, mass in self.masses.items() if key <= wanted)

    def plausibility(self, faults: str | Iterable[str]) -> float:
        """The mass that does not speak against them."""
        wanted = _as_set(faults)
        return math.fsum(mass for key, mass in self.masses.items() if key & wanted)


def _as_set(faults: Any) -> frozenset[str]:
    names = frozenset(
        faults if isinstance(faults, Iterable) and not isinstance(faults, str) else [faults]
    )
    if not names:
        raise InputError("a set of faults must not be empty")
    return names


def dempster(*sources: Mapping[Any, float]) -> Evidence:
    """Eq. 13, Dempster's rule. A source maps faults, or tuples of them, to masses that sum to 1.

    Mass on a tuple means "one of these". High conflict makes the result untrustworthy, and total
    conflict is refused.
    """
    if not sources or not all(isinstance(source, Mapping) for source in sources):
        raise InputError('a source must look like {"gear": 0.6, ("gear", "motor"): 0.4}')
    combined: dict[Any, float] = {None: 1.0}
    agreement = 1.0
    for number, source in enumerate(sources, start=1):
        masses = check.probabilities(
            f"the masses of source {number}", list(source.values()), len(source)
        )
        if len(combined) * len(source) > MAX_SETS:
            raise InputError(f"the sources make over {MAX_SETS:,} combinations")
        joined: dict[Any, float] = {}
        for faults, mass in zip(map(_as_set, source), masses.tolist(), strict=True):
            for before, earlier in combined.items():
                if (both := faults if before is None else faults & before) and mass:
                    joined[both] = joined.get(both, 0) + earlier * mass
        if not (kept := math.fsum(joined.values())):
            raise InputError(
                f"source {number} is in total conflict with those before it: no fault is left"
            )
        combined, agreement = {key: mass / kept for key, mass in joined.items()}, agreement * kept
    return Evidence(combined, max(1 - agreement, 0.0))
