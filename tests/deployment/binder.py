"""Follows repo2docker's steps without a container, then runs each notebook on one CPU.

It needs the Python that binder/runtime.txt names on PATH, as python3.12 for example.
"""

import os
import re
import secrets
import time

import nbformat

from tests.browser.lab import Lab, Notebook, lab_options
from tests.browser.servers import open_browser, own_settings, running

from .environments import clone, drag_first_explorer, new_environment, run

_PEAK = """
import re
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""
_BASE = r"/(ipykernel|ipywidgets|jupyterlab|jupyter_server|notebook)-([\d.]+)-"


def main(folder):
    _build(folder)
    _launch(folder)


def _user(folder):
    return own_settings(folder) | {
        "PATH": f"{folder}/environment/bin{os.pathsep}{os.environ['PATH']}"
    }


def _build(folder):
    source, builder = clone(folder / "source"), new_environment(folder / "builder")
    run(builder / "pip", "install", "jupyter-repo2docker")
    recipe = run(builder / "jupyter-repo2docker", "--no-build", source)
    for step in ('-r "binder/requirements.txt"', "./binder/postBuild", "/binder/start"):
        assert step in recipe, f"repo2docker leaves out {step}"
    version = (source / "binder/runtime.txt").read_text().strip().removeprefix("python-")
    assert f"environment.py-{version}-" in recipe.replace("-2e", ".").replace("-2d", "-")
    lock = next(builder.parent.rglob(f"environment.py-{version}-linux-64.lock")).read_text()
    base = ["==".join(pair) for pair in re.findall(_BASE, lock)]
    print("repo2docker starts from", *base, flush=True)

    tools = new_environment(folder / "environment", f"python{version}")
    run(tools / "pip", "install", *base)
    run(tools / "pip", "install", "-r", "binder/requirements.txt", cwd=source)
    began = time.monotonic()
    run("binder/postBuild", cwd=source, **_user(folder))
    print(f"postBuild took {time.monotonic() - began:.0f} s", flush=True)


def _launch(folder):
    source, compiled = folder / "source", set(folder.rglob("*.nbc"))
    token, one_cpu = secrets.token_hex(16), ("taskset", "-c", min(os.sched_getaffinity(0)))
    command = [*one_cpu, source / "binder/start", "jupyter", "lab", "--allow-root"]
    command += [f"--ServerApp.root_dir={source}", *lab_options(token)]
    with running(command, folder, **_user(folder)) as (address, server), open_browser() as browser:
        first = Notebook(browser, address)
        first.page.goto(f"{address}/lab?token={token}")
        first.await_idle()
        opened = first.page.evaluate("jupyterapp.shell.currentWidget.context.path")
        assert opened == "notebooks/00_start_here.ipynb"
        first.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        first.context.close()
        lab = Lab(browser, address, token, source)
        for path in sorted(source.glob("notebooks/*.ipynb")):
            _run_notebook(lab, path, server)
    late = [path.name for path in set(folder.rglob("*.nbc")) - compiled]
    print("Compiled only after launch:", *late or ["none"])


def _run_notebook(lab, path, server):
    content = nbformat.read(path, 4)
    content.cells.append(nbformat.v4.new_code_cell(_PEAK))
    nbformat.write(content, path)
    with lab.open(f"notebooks/{path.name}") as notebook:
        began = time.monotonic()
        drag_first_explorer(notebook)
        seconds = time.monotonic() - began
        for explorer in notebook.explorers():
            assert not explorer.layout_faults(), (explorer.name, explorer.layout_faults())
        assert not [o for cell in notebook.outputs() for o in cell if o["output_type"] == "error"]
        kernel = int(notebook.printed(len(content.cells) - 1)) / 1024
    with open(f"/proc/{server.pid}/status") as status:
        total = kernel + int(re.search(r"VmHWM:\s*(\d+)", status.read())[1]) / 1024
    print(
        f"{path.stem:26}{seconds:4.0f} s, peak {kernel:.0f} MB, with the server {total:.0f} MB",
        flush=True,
    )
    assert total < 1000
