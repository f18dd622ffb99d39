"""Aging of an amplifier circuit, by propagating uncertainty through its fault tree."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..aging import AgingResult, AgingStudy, ImportanceResult, WeibullPart
from ..explorers._amplifier import amplifier
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims", "study"]

CITATION = (
    "D. S. Borges, R. P. B. Costa-Félix, M. L. Moreira and D. D. Lava, "
    '"A Methology Proposal for Aging Analisys in Electronical Ciruits Based on Uncertainly '
    'Propagation" (title as printed), preprint typeset for Mathematical Models and Methods in '
    "Applied Sciences."
)

# The paper draws its three regions but gives no boundaries; these are assumed.
_FLAT = (300, 1400)

_number = partial(Claim._of_number, "borges")
_words = partial(Claim._of_words, "borges")


def study(*, boundaries: tuple[float, float] | None = None, **changes: Any) -> AgingStudy:
    """The amplifier of Eq. 4.1 and Table 2, at 155 times, in the paper's density measure.

    Each part's three shapes act at once, or one per region if two ``boundaries`` are given.
    ``changes`` are as for `AgingStudy.vary`, such as ``measure="unreliability"`` or
    ``shared=True``.
    """
    base = amplifier()
    if boundaries is not None:
        parts = {name: _weibull(name).vary(boundaries=boundaries) for name in base.parts}
        base = base.vary(parts=parts)
    return base.vary(**changes)


def _weibull(name: str) -> WeibullPart:
    part = amplifier().parts[name]
    assert isinstance(part, WeibullPart)
    return part


def claims() -> Claims:
    """Recompute what the paper states. It prints few results, so most claims are in words."""
    result, shares = study().run(32_768), study().importance(4096, by="kind")
    return Claims([*_input_claims(), *_curve_claims(result), *_contribution_claims(shares)])


def _input_claims() -> Iterator[Claim]:
    cut_sets = amplifier().tree.cut_sets()
    orders = ", ".join(
        f"{count} of order {order}" for order, count in cut_sets.count_by_order.items()
    )
    yield _number(
        "Eq. 4.1: terms of the sum, as minimal cut sets", "9", len(cut_sets), f"There are {orders}."
    )
    for name, expanded in (("R1", 34), ("RV1", 25)):
        part = _weibull(name)
        yield _number(
            f"Table 2, note a: scale of Student's t for the {part.kind}",
            "20",
            part.scales["infant"].standard_uncertainty,
            f"Computed as U / t(0.975, 40) with U = {expanded}, following Table 1. One scale of 20 "
            "cannot match both U = 34 and U = 25.",
        )


def _curve_claims(result: AgingResult) -> Iterator[Claim]:
    times, mean = result.times, result.mean
    flat = (times >= _FLAT[0]) & (times <= _FLAT[1])
    lowest = int(mean.argmin())
    falls = 0 < lowest < len(mean) - 1 and (np.diff(mean[: lowest + 1]) < 0).all()
    yield _words(
        "Fig. 9: the curve is a bathtub",
        "yes",
        yes_or_no(falls and mean[-1] > 10 * mean[lowest]),
        f"The mean falls from {mean[0]:.3g} to {mean[lowest]:.3g} at t = {times[lowest]:g}, "
        f"then rises to {mean.max():.3g}.",
    )
    failed = study(measure="unreliability").run(4096).mean
    yield _words(
        "Fig. 9: the curve is the probability of failure",
        "yes",
        yes_or_no(np.allclose(mean, failed, rtol=0.1)),
        f"It is a density. At t = {times[0]:g} it reads {mean[0]:.3g}, while the probability of "
        f"having failed, with the same parameters, is {failed[0]:.3g}.",
    )
    reach = result.lower[times > _FLAT[1]].min()
    yield _words(
        "Fig. 9: the band in wear-out reaches down to the flat region's values",
        "yes",
        yes_or_no(reach <= mean[flat].max()),
        f"Its lower edge comes down to {reach:.3g}; the flat region, assumed to be t = {_FLAT[0]} "
        f"to {_FLAT[1]}, spans {mean[flat].min():.3g} to {mean[flat].max():.3g}.",
    )
    width = (result.upper - result.lower)[flat]
    yield _words(
        "Fig. 10: the uncertainty in the flat region is not constant",
        "yes",
        yes_or_no(width.max() > 1.1 * width.min()),
        f"The band's width there runs from {width.min():.3g} to {width.max():.3g}.",
    )
    change = np.ptp(mean[flat]) / np.ptp(mean)
    yield _words(
        "Fig. 10: the flat region varies little beside the others",
        "yes",
        yes_or_no(change < 0.1),
        f"It covers {change:.0%} of the curve's range, though the mean falls by a factor of "
        f"{mean[flat].max() / mean[flat].min():.2g} across it.",
    )


def _contribution_claims(shares: ImportanceResult) -> Iterator[Claim]:
    means = {kind: shares[kind].mean for kind in shares.names}
    ranked = sorted(means, key=lambda kind: means[kind].mean())
    yield _words(
        "Figs. 11 to 13: the kind that contributes least",
        "resistor",
        ranked[0],
        f"Its mean importance never passes {means[ranked[0]].max():.1g}.",
    )
    variable, integrated = means["variable resistor"].mean(), means["integrated circuit"].mean()
    yield _words(
        "Figs. 12 and 13: variable resistors and ICs contribute about equally",
        "yes",
        yes_or_no(abs(variable - integrated) < 0.05),
        f"Averaged over time, {variable:.1%} and {integrated:.1%}.",
    )
    curve = shares["integrated circuit"]
    widest = int((curve.upper - curve.lower).argmax())
    yield _words(
        "Figs. 12 and 13: the contributions take extreme values in wear-out",
        "yes",
        yes_or_no(curve.times[widest] > _FLAT[1]),
        f"The ICs' band is widest at t = {curve.times[widest]:g}: {curve.lower[widest]:.0%} to "
        f"{curve.upper[widest]:.0%}.",
    )
