"""Pushes draws through the parts and the tree, a cache-sized tile at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..core._checks import Floats
from ..core._errors import InputError
from ..core._jit import aligned
from ..core._progress import checkpoint
from ..faulttree._diagram import TRUE, Diagram
from ..faulttree._evaluate import gradient, node_values, reductions
from ._part_curves import PartCurves
from ._parts import Quantity
from ._system_hazard import system_hazard
from ._weibull_kernel import Block, evaluate_block

_TILE_VALUES = 2**21
_NO_TOP = np.empty((0, 0))

# Takes draws (inputs, samples) and a slice of the times; writes (series, times, samples).
Evaluator = Callable[[Floats, slice, Floats], None]


def _falls(
    diagram: Diagram, events: Sequence[int], chances: Floats
) -> tuple[Floats, Iterable[Floats]]:
    top, slopes = gradient(diagram, chances)
    return top, (chances[event] * slopes[event] for event in events)


class Engine:
    """A study, ready to evaluate. Several threads may use one engine."""

    def __init__(
        self,
        curves: PartCurves,
        diagram: Diagram,
        events: Sequence[str],
        times: Floats,
        measure: str,
    ) -> None:
        if measure == "hazard" and diagram.root == TRUE:
            raise InputError("the system has failed from the start, so it has no hazard rate")
        self._curves, self._diagram, self._measure = curves, diagram, measure
        self._events, self._times = events, times
        self._quantity = Quantity.DENSITY if measure == "density" else Quantity.CUMULATIVE_HAZARD
        self._needs_probabilities = measure == "density" and not diagram.zero_suppressed
        self._unused = np.setdiff1d(np.arange(len(events)), diagram.event)

    def system(self, draws: Floats, times: slice, out: Floats) -> None:
        """One series: the system's value in the study's measure."""
        for block, span, target in self._tiles(draws, times, out):
            if self._measure == "hazard":
                values = self._part_values(Quantity.HAZARD, block, span)
                cumulative = self._part_values(Quantity.CUMULATIVE_HAZARD, block, span)
                top = system_hazard(self._diagram, cumulative, values)
                self._check(top, values, span)
            else:
                top = np.empty(target.shape[1:])
                self._part_values(self._quantity, block, span, top)
                if self._needs_probabilities or not np.isfinite(top).all():
                    self._check(top, self._part_values(self._quantity, block, span), span)
            target[0] = top.reshape(target.shape[1:])

    def part_shares(self, events: Sequence[int]) -> Evaluator:
        """One series per event: its Fussell-Vesely importance (Borges et al., Eq. 2.4)."""
        return partial(self._shares, partial(_falls, self._diagram, events))

    def group_shares(self, groups: NDArray[np.bool_]) -> Evaluator:
        """The same for groups of events, given as an array (groups, events)."""
        return partial(self._shares, partial(reductions, self._diagram, groups=groups))

    def _shares(
        self,
        falls_of: Callable[[Floats], tuple[Floats, Iterable[Floats]]],
        draws: Floats,
        times: slice,
        out: Floats,
    ) -> None:
        for block, span, target in self._tiles(draws, times, out):
            chances = self._part_values(self._quantity, block, span)
            top, falls = falls_of(chances)
            self._check(top, chances, span)
            # Where the top event cannot occur, nothing contributes to it.
            inverse = np.divide(1, top, out=np.zeros_like(top), where=top > 1e-300)
            for fall, share in zip(falls, target, strict=True):
                fall *= inverse
                np.minimum(fall.reshape(share.shape), 1, out=share)

    def _tiles(
        self, draws: Floats, times: slice, out: Floats
    ) -> Iterator[tuple[Block, slice, Floats]]:
        """Yield a block of samples, a span of times, and the part of ``out`` that they fill."""
        step = max(1, _TILE_VALUES // (len(self._events) * min(self._curves.block, draws.shape[1])))
        for samples, block in self._curves.blocks(draws):
            for start in range(times.start, times.stop, step):
                stop = min(start + step, times.stop)
                target = out[:, start - times.start : stop - times.start, samples]
                checkpoint()
                yield block, slice(start, stop), target

    def _part_values(
        self, quantity: Quantity, block: Block, span: slice, top: Floats = _NO_TOP
    ) -> Floats:
        """The parts' values (event, point). Given ``top`` (time, sample), fill that instead."""
        width, ages = block.table.shape[1], self._curves.ages[:, span].copy()
        parts = aligned((len(self._events), width if len(top) else ages.shape[1] * width))
        parts[self._unused] = 0
        evaluate_block(
            int(quantity),
            self._measure == "unreliability",
            self._curves.layout,
            block,
            ages,
            *self._curves.extras(quantity, block.table, span),
            self._diagram,
            node_values(self._diagram, width),
            parts,
            top,
        )
        parts[self._unused] = 0  # an infinite density is no concern in a part that cannot matter
        return parts

    def _check(self, top: Floats, values: Floats, span: slice) -> None:
        if np.isfinite(top).all() and not (self._needs_probabilities and values.max() > 1):
            return
        event, point = np.unravel_index(np.argmax(values), values.shape)
        time = self._times[span][point * (span.stop - span.start) // values.shape[1]]
        what = f"the {self._measure} of {self._events[int(event)]!r} at time {time:g}"
        if np.isinf(values[event, point]):
            raise InputError(
                f"{what} is infinite, as it is at the location for any shape below 1; "
                "start the times a little later"
            )
        raise InputError(
            f"{what} is {values[event, point]:.3g}, too large to stand in for a probability; "
            'use measure="unreliability"'
        )
