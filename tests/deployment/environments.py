"""Fresh clones and environments outside the checkout. Only committed work is tested."""

import os
import shutil
import subprocess
import sys

from tests.conftest import ROOT

# A user's shell: without the test suite's kernel cache, and with no way to import the checkout.
for name in ("NUMBA_CACHE_DIR", "PYTHONPATH"):
    os.environ.pop(name, None)


def run(*command, cwd=None, **environment):
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}")
    return done.stdout


def clone(target):
    run("git", "clone", "-q", ROOT, target)
    return target


def new_environment(target, python=sys.executable):
    """Returns its bin folder."""
    run(python, "-m", "venv", target)
    return target / "bin"


def path_without_node(folder):
    """A PATH that holds only git and what git needs."""
    folder.mkdir(exist_ok=True)
    for program in ("git", "git-upload-pack", "sh", "uname", "setpriv"):
        if (found := shutil.which(program)) and not (folder / program).exists():
            (folder / program).symlink_to(found)
    return str(folder)


def drag_first_explorer(notebook):
    notebook.run_all()
    explorer = next(notebook.explorers())
    before = explorer.marks()
    explorer.drag(explorer.sliders()[0])
    assert explorer.marks() != before, "the plot did not move"
    assert not notebook.errors + notebook.outside, notebook.errors + notebook.outside
