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
from ._loads import STEFAN_BOLTZMANN, Phase, phases_or_default
from ._panel import Panel, panel_or_default
from ._systems import MODELS, System

MAX_VALUES = 30_000_000  # steps by nodes
LOCATIONS = pd.RangeIndex(1, 5, name="location")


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
    def peaks(self) -> Floats:
        """The highest temperature at each location."""
        return self._at_locations.max(axis=0)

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
    step: float = 15.0,
    refinement: int = 1,
) -> History:
    """The transient, from ``initial`` K everywhere, with an insulated back face.

    Args:
        model: "2d" for the unit cell, "1d" for the homogenised core, or "network" for four nodes
            joined by resistances.
        phases: The default is `reentry`.
        step: The longest time step, in s.
        refinement: Divides the elements. Errors fall with its square, and with that of the step.
    """
    chosen, loads = panel_or_default(panel), phases_or_default(phases)
    build = MODELS[check.one_of("model", model, MODELS)]
    start, longest = check.number("initial, in K,", initial, 1, 1e4), check.positive("step", step)
    system = build(chosen, check.integer("refinement", refinement, 1, 8 if model == "2d" else 1000))
    size, count = len(system.capacities), len(system.areas)
    if sum(phase.duration / longest + 1 for phase in loads) * size > MAX_VALUES:
        raise InputError(f"steps times nodes must be at most {MAX_VALUES:,}; take a longer step")
    ends = np.cumsum([0, *(max(1, math.ceil(phase.duration / longest - 1e-9)) for phase in loads)])
    times = np.interp(np.arange(ends[-1] + 1), ends, np.cumsum([0, *(p.duration for p in loads)]))
    states, factor, scratch = (
        np.empty((len(times), size)),
        np.empty(system.band.T.shape),
        np.empty((count + 3, size)),
    )
    states[0] = start
    radiation = float(chosen.emissivity) * STEFAN_BOLTZMANN
    for phase, first, last in zip(loads, ends, ends[1:], strict=False):
        checkpoint()
        received = radiation * phase.ambient**4 + phase.convection * phase.ambient
        gains = (phase.start_flux + received, phase.end_flux + received)
        rows, length = states[first : last + 1], phase.duration / (last - first)
        done = march(
            system.capacities,
            system.band,
            system.areas,
            length,
            gains,
            radiation,
            float(phase.convection),
            factor,
            scratch,
            rows,
        )
        if not (done and rows.min() > 0):
            raise InputError("the surface changes too fast for this step; take a shorter one")
    return History(system, chosen, loads, ends.tolist(), times, states)
