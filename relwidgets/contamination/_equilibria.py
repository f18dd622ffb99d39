"""The steady states of Model (1), and their stability."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import checkpoint
from ._parameters import Rates, temporal
from ._well_mixed import share_infected, slopes


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """``kind`` is "endemic", "disease-free" or "extinct". Eigenvalues rise in their real part."""

    S: float
    I: float  # noqa: E741
    C: float
    kind: str
    jacobian: Floats
    eigenvalues: np.ndarray

    @property
    def risk(self) -> float:
        return float(share_infected(self.S, self.I))

    @property
    def stable(self) -> bool:
        """Locally."""
        return bool(self.eigenvalues.real[-1] < 0)

    def __repr__(self) -> str:
        state = f"S = {self.S:.7g}, I = {self.I:.7g}, C = {self.C:.7g}, risk {self.risk:.6g}"
        return f"<{'Stable' if self.stable else 'Unstable'} {self.kind} equilibrium: {state}>"


def equilibria(**parameters: float) -> list[Equilibrium]:
    """Every steady state without negative values: endemic, then disease-free, then extinct."""
    p = temporal(parameters)
    if p.m + p.v == 0 or p.m0 + p.l == 0:
        raise InputError("a steady state needs deaths (m or v) and a loss of contaminant (m0 or l)")
    healthy = p.k1 * (1 - p.m / p.A) if p.m < p.A else 0.0
    states = [
        (s, s * p.A * (healthy - s) / p.k1 / (p.m + p.v), "endemic") for s in _endemic(p, healthy)
    ]
    if healthy and p.e * p.g == 0:
        states.append((healthy, 0.0, "disease-free"))
    if p.m0:
        states.append((0.0, 0.0, "extinct"))
    found = []
    for s, i, kind in states:
        c = p.g / (p.m0 + p.l * (s + i))
        matrix = slopes(np.array([s, i, c]), p)
        found.append(Equilibrium(s, i, c, kind, matrix, np.sort(np.linalg.eigvals(matrix))))
    return found


def _endemic(p: Rates, healthy: float) -> list[float]:
    """dS + dI = 0 gives I from S, and dC = 0 gives C. Then dI = 0 is a quartic in S."""
    if not healthy:
        return []
    per_s = np.array([healthy, -1]) * p.A / p.k1 / (p.m + p.v)  # I / S
    saturation = np.array([p.N * p.m0 + p.g, p.N * p.l * (1 + per_s[0]), p.N * p.l * per_s[1]])
    contact = np.array([-(p.m + p.r + p.v), p.ei])
    quartic = np.convolve(np.convolve(contact, per_s), saturation)
    quartic[0] += p.e * p.g
    roots = polynomial.polyroots(quartic if p.e * p.g else contact)
    real = roots.real[np.abs(roots.imag) <= 1e-9 * healthy]
    return sorted(real[(real > 0) & (real < healthy)].tolist(), reverse=True)


def equilibrium(**parameters: float) -> Equilibrium:
    """The first stable one of `equilibria`, or if none is stable, the first."""
    found = equilibria(**parameters)
    if not found:
        raise InputError("there is no steady state: everyone dies out, and nothing then removes C")
    return next((state for state in found if state.stable), found[0])


def branch(name: str, values: ArrayLike, **parameters: float) -> pd.DataFrame:
    """How `equilibrium` moves with one parameter: S, I, C, risk, kind, stable, eigenvalue_1
    to 3.
    """
    settings, rows = check.floats("values", values), []
    for value in settings.tolist():
        checkpoint()
        found = equilibrium(**parameters | {name: value})
        rows.append(
            (found.S, found.I, found.C, found.risk, found.kind, found.stable, *found.eigenvalues)
        )
    columns = ["S", "I", "C", "risk", "kind", "stable", *(f"eigenvalue_{n}" for n in (1, 2, 3))]
    return pd.DataFrame(rows, pd.Index(settings, name=name), columns)
