"""Fault trees: exact and approximate probability, minimal cut sets, importance, Open-PSA files."""

from ._cut_sets import CutSets
from ._gates import And, AtLeast, Gate, Not, Or, Xor
from ._openpsa_reader import read_openpsa
from ._openpsa_writer import write_openpsa
from ._tree import FaultTree

__all__ = [
    "And",
    "AtLeast",
    "CutSets",
    "FaultTree",
    "Gate",
    "Not",
    "Or",
    "Xor",
    "read_openpsa",
    "write_openpsa",
]
