"""Drives real JupyterLab in headless Chromium, for the browser tests and the benchmarks."""

import contextlib
import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import nbformat
from playwright.sync_api import expect, sync_playwright

TIMEOUT = 60_000  # milliseconds, for every wait
expect.set_options(timeout=TIMEOUT)
MARKS = ".bqplot .curve .line, .bqplot image, .bqplot .object_grp"


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("RELWIDGETS_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )


@contextlib.contextmanager
def open_lab(folder, **environment):
    """Start `relwidgets lab` on a free local port, with settings of its own, and a browser."""
    folder = Path(folder)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex(16)
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = os.environ | {name: str(folder / name.lower()) for name in places} | environment
    settings = folder / "jupyter_config_dir/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text(json.dumps({"fetchNews": "false"}))
    command = [
        *(sys.executable, "-m", "relwidgets", "lab", str(folder / "notebooks")),
        *("--no-browser", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={token}"),
        "--LabApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    address = f"http://127.0.0.1:{port}"
    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            command, env=env, stdout=log, stderr=log, stdin=subprocess.DEVNULL
        )
    try:
        _await_server(f"{address}/api", server, folder / "server.log")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=find_chromium())
            yield Lab(browser, address, token, folder / "notebooks")
            browser.close()
    finally:
        server.terminate()
        try:
            server.wait(20)
        except subprocess.TimeoutExpired:
            server.kill()


def _await_server(url, server, log):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + TIMEOUT / 1000
    while time.monotonic() < deadline and server.poll() is None:
        with contextlib.suppress(OSError), opener.open(url, timeout=2):
            return
        time.sleep(0.2)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")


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
        context = self.browser.new_context(
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
        )
        context.set_default_timeout(TIMEOUT)
        notebook = Notebook(context.new_page(), self.address)
        workspace = secrets.token_hex(4)
        notebook.page.goto(
            f"{self.address}/lab/workspaces/{workspace}/tree/{name}?token={self.token}"
        )
        try:
            notebook.await_idle()  # a cell that runs before this silently does nothing
            notebook.errors.clear()
            yield notebook
        finally:
            with contextlib.suppress(Exception):
                notebook.page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
            context.close()


class Notebook:
    """``errors`` collects console errors, and ``outside`` requests to any other address."""

    def __init__(self, page, address):
        self.page, self.errors, self.outside = page, [], []
        page.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        page.on("pageerror", lambda error: self.errors.append(f"{error}\n{error.stack}"))
        local = (address, f"blob:{address}", "data:")
        page.on("request", lambda r: r.url.startswith(local) or self.outside.append(r.url))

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


class PageExplorer:
    def __init__(self, page, root):
        self.page, self.root = page, root

    @property
    def name(self):
        return self.root.locator(".rw-toolbar").get_attribute("data-name")

    def centre(self):
        self.root.evaluate("node => node.scrollIntoView({block: 'center'})")

    def settle(self):
        """Wait until something is drawn and nothing has changed for a while."""
        self.root.locator(MARKS).first.wait_for(state="attached")
        self.centre()
        self.root.evaluate(
            """(root, limit) => new Promise((resolve, reject) => {
                const start = performance.now();
                let last = start;
                const observer = new MutationObserver(() => last = performance.now());
                observer.observe(root, {subtree: true, attributes: true, childList: true});
                const timer = setInterval(() => {
                    const now = performance.now();
                    const calm = now - last > 800 && !root.querySelector('[data-busy=true]');
                    if (!calm && now - start < limit) return;
                    clearInterval(timer);
                    observer.disconnect();
                    calm ? resolve() : reject(new Error('the explorer never came to rest'));
                }, 30);
            })""",
            TIMEOUT,
        )
        return self

    def marks(self):
        return self.root.locator(MARKS).evaluate_all(
            "all => all.map(n => ['d', 'href', 'transform'].map(a => n.getAttribute(a)).join())"
        )

    def ticks(self):
        return self.root.locator(".bqplot .tick text").all_text_contents()

    def control(self, name):
        return self.root.locator(f"[data-control='{name}']")

    def sliders(self):
        return self.root.locator("input[type=range]:visible").all()

    def click(self, text):
        self.root.get_by_role("button", name=text, exact=True).click()

    def grab(self, slider):
        """Press the mouse on a slider's thumb. Returns where that is, and a function to move it."""
        box = slider.bounding_box()
        start = slider.evaluate("input => input.value / input.max")

        def move(fraction, steps=1):
            x = box["x"] + 7 + fraction * (box["width"] - 14)
            self.page.mouse.move(x, box["y"] + box["height"] / 2, steps=steps)

        move(start)
        self.page.mouse.down()
        return start, move

    def drag(self, slider, distance=0.25):
        summary = self.root.locator(".rw-summary")
        drawn = summary.get_attribute("data-request")
        start, move = self.grab(slider)
        move(start + (distance if start < 0.5 else -distance), steps=6)
        self.page.mouse.up()
        expect(summary).not_to_have_attribute("data-request", drawn)
        self.settle()

    def layout_faults(self):
        """Texts that overlap or are cut off, and anything that does not fit the window."""
        return self.root.evaluate(
            """root => {
                const faults = [];
                for (const figure of root.querySelectorAll('.bqplot.figure, .rw-tree svg')) {
                    const frame = figure.getBoundingClientRect();
                    const texts = [...figure.querySelectorAll('text')]
                        .map(node => [node.textContent, node.getBoundingClientRect()])
                        .filter(([text, box]) => text && box.width);
                    texts.forEach(([text, a], index) => {
                        const outside = a.left < frame.left - 1 || a.right > frame.right + 1
                            || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
                        if (outside && !figure.closest('.rw-tree'))  // a tree can be panned
                            faults.push(`"${text}" is cut off`);
                        for (const [other, b] of texts.slice(index + 1))
                            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
                                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)
                                faults.push(`"${text}" overlaps "${other}"`);
                    });
                }
                for (const tick of root.querySelectorAll('.tick text'))
                    if (/e[+-][0-9]/.test(tick.textContent)) faults.push(tick.textContent);
                if (root.scrollWidth > root.clientWidth + 1) faults.push('it scrolls sideways');
                return faults;
            }"""
        )
