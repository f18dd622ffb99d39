"""Fault trees by enumerating every state of their events."""

import math
from functools import cache
from itertools import combinations

from hypothesis import strategies as st

from relwidgets.faulttree import And, AtLeast, Or


def occurs(item, failed):
    if isinstance(item, str):
        return item in failed
    count = sum(occurs(child, failed) for child in item.inputs)
    return count >= {And: len(item.inputs), Or: 1}.get(type(item), getattr(item, "k", None))


def events(item):
    return {item} if isinstance(item, str) else set().union(*map(events, item.inputs))


@cache
def failing_states(top):
    names = sorted(events(top))
    states = (frozenset(c) for size in range(len(names) + 1) for c in combinations(names, size))
    return [state for state in states if occurs(top, state)]


def exact_probability(top, chances):
    names = events(top)
    return sum(
        math.prod(chances[name] if name in state else 1 - chances[name] for name in names)
        for state in failing_states(top)
    )


@cache
def cut_sets(top):
    failing = set(failing_states(top))
    return {state for state in failing if not any(state - {name} in failing for name in state)}


def expression(item):
    if isinstance(item, str):
        return item
    parts = [expression(child) for child in item.inputs]
    if isinstance(item, AtLeast):
        return f"atleast({item.k}, {', '.join(parts)})"
    return "(" + (" & " if isinstance(item, And) else " | ").join(parts) + ")"


def _gates(inputs):
    return st.lists(inputs, min_size=1, max_size=4).flatmap(
        lambda items: st.sampled_from(
            [And(*items), Or(*items), *(AtLeast(k, *items) for k in range(2, len(items) + 1))]
        )
    )


def trees(names="ABCDEFG"):
    """Random trees in which events repeat."""
    return _gates(st.recursive(st.sampled_from(names), _gates, max_leaves=10))
