"""What Open-PSA files define, and which definition a name refers to."""

import graphlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ..core import _checks as check
from ..core._errors import InputError
from ._xml import Element

EVENT_TAGS = ("event", "gate", "basic-event", "house-event")
_KINDS = {f"define-{kind}": kind for kind in (*EVENT_TAGS[1:], "parameter")}
_UNSUPPORTED = {
    "define-event-tree": "event trees",
    "define-initiating-event": "event trees",
    "define-initiating-event-group": "event trees",
    "define-rule": "event trees",
    "define-consequence": "event trees",
    "define-consequence-group": "event trees",
    "define-substitution": "substitutions",
    "define-alignment": "alignments",
    "define-extern-library": "extern libraries",
    "define-extern-function": "extern functions",
}


@dataclass(eq=False)
class Definition:
    """``name`` is the bare name if public, and the full path if private."""

    kind: str
    name: str
    scope: tuple[str, ...]
    element: Element
    group: Element | None = None  # the common-cause group that defines a basic event


class Definitions:
    def __init__(self, roots: Iterable[Element]) -> None:
        self.all: list[Definition] = []
        self._by_name: dict[tuple[bool, str], Definition] = {}
        self._unsupported: list[Element] = []
        for root in roots:
            if root.tag not in ("opsa-mef", "open-psa"):
                root.refuse(f"an Open-PSA file starts with <opsa-mef>, not <{root.tag}>")
            self._collect(root, (), False)
        first = {_UNSUPPORTED[element.tag]: element for element in self._unsupported[::-1]}
        self.left_out = " and ".join(f"{what} ({element.place})" for what, element in first.items())

    def _collect(self, container: Element, scope: tuple[str, ...], private: bool) -> None:
        for element in container.content:
            role = element.attributes.get("role", "private" if private else "public").strip()
            if role not in ("private", "public"):
                element.refuse(f"a role must be public or private, got {role!r}")
            if element.tag in _KINDS:
                self._add(_KINDS[element.tag], element, scope, role == "private")
            elif element.tag in ("define-fault-tree", "define-component"):
                self._collect(element, (*scope, element.required("name")), role == "private")
            elif element.tag == "model-data":
                self._collect(element, scope, False)
            elif element.tag == "define-CCF-group":
                for members in (child for child in element.content if child.tag == "members"):
                    for member in members.content:
                        self._add("basic-event", member, scope, role == "private").group = element
            elif element.tag in _UNSUPPORTED:
                self._unsupported.append(element)
            else:
                hint = "; pass all the files in a list" if "include" in element.tag else ""
                element.refuse(f"<{element.tag}> is not supported in <{container.tag}>{hint}")

    def _add(
        self, kind: str, element: Element, scope: tuple[str, ...], private: bool
    ) -> Definition:
        path = ".".join((*scope, element.required("name")))
        definition = Definition(kind, path if private else element.required("name"), scope, element)
        for name in {path, definition.name}:
            other = self._by_name.setdefault((kind == "parameter", name), definition)
            if other is not definition:
                element.refuse(f"{name!r} is defined at {other.element.place}, and again")
        self.all.append(definition)
        return definition

    def resolve(self, reference: Element, scope: tuple[str, ...]) -> Definition:
        """A name is looked for in its own container, among public names, and then further out."""
        name, is_parameter = reference.required("name"), reference.tag == "parameter"
        kind = reference.attributes.get("type", "").strip() or reference.tag
        for depth in (len(scope), 0, *range(len(scope) - 1, 0, -1)):
            found = self._by_name.get((is_parameter, ".".join((*scope[:depth], name))))
            if found and kind in ("event", found.kind):
                return found
        if other := self._by_name.get((is_parameter, name)):
            problem = f"{name!r} is used as a {kind}, but is a {other.kind}"
        else:
            problem = f"the {kind.replace('-', ' ')} {name!r} is not defined"
        raise InputError(f"{problem} ({reference.place})")

    def uses(self, definition: Definition) -> Iterator[Definition]:
        stack = (definition.group or definition.element).content
        while stack:
            element = stack.pop()
            if element.tag in (*EVENT_TAGS, "parameter"):
                yield self.resolve(element, definition.scope)
            elif element.tag != "members":
                stack += element.children


def inputs_first(uses: Mapping[Definition, Any]) -> list[Definition]:
    try:
        return list(graphlib.TopologicalSorter(uses).static_order())
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        cycle[0].element.refuse(f"there is a cycle: {check.cycle_text([d.name for d in cycle])}")
        raise
