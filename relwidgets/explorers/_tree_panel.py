"""The fault-tree diagram: js/tree.js draws it live, and matplotlib for files."""

from collections.abc import Mapping, Sequence
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from ..live._format import format_number
from ..live._heat_map import color_table
from ..live._panels import Panel
from ..live._theme import print_color
from ._tree_layout import MAX_SYMBOLS, ROW, Symbol, TreeOutline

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
    "xor": [*_OR, ("M", -13, 18), ("Q", 0, 7, 13, 18), ("Q", 0, 7, -13, 18)],
    "not": [
        ("M", -11, 13),
        ("L", 0, -7),
        ("Q", -7, -14, 0, -14),
        ("Q", 7, -14, 0, -7),
        ("L", 11, 13),
        ("L", -11, 13),
    ],
    "transfer": [("M", -12, 10), ("L", 0, -13), ("L", 12, 10), ("L", -12, 10)],
}
_MOST_REVEALED = 8
_RADIUS = 12
_STATE_COLORS = {"failed": "red", "perfect": "green"}
_STATE_MARKS = {"failed": "✕", "perfect": "✓"}


class TreePanel(Panel):
    """``values`` are those of the diagram's controls, and ``marked`` names stand out.

    ``settled`` says which events have occurred or cannot; ``importance`` covers the others.
    """

    _module = "tree"

    def __init__(
        self,
        outline: TreeOutline,
        values: Mapping[str, Any],
        importance: Mapping[str, float],
        settled: Mapping[str, bool],
        *,
        marked: Sequence[str] = (),
        tallest: int = 250,
    ) -> None:
        self._found = outline.search(values["search"])
        self._marked = [*self._found, *marked]
        revealed = frozenset([*self._found[:_MOST_REVEALED], *marked])
        self._layout = outline.lay_out(frozenset(values["toggled"]), revealed)
        self._labels, self._importance, self._settled = outline.tree.labels, importance, settled
        self._values = {name: values[name] for name in ("failed", "perfect", "toggled", "search")}
        self._largest = max([0.0, *importance.values()]) or 1.0
        self._tallest, self.title = tallest, "Fussell-Vesely importance"

    @property
    def _height(self) -> int:
        return max(60, int(self._layout.height * min(1.2, 700 / self._layout.width)))

    def _event(self, name: str) -> dict[str, str]:
        if name in self._settled:
            state = "failed" if self._settled[name] else "perfect"
            return {"state": state, "mark": _STATE_MARKS[state], "value": state, "fill": ""}
        share, shades = self._importance[name], _shades()
        value = (
            "<0.1%" if 0 < share < 0.001 else f"{100 * share:z.{0 if abs(share) > 0.095 else 1}f}%"
        )
        fill = shades[round(max(share, 0) / self._largest * (len(shades) - 1))]
        return {"state": "", "mark": "", "value": value, "fill": fill}

    def _wire(self, symbol: Symbol) -> list[tuple[float, float]]:
        above = self._layout.symbols[symbol.parent]
        level = symbol.y - ROW / 2 + 1
        return [(above.x, above.y), (above.x, level), (symbol.x, level), (symbol.x, symbol.y)]

    def _traits(self) -> dict[str, Any]:
        """The drawing is apart from the state, because a slider changes only the colours."""
        symbols = self._layout.symbols
        drawing = {
            "size": [self._layout.width, self._layout.height],
            "height": min(self._layout.height, self._tallest),
            "row": ROW,
            "radius": _RADIUS,
            "outlines": {
                k: " ".join(str(w) for step in o for w in step) for k, o in _OUTLINES.items()
            },
            "symbols": [
                [
                    s.kind,
                    s.key,
                    s.text,
                    s.mark,
                    s.x,
                    s.y,
                    s.parent,
                    s.hidden,
                    self._labels.get(s.key, ""),
                ]
                for s in symbols
            ],
        }
        events = dict.fromkeys(symbol.key for symbol in symbols if symbol.kind == "event")
        state = {
            "largest": f"{format_number(100 * self._largest, 2)} %",
            "events": [[name, *self._event(name).values()] for name in events],
            "marked": self._marked[:MAX_SYMBOLS],
            "found": len(self._found),
            **self._values,
        }
        return {"drawing": drawing, "state": state}

    def _draw(self, axes: "Axes") -> None:
        from matplotlib.collections import LineCollection
        from matplotlib.patches import Circle, PathPatch
        from matplotlib.path import Path

        codes = {"M": Path.MOVETO, "L": Path.LINETO, "Q": Path.CURVE3}
        size = max(1.0, 8 * min(1.0, 700 / self._layout.width))
        write = partial(axes.text, ha="center", va="center", size=size, zorder=4)
        axes.set(xlim=(0, self._layout.width), ylim=(self._layout.height, 0), aspect="equal")
        wires = [self._wire(symbol) for symbol in self._layout.symbols[1:]]
        axes.add_collection(LineCollection(wires, colors="#777777", linewidths=0.8, zorder=1))
        for symbol in self._layout.symbols:
            x, y = symbol.x, symbol.y
            if symbol.kind == "event":
                event = self._event(symbol.key)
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
            if symbol.kind == "transfer" or symbol.hidden:
                write(x, y + 29, symbol.text + (f"\n+{symbol.hidden}" if symbol.hidden else ""))
            else:
                write(x + 7, y - 17, symbol.text, ha="left")

    def _tables(self) -> list[tuple[str, dict[str, Any]]]:
        return [
            (
                "importance",
                {"name": list(self._importance), "value": list(self._importance.values())},
            )
        ]


@cache
def _shades() -> list[str]:
    return ["#" + bytes(color[:3]).hex() for color in color_table()[:-1]]
