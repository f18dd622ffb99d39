"""The probability of an event as an Open-PSA expression in time and random deviates."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._uncertain import Uncertain
from ._operators import DEVIATES, FUNCTIONS, PARAMETERS

TIME = "system-mission-time"


class Law:
    """A node of an expression. Called with times, it gives its value with deviates at their means.

    ``name`` is that of the parameter that it defines, and for a deviate is always set and unique.
    """

    uncertain: Uncertain

    def __init__(self, operator: str, arguments: Sequence["Law"] = (), value: float = 0.0) -> None:
        self.operator, self.arguments, self.value, self.name = operator, tuple(arguments), value, ""
        self.depends_on_time: bool = operator == TIME or any(a.depends_on_time for a in arguments)
        if operator in ("float", TIME):
            return
        counts, function = FUNCTIONS.get(operator) or DEVIATES[operator]
        if len(arguments) not in counts:
            raise InputError(f"<{operator}> cannot take {len(arguments)} arguments")
        values = [argument.value for argument in arguments]
        for argument, (name, strict) in zip(
            arguments, PARAMETERS.get((operator, len(values)), ()), strict=False
        ):
            if not argument.depends_on_time:
                what = f"the {name} of <{operator}>"
                check.positive(what, argument.value) if strict else check.number(
                    what, argument.value, 0
                )
        if operator in DEVIATES:
            if self.depends_on_time:
                raise InputError(
                    f"a <{operator}> that depends on the mission time is not supported"
                )
            try:
                self.uncertain = function(*values)
            except InputError as error:
                raise InputError(f"<{operator}>: {error}") from None
            self.value = self.uncertain.mean
        elif not self.depends_on_time:
            with np.errstate(all="ignore"):
                self.value = float(FUNCTIONS[operator][1](*map(np.float64, values)))

    @cached_property
    def steps(self) -> list["Law"]:
        """This node and those that it needs, arguments first. A deviate needs none."""
        done: dict[Law, None] = {}
        stack: list[Law] = [self]
        while stack:
            needed = () if stack[-1].operator in DEVIATES else stack[-1].arguments
            if missing := [argument for argument in needed if argument not in done]:
                stack += missing
            else:
                done[stack.pop()] = None
        return list(done)

    @property
    def deviates(self) -> list["Law"]:
        return [step for step in self.steps if step.operator in DEVIATES]

    def evaluate(self, times: Floats, draws: Mapping[str, Floats]) -> Any:
        """``times`` and the deviates' ``draws`` broadcast against each other."""
        values: dict[Law, Any] = {}
        with np.errstate(all="ignore"):
            for step in self.steps:
                if step.operator in FUNCTIONS:
                    result = FUNCTIONS[step.operator][1](*(values[a] for a in step.arguments))
                elif step.operator in DEVIATES:
                    result = draws.get(step.name, step.value)
                else:
                    result = times if step.operator == TIME else step.value
                values[step] = np.asarray(result, dtype=np.float64)
        return values[self]

    def __call__(self, times: Floats) -> Floats:
        return self.evaluate(np.asarray(times, dtype=np.float64), {})

    def __repr__(self) -> str:
        return f"<law {self.operator}>"


def constant(value: float) -> Law:
    return Law("float", value=float(value))
