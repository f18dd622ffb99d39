"""Zadeh's extension principle: a result's cut is the function's range over the inputs' cuts."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._box_search import least_values
from ..core._checks import Floats
from ..core._errors import InputError
from ..faulttree import FaultTree
from ..faulttree._evaluate import top_values
from . import _cuts
from ._number import FuzzyNumber, OfArrays, as_fuzzy

MAX_SEARCHED_INPUTS = 30


def extend(
    function: Callable[..., Any],
    *inputs: FuzzyNumber | float,
    monotone: Sequence[int] | None = None,
    vectorized: bool = False,
    levels: int = 41,
) -> FuzzyNumber:
    """The fuzzy value of a function, in which each input is one quantity wherever it appears.

    Args:
        function: Takes a number per input; with ``vectorized``, an array per input, as a numba
            kernel may.
        monotone: For each input, 1 if the function never falls with it, or -1 if it never rises.
            The result is then exact. The claim is spot-checked.
        levels: Without ``monotone``, the extremes are searched at this many evenly spaced levels,
            and joined by straight lines. The result's ``exact`` is then False.
    """
    operands = [as_fuzzy(value, f"input {place}") for place, value in enumerate(inputs, start=1)]
    if not operands:
        raise InputError("extend needs at least one input")
    batched = OfArrays(function, len(operands), vectorized)
    if monotone is None:
        return _searched(batched, operands, check.integer("levels", levels, 2, 1001))
    signs = check.floats("monotone", monotone) if np.ndim(monotone) else np.empty(0)
    if len(signs) != len(operands) or (np.abs(signs) != 1).any():
        raise InputError(
            f"monotone must be a list with 1 or -1 for each of the {len(operands)} inputs"
        )
    _check_directions(batched, operands, signs)
    return FuzzyNumber(partial(_cuts.monotone, function=batched, rising=tuple(signs > 0)), operands)


def _check_directions(function: OfArrays, operands: list[FuzzyNumber], signs: Floats) -> None:
    low, high = np.array([operand.support for operand in operands]).T[:, :, None]
    base = low + (high - low) * np.random.default_rng(0).random((len(operands), 6))
    for place, sign in enumerate(signs):
        lines = base.repeat(9, axis=1)
        lines[place] = np.tile(np.linspace(low[place, 0], high[place, 0], 9), 6)
        values = function(*lines).reshape(6, 9)
        if (sign * np.diff(values) < -1e-12 * np.abs(values).max()).any():
            raise InputError(
                f"the function {'falls' if sign > 0 else 'rises'} with input {place + 1} in "
                "places; leave monotone out to search instead"
            )


def _searched(
    function: Callable[..., Floats], operands: list[FuzzyNumber], count: int
) -> FuzzyNumber:
    varying = [place for place, operand in enumerate(operands) if np.ptp(operand.support)] or [0]
    if len(varying) > MAX_SEARCHED_INPUTS:
        raise InputError(
            f"a search takes up to {MAX_SEARCHED_INPUTS} fuzzy inputs, got {len(varying)}"
        )
    levels = np.linspace(0, 1, count)
    low, high = np.tile([operand.cut(levels) for operand in operands], 2).swapaxes(0, 1)

    largest, where = 0.0, low[:, 0]

    def signed(points: Floats, boxes: np.ndarray) -> Floats:
        nonlocal largest, where
        full = low[:, boxes]
        full[varying] = points
        values = function(*full)
        if (size := abs(values[at := np.abs(values).argmax()])) > largest:
            largest, where = size, full[:, at].copy()
        return values * np.where(boxes < count, 1, -1)

    least = least_values(signed, low[varying], high[varying]).reshape(2, count)
    _refuse_pole(function, where, largest, low[:, 0], high[:, 0])
    # What was found in a cut also lies in every wider one.
    lower, negated = np.minimum.accumulate(least[:, ::-1], axis=1)[:, ::-1]
    rule = partial(_cuts.table, levels=levels, lower=lower, upper=-negated)
    return FuzzyNumber(rule, exact=False, kinks=levels[1:-1].tolist())


def _refuse_pole(
    function: Callable[..., Floats], point: Floats, size: float, low: Floats, high: Floats
) -> None:
    """A search that closes in on a pole ends on a value that dwarfs those right beside it."""
    nudges = np.diag(1e-4 * (high - low))
    beside = (point[:, None] + np.hstack([nudges, -nudges])).clip(low[:, None], high[:, None])
    if (np.abs(function(*beside)).reshape(2, -1).max(axis=0) < size / 30).any():
        raise InputError(
            f"the function seems to be unbounded near ({', '.join(f'{x:.4g}' for x in point)}), "
            "as when a divisor passes through zero; keep the inputs' supports clear of that"
        )


def top_event(
    tree: FaultTree | str,
    probabilities: Mapping[str, FuzzyNumber | float],
    *,
    time: float | None = None,
) -> FuzzyNumber:
    """The top event's probability when some or all events' probabilities are fuzzy.

    The others keep the tree's own, at ``time``. It is exact, repeated events included, unless the
    tree has NOT or XOR gates; those are searched.
    """
    chosen = tree if isinstance(tree, FaultTree) else FaultTree.from_expression(tree)
    if not isinstance(probabilities, Mapping) or not probabilities:
        raise InputError("probabilities must map at least one event's name to a fuzzy number")
    names = check.all_known("event", probabilities, dict.fromkeys(chosen.events))
    operands = [as_fuzzy(probabilities[name], f"the probability of {name!r}") for name in names]
    for name, operand in zip(names, operands, strict=True):
        for end in operand.support:
            check.number(f"the probability of {name!r}", end, 0, 1)
    crisp = chosen._with(chosen.top, {**chosen.probabilities, **dict.fromkeys(names, 0.0)})
    diagram = (crisp if set(names) & chosen._settled.keys() else chosen)._diagram("exact")
    place = {name: row for row, name in enumerate(chosen.events)}
    function = partial(_top, diagram, crisp._chances_at(time), [place[name] for name in names])
    if not chosen._coherent:
        return _searched(function, operands, 41)
    return FuzzyNumber(
        partial(_cuts.monotone, function=function, rising=(True,) * len(names)), operands
    )


def _top(diagram: Any, chances: Floats, rows: list[int], *values: Floats) -> Floats:
    table = chances[:, None].repeat(len(values[0]), axis=1)
    table[rows] = values
    return top_values(diagram, table)
