"""Weibull and exponentiated Weibull fits to yearly maximum wind speeds."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import differentiate, special

from ..core._checks import Floats
from ..explorers._life_display import Observed
from ..explorers._wind import PRINTED_ALPHA, WIND
from ..lifedata import Distribution, ExponentiatedWeibull, Fit, plotting_positions
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims", "wind"]

CITATION = (
    'D. Datta and Debanshee Datta, "Reliability Evaluation of Weibull and Exponentiated Weibull '
    'Distribution Estimates for Wind Speed Data through Uncertainty Analysis", SRESA, 2013.'
)

_number = partial(Claim._of_number, "datta")
_words = partial(Claim._of_words, "datta")
_HELD = f"With α held at the printed {PRINTED_ALPHA}, since the likelihood has no maximum."


def wind() -> Floats:
    """Table 1: fifty yearly maximum wind speeds in mph, which the paper takes from Castillo."""
    return np.array(WIND)


def claims() -> Claims:
    """Recompute Tables 2 and 3, and the statements around them."""
    observed = Observed.of(None, "", "")
    weibull, (held, loglik) = observed.fit("weibull"), observed.at_alpha(PRINTED_ALPHA)
    return Claims(
        [
            *_weibull_claims(weibull),
            *_exponentiated_claims(observed.exponentiated, held, loglik),
            *_comparison_claims(weibull, held, loglik, observed.fit("frechet")),
        ]
    )


def _weibull_claims(fit: Fit) -> Iterator[Claim]:
    cut = "The printed value agrees if its digits were cut off rather than rounded."
    errors, law = fit.standard_errors, fit.distribution
    yield _number("Table 2: Weibull shape", "2.57", fit.params["shape"], cut)
    yield _number("Table 2: its standard error", "0.23", errors["shape"])
    yield _number("Table 2: Weibull scale (mph)", "38.09", fit.params["scale"])
    yield _number("Table 2: its standard error (mph)", "2.2", errors["scale"])
    yield _number("Table 3: Weibull AIC", "398.7", fit.aic)
    yield _number("Section 6: Weibull mean (mph)", "33.82", law.mean())
    yield _number(
        "Section 6: Weibull variance (mph²)",
        "198.64",
        law.var(),
        "A change in the shape's fourth decimal explains the difference.",
    )


def _exponentiated_claims(fit: Fit, held: Distribution, loglik: float) -> Iterator[Claim]:
    yield _words(
        f"Table 2: α = {PRINTED_ALPHA} maximises the likelihood",
        "yes",
        yes_or_no(fit.has_maximum and abs(fit.params["alpha"] - PRINTED_ALPHA) < 0.005),
        f"{fit.reason} A numerical search can only stop somewhere on the way.",
    )
    yield _number("Table 2: exponentiated Weibull shape γ", "0.90", held.params["shape"], _HELD)
    yield _number(
        "Table 2: exponentiated Weibull scale β (mph)", "5.50", held.params["scale"], _HELD
    )
    printed_errors = {"α": "71.69", "γ": "0.15", "β": "2.46"}
    for (symbol, printed), error in zip(printed_errors.items(), _errors(held), strict=True):
        yield _number(
            f"Table 2: standard error of {symbol}",
            printed,
            error,
            "From the curvature at that point. Away from a maximum it measures no uncertainty.",
        )
    yield _number("Table 3: exponentiated Weibull AIC", "363.4", 6 - 2 * loglik, _HELD)
    as_printed = ExponentiatedWeibull(PRINTED_ALPHA, 0.90, 5.50)
    sample = wind()
    for name, printed, value, own in (
        ("mean (mph)", "31.16", as_printed.mean(), sample.mean()),
        ("variance (mph²)", "32.92", as_printed.var(), sample.var(ddof=1)),
    ):
        note = f"By integration at the printed parameters. The data's own is {own:.4g}."
        yield _number(f"Section 6: exponentiated Weibull {name}", printed, value, note)


def _errors(law: Distribution) -> Floats:
    centre = np.array(list(law.params.values()))

    def loglik(relative: Floats) -> Floats:
        return np.apply_along_axis(
            lambda row: ExponentiatedWeibull(*(row * centre)).log_likelihood(WIND), 0, relative
        )

    curvature = differentiate.hessian(loglik, np.ones(3), initial_step=0.01, order=4, maxiter=1).ddf
    return centre * np.sqrt(np.diag(np.linalg.inv(-curvature)))


def _comparison_claims(
    weibull: Fit, held: Distribution, loglik: float, limit: Fit
) -> Iterator[Claim]:
    entropies = weibull.distribution.entropy(), held.entropy()
    yield _words(
        "Table 3: the exponentiated Weibull has the lower entropy",
        "yes",
        yes_or_no(entropies[1] < entropies[0]),
        "{1:.4f} against {0:.4f} nats. Entropy measures spread, not how well a model fits.".format(
            *entropies
        ),
    )
    ratio = 2 * (loglik - weibull.loglik)
    yield _words(
        "Section 6: the likelihood-ratio test favours it",
        "yes",
        yes_or_no(special.chdtrc(1, ratio) < 0.05),
        f"The statistic is {ratio:.1f}. The Fréchet does better with a parameter fewer: its AIC is "
        f"{limit.aic:.1f}.",
    )
    table = plotting_positions(WIND)
    misses = [
        np.sqrt(np.mean((law.quantile(table["unreliability"]) - table["time"]) ** 2))
        for law in (weibull.distribution, held)
    ]
    yield _words(
        "Figs. 4 and 5: its QQ plot is closer to the line",
        "yes",
        yes_or_no(misses[1] < misses[0]),
        "The root-mean-square distance is {1:.1f} mph, against {0:.1f}.".format(*misses),
    )
    skews = [_skewness(ExponentiatedWeibull(alpha, 2, 2)) for alpha in (0.5, 1, 2, 4, 100)]
    yield _words(
        "Fig. 1: the density grows more symmetric with α",
        "yes",
        yes_or_no((np.diff(skews[:4]) < 0).all()),
        f"The skewness falls from {skews[0]:.2f} to {skews[3]:.2f} over the figure's four curves. "
        f"By α = 100 it is back at {skews[4]:.2f}.",
    )


def _skewness(law: Distribution) -> float:
    return (law.moment(3) - 3 * law.mean() * law.var() - law.mean() ** 3) / law.std() ** 3
