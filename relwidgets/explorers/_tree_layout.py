"""Decides which gates of a fault tree are unfolded, and places what shows on a page."""

from collections import deque
from collections.abc import Collection
from dataclasses import dataclass
from functools import lru_cache

from ..core._errors import InputError
from ..faulttree import AtLeast, FaultTree, Gate

MAX_SYMBOLS = 4000
EVERY_GATE = "*"
ROW = 58
_TOP = 28
_LONGEST_NAME = 12
_FIRST_VIEW = 24  # symbols


@dataclass
class Symbol:
    """``kind`` is a gate's type, "event", or "transfer" for a gate that is drawn elsewhere.

    ``key`` is the name, or stands in for it in a gate that has none.
    """

    kind: str
    key: str
    name: str
    parent: int
    y: float
    x: float = 0.0
    mark: str = ""
    hidden: int = 0  # inputs that are folded away

    @property
    def text(self) -> str:
        fits = len(self.name) <= _LONGEST_NAME
        return self.name if fits else f"{self.name[:5]}…{self.name[6 - _LONGEST_NAME :]}"


@dataclass(frozen=True, eq=False)
class TreeLayout:
    symbols: list[Symbol]
    width: float
    height: float


class TreeOutline:
    def __init__(self, tree: FaultTree) -> None:
        self.tree = tree
        self._parents: dict[Gate | str, Gate | None] = {tree.top: None}
        self._keys: dict[Gate | str, str] = {}
        self._at_first: set[Gate] = set()
        queue, shown = deque[Gate | str]([tree.top]), 1
        while queue:
            item = queue.popleft()
            self._keys[item] = item if isinstance(item, str) else item.name or f"#{len(self._keys)}"
            if isinstance(item, Gate):
                visible = self._parents[item] in self._at_first
                if item is tree.top or (visible and shown + len(item.inputs) <= _FIRST_VIEW):
                    self._at_first.add(item)
                    shown += len(item.inputs)
                new = [child for child in dict.fromkeys(item.inputs) if child not in self._parents]
                self._parents |= dict.fromkeys(new, item)
                queue += new
        self.lay_out = lru_cache(maxsize=2)(self._lay_out)

    def search(self, text: str) -> list[str]:
        """The gates and events whose name or label holds the text, exact matches first."""
        wanted, labels = text.strip().casefold(), self.tree.labels
        keys = [key for key in self._keys.values() if wanted and not key.startswith("#")]
        found = [key for key in keys if wanted in f"{key}\n{labels.get(key, '')}".casefold()]
        return sorted(found, key=lambda key: key.casefold() != wanted)

    def _unfolded(self, toggled: Collection[str], revealed: Collection[str]) -> set[Gate]:
        gates = [item for item in self._keys if isinstance(item, Gate)]
        unfolded = set(gates if EVERY_GATE in toggled else self._at_first)
        for item in (item for item, key in self._keys.items() if key in revealed):
            while parent := self._parents[item]:
                unfolded.add(item := parent)
        return unfolded ^ {gate for gate in gates if self._keys[gate] in toggled}

    def _lay_out(self, toggled: frozenset[str], revealed: frozenset[str]) -> TreeLayout:
        """Leaves get a column each, and a gate stands midway between its outer inputs."""
        unfolded = self._unfolded(toggled, revealed)
        symbols: list[Symbol] = []
        drawn: dict[Gate, Symbol] = {}
        stack: list[tuple[Gate | str, int]] = [(self.tree.top, -1)]
        edge = 8.0
        while stack:
            if len(symbols) >= MAX_SYMBOLS:
                raise InputError(
                    f"the diagram shows up to {MAX_SYMBOLS:,} symbols; fold some gates"
                )
            item, parent = stack.pop()
            key, y = self._keys[item], symbols[parent].y + ROW if symbols else _TOP
            if isinstance(item, str):
                symbol = Symbol("event", key, key, parent, y)
            elif item in drawn:
                symbol = Symbol("transfer", key, key, parent, y)
                drawn[item].name = key
            else:
                symbol = Symbol(type(item).__name__.lower(), key, item.name or "", parent, y)
                symbol.mark = f"{item.k}/{len(item.inputs)}" if isinstance(item, AtLeast) else ""
                if item in unfolded:
                    drawn[item] = symbol
                    stack += [(child, len(symbols)) for child in reversed(item.inputs)]
                else:
                    symbol.hidden = len(item.inputs)
            symbols.append(symbol)
            if drawn.get(item) is not symbol:  # type: ignore[arg-type]
                column = max(43, 7.4 * len(symbol.text) + 6)
                symbol.x, edge = round(edge + column / 2), edge + column
        spans: dict[int, list[float]] = {}
        for index in reversed(range(len(symbols))):
            if index in spans:
                symbols[index].x = (min(spans[index]) + max(spans[index])) / 2
            spans.setdefault(symbols[index].parent, []).append(symbols[index].x)
        width = max(
            [edge + 8, *(symbol.x + 12 + 7 * len(symbol.text) for symbol in drawn.values())]
        )
        return TreeLayout(symbols, width, max(symbol.y for symbol in symbols) + 42)
