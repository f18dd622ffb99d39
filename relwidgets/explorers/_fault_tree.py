"""A workbench for a fault tree of any size: typed, uploaded, or made in Python."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..faulttree import CutSets, FaultTree
from ..faulttree._evaluate import top_values
from ..faulttree._importance import importance_measures
from ..faulttree._openpsa_reader import ONE_YEAR, Model
from ..live import Axis, Bars, Choice, Explorer, KeyNumber, Plot, Slider, Table
from ._amplifier import amplifier
from ._display import SYSTEM
from ._tree_controls import Files, NameList, Names, Text, diagram_controls
from ._tree_layout import TreeOutline
from ._tree_panel import TreePanel

_MEASURES = {
    "Fussell-Vesely, criticality": "fussell_vesely",
    "Birnbaum": "birnbaum",
    "risk achievement worth": "raw",
    "risk reduction worth": "rrw",
}
_AXES = {
    "fussell_vesely": Axis("Fussell-Vesely", unit="share", limits=(0, None)),
    "birnbaum": Axis("Birnbaum", unit="0–1"),
    "raw": Axis("achievement worth", unit="×"),
    "rrw": Axis("reduction worth", unit="×"),
}
_BARS, _ROWS, _HEIGHT = 8, 30, 180
_QUICK_NODES = 1500
_ASSUMED = 0.01
_FRESH = {"failed": [], "perfect": [], "toggled": [], "search": "", "cut_set": []}


class _ClickableTable(Table):
    """Clicking row i sets the controls to ``actions[i]``."""

    def __init__(self, data: Any, title: str, actions: list[Any], selected: int = -1) -> None:
        super().__init__(data, title, digits=3)
        self._extra = {"actions": actions, "selected": selected, "height": _HEIGHT - 18}

    def _state(self) -> dict[str, Any]:
        return super()._state() | self._extra


class _Workbench:
    """One tree, with what is slow to find about it kept between frames."""

    def __init__(self, tree: FaultTree, left_out: str = "") -> None:
        missing = [name for name in tree.events if name not in tree.probabilities]
        timeless = not any(
            getattr(m, "depends_on_time", not isinstance(m, float | bool))
            for m in tree.probabilities.values()
        )
        remarks = [
            left_out and f"Not supported, so left out: {left_out}.",
            missing and f"Assumed {_ASSUMED} for {check.listing(missing, 4)}.",
            timeless and "No event of this tree depends on the mission time.",
        ]
        self.notes = [" ".join(map(str, filter(None, remarks)))] if any(remarks) else []
        self.tree = tree._with(tree.top, {**dict.fromkeys(missing, _ASSUMED), **tree.probabilities})
        self.outline = TreeOutline(self.tree)
        self._cut_sets: dict[tuple[Names, Names], CutSets | str] = {}
        self._last_listed: list[frozenset[str]] = []

    def frames(self, values: Mapping[str, Any]) -> Iterator[list[Any]]:
        clicks = values["failed"], values["perfect"]
        changed = self.tree.given(failed=clicks[0], perfect=clicks[1])
        settled, events = changed._settled, self.tree.events
        chances = np.minimum(changed._chances_at(values["time"]) * values["factor"], 1)
        chances[[events.index(name) for name in settled]] = list(settled.values())
        # Certain and impossible events need no new diagram, unless they were house events.
        bdd = (
            changed if self.tree._settled.keys() & {*clicks[0], *clicks[1]} else self.tree
        )._solution.bdd
        top = float(top_values(bdd, chances[:, None].copy())[0])
        zeros = dict.fromkeys(_AXES, np.zeros(len(events)))
        measures = importance_measures(bdd, chances, self.tree._coherent) if top else zeros
        shares = dict(zip(events, measures["fussell_vesely"].tolist(), strict=True))
        free = {name: share for name, share in shares.items() if name not in settled}
        diagram = TreePanel(
            self.outline, values, free, settled, marked=values["cut_set"], tallest=222
        )
        ranking = _ranking(events, measures[values["measure"]], settled, _AXES[values["measure"]])

        def frame(
            numbers: list[KeyNumber], listed: list[frozenset[str]], notes: list[str]
        ) -> list[Any]:
            table = _cut_set_table(
                listed, dict(zip(events, chances, strict=True)), values["cut_set"]
            )
            return [
                KeyNumber("Exact probability", top, digits=6),
                *numbers,
                *self.notes,
                *notes,
                diagram,
                [ranking, table],
            ]

        known = self._cut_sets.get(clicks)
        if known is None or (isinstance(known, CutSets) and len(known._nodes) > _QUICK_NODES):
            yield frame(_approximations(None, chances), self._last_listed if known else [], [])
        if known is None:
            try:
                known = changed.cut_sets()
            except InputError as error:
                known = str(error).capitalize() + "."
            self._cut_sets = {clicks: known}
        if isinstance(known, str):
            yield frame([], [], [known])
            return
        ranked = zip(range(_ROWS), known._by_probability(chances), strict=False)
        self._last_listed = [known._names(chosen) for _, (chosen, _) in ranked]
        yield frame(_approximations(known, chances), self._last_listed, [])


def _approximations(cut_sets: CutSets | None, chances: Floats) -> list[KeyNumber]:
    labels = ("Min-cut upper bound", "Rare-event sum", "Minimal cut sets")
    if cut_sets is None:
        return [KeyNumber(label, "…") for label in labels]
    total = float(top_values(cut_sets._diagram, chances[:, None].copy())[0])
    count = cut_sets.count if cut_sets.count < 10**12 else float(min(cut_sets.count, 10**308))
    return [
        KeyNumber(label, value, digits=4)
        for label, value in zip(labels, (cut_sets._upper_bound(chances), total, count), strict=True)
    ]


def _ranking(events: Names, importance: Floats, settled: Mapping[str, bool], axis: Axis) -> Plot:
    order = [row for row in np.argsort(-importance, kind="stable") if events[row] not in settled][
        :_BARS
    ]
    short = {
        row: events[row] if len(events[row]) <= 14 else f"…{events[row][-13:]}" for row in order
    }
    names = [short[row] + (" (∞)" if np.isinf(importance[row]) else "") for row in order]
    bars = Bars(names, importance[order], color=SYSTEM, horizontal=True)
    bars._series = "ranking"
    return Plot(bars, x=axis, height=_HEIGHT)


def _cut_set_table(
    listed: list[frozenset[str]], chances: Mapping[str, float], chosen: Names
) -> Table:
    rows = [tuple(sorted(names)) for names in listed]
    data = {
        "events": [", ".join(names) or "none: the top event has occurred" for names in rows],
        "probability": [float(np.prod([chances[name] for name in names])) for names in rows],
    }
    actions = [
        {"cut_set": [] if names == chosen else names, "toggled": [], "search": ""} for names in rows
    ]
    selected = rows.index(chosen) if chosen in rows else -1
    return _ClickableTable(data, "Likeliest cut sets; click to mark", actions, selected)


def _amplifier_tree() -> FaultTree:
    study = amplifier()
    models = {name: part.unreliability for name, part in study.parts.items()}
    labels = {name: part.kind or "" for name, part in study.parts.items()}
    return FaultTree(study.tree.top, models, labels=labels, mission_time=10)


def fault_tree(tree: FaultTree | None = None) -> Explorer:
    """Probability, importance and cut sets of a tree. The default is the paper's amplifier.

    In the explorer, another tree can be typed as an expression or uploaded as Open-PSA files.
    """
    if tree is not None and not isinstance(tree, FaultTree):
        raise InputError(f"tree must be an rw.faulttree.FaultTree, got {check.brief(tree)}")
    given = tree or _amplifier_tree()
    start = given.mission_time or ONE_YEAR

    @lru_cache(maxsize=1)
    def model(files: tuple[tuple[str, bytes], ...]) -> Model:
        return Model(files, ONE_YEAR, ignore_unsupported=True)

    @lru_cache(maxsize=1)
    def workbench(expression: str, files: tuple[tuple[str, bytes], ...], top: str) -> _Workbench:
        if files:
            return _Workbench(model(files).tree(top or None), model(files).left_out)
        return _Workbench(FaultTree.from_expression(expression) if expression.strip() else given)

    def fault_tree(expression: str, files: Any, top: str, **values: Any) -> Iterator[list[Any]]:
        if files and not top and len(tops := model(files).tops) > 1:
            actions = [{"top": name, **_FRESH} for name in tops]
            title = "This model has several top gates; click one"
            yield [_ClickableTable(pd.DataFrame({"top gate": tops}), title, actions)]
        else:
            yield from workbench(expression, files, top).frames(values)

    other_tree = {**_FRESH, "top": "", "time": ONE_YEAR, "factor": 1}
    controls = {
        "factor": Slider(
            0.01,
            100,
            log=True,
            value=1.0,
            label="All probabilities",
            unit="×",
            tooltip="Multiplies every event's probability, up to 1.",
        ),
        "time": Slider(
            min(1.0, start / 10),
            max(1e5, 10 * start),
            log=True,
            value=start,
            label="Mission time",
            unit="h",
            tooltip="It affects only events that have a law in time.",
        ),
        "measure": Choice(
            _MEASURES, label="Rank by", tooltip="The importance measure of the bars."
        ),
        "files": Files(
            {**other_tree, "expression": ""},
            label="Upload Open-PSA files",
            tooltip="One XML file, or several that make up one model.",
        ),
        "expression": Text(
            "A & (B | C)\nA = 0.1\nB = 0.02\nC = 0.03",
            {**other_tree, "files": []},
            label="Or type a tree",
            tooltip="With &, |, ~, xor(...), atleast(k, ...), named gates and probabilities.",
        ),
        "top": Text(),
        "cut_set": NameList(),
        **diagram_controls(),
    }
    presets = {"Typed example": {"expression": _EXAMPLE}}
    return Explorer(fault_tree, controls, presets=presets)


_EXAMPLE = """# made-up probabilities
Top = Control | Pumps | Power
Pumps = atleast(2, P1, P2, P3)
Power = Mains & Diesel
Control = 0.001; Mains = 0.1; Diesel = 0.03
P1 = 0.05; P2 = 0.05; P3 = 0.05"""
