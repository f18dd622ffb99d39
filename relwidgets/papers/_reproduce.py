"""Recomputes the claims of one paper or of all."""

from ..core import _checks as check
from . import bandyopadhyay, bobalo, borges, chutia, datta, fischer, shrikhande
from ._claims import Claims

PAPERS = {
    "borges": borges,
    "datta": datta,
    "bobalo": bobalo,
    "chutia": chutia,
    "bandyopadhyay": bandyopadhyay,
    "fischer": fischer,
    "shrikhande": shrikhande,
}


def reproduce(paper: str | None = None) -> Claims:
    """A list of `Claim`, for the paper of that name or for every paper."""
    names = PAPERS if paper is None else [check.known("paper", paper, PAPERS)]
    return Claims(claim for name in names for claim in PAPERS[name].claims())
