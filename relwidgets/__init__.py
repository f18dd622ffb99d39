"""Reliability engineering that you can drag with a slider."""

from typing import TYPE_CHECKING

from .core._errors import InputError
from .core._lazy import lazy_attributes
from .core._progress import progress
from .core._version import __version__ as __version__

__all__ = [
    "Axis",
    "Band",
    "Bars",
    "Button",
    "Choice",
    "Column",
    "Dendrogram",
    "Explorer",
    "HLine",
    "HeatMap",
    "Histogram",
    "InputError",
    "KeyNumber",
    "Line",
    "Number",
    "Plot",
    "Point",
    "RangeSlider",
    "Scatter",
    "Shape",
    "Slider",
    "Table",
    "TableInput",
    "Toggle",
    "VLine",
    "aging",
    "contamination",
    "explore",
    "explorers",
    "faulttree",
    "fuzzy",
    "lifedata",
    "live",
    "modelform",
    "papers",
    "prognostics",
    "progress",
    "read_table",
    "thermal",
    "tolerance",
]

if TYPE_CHECKING:
    from . import (
        aging,
        contamination,
        explorers,
        faulttree,
        fuzzy,
        lifedata,
        live,
        modelform,
        papers,
        prognostics,
        thermal,
        tolerance,
    )
    from .core._tables.reader import read_table
    from .live import *  # noqa: F403
else:
    _SUBPACKAGES = (
        "aging",
        "contamination",
        "explorers",
        "faulttree",
        "fuzzy",
        "lifedata",
        "live",
        "modelform",
        "papers",
        "prognostics",
        "thermal",
        "tolerance",
    )
    __getattr__, __dir__ = lazy_attributes(
        __name__,
        dict.fromkeys(__all__, ".live")
        | dict.fromkeys(_SUBPACKAGES)
        | {"read_table": ".core._tables.reader"},
    )
