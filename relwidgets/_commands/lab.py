"""``relwidgets lab``: a copy of the notebooks, in JupyterLab."""

import os
import subprocess
import sys
from pathlib import Path

from ..core._errors import InputError
from ..core._resources import bundled
from .notebooks import start_kernels_with_this_python

_START = "00_start_here.ipynb"


def _copy_notebooks(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    for source in sorted(bundled("notebooks").glob("*.ipynb")):
        target = folder / source.name
        if not os.path.lexists(target):
            target.write_bytes(source.read_bytes())  # not a copy, which could be read-only
        elif not target.is_file() or target.read_bytes() != source.read_bytes():
            print(f"Kept your {target}; delete or rename it to get a fresh copy.", flush=True)


def lab(folder: Path, jupyter_options: list[str]) -> int:
    folder = folder.expanduser()
    _copy_notebooks(folder)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{_START}",
        *jupyter_options,
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in jupyter_options:
        command.append("--allow-root")  # as in a container; the token still guards the server
    start_kernels_with_this_python()
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that signals reach JupyterLab
    return subprocess.call(command)
