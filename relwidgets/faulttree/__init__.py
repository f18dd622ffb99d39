"""Fault trees: exact and rare-event probability, minimal cut sets and importance."""

from ._cut_sets import CutSets
from ._gates import And, AtLeast, Gate, Or
from ._tree import FaultTree

__all__ = ["And", "AtLeast", "CutSets", "FaultTree", "Gate", "Or"]
