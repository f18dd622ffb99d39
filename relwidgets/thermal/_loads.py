"""What acts on the outer surface."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..core import _checks as check
from ..core._errors import InputError

BTU_PER_SQUARE_FOOT = 1055.05585262 / 0.3048**2  # J/m²
STEFAN_BOLTZMANN = 5.670374419e-8


@dataclass(frozen=True)
class Phase:
    """For ``duration`` s, the absorbed flux goes evenly from ``start_flux`` to ``end_flux`` W/m².

    The surface radiates to ``ambient`` K, and convects to it with ``convection`` W/(m² K).
    """

    duration: float
    start_flux: float
    end_flux: float
    ambient: float
    convection: float = 0.0

    def __post_init__(self) -> None:
        check.positive("duration", self.duration)
        for name in ("start_flux", "end_flux", "convection"):
            check.number(name, getattr(self, name), 0, 1e8)
        check.number("ambient, in K,", self.ambient, 0, 1e4)


def reentry(flux: float = 1.0) -> tuple[Phase, ...]:
    """The paper's three phases of flight and one on the runway. ``flux`` scales the heating."""
    unit = BTU_PER_SQUARE_FOOT * check.number("flux", flux, 0)
    return (
        Phase(450, 0, 3.0 * unit, 213),
        Phase(1125, 3.0 * unit, 3.5 * unit, 243),
        Phase(600, 3.5 * unit, 0, 273),
        Phase(3000, 0, 0, 295, 6.5),
    )


_PAPER = reentry()


def is_like_reentry(phases: Sequence[Phase]) -> bool:
    """Whether they are `reentry` at up to twice the paper's flux."""
    flux = phases[0].end_flux / _PAPER[0].end_flux
    return (
        len(phases) == len(_PAPER)
        and flux <= 2
        and all(
            (own.duration, own.ambient, own.convection)
            == (paper.duration, paper.ambient, paper.convection)
            and math.isclose(own.start_flux, flux * paper.start_flux)
            and math.isclose(own.end_flux, flux * paper.end_flux)
            for own, paper in zip(phases, _PAPER, strict=True)
        )
    )


def phases_or_default(phases: Any) -> tuple[Phase, ...]:
    if phases is None:
        return _PAPER
    if not (isinstance(phases, Sequence) and phases and all(isinstance(p, Phase) for p in phases)):
        raise InputError(f"phases must be a list of rw.thermal.Phase, got {check.brief(phases)}")
    return tuple(phases)
