"""Common-cause groups: the probability of the event that fails k given members of n."""

import math
from collections.abc import Mapping

from ..core import _checks as check
from ..core._errors import InputError
from ._laws import Law, constant

MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")
MAX_EVENTS = 5000


def first_level(model: str, members: int) -> int:
    """The level of a factor that names none."""
    return {"beta-factor": members, "MGL": 2}.get(model, 1)


def level_laws(model: str, members: int, total: Law, factors: Mapping[int, Law]) -> dict[int, Law]:
    """``total`` is each member's whole probability. Alpha factors are for non-staggered testing."""
    if members < 2:
        raise InputError("it needs at least 2 members")
    first = first_level(model, members)
    if (
        sorted(factors) != list(range(first, first + len(factors)))
        or not 0 < max(factors, default=0) <= members
    ):
        raise InputError(
            f"its factors must run from level {first} to at most {members}, without gaps; "
            f"got {check.listing(factors) or 'none'}"
        )
    for level, factor in factors.items():
        check.number(f"the factor of level {level}", factor.value, 0, 1)
    if sum(math.comb(members, level) for level in {1, *factors}) > MAX_EVENTS:
        raise InputError(f"it expands to more than {MAX_EVENTS:,} events")

    def rest(factor: Law) -> Law:
        return Law("sub", [constant(1), factor])

    if model == "beta-factor":
        shares = {1: [rest(factors[members])], members: [factors[members]]}
    elif model == "MGL":
        shares = {
            k: [factors[i] for i in range(2, k + 1)]
            + ([rest(factors[k + 1])] if k + 1 in factors else [])
            for k in (1, *factors)
        }
    elif model == "alpha-factor":
        weighted = {k: Law("mul", [constant(k), alpha]) for k, alpha in factors.items()}
        whole = Law("add", list(weighted.values()))
        shares = {k: [Law("div", [share, whole])] for k, share in weighted.items()}
    else:
        if abs(sum(factor.value for factor in factors.values()) - 1) > 1e-4:
            raise InputError("its phi factors must add up to 1")
        return {k: Law("mul", [phi, total]) for k, phi in factors.items()}
    return {
        k: Law("mul", [constant(1 / math.comb(members - 1, k - 1)), *share, total])
        for k, share in shares.items()
    }
