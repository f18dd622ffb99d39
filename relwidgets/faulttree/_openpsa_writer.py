"""Writes a fault tree in the Open-PSA Model Exchange Format."""

import re
from collections import Counter
from os import PathLike
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ..core import _checks as check
from ..core._errors import InputError
from ._gates import And, AtLeast, Gate, Not, Xor, post_order
from ._laws import TIME, Law, constant
from ._operators import DEVIATES
from ._tree import FaultTree

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_openpsa(tree: FaultTree, path: str | PathLike[str]) -> None:
    """Write a tree with its labels, laws and deviates, but not its mission time.

    A name that the format does not allow is respelled, and kept as the label if there is none.
    Common-cause groups are written as the events that they were expanded to.
    """
    if not isinstance(tree, FaultTree):
        raise InputError(f"expected a FaultTree, got {check.brief(tree)}")
    document = _Writer(tree).root
    indent(document)
    try:
        Path(path).expanduser().write_bytes(
            tostring(document, "utf-8", xml_declaration=True) + b"\n"
        )
    except OSError as error:
        raise InputError(f"cannot write {check.brief(str(path))}: {error.strerror}") from None


def _respelled(name: str) -> str:
    words = re.findall(
        r"[^\W]+", name if name.isascii() else re.sub(r"[^\x00-\x7fÀ-ÖØ-öø-ıΑ-Ρα-ωА-я]", "_", name)
    )
    text = "-".join(words) or "_"
    return f"_{text}" if text[0].isdigit() else text


class _Writer:
    def __init__(self, tree: FaultTree) -> None:
        self._tree, items = tree, list(post_order(tree.top))
        own = {item: item if isinstance(item, str) else item.name or "" for item in items}
        self._taken = {name for name in own.values() if name == _respelled(name)}
        self._names: dict[Any, str] = {
            item: name
            if name in self._taken and name == _respelled(name)
            else self._new_name(name or "gate")
            for item, name in own.items()
        }
        self.root = Element("opsa-mef")
        self._gates = SubElement(self.root, "define-fault-tree", name="tree")
        self._data = SubElement(self.root, "model-data")
        laws = {
            name: _as_law(name, m)
            for name, m in tree.probabilities.items()
            if name not in tree._settled
        }
        self._write_parameters(list(laws.values()))
        for item in reversed(items):
            if isinstance(item, Gate):
                self._define(self._gates, "gate", item, own[item]).append(self._formula(item))
            elif item in tree._settled:
                value = str(tree._settled[item]).lower()
                SubElement(
                    self._define(self._data, "house-event", item, item), "constant", value=value
                )
            else:
                definition = self._define(self._data, "basic-event", item, item)
                definition.extend([self._use(laws[item])] if item in laws else [])

    def _new_name(self, wanted: str) -> str:
        name = check.unused_name(_respelled(wanted), self._taken)
        self._taken.add(name)
        return name

    def _define(self, parent: Element, kind: str, item: Any, name: str) -> Element:
        element = SubElement(parent, f"define-{kind}", name=self._names[item])
        label = self._tree.labels.get(name) or (name if name != self._names[item] else "")
        if label := _NOT_IN_XML.sub(" ", label).strip():
            SubElement(element, "label").text = label
        return element

    def _reference(self, item: Gate | str) -> Element:
        kind = (
            "gate"
            if isinstance(item, Gate)
            else "house-event"
            if item in self._tree._settled
            else "basic-event"
        )
        return Element(kind, name=self._names[item])

    def _formula(self, gate: Gate) -> Element:
        """In the forms that every reader takes: no input twice, and two to an exclusive or."""
        inputs, seen = [], set()
        for item in gate.inputs:
            inputs.append(
                self._helper(self._reference(item)) if item in seen else self._reference(item)
            )
            seen.add(item)
        while isinstance(gate, Xor) and len(inputs) > 2:
            inputs[-2:] = [self._helper(_holding("xor", inputs[-2:]))]
        if isinstance(gate, Not | Xor):
            tag = "not" if isinstance(gate, Not) else "xor"
        else:
            k = gate.k if isinstance(gate, AtLeast) else len(inputs) if isinstance(gate, And) else 1
            if 1 < k < len(inputs):
                return _holding("atleast", inputs, min=str(k))
            tag = "or" if k == 1 else "and"
        return inputs[0] if len(inputs) == 1 and tag != "not" else _holding(tag, inputs)

    def _helper(self, formula: Element) -> Element:
        name = self._new_name("gate")
        SubElement(self._gates, "define-gate", name=name).append(formula)
        return Element("gate", name=name)

    def _write_parameters(self, laws: list[Law]) -> None:
        """What several expressions share becomes a parameter, so they still share its draws."""
        uses, pending = Counter[Law](), list(laws)
        while pending:
            uses[law := pending.pop()] += 1
            pending += law.arguments if uses[law] == 1 else ()
        shared = [
            law
            for law, count in uses.items()
            if (count > 1 and law.arguments)
            or (law.name and not (law.operator in DEVIATES and law.name in self._taken))
        ]
        self._names |= {law: self._new_name(law.name or "parameter") for law in shared}
        for law in shared:
            SubElement(self._data, "define-parameter", name=self._names[law]).append(
                self._expression(law)
            )

    def _use(self, law: Law) -> Element:
        return (
            Element("parameter", name=self._names[law])
            if law in self._names
            else self._expression(law)
        )

    def _expression(self, law: Law) -> Element:
        if law.operator == "float":
            return Element("float", value=repr(law.value))
        arguments = [self._use(argument) for argument in law.arguments]
        if (
            law.operator in ("add", "mul", "sub", "div", "min", "max", "mean")
            and len(arguments) == 1
        ):
            return arguments[0]
        if law.operator == "switch":
            cases = [
                _holding("case", arguments[i : i + 2]) for i in range(0, len(arguments) - 1, 2)
            ]
            arguments = [*cases, arguments[-1]]
        elif law.operator == "histogram":
            arguments[1:] = [
                _holding("bin", arguments[i : i + 2]) for i in range(1, len(arguments), 2)
            ]
        return _holding(law.operator, arguments)


def _holding(tag: str, children: list[Element], **attributes: str) -> Element:
    element = Element(tag, attributes)
    element.extend(children)
    return element


def _as_law(name: str, model: Any) -> Law:
    if isinstance(model, Law | float):
        return model if isinstance(model, Law) else constant(model)
    family = getattr(getattr(model, "dist", None), "name", None)
    if family not in ("expon", "weibull_min"):
        raise InputError(
            f"the model of {name!r} cannot be written; the format holds numbers, and SciPy's "
            "expon and weibull_min"
        )
    names = ("c", "loc", "scale")[family == "expon" :]
    given = {"c": 1, "loc": 0, "scale": 1} | dict(zip(names, model.args, strict=False)) | model.kwds
    if given["c"] == 1 and given["loc"] == 0:
        return Law("exponential", [constant(1 / given["scale"]), Law(TIME)])
    return Law("Weibull", [*(constant(given[key]) for key in ("scale", "c", "loc")), Law(TIME)])
