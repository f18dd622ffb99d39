"""The aging study: a fault tree, its parts, and the times to look at."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields, replace
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import stage
from ..core._sampling import CHUNK, SamplingPlan
from ..core._summary import EXACT_VALUES, Simulation, Summary
from ..faulttree._gates import And, substitute
from ..faulttree._tree import METHODS, FaultTree
from ._engine import Engine, Evaluator
from ._event_parts import part_from_event
from ._inputs import InputTable
from ._part_curves import PartCurves
from ._parts import FixedPart, Part
from ._results import AgingResult, ImportanceResult, SensitivityResult
from ._sensitivity import sobol_indices

MEASURES = ("unreliability", "hazard", "density")
MAX_TIMES = 10_000
MAX_EVALUATIONS = 10**12
MAX_DRAWN_VALUES = 10**8
_CHUNK_SERIES = 512  # series times moments summarised at once: 16 MB for a chunk of samples


@dataclass(frozen=True, eq=False, repr=False)
class AgingStudy:
    """How a system's chance of failure develops, given what is uncertain about its parts.

    Args:
        tree: A `FaultTree`, or an expression for one.
        parts: A `Part` or a life-data `Fit` for each event. An event left out keeps the tree's
            own model.
        times: Rising times, in the unit of the parts' scales. The default is 100 steps to the
            tree's mission time.
        measure: ``"unreliability"``, the probability that the system has failed; ``"hazard"``,
            its failure rate given that it works; or ``"density"``, which feeds the parts'
            densities into the tree as if they were probabilities, as Borges et al. do.
        method: ``"exact"`` or ``"rare_event"``. None means exact, but rare-event for densities.
        shared: Whether parts of one kind share each draw, as if from one production batch.
        replacements: For some parts, the time or times when a working unit is swapped for a new
            one. A unit that has already failed stays failed.
        time_unit: The unit's name, for axis labels.
    """

    tree: FaultTree
    parts: Mapping[str, Part] = field(default_factory=dict)
    times: Floats = None  # type: ignore[assignment]
    _: KW_ONLY
    measure: str = "unreliability"
    method: str | None = None
    shared: bool = False
    replacements: Mapping[str, Any] = field(default_factory=dict)
    time_unit: str = "h"

    def __post_init__(self) -> None:
        tree = (
            self.tree if isinstance(self.tree, FaultTree) else FaultTree.from_expression(self.tree)
        )
        parts = _checked_parts(tree, self.parts)
        cleaned = {
            "tree": tree,
            "parts": MappingProxyType(parts),
            "times": _checked_times(self.times, tree.mission_time),
            "shared": check.flag("shared", self.shared),
            "replacements": MappingProxyType(_checked_replacements(self.replacements, parts)),
        }
        for name, value in cleaned.items():
            object.__setattr__(self, name, value)
        check.one_of("measure", self.measure, MEASURES)
        check.one_of("method", self.method, (*METHODS, None))
        if self.measure == "hazard" and self.method == "rare_event":
            raise InputError('the hazard rate needs method="exact"')
        if self.measure == "hazard" and not tree._coherent:
            raise InputError("a tree with NOT or XOR gates can recover, so it has no hazard rate")

    def vary(self, **changes: Any) -> "AgingStudy":
        """A copy with some of the constructor's arguments changed."""
        check.all_known("argument", changes, [item.name for item in fields(self)])
        return replace(self, **changes)

    def with_redundancy(self, parts: str | Iterable[str], copies: int = 2) -> "AgingStudy":
        """A copy in which each of ``parts`` is ``copies`` units that all age and must all fail.

        The new units of part ``"U1"`` are named ``"U1 (2)"`` and so on.
        """
        count = check.integer("copies", copies, 1, 100)
        units = {
            name: [name, *(f"{name} ({number})" for number in range(2, count + 1))]
            for name in check.all_known("part", parts, self.parts)
        }
        origin = {unit: name for name, group in units.items() for unit in group[1:]}
        if taken := [unit for unit in origin if unit in self.tree.events]:
            raise InputError(f"the tree already has events named {check.listing(taken)}")

        def extended(table: Mapping[str, Any]) -> dict[str, Any]:
            return {**table, **{new: table[old] for new, old in origin.items() if old in table}}

        top = substitute(self.tree.top, {name: And(*group) for name, group in units.items()})
        return self.vary(
            tree=self.tree._with(top, extended(self.tree.probabilities)),
            parts=extended(self.parts),
            replacements=extended(self.replacements),
        )

    @property
    def kinds(self) -> dict[str, tuple[str, ...]]:
        """The parts of each kind. A part without a kind stands alone, under its own name."""
        kinds: dict[str, tuple[str, ...]] = {}
        for name, part in self.parts.items():
            kinds[part.kind or name] = (*kinds.get(part.kind or name, ()), name)
        return kinds

    def run(
        self,
        samples: int = 8192,
        seed: int = 0,
        *,
        sampling: str = "sobol",
        coverage: float = 0.95,
        executor: Any = None,
    ) -> AgingResult:
        """Propagate the inputs' uncertainty, by scrambled ``"sobol"`` or ``"random"`` sampling.

        Every time sees the same samples. The work goes to ``executor`` if given: one from
        `concurrent.futures`, or a dask client. Neither that nor the threads change the result.
        """
        plan = self._plan(samples, seed, sampling)
        return self._summarise(self._engine.system, 1, plan, coverage, executor)[0]

    def importance(
        self,
        samples: int = 4096,
        seed: int = 0,
        *,
        by: str = "part",
        sampling: str = "sobol",
        coverage: float = 0.95,
        executor: Any = None,
    ) -> ImportanceResult:
        """Fussell-Vesely importance over time, for each ``"part"`` or each ``"kind"``.

        It is the share of the system's value that goes when the part, or every part of the kind,
        is made perfect. It is taken sample by sample, and is zero where that value is zero.
        """
        if self.measure == "hazard":
            raise InputError(
                'Fussell-Vesely importance needs measure="unreliability" or "density"; '
                'use study.vary(measure="unreliability")'
            )
        if not self.parts:
            raise InputError("every event is a house event, so no part has an importance")
        events = self.tree.events
        if check.one_of("by", by, ("part", "kind")) == "part":
            names = list(self.parts)
            rows = [row for row, name in enumerate(events) if name in self.parts]
            evaluate = self._engine.part_shares(rows)
        else:
            names = list(self.kinds)
            evaluate = self._engine.group_shares(
                np.array([np.isin(events, members) for members in self.kinds.values()])
            )
        plan = self._plan(samples, seed, sampling)
        curves = self._summarise(evaluate, len(names), plan, coverage, executor)
        return ImportanceResult(dict(zip(names, curves, strict=True)))

    def sensitivity(
        self,
        samples: int = 2048,
        seed: int = 0,
        *,
        by: str = "kind",
        sampling: str = "sobol",
        executor: Any = None,
    ) -> SensitivityResult:
        """Which input drives the band: Sobol indices for each ``"kind"`` or ``"part"``."""
        if check.one_of("by", by, ("part", "kind")) == "part" and self.shared:
            raise InputError('parts that share their draws cannot be told apart; use by="kind"')
        groups: dict[tuple[str, str], list[int]] = {}
        for row, item in enumerate(self._inputs.inputs):
            if item.value.standard_uncertainty != 0:
                owner = item.source or (item.kind if by == "kind" else item.part)
                groups.setdefault((owner, item.name), []).append(row)
        if not groups:
            raise InputError("no input is uncertain, so there is no band to explain")
        check.integer("samples", samples, 64)
        plan = self._plan(samples, seed, sampling, passes=len(groups) + 2)
        arrays = sobol_indices(
            self._engine, self._inputs, list(groups.values()), len(self.times), plan, executor
        )
        index = pd.Index(self.times, name="time")
        columns = pd.MultiIndex.from_tuples(groups, names=[by, "input"])
        first_order, total, error = (pd.DataFrame(array.T, index, columns) for array in arrays)
        return SensitivityResult(first_order, total, error, plan.samples)

    def draw(self, samples: int = 8192, seed: int = 0, *, sampling: str = "sobol") -> pd.DataFrame:
        """The inputs that `run` would use: a row per sample, a column per part and input."""
        plan = SamplingPlan.checked(samples, sampling, seed)
        if plan.samples * len(self._inputs.inputs) > MAX_DRAWN_VALUES:
            raise InputError(f"{plan.samples:,} samples make over {MAX_DRAWN_VALUES:,} values")
        chunks = [self._inputs.draw(points) for points in plan.chunks(self._inputs.dimensions)]
        return self._inputs.to_frame(np.hstack(chunks))

    def run_on(self, draws: pd.DataFrame, *, coverage: float = 0.95) -> AgingResult:
        """As `run`, on your own samples of the inputs, laid out as `draw` returns them.

        The sampling error takes the rows to be independent.
        """
        table = self._inputs.from_frame(draws)
        plan = self._plan(table.shape[1], 0, "random")
        return self._summarise(self._engine.system, 1, plan, coverage, None, table)[0]

    def __repr__(self) -> str:
        span = f"{self.times[0]:g} to {self.times[-1]:g} {self.time_unit}"
        return f"<AgingStudy: {self.measure} of {len(self.parts)} parts, {span}>"

    @cached_property
    def _inputs(self) -> InputTable:
        return InputTable(self.parts, self.shared)

    @cached_property
    def _engine(self) -> Engine:
        method = self.method or ("rare_event" if self.measure == "density" else "exact")
        events = self.tree.events
        curves = PartCurves(events, self.parts, self._inputs, self.times, self.replacements)
        return Engine(curves, self.tree._diagram(method), events, self.times, self.measure)

    @property
    def _size(self) -> int:
        """The work of one sample at one time, in parts; four diagram nodes take as long as one."""
        return max(1, len(self.parts), len(self.tree._diagram("exact").event) // 4)

    def _plan(self, samples: int, seed: int, sampling: str, passes: int = 1) -> SamplingPlan:
        plan = SamplingPlan.checked(samples, sampling, seed)
        if plan.samples * len(self.times) * self._size * passes > MAX_EVALUATIONS:
            raise InputError(
                f"{plan.samples:,} samples of this tree at {len(self.times):,} times "
                f"need more than {MAX_EVALUATIONS:.0e} evaluations; use fewer samples or times"
            )
        return plan

    def _summarise(
        self,
        evaluate: Evaluator,
        series: int,
        plan: SamplingPlan,
        coverage: float,
        executor: Any,
        draws: Floats | None = None,
    ) -> list[AgingResult]:
        coverage = check.fraction("coverage", coverage)
        count = len(self.times)
        fits = series * count * plan.samples <= EXACT_VALUES
        step = count if fits else max(1, _CHUNK_SERIES // series)
        pieces: list[Summary] = []
        for start in range(0, count, step):
            span = slice(start, min(start + step, count))
            rows = series * (span.stop - start)
            with stage(start / count, span.stop / count):
                fill = partial(_fill, evaluate, self._inputs, plan, draws, span)
                simulation = Simulation(rows, plan.samples, plan.replicates, fill)
                pieces.append(simulation.summarise(coverage, executor))
        columns = {
            item.name: np.hstack(
                [getattr(piece, item.name).reshape(series, -1) for piece in pieces]
            )
            for item in fields(Summary)
        }
        return [
            AgingResult(
                times=self.times,
                coverage=coverage,
                samples=plan.samples,
                **{name: values[index] for name, values in columns.items()},
            )
            for index in range(series)
        ]


def _fill(
    evaluate: Evaluator,
    inputs: InputTable,
    plan: SamplingPlan,
    draws: Floats | None,
    span: slice,
    index: int,
    out: Floats,
) -> None:
    if draws is None:
        values = inputs.draw(plan.chunk(inputs.dimensions, index))
    else:
        values = draws[:, index * CHUNK : (index + 1) * CHUNK]
    evaluate(values, span, out.reshape(-1, span.stop - span.start, out.shape[1]))


def _checked_parts(tree: FaultTree, parts: Mapping[str, Part]) -> dict[str, Part]:
    if not isinstance(parts, Mapping):
        raise InputError("parts must be a mapping from event name to part")
    events = dict.fromkeys(tree.events)
    parts = {name: p.as_part() if hasattr(p, "as_part") else p for name, p in parts.items()}
    for name, part in parts.items():
        check.known("part", name, events)
        if not isinstance(part, Part):
            raise InputError(
                f"part {name!r} must be a WeibullPart, LifetimePart, FixedPart or life-data fit, "
                f"got {check.brief(part)}"
            )
    found = {
        name: parts.get(name) or part_from_event(name, tree._models.get(name)) for name in events
    }
    if missing := [name for name in events if not found[name] and name not in tree._settled]:
        raise InputError(f"no part is given for {check.listing(missing)}")
    return {name: part for name, part in found.items() if part}


def _checked_times(times: ArrayLike | None, mission_time: float | None) -> Floats:
    if times is None:
        if not mission_time:
            raise InputError("pass times=, since the tree has no mission time")
        times = np.linspace(0, mission_time, 101)[1:]
    array = check.non_negative_floats("times", times)
    if not 1 <= len(array) <= MAX_TIMES:
        raise InputError(f"times must hold 1 to {MAX_TIMES:,} values, got {len(array):,}")
    if (np.diff(array) <= 0).any():
        raise InputError("times must be in rising order, without repeats")
    array.flags.writeable = False
    return array


def _checked_replacements(
    replacements: Mapping[str, Any], parts: Mapping[str, Part]
) -> dict[str, tuple[float, ...]]:
    if not isinstance(replacements, Mapping):
        raise InputError("replacements must be a mapping from part name to times")
    cleaned = {}
    for name, moments in replacements.items():
        if isinstance(parts[check.known("part", name, parts)], FixedPart):
            raise InputError(f"part {name!r} does not age, so it cannot be replaced")
        times = check.non_negative_floats(f"the replacement times of {name!r}", moments)
        if len(times):
            cleaned[name] = tuple(np.unique(times).tolist())
    return cleaned
