"""The likelihood by way of SciPy's distributions: slow and obvious."""

import numpy as np
from scipy import optimize, stats

FROZEN = {
    "weibull": lambda shape, scale: stats.weibull_min(shape, 0, scale),
    "weibull3": lambda shape, scale, location: stats.weibull_min(shape, location, scale),
    "exponentiated_weibull": lambda alpha, shape, scale: stats.exponweib(alpha, shape, 0, scale),
    "exponential": lambda scale: stats.expon(0, scale),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, 0, np.exp(mu)),
    "gumbel": lambda location, scale: stats.gumbel_r(location, scale),
    "frechet": lambda shape, scale: stats.invweibull(shape, 0, scale),
}


def loglik(model, values, data):
    law, exact = FROZEN[model](*values), data.lower == data.upper
    # Not law.sf, which SciPy's exponweib rounds to 1 for a small alpha.
    with np.errstate(all="ignore"):
        terms = np.where(
            exact, law.logpdf(data.lower), np.log(law.cdf(data.upper) - law.cdf(data.lower))
        )
    total = terms @ data.counts
    return total if np.isfinite(total) else -1e12


def climb(function, start):
    options = {"xatol": 1e-7, "fatol": 1e-8}
    return -optimize.minimize(
        lambda x: -function(x), start, method="Nelder-Mead", options=options
    ).fun


def censored(lives, kind, generator):
    """The ends of intervals that hold these lives."""
    limits = generator.permutation(lives) * 1.3
    if kind == "mixed":
        which = generator.integers(4, size=len(lives))
        lower = np.choose(which, [lives, 0.9 * lives, 0 * lives, 0.8 * lives])
        return lower, np.choose(which, [lives, np.inf + lives, 1.1 * lives, 1.2 * lives])
    if kind == "right":
        return np.minimum(lives, limits), np.where(lives <= limits, lives, np.inf)
    return lives, lives
