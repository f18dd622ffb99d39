"""Finds and reads the notebooks that the commands work on."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from ..core import _checks as check
from ..core._errors import InputError
from ..core._resources import bundled

MAX_BYTES = 100_000_000
TRANSPORT = "ipc" if os.name == "posix" else "tcp"  # so that kernels open no ports
EDITOR_ONLY = "editor-only"  # cell tags
ABOUT_CODE = "about-code"


def find(name: str) -> Path:
    """A file or folder that exists, or else one of our notebooks by its name or number."""
    if (path := Path(name).expanduser()).exists():
        return path.resolve()
    ours = {path.stem: path for path in sorted(bundled("notebooks").glob("*.ipynb"))}
    numbered = [stem for stem in ours if stem.split("_")[0] == name.zfill(2)]
    if not numbered and path.parent != Path():
        raise InputError(f"{name} does not exist")
    stem = numbered[0] if numbered else name.removesuffix(".ipynb")
    return ours[check.known("notebook", stem, ours)]


def read(path: Path) -> Any:
    import nbformat  # not at the top, so that `relwidgets lab` starts at once

    if path.is_dir() or path.suffix != ".ipynb":
        raise InputError(f"{path} is not a notebook; its name must end in .ipynb")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB")
    content = path.read_bytes()
    try:
        errors: dict[str, Exception] = {}
        notebook = nbformat.reads(content.decode("utf-8-sig"), 4, capture_validation_error=errors)
        for error in errors.values():
            raise error
    except Exception as error:  # nbformat raises many kinds, depending on what is missing
        reason = str(error).splitlines()[0][:200]
        raise InputError(f"{path} is not a valid notebook: {reason}") from error
    return notebook


def drop_cells(notebook: Any, *tags: str) -> None:
    notebook.cells = [c for c in notebook.cells if set(tags).isdisjoint(c.metadata.get("tags", ()))]


def title_and_question(notebook: Any, path: Path) -> tuple[str, str]:
    """The first heading and the paragraph after it, as plain text."""
    text = "\n\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    found = re.search(r"^#+ +(.+)\n*((?:[^#\n].*\n?)*)", text, re.MULTILINE)
    return (found[1].strip(), found[2].strip().strip("*")[:400]) if found else (path.stem, "")


def start_kernels_with_this_python() -> None:
    """Kernels are started as "python", which must be this one even if no environment is active."""
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.getenv("PATH", "")])
