"""The live renderer: one scene on a bqplot figure whose marks are patched in place."""

import io
from typing import Any

import bqplot
import ipywidgets
import numpy as np
from PIL import Image

from ..core._checks import Floats
from ._axes import Scale
from ._primitives import Dots, Labels, Path, Primitive, Raster
from ._relay import patch
from ._scene import Handle, Scene
from ._theme import css_color
from ._widgets import Handler, Widgets

_MARK_CLASSES = {Path: bqplot.Lines, Dots: bqplot.Lines, Labels: bqplot.Label, Raster: bqplot.Image}


class LivePlot:
    def __init__(self, scene: Scene, handle: Handler) -> None:
        self._scene, self._handle, self.widgets = scene, handle, Widgets()
        own = self.widgets.own
        self._scales = {
            name: own(
                (bqplot.LogScale if scale.log else bqplot.LinearScale)(
                    min=scale.low, max=scale.high, allow_padding=False
                )
            )
            for name, scale in (("x", scene.window.x), ("y", scene.window.y))
        }
        self._x_axis = own(bqplot.Axis(scale=self._scales["x"], label_offset="37px"))
        self._y_axis = own(bqplot.Axis(scale=self._scales["y"], side="left"))
        self._figure = bqplot.Figure(
            axes=[self._x_axis, self._y_axis],
            scale_x=self._scales["x"],
            scale_y=self._scales["y"],
            padding_y=0,
            display_toolbar=False,
            layout=own(ipywidgets.Layout()),
        )
        own(self._figure)
        self._marks: list[Any] = []
        self._images: list[Any] = []
        self._handles: dict[str, Any] = {}
        self._moving_handle = False
        self._caption = self.widgets.module("caption", self._on_caption)
        self.root = self.widgets.box("rw-plot", self._caption, self._figure)

    def accepts(self, item: object) -> bool:
        """A bqplot scale cannot change between linear and logarithmic."""
        own = self._scene.window
        return isinstance(item, Scene) and (own.x.log, own.y.log) == (
            item.window.x.log,
            item.window.y.log,
        )

    def draw(self, scene: Scene, held: bool) -> int:
        self._scene = scene
        window, margins = scene.window, scene.margins
        messages = _patch_axis(self._x_axis, window.x, scene.x_ticks, label=scene.plot.x.title)
        y_label = {"label": scene.plot.y.title, "label_offset": f"{margins.left - 14}px"}
        messages += _patch_axis(self._y_axis, window.y, scene.y_ticks, **y_label)
        unused, self._marks = self._marks, []
        for primitive in scene.primitives:
            wanted, traits = _MARK_CLASSES[type(primitive)], _traits(primitive, scene)
            if wanted is bqplot.Image:
                messages += self._load_image(traits["image"])
                traits["image"] = self._images[0]
            mark = next((mark for mark in unused if type(mark) is wanted), None)
            if mark is None:
                mark = self._new_mark(wanted, traits)
                messages += 1
            else:
                unused.remove(mark)
                messages += patch(mark, **traits)
            self._marks.append(mark)
        handles = [self._place_handle(handle, held) for handle in scene.handles]
        height = window.height + margins.top + margins.bottom
        messages += patch(self._figure.layout, height=f"{height:.0f}px")
        messages += patch(self._figure, marks=self._marks + handles, fig_margin=margins._asdict())
        for mark in unused:
            self.widgets.discard(mark)
        return messages + patch(self._caption, state=_caption(scene))

    def _load_image(self, png: bytes) -> int:
        """bqplot notices a new image widget but not new pixels, so two widgets take turns."""
        if self._images and self._images[0].value == png:
            return 0
        if len(self._images) < 2:
            self._images.append(self.widgets.own(ipywidgets.Image(layout=self._figure.layout)))
        self._images.reverse()
        return patch(self._images[0], value=png)

    def _new_mark(self, wanted: Any, traits: dict[str, Any]) -> Any:
        fixed = {"scales": self._scales, "preserve_domain": {"x": True, "y": True}}
        return self.widgets.own(wanted(**fixed, **traits))

    def _place_handle(self, handle: Handle, held: bool) -> Any:
        x, y = (np.array([coordinate]) for coordinate in handle.position)
        if handle.name not in self._handles:
            self._handles[handle.name] = self._new_handle(handle, x, y)
        elif not held:  # during a drag the pointer is ahead of the frame
            self._moving_handle = True
            try:
                patch(self._handles[handle.name], x=x, y=y)
            finally:
                self._moving_handle = False
        return self._handles[handle.name]

    def _new_handle(self, handle: Handle, x: Floats, y: Floats) -> Any:
        control = handle.control
        style = {"colors": [css_color("orange")], "stroke": css_color("ink"), "default_size": 170}
        moves = {
            "enable_move": True,
            "update_on_move": True,
            "apply_clip": False,
            "restrict_x": control.y[0] == control.y[1],
            "restrict_y": control.x[0] == control.x[1],
        }
        mark = self._new_mark(bqplot.Scatter, {"x": x, "y": y, **style, **moves})

        def moved(_change: Any) -> None:
            if not self._moving_handle and np.isfinite([mark.x[0], mark.y[0]]).all():
                self._handle("set", {handle.name: control._nearest(mark.x[0], mark.y[0])})

        self.widgets.listen_to(mark)
        mark.observe(moved, ["x", "y"])
        mark.on_drag_start(lambda *_: self._handle("hold", True))
        mark.on_drag_end(lambda *_: self._handle("hold", False))
        return mark

    def _on_caption(self, message: list[Any]) -> None:
        action, argument = message
        if action == "resize":
            self._handle("resize", (self._scene.index, argument))
        else:
            lines = [[css_color(color), text] for color, text in self._scene.readout(*argument)]
            self._caption.send({"readout": lines})


def _patch_axis(axis: Any, scale: Scale, ticks: dict[float, str], **traits: Any) -> int:
    """In this order, because bqplot redraws in transitions that keep the labels they began with."""
    labels = {_javascript_text(at): text for at, text in ticks.items()}
    values = np.array(list(ticks), dtype=np.float64)
    return (
        patch(axis, tick_labels=labels, **traits)
        + patch(axis, tick_values=values, num_ticks=None if ticks else 0)
        + patch(axis.scale, min=scale.low, max=scale.high)
    )


def _javascript_text(value: float) -> str:
    """bqplot looks a tick's label up under JavaScript's spelling of its value."""
    if value == 0 or 1e-6 <= abs(value) < 1e21:
        return np.format_float_positional(value + 0.0, trim="-")
    return np.format_float_scientific(value, trim="-", exp_digits=1)


def _traits(primitive: Primitive, scene: Scene) -> dict[str, Any]:
    if isinstance(primitive, Raster):
        return {"image": _png(primitive), "x": scene.window.x.ends, "y": scene.window.y.ends}
    x, y, colors = primitive.x, primitive.y, [css_color(primitive.color)]
    if isinstance(primitive, Labels):
        style = {"default_size": 11, "font_weight": "normal", "align": "middle"}
        return {
            "x": x,
            "y": y,
            "text": np.array(primitive.texts, dtype=str),
            "colors": colors,
            **style,
        }
    if isinstance(primitive, Dots):
        # One path of round-capped points draws many times faster than bqplot's own scatter.
        x, y = (np.column_stack([values, values * np.nan]).ravel() for values in (x, y))
        primitive = Path(x, y, primitive.color, primitive.size, opacity=0.8 * primitive.opacity)
    end = np.flatnonzero(np.isfinite(y)).max(initial=-1) + 1  # bqplot trips on a trailing gap
    return {
        "x": x[:end],
        "y": y[:end],
        "colors": colors,
        "stroke_width": primitive.width,
        "line_style": primitive.dash,
        "opacities": [primitive.opacity],
        "fill": "inside" if primitive.fill else "none",
        "fill_colors": colors,
        "fill_opacities": [primitive.fill],
    }


def _png(raster: Raster) -> bytes:
    image = Image.fromarray(np.ascontiguousarray(raster.pixels))
    image.putpalette(raster.table.tobytes(), "RGBA")
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=1)
    return buffer.getvalue()


def _caption(scene: Scene) -> dict[str, Any]:
    bar, colors = None, scene.window.colors
    if scene.bar and colors:
        bar = {"label": scene.bar[0], "ticks": _bar_ticks(scene.bar[1], colors)}
    return {
        "title": scene.plot.title,
        "legend": [entry._asdict() | {"color": css_color(entry.color)} for entry in scene.legend],
        "note": scene.note,
        "bar": bar,
        "margins": scene.margins._asdict(),
    }


def _bar_ticks(ticks: dict[float, str], colors: Scale) -> list[list[Any]]:
    return [[float(colors.fraction(at)), text] for at, text in ticks.items()]
