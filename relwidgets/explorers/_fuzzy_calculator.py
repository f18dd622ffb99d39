"""Chutia and Chutia: arithmetic on two triangles, seen as membership and as credibility."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..fuzzy import FuzzyNumber, Triangular
from ..live import Axis, Choice, Explorer, KeyNumber, Line, Plot, Point
from ..live._controls import Control
from ..live._primitives import pieces
from ._display import SYSTEM, span_number
from ._fuzzy_display import LEVELS, MEMBERSHIP, alpha_slider, membership_line, number_or

_OPERATIONS: dict[str, Callable[[FuzzyNumber, FuzzyNumber], FuzzyNumber]] = {
    "X + Y": lambda x, y: x + y,
    "X − Y": lambda x, y: x - y,
    "X · Y": lambda x, y: x * y,
    "X / Y": lambda x, y: x / y,
    "−X": lambda x, _: -x,
    "1 / X": lambda x, _: 1 / x,
    "X²": lambda x, _: x**2,
    "√X": lambda x, _: x.root(2),
    "∛X": lambda x, _: x.root(3),
}
_CORNERS = {"left": 0, "peak": 1, "right": 0}
_EXAMPLES = {
    "Example 1: quotient": ((12, 16, 28), (5, 6, 8), "X / Y"),
    "Example 2: difference": ((7, 14, 19), (3, 5, 10), "X − Y"),
    "Example 3: product": ((2, 3, 5), (3, 5, 6), "X · Y"),
    "Square root": ((1, 9, 25), (5, 6, 8), "√X"),
    "Across zero": ((-4, 3, 8), (10, 14, 22), "X · Y"),
}


def _corner_values(x: tuple[float, ...], y: tuple[float, ...]) -> dict[str, tuple[float, float]]:
    return {
        f"{letter}_{corner}": (at, height)
        for letter, points in (("x", x), ("y", y))
        for at, (corner, height) in zip(points, _CORNERS.items(), strict=True)
    }


def fuzzy_calculator(x: Triangular | None = None, y: Triangular | None = None) -> Explorer:
    """Drag the corners of two triangles. A line at the level α runs through every plot."""
    first = number_or("x", x, Triangular(12, 16, 28), Triangular)._points
    second = number_or("y", y, Triangular(5, 6, 8), Triangular)._points
    low, high = min(0, *first, *second), max(0, *first, *second)
    room = (high - low) / 4 or 1
    reach = (-10, 30) if x is None and y is None else (low - room, high + room)

    def fuzzy_calculator(alpha: float, operation: str, **corners: tuple[float, float]) -> list[Any]:
        triangles, note = [], None
        for letter in "xy":
            left, peak, right = (corners[f"{letter}_{corner}"][0] for corner in _CORNERS)
            triangles.append(Triangular(min(left, peak), peak, max(right, peak)))
            if not left <= peak <= right:
                note = "A foot cannot pass its peak, so that side stays vertical."
        result = _OPERATIONS[operation](*triangles)
        cuts = np.array([number.cut(alpha) for number in triangles])
        operands = Plot(
            membership_line(triangles[0], "X", color="green"),
            membership_line(triangles[1], "Y", color="purple"),
            Line(*pieces(cuts, np.full((2, 2), alpha)), "α-cuts", color="ink", dash="dotted"),
            x=Axis("value", limits=reach),
            y=Axis("membership", limits=(-0.12, 1.12)),
            height=170,
        )
        return [
            span_number(f"{operation} at level α", result.cut(alpha)),
            span_number("Its support", result.support),
            KeyNumber("Expected value", result.expected_value()),
            KeyNumber(
                "Credibility of the cut",
                float(result.credibility(result.cut(alpha)[1], at_least=result.cut(alpha)[0])),
            ),
            note,
            operands,
            _three_views(result, alpha, operation),
        ]

    controls: dict[str, Control] = {
        "alpha": alpha_slider(),
        "operation": Choice(
            list(_OPERATIONS), value="X / Y", label="Operation", tooltip="Its result is exact."
        ),
    }
    for name, (at, height) in _corner_values(first, second).items():
        label = f"{name[0].upper()} {name[2:]}"
        controls[name] = Point(
            reach,
            (height, height),
            value=(at, height),
            label=label,
            tooltip="A corner, and its membership.",
            folded=True,
        )
    presets = {
        name: _corner_values(a, b) | {"operation": sign} for name, (a, b, sign) in _EXAMPLES.items()
    }
    if x is not None or y is not None:
        controls["operation"].value = "X + Y"
        presets = {}
    return Explorer(fuzzy_calculator, controls, presets=presets)


def _three_views(result: FuzzyNumber, alpha: float, name: str) -> list[Plot]:
    low, high = result.cut(LEVELS)
    values, (start, end) = np.append(low, high[::-1]), result.cut(alpha)
    margin = np.ptp(result.support) / 12 or 1
    outer = np.array([low[0] - margin, *values, high[0] + margin])
    credibility = np.concatenate([[0], LEVELS / 2, 1 - LEVELS[::-1] / 2, [1]])
    # A vertical side has no density, only a jump.
    left, right = (
        result._density_at(LEVELS, upper) if np.ptp(side) else 0 * LEVELS
        for upper, side in ((False, low), (True, high))
    )
    density = np.concatenate([[0], left, right[::-1], [0]])
    finite = density[np.isfinite(density)]
    top = 1.1 * min(finite.max(), 4 * np.median(finite[finite > 0])) if finite.any() else 1
    heights = [np.interp(alpha, LEVELS, side.clip(max=top)) for side in (left, right)]

    def view(line: Line, tie_x: Any, tie_y: Any, y: Axis) -> Plot:
        tie = Line(tie_x, tie_y, color="ink", dash="dotted")
        return Plot(line, tie, x=Axis(name, limits=(outer[0], outer[-1])), y=y, height=200)

    drops = [start, start, np.nan, end, end]
    return [
        view(
            membership_line(result, "", color=SYSTEM),
            [start, start, end, end],
            [0, alpha, alpha, 0],
            MEMBERSHIP,
        ),
        view(
            Line(outer, credibility, color=SYSTEM),
            [outer[0], start, start, np.nan, outer[0], end, end],
            [alpha / 2, alpha / 2, 0, np.nan, 1 - alpha / 2, 1 - alpha / 2, 0],
            Axis("credibility", limits=(0, 1.05)),
        ),
        view(
            Line([low[0], *values, high[0]], density.clip(max=10 * top), color=SYSTEM),
            drops,
            [0, heights[0], np.nan, 0, heights[1]],
            Axis("density", limits=(0, top)),
        ),
    ]
