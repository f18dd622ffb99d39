"""The fault tree and its analyses."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import Any, Self, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._uncertain import scipy_median
from ._cut_sets import CutSets
from ._diagram import Diagram
from ._evaluate import top_values
from ._expression import parse
from ._gates import Gate, Not, Or, Xor, post_order
from ._importance import importance_measures
from ._laws import Law
from ._solution import Solution

METHODS = ("exact", "rare_event")
MAX_EVENTS = 100_000


class FaultTree:
    """A top event as a Boolean function of independent basic events.

    ``probabilities`` gives each event one of:

    - a number between 0 and 1;
    - True or False, which makes it a house event: settled, and in no cut set;
    - a frozen SciPy distribution of its time to failure, or a function from an array of times
      to probabilities.

    Cut sets and aging studies need no probabilities. ``labels`` describe gates and events by
    name, and ``mission_time`` is the time that analyses use when they are given none.
    """

    def __init__(
        self,
        top: Gate | str,
        probabilities: Mapping[str, Any] | None = None,
        *,
        labels: Mapping[str, str] | None = None,
        mission_time: float | None = None,
    ) -> None:
        self._top = top if isinstance(top, Gate) else Or(top)
        items = list(post_order(self._top))
        self._events = tuple(item for item in items if isinstance(item, str))
        if len(self._events) > MAX_EVENTS:
            raise InputError(
                f"the tree has {len(self._events):,} events; the limit is {MAX_EVENTS:,}"
            )
        names = Counter(item if isinstance(item, str) else item.name for item in items)
        for name, count in names.items():
            if name is not None and count > 1:
                raise InputError(f"the name {name!r} is given to more than one gate or event")
        if probabilities is not None and not hasattr(probabilities, "items"):
            raise InputError("probabilities must be a mapping from event name to probability")
        events = dict.fromkeys(self._events)
        self._models = {
            check.known("event", name, events): _checked_model(name, model)
            for name, model in (() if probabilities is None else probabilities.items())
        }
        self._settled = {name: m for name, m in self._models.items() if isinstance(m, bool)}
        known = dict.fromkeys(name for name in names if name is not None)
        self._labels = {
            check.known("gate or event", name, known): str(text)
            for name, text in (labels or {}).items()
        }
        self._coherent = not any(isinstance(item, Not | Xor) for item in items)
        self._mission_time = (
            None if mission_time is None else check.number("mission_time", mission_time, 0)
        )

    @classmethod
    def from_expression(
        cls, expression: str, probabilities: Mapping[str, Any] | None = None
    ) -> Self:
        """Read a tree such as ``"A & (B | C) | atleast(2, D, E, F)"``.

        ``~`` is NOT, ``&`` binds tighter than ``|``, and ``xor(A, B)`` is the exclusive or. To
        name gates, write one ``name = formula`` per line, in any order. A line ``A = 0.1`` gives
        a probability, unless ``probabilities`` has one for A. ``#`` starts a comment.
        """
        top, written = parse(expression)
        return cls(top, {**written, **cls(top, probabilities).probabilities})

    @property
    def labels(self) -> Mapping[str, str]:
        return MappingProxyType(self._labels)

    @property
    def mission_time(self) -> float | None:
        return self._mission_time

    @property
    def top(self) -> Gate:
        return self._top

    @property
    def events(self) -> tuple[str, ...]:
        """The names of the events, house events included, from left to right."""
        return self._events

    @property
    def probabilities(self) -> Mapping[str, Any]:
        return MappingProxyType(self._models)

    def given(
        self, *, failed: str | Iterable[str] = (), perfect: str | Iterable[str] = ()
    ) -> "FaultTree":
        """The same tree where some events have occurred, and some never can."""
        occurred = dict.fromkeys(check.all_known("event", failed, self._events), True)
        excluded = dict.fromkeys(check.all_known("event", perfect, self._events), False)
        if both := [name for name in occurred if name in excluded]:
            raise InputError(f"{check.listing(both)} cannot be both failed and perfect")
        if not occurred and not excluded:
            return self
        return self._with(self._top, self._models | occurred | excluded)

    @overload
    def probability(self, time: float | None = None, *, method: str = "exact") -> float: ...
    @overload
    def probability(self, time: ArrayLike, *, method: str = "exact") -> Floats: ...
    def probability(self, time: Any = None, *, method: str = "exact") -> float | Floats:
        """The probability of the top event: a number, or an array for an array of times.

        ``method="rare_event"`` adds up the probabilities p of the minimal cut sets, and can pass
        1. ``"min_cut_upper_bound"`` is 1 - Π(1 - p). Both are close only while all p are small.
        """
        chances = self._chances(time)
        if check.one_of("method", method, (*METHODS, "min_cut_upper_bound")) in METHODS:
            top = top_values(self._diagram(method), chances)
        else:
            top = np.array(list(map(self.cut_sets()._upper_bound, chances.T)))
        return float(top[0]) if np.ndim(time) == 0 else top

    def cut_sets(self, max_order: int | None = None) -> CutSets:
        """The minimal cut sets, or only those of up to ``max_order`` events.

        In a non-coherent tree they are the smallest sets of events that cause the top event
        when no other event occurs.
        """
        order = None if max_order is None else check.integer("max_order", max_order, 0)
        return CutSets(self._solution.cut_sets, self._events, order, self._chances_at)

    def importance(self, time: float | None = None) -> pd.DataFrame:
        """Exact importance measures, one row per event that is not a house event.

        With P the top probability, and P1 and P0 its values when the event is certain and
        impossible: ``birnbaum`` = P1 - P0, ``fussell_vesely`` = (P - P0) / P, ``raw`` = P1 / P
        and ``rrw`` = P / P0. ``criticality`` = birnbaum * p / P, which for an exact P equals the
        Fussell-Vesely importance.
        """
        measures = importance_measures(self._solution.bdd, self._chances_at(time), self._coherent)
        table = pd.DataFrame(measures, index=pd.Index(self._events, name="event"))
        return table.drop(index=list(self._settled))

    def __repr__(self) -> str:
        name = f" {self._top.name!r}" if self._top.name else ""
        return f"<FaultTree{name} of {len(self._events)} events: {check.listing(self._events)}>"

    def _with(self, top: Gate, models: Mapping[str, Any]) -> "FaultTree":
        return FaultTree(top, models, labels=self._labels, mission_time=self._mission_time)

    def _diagram(self, method: str) -> Diagram:
        return self._solution.bdd if method == "exact" else self._solution.cut_sets

    @cached_property
    def _solution(self) -> Solution:
        return Solution(self._top, self._events, self._settled, self._coherent)

    def _chances_at(self, time: float | None) -> Floats:
        return self._chances(None if time is None else check.number("time", time))[:, 0]

    def _chances(self, time: Any) -> Floats:
        time = self._mission_time if time is None else time
        if missing := [name for name in self._events if name not in self._models]:
            raise InputError(f"no probability is given for {check.listing(missing)}")
        times = None if time is None else check.non_negative_floats("time", time)
        chances = np.empty((len(self._events), 1 if times is None else len(times)))
        for row, name in enumerate(self._events):
            chances[row] = _chance(name, self._models[name], times)
        return chances


def _checked_model(name: str, model: Any) -> Any:
    if isinstance(model, bool | np.bool_):
        return bool(model)
    if hasattr(model, "cdf"):
        scipy_median(f"the lifetime of {name!r}", model)
        return model
    return model if callable(model) else check.number(f"the probability of {name!r}", model, 0, 1)


def _chance(name: str, model: Any, times: Floats | None) -> float | Floats:
    if isinstance(model, bool | float):
        return float(model)
    if isinstance(model, Law) and not model.depends_on_time:
        times = np.zeros(1)
    if times is None:
        raise InputError(f"the probability of {name!r} depends on time; pass time=")
    what = f"the probability of {name!r}"
    chance = check.floats(what, getattr(model, "cdf", model)(times.copy()))
    if len(chance) not in (1, len(times)):
        raise InputError(f"{what} has {len(chance)} values for {len(times)} times")
    for value in chance[(chance < 0) | (chance > 1)][:1]:
        check.number(what, value, 0, 1)
    return chance
