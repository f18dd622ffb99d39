"""Sobol indices of groups of inputs, by the estimators of Saltelli and of Jansen.

SciPy's ``sobol_indices`` cannot vary several inputs as one group, which a kind of part needs.
"""

from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._executor import map_pieces
from ..core._sampling import CHUNK, SamplingPlan
from ._engine import Engine
from ._inputs import InputTable

_BLOCK = 512  # a multiple of every plan's replicates
_BATCHES = 8


def sobol_indices(
    engine: Engine,
    inputs: InputTable,
    groups: list[list[int]],
    times: int,
    plan: SamplingPlan,
    executor: Any,
) -> tuple[Floats, Floats, Floats]:
    """First-order indices, total indices and the latter's standard error, each (groups, times)."""

    def evaluate(draws: Floats) -> Floats:
        out = np.empty((1, times, draws.shape[1]))
        engine.system(draws, slice(0, times), out)
        return out[0]

    def batch_sums(values: Floats) -> Floats:
        return np.stack([values[:, batch::_BATCHES].sum(axis=1) for batch in range(_BATCHES)])

    # Centring and scaling by a pilot keeps the sums of squares from cancelling or underflowing.
    pilot_plan = SamplingPlan(64, plan.method, plan.seed)
    pilot = evaluate(inputs.draw(pilot_plan.chunk(2 * inputs.dimensions, 0)))
    centre = pilot.mean(axis=1, keepdims=True)
    unit = np.where(centre > 1e-300, centre, 1.0)

    def block_sums(block: int) -> Floats:
        chunk, start = divmod(block * _BLOCK, CHUNK)
        points = plan.chunk(2 * inputs.dimensions, chunk)[:, start : start + _BLOCK]
        first, second = inputs.draw(points[0::2]), inputs.draw(points[1::2])
        base, other = (evaluate(first) - centre) / unit, (evaluate(second) - centre) / unit
        sums = [batch_sums(base + other), batch_sums(base**2 + other**2)]
        for rows in groups:
            mixed = first.copy()
            mixed[rows] = second[rows]
            change = (evaluate(mixed) - centre) / unit - base
            sums += [batch_sums(other * change), batch_sums(change**2)]
        return np.array(sums)

    count = -(-plan.samples // _BLOCK)
    tasks = map_pieces(lambda blocks: list(map(block_sums, blocks)), count, executor)
    sums = sum((block for task in tasks for block in task), np.zeros(()))
    means = sums * (_BATCHES / plan.samples)  # (statistic, batch, time)
    mean = means[0].mean(axis=0) / 2
    variance = means[1].mean(axis=0) / 2 - mean**2
    # Below this, the differences between samples are rounding errors.
    inverse = np.divide(1, variance, out=np.zeros(times), where=variance > 1e-24)
    total = means[3::2].mean(axis=1) / 2 * inverse
    residuals = (means[3::2] - total[:, None] * means[1]) / 2 * inverse
    error = residuals.std(axis=1, ddof=1) / np.sqrt(_BATCHES)
    return means[2::2].mean(axis=1) * inverse, total, error
