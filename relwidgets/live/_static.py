"""The static renderer: a picture through matplotlib, for files and viewers without a kernel."""

import io
import textwrap
import threading
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text

from ._heat_map import color_table
from ._panels import Panel
from ._primitives import Dots, Labels, Path, Primitive, runs
from ._scene import LegendEntry, Scene
from ._stage import Picture
from ._theme import BAND_OPACITY, print_color

_PIXELS_PER_INCH = 88
_POINTS_PER_PIXEL = 0.75
_WIDTH = 8.4  # inches
_CHARACTERS = 120  # that fit in that width
_LINE = 0.19
_lock = threading.Lock()  # matplotlib's font and settings objects are shared


def render(picture: Picture, kind: str, dpi: int) -> bytes:
    """Draw the picture as "png", "svg" or "pdf"."""
    frame = picture.frame
    numbers = "   ·   ".join(
        f"{key.label}: {key.text}".replace(" ", "\xa0") for key in frame.numbers
    )
    heading = [
        line for text in (numbers, *frame.notes) for line in textwrap.wrap(text, _CHARACTERS)
    ]
    heights = [max(_inches(item, len(row)) for item in row) for row in picture.rows]
    top = _LINE * len(heading) + 0.1
    total = top + sum(heights) + 0.01
    buffer = io.BytesIO()
    with _lock:
        figure = Figure((_WIDTH, total), layout="constrained", facecolor="white")
        figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - top / total))
        figure.text(0.01, 1 - 0.06 / total, "\n".join(heading), va="top", size=9, linespacing=1.4)
        grid = figure.add_gridspec(len(heights), 1, height_ratios=heights) if heights else None
        for index, row in enumerate(picture.rows):
            assert grid is not None
            cells = grid[index].subgridspec(1, len(row))
            for column, item in enumerate(row):
                axes = figure.add_subplot(cells[column])
                if isinstance(item, Scene):
                    _draw_scene(axes, item, len(row))
                else:
                    axes.set_axis_off()
                    axes.set_title(item.title, loc="left", size=10, weight="bold")
                    item._draw(axes)
        for text in figure.findobj(Text):
            text.set_parse_math(False)  # a user's dollar signs are dollar signs
        for axes in figure.axes:
            for table in axes.tables:
                for cell in table.get_celld().values():
                    cell.get_text().set_parse_math(False)
        with matplotlib.rc_context({"svg.fonttype": "none"}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(buffer, format=kind, dpi=dpi, facecolor="white")
    return buffer.getvalue()


def _legend_shape(scene: Scene, neighbours: int) -> tuple[int, int]:
    """Columns and rows of a legend that fits above the plot."""
    widest = max((len(entry.label) for entry in scene.legend), default=0) + 7
    columns = max(1, min(len(scene.legend), (_CHARACTERS // neighbours - 10) // widest))
    return columns, -(-len(scene.legend) // columns)


def _inches(item: Scene | Panel, neighbours: int) -> float:
    if isinstance(item, Panel):
        return item._height / _PIXELS_PER_INCH + _LINE * bool(item.title)
    lines = _legend_shape(item, neighbours)[1] + bool(item.plot.title)
    return (item.window.height + 56) / _PIXELS_PER_INCH + _LINE * lines


def _draw_scene(axes: Axes, scene: Scene, neighbours: int) -> None:
    window, plot = scene.window, scene.plot
    axes.set(xscale="log" if window.x.log else "linear", yscale="log" if window.y.log else "linear")
    for order, primitive in enumerate(scene.primitives, start=2):
        _draw_primitive(axes, primitive, order)
    for handle in scene.handles:
        axes.plot(*handle.position, "o", ms=9, mfc=print_color("orange"), mec="black", zorder=1000)
    axes.minorticks_off()
    for axis, ticks, title in (
        (axes.xaxis, scene.x_ticks, plot.x.title),
        (axes.yaxis, scene.y_ticks, plot.y.title),
    ):
        axis.set_ticks(list(ticks), list(ticks.values()), parse_math=False)
        axis.set_label_text(title, size=9.5)
    axes.set(xlim=window.x.ends, ylim=window.y.ends, facecolor="white", axisbelow=True)
    axes.tick_params(labelsize=8.5, color="#999999")
    axes.grid(color="#e8e8e8")
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[["left", "bottom"]].set_color("#777777")
    if plot.equal_scale:
        axes.set_aspect("equal")
    columns, rows = _legend_shape(scene, neighbours)
    if scene.legend:
        legend = axes.legend(
            [_swatch(entry) for entry in scene.legend],
            [" "] * len(scene.legend),
            loc="lower left",
            bbox_to_anchor=(0, 1),
            ncols=columns,
            frameon=False,
            fontsize=8.5,
            borderpad=0,
        )
        for text, entry in zip(legend.get_texts(), scene.legend, strict=True):
            text.set_text(entry.label)  # set late, or a leading underscore would hide it
    axes.set_title(plot.title, loc="left", size=10, weight="bold", pad=6 + 13 * rows)
    if scene.bar and window.colors:
        ramp = ScalarMappable(cmap=ListedColormap(color_table()[:-1] / 255))
        bar = axes.figure.colorbar(ramp, ax=axes, label=scene.bar[0])
        positions = [window.colors.fraction(at) for at in scene.bar[1]]
        bar.set_ticks(positions, labels=list(scene.bar[1].values()), size=8.5, parse_math=False)


def _draw_primitive(axes: Axes, item: Primitive, order: int) -> None:
    if isinstance(item, Path):
        color = print_color(item.color)
        if item.fill:
            outlines = [np.column_stack([item.x[r], item.y[r]]) for r in runs(np.isfinite(item.y))]
            fill = to_rgba(color, item.fill * item.opacity)
            shapes = PolyCollection(outlines, facecolors=[fill], linewidths=0, zorder=order)
            axes.add_collection(shapes, autolim=False)
        style: dict[str, Any] = {"lw": item.width * _POINTS_PER_PIXEL, "ls": item.dash}
        if item.width:
            axes.add_artist(
                Line2D(item.x, item.y, color=color, alpha=item.opacity, zorder=order, **style)
            )
    elif isinstance(item, Dots):
        style = {"ls": "none", "marker": "o", "ms": item.size * _POINTS_PER_PIXEL, "mew": 0}
        color = print_color(item.color)
        axes.add_artist(
            Line2D(item.x, item.y, color=color, alpha=0.8 * item.opacity, zorder=order, **style)
        )
    elif isinstance(item, Labels):
        for x, y, text in zip(item.x, item.y, item.texts, strict=True):
            color = print_color(item.color)
            axes.text(x, y, text, color=color, size=8, ha="center", va="center", zorder=order)
    else:
        layer = axes.inset_axes((0, 0, 1, 1), zorder=order)
        layer.imshow(item.table[item.pixels], aspect="auto", interpolation="nearest")
        layer.set_axis_off()


def _swatch(entry: LegendEntry) -> Line2D | Patch:
    color = print_color(entry.color)
    if entry.swatch in ("band", "bar"):
        return Patch(color=color, alpha=BAND_OPACITY if entry.swatch == "band" else 0.6, lw=0)
    if entry.swatch == "dot":
        return Line2D([], [], color=color, marker="o", ms=5, ls="none")
    return Line2D([], [], color=color, ls=entry.dash, alpha=entry.opacity)
