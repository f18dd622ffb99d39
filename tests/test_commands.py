import base64
import io
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell as code
from nbformat.v4 import new_markdown_cell as prose
from PIL import Image

from relwidgets import cli
from relwidgets._commands import notebooks, serve
from relwidgets._commands.gallery import gallery_page

EXPLORER = """
import relwidgets as rw

@rw.explore(size=rw.Slider(1, 9, label="<b>Size", unit="m"), kind={"the first": 1})
def steps(size=2, kind=1):
    yield rw.Plot(rw.Line([0, 1], [0, size], color="#00ff00"))
    yield rw.Plot(rw.Line([0, 1], [0, size], color="#ff0000", width=9))

steps
"""


def write(path, *cells):
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path)
    return str(path)


def test_a_handout_has_final_figures_and_formulas_and_keeps_text_as_text(tmp_path):
    source = write(
        tmp_path / "mine.ipynb",
        prose("# A <i>title\n\nSee $\\frac{a}{b}$ and [the next](next.ipynb)."),
        prose("Press run", metadata={"tags": ["editor-only"]}),
        prose("How it is coded", metadata={"tags": ["about-code"]}),
        code(EXPLORER),
        code("print('<script>')"),
    )
    assert cli.main(["export", source, "--no-code", "-o", str(tmp_path / "out.html")]) == 0
    page = (tmp_path / "out.html").read_text("utf-8")
    assert "<mfrac>" in page
    assert "&lt;b&gt;Size: 2 m · kind: the first</figcaption>" in page
    assert "&lt;script&gt;" in page
    assert not re.search("<script|next.ipynb|Press run|How it is coded|Slider", page)
    (picture,) = re.findall('src="data:image/png;base64,([^"]+)', page)
    pixels = Image.open(io.BytesIO(base64.b64decode(picture))).convert("RGB").getcolors(2**24)
    assert {color for _, color in pixels} & {(255, 0, 0), (0, 255, 0)} == {(255, 0, 0)}


def test_a_failing_cell_is_named_and_the_old_handout_stays(tmp_path, capsys):
    old = tmp_path / "old.html"
    old.write_text("mine")
    source = write(
        tmp_path / "bad.ipynb", prose("Hint", metadata={"tags": ["editor-only"]}), code("1 / 0")
    )
    assert cli.main(["export", source, "-o", str(old)]) == 2
    assert "cell 2 of bad.ipynb failed" in capsys.readouterr().err
    assert old.read_text() == "mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("export 02_life_dat", "did you mean '02_life_data'"),
        ("export some/where.ipynb", "does not exist"),
        ("export 2 -o broken.ipynb", "ends in .html"),
        ("export 2 -o no/folder.html", "does not exist"),
        ("export broken.ipynb", "not a valid notebook"),
        ("export empty", "not a notebook"),
        ("serve broken.ipynb", "not a valid notebook"),
        ("serve empty", "no notebook in"),
        ("serve --port 99999", "--port must"),
    ],
)
def test_refusals_name_the_cause(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "broken.ipynb").write_text('{"nbformat": 4, "cells": 3}')
    (tmp_path / "empty").mkdir()
    assert cli.main(arguments.split()) == 2
    assert message in capsys.readouterr().err


def test_our_notebooks_go_by_name_or_number():
    found = {
        notebooks.find(name).name for name in ("2", "02", "02_life_data", "02_life_data.ipynb")
    }
    assert found == {"02_life_data.ipynb"}


def test_the_gallery_escapes_titles_and_survives_a_broken_file(tmp_path):
    write(tmp_path / "a #1.ipynb", prose("# <script>One\n\n**Why?**\n\nBecause."))
    (tmp_path / "b.ipynb").write_text("{")
    page = gallery_page(tmp_path)
    assert ("<script" in page, "Because" in page) == (False, False)
    for part in ("&lt;script&gt;One", "<p>Why?</p>", "a%20%231.ipynb", "cannot be read"):
        assert part in page


@pytest.mark.parametrize(
    ("options", "ip", "guarded"),
    [
        ([], "127.0.0.1", False),
        (["--ip=0.0.0.0"], "0.0.0.0", True),
        (["--ip=0.0.0.0", "--token="], "0.0.0.0", False),
    ],
)
def test_apps_stay_local_unless_asked_and_then_need_a_token(options, ip, guarded, monkeypatch):
    made = []
    monkeypatch.setattr(serve._Apps, "initialize", lambda *_: None)
    monkeypatch.setattr(serve._Apps, "start", lambda app: made.append(app))
    monkeypatch.setattr(serve.os, "environ", dict(serve.os.environ))
    assert cli.main(["serve", *options]) == 0
    serve._Apps.clear_instance()
    assert (made[0].ip, bool(made[0].token)) == (ip, guarded)
