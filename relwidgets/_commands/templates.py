"""Fills the HTML pages in pages/. Whatever goes in is escaped, unless it is marked safe."""

from pathlib import Path
from typing import Any

import jinja2

_PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).with_name("pages")), autoescape=True
)


def render(name: str, **values: Any) -> str:
    return _PAGES.get_template(name).render(values)
