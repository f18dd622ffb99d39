"""Minimal cut sets, held as a zero-suppressed diagram so that they need not be listed.

The method is from Rauzy, "New algorithms for fault trees analysis", Reliability Engineering and
System Safety 40 (1993).
"""

import math
from collections.abc import Iterator, Sequence

from ..core._errors import InputError
from ._diagram import FALSE, MAX_NODES, TRUE, Diagram, flatten


class _Families:
    """Families of sets. Node 0 is the empty family; node 1 holds just the empty set."""

    def __init__(self, levels: Sequence[int]) -> None:
        self._levels = [*levels, len(levels)]  # the terminals' event, -1, lies deepest
        self.nodes = [(-1, FALSE, FALSE), (-1, TRUE, TRUE)]
        self._index: dict[tuple[int, int, int], int] = {}
        self._differences: dict[tuple[int, int], int] = {}

    def node(self, event: int, high: int, low: int) -> int:
        if high == FALSE:
            return low
        index = self._index.setdefault((event, high, low), len(self.nodes))
        if index == len(self.nodes):
            self.nodes.append((event, high, low))
        return index

    def _known_difference(self, left: int, right: int) -> int | None:
        if left in (FALSE, right):
            return FALSE
        return left if right == FALSE else self._differences.get((left, right))

    def difference(self, left: int, right: int) -> int:
        stack = [(left, right)]
        while (result := self._known_difference(left, right)) is None:
            if len(self._differences) > MAX_NODES:
                raise InputError(f"the tree's cut sets need more than {MAX_NODES:,} nodes")
            pair = stack[-1]
            event = min((self.nodes[side][0] for side in pair), key=self._levels.__getitem__)
            branches = [
                self.nodes[s][1:] if self.nodes[s][0] == event else (FALSE, s) for s in pair
            ]
            highs, lows = zip(*branches, strict=True)
            if (high := self._known_difference(*highs)) is None:
                stack.append(highs)
            elif (low := self._known_difference(*lows)) is None:
                stack.append(lows)
            else:
                self._differences[stack.pop()] = self.node(event, high, low)
        return result


def minimal_cut_sets(bdd: Diagram, levels: Sequence[int]) -> Diagram:
    """The minimal solutions of a monotone BDD, in which event i is asked at depth ``levels[i]``."""
    families = _Families(levels)
    minimal = [FALSE, TRUE]
    for event, high, low in zip(*(column[2:].tolist() for column in bdd[:3]), strict=True):
        # Monotony makes a minimal set of `high` that also solves `low` a minimal set of `low`.
        needing_event = families.difference(minimal[high], minimal[low])
        minimal.append(families.node(event, needing_event, minimal[low]))
    nodes = families.nodes
    return flatten(minimal[bdd.root], (FALSE, TRUE), nodes.__getitem__, zero_suppressed=True)


class CutSets:
    """The minimal cut sets of a tree: frozensets of event names, smallest first.

    They are counted without being listed, and made one at a time as you iterate.
    """

    def __init__(self, diagram: Diagram, events: Sequence[str], max_order: int | None) -> None:
        self._nodes = list(zip(*(column.tolist() for column in diagram[:3]), strict=True))
        self._root, self._events = diagram.root, events
        limit = math.inf if max_order is None else max_order
        self._counts: list[dict[int, int]] = [{}, {0: 1}]
        for _, high, low in self._nodes[2:]:
            counts = dict(self._counts[low])
            for order, count in self._counts[high].items():
                if order < limit:
                    counts[order + 1] = counts.get(order + 1, 0) + count
            self._counts.append(counts)

    @property
    def count_by_order(self) -> dict[int, int]:
        """How many cut sets there are of each size."""
        return dict(sorted(self._counts[self._root].items()))

    @property
    def count(self) -> int:
        """How many cut sets there are. Unlike ``len``, this may pass 2**63."""
        return sum(self._counts[self._root].values())

    def __len__(self) -> int:
        return self.count

    def __bool__(self) -> bool:
        return self.count > 0

    def __iter__(self) -> Iterator[frozenset[str]]:
        for order in self.count_by_order:
            stack: list[tuple[int, tuple[str, ...]]] = [(self._root, ())]
            while stack:
                node, chosen = stack.pop()
                if order - len(chosen) not in self._counts[node]:
                    continue
                if node == TRUE:
                    yield frozenset(chosen)
                else:
                    event, high, low = self._nodes[node]
                    stack += ((low, chosen), (high, (*chosen, self._events[event])))

    def __contains__(self, names: object) -> bool:
        if not isinstance(names, set | frozenset) or len(names) not in self._counts[self._root]:
            return False
        node, found = self._root, 0
        while node > TRUE:
            event, high, low = self._nodes[node]
            taken = self._events[event] in names
            node, found = high if taken else low, found + taken
        return node == TRUE and found == len(names)

    def __repr__(self) -> str:
        first = zip(range(10), self, strict=False)
        shown = ["{" + ", ".join(sorted(names)) + "}" for _, names in first]
        more = ", ..." if self.count > len(shown) else ""
        return f"<{self.count:,} minimal cut sets: {', '.join(shown)}{more}>"
