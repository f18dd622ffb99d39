"""Keeps a result as the operations that made it, so that any cut of it is exact.

Nothing here recurses, because a sum of many numbers is a very deep expression.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._progress import checkpoint
from ._cuts import Cut

Rule = Callable[..., Cut]  # from the levels and the operands' cuts


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    rule: Rule
    operands: tuple["Step", ...] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        steps = self.in_order()
        place = {step: index for index, step in enumerate(steps)}
        return _rebuilt, ([(s.rule, [place[operand] for operand in s.operands]) for s in steps],)

    def in_order(self) -> list["Step"]:
        """Every step once, each after its operands."""
        done: dict[Step, None] = {}
        pending = [self]
        while pending:
            if waiting := [step for step in pending[-1].operands if step not in done]:
                pending += waiting
            else:
                done[pending.pop()] = None
        return list(done)

    def cuts(self, alpha: Floats) -> Cut:
        steps = self.in_order()
        uses = Counter(operand for step in steps for operand in step.operands)
        known: dict[Step, Cut] = {}
        with np.errstate(all="ignore"):
            for step in steps:
                known[step] = step.rule(alpha, *(known[operand] for operand in step.operands))
                for operand in step.operands:
                    uses[operand] -= 1
                    if not uses[operand]:
                        del known[operand]
        checkpoint()
        return known[self]


def _rebuilt(rows: list[tuple[Rule, list[int]]]) -> Step:
    steps: list[Step] = []
    for rule, places in rows:
        steps.append(Step(rule, tuple(steps[place] for place in places)))
    return steps[-1]
