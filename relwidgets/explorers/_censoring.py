"""What a life test loses by stopping early, and what ignoring its survivors does."""

from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ..lifedata import Distribution, LifeData, Weibull
from ..live import Axis, Band, Explorer, KeyNumber, Line, Plot, Scatter, Slider, VLine
from ._display import ALTERNATIVE, DATA, SYSTEM
from ._life_display import Observed, bounds_number

_MOST_UNITS = 500


def censoring(distribution: Distribution | None = None, *, unit: str = "h") -> Explorer:
    """A simulated life test of units whose lives follow ``distribution``, fitted with a Weibull."""
    law = Weibull(2, 1000) if distribution is None else distribution
    if not isinstance(law, Distribution) or law.cdf(0) > 0:
        raise InputError(
            f"distribution must be one of positive lives, got {check.brief(distribution)}"
        )
    median, end = float(law.quantile(0.5)), float(f"{law.quantile(0.995):.2g}")
    times = np.linspace(0, end, 101)

    def censoring(stop: float, units: int, seed: int) -> list[Any]:
        lives = law.sample(_MOST_UNITS, seed=seed)[:units]
        failed = lives[lives <= stop]
        counts = [*[1] * len(failed), units - len(failed)]
        data = LifeData([*failed, stop], np.arange(len(counts)) < len(failed), counts)
        items: list[Any] = [KeyNumber("Failed in the simulated test", f"{len(failed)} of {units}")]
        marks: list[Any] = [Line(times, 100 * law.cdf(times), "truth", color="grey", dash="dashed")]
        if len(failed) < 2:
            items.append("A fit needs failures. Test for longer, or test more units.")
        else:
            observed = Observed(data, "time", unit)
            fit, naive = observed.fit("weibull"), Observed.of(failed, "", "").fit("weibull")
            band, life = fit.reliability(times[::5]), fit.b_life(50)
            ages, shares = observed.positions
            marks += [
                Band(
                    times[::5],
                    100 - 100 * band.upper,
                    100 - 100 * band.lower,
                    "bounds of the fit",
                    color=SYSTEM,
                ),
                Line(times, 100 * fit.distribution.cdf(times), "fit with survivors", color=SYSTEM),
                Line(
                    times,
                    100 * naive.distribution.cdf(times),
                    "survivors ignored",
                    color=ALTERNATIVE,
                ),
                Scatter(ages, 100 * shares, "failures", color=DATA, size=5),
            ]
            items += [
                KeyNumber(f"Median life (truly {median:.3g})", life.value, unit),
                bounds_number(life, unit),
                KeyNumber("With survivors ignored", float(naive.distribution.quantile(0.5)), unit),
            ]
        x, y = Axis("time", unit=unit, limits=(0, end)), Axis("failed", unit="%", limits=(0, 102))
        return [
            *items,
            Plot(marks, VLine(stop, "end of test", dash="dotted"), x=x, y=y, height=370),
        ]

    controls = {
        "stop": Slider(
            float(f"{law.quantile(0.01):.1g}"),
            end,
            value=float(f"{law.quantile(0.3):.2g}"),
            label="Stop the test at",
            unit=unit,
            tooltip="Units that still work then are right-censored.",
        ),
        "units": Slider(
            5,
            _MOST_UNITS,
            log=True,
            integer=True,
            value=40,
            label="Units on test",
            tooltip="All start together.",
        ),
        "seed": Slider(
            0, 50, integer=True, value=1, label="Batch", tooltip="Another batch of simulated units."
        ),
    }
    early = float(f"{law.quantile(0.05):.2g}")
    presets = {
        "Run to the end": {"stop": end},
        "Many units, briefly": {"stop": early, "units": 500},
    }
    return Explorer(censoring, controls, presets=presets)
