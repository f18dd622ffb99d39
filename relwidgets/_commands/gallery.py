"""The front page of ``relwidgets serve``: a card for each notebook in a folder."""

import base64
from pathlib import Path
from urllib.parse import quote

from ..core._errors import InputError
from ..core._resources import bundled
from . import notebooks
from .templates import render


def gallery_page(folder: Path) -> str:
    return render("gallery.html", cards=[_card(path) for path in notebooks_in(folder)])


def notebooks_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("[!.]*.ipynb"))


def _card(path: Path) -> dict[str, str]:
    try:
        title, question = notebooks.title_and_question(notebooks.read(path), path)
    except (InputError, OSError):
        return {"title": path.stem, "question": "This file cannot be read as a notebook."}
    pictures = (path.with_suffix(".png"), bundled("docs/gallery") / f"{path.stem}.png")
    picture = next((picture.read_bytes() for picture in pictures if picture.is_file()), b"")
    return {
        "title": title,
        "question": question,
        "link": f"voila/render/{quote(path.name)}",
        "picture": base64.b64encode(picture).decode(),
    }
