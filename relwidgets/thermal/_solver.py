"""Solves one model through a list of phases."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import checkpoint
from ._kernel import march
from ._loads import STEFAN_BOLTZMANN, Phase, is_like_reentry, phases_or_default
from ._panel import Panel, panel_or_default
from ._systems import MODELS, System

MAX_VALUES = 30_000_000  # steps by nodes
LOCATIONS = pd.RangeIndex(1, 5, name="location")
_USUAL_STEP = 15.0  # s
_TOLERANCE = 0.5  # K


class History:
    """A solution. Its four locations run from the outer surface (1) to the back face (4)."""

    def __init__(
        self,
        system: System,
        panel: Panel,
        phases: Sequence[Phase],
        ends: Sequence[int],
        times: Floats,
        states: Floats,
    ) -> None:
        self._system, self._panel, self._phases, self._ends = system, panel, phases, ends
        self.times, self._states = times, states

    @property
    def temperatures(self) -> pd.DataFrame:
        """In K, by time and location."""
        return pd.DataFrame(self._at_locations, pd.Index(self.times, name="time"), LOCATIONS)

    @property
    def peaks(self) -> pd.Series:
        """The highest temperature, by location."""
        return pd.Series(self._at_locations.max(axis=0), LOCATIONS, name="peak")

    @property
    def energy(self) -> dict[str, float]:
        """In J/m²: absorbed, lost and stored. The losses are integrated anew from the result."""
        surface, absorbed, lost = self._states[:, : len(self._system.areas)], 0.0, 0.0
        for phase, first, last in zip(self._phases, self._ends, self._ends[1:], strict=False):
            own = surface[first : last + 1]
            flux = self._panel.emissivity * STEFAN_BOLTZMANN * (own**4 - phase.ambient**4)
            flux += phase.convection * (own - phase.ambient)
            lost += float(np.trapezoid(flux @ self._system.areas, self.times[first : last + 1]))
            absorbed += phase.duration * (phase.start_flux + phase.end_flux) / 2
        stored = float(self._system.capacities @ (self._states[-1] - self._states[0]))
        return {"absorbed": absorbed, "lost": lost, "stored": stored}

    def field(self, time: float) -> tuple[Floats, Floats, Floats]:
        """x, y and temperature of the nodes, in rows from the outer surface down.

        y is the height above the back face. The 2-D model covers half a cell.
        """
        moment = check.number("time", time, 0, self.times[-1])
        place = float(np.interp(moment, self.times, np.arange(len(self.times))))
        before, after = self._states[math.floor(place)], self._states[math.ceil(place)]
        x, y = self._system.x, self._system.y
        return x.copy(), y.copy(), (before + (after - before) * (place % 1)).reshape(x.shape)

    def __repr__(self) -> str:
        return f"<History with peaks of {', '.join(f'{peak:.1f}' for peak in self.peaks)} K>"

    @property
    def _at_locations(self) -> Floats:
        return self._states[:, self._system.locations]


def solve(
    panel: Panel | None = None,
    model: str = "2d",
    *,
    phases: Sequence[Phase] | None = None,
    initial: float = 295.0,
    step: float | None = None,
    refinement: int = 1,
) -> History:
    """The transient, from ``initial`` K everywhere, with an insulated back face.

    Args:
        model: "2d" for the unit cell, "1d" for the homogenised core, or "network" for four nodes
            joined by resistances.
        phases: The default is `reentry`.
        step: The longest time step, in s. By default it is 15 for `reentry`; other phases halve
            theirs until that changes no temperature by 0.5 K.
        refinement: Divides the elements. Errors fall with its square, and with that of the step.
    """
    chosen, loads = panel_or_default(panel), phases_or_default(phases)
    kind = check.one_of("model", model.lower() if isinstance(model, str) else model, MODELS)
    start = check.number("initial, in K,", initial, 1, 1e4)
    most = 8 if kind == "2d" else 1000
    system = MODELS[kind](chosen, check.integer("refinement", refinement, 1, most))
    longest = _USUAL_STEP if step is None else check.positive("step", step)
    _refuse_too_many(sum(phase.duration / longest + 1 for phase in loads), system)
    counts = [max(1, math.ceil(phase.duration / longest - 1e-9)) for phase in loads]
    if step is None and not is_like_reentry(loads):
        counts = _settled_counts(system, chosen, loads, start, counts)
    return _history(system, chosen, loads, start, counts)


def solve_like(history: History, panel: Panel, model: str, phases: Sequence[Phase]) -> History:
    """With the steps of ``history``, so that the difference between the two is smooth."""
    counts = np.diff(history._ends).tolist()
    return _history(MODELS[model](panel, 1), panel, phases, history._states[0, 0], counts)


def _refuse_too_many(steps: float, system: System) -> None:
    if steps * len(system.capacities) > MAX_VALUES:
        raise InputError(f"steps times nodes must be at most {MAX_VALUES:,}; take a longer step")


def _history(
    system: System, panel: Panel, loads: Sequence[Phase], start: float, counts: list[int]
) -> History:
    ends = np.cumsum([0, *counts])
    times = np.interp(np.arange(ends[-1] + 1), ends, np.cumsum([0, *(p.duration for p in loads)]))
    states = np.empty((len(times), len(system.capacities)))
    states[0] = start
    for phase, first, last in zip(loads, ends, ends[1:], strict=False):
        if not _fill(system, panel, phase, states[first : last + 1]):
            raise InputError("the surface changes too fast for this step; take a shorter one")
    return History(system, panel, loads, ends.tolist(), times, states)


def _settled_counts(
    system: System, panel: Panel, loads: Sequence[Phase], start: float, least: list[int]
) -> list[int]:
    """Each phase's steps, doubled until they agree with half as many."""
    state = np.full(len(system.capacities), start)
    counts: list[int] = []
    for phase, usual in zip(loads, least, strict=True):
        count, coarse = max(4, math.ceil(usual / 2)), np.array(np.inf)
        while True:
            _refuse_too_many(sum(counts) + count, system)
            rows = np.empty((count + 1, len(state)))
            rows[0] = state
            done = _fill(system, panel, phase, rows)
            fine = rows[:, system.locations] if done else np.array(np.inf)
            if done and np.abs(fine[::2] - coarse).max() <= _TOLERANCE:
                break
            count, coarse = 2 * count, fine
        state = rows[-1]
        counts.append(count)
    return counts


def _fill(system: System, panel: Panel, phase: Phase, rows: Floats) -> bool:
    """March from the first row through the others. False if the steps are too long."""
    checkpoint()
    radiation = float(panel.emissivity) * STEFAN_BOLTZMANN
    received = radiation * phase.ambient**4 + phase.convection * phase.ambient
    done = march(
        system.capacities,
        system.band,
        system.areas,
        phase.duration / (len(rows) - 1),
        (phase.start_flux + received, phase.end_flux + received),
        radiation,
        float(phase.convection),
        np.empty(system.band.T.shape),
        np.empty((len(system.areas) + 3, rows.shape[1])),
        rows,
    )
    return bool(done and rows.min() > 0)
