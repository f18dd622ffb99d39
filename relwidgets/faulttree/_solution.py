"""Solves a tree module by module, and joins the modules' diagrams into one."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from ._diagram import FALSE, TRUE, Diagram
from ._gates import Gate
from ._minimal import minimal_solutions
from ._module_bdd import solve
from ._modules import Node, gates_below, simplified


class Solution:
    """Inner modules are kept false when no event occurs, by negating them where needed.

    Their minimal cut sets can then stand in for them in those of the module above.
    """

    def __init__(
        self, top: Gate, events: Sequence[str], settled: Mapping[str, bool], coherent: bool
    ) -> None:
        self._coherent = coherent
        root = simplified(top, events, settled)
        if isinstance(root, bool):
            self._pieces = {Node("or", []): (_constant(root), list[Node]())}
            return
        self._pieces = {}
        whole = Node("or", [root], is_module=True)
        meanings: dict[Node, tuple[bool, bool | None]] = {}
        for gate in gates_below(whole):
            meanings |= {child: (False, None) for child, _ in gate.inputs if not child.inputs}
            if gate.is_module:
                diagram, variables = solve(gate, meanings)
                negate = gate is not whole and _without_events(diagram) == TRUE
                meanings[gate] = (negate, bool(diagram.root) if diagram.root <= TRUE else None)
                self._pieces[gate] = (_negated(diagram) if negate else diagram, variables)

    @cached_property
    def bdd(self) -> Diagram:
        return self._joined((diagram for diagram, _ in self._pieces.values()), False)

    @cached_property
    def cut_sets(self) -> Diagram:
        pieces = self._pieces.values()
        return self._joined((minimal_solutions(bdd, self._coherent) for bdd, _ in pieces), True)

    def _joined(self, diagrams: Iterable[Diagram], zero_suppressed: bool) -> Diagram:
        columns = [np.array([[-1, -1], [FALSE, TRUE], [FALSE, TRUE]])]
        roots: dict[Node, int] = {}
        shift = 0
        for (module, (_, variables)), diagram in zip(self._pieces.items(), diagrams, strict=True):
            rows = np.array(
                [-roots[v] if v.inputs else v.number for v in variables], dtype=np.int64
            )
            links = np.array([diagram.high[2:], diagram.low[2:]])
            columns.append(np.vstack([rows[diagram.event[2:]], links + shift * (links > TRUE)]))
            root = roots[module] = diagram.root + shift * (diagram.root > TRUE)
            shift += len(diagram.event) - 2
        event, high, low = np.hstack(columns).astype(np.int64)
        return Diagram(event, high, low, int(root), zero_suppressed)


def _constant(value: bool) -> Diagram:
    return Diagram(
        np.array([-1, -1]), np.array([FALSE, TRUE]), np.array([FALSE, TRUE]), int(value), False
    )


def _without_events(diagram: Diagram) -> int:
    node = diagram.root
    while node > TRUE:
        node = diagram.low[node]
    return node


def _negated(diagram: Diagram) -> Diagram:
    high, low = (np.where(links > TRUE, links, 1 - links) for links in (diagram.high, diagram.low))
    return diagram._replace(high=high, low=low)
