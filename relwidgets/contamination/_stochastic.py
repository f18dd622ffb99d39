"""Models (2) and (2.1): ensembles of noisy paths."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._executor import map_pieces
from ..core._progress import checkpoint
from ..core._selection import order_statistics
from ._noise_kernel import BLOCK, advance
from ._parameters import Rates, checked_state, checked_times, temporal
from ._well_mixed import INITIAL, share_infected

MAX_VALUES = 20_000_000  # times by paths
MAX_STEPS = 10**10  # of all paths together
DEFAULT_INTENSITIES = {"additive": 1e-3, "square_root": 1.0}
_STEPS_AT_ONCE = 256


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """Each array has a row per time and a column per path. ``peak_risk`` is the highest so far."""

    times: Floats
    S: Floats
    I: Floats  # noqa: E741
    C: Floats
    peak_risk: Floats

    @property
    def risk(self) -> Floats:
        return share_infected(self.S, self.I)

    def band(self, quantity: str = "risk", coverage: float = 0.95) -> pd.DataFrame:
        """By time, the mean of "S", "I", "C" or "risk", and the range of the middle paths."""
        values = getattr(self, check.one_of("quantity", quantity, ("S", "I", "C", "risk")))
        tail = (1 - check.fraction("coverage", coverage)) / 2
        ranks = np.array([tail, 1 - tail]) * (values.shape[1] - 1)
        lower, upper = order_statistics(np.ascontiguousarray(values), ranks).T
        return pd.DataFrame(
            {"mean": values.mean(axis=1), "lower": lower, "upper": upper}, self._index
        )

    def exceedance(self, threshold: float, *, ever: bool = False) -> pd.DataFrame:
        """The probability that risk is above ``threshold`` at each time, or has ``ever`` been."""
        above = (self.peak_risk if ever else self.risk) > check.number("threshold", threshold, 0, 1)
        share = above.mean(axis=1)
        error = np.sqrt(share * (1 - share) / above.shape[1])
        return pd.DataFrame({"probability": share, "standard_error": error}, self._index)

    def __repr__(self) -> str:
        return f"<Ensemble of {self.S.shape[1]:,} paths at {len(self.times):,} times>"

    @property
    def _index(self) -> pd.Index:
        return pd.Index(self.times, name="time")


def ensemble(
    times: ArrayLike,
    initial: ArrayLike = INITIAL,
    *,
    noise: str = "additive",
    intensity: float | None = None,
    paths: int = 1000,
    seed: int = 0,
    step: float | None = None,
    executor: Any = None,
    **parameters: float,
) -> Ensemble:
    """Paths of Model (1) with noise, in Itô's sense. More paths add to the same first ones.

    Args:
        noise: "additive" is Model (2), in which states are reflected at zero. "square_root" is
            Model (2.1), in which a state that steps below zero counts as zero until it is back.
        intensity: For additive noise the paper's ξ, by default 0.001. For square-root noise a
            factor on the variances, by default 1 as in the paper.
        step: The longest time step. The default is a tenth of the fastest time scale.
        executor: One from `concurrent.futures`, or a dask client, to do the work.
    """
    moments, start, rates = (
        checked_times(times),
        checked_state("initial", initial),
        temporal(parameters),
    )
    default = DEFAULT_INTENSITIES[check.one_of("noise", noise, DEFAULT_INTENSITIES)]
    strength = default if intensity is None else check.number("intensity", intensity, 0)
    count, seed = check.integer("paths", paths, 1), check.integer("seed", seed, 0)
    stable = 1 / _fastest_rate(rates, start)
    longest = stable / 10 if step is None else check.positive("step", step)
    if longest > stable:
        raise InputError(f"step must be at most {stable:.3g}, or the paths can be unstable")
    total = moments[-1] / longest + len(moments)
    if count * len(moments) > MAX_VALUES or total * max(count, 1000) > MAX_STEPS:
        raise InputError(
            f"{count:,} paths of {total:,.0f} steps, kept at {len(moments):,} times, are too many; "
            f"the limits are {MAX_VALUES:,} kept values and {MAX_STEPS:,} steps"
        )
    run = partial(_paths, start, rates, noise == "additive", strength, moments, longest, seed)
    results, first = np.empty((4, len(moments), count)), 0
    for found in map_pieces(run, -(-count // BLOCK), executor):
        results[:, :, first : first + found.shape[2]] = found[:, :, : count - first]
        first += found.shape[2]
    return Ensemble(moments, *results)


def _paths(
    start: Floats,
    rates: Rates,
    additive: bool,
    strength: float,
    times: Floats,
    longest: float,
    seed: int,
    blocks: range,
) -> Floats:
    steps, outputs = _schedule(times, longest)
    results = np.empty((4, len(times), len(blocks) * BLOCK))
    scratch = np.empty(3 * BLOCK, dtype=np.float32)
    for block in blocks:
        bits = np.random.SFC64(np.random.SeedSequence(seed, spawn_key=(block * BLOCK,)))
        state = np.append(start, share_infected(start[0], start[1])).repeat(BLOCK)
        first = (block - blocks.start) * BLOCK
        for begin in range(0, len(steps), _STEPS_AT_ONCE):
            checkpoint()
            own = slice(begin, begin + _STEPS_AT_ONCE)
            words = bits.random_raw((len(steps[own]), 3 * BLOCK // 2)).view(np.int32)
            advance(
                state,
                rates,
                additive,
                strength,
                steps[own],
                outputs[own],
                words,
                scratch,
                results,
                first,
            )
        if not np.isfinite(state).all():
            raise InputError("the paths grew without bound; use a smaller step or intensity")
    return results


def _fastest_rate(p: Rates, start: Floats) -> float:
    crowd = max(p.k1, start[0] + start[1])
    return max(
        p.A * (2 * crowd / p.k1 - 1) + p.m + p.e,
        p.ei * crowd + p.m + p.r + p.v,
        (p.m0 + p.l * crowd) / p.V,
        1e-9,
    )


def _schedule(times: Floats, longest: float) -> tuple[Floats, np.ndarray]:
    """Every step's length, and the index of the time that it ends on, or -1."""
    gaps = np.diff(times, prepend=0)
    counts = np.ceil(gaps / longest - 1e-9).astype(np.int64).clip(1)
    outputs = np.full(counts.sum(), -1)
    outputs[counts.cumsum() - 1] = np.arange(len(times))
    return (gaps / counts).repeat(counts), outputs
