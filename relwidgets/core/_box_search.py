"""The least value of a function in each of many boxes, searched in batches."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy.stats import qmc

from ._checks import Floats
from ._errors import InputError
from ._progress import progress

_MOST_CORNER_DIMENSIONS = 10
_STARTS = 4
_MOST_ROUNDS = 400
_FIRST_STEP, _FINEST = 0.1, 1e-7  # of a box's side


@lru_cache(maxsize=16)
def _first_points(dimensions: int) -> Floats:
    inside = qmc.Sobol(dimensions, rng=0).random(64 if dimensions < 3 else 256).T
    corners = np.rint(inside)
    if dimensions <= _MOST_CORNER_DIMENSIONS:
        corners = (np.arange(2**dimensions) >> np.arange(dimensions)[:, None]) & 1
    # Extremes often lie on a face, so the sample overshoots the cube and is pressed onto it.
    return np.hstack([corners, np.full((dimensions, 1), 0.5), (1.3 * inside - 0.15).clip(0, 1)])


def _distinct_best(values: Floats, points: Floats) -> np.ndarray:
    """For each row, the best points that are not close to a better one, and so to its hollow."""
    ranks = values.argsort(axis=1, kind="stable").argsort(axis=1)
    chosen = []
    for _ in range(_STARTS):
        chosen.append(ranks.argmin(axis=1))
        near = np.abs(points[:, None] - points[:, chosen[-1], None]).max(axis=0) < 0.25
        ranks = ranks + near * len(points[0])
    return np.column_stack(chosen)


def least_values(
    objective: Callable[[Floats, np.ndarray], Floats], low: Floats, high: Floats
) -> Floats:
    """``low`` and ``high`` have shape (dimensions, boxes).

    ``objective(points, boxes)`` gets points of shape (dimensions, n), and which box each is in.
    The best of the corners and a Sobol sample are improved by a pattern search. Every result is a
    value that the function takes, so a search can only fall short.
    """
    dimensions, count = low.shape

    def evaluate(unit: Floats, boxes: np.ndarray) -> Floats:
        """``unit`` has shape (dimensions, len(boxes), trials), in the unit cube."""
        start, end = low[:, boxes, None], high[:, boxes, None]
        points = np.where(unit == 1, end, start + unit * (end - start)).reshape(dimensions, -1)
        return objective(points, boxes.repeat(unit.shape[2])).reshape(len(boxes), -1)

    first = _first_points(dimensions)
    values = evaluate(
        np.broadcast_to(first[:, None], (dimensions, count, first.shape[1])), np.arange(count)
    )
    chosen = _distinct_best(values, first)
    boxes = np.arange(count).repeat(_STARTS)
    here, best = first[:, chosen.ravel()], np.take_along_axis(values, chosen, 1).ravel()
    step, anchor = np.full(len(boxes), _FIRST_STEP), here.copy()
    stencil = np.hstack([np.eye(dimensions), -np.eye(dimensions)])[:, None]
    for _ in range(_MOST_ROUNDS):
        if not len(live := np.flatnonzero(step > _FINEST)):
            return best.reshape(count, _STARTS).min(axis=1)
        centre, size = here[:, live, None], step[live, None]
        trials = (centre + size * stencil).clip(0, 1)
        found = evaluate(trials, boxes[live])
        # All helpful moves at once cross a box quickly, and the way so far leads along a valley.
        together = ((trials - centre) * (found < best[live, None])).sum(axis=2, keepdims=True)
        onwards = centre - anchor[:, live, None]
        moves = [together, together / 2, onwards + together, onwards / 4 + together, 3 * onwards]
        bold = (centre + np.concatenate(moves, axis=2)).clip(0, 1)
        trials = np.concatenate([trials, bold], axis=2)
        found = np.hstack([found, evaluate(bold, boxes[live])])
        winner, rows = found.argmin(axis=1), np.arange(len(live))
        with np.errstate(invalid="ignore"):
            gain = best[live] - found[rows, winner]
        better = gain > 1e-13 * np.abs(found[rows, winner]).clip(max=1e300)
        moved = live[better]
        anchor[:, live] += 0.3 * (here[:, live] - anchor[:, live])
        here[:, moved], best[moved] = (
            trials[:, rows, winner][:, better],
            found[rows, winner][better],
        )
        step[live[~better]] /= 6
        progress(float(np.log(step.max() / _FIRST_STEP) / np.log(_FINEST / 6 / _FIRST_STEP)))
    spread = np.ptp(values[np.isfinite(values)])
    if (gain > 1e-7 * spread).any():
        raise InputError("the search for the function's extremes did not settle")
    return best.reshape(count, _STARTS).min(axis=1)
