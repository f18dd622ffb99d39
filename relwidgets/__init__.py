"""Reliability engineering that you can drag with a slider."""

from typing import TYPE_CHECKING

from .core._errors import InputError
from .core._lazy import lazy_attributes
from .core._progress import progress

__version__ = "0.1.0"

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Button",
    "Choice",
    "Dendrogram",
    "Explorer",
    "HLine",
    "HeatMap",
    "Histogram",
    "InputError",
    "KeyNumber",
    "Line",
    "Plot",
    "Point",
    "RangeSlider",
    "Scatter",
    "Shape",
    "Slider",
    "Table",
    "Toggle",
    "VLine",
    "aging",
    "explore",
    "explorers",
    "faulttree",
    "live",
    "papers",
    "progress",
]

if TYPE_CHECKING:
    from . import aging, explorers, faulttree, live, papers
    from .live import *  # noqa: F403
else:
    _SUBPACKAGES = ("aging", "explorers", "faulttree", "live", "papers")
    __getattr__, __dir__ = lazy_attributes(
        __name__, {name: None if name in _SUBPACKAGES else ".live" for name in __all__}
    )
