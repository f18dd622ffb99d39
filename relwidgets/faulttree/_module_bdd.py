"""The BDD of one module, whose variables are its events and the modules inside it."""

import io
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from ..core._checks import Ints
from ..core._errors import InputError
from ..core._progress import checkpoint
from ._diagram import FALSE, TRUE, Diagram, flatten
from ._modules import Node, gates_below

MAX_NODES = 2**24  # about 1 GB while a diagram is built
MAX_VARIABLES = 10_000  # the BDD library recurses once per variable, on the C stack
_BUDGETS = (2**15, 2**18, 2**21)
_SMALL = 1000

# A variable stands for a node, or for its negation, or is replaced by a constant.
Meanings = Mapping[Node, tuple[bool, bool | None]]


def solve(module: Node, meanings: Meanings) -> tuple[Diagram, list[Node]]:
    """The diagram, and the variables that it indexes, from the root down.

    No order of the variables suits every tree, so several are tried within a budget of nodes,
    which rises until one fits.
    """
    gates = list(gates_below(module, within_module=True))
    variables = [child for child, _ in module.inputs]
    plain = not any(
        meanings[c] != (False, None) or negated for c, negated in module.inputs if c.is_module
    )
    if len(gates) == 1 and plain and module.operator in ("and", "or"):
        return _chain(module.operator, len(variables)), variables
    orders: Iterable[list[Node]] = _orders(module, gates)
    for budget in (*(size for size in _BUDGETS if size < MAX_NODES), MAX_NODES):
        solved, reached = [], []
        for order in orders:
            if len(order) > MAX_VARIABLES:
                raise InputError(
                    f"{len(order):,} events are tangled in one part of the tree; "
                    f"the limit is {MAX_VARIABLES:,}"
                )
            result = _Attempt(order, meanings, budget).run(gates)
            if isinstance(result, int):
                reached.append((result, order))
                continue
            solved.append((result, order))
            # Within the first budget, looking for a smaller diagram costs only milliseconds.
            if budget > _BUDGETS[0] or len(result.event) < _SMALL:
                break
        if solved:
            return min(solved, key=lambda pair: len(pair[0].event))
        # The orders that got furthest go first next time, and only two get the large budgets.
        orders = [order for _, order in sorted(reached, key=lambda pair: -pair[0])]
        orders = orders[:2] if budget > _BUDGETS[0] else orders
    raise InputError(
        f"the tree's decision diagram needs more than {MAX_NODES:,} nodes in every variable order "
        "tried; analyse one of its gates instead, or settle some events with given()"
    )


def _chain(operator: str, count: int) -> Diagram:
    end = TRUE if operator == "and" else FALSE
    onward, decided = np.append(end, np.arange(2, count + 1)), np.full(count, 1 - end)
    high, low = (onward, decided) if operator == "and" else (decided, onward)
    return _with_terminals(np.arange(count)[::-1], high, low, count + 1)


def _with_terminals(event: Ints, high: Ints, low: Ints, root: int) -> Diagram:
    columns = (
        np.append(ends, column)
        for ends, column in (([-1, -1], event), ([0, 1], high), ([0, 1], low))
    )
    events, highs, lows = (column.astype(np.int64) for column in columns)
    return Diagram(events, highs, lows, root, False)


def _orders(module: Node, gates: list[Node]) -> Iterator[list[Node]]:
    """Depth first, with the inputs of each gate ranked in different ways."""
    uses = Counter(child for gate in gates for child, _ in gate.inputs)
    weight: dict[Node, float] = {}
    for gate in gates:
        weight[gate] = min(1e300, sum(weight.get(child, 1) for child, _ in gate.inputs))
    rankings: list[Callable[[Node], Any]] = [
        lambda node: (-uses[node], weight.get(node, 1)),
        lambda node: -weight.get(node, 1),
        lambda node: (node.is_module, -uses[node]),
        lambda node: weight.get(node, 1),
    ]
    for rank in rankings:
        order, seen, stack = [], set(), [module]
        while stack:
            if (node := stack.pop()) not in seen:
                seen.add(node)
                if node.is_module and node is not module:
                    order.append(node)
                else:
                    stack += sorted((child for child, _ in node.inputs), key=rank)[::-1]
        yield order


class _Attempt:
    def __init__(self, order: list[Node], meanings: Meanings, budget: int) -> None:
        self._manager, self._budget = BDDManager(budget, min(budget // 2, 2**21), 1), budget
        self._order, self._meanings = order, meanings

    def run(self, gates: list[Node]) -> Diagram | int:
        """The diagram, or how many gates were done when the budget ran out."""
        manager, done = self._manager, 0
        manager.add_vars(len(self._order))
        uses = Counter(child for gate in gates for child, _ in gate.inputs)
        try:
            functions = {node: self._variable(i, node) for i, node in enumerate(self._order)}
            for done, gate in enumerate(gates):  # noqa: B007
                checkpoint()
                functions[gate] = self._retrying(gate, functions)
                for child, _ in gate.inputs:
                    uses[child] -= 1
                    if not uses[child]:
                        del functions[child]
        except DDMemoryError:
            return done
        return self._flattened(functions[gates[-1]])

    def _variable(self, level: int, node: Node) -> Any:
        negated, constant = self._meanings[node]
        if constant is not None:
            return self._manager.true() if constant else self._manager.false()
        return self._manager.not_var(level) if negated else self._manager.var(level)

    def _retrying(self, gate: Node, functions: Mapping[Node, Any]) -> Any:
        try:
            return self._combined(gate, functions)
        except DDMemoryError:
            pass
        self._manager.gc()
        if self._manager.num_inner_nodes() > self._budget // 2:
            raise DDMemoryError
        return self._combined(gate, functions)

    def _combined(self, gate: Node, functions: Mapping[Node, Any]) -> Any:
        inputs = [
            ~functions[child] if negated else functions[child] for child, negated in gate.inputs
        ]
        inputs.sort(key=lambda function: -(function.node_level() or 0))  # add nodes on top only
        if gate.operator == "atleast":
            at_least = [self._manager.true()] + [self._manager.false()] * gate.number
            for function in inputs:
                for k in range(gate.number, 0, -1):
                    at_least[k] = function.ite(at_least[k - 1], at_least[k])
            return at_least[-1]
        result = inputs[0]
        for function in inputs[1:]:
            result = getattr(function, f"__{gate.operator}__")(result)
        return result

    def _flattened(self, root: Any) -> Diagram:
        manager = self._manager
        if root.node_count() < _SMALL:
            terminals = (manager.false(), manager.true())
            return flatten(root, terminals, lambda node: (node.node_var(), *node.cofactors()))
        # The library's text export is ten times faster than walking its nodes from Python.
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "diagram.dddmp")
            manager.export_dddmp(path, [root], ascii=True)
            head, body = path.read_bytes().split(b".nodes\n")
        fields = {line.split()[0]: line.split()[1:] for line in head.splitlines()}
        first, _, rest = body.removesuffix(b".end\n").split(b"\n", 2)
        table = pd.read_csv(io.BytesIO(rest), sep=" ", header=None, dtype=np.int32).to_numpy()
        renumbered = np.arange(-1, len(table) + 2)
        renumbered[1:3] = (FALSE, TRUE) if first.split()[1] == b"F" else (TRUE, FALSE)
        support = np.array(fields[b".ids"], dtype=np.int64)
        high, low = renumbered[table[:, 2]], renumbered[table[:, 3]]
        return _with_terminals(support[table[:, 1]], high, low, int(fields[b".rootids"][0]) - 1)
