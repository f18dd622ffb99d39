"""The ``relwidgets`` command."""

import argparse
import json
import os
import subprocess
import sys
import textwrap
from collections.abc import Sequence
from pathlib import Path

from . import __version__
from .core._errors import InputError
from .core._resources import bundled

__all__ = ["main"]

_START = "00_start_here.ipynb"
_OWN_FLAGS = ("-h", "--help")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    parser = _parser()
    # JupyterLab's options start at the first dash, so that their values are not taken for DIR.
    dashes = (i for i, word in enumerate(given) if word.startswith("-") and word not in _OWN_FLAGS)
    split = next(dashes, len(given)) if given[:1] == ["lab"] else len(given)
    options = parser.parse_args(given[:split])
    try:
        if options.command == "lab":
            return _lab(options.folder, [word for word in given[split:] if word != "--"])
        return _reproduce(options.paper, options.json)
    except (InputError, OSError) as error:
        print(f"relwidgets: {error}", file=sys.stderr)
        return 2


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="relwidgets", description="Reliability engineering that you can drag with a slider."
    )
    parser.add_argument("--version", action="version", version=f"relwidgets {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    lab = commands.add_parser(
        "lab",
        help="copy the notebooks to a folder and open JupyterLab",
        description="Copy the notebooks to DIR, never over one that is there, and open JupyterLab.",
        epilog="Options after DIR, such as --no-browser or --port 8890, go to JupyterLab.",
    )
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("relwidgets-notebooks"),
        metavar="DIR",
        help="default: %(default)s",
    )
    reproduce = commands.add_parser("reproduce", help="recompute the claims of the papers")
    reproduce.add_argument("paper", nargs="?", metavar="PAPER", help="default: all papers")
    reproduce.add_argument("--json", action="store_true", help="print the claims as a JSON list")
    return parser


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


def _lab(folder: Path, jupyter_options: list[str]) -> int:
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
    # The kernel is started as "python", which must be this one even if no environment is active.
    os.environ["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.getenv("PATH", "")])
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that signals reach JupyterLab
    return subprocess.call(command)


def _reproduce(paper: str | None, as_json: bool) -> int:
    from .papers import reproduce  # not at the top, so that --help answers at once
    from .papers._claims import value_text

    claims = reproduce(paper)
    if as_json:
        print(json.dumps([claim.to_dict() for claim in claims], indent=2, allow_nan=False))
        return 0
    for claim in claims:
        print(f"{claim.verdict:<11} {claim.paper}: {claim.claim}")
        values = f"Printed: {value_text(claim.printed)}. Computed: {value_text(claim.computed)}."
        print(textwrap.indent(textwrap.fill(f"{values} {claim.note}", 88), " " * 12))
    agreed = sum(claim.verdict == "reproduced" for claim in claims)
    print(f"\n{agreed} of {len(claims)} claims reproduced.")
    return 0
