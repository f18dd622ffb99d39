"""Ten visitors open one served notebook at once. The peer is a kernel with a bare slider."""

import os
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from playwright import sync_api as playwright

from tests.browser.apps import Visitor, serving
from tests.browser.servers import open_browser

BARE = "import ipywidgets\nipywidgets.IntSlider()"


def megabytes(server):
    """Proportional set size, which shares out the libraries that all kernels map."""
    kernels = psutil.Process(server.pid).children()
    return sum(kernel.memory_full_info().pss for kernel in kernels) / len(kernels) / 2**20


def await_result(visitor, selector, folder):
    """A page that stays empty is described, since its server's log goes with the folder."""
    try:
        visitor.page.locator(selector).first.wait_for(timeout=300_000)
    except playwright.TimeoutError:
        print(visitor.response.status, visitor.page.inner_text("body")[:500], *visitor.errors)
        print(*(log.read_text() for log in Path(folder).glob("server-*.log")))
        raise


def main():
    with tempfile.TemporaryDirectory() as folder, open_browser() as browser:
        bare = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(BARE)])
        nbformat.write(bare, os.path.join(folder, "bare.ipynb"))
        for name in ("bare.ipynb", "00_start_here", "01_circuit_aging"):
            with serving(folder, name) as (address, server):
                began = time.monotonic()
                visitors = [Visitor(browser, address) for _ in range(10)]
                for visitor in visitors:
                    drawn = ".noUi-handle" if name == "bare.ipynb" else ".rw-numbers strong"
                    await_result(visitor, drawn, folder)
                seconds = time.monotonic() - began
                errors = [error[:100] for visitor in visitors for error in visitor.errors]
                print(
                    f"{name}: {megabytes(server):.0f} MB each; all in after {seconds:.0f} s",
                    *set(errors),
                    flush=True,
                )
                for visitor in visitors:
                    visitor.context.close()
