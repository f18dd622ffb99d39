"""Places a fault tree's gates and events on a page, top event first."""

from dataclasses import dataclass

from ..core._errors import InputError
from ..faulttree import And, AtLeast, Gate

MAX_SYMBOLS = 600
ROW = 58
_TOP = 28
_LONGEST_NAME = 12


@dataclass
class Symbol:
    """``kind`` is "and", "or", "atleast", "event", or "transfer" for a gate drawn elsewhere."""

    kind: str
    name: str
    parent: int
    y: float
    x: float = 0.0
    mark: str = ""

    @property
    def text(self) -> str:
        fits = len(self.name) <= _LONGEST_NAME
        return self.name if fits else self.name[: _LONGEST_NAME - 1] + "…"


@dataclass(frozen=True)
class TreeLayout:
    symbols: list[Symbol]
    width: float
    height: float


def lay_out(top: Gate) -> TreeLayout:
    """Leaves get a column each, and a gate stands midway between its outer inputs."""
    symbols: list[Symbol] = []
    drawn: dict[Gate, Symbol] = {}
    stack: list[tuple[Gate | str, int]] = [(top, -1)]
    edge = 8.0
    while stack:
        if len(symbols) >= MAX_SYMBOLS:
            raise InputError(f"the diagram can show up to {MAX_SYMBOLS} gates and events")
        item, parent = stack.pop()
        y = symbols[parent].y + ROW if symbols else _TOP
        if isinstance(item, Gate) and item not in drawn:
            kind = (
                "atleast" if isinstance(item, AtLeast) else "and" if isinstance(item, And) else "or"
            )
            mark = f"{item.k}/{len(item.inputs)}" if isinstance(item, AtLeast) else ""
            drawn[item] = Symbol(kind, item.name or "", parent, y, mark=mark)
            stack += [(child, len(symbols)) for child in reversed(item.inputs)]
            symbols.append(drawn[item])
            continue
        if isinstance(item, Gate):
            drawn[item].name = drawn[item].name or f"gate {list(drawn).index(item) + 1}"
        kind, name = ("event", item) if isinstance(item, str) else ("transfer", drawn[item].name)
        leaf = Symbol(kind, name, parent, y)
        column = max(43, 7 * len(leaf.text) + 6)
        leaf.x, edge = edge + column / 2, edge + column
        symbols.append(leaf)
    spans: dict[int, list[float]] = {}
    for index in reversed(range(len(symbols))):
        if index in spans:
            symbols[index].x = (min(spans[index]) + max(spans[index])) / 2
        spans.setdefault(symbols[index].parent, []).append(symbols[index].x)
    width = max(edge + 8, *(symbol.x + 12 + 7 * len(symbol.text) for symbol in drawn.values()))
    return TreeLayout(symbols, width, max(symbol.y for symbol in symbols) + 42)
