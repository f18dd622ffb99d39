"""Everything that depends on running inside IPython."""

import os
import weakref
from collections.abc import Callable
from typing import Any

from IPython.core.getipython import get_ipython

from ._numba_watch import guard


class _Cells:
    """Follows which cell is running, and frees the widgets that a re-run cell used to show."""

    def __init__(self) -> None:
        self._hooked: weakref.WeakSet[Any] = weakref.WeakSet()
        self._shown: dict[str | None, set[Callable[[], None]]] = {}
        self._replaced: set[Callable[[], None]] = set()

    def follow(self) -> None:
        shell = get_ipython()
        if shell is not None and shell not in self._hooked:
            self._hooked.add(shell)
            shell.events.register("pre_run_cell", self._before)
            shell.events.register("post_run_cell", self._after)
            guard.cell_started()

    def showing(self, release: Callable[[], None]) -> None:
        """Call ``release`` once no cell's output shows its widgets any longer."""
        self._shown.setdefault(_cell_id(), set()).add(release)

    def forget(self, release: Callable[[], None]) -> None:
        for releases in self._shown.values():
            releases.discard(release)

    def _before(self, _info: Any) -> None:
        guard.cell_started()
        if cell := _cell_id():
            self._replaced |= self._shown.pop(cell, set())

    def _after(self, _result: Any) -> None:
        guard.cell_finished()
        unused, self._replaced = self._replaced.difference(*self._shown.values()), set()
        for release in unused:
            release()


def _cell_id() -> str | None:
    kernel = getattr(get_ipython(), "kernel", None)
    return kernel and kernel.get_parent().get("metadata", {}).get("cellId")


def in_kernel() -> bool:
    return hasattr(get_ipython(), "kernel")


def in_app() -> bool:
    """Whether Voilà runs this kernel. Its pages are always live, and are never stored."""
    return os.environ.get("SERVER_SOFTWARE", "").startswith("voila")


def in_handout() -> bool:
    return os.environ.get("RELWIDGETS_STATIC") == "1"


def variable_name(target: object, preferred: str) -> str:
    """The name that the user's code has for ``target``."""
    variables = dict(getattr(get_ipython(), "user_ns", {}))
    names = [name for name, value in variables.items() if value is target and name[0] != "_"]
    return preferred if preferred in names or not names else names[0]


cells = _Cells()
