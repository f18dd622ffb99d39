"""The fault-tree diagram: js/tree.js draws it live, and matplotlib for files."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from ..live._format import format_number
from ..live._heat_map import color_table
from ..live._panels import Panel
from ..live._theme import print_color
from ._tree_layout import ROW, Symbol, TreeLayout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Outlines about a symbol's centre, as path commands that SVG and matplotlib share.
_AND = [
    ("M", -13, 13),
    ("L", -13, -1),
    ("Q", -13, -13, 0, -13),
    ("Q", 13, -13, 13, -1),
    ("L", 13, 13),
    ("L", -13, 13),
]
_OR = [("M", -13, 14), ("Q", -14, -6, 0, -14), ("Q", 14, -6, 13, 14), ("Q", 0, 3, -13, 14)]
_OUTLINES: dict[str, list[Any]] = {
    "and": _AND,
    "or": _OR,
    "atleast": _OR,
    "transfer": [("M", -12, 10), ("L", 0, -13), ("L", 12, 10), ("L", -12, 10)],
}
_RADIUS = 12
_STATE_COLORS = {"failed": "red", "perfect": "green"}
_STATE_MARKS = {"failed": "✕", "perfect": "✓"}


class TreePanel(Panel):
    """``states`` holds "failed" or "perfect" for settled events, and ``importance`` the others."""

    _module = "tree"

    def __init__(
        self,
        layout: TreeLayout,
        importance: Mapping[str, float],
        states: Mapping[str, str],
        clicked: Mapping[str, tuple[str, ...]],
        title: str,
    ) -> None:
        self._layout, self._importance, self._states = layout, importance, states
        self._clicked, self.title = clicked, title
        self._largest = max(importance.values(), default=0) or 1.0

    @property
    def _height(self) -> int:
        return int(self._layout.height * min(1.2, 700 / self._layout.width))

    def _event(self, name: str) -> dict[str, str]:
        if state := self._states.get(name):
            return {"state": state, "mark": _STATE_MARKS[state], "value": state, "fill": ""}
        share = self._importance[name]
        shades = color_table()[:-1]
        red, green, blue, _ = shades[round(share / self._largest * (len(shades) - 1))]
        value = "<0.1%" if 0 < share < 0.001 else f"{100 * share:.{0 if share > 0.095 else 1}f}%"
        return {
            "state": "",
            "mark": "",
            "value": value,
            "fill": f"#{red:02x}{green:02x}{blue:02x}",
            "detail": f"importance {format_number(100 * share)} %",
        }

    def _wire(self, symbol: Symbol) -> list[tuple[float, float]]:
        above = self._layout.symbols[symbol.parent]
        level = symbol.y - ROW / 2 + 3
        return [(above.x, above.y), (above.x, level), (symbol.x, level), (symbol.x, symbol.y)]

    def _state(self) -> dict[str, Any]:
        symbols = self._layout.symbols
        wires = ("M" + "L".join(f"{x:g},{y:g}" for x, y in self._wire(s)) for s in symbols[1:])
        return {
            "title": self.title,
            "largest": f"{format_number(100 * self._largest, 2)} %",
            "drawing": {
                "size": [self._layout.width, self._layout.height],
                "radius": _RADIUS,
                "wires": "".join(wires),
                "outlines": {
                    k: " ".join(str(w) for step in o for w in step) for k, o in _OUTLINES.items()
                },
                "symbols": [[s.kind, s.name, s.text, s.mark, s.x, s.y] for s in symbols],
            },
            "events": [[s.name, self._event(s.name)] for s in symbols if s.kind == "event"],
            **{state: list(names) for state, names in self._clicked.items()},
        }

    def _draw(self, axes: "Axes") -> None:
        from matplotlib.patches import Circle, PathPatch
        from matplotlib.path import Path

        codes = {"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3}
        size = 8 * min(1.0, 700 / self._layout.width)
        write = partial(axes.text, ha="center", va="center", size=size, zorder=4)
        axes.set(xlim=(0, self._layout.width), ylim=(self._layout.height, 0), aspect="equal")
        for symbol in self._layout.symbols:
            x, y = symbol.x, symbol.y
            if symbol.parent >= 0:
                axes.plot(*zip(*self._wire(symbol), strict=True), color="#777777", lw=0.8, zorder=1)
            if symbol.kind == "event":
                event = self._event(symbol.name)
                fill = event["fill"] or print_color(_STATE_COLORS[event["state"]])
                axes.add_patch(Circle((x, y), _RADIUS, fc=fill, ec="#222222", lw=0.8, zorder=2))
                write(x, y, event["mark"], color="white")
                write(x, y + 28, f"{symbol.text}\n{event['value']}")
                continue
            steps = [
                (step[0], step[i : i + 2])
                for step in _OUTLINES[symbol.kind]
                for i in range(1, len(step), 2)
            ]
            path = Path([(x + dx, y + dy) for _, (dx, dy) in steps], [codes[c] for c, _ in steps])
            axes.add_patch(PathPatch(path, fc="#f2f2f2", ec="#222222", lw=0.9, zorder=2))
            write(x, y + 1, symbol.mark, size=size * 0.8)
            if symbol.kind == "transfer":
                write(x, y + 22, symbol.text)
            else:
                write(x + 7, y - 17, symbol.text, ha="left")

    def _tables(self) -> list[tuple[str, dict[str, Any]]]:
        return [
            (
                "importance",
                {"name": list(self._importance), "value": list(self._importance.values())},
            )
        ]
