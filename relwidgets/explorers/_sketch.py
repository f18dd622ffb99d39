"""A panel for drawings without axes, such as a circuit."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..live._panels import Panel
from ..live._theme import PALETTE

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass
class Sketch(Panel):
    """Coordinates are pixels from the top left, in a box that shrinks to fit its place."""

    width: int
    height: int
    title: str = ""
    _paths: list[dict[str, Any]] = field(default_factory=list)
    _texts: list[dict[str, Any]] = field(default_factory=list)
    _module = "sketch"

    def line(self, points: ArrayLike, color: str = "ink", *, fill: float = 0.0) -> None:
        """Join the points. With ``fill``, an opacity, they make a closed shape."""
        corners = np.round(np.asarray(points, dtype=float), 1).tolist()
        self._paths.append(
            {"points": corners + corners[:1] * bool(fill), "color": color, "fill": fill}
        )

    def box(
        self, x: float, y: float, width: float, height: float, color: str = "ink", fill: float = 0.1
    ) -> None:
        self.line(
            [(x, y), (x + width, y), (x + width, y + height), (x, y + height)], color, fill=fill
        )

    def dot(
        self, x: float, y: float, radius: float = 2.5, color: str = "ink", fill: float = 1.0
    ) -> None:
        angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
        self.line(
            np.column_stack([x + radius * np.cos(angles), y + radius * np.sin(angles)]),
            color,
            fill=fill,
        )

    def text(
        self, x: float, y: float, text: str, anchor: str = "middle", color: str = "ink"
    ) -> None:
        """``anchor`` is "start", "middle" or "end"."""
        self._texts.append(
            {"x": round(x), "y": round(y), "text": text, "anchor": anchor, "color": color}
        )

    @property
    def _height(self) -> int:
        return self.height

    def _traits(self) -> dict[str, Any]:
        box = {"width": self.width, "height": self.height, "title": self.title}
        return {"state": box | {"paths": self._paths, "texts": self._texts}}

    def _draw(self, axes: "Axes") -> None:
        for path in self._paths:
            x, y = np.array(path["points"]).T
            axes.plot(x, y, color=PALETTE[path["color"]][0], linewidth=1)
            if path["fill"]:
                axes.fill(x, y, color=PALETTE[path["color"]][0], alpha=path["fill"], linewidth=0)
        for item in self._texts:
            side = {"start": "left", "middle": "center", "end": "right"}[item["anchor"]]
            color = PALETTE[item["color"]][0]
            axes.text(item["x"], item["y"], item["text"], ha=side, va="center", size=8, color=color)
        axes.set(xlim=(0, self.width), ylim=(self.height, 0), aspect="equal")

    def _tables(self) -> list[tuple[str, dict[str, Any]]]:
        return []
