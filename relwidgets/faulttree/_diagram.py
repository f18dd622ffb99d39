"""Decision diagrams as flat arrays."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from ..core._checks import Ints

FALSE, TRUE = 0, 1


class Diagram(NamedTuple):
    """Node i asks about ``event[i]`` and goes to ``high[i]`` if it occurred, else ``low[i]``.

    Nodes 0 and 1 are the terminals, and a node comes after all that it refers to. An event of -m
    stands for a module: the event whose own diagram starts at node m. In a zero-suppressed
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
    branches: Callable[[Any], Any],
    *,
    zero_suppressed: bool = False,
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
