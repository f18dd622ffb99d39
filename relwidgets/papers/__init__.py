"""The papers: their citations, printed inputs and claims."""

from . import bobalo, borges, chutia, datta
from ._claims import Claim
from ._reproduce import reproduce

__all__ = ["Claim", "bobalo", "borges", "chutia", "datta", "reproduce"]
