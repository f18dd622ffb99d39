"""The papers: their citations, printed inputs and claims."""

from . import borges
from ._claims import Claim
from ._reproduce import reproduce

__all__ = ["Claim", "borges", "reproduce"]
