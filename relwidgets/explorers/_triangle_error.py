"""What is lost by rounding a product of fuzzy numbers back to a triangle."""

from typing import Any

import numpy as np

from ..fuzzy import FuzzyNumber, Triangular
from ..live import Axis, Choice, Explorer, KeyNumber, Plot, Slider
from ._display import ALTERNATIVE, SYSTEM
from ._fuzzy_display import LEVELS, MEMBERSHIP, as_triangle, membership_line, number_or, widened


def triangle_error(number: FuzzyNumber | None = None) -> Explorer:
    """Multiply several factors like ``number``, exactly and as a triangle."""
    base = number_or("number", number, Triangular(0.7, 1, 1.3))

    def triangle_error(factors: int, width: float, operation: str) -> list[Any]:
        factor = widened(base, width)
        exact = factor
        for _ in range(factors - 1):
            exact = exact * factor if operation == "product" else exact / factor
        rough = as_triangle(exact)
        gaps = np.abs(rough.membership(exact.cut(LEVELS[1:])) - LEVELS[1:])
        return [
            KeyNumber("Expected value", exact.expected_value()),
            KeyNumber("That of the triangle", rough.expected_value()),
            KeyNumber("Largest error in membership", round(float(gaps.max()), 9), digits=2),
            Plot(
                membership_line(rough, "triangle", color=ALTERNATIVE, dash="dashed"),
                membership_line(exact, "exact", color=SYSTEM),
                x=Axis(f"the {operation}"),
                y=MEMBERSHIP,
                height=360,
            ),
        ]

    controls = {
        "factors": Slider(
            1,
            10,
            integer=True,
            value=3,
            label="Factors",
            tooltip="Each is an unrelated copy of one fuzzy number.",
        ),
        "width": Slider(
            0.05,
            3,
            value=1,
            label="Width of each",
            unit="×",
            tooltip="Stretches the factors about their peak.",
        ),
        "operation": Choice(
            ["product", "quotient"],
            label="Operation",
            tooltip="A quotient divides the first by all the others.",
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Two narrow factors": {"factors": 2, "width": 0.3},
        "Ten factors": {"factors": 10},
    }
    return Explorer(triangle_error, controls, presets=presets)
