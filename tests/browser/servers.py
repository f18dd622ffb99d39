"""Starts our servers on a free local port, with settings of their own, and a browser."""

import contextlib
import json
import os
import shutil
import socket
import subprocess
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

TIMEOUT = 60_000  # milliseconds, for every wait
expect.set_options(timeout=TIMEOUT)


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("RELWIDGETS_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )


@contextlib.contextmanager
def open_browser():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium())
        yield browser
        browser.close()


def own_settings(folder):
    """Environment variables that keep Jupyter away from the user's own settings."""
    settings = folder / "jupyter_config_dir/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text(json.dumps({"fetchNews": "false"}))
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    return {name: str(folder / name.lower()) for name in places}


@contextlib.contextmanager
def running(command, folder, **environment):
    """Run a server that takes --port, and yield its address and its process."""
    folder = Path(folder)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = folder / f"server-{port}.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*map(str, command), "--no-browser", f"--port={port}"],
            cwd=folder,
            env=os.environ | own_settings(folder) | environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        _await_server(port, server, log)
        yield f"http://127.0.0.1:{port}", server
    finally:
        server.terminate()
        try:
            server.wait(30)
        except subprocess.TimeoutExpired:
            server.kill()


def _await_server(port, server, log):
    deadline = time.monotonic() + TIMEOUT / 1000
    while time.monotonic() < deadline and server.poll() is None:
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 2):
            return
        time.sleep(0.2)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


class Tab:
    """``errors`` collects console errors, and ``outside`` requests to any other address."""

    def __init__(self, browser, address, **options):
        self.context = browser.new_context(viewport={"width": 1366, "height": 768}, **options)
        self.context.set_default_timeout(TIMEOUT)
        self.page, self.errors, self.outside = self.context.new_page(), [], []
        self.page.on("console", self._on_console)
        self.page.on("pageerror", lambda error: self.errors.append(f"{error}\n{error.stack}"))
        self._local = (address, f"blob:{address}", "data:")
        self.page.on(
            "request", lambda r: r.url.startswith(self._local) or self.outside.append(r.url)
        )

    def _on_console(self, message):
        # bqplot says this of a figure that JupyterLab 4.4 hides, and redraws it when it shows.
        hidden = "<rect> attribute" in message.text and "A negative value" in message.text
        if message.type == "error" and not hidden:
            self.errors.append(message.text)

    def block_outside(self):
        self.context.route(lambda url: not url.startswith(self._local), lambda route: route.abort())
        return self
