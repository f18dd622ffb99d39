"""One stack of parts, by fuzzy arithmetic and by Monte Carlo."""

from typing import Any

import numpy as np

from ..fuzzy import FuzzyNumber, Triangular
from ..live import Axis, Bars, Explorer, Plot, Slider
from ._display import ALTERNATIVE, SYSTEM, span_number
from ._fuzzy_display import membership_line, number_or

_MOST_PARTS, _SAMPLES = 50, 8000


def fuzzy_or_random(number: FuzzyNumber | None = None, *, unit: str = "mm") -> Explorer:
    """Add up parts whose size is ``number``, read as a possibility or as a probability density."""
    part = number_or("number", number, Triangular(9.8, 10, 10.3))
    grid = np.linspace(part.support[0], part.support[1], 1001)
    below = np.cumsum(part.membership(grid))
    generator = np.random.default_rng(0)
    draws = np.interp(generator.random((_MOST_PARTS + 1, _SAMPLES)), below / below[-1], grid)
    luck = generator.random((_MOST_PARTS, _SAMPLES))

    def fuzzy_or_random(parts: int, shared: float) -> list[Any]:
        total = part * parts
        sums = np.where(luck[:parts] < shared / 100, draws[-1], draws[:parts]).sum(axis=0)
        counts, edges = np.histogram(sums, 40)
        return [
            span_number("Fuzzy: possible", total.support, unit, 4),
            span_number("Fuzzy: credibility 0.95", total.cut(0.1), unit, 4),
            span_number(
                "Random: 95 % of stacks", tuple(np.quantile(sums, [0.025, 0.975])), unit, 4
            ),
            Plot(
                Bars(
                    (edges[1:] + edges[:-1]) / 2,
                    counts / counts.max(),
                    "simulated stacks",
                    color=ALTERNATIVE,
                    width=np.diff(edges),
                ),
                membership_line(total, "fuzzy sum", color=SYSTEM),
                x=Axis(
                    "height of the stack",
                    unit=unit,
                    limits=total.support if np.ptp(total.support) else (None, None),
                ),
                y=Axis("membership, or count over the peak count", limits=(0, 1.05)),
                height=370,
            ),
        ]

    controls = {
        "parts": Slider(
            1,
            _MOST_PARTS,
            integer=True,
            value=10,
            label="Parts in the stack",
            tooltip="Their heights add up.",
        ),
        "shared": Slider(
            0,
            100,
            1,
            value=0,
            label="Parts from one batch",
            unit="%",
            tooltip="In the simulation, parts from the batch all have the same height.",
        ),
    }
    presets: dict[str, dict[str, Any]] = {"One part": {"parts": 1}, "All alike": {"shared": 100}}
    return Explorer(fuzzy_or_random, controls, presets=presets)
