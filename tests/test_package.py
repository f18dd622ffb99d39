import json
import os
import re
import subprocess
import sys
import zipfile

import pytest

import relwidgets as rw
from relwidgets import cli
from tests.conftest import ROOT


def python(*arguments, **options):
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, capture_output=True, text=True, check=True, timeout=280, **options
    ).stdout


def test_importing_loads_nothing_heavy():
    script = "import sys, relwidgets as rw; print(*sys.modules); rw.aging; print(*sys.modules)"
    bare, with_methods = (set(line.split()) for line in python("-c", script).splitlines())
    assert not bare & {"numpy", "numba", "pandas", "ipywidgets"}
    assert not with_methods & {"ipywidgets", "bqplot", "matplotlib"}


def test_public_names_exist_and_are_documented():
    assert set(rw.live.__all__) < set(rw.__all__)
    for package in (rw, *(getattr(rw, name) for name in rw._SUBPACKAGES)):
        assert all(getattr(package, name).__doc__ for name in package.__all__)


def test_reproduce_prints_claims(capsys):
    assert cli.main(["reproduce", "borges", "--json"]) == 0
    claims = json.loads(capsys.readouterr().out)
    assert {tuple(claim) for claim in claims} == {
        ("paper", "claim", "printed", "computed", "verdict", "note")
    }
    assert cli.main(["reproduce"]) == 0
    assert "Printed: 20. Computed: 16.82" in capsys.readouterr().out
    assert cli.main(["reproduce", "borgs"]) == 2
    assert "did you mean 'borges'" in capsys.readouterr().err


def test_lab_never_overwrites_a_changed_notebook(tmp_path, monkeypatch, capsys):
    started = []
    monkeypatch.setattr(os, "execv", lambda *_: None)
    monkeypatch.setattr(subprocess, "call", lambda command: started.append(command) or 0)
    monkeypatch.setenv("PATH", os.environ["PATH"])
    monkeypatch.chdir(tmp_path)
    assert cli.main(["lab", "--port", "8890"]) == 0
    assert "--port 8890" in " ".join(started[0])
    changed, deleted = sorted((tmp_path / "relwidgets-notebooks").iterdir())[:2]
    changed.write_text("mine")
    deleted.unlink()
    assert cli.main(["lab", "relwidgets-notebooks"]) == 0
    assert (changed.read_text(), deleted.exists()) == ("mine", True)
    assert changed.name in capsys.readouterr().out
    assert cli.main(["lab", str(changed)]) == 2


def test_the_wheel_works_without_the_checkout(tmp_path):
    python("-m", "build", "--no-isolation", "--outdir", str(tmp_path), str(ROOT))
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    for folder in ("js", "notebooks"):
        shipped = {path.name for path in (tmp_path / "site/relwidgets/_bundled" / folder).iterdir()}
        assert shipped == {path.name for path in (ROOT / folder).glob("[!.]*")}
    script = (
        "import relwidgets as rw; print(rw.__file__, rw.explore(lambda: 7).to_frame().value[0])"
    )
    printed = python("-c", script, cwd=tmp_path / "site")
    assert printed.split() == [str(tmp_path / "site/relwidgets/__init__.py"), "7"]


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_code_and_links_in_the_docs(page, tmp_path, monkeypatch):
    text, names = page.read_text("utf-8"), {}
    monkeypatch.chdir(tmp_path)
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, names)
    for explorer in [value for value in names.values() if isinstance(value, rw.Explorer)]:
        explorer.wait()
        assert explorer.error is None
        explorer.close()
    for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / link).exists()
