"""Fits beside SciPy and surpyval, and beside reliability and lifelines where they are installed."""

import contextlib
import warnings

import numpy as np
import surpyval
from scipy import stats

import relwidgets as rw
from relwidgets.lifedata import LifeData, fit
from tests.lifedata import reference
from tests.lifedata.test_intervals import coverage

from .timing import best_of, race


def weibull_peers(times, failed):
    """Each gives (shape, scale)."""
    sample = times if failed.all() else stats.CensoredData.right_censored(times, ~failed)
    flags, survivors = 1 - failed, times[~failed] if not failed.all() else None
    peers = {
        "SciPy": lambda: stats.weibull_min.fit(sample, floc=0)[::2],
        "surpyval": lambda: surpyval.Weibull.fit(times, flags).params[::-1],
    }
    with contextlib.suppress(ImportError):
        from lifelines import WeibullFitter

        peers["lifelines"] = lambda: WeibullFitter().fit(times, failed).params_.to_numpy()[::-1]
    with contextlib.suppress(ImportError):
        from reliability.Fitters import Fit_Weibull_2P

        def by_reliability():
            found = Fit_Weibull_2P(
                times[failed], survivors, show_probability_plot=False, print_results=False
            )
            return found.beta, found.alpha

        peers["reliability"] = by_reliability
    return peers


def problem(seed, size):
    generator = np.random.default_rng(seed)
    lives = 1000 * generator.weibull(generator.uniform(0.7, 4), size)
    times, upper = reference.censored(lives, "right", generator)
    return times, upper < np.inf


def main():
    warnings.simplefilter("ignore")
    wind, (times, failed) = rw.papers.datta.wind(), problem(0, 100_000)
    race("Weibull, 50 values", lambda: fit(wind), weibull_peers(wind, wind > 0), 15)
    race(
        "Weibull, 100,000 censored values",
        lambda: fit(times, failed),
        weibull_peers(times, failed),
        3,
    )
    peers = {
        "SciPy": lambda: stats.exponweib.fit(wind, floc=0),
        "surpyval": lambda: surpyval.ExpoWeibull.fit(wind),
    }
    race("Exponentiated Weibull, wind", lambda: fit(wind, model="exponentiated_weibull"), peers, 5)
    (refits,) = best_of(15, lambda: fit(wind).b_life(10, method="bootstrap"))
    print(f"A fit and 2,000 bootstrap refits, 50 values: {1e3 * refits:.1f} ms")
    margins = {}
    for seed in range(100):
        times, failed = problem(seed, 30)
        ours = fit(times, failed).loglik
        for name, peer in weibull_peers(times, failed).items():
            theirs = reference.loglik("weibull", peer(), LifeData(times, failed))
            margins[name] = min(margins.get(name, np.inf), ours - theirs)
    print(
        "Least lead in log-likelihood on 100 problems:", {k: f"{v:.0e}" for k, v in margins.items()}
    )
    for (method, name), share in coverage(4000).items():
        print(f"Coverage of 95 % intervals, {method}, {name}: {share:.1%}")
    for failures in (2, 5):
        shares = coverage(1000, 20, failures)
        for method in ("profile", "wald", "bootstrap"):
            least = min(share for (own, _), share in shares.items() if own == method)
            print(f"Least coverage, 20 units and {failures} failures, {method}: {least:.0%}")
