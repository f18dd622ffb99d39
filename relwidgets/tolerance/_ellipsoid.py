"""The largest confidence ellipsoid inside the linearised tolerance region.

The ellipsoid touches the face s·x = d at χ² = d² / (s Σ sᵀ). That needs no inverse of S or Σ, so it
holds for any number of outputs and any rank.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..core._checks import Floats


@dataclass(frozen=True, eq=False)
class Suitability:
    """The inscribed ellipsoid.

    Attributes:
        chi2: Its squared radius in standard deviations; 0 once the centre is outside.
        probability: The share of devices inside it, a lower bound on the linearised yield.
        dof: The degrees of freedom: the rank of the covariance.
        limiting_output, limiting_side: The face that it touches; "low" or "high".
        contact: Where it touches, as changes of the logarithms. It is the centre if ``chi2`` is
            0 or infinite.
    """

    chi2: float
    probability: float
    dof: int
    limiting_output: str
    limiting_side: str
    contact: Floats


@dataclass(frozen=True)
class Faces:
    """The region normals @ x <= room, with a row for each finite limit."""

    normals: Floats
    room: Floats
    outputs: np.ndarray
    is_high: np.ndarray

    @classmethod
    def of(cls, sensitivities: Floats, values: Floats, limits: Floats) -> "Faces":
        outputs, sides = np.nonzero(np.isfinite(limits))
        signs = 2.0 * sides - 1
        room = signs * (limits[outputs, sides] - values[outputs])
        return cls(signs[:, None] * sensitivities[outputs], room, outputs, sides == 1)

    def deviations(self, covariance: Floats, added: Floats) -> Floats:
        """Across each face, with a row for each row of added variances."""
        normals = self.normals
        variances = ((normals @ covariance) * normals).sum(axis=1) + added @ (normals**2).T
        # Where correlated parts cancel, what is left is rounding.
        noise = 1e-14 * (np.abs(normals) @ np.sqrt(np.diag(covariance))) ** 2
        return np.sqrt(np.where(variances > noise, variances, 0))

    def margins(self, covariance: Floats, changes: Floats, added: Floats) -> Floats:
        """The distance to each face in standard deviations; negative beyond it."""
        return in_deviations(
            self.room - changes @ self.normals.T, self.deviations(covariance, added)
        )


def in_deviations(room: Floats, deviations: Floats) -> Floats:
    with np.errstate(all="ignore"):
        return np.where(deviations > 0, room / deviations, np.where(room >= 0, np.inf, -np.inf))


def content(margin: Floats | float, dof: np.ndarray | int) -> Floats:
    """The probability inside the ellipsoid that reaches this many standard deviations."""
    return special.chdtr(np.maximum(dof, 1), np.clip(margin, 0, 1e100) ** 2)


def needed_margin(probability: float, dof: np.ndarray | int) -> Floats:
    return np.sqrt(special.chdtri(np.maximum(dof, 1), 1 - probability))
