"""The default case of the aging explorers: the amplifier of Borges et al. (Eq. 4.1, Table 2)."""

from functools import cache

import numpy as np

from ..aging import AgingStudy, Normal, Rectangular, StudentT, Uncertain, WeibullPart
from ..faulttree import FaultTree

# Eq. 4.1 fixes the logic. The paper's text names the gates; which terms each holds is assumed.
_TREE = """
FTop = PreF | ApF
PreF = AdjF1 | RV1 | U1 | U2 | RV2 | AdjF2
ApF = U3 | RV3 | AdjF3
AdjF1 = R1 & R2 & R3
AdjF2 = R4 & R5 & R6
AdjF3 = R7 & R8 & R9
"""


def _part(kind: str, scale: Uncertain, wear_out: Normal) -> WeibullPart:
    shapes = {"infant": Normal(0.3, 0.05), "random": Normal(1, 0.02), "wear-out": wear_out}
    return WeibullPart(scale, shapes, location=0.1, kind=kind)


@cache
def amplifier() -> AgingStudy:
    by_prefix = {
        "R": _part("resistor", StudentT.from_expanded(1540, 34, dof=40), Normal(170, 0.05)),
        "RV": _part("variable resistor", StudentT.from_expanded(1535, 25, 40), Normal(150, 0.02)),
        "U": _part(
            "integrated circuit",
            StudentT(852, 15.8, dof=100) + Rectangular.from_standard(695, 35),
            Normal(175, 0.04),
        ),
    }
    tree = FaultTree.from_expression(_TREE)
    parts = {name: by_prefix[name[:-1]] for name in tree.events}
    return AgingStudy(tree, parts, np.arange(10.0, 1551.0, 10.0), measure="density")


def is_amplifier(study: AgingStudy) -> bool:
    """Whether presets named after the paper's figures make sense for this study."""
    own = amplifier()
    same_system = study.tree is own.tree and study.parts == own.parts
    return same_system and study.measure == own.measure and np.array_equal(study.times, own.times)
