"""The toolkit: bind a function to controls, and describe the plots that it draws."""

from ._column_choice import Column
from ._controls import Button, Choice, Number, Point, RangeSlider, Slider, Toggle
from ._dendrogram import Dendrogram
from ._explorer import Explorer, explore
from ._heat_map import HeatMap
from ._marks import Band, Bars, Histogram, HLine, Line, Scatter, Shape, VLine
from ._panels import KeyNumber, Table
from ._plot import Axis, Plot
from ._table_input import TableInput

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
    "explore",
]
