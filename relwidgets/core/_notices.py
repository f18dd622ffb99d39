"""Warnings, which an explorer can collect to show beside its plots."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_collected: ContextVar[list[str] | None] = ContextVar("relwidgets_notices", default=None)
_INSIDE = ("relwidgets.", "numpy.", "functools")


def warn(text: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line that called into the package."""
    if (notices := _collected.get()) is not None:
        if text not in notices:
            notices.append(text)
        return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(_INSIDE):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, category, stacklevel=level)


@contextmanager
def collected() -> Iterator[list[str]]:
    """Unlike ``warnings.catch_warnings``, this leaves other threads alone."""
    notices: list[str] = []
    token = _collected.set(notices)
    try:
        yield notices
    finally:
        _collected.reset(token)
