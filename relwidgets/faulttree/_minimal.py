"""The minimal solutions of a BDD, as a zero-suppressed diagram.

The method is from Rauzy, "New algorithms for fault trees analysis", Reliability Engineering and
System Safety 40 (1993).
"""

from collections.abc import Callable, Generator

from ..core._errors import InputError
from ..core._progress import checkpoint
from ._diagram import FALSE, TRUE, Diagram, flatten

MAX_STEPS = 2**22  # about 1 GB of remembered results

Pair = tuple[int, int]
Steps = Generator[Pair, int, int]


class _Families:
    """Families of sets. Node 0 is the empty family; node 1 holds just the empty set."""

    def __init__(self, monotone: bool) -> None:
        self.nodes = [(2**62, FALSE, FALSE), (2**62, TRUE, TRUE)]
        self._monotone = monotone
        self._index: dict[tuple[int, int, int], int] = {}
        self._known: dict[Pair, int] = {}

    def node(self, level: int, high: int, low: int) -> int:
        if high == FALSE:
            return low
        index = self._index.setdefault((level, high, low), len(self.nodes))
        if index == len(self.nodes):
            self.nodes.append((level, high, low))
        return index

    def without(self, family: int, removed: int) -> int:
        """The sets of ``family`` that contain no set of ``removed``. No recursion."""
        stack: list[tuple[Pair, Callable[..., Pair]]] = []
        pair, known = (family, removed), self._known
        while True:
            left, right = pair
            if left in (FALSE, right) or right == TRUE:
                result: int | None = FALSE
            else:
                result = left if right == FALSE or left == TRUE else known.get(pair)
            if result is None:
                stack.append((pair, self._steps(left, right).send))
            while stack:
                try:
                    pair = stack[-1][1](result)
                    break
                except StopIteration as end:
                    result = known[stack.pop()[0]] = end.value
            else:
                assert result is not None
                return result

    def _steps(self, left: int, right: int) -> Steps:
        """Yields the smaller problems that it needs solved."""
        if not len(self._known) % 4096:
            checkpoint()
            if len(self._known) >= MAX_STEPS:
                raise InputError(
                    f"finding the minimal cut sets takes more than {MAX_STEPS:,} steps; "
                    "the exact probability and importance do not need them"
                )
        (level, high, low), (other, other_high, other_low) = self.nodes[left], self.nodes[right]
        if other < level:
            return (yield left, other_low)
        if level < other:
            other_high, other_low = FALSE, right
        high = yield high, other_high
        # In a monotone function a minimal set can contain a removed one only by being it.
        if not self._monotone:
            high = yield high, other_low
        return self.node(level, high, (yield low, other_low))


def minimal_solutions(bdd: Diagram, monotone: bool) -> Diagram:
    """``bdd`` numbers its variables from the root down."""
    families = _Families(monotone)
    minimal = [FALSE, TRUE]
    for level, high, low in zip(*(column[2:].tolist() for column in bdd[:3]), strict=True):
        needing_event = families.without(minimal[high], minimal[low])
        minimal.append(families.node(level, needing_event, minimal[low]))
    nodes = families.nodes
    return flatten(minimal[bdd.root], (FALSE, TRUE), nodes.__getitem__, zero_suppressed=True)
