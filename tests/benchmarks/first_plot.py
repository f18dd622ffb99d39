"""From running the first cell to a drawn curve, with a cold and then a warm numba cache."""

import tempfile
import time

from tests.browser.lab import open_lab


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        open_lab(folder, NUMBA_CACHE_DIR=f"{folder}/numba") as lab,
    ):
        for explorer in ("system_curve", "system_curve", "tree_diagram", "tree_diagram"):
            name = lab.write(f"import relwidgets as rw\nrw.explorers.{explorer}()")
            cold = not any(lab.notebooks.parent.rglob("*.nbi"))
            with lab.open(name) as notebook:
                start = time.perf_counter()
                notebook.run_cell(0, wait=False)
                notebook.page.wait_for_selector(".rw-explorer .curve .line[d]", state="attached")
                seconds = time.perf_counter() - start
                notebook.page.wait_for_function("window.finished")
                notebook.explorer(0).settle()
            print(f"{explorer:14} {'cold' if cold else 'warm'} cache: {seconds:.1f} s")
            for index in [] if cold else lab.notebooks.parent.rglob("*.nbi"):
                index.unlink()
