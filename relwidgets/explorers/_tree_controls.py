"""Controls that the tree diagram sets, and those that take a user's own tree."""

import base64
import binascii
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from ..core import _checks as check
from ..core._errors import InputError
from ..live._controls import Control
from ..live._table_input import MAX_UPLOAD

Names = tuple[str, ...]


@dataclass
class NameList(Control):
    """Set by clicks in a panel, so it has no place among the sliders."""

    allowed: Collection[str] | None = None

    def _clean(self, name: str, value: Any) -> Names:
        names = [value] if isinstance(value, str) else value
        if not isinstance(names, Collection) or not all(isinstance(item, str) for item in names):
            raise InputError(f"{name} must be a list of names, got {check.brief(value)}")
        return tuple(sorted(set(check.all_known("part", names, self.allowed or set(names)))))

    def _fallback(self) -> Names:
        return ()

    def _spec(self) -> dict[str, Any]:
        return {"type": "hidden"}


@dataclass
class Text(Control):
    """Typed text, hidden unless it has a label. ``clears`` are values set along with it."""

    placeholder: str = ""
    clears: dict[str, Any] = field(default_factory=dict)

    def _clean(self, name: str, value: Any) -> str:
        if not isinstance(value, str):
            raise InputError(f"{name} must be text, got {check.brief(value)}")
        return value

    def _fallback(self) -> str:
        return ""

    def _spec(self) -> dict[str, Any]:
        kind = "text" if self.label else "hidden"
        return {"type": kind, "placeholder": self.placeholder, "clears": self.clears}


@dataclass
class Files(Control):
    """Pairs of a name and its bytes. Paths would open the server's disk to visitors."""

    clears: dict[str, Any] = field(default_factory=dict)

    def _clean(self, name: str, value: Any) -> tuple[tuple[str, bytes], ...]:
        try:
            return tuple(
                (
                    str(file),
                    data if isinstance(data, bytes) else base64.b64decode(data, validate=True),
                )
                for file, data in value
            )
        except (TypeError, ValueError, binascii.Error):
            raise InputError(f"{name} must be pairs of a file's name and its bytes") from None

    def _fallback(self) -> Names:
        return ()

    def _spec(self) -> dict[str, Any]:
        return {"type": "files", "limit": MAX_UPLOAD, "clears": self.clears}

    def _encode(self, value: Any) -> list[str]:
        return [file for file, _ in value]

    def _source(self, value: Any) -> str:
        return (
            "[" + ", ".join(f'({file!r}, open({file!r}, "rb").read())' for file, _ in value) + "]"
        )


def diagram_controls(events: Collection[str] | None = None) -> dict[str, Control]:
    return {
        "failed": NameList(events),
        "perfect": NameList(events),
        "toggled": NameList(),
        "search": Text(),
    }
