"""A corrugated-core heat shield through re-entry, in three rival models. Units are SI."""

from ._depth import DepthStudy, peak_statistics
from ._loads import Phase, reentry
from ._panel import Material, Panel
from ._solver import History, solve

__all__ = [
    "DepthStudy",
    "History",
    "Material",
    "Panel",
    "Phase",
    "peak_statistics",
    "reentry",
    "solve",
]
