"""Moves the names of points to where they cover neither a named point nor each other."""

from dataclasses import replace
from typing import cast

import numpy as np

from ._axes import CHARACTER_WIDTH
from ._primitives import Labels, Primitive, Window

_MOST_LABELS = 60
_HALF_HEIGHT = 7
_DOT = 4
# Across in half-widths and up in lines, nearest first.
_SPOTS = [(side, lines) for lines in (0, 1, -1, 2, -2) for side in (1, -1, 0) if side or lines]

Box = tuple[float, float, float, float]  # centre and half-size, in pixels


def place_labels(primitives: list[Primitive], window: Window) -> list[Primitive]:
    """A name that finds no room is left to the hover read-out."""
    anchors = {
        index: list(
            zip(
                (window.x.fraction(item.x[:_MOST_LABELS]) * window.width).tolist(),
                (window.y.fraction(item.y[:_MOST_LABELS]) * window.height).tolist(),
                item.texts,
                strict=False,
            )
        )
        for index, item in enumerate(primitives)
        if isinstance(item, Labels)
    }
    taken: list[Box] = [(x, y, _DOT, _DOT) for group in anchors.values() for x, y, _ in group]
    placed = list(primitives)
    for index, group in anchors.items():
        found = [(box, text) for x, y, text in group if (box := _claim(x, y, text, taken, window))]
        centres = np.array([box[:2] for box, _ in found]).reshape(-1, 2)
        placed[index] = replace(
            cast(Labels, primitives[index]),
            x=window.x.value(centres[:, 0] / window.width),
            y=window.y.value(centres[:, 1] / window.height),
            texts=tuple(text for _, text in found),
        )
    return placed


def _claim(x: float, y: float, text: str, taken: list[Box], window: Window) -> Box | None:
    half = len(text) * CHARACTER_WIDTH / 2
    for side, lines in _SPOTS if text else ():
        cx, cy = x + side * (half + _DOT + 2), y + lines * (2 * _HALF_HEIGHT)
        inside = (
            half <= cx <= window.width - half and _HALF_HEIGHT <= cy <= window.height - _HALF_HEIGHT
        )
        if inside and not any(
            abs(cx - ox) < half + width and abs(cy - oy) < _HALF_HEIGHT + height - 0.5
            for ox, oy, width, height in taken
        ):
            taken.append((cx, cy, half, _HALF_HEIGHT))
            return taken[-1]
    return None
