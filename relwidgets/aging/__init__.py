"""Aging studies: uncertain parts in a fault tree, followed through time."""

from ..core._uncertain import Normal, Rectangular, StudentT, Triangular, Uncertain, type_a
from ._multivariate import Clustering, PrincipalComponents, cluster, pca
from ._parts import FixedPart, LifetimePart, Part, WeibullPart
from ._results import AgingResult, ImportanceResult, SensitivityResult
from ._study import AgingStudy

__all__ = [
    "AgingResult",
    "AgingStudy",
    "Clustering",
    "FixedPart",
    "ImportanceResult",
    "LifetimePart",
    "Normal",
    "Part",
    "PrincipalComponents",
    "Rectangular",
    "SensitivityResult",
    "StudentT",
    "Triangular",
    "Uncertain",
    "WeibullPart",
    "cluster",
    "pca",
    "type_a",
]
