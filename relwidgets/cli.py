"""The ``relwidgets`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from .core._errors import InputError
from .core._version import __version__

__all__ = ["main"]

_OWN_FLAGS = ("-h", "--help")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    given = list(sys.argv[1:] if arguments is None else arguments)
    # JupyterLab's options start at the first dash, so that their values are not taken for DIR.
    dashes = (i for i, word in enumerate(given) if word.startswith("-") and word not in _OWN_FLAGS)
    split = next(dashes, len(given)) if given[:1] == ["lab"] else len(given)
    options = _parser().parse_args(given[:split])
    try:
        return _run(options, [word for word in given[split:] if word != "--"])
    except (InputError, OSError) as error:
        print(f"relwidgets: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _run(options: argparse.Namespace, jupyter_options: list[str]) -> int:
    """Commands are imported here, so that --help answers at once."""
    if options.command == "lab":
        from ._commands.lab import lab

        return lab(options.folder, jupyter_options)
    if options.command == "serve":
        from ._commands.serve import serve

        serve(
            options.notebook,
            options.ip,
            options.port,
            options.token,
            options.max_visitors,
            not options.no_browser,
        )
    elif options.command == "export":
        from ._commands.export import export

        print(f"Wrote {export(options.notebook, options.output, not options.no_code)}")
    elif options.command == "compile":
        from ._commands.compile import compile_kernels

        compile_kernels()
    else:
        from ._commands.reproduce import print_claims

        print_claims(options.paper, options.json)
    return 0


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
    _add_serve(commands.add_parser("serve", help="show the notebooks as web apps without code"))
    export = commands.add_parser("export", help="write a notebook as one HTML file, for handouts")
    export.add_argument("notebook", metavar="NOTEBOOK", help="a file, or the number of one of ours")
    export.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="default: NOTEBOOK.html, in this folder"
    )
    export.add_argument("--no-code", action="store_true", help="show only text and results")
    reproduce = commands.add_parser("reproduce", help="recompute the claims of the papers")
    reproduce.add_argument("paper", nargs="?", metavar="PAPER", help="default: all papers")
    reproduce.add_argument("--json", action="store_true", help="print the claims as a JSON list")
    commands.add_parser("compile", help="compile all kernels now, instead of on first use")
    return parser


def _add_serve(serve: argparse.ArgumentParser) -> None:
    serve.add_argument(
        "notebook",
        nargs="?",
        metavar="NOTEBOOK",
        help="a file, a folder, or the number of one of ours; default: a gallery of ours",
    )
    serve.add_argument(
        "--ip", default="127.0.0.1", help="0.0.0.0 lets other machines in; default: only this one"
    )
    serve.add_argument("--port", type=int, default=8866, help="default: %(default)s, or a free one")
    serve.add_argument(
        "--token",
        help='a secret in the link, or "" for none; default: random if other machines are let in',
    )
    serve.add_argument(
        "--max-visitors",
        type=int,
        default=30,
        metavar="N",
        help="open apps at a time; default: %(default)s",
    )
    serve.add_argument("--no-browser", action="store_true", help="only print the link")
