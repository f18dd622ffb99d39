"""Set RELWIDGETS_SCREENSHOTS to a folder to keep a picture of each explorer in each theme."""

import os

import pytest

from relwidgets.core._resources import bundled

NOTEBOOKS = sorted(path.name for path in bundled("notebooks").glob("*.ipynb"))


@pytest.mark.timeout(600)
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_each_explorer_draws_fits_and_follows_a_drag(lab, name):
    folder = os.environ.get("RELWIDGETS_SCREENSHOTS")
    with lab.open(name) as notebook:
        notebook.run_all()
        shown = sum(
            len(outputs) > 0 and "image/png" in outputs[-1].get("data", {})
            for outputs in notebook.outputs()
        )
        for theme in ("light", "dark") if folder else ("light",):
            notebook.set_theme(theme)
            found = 0
            for found, explorer in enumerate(notebook.explorers(), start=1):
                if folder:
                    explorer.root.screenshot(path=f"{folder}/{theme}_{name[:2]}_{found:02}.png")
                assert explorer.layout_faults() == [], explorer.name
                assert explorer.root.bounding_box()["height"] < 600, explorer.name
                before = explorer.marks()
                explorer.drag(explorer.sliders()[0])
                assert explorer.marks() != before, explorer.name
                assert explorer.layout_faults() == [], explorer.name
                assert not explorer.root.locator(".rw-error").count(), explorer.name
            assert found == shown > 0
        notebook.set_theme("light")
        assert (notebook.errors, notebook.outside) == ([], [])
