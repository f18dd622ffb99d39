"""Evaluates a diagram at many points. ``chances`` has shape (events, points) throughout."""

import numpy as np
from numpy.typing import NDArray

from ..core._checks import Floats, Ints
from ..core._jit import aligned, helper, kernel, view_helper
from ._diagram import FALSE, TRUE, Diagram

_SCRATCH_VALUES = 2**18


def block_width(diagram: Diagram, points: int) -> int:
    """How many points to take at once, so that the nodes' values stay in cache if they can."""
    return max(1, min(points, 128, max(8, _SCRATCH_VALUES // len(diagram.event) // 8 * 8)))


def top_values(diagram: Diagram, chances: Floats) -> Floats:
    """The top event's probability from a BDD, or the sum over cut sets from their diagram."""
    top = np.empty(chances.shape[1])
    _top_values(*diagram, chances, node_values(diagram, len(top)), top)
    return top


def gradient(diagram: Diagram, chances: Floats) -> tuple[Floats, Floats]:
    """The top value, and its derivative by each event's probability (Birnbaum importance)."""
    top, slopes = np.empty(chances.shape[1]), np.zeros_like(chances)
    values = node_values(diagram, len(top))
    _gradient(*diagram, chances, values, np.empty_like(values), top, slopes)
    return top, slopes


def reductions(
    diagram: Diagram, chances: Floats, groups: NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    """The top value, and how far it falls when a group of events cannot occur.

    ``groups`` has shape (groups, events). The fall is carried through the diagram, not found by
    subtracting two top values, so a small one keeps its digits.
    """
    top, falls = np.empty(chances.shape[1]), np.empty((len(groups), chances.shape[1]))
    values = node_values(diagram, len(top))
    _reductions(*diagram, chances, groups, values, np.zeros_like(values), top, falls)
    return top, falls


def node_values(diagram: Diagram, points: int) -> Floats:
    """Room for the nodes' values at a block of points, with the terminals filled in."""
    values = aligned((len(diagram.event), block_width(diagram, points)))
    values[FALSE], values[TRUE] = 0.0, 1.0
    return values


@helper
def _copy(source: Floats, target: Floats) -> None:
    for i in range(min(len(source), len(target))):
        target[i] = source[i]


@view_helper
def event_row(event: int, of_events: Floats, start: int, of_nodes: Floats) -> Floats:
    """The block's values for an event, or for the module that a negative one stands for."""
    width = min(of_nodes.shape[1], of_events.shape[1] - start)
    return of_nodes[-event, :width] if event < 0 else of_events[event, start : start + width]


@helper
def sweep_up(
    event: Ints,
    high: Ints,
    low: Ints,
    exclusive: float,
    chances: Floats,
    start: int,
    values: Floats,
) -> None:
    """``exclusive`` is 1 where the low branch means "did not occur", and 0 in a sum of products."""
    for node in range(2, len(event)):
        chance = event_row(event[node], chances, start, values)
        if_high, if_low, own = values[high[node]], values[low[node]], values[node]
        for i in range(len(chance)):
            own[i] = chance[i] * if_high[i] + (1.0 - exclusive * chance[i]) * if_low[i]


@kernel
def _top_values(
    event: Ints,
    high: Ints,
    low: Ints,
    root: int,
    zero_suppressed: bool,
    chances: Floats,
    values: Floats,
    top: Floats,
) -> None:
    for start in range(0, len(top), values.shape[1]):
        sweep_up(event, high, low, 1.0 - zero_suppressed, chances, start, values)
        _copy(values[root], top[start:])


@kernel
def _gradient(
    event: Ints,
    high: Ints,
    low: Ints,
    root: int,
    zero_suppressed: bool,
    chances: Floats,
    values: Floats,
    reach: Floats,
    top: Floats,
    slopes: Floats,
) -> None:
    exclusive, width = 1.0 - zero_suppressed, values.shape[1]
    for start in range(0, len(top), width):
        sweep_up(event, high, low, exclusive, chances, start, values)
        _copy(values[root], top[start:])
        for node in range(len(event)):
            for i in range(width):
                reach[node, i] = node == root
        for node in range(len(event) - 1, 1, -1):
            chance = event_row(event[node], chances, start, values)
            slope = event_row(event[node], slopes, start, reach)
            if_high, if_low, own = values[high[node]], values[low[node]], reach[node]
            to_high, to_low = reach[high[node]], reach[low[node]]
            for i in range(len(chance)):
                slope[i] += own[i] * (if_high[i] - exclusive * if_low[i])
            for i in range(len(chance)):
                to_high[i] += own[i] * chance[i]
            for i in range(len(chance)):
                to_low[i] += own[i] * (1.0 - exclusive * chance[i])


@kernel
def _reductions(
    event: Ints,
    high: Ints,
    low: Ints,
    root: int,
    zero_suppressed: bool,
    chances: Floats,
    groups: NDArray[np.bool_],
    values: Floats,
    fall: Floats,
    top: Floats,
    falls: Floats,
) -> None:
    exclusive, width = 1.0 - zero_suppressed, values.shape[1]
    for start in range(0, len(top), width):
        sweep_up(event, high, low, exclusive, chances, start, values)
        _copy(values[root], top[start:])
        for group in range(len(groups)):
            for node in range(2, len(event)):
                chance = event_row(event[node], chances, start, values)
                own, fall_high, fall_low = fall[node], fall[high[node]], fall[low[node]]
                for i in range(len(chance)):
                    own[i] = chance[i] * fall_high[i] + (1.0 - exclusive * chance[i]) * fall_low[i]
                if event[node] < 0 or groups[group, event[node]]:
                    lost = fall[-event[node]] if event[node] < 0 else chance
                    if_high, if_low = values[high[node]], values[low[node]]
                    for i in range(len(chance)):
                        gap = (if_high[i] - fall_high[i]) - exclusive * (if_low[i] - fall_low[i])
                        own[i] += lost[i] * gap
            _copy(fall[root], falls[group, start:])
