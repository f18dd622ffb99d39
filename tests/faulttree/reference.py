"""Fault trees by enumerating every state of their events."""

import math
from functools import cache
from itertools import combinations

from hypothesis import strategies as st

from relwidgets.faulttree import And, AtLeast, Not, Or, Xor


def occurs(item, failed):
    if isinstance(item, str):
        return item in failed
    count = sum(occurs(child, failed) for child in item.inputs)
    if isinstance(item, Not | Xor):
        return count % 2 == isinstance(item, Xor)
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
    minimal = set()
    for state in failing_states(top):  # smallest first
        if not any(other < state for other in minimal):
            minimal.add(state)
    return minimal


def expression(item):
    if isinstance(item, str):
        return item
    parts = [expression(child) for child in item.inputs]
    if isinstance(item, Not | Xor):
        return f"~{parts[0]}" if isinstance(item, Not) else f"xor({', '.join(parts)})"
    if isinstance(item, AtLeast):
        return f"atleast({item.k}, {', '.join(parts)})"
    return "(" + (" & " if isinstance(item, And) else " | ").join(parts) + ")"


def _choices(items, coherent):
    gates = [And(*items), Or(*items), *(AtLeast(k, *items) for k in range(2, len(items) + 1))]
    return st.sampled_from(gates if coherent else [*gates, Not(items[0]), Xor(*items)])


def trees(names="ABCDEFG", coherent=True):
    """Random trees in which events repeat."""

    def gates(inputs):
        return st.lists(inputs, min_size=1, max_size=4).flatmap(lambda i: _choices(i, coherent))

    return gates(st.recursive(st.sampled_from(names), gates, max_leaves=10))


def tangled_tree(generator, coherent):
    """Larger than `trees`, with gates that feed several others, and modules of all kinds."""
    pool = list("ABCDEFGHI")
    for _ in range(generator.randint(2, 9)):
        items = generator.sample(pool, min(len(pool), generator.randint(2, 3)))
        kinds = [And, Or, And, Or, lambda *i: AtLeast(min(2, len(i)), *i)]
        kinds += [] if coherent else [Xor, lambda *i: Not(Or(*i))]
        pool = [item for item in pool if item not in items or generator.random() < 0.35]
        pool.append(generator.choice(kinds)(*items))
    return generator.choice([And, Or])(*pool[-3:])
