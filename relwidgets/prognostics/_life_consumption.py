"""From counted cycles to their distributions, their damage and the life that is left."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import ndimage, special

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._mechanisms import CoffinManson
from ._remaining_life import RemainingLife

_FINE = 16  # cells per bin, on which the kernel density is smoothed


def _column(cycles: Any, name: str) -> Floats:
    if not isinstance(cycles, pd.DataFrame):
        raise InputError("cycles must be a DataFrame from rainflow")
    if name == "ramp_rate" and name not in cycles:
        raise InputError("for ramp rates, give rainflow the times")
    clean = check.floats if name == "mean" else check.non_negative_floats
    return clean(name, cycles[check.known("column", name, list(cycles))])


def load_distribution(
    cycles: pd.DataFrame, quantity: str = "range", bins: int = 30
) -> pd.DataFrame:
    """By the middle of each bin of "range", "mean" or "ramp_rate": cycles, and their density.

    ``density`` is a Gaussian kernel estimate with Scott's bandwidth, reflected at the ends.
    """
    values, counts = _column(cycles, quantity), _column(cycles, "count")
    if not counts.any():
        raise InputError("there are no cycles")
    size = check.integer("bins", bins, 1, 10_000)
    ends = (values.min() if quantity == "mean" else 0, values.max())
    fine, edges = np.histogram(values, size * _FINE, ends, weights=counts)
    width = edges[1] - edges[0]
    spread = np.sqrt(np.average((values - np.average(values, weights=counts)) ** 2, weights=counts))
    smooth = ndimage.gaussian_filter1d(fine, max(spread * counts.sum() ** -0.2 / width, 0.5))
    columns = {
        "cycles": fine.reshape(size, -1).sum(axis=1),
        "density": smooth.reshape(size, -1).mean(axis=1) / (counts.sum() * width),
    }
    return pd.DataFrame(columns, pd.Index(edges[_FINE // 2 :: _FINE], name=quantity))


def _damages(cycles: pd.DataFrame, law: CoffinManson) -> Floats:
    if not isinstance(law, CoffinManson):
        raise InputError(f"law must be an rw.prognostics.CoffinManson, got {check.brief(law)}")
    return _column(cycles, "count") / np.maximum(law.cycles(_column(cycles, "range")), 1e-100)


def miner(cycles: pd.DataFrame, law: CoffinManson) -> float:
    """Miner's rule: each cycle uses 1 / (cycles to failure at its range), and failure is at 1."""
    return float(_damages(cycles, law).sum())


def life_from_cycles(
    cycles: pd.DataFrame,
    duration: float,
    law: CoffinManson,
    *,
    age: float | None = None,
    scatter: float = 0.3,
    samples: int = 4000,
) -> RemainingLife:
    """The life left if past and future use are like this record, which lasted ``duration``.

    Two things are uncertain: the damage at failure, lognormal about 1 with the assumed ``scatter``;
    and the rate of damage, which a record with few large cycles shows poorly. ``age`` is the time
    in service so far, by default the record's. A life that is already used up counts as 0.
    """
    damages, length = _damages(cycles, law), check.positive("duration", duration)
    served = length if age is None else check.number("age", age, 0)
    count, sigma = (
        check.integer("samples", samples, 10, 10**7),
        check.number("scatter", scatter, 0, 10),
    )
    if (total := damages.sum()) == 0:
        return RemainingLife(np.full(count, np.inf))
    # Cycles are taken to arrive independently, so their total has the variance Σ d².
    doubt = np.log1p(((damages / total) ** 2).sum())
    levels = (np.arange(count) + 0.5) / count
    lives = length / total * np.exp(np.sqrt(sigma**2 + doubt) * special.ndtri(levels))
    return RemainingLife(np.maximum(lives - served, 0))
