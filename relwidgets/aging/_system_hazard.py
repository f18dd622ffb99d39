"""The hazard rate of a whole system, -d log R / dt, from its parts' hazards and its BDD."""

import numpy as np
from scipy import special

from ..core._checks import Floats, Ints
from ..core._jit import kernel
from ..core._vector_math import LOG2_E, exp2, one_minus_exp
from ..faulttree._diagram import FALSE, TRUE, Diagram
from ..faulttree._evaluate import block_width, event_row

_UNDERFLOW = 1e-250
_MAX_SCRATCH = 2**21


def system_hazard(bdd: Diagram, cumulative: Floats, hazards: Floats) -> Floats:
    """``cumulative`` and ``hazards`` have shape (events, points)."""
    points = cumulative.shape[1]
    result, survival = np.empty(points), np.empty(points)
    nodes = np.zeros((3, len(bdd.event), block_width(bdd, points)))
    nodes[0, TRUE] = nodes[1, FALSE] = 1.0
    parts = np.empty((2, len(cumulative), nodes.shape[2]))
    _hazard(
        bdd.event, bdd.high, bdd.low, bdd.root, cumulative, hazards, parts, nodes, result, survival
    )
    # Deep in wear-out the survival underflows, yet the hazard of the survivors is still defined.
    lost = np.flatnonzero(survival < _UNDERFLOW)
    step = max(1, _MAX_SCRATCH // len(bdd.event))
    for start in range(0, len(lost), step):
        at = lost[start : start + step]
        result[at] = _hazard_in_logarithms(bdd, cumulative[:, at], hazards[:, at])
    return result


@kernel
def _hazard(
    event: Ints,
    high: Ints,
    low: Ints,
    root: int,
    cumulative: Floats,
    hazards: Floats,
    parts: Floats,
    nodes: Floats,
    result: Floats,
    survival: Floats,
) -> None:
    """Carries F, R and dF/dt up the diagram. Keeping F and R apart keeps both tails accurate."""
    down, up, rate = nodes[0], nodes[1], nodes[2]
    width = nodes.shape[2]
    for start in range(0, len(result), width):
        for part in range(len(cumulative)):
            own, failed, working = (
                cumulative[part, start : start + width],
                parts[0, part],
                parts[1, part],
            )
            for i in range(len(own)):
                failed[i], working[i] = one_minus_exp(own[i]), exp2(-LOG2_E * own[i])
        for node in range(2, len(event)):
            module = event[node] < 0  # its row of `rate` is a density already, not a hazard
            hazard = event_row(event[node], hazards, start, rate)
            failed = event_row(event[node], parts[0], 0, down)
            working = event_row(event[node], parts[1], 0, up)
            for quantity in range(3):
                own = nodes[quantity, node]
                if_high, if_low = nodes[quantity, high[node]], nodes[quantity, low[node]]
                for i in range(len(hazard)):
                    own[i] = failed[i] * if_high[i] + working[i] * if_low[i]
            own, down_high, down_low = rate[node], down[high[node]], down[low[node]]
            up_high, up_low = up[high[node]], up[low[node]]
            for i in range(len(hazard)):
                early, late = down_high[i] - down_low[i], up_low[i] - up_high[i]
                density = hazard[i] if module else hazard[i] * working[i]
                own[i] += density * (early if down_low[i] < 0.5 else late)
        for i in range(min(width, len(result) - start)):
            result[start + i], survival[start + i] = rate[root, i] / up[root, i], up[root, i]


def _hazard_in_logarithms(bdd: Diagram, cumulative: Floats, hazards: Floats) -> Floats:
    log_up = np.zeros((len(bdd.event), cumulative.shape[1]))
    log_up[TRUE] = -np.inf
    rate = np.zeros_like(log_up)
    for node in range(2, len(bdd.event)):
        event, high, low = bdd.event[node], bdd.high[node], bdd.low[node]
        log_working = np.minimum(log_up[-event], 0) if event < 0 else -cumulative[event]
        hazard = rate[-event] if event < 0 else hazards[event]
        with np.errstate(divide="ignore"):
            if_failed = np.log(-np.expm1(log_working)) + log_up[high]
        if_working = log_working + log_up[low]
        log_up[node] = np.logaddexp(if_failed, if_working)
        critical = -np.expm1(np.minimum(log_up[high] - log_up[low], 0))
        rate[node] = special.expit(if_failed - if_working) * rate[high]
        rate[node] += special.expit(if_working - if_failed) * (rate[low] + hazard * critical)
    return rate[bdd.root]
