"""Why X - X is not 0, and what extending the whole function does about it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..fuzzy import FuzzyNumber, Triangular, extend
from ..live import Axis, Band, Choice, Explorer, Line, Plot, Slider
from ._display import ALTERNATIVE, SYSTEM, span_number
from ._fuzzy_display import MEMBERSHIP, membership_line, number_or, widened

_FORMULAS: dict[str, Callable[[Any], Any]] = {
    "X (1 − X)": lambda x: x * (1 - x),
    "X − X": lambda x: x - x,
    "X / (1 + X)": lambda x: x / (1 + x),
    "1 − 1 / (1 + X)": lambda x: 1 - 1 / (1 + x),
}


def fuzzy_dependency(
    number: FuzzyNumber | None = None, function: Callable[[Any], Any] | None = None
) -> Explorer:
    """A formula in one number, by operators and as a whole. ``function`` must take arrays too."""
    base = number_or("number", number, Triangular(0.2, 0.4, 0.7))
    formulas = _FORMULAS if function is None else {"your function": function}
    reach = float(f"{np.ptp(base.support) or 1:.1g}")

    def fuzzy_dependency(width: float, shift: float, formula: str) -> list[Any]:
        x, rule = widened(base, width) + shift, formulas[formula]
        stepwise, whole = rule(x), extend(rule, x, vectorized=True, levels=21)
        values = np.linspace(*x.support, 61)
        curve = Plot(
            [
                Band(x.support, [low] * 2, [high] * 2, label, color=color)
                for (low, high), label, color in (
                    (stepwise.support, "step by step", ALTERNATIVE),
                    (whole.support, "as a whole", SYSTEM),
                )
            ],
            Line(values, rule(values), "the formula", color=SYSTEM),
            x="X",
            y=formula,
            height=360,
        )
        memberships = Plot(
            membership_line(stepwise, "step by step", color=ALTERNATIVE, width=4),
            membership_line(whole, "as a whole", color=SYSTEM),
            x=Axis(formula),
            y=MEMBERSHIP,
            height=360,
        )
        return [
            span_number("X", x.support),
            span_number("Step by step", stepwise.support),
            span_number("As a whole (by search)", whole.support),
            [curve, memberships],
        ]

    controls = {
        "width": Slider(
            0, 2, value=1, label="Width of X", unit="×", tooltip="At 0, X is crisp and both agree."
        ),
        "shift": Slider(
            -reach, reach, value=0, label="Shift of X", tooltip="Moves X along the curve."
        ),
        "formula": Choice(
            list(formulas), label="Formula", tooltip="Count how often X appears in it."
        ),
    }
    return Explorer(
        fuzzy_dependency, controls, presets={name: {"formula": name} for name in formulas}
    )
