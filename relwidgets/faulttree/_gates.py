"""Gates. An input is another gate or the name of a basic event."""

import copy
from collections.abc import Iterator, Mapping

from ..core import _checks as check
from ..core._errors import InputError


class Gate:
    """The base class of gates. Gates never change, so one may feed several others."""

    def __init__(self, inputs: tuple["Gate | str", ...], name: str | None) -> None:
        if name is not None and not (isinstance(name, str) and name):
            raise InputError(f"a gate's name must be text, got {check.brief(name)}")
        where = f"gate {name!r}" if name else f"an {type(self).__name__} gate"
        if not inputs:
            raise InputError(f"{where} has no inputs")
        for item in inputs:
            if not isinstance(item, Gate | str) or item == "":
                raise InputError(
                    f"the inputs of {where} must be gates or event names, got {check.brief(item)}"
                )
        self._inputs, self._name = inputs, name

    @property
    def inputs(self) -> tuple["Gate | str", ...]:
        return self._inputs

    @property
    def name(self) -> str | None:
        return self._name

    def __and__(self, other: "Gate | str") -> "And":
        return And(self, other)

    def __rand__(self, other: str) -> "And":
        return And(other, self)

    def __or__(self, other: "Gate | str") -> "Or":
        return Or(self, other)

    def __ror__(self, other: str) -> "Or":
        return Or(other, self)

    def __invert__(self) -> "Not":
        return Not(self)

    def __repr__(self) -> str:
        name = f" {self._name!r}" if self._name else ""
        return f"<{type(self).__name__} gate{name} with {len(self._inputs)} inputs>"


class And(Gate):
    """Occurs when all of its inputs do."""

    def __init__(self, *inputs: Gate | str, name: str | None = None) -> None:
        super().__init__(inputs, name)


class Or(Gate):
    """Occurs when any of its inputs does."""

    def __init__(self, *inputs: Gate | str, name: str | None = None) -> None:
        super().__init__(inputs, name)


class AtLeast(Gate):
    """Occurs when ``k`` or more of its inputs do."""

    def __init__(self, k: int, *inputs: Gate | str, name: str | None = None) -> None:
        super().__init__(inputs, name)
        self._k = check.integer(f"k of an at-least gate of {len(inputs)} inputs", k, 1, len(inputs))

    @property
    def k(self) -> int:
        return self._k


class Not(Gate):
    """Occurs when its input does not. It makes a tree non-coherent."""

    def __init__(self, input: Gate | str, *, name: str | None = None) -> None:
        super().__init__((input,), name)


class Xor(Gate):
    """Occurs when an odd number of its inputs do. It makes a tree non-coherent."""

    def __init__(self, *inputs: Gate | str, name: str | None = None) -> None:
        super().__init__(inputs, name)


def named(formula: Gate | str, name: str) -> Gate:
    """The formula as a gate of this name."""
    if isinstance(formula, str) or formula.name is not None:
        return Or(formula, name=name)
    gate = copy.copy(formula)
    gate._name = name
    return gate


def post_order(top: Gate) -> Iterator[Gate | str]:
    """Each gate and event once, left to right, inputs before their gate. No recursion."""
    seen: set[Gate | str] = {top}
    stack = [(top, iter(top.inputs))]
    while stack:
        item = next(stack[-1][1], None)
        if item is None:
            yield stack.pop()[0]
        elif item not in seen:
            seen.add(item)
            if isinstance(item, Gate):
                stack.append((item, iter(item.inputs)))
            else:
                yield item


def substitute(top: Gate, replacements: Mapping[str, Gate]) -> Gate:
    """A copy of the tree with gates in the place of some events."""
    made: dict[Gate | str, Gate] = dict(replacements.items())
    for gate in post_order(top):
        if isinstance(gate, Gate):
            made[gate] = copy.copy(gate)
            made[gate]._inputs = tuple(made.get(item, item) for item in gate.inputs)
    return made[top]
