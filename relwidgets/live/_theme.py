"""The one palette, after Okabe and Ito's colours for colour-blind readers."""

import re

from ..core._checks import brief, listing
from ..core._errors import InputError

# name: (on a light background, on a dark one)
PALETTE = {
    "blue": ("#0072b2", "#4fa8e8"),
    "red": ("#d55e00", "#f47a38"),
    "green": ("#009e73", "#2cc39a"),
    "purple": ("#b8589a", "#dc8fc0"),
    "orange": ("#d99400", "#f0b232"),
    "sky": ("#45a8e0", "#a3dcff"),
    "olive": ("#8a8210", "#e6dc55"),
    "grey": ("#7d7d7d", "#9e9e9e"),
    "ink": ("#222222", "#e6e6e6"),
}
CYCLE = tuple(PALETTE)[:8]
_ALIASES = {"black": "ink", "gray": "grey", "yellow": "olive"}
# Viridis, which is even in lightness and so reads in both themes.
RAMP = (
    "#440154",
    "#472d7b",
    "#3b528b",
    "#2c728e",
    "#21918c",
    "#28ae80",
    "#5ec962",
    "#addc30",
    "#fde725",
)
BAND_OPACITY = 0.22
PINNED_OPACITY = 0.4


def checked_color(color: object) -> str | None:
    if isinstance(color, str):
        name = _ALIASES.get(color, color)
        if name in PALETTE or re.fullmatch(r"#[0-9a-fA-F]{6}", name):
            return name
    elif color is None:
        return None
    raise InputError(f"color must be '#rrggbb' or one of {listing(PALETTE, 9)}, got {brief(color)}")


def css_color(color: str) -> str:
    """The colour for a browser, where it follows the theme."""
    return f"var(--rw-{color})" if color in PALETTE else color


def print_color(color: str) -> str:
    """The colour on white paper."""
    return PALETTE[color][0] if color in PALETTE else color


def css_variables() -> str:
    light, dark = (
        "".join(f"--rw-{name}:{shades[theme]};" for name, shades in PALETTE.items())
        for theme in (0, 1)
    )
    dark_pages = ':is([data-jp-theme-light="false"], .vscode-dark)'
    ramp = f"--rw-ramp:linear-gradient(to right,{','.join(RAMP)});"
    return f".rw-explorer{{{light}{ramp}}}\n{dark_pages} .rw-explorer{{{dark}}}\n"
