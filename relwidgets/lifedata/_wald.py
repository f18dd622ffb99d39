"""The normal approximation, from the curvature of the log-likelihood at its maximum."""

from dataclasses import dataclass

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ._form import Form, quiet
from ._quantities import Quantity
from ._ridge import Ridge, Station


@dataclass(frozen=True)
class Curvature:
    """Pairs of nearby fits along independent directions, and their distances in deviations."""

    pairs: list[tuple[Form, Form, float]]
    ridge_deviation: float = 0.0

    @classmethod
    def at(cls, top: Station, ridge: Ridge | None) -> "Curvature":
        section, peak = top.section, top.peak
        root = section.covariance_root(peak)
        size = 1e-4 / max(1.0, root[0, 0] / peak.a)
        pairs = [
            (section.form(peak.a - a, peak.b - b), section.form(peak.a + a, peak.b + b), 2 * size)
            for a, b in (size * root).T
        ]
        if ridge is None:
            return cls(pairs)
        step = 0.01 * max(1.0, top.s)
        before, after = ridge.at(top.s - step), ridge.at(top.s + step)
        bend = (2 * top.loglik - before.loglik - after.loglik) / step**2
        if bend <= 0:
            raise InputError(
                "the likelihood is too flat at its maximum for standard errors; use "
                'method="profile"'
            )
        return cls([*pairs, (before.form, after.form, 2 * step * bend**0.5)], bend**-0.5)

    @quiet
    def effects(self, quantity: Quantity) -> Floats:
        """How far one deviation in each direction moves the working value."""
        return np.array(
            [(quantity.working(up) - quantity.working(down)) / gap for down, up, gap in self.pairs]
        )
