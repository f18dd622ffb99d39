"""Reads fault trees in the Open-PSA Model Exchange Format."""

import warnings
from collections.abc import Iterable
from functools import reduce
from itertools import combinations
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from . import _common_cause
from ._definitions import EVENT_TAGS, Definition, Definitions, inputs_first
from ._gates import And, AtLeast, Gate, Not, Or, Xor, named, post_order
from ._laws import TIME, Law, constant
from ._operators import DEVIATES, FUNCTIONS
from ._tree import FaultTree
from ._xml import MAX_BYTES, Element, parse_xml

ONE_YEAR = 8760.0
PathName = str | PathLike[str]


def read_openpsa(
    path: PathName | Iterable[PathName],
    *,
    top: str | None = None,
    mission_time: float = ONE_YEAR,
    ignore_unsupported: bool = False,
) -> FaultTree:
    """Read a fault tree from one Open-PSA file, or from several that make up one model.

    Args:
        top: The gate to analyse. It may be left out if only one gate is used by no other.
        mission_time: In hours. The format itself holds none.
        ignore_unsupported: Leave out event trees, substitutions, alignments and extern
            definitions with a warning, instead of refusing the model.
    """
    several = isinstance(path, Iterable) and not isinstance(path, str | bytes)
    files = [_read(item) for item in (path if several else [path])]  # type: ignore[union-attr]
    model = Model(files, mission_time, ignore_unsupported)
    if model.left_out:
        warnings.warn(f"left out: {model.left_out}", stacklevel=2)
    return model.tree(top)


def _read(path: Any) -> tuple[str, bytes]:
    if not isinstance(path, str | PathLike):
        raise InputError(f"expected the path of a file, got {check.brief(path)}")
    try:
        with Path(path).expanduser().open("rb") as file:
            return Path(path).name, file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {check.brief(str(path))}: {error.strerror}") from None


class Model:
    """All the gates and events of some files. ``tops`` are the gates that no other uses."""

    def __init__(
        self, files: Iterable[tuple[str, bytes]], mission_time: float, ignore_unsupported: bool
    ) -> None:
        self._mission_time = check.number("mission_time", mission_time, 0)
        roots = [parse_xml(data, name) for name, data in files]
        self._definitions = Definitions(roots)
        self.left_out = self._definitions.left_out
        if self.left_out and not ignore_unsupported:
            raise InputError(
                f"the model has {self.left_out}, which are not supported; "
                "pass ignore_unsupported=True to read its fault trees without them"
            )
        uses = {item: list(self._definitions.uses(item)) for item in self._definitions.all}
        used = {item for items in uses.values() for item in items}
        self.tops = [item.name for item in uses if item.kind == "gate" and item not in used]
        self._names = {item.name for item in uses}
        self._made: dict[Definition, Any] = {}
        self._models: dict[str, Any] = {}
        self._constants: dict[bool, str] = {}
        self._labels = {
            i.name: i.element.label for i in uses if i.kind != "parameter" and i.element.label
        }
        self._deviates: set[str] = set()
        for item in inputs_first(uses):
            if item not in self._made:
                self._define(item)

    def tree(self, top: str | None) -> FaultTree:
        gates = {item.name: made for item, made in self._made.items() if item.kind == "gate"}
        if not gates:
            raise InputError("the model defines no gate")
        if top is None and len(self.tops) > 1:
            raise InputError(
                f"the model has several top gates: {check.listing(self.tops)}; choose one with top="
            )
        gate = gates[check.known("gate", self.tops[0] if top is None else top, gates)]
        names = [item if isinstance(item, str) else item.name or "" for item in post_order(gate)]
        return FaultTree(
            gate,
            {name: self._models[name] for name in names if name in self._models},
            labels={name: self._labels[name] for name in names if name in self._labels},
            mission_time=self._mission_time,
        )

    def _define(self, item: Definition) -> None:
        element = item.element
        if item.group is not None:
            self._expand_group(item.group, item)
        elif item.kind == "gate":
            self._made[item] = named(self._formula(element.only(), item), item.name)
        elif item.kind == "parameter":
            law = self._made[item] = self._law(element.only(), item)
            law.name = law.name or item.name
        else:
            self._made[item] = item.name
            if item.kind == "house-event":
                self._models[item.name] = bool(element.content) and element.only().truth()
            elif element.content:
                self._set_probability(item.name, self._law(element.only(), item), element)

    def _set_probability(self, name: str, law: Law, element: Element) -> None:
        value = law(np.array(self._mission_time)) if law.depends_on_time else law.value
        try:
            check.number(f"the probability of {name!r}", value, 0, 1)
        except InputError as error:
            element.refuse(error)
        self._models[name] = law if law.depends_on_time or law.deviates else law.value

    def _unused_name(self, wanted: str) -> str:
        name = check.unused_name(wanted, self._names)
        self._names.add(name)
        return name

    def _constant(self, value: bool) -> str:
        if value not in self._constants:
            self._constants[value] = self._unused_name(str(value).lower())
            self._models[self._constants[value]] = value
        return self._constants[value]

    def _at_least(self, k: int, inputs: list[Gate | str]) -> Gate | str:
        return AtLeast(k, *inputs) if 0 < k <= len(inputs) else self._constant(k <= 0)

    def _formula(self, element: Element, owner: Definition) -> Gate | str:
        tag = element.tag
        if tag in EVENT_TAGS:
            return self._made[self._definitions.resolve(element, owner.scope)]
        if tag == "constant":
            return self._constant(element.truth())
        if tag not in (
            "and",
            "or",
            "not",
            "xor",
            "nand",
            "nor",
            "iff",
            "imply",
            "atleast",
            "cardinality",
        ):
            element.refuse(f"<{tag}> is not a supported formula")
        inputs = [self._formula(child, owner) for child in element.children]
        if not inputs or len(inputs) != {"not": 1, "imply": 2}.get(tag, len(inputs)):
            element.refuse(f"<{tag}> in {owner.name!r} cannot take {len(inputs)} inputs")
        if tag in ("atleast", "cardinality"):
            least = element.number("min", int)
            if not 0 <= least <= len(inputs):
                element.refuse(
                    f"<{tag}> in {owner.name!r} asks for {least} of {len(inputs)} inputs"
                )
            enough = self._at_least(least, inputs)
            if tag == "atleast":
                return enough
            return And(enough, Not(self._at_least(element.number("max", int) + 1, inputs)))
        if tag == "iff":
            return reduce(lambda left, right: Not(Xor(left, right)), inputs)
        if tag in ("not", "imply"):
            return Not(inputs[0]) if tag == "not" else Or(Not(inputs[0]), inputs[1])
        gate = {"and": And, "nand": And, "or": Or, "nor": Or, "xor": Xor}[tag](*inputs)
        return Not(gate) if tag in ("nand", "nor") else gate

    def _law(self, element: Element, owner: Definition) -> Law:
        tag = element.tag
        if tag == "parameter":
            return self._made[self._definitions.resolve(element, owner.scope)]
        if tag in ("float", "int", "bool"):
            return constant(element.truth() if tag == "bool" else element.number("value"))
        if tag in (TIME, "mission-time"):
            return Law(TIME)
        if tag not in FUNCTIONS and tag not in DEVIATES:
            element.refuse(f"<{tag}> is not a supported expression")
        pair = {"switch": "case", "histogram": "bin"}.get(tag)
        children = [
            c
            for child in element.children
            for c in (child.children if child.tag == pair else [child])
        ]
        arguments = [self._law(child, owner) for child in children]
        try:
            law = Law(tag, arguments)
        except InputError as error:
            element.refuse(f"{owner.name!r}: {error}")
        if tag in DEVIATES:
            law.name = check.unused_name(owner.name, self._deviates)
            self._deviates.add(law.name)
        return law

    def _expand_group(self, group: Element, owner: Definition) -> None:
        """Each member becomes an OR gate over the events that fail it, alone or with others."""
        members = [item for item in self._definitions.all if item.group is group]
        name, model = group.required("name"), group.required("model")
        if model not in _common_cause.MODELS:
            group.refuse(f"the common-cause model {model!r} is not supported")
        total, factors, level = None, {}, _common_cause.first_level(model, len(members)) - 1
        for element in (
            c for e in group.content for c in (e.content if e.tag == "factors" else [e])
        ):
            if element.tag == "distribution":
                total = self._law(element.only(), owner)
            elif element.tag == "factor":
                level = element.number("level", int) if "level" in element.attributes else level + 1
                if level in factors:
                    element.refuse(f"common-cause group {name!r} has two factors of level {level}")
                factors[level] = self._law(element.only(), owner)
            elif element.tag != "members":
                element.refuse(f"<{element.tag}> is not supported in a common-cause group")
        try:
            if total is None:
                raise InputError("it needs a <distribution>")
            check.number("its probability", total(np.array(self._mission_time)), 0, 1)
            laws = _common_cause.level_laws(model, len(members), total, factors)
        except InputError as error:
            group.refuse(f"common-cause group {name!r}: {error}")
        causes: dict[Definition, list[str]] = {member: [] for member in members}
        for size, law in laws.items():
            for struck in combinations(members, size):
                names = [member.element.required("name") for member in struck]
                event = self._unused_name("-".join([name, *names]))
                self._set_probability(event, law, group)
                self._labels[event] = (
                    f"{', '.join(names)} {'alone' if size == 1 else 'by a common cause'}"
                )
                for member in struck:
                    causes[member].append(event)
        self._made |= {member: Or(*events, name=member.name) for member, events in causes.items()}
