import re

import nbclient
import nbformat
import pytest

import relwidgets as rw
from relwidgets.core._resources import bundled

PATHS = sorted(bundled("notebooks").glob("*.ipynb"))
WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_it_runs_and_each_explorer_leaves_a_picture(path, tmp_path):
    notebook = nbformat.read(path, 4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)
    assert sum(cell.source.count("<details>") for cell in notebook.cells) >= 3
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=120)
    outputs = [output for cell in code for output in cell.outputs]
    assert not [output.text for output in outputs if output.get("name") == "stderr"]
    shown = [output.data for output in outputs if WIDGET in output.get("data", {})]
    assert shown
    assert all("image/png" in data for data in shown)


def test_every_explorer_is_in_a_notebook():
    """The browser tests and the latency benchmark find explorers there."""
    used = re.findall(r"rw\.explorers\.(\w+)\(", "".join(p.read_text("utf-8") for p in PATHS))
    assert set(used) == set(rw.explorers.__all__)
