"""Life data: distributions, and their fit by maximum likelihood to censored observations."""

from ._comparison import LikelihoodRatio, compare, likelihood_ratio_test
from ._data import LifeData
from ._distributions import (
    Distribution,
    Exponential,
    ExponentiatedWeibull,
    Frechet,
    Gumbel,
    Lognormal,
    Weibull,
)
from ._fit import Estimate, Fit
from ._fitting import NoMaximumWarning, fit, fit_intervals
from ._nonparametric import kaplan_meier, plotting_positions

__all__ = [
    "Distribution",
    "Estimate",
    "Exponential",
    "ExponentiatedWeibull",
    "Fit",
    "Frechet",
    "Gumbel",
    "LifeData",
    "LikelihoodRatio",
    "Lognormal",
    "NoMaximumWarning",
    "Weibull",
    "compare",
    "fit",
    "fit_intervals",
    "kaplan_meier",
    "likelihood_ratio_test",
    "plotting_positions",
]
