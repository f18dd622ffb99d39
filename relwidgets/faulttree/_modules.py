"""Splits a tree into modules: parts that share no event with the rest, and are solved apart.

Modules are found by the visit times of Dutuit and Rauzy, "A linear-time algorithm to find modules
of fault trees", IEEE Transactions on Reliability 45 (1996).
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ._gates import And, AtLeast, Gate, Not, Or, post_order


@dataclass(eq=False)
class Node:
    """``operator`` is "event", "and", "or", "xor" or "atleast". ``number`` is the row, or k."""

    operator: str
    inputs: "list[Literal]"
    number: int = 0
    is_module: bool = False


class Literal(NamedTuple):
    node: Node
    negated: bool = False


def simplified(top: Gate, events: Sequence[str], settled: Mapping[str, bool]) -> Literal | bool:
    """The tree without house events, NOT gates and gates of one input, its modules marked."""
    made: dict[Gate | str, Literal | bool] = {
        name: settled.get(name, Literal(Node("event", [], row, is_module=True)))
        for row, name in enumerate(events)
    }
    for gate in post_order(top):
        if isinstance(gate, Gate):
            made[gate] = _reduced(gate, [made[item] for item in gate.inputs])
    root = made[top]
    if not isinstance(root, bool):
        _merge_nested(root.node)
        _gather_companions(root.node)
        _mark_modules(root.node)
    return root


def _negation(item: Literal | bool) -> Literal | bool:
    return not item if isinstance(item, bool) else Literal(item.node, not item.negated)


def _reduced(gate: Gate, given: list[Literal | bool]) -> Literal | bool:
    if isinstance(gate, Not):
        return _negation(given[0])
    inputs = [item for item in given if not isinstance(item, bool)]
    certain = sum(item is True for item in given)
    if isinstance(gate, And | Or | AtLeast):
        needed = gate.k if isinstance(gate, AtLeast) else len(given) if isinstance(gate, And) else 1
        k = needed - certain
        if not 0 < k <= len(inputs):
            return k <= 0
        operator = "or" if k == 1 else "and" if k == len(inputs) else "atleast"
        return inputs[0] if len(inputs) == 1 else Literal(Node(operator, inputs, k))
    parity = Literal(Node("xor", inputs)) if len(inputs) > 1 else inputs[0] if inputs else False
    return _negation(parity) if certain % 2 else parity


def gates_below(root: Node, *, within_module: bool = False) -> Iterator[Node]:
    """Each gate once, inputs first, ending with ``root``."""
    seen, stack = {root}, [(root, iter(root.inputs))]
    while stack:
        for child, _ in stack[-1][1]:
            if child.inputs and child not in seen and not (within_module and child.is_module):
                seen.add(child)
                stack.append((child, iter(child.inputs)))
                break
        else:
            yield stack.pop()[0]


def _merge_nested(root: Node) -> None:
    """Dissolve an AND or OR gate into its only parent, if that is of the same kind."""
    gates = list(gates_below(root))
    uses = Counter(child for gate in gates for child, _ in gate.inputs)
    dissolved = set()
    for gate in reversed(gates):
        if gate.operator in ("and", "or") and gate not in dissolved:
            kept, pending = [], gate.inputs[::-1]
            while pending:
                child, negated = item = pending.pop()
                if child.operator == gate.operator and not negated and uses[child] == 1:
                    dissolved.add(child)
                    pending += child.inputs[::-1]
                else:
                    kept.append(item)
            gate.inputs = list(dict.fromkeys(kept))


def _gather_companions(root: Node) -> None:
    """Inputs that only ever occur together, under gates of one kind, get a gate of their own."""
    parents: dict[Node, list[tuple[Node, bool]]] = {}
    for gate in gates_below(root):
        for child, negated in gate.inputs:
            parents.setdefault(child, []).append((gate, negated))
    _mark_modules(root)
    companions: dict[tuple[tuple[Node, bool], ...], list[Node]] = {}
    for child, uses in parents.items():
        kinds = {(gate.operator, negated) for gate, negated in uses}
        if child.is_module and kinds in ({("and", False)}, {("or", False)}):
            companions.setdefault(tuple(uses), []).append(child)
    for places, members in companions.items():
        if len(members) > 1 and (len(places) > 1 or len(members) < len(places[0][0].inputs)):
            group = Literal(Node(places[0][0].operator, [Literal(member) for member in members]))
            gone = set(members)
            for gate, _ in places:
                gate.inputs = list(
                    dict.fromkeys(group if i.node in gone else i for i in gate.inputs)
                )


def _mark_modules(root: Node) -> None:
    """A gate is a module if all visits to what lies below it fall within its own first visit."""
    first, last, left = {root: 0}, {root: 0}, {}
    clock, stack = 0, [(root, iter(root.inputs))]
    while stack:
        clock += 1
        if item := next(stack[-1][1], None):
            last[item.node] = clock
            if first.setdefault(item.node, clock) == clock:
                stack.append((item.node, iter(item.node.inputs)))
        else:
            left[stack.pop()[0]] = clock
    for gate in gates_below(root):
        earliest = min((first[child] for child, _ in gate.inputs), default=clock)
        latest = max((last[child] for child, _ in gate.inputs), default=0)
        gate.is_module = first[gate] < earliest and latest < left[gate]
        first[gate], last[gate] = min(first[gate], earliest), max(last[gate], latest)
