"""The papers: their citations, printed inputs and claims."""

from . import bobalo, borges, datta
from ._claims import Claim
from ._reproduce import reproduce

__all__ = ["Claim", "bobalo", "borges", "datta", "reproduce"]
