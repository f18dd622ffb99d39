"""Minimal cut sets: counted without being listed, and listed best first."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import count, islice, takewhile
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._checks import Floats
from ._diagram import TRUE, Diagram
from ._evaluate import top_values

_COST_UNITS = 2**40  # costs are whole numbers, so that equal probabilities tie exactly
_IMPOSSIBLE = 10**6
_SERIES_TERMS = 56  # the powers of one half that a double can tell from nothing


class CutSets:
    """The minimal cut sets of a tree: frozensets of event names, smallest first.

    They are counted without being listed, and made one at a time as you iterate.
    """

    def __init__(
        self,
        diagram: Diagram,
        events: Sequence[str],
        max_order: int | None,
        chances_at: Callable[[float | None], Floats],
    ) -> None:
        self._diagram, self._events, self._chances_at = diagram, events, chances_at
        self._nodes = list(zip(*(column.tolist() for column in diagram[:3]), strict=True))
        self._limit = math.inf if max_order is None else max_order

    @cached_property
    def count_by_order(self) -> dict[int, int]:
        """How many cut sets there are of each size."""
        counts: list[dict[int, int]] = [{}, {0: 1}]
        for event, high, low in self._nodes[2:]:
            own = dict(counts[low])
            for size, ways in counts[-event].items() if event < 0 else ((1, 1),):
                for order, number in counts[high].items():
                    if order + size <= self._limit:
                        own[order + size] = own.get(order + size, 0) + ways * number
            counts.append(own)
        return dict(sorted(counts[self._diagram.root].items()))

    @cached_property
    def count(self) -> int:
        """How many cut sets there are. Unlike ``len``, this may pass 2**63."""
        if self._limit < math.inf:
            return sum(self.count_by_order.values())
        counts = [0, 1]
        for event, high, low in self._nodes[2:]:
            counts.append(counts[high] * (counts[-event] if event < 0 else 1) + counts[low])
        return counts[self._diagram.root]

    def most_probable(self, number: int = 20, time: float | None = None) -> pd.DataFrame:
        """The likeliest cut sets, in the columns ``events``, ``order`` and ``probability``."""
        wanted = check.integer("number", number, 0, 1_000_000)
        rows = [
            (self._names(chosen), len(chosen), chance)
            for chosen, chance in islice(self._by_probability(self._chances_at(time)), wanted)
        ]
        return pd.DataFrame(rows, columns=["events", "order", "probability"])

    def __len__(self) -> int:
        return self.count

    def __bool__(self) -> bool:
        return self.count > 0

    def __iter__(self) -> Iterator[frozenset[str]]:
        return map(self._names, self._cheapest_first([1] * len(self._events)))

    def __contains__(self, names: object) -> bool:
        if not isinstance(names, set | frozenset):
            return False
        # No minimal cut set lies inside another, so only the first one inside can be it.
        inside = self._cheapest_first([1 if name in names else math.inf for name in self._events])
        return any(self._names(chosen) == names for chosen in islice(inside, 1))

    def __repr__(self) -> str:
        shown = ["{" + ", ".join(sorted(names)) + "}" for names in islice(self, 10)]
        more = ", ..." if self.count > len(shown) else ""
        return f"<{self.count:,} minimal cut sets: {', '.join(shown)}{more}>"

    def _names(self, chosen: tuple[int, ...]) -> frozenset[str]:
        return frozenset(self._events[event] for event in chosen)

    def _least(self, costs: Sequence[float]) -> list[float]:
        """For each node, the cost of the cheapest set below it."""
        least: list[float] = [math.inf, 0]
        for event, high, low in self._nodes[2:]:
            taken = least[high] + (least[-event] if event < 0 else costs[event])
            least.append(taken if taken < least[low] else least[low])
        return least

    @cached_property
    def _least_order(self) -> list[float]:
        return self._least([1] * len(self._events))

    def _cheapest_first(self, costs: Sequence[float]) -> Iterator[tuple[int, ...]]:
        """An exact best-first search. ``pending`` links the nodes that a set must still pass."""
        least, root, newest = self._least(costs), self._diagram.root, count(0, -1)
        size = self._least_order if self._limit < math.inf else [0.0] * len(least)
        unit = int(self._limit < math.inf)
        heap: list[Any] = [(least[root], 0, size[root], (), (root, None))]
        while heap:
            cost, _, order, chosen, pending = heapq.heappop(heap)
            if cost == math.inf or order > self._limit:
                continue
            while pending and pending[0] == TRUE:
                pending = pending[1]
            if pending is None:
                yield chosen
                continue
            node, rest = pending
            event, high, low = self._nodes[node]
            cost, order = cost - least[node], order - size[node]
            if least[low] < math.inf:
                heapq.heappush(
                    heap, (cost + least[low], next(newest), order + size[low], chosen, (low, rest))
                )
            if event < 0:
                own, own_size, onward = least[-event], size[-event], (-event, (high, rest))
            else:
                own, own_size, onward, chosen = costs[event], unit, (high, rest), (*chosen, event)
            heapq.heappush(
                heap,
                (
                    cost + own + least[high],
                    next(newest),
                    order + own_size + size[high],
                    chosen,
                    onward,
                ),
            )

    def _by_probability(self, chances: Floats) -> Iterator[tuple[tuple[int, ...], float]]:
        values = chances.tolist()
        costs = [round((-math.log(p) if p else _IMPOSSIBLE) * _COST_UNITS) for p in values]
        for chosen in self._cheapest_first(costs):
            yield chosen, math.prod(values[event] for event in chosen)

    def _upper_bound(self, chances: Floats) -> float:
        """1 - Π(1 - p) over all cut sets, as -Σ Σ p**k / k, whose inner sums the diagram gives.

        The series is slow for likely cut sets, so those few are listed and taken apart.
        """
        ranked = (chance for _, chance in self._by_probability(chances))
        likely = np.array(list(islice(takewhile(lambda p: p > 0.5, ranked), _SERIES_TERMS)))
        if len(likely) == _SERIES_TERMS or (likely == 1).any():
            return 1.0
        k = np.arange(1, _SERIES_TERMS + 1)
        sums = top_values(self._diagram, chances[:, None] ** k) - (likely[:, None] ** k).sum(axis=0)
        return float(-np.expm1(np.log1p(-likely).sum() - (sums / k).sum()))
