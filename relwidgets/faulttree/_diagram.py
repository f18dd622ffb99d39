"""Decision diagrams as flat arrays, and the BDD of a tree."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from ..core._checks import Ints
from ..core._errors import InputError
from ._gates import And, AtLeast, Gate, post_order

MAX_EVENTS = 10_000  # the BDD library recurses once per event, on the C stack
MAX_NODES = 2**22
FALSE, TRUE = 0, 1


class Diagram(NamedTuple):
    """Node i asks about ``event[i]`` and goes to ``high[i]`` if it occurred, else ``low[i]``.

    Nodes 0 and 1 are the terminals. Children come before their parents. In a zero-suppressed
    diagram the paths to node 1 are sets of events, so its value is a plain sum of products.
    """

    event: Ints
    high: Ints
    low: Ints
    root: int
    zero_suppressed: bool


def flatten(
    root: Any,
    terminals: tuple[Hashable, Hashable],
    branches: Callable[[Any], tuple[int, Any, Any]],
    *,
    zero_suppressed: bool,
) -> Diagram:
    """Number the nodes below ``root``; ``branches(node)`` gives its event, high and low."""
    index = {terminals[FALSE]: FALSE, terminals[TRUE]: TRUE}
    rows = [(-1, FALSE, FALSE), (-1, TRUE, TRUE)]
    stack = [root]
    while stack:
        if stack[-1] in index:
            stack.pop()
            continue
        event, high, low = branches(stack[-1])
        if high in index and low in index:
            index[stack.pop()] = len(rows)
            rows.append((event, index[high], index[low]))
        else:
            stack += (high, low)
    events, highs, lows = np.array(rows, dtype=np.int64).T.copy()
    return Diagram(events, highs, lows, index[root], zero_suppressed)


def build_bdd(top: Gate, events: Sequence[str], settled: Mapping[str, bool]) -> Diagram:
    """The BDD of ``top`` with house events applied. Its nodes index ``events``."""
    order, rows = variable_order(top), {name: row for row, name in enumerate(events)}
    for capacity in (2**14, MAX_NODES):  # a small manager starts in well under a millisecond
        manager = BDDManager(capacity, capacity // 4, 1)
        try:
            root = _top_function(manager, top, order, settled)
        except DDMemoryError:
            continue
        return flatten(
            root,
            (manager.false(), manager.true()),
            lambda node: (
                rows[order[node.node_var()]],
                node.cofactor_true(),
                node.cofactor_false(),
            ),
            zero_suppressed=False,
        )
    raise InputError(f"the tree's decision diagram needs more than {MAX_NODES:,} nodes")


def variable_order(top: Gate) -> list[str]:
    """Depth first, a gate's own events before those below it, so a long chain stays linear."""
    order: dict[str, None] = {}
    stack, seen = [top], set()
    while stack:
        if (gate := stack.pop()) not in seen:
            seen.add(gate)
            order |= dict.fromkeys(item for item in gate.inputs if isinstance(item, str))
            stack += [item for item in reversed(gate.inputs) if isinstance(item, Gate)]
    return list(order)


def _top_function(
    manager: BDDManager, top: Gate, events: Sequence[str], settled: Mapping[str, bool]
) -> Any:
    manager.add_vars(len(events))
    functions: dict[Gate | str, Any] = {}
    for level, name in enumerate(events):
        if name in settled:
            functions[name] = manager.true() if settled[name] else manager.false()
        else:
            functions[name] = manager.var(level)
    for gate in post_order(top):
        if isinstance(gate, str):
            continue
        # Deepest input first, so that each step only adds nodes on top.
        inputs = sorted((functions[i] for i in gate.inputs), key=lambda f: -(f.node_level() or 0))
        if isinstance(gate, AtLeast):
            at_least = [manager.true()] + [manager.false()] * gate.k
            for function in inputs:
                for k in range(gate.k, 0, -1):
                    at_least[k] = function.ite(at_least[k - 1], at_least[k])
            result = at_least[-1]
        else:
            result = inputs[0]
            for function in inputs[1:]:
                result = function & result if isinstance(gate, And) else function | result
        functions[gate] = result
    return functions[top]
