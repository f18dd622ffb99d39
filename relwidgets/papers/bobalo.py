"""Functional suitability of a low-pass filter under tolerances and aging."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..core._errors import InputError
from ..explorers import _filters
from ..tolerance import Device
from ..tolerance._ellipsoid import content
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims", "device", "sallen_key"]

CITATION = (
    'Yu. Bobalo, P. Stakhiv, M. Dyvak and S. Krepych, "Evaluation of functional device suitability '
    "considering both random technological deviations of its parameters from their nominal values "
    "and the process of components' aging\", doi:10.12915/pe.2014.04.54."
)

_number = partial(Claim._of_number, "bobalo")
_words = partial(Claim._of_words, "bobalo")


def device() -> Device:
    """The RC filter of Fig. 1, with uncorrelated parts that give the paper's χ²."""
    return _filters.low_pass()


def sallen_key() -> Device:
    """A second-order filter of four parts. It is not in the paper, and its values are assumed."""
    return _filters.sallen_key()


def claims() -> Claims:
    """Recompute the worked example."""
    return Claims([*_new_filter_claims(device()), *_aged_filter_claims(device())])


def _new_filter_claims(base: Device) -> Iterator[Claim]:
    printed = (
        ("0.0806", "-0.3822", "It agrees if rounded twice."),
        ("0.0455", "-0.2755", "The last digit is off by one."),
    )
    for row, (tolerance, slope, note) in enumerate(printed):
        name = base.output_names[row]
        yield _number(f"Eq. 38: tolerance of the {name}", tolerance, np.ptp(base.limits[row]) / 2)
        yield _number(f"Eq. 37: sensitivity of the {name}", slope, base.sensitivities[row, 0], note)
    try:
        base.vary(covariance=_filters.PRINTED_COVARIANCE)
        fault = ""
    except InputError as error:
        fault = f"This {error}. We use uncorrelated parts with the same Var(ln R + ln C)."
    yield _words("Eq. 29 is a covariance matrix", "yes", yes_or_no(not fault), fault)
    yield _words(
        "Eqs. 19 to 28: the sensitivity matrix has an inverse",
        "yes",
        yes_or_no(np.linalg.matrix_rank(base.sensitivities, tol=1e-9) == 2),
        "Both gains depend only on the product RC, so the region is a strip. Tangency needs no "
        "inverse.",
    )
    found = base.suitability()
    yield _number("Eq. 40: χ² of the new filter", "4.83", found.chi2)
    yield _number(
        "Fig. 2: its probability",
        "0.93",
        found.probability,
        "With two degrees of freedom, P = 1 − exp(−χ²/2).",
    )


def _aged_filter_claims(base: Device) -> Iterator[Claim]:
    yield _number(
        "Fig. 3: χ² after a drift of 5 % in both parts",
        "2.13",
        base.suitability([0.05, 0.05]).chi2,
        "From the distance between the drifted centre and the nearest limit. The printed value "
        f"would give P = {content(2.13**0.5, 2):.3f}.",
    )
    cases = {(3, 5): "0.73", (4, 2): "0.86", (4, 4): "0.81", (4, 6): "0.65", (4, 8): "0.54"}
    falling = []
    for (figure, percent), printed in cases.items():
        drift = [0.05, percent / 100]
        probability = base.suitability(drift).probability
        falling += [probability] * (figure == 4)
        yield _number(
            f"Fig. {figure}: probability after drifts of 5 % and {percent} %",
            printed,
            probability,
            f"It is not a yield either: linearised, that is {base.linear_yield(drift).value:.3f}, "
            f"and on the true gain {base.production_yield(drift).value:.3f}.",
        )
    yield _words(
        "Fig. 4: the probability falls as the drift grows",
        "yes",
        yes_or_no((np.diff(falling) < 0).all()),
    )
