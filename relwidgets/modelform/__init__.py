"""Model-form uncertainty: one prediction from several rival models."""

from ._combination import Combination, combine
from ._mixture import Mixture

__all__ = ["Combination", "Mixture", "combine"]
