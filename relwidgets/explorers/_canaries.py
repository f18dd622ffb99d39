"""Shrikhande et al., Figs. 2 and 3: a weaker cell warns of the product's failure."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import stats

from ..core._notices import collected
from ..lifedata import Weibull, fit
from ..live import Axis, Column, Explorer, KeyNumber, Line, Plot, Scatter, Slider
from ..live._table_input import PickedTable
from ..prognostics import canary_warning
from ._display import ALTERNATIVE, DATA, SYSTEM, percent
from ._health_examples import product_lives
from ._own_data import COUNT, TIME_HINTS, table_input

_COLUMNS = {
    "life": Column(label="Life", hints=TIME_HINTS),
    "failed": Column(
        "status",
        label="Status",
        tooltip="Without it, all failed.",
        optional=True,
        hints=("status", "censored"),
    ),
    "count": COUNT,
}
_SHARES = np.linspace(0.2, 1.2, 21)


@lru_cache(maxsize=2)
def _product(data: PickedTable) -> tuple[Weibull, list[str]]:
    with collected() as notes:
        found = fit(np.asarray(data["life"]), data["failed"], data["count"])
    return Weibull(**found.distribution.params), notes


@lru_cache(maxsize=4)
def _trade_off(product: Weibull, shape: float, **options: Any) -> np.ndarray:
    found = [
        canary_warning(product, Weibull(shape, share * product.scale), **options)
        for share in _SHARES
    ]
    return np.array([[item.wasted_life / product.mean(), item.missed] for item in found]).T


def canaries(table: Any = None) -> Explorer:
    """Missed warnings against wasted life. A Weibull is fitted to the lives in ``table``."""

    def canaries(
        strength: float, cells: int, needed: int, shape: float, lead: float, data: PickedTable
    ) -> Iterator[Any]:
        product, notes = _product(data)
        canary, rank, unit = (
            Weibull(shape, strength / 100 * product.scale),
            min(needed, cells),
            str(data.picks["life"]),
        )
        options: dict[str, Any] = {
            "cells": cells,
            "needed": rank,
            "lead_time": lead / 100 * product.scale,
        }
        found, times = (
            canary_warning(product, canary, **options),
            np.linspace(0, product.quantile(0.999), 161)[1:],
        )
        warning = stats.beta.pdf(canary.cdf(times), rank, cells - rank + 1) * canary.pdf(times)
        wasted, missed = 100 * _trade_off(product, shape, **options)
        yield [
            KeyNumber(f"Prognostic distance, {unit}", found.prognostic_distance),
            percent("Failures without warning in time", found.missed),
            percent("Life thrown away", found.wasted_life / product.mean()),
            *notes,
            [
                Plot(
                    Line(
                        times,
                        warning * product.scale,
                        f"warning: {rank} of {cells}",
                        color=ALTERNATIVE,
                    ),
                    Line(times, product.pdf(times) * product.scale, "product", color=SYSTEM),
                    x=unit,
                    y=Axis("density, times the product's scale", limits=(0, None)),
                    height=350,
                ),
                Plot(
                    Line(wasted, missed.clip(1e-9), "other lives of the canary", color="grey"),
                    Scatter(
                        [100 * found.wasted_life / product.mean()],
                        [max(100 * found.missed, 1e-9)],
                        color=DATA,
                        size=11,
                    ),
                    x=Axis("life thrown away", unit="%", limits=(0, 90)),
                    y=Axis("missed", unit="%", log=True, limits=(0.01, 100)),
                    height=350,
                ),
            ],
        ]

    controls = {
        "strength": Slider(
            20,
            120,
            1,
            value=60,
            label="Canary's life",
            unit="% of product's",
            tooltip="More stress on it shortens it.",
        ),
        "cells": Slider(
            1,
            15,
            integer=True,
            value=1,
            label="Canaries",
            tooltip="Alike, and failing independently.",
        ),
        "needed": Slider(
            1,
            15,
            integer=True,
            value=1,
            label="Warn at failure number",
            tooltip="At most the number of canaries.",
        ),
        "data": table_input(_COLUMNS, table, product_lives(), "Lives of the product."),
        "shape": Slider(
            1,
            20,
            log=True,
            value=5,
            label="Canary's Weibull shape",
            tooltip="Higher is more repeatable.",
            folded=True,
        ),
        "lead": Slider(
            0,
            30,
            0.5,
            value=0,
            label="Time to replace",
            unit="% of life",
            tooltip="From the warning until the product is replaced.",
            folded=True,
        ),
    }
    presets: dict[str, dict[str, Any]] = {
        "Figs. 2 and 3": {},
        "The middle of nine": {"cells": 9, "needed": 5},
    }
    return Explorer(canaries, controls, presets=presets)
