"""``relwidgets export``: a notebook as one HTML file that needs no kernel, script or network."""

import base64
import os
import tempfile
from pathlib import Path
from typing import Any

import nbclient
from latex2mathml.converter import convert
from markupsafe import Markup, escape
from nbconvert.filters.ansi import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..core._errors import InputError
from . import notebooks
from .templates import render

_PICTURES = ("image/png", "image/jpeg", "image/svg+xml")


class _Prose(IPythonRenderer):
    """Browsers set MathML by themselves, whereas nbconvert's pages fetch MathJax."""

    def inline_math(self, body: str) -> str:
        return _formula(body, "inline")

    def block_math(self, body: str) -> str:
        return _formula(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return _formula(f"\\begin{{{name}}}{body}\\end{{{name}}}", "block")

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """Other notebooks do not travel with a handout."""
        return text if url.endswith(".ipynb") and ":" not in url else super().link(text, url, title)


def export(name: str, output: Path | None, code: bool) -> Path:
    source = notebooks.find(name)
    notebook = notebooks.read(source)
    target = (output or Path(f"{source.stem}.html")).expanduser()
    if target.suffix.lower() not in (".html", ".htm") or target.is_dir():
        raise InputError(f"the output must be a file that ends in .html, got {target}")
    if not target.parent.is_dir():
        raise InputError(f"the folder {str(target.parent)!r} does not exist")
    places = {id(cell): number for number, cell in enumerate(notebook.cells, start=1)}
    notebooks.drop_cells(notebook, notebooks.EDITOR_ONLY, *[] if code else [notebooks.ABOUT_CODE])
    _run(notebook, source, places)
    page = render(
        "handout.html",
        title=notebooks.title_and_question(notebook, source)[0],
        code_style=Markup(HtmlFormatter().get_style_defs(".highlight")),
        cells=[Markup(_cell(cell, source.parent, code)) for cell in notebook.cells],
    )
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:  # an old handout stays whole
        (draft := Path(folder) / target.name).write_text(page, encoding="utf-8")
        draft.replace(target)
    return target


def _run(notebook: Any, source: Path, places: dict[int, int]) -> None:
    def refuse(cell: Any, execute_reply: Any, **_: Any) -> None:
        error = execute_reply["content"]
        raise InputError(
            f"cell {places[id(cell)]} of {source.name} failed, so nothing was written: "
            f"{error['ename']}: {strip_ansi(error['evalue'])}"
        )

    notebooks.start_kernels_with_this_python()
    client = nbclient.NotebookClient(
        notebook,
        kernel_name="python3",
        timeout=None,
        iopub_timeout=120,
        store_widget_state=False,
        on_cell_error=refuse,
    )
    try:
        with tempfile.TemporaryDirectory() as folder:
            manager = client.create_kernel_manager()
            manager.connection_file, manager.transport = f"{folder}/k.json", notebooks.TRANSPORT
            client.execute(cwd=str(source.parent), env=os.environ | {"RELWIDGETS_STATIC": "1"})
    except nbclient.exceptions.DeadKernelError as error:
        raise InputError(f"the kernel died while running {source.name}") from error


def _cell(cell: Any, folder: Path, code: bool) -> str:
    if cell.cell_type == "markdown":
        prose = _Prose(
            escape=False,
            embed_images=True,
            exclude_anchor_links=True,
            path=str(folder),
            attachments=cell.get("attachments"),
        )
        return MarkdownWithMath(prose).render(cell.source)
    if cell.cell_type == "raw":
        return f"<pre>{escape(cell.source)}</pre>"
    listing = highlight(cell.source, PythonLexer(), HtmlFormatter()) if code and cell.source else ""
    return listing + "".join(f'<div class="output">{_output(o)}</div>' for o in cell.outputs)


def _output(output: Any) -> str:
    data = output.get("data", {})
    text = output.get("text") or output.get("evalue") or data.get("text/plain", "")
    if kind := next((kind for kind in _PICTURES if kind in data), None):
        content = base64.b64encode(data[kind].encode()).decode() if "svg" in kind else data[kind]
        caption = output.metadata.get("caption", "")
        return (
            f'<figure><img alt="{escape(caption or text)}" '
            f'src="data:{kind};base64,{escape(content)}">'
            f"<figcaption>{escape(caption)}</figcaption></figure>"
        )
    if "text/html" in data:
        return str(data["text/html"])
    if formatted := data.get("text/markdown") or data.get("text/latex"):
        return MarkdownWithMath(_Prose(escape=False, exclude_anchor_links=True)).render(formatted)
    return f"<pre>{escape(strip_ansi(text))}</pre>"


def _formula(latex: str, display: str) -> str:
    try:
        return str(convert(latex.replace("{aligned}", "{align*}"), display=display))
    except Exception:  # its errors share no base class
        return f"<code>{escape(latex)}</code>"
