"""The papers: their citations, printed inputs and claims."""

from . import bandyopadhyay, bobalo, borges, chutia, datta, fischer, shrikhande
from ._claims import Claim
from ._reproduce import reproduce

__all__ = [
    "Claim",
    "bandyopadhyay",
    "bobalo",
    "borges",
    "chutia",
    "datta",
    "fischer",
    "reproduce",
    "shrikhande",
]
