"""Reads XML into elements that remember their place, without entities or outside resources."""

from dataclasses import dataclass, field
from typing import Any, NoReturn
from xml.parsers import expat

from ..core._errors import InputError

MAX_BYTES = 50_000_000
MAX_DEPTH = 200


@dataclass(eq=False, slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    file: str
    line: int
    children: "list[Element]" = field(default_factory=list)
    text: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def refuse(self, problem: object) -> NoReturn:
        raise InputError(f"{problem} ({self.place})") from None

    def required(self, name: str) -> str:
        value = self.attributes.get(name, "").strip()
        return value or self.refuse(f"<{self.tag}> needs a {name}")

    def number(self, name: str, kind: Any = float) -> Any:
        try:
            return kind(self.required(name).replace("_", " "))
        except InputError:
            raise
        except ValueError:
            wanted = "a whole number" if kind is int else "a number with a decimal point"
            self.refuse(f"the {name} {self.attributes[name]!r} of <{self.tag}> is not {wanted}")

    def truth(self) -> bool:
        value = self.required("value").lower()
        if value not in ("true", "false", "1", "0"):
            self.refuse(f"the value of <{self.tag}> must be true or false, got {value!r}")
        return value in ("true", "1")

    @property
    def content(self) -> "list[Element]":
        """The children, less those that only describe."""
        return [child for child in self.children if child.tag not in ("label", "attributes")]

    def only(self) -> "Element":
        if len(self.content) != 1:
            self.refuse(f"<{self.tag}> must hold one element, not {len(self.content)}")
        return self.content[0]

    @property
    def label(self) -> str:
        return " ".join(" ".join(c.text for c in self.children if c.tag == "label").split())


def parse_xml(data: bytes, file: str) -> Element:
    if len(data) > MAX_BYTES:
        raise InputError(f"{file} is larger than {MAX_BYTES // 10**6} MB")
    parser = expat.ParserCreate()
    stack = [Element("", {}, file, 0)]

    def refuse(problem: str) -> NoReturn:
        Element("", {}, file, parser.CurrentLineNumber).refuse(problem)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_DEPTH:
            refuse(f"elements are nested more than {MAX_DEPTH} deep")
        stack[-1].children.append(Element(tag, attributes, file, parser.CurrentLineNumber))
        stack.append(stack[-1].children[-1])

    def characters(text: str) -> None:
        if stack[-1].tag == "label":
            stack[-1].text += text
        elif not text.isspace() and stack[-1].tag != "attribute":
            refuse(f"<{stack[-1].tag}> holds stray text {text.strip()[:30]!r}")

    def entity(name: str, *_: Any) -> None:
        refuse(f"XML entities are not accepted, and the file uses {name!r}")

    parser.buffer_text = True
    parser.StartElementHandler, parser.CharacterDataHandler = start, characters
    parser.EndElementHandler = lambda _tag: stack.pop()
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(data, True)
    except InputError:
        raise
    except expat.ExpatError as error:
        hint = "" if data.isascii() else "; a file that is not UTF-8 must declare its encoding"
        refuse(f"this is not well-formed XML: {expat.ErrorString(error.code)}{hint}")
    except (LookupError, ValueError) as error:
        refuse(f"the file's encoding cannot be read ({error}); save it as UTF-8")
    return stack[0].children[0]
