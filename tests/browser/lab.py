"""Drives real JupyterLab in headless Chromium, for the browser tests and the benchmarks."""

import contextlib
import secrets
import sys
from pathlib import Path

import nbformat

from tests.browser.explorer import PageExplorer
from tests.browser.servers import TIMEOUT, Tab, open_browser, running


def lab_options(token):
    return [
        *("--ip=127.0.0.1", f"--IdentityProvider.token={token}"),
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]


@contextlib.contextmanager
def open_lab(folder, program=(sys.executable, "-m", "relwidgets"), browser=None, **environment):
    """Start `relwidgets lab` and a browser unless one is given."""
    token, notebooks = secrets.token_hex(16), Path(folder) / "notebooks"
    command = [*program, "lab", notebooks, *lab_options(token)]
    started = contextlib.nullcontext(browser) if browser else open_browser()
    with running(command, folder, **environment) as (address, _), started as viewer:
        yield Lab(viewer, address, token, notebooks)


class Lab:
    def __init__(self, browser, address, token, notebooks):
        self.browser, self.address, self.token, self.notebooks = browser, address, token, notebooks

    def write(self, *sources):
        """Make a notebook of these cells, and return its name."""
        name = f"scratch-{secrets.token_hex(4)}.ipynb"
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.notebooks / name)
        return name

    @contextlib.contextmanager
    def open(self, name):
        clipboard = ["clipboard-read", "clipboard-write"]
        notebook = Notebook(self.browser, self.address, permissions=clipboard)
        workspace = secrets.token_hex(4)
        notebook.page.goto(
            f"{self.address}/lab/workspaces/{workspace}/tree/{name}?token={self.token}"
        )
        try:
            notebook.await_idle()  # a cell that runs before this silently does nothing
            notebook.errors.clear()
            yield notebook
        finally:
            with contextlib.suppress(Exception):  # only its own kernel: others may be in use
                notebook.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
            notebook.context.close()


class Notebook(Tab):
    def await_idle(self):
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
        )

    def command(self, name, **arguments):
        self.page.evaluate("([n, a]) => void jupyterapp.commands.execute(n, a)", [name, arguments])

    def run_cell(self, index, wait=True):
        self.page.evaluate(
            """(index) => {
                jupyterapp.shell.currentWidget.content.activeCellIndex = index;
                window.finished = false;
                jupyterapp.commands.execute('notebook:run-cell').then(() => window.finished = true);
            }""",
            index,
        )
        if wait:
            self.page.wait_for_function("window.finished")

    def run_all(self):
        self.page.evaluate(
            """() => {
                window.finished = false;
                jupyterapp.commands.execute('notebook:run-all-cells')
                    .then(() => window.finished = true);
            }"""
        )
        self.page.wait_for_function("window.finished", timeout=3 * TIMEOUT)

    def outputs(self):
        return self.page.evaluate(
            "jupyterapp.shell.currentWidget.model.toJSON().cells.map(cell => cell.outputs ?? [])"
        )

    def printed(self, index):
        """Run a cell, and return what it printed."""
        self.run_cell(index)
        return "".join("".join(o.get("text", o.get("evalue", ""))) for o in self.outputs()[index])

    def set_theme(self, name):
        self.command("apputils:change-theme", theme=f"JupyterLab {name.title()}")
        self.page.wait_for_selector(
            f"body[data-jp-theme-name='JupyterLab {name.title()}']", state="attached"
        )
        self.page.wait_for_selector("#jupyterlab-splash", state="detached")

    def explorer(self, index):
        """Scroll to the explorer that a cell shows."""
        self.page.evaluate(
            "(i) => jupyterapp.shell.currentWidget.content.scrollToItem(i, 'start')", index
        )
        cell = f".jp-Cell[data-windowed-list-index='{index}']"
        explorer = PageExplorer(self.page, self.page.locator(f"{cell} .rw-explorer"))
        explorer.root.wait_for()
        explorer.centre()
        return explorer

    def explorers(self):
        """Every explorer that the notebook shows, drawn and at rest."""
        for index, outputs in enumerate(self.outputs()):
            if any(
                "<Explorer" in "".join(o.get("data", {}).get("text/plain", "")) for o in outputs
            ):
                yield self.explorer(index).settle()
