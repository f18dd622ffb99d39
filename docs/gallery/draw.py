"""Draws the gallery and the README's screenshot: python -m docs.gallery.draw"""

import io
import tempfile
from pathlib import Path

from PIL import Image

from tests.browser.lab import open_lab

HERE = Path(__file__).parent
SHOWN = {  # by the notebook's number
    "00": "system_curve",
    "01": "tree_diagram",
    "02": "fit_by_hand",
    "03": "tolerance_region",
    "04": "fuzzy_calculator",
    "05": "site_spread",
    "06": "heat_shield",
    "07": "remaining_life",
    "08": "uncertain_replacement",
}


def save(screenshot, path):
    picture = Image.open(io.BytesIO(screenshot)).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


with tempfile.TemporaryDirectory() as folder, open_lab(folder) as lab:
    for path in sorted(lab.notebooks.glob("*.ipynb")):
        with lab.open(path.name) as notebook:
            notebook.run_all()
            explorer = next(e for e in notebook.explorers() if e.name == SHOWN[path.name[:2]])
            save(explorer.root.screenshot(), HERE / f"{path.stem}.png")
            if path.name.startswith("01"):
                save(notebook.page.screenshot(), HERE.parent / "screenshot.png")
