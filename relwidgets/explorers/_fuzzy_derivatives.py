"""Two ways to differentiate a fuzzy number, on y' = rate * y."""

from typing import Any

import numpy as np

from ..core._checks import Floats
from ..fuzzy import FuzzyNumber, Triangular
from ..live import Axis, Band, Explorer, KeyNumber, Line, Plot, Slider
from ..live._primitives import pieces
from ._display import ALTERNATIVE, SYSTEM
from ._fuzzy_display import alpha_slider, number_or

_TIMES = np.linspace(0, 3, 41)


def _ends(rate: float, start: tuple[float, float], kind: int) -> Floats:
    """Theorem 4.1: the first kind moves each end by the same end of rate * y, the second by the
    other.
    """
    swapped = (rate < 0) != (kind == 2)
    middle, half = np.mean(start), np.ptp(start) / 2
    # The middle follows the crisp solution. Swapped ends reverse the width's rate.
    width = half * np.exp((-rate if swapped else rate) * _TIMES)
    return middle * np.exp(rate * _TIMES) + np.array([-width, width])


def fuzzy_derivatives(number: FuzzyNumber | None = None) -> Explorer:
    """Decay or growth from a fuzzy start, beside the range of the crisp solutions."""
    first = number_or("number", number, Triangular(0.8, 1, 1.2))
    reach = max(map(abs, first.support)) or 1

    def fuzzy_derivatives(rate: float, alpha: float) -> list[Any]:
        cut = first.cut(alpha)
        crisp = np.outer(cut, np.exp(rate * _TIMES))
        kinds = {
            "first kind": (_ends(rate, cut, 1), ALTERNATIVE),
            "second kind": (_ends(rate, cut, 2), SYSTEM),
        }
        return [
            *(
                KeyNumber(f"Final width, {name}", np.ptp(ends[:, -1]))
                for name, (ends, _) in kinds.items()
            ),
            KeyNumber("Of the crisp solutions", np.ptp(crisp[:, -1])),
            Plot(
                Band(_TIMES, crisp[0], crisp[1], "every crisp solution", color="grey"),
                [
                    Line(*pieces(np.array([_TIMES] * 2), ends), name, color=color)
                    for name, (ends, color) in kinds.items()
                ],
                x="time",
                y=Axis("y", limits=(-reach * (1 + 2 * (first.support[0] < 0)), 3 * reach)),
                height=360,
            ),
        ]

    controls = {
        "rate": Slider(
            -1,
            0.5,
            0.01,
            value=-0.5,
            label="Rate −λ",
            unit="1/time",
            tooltip="Below 0 is decay, as of a contaminant.",
        ),
        "alpha": alpha_slider(0),
    }
    return Explorer(fuzzy_derivatives, controls, presets={"Decay": {}, "Growth": {"rate": 0.3}})
