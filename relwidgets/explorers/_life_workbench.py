"""Fit a user's own file."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..core._errors import InputError
from ..core._notices import collected
from ..lifedata import Fit, LifeData, Weibull, compare
from ..lifedata._models import MODELS
from ..live import Choice, Column, Explorer, KeyNumber, Number, Table, TableInput
from ..live._table_input import PickedTable
from ._life_display import (
    Observed,
    b_life_slider,
    level_slider,
    method_choice,
    model_choice,
    model_label,
)
from ._own_data import COUNT, named_table
from ._paper_plot import methods_in_turn, paper_items

_COLUMNS = {
    "time": Column(
        label="Time",
        tooltip="The age at failure, or when last seen working.",
        hints=(
            "times",
            "hours",
            "age",
            "life",
            "lifetime",
            "cycles",
            "days",
            "km",
            "distance",
            "miles",
            "ttf",
            "speed",
            "wind",
            "lower",
            "start",
            "from",
        ),
    ),
    "failed": Column(
        "status",
        label="Status",
        tooltip="Whether the unit failed. Without it, all did.",
        optional=True,
        hints=("status", "state", "event", "failure", "censored", "censoring", "suspended"),
    ),
    "count": COUNT,
    "upper": Column(
        label="Failed by",
        tooltip="For inspections: the failure came after Time and by this. Blank if still working.",
        optional=True,
    ),
}
_BEST = "best"
_PLOT_HEIGHT = 300


def _example() -> pd.DataFrame:
    lives = Weibull(2.2, 5200).sample(40, seed=3)
    ages = np.random.default_rng(4).uniform(1500, 9000, 40)
    status = np.where(lives <= ages, "failed", "suspended")
    columns = {"hours": np.minimum(lives, ages).round(), "status": status}
    return named_table("simulated pumps", columns)


@lru_cache(maxsize=2)
def _observed(table: PickedTable, zeros: str, threshold: float) -> tuple[Observed, list[str]]:
    times, failed, counts, upper = (table[name] for name in _COLUMNS)
    assert times is not None
    options: dict[str, Any] = {"calm": zeros == "calm"}
    options["censor_below"] = threshold if zeros == "censor" else None
    with collected() as notes:
        if upper is None:
            data = LifeData(times, failed, counts, **options)
        else:
            if failed is not None:  # a failure without an end is exact
                upper = np.where(failed, np.where(np.isnan(upper), times, upper), np.inf)
            data = LifeData.from_intervals(times, upper, counts, **options)
    if count := int(data.counts @ (data.upper == 0)):
        raise InputError(
            f"{count:,} of the values are exactly zero. Under More settings, choose whether they "
            "are left-censored below a threshold, or a calm fraction."
        )
    if data.calm_fraction:
        notes.append(f"{data.calm_fraction:.2%} are zeros; the plot shows the other values.")
    if failed is None and upper is None and table.frame.shape[1] > 1:
        notes.append("No status column is picked, so every row counts as a failure.")
        paired = [name for name, values in table.frame.items() if values.nunique() == 2]
        if unused := [name for name in paired if name not in table.picks.values()]:
            notes.append(
                f"Is {unused[0]!r} the status? Then these results are too gloomy: "
                "write it as 1 for failed and 0 for survived, and pick it."
            )
    return Observed(data, table.picks["time"] or "time", ""), notes


@lru_cache(maxsize=2)
def _ranking(observed: Observed) -> pd.DataFrame:
    return compare(observed.data)


@lru_cache(maxsize=8)
def _fit(observed: Observed, model: str) -> Fit:
    return observed.fit(_ranking(observed).index[0] if model == _BEST else model)


@lru_cache(maxsize=8)
def _parameters(fit: Fit, method: str, level: float) -> Table:
    with collected():  # the plot's notes have the same
        summary = fit.summary(method=method, level=level)
    return Table(summary.rename(columns={"standard_error": "standard error"}))


def _models(observed: Observed) -> Table:
    ranking = _ranking(observed)
    reasons = ranking["note"].str.replace(r"^The .* likelihood has no", "No", regex=True)
    columns = {"AIC": ranking["aic"], "above the best": ranking["delta"]}
    table = pd.DataFrame(columns).map("{:.1f}".format).replace("nan", "–").assign(note=reasons)
    return Table(table.rename(index=model_label), "Models, best first")


def life_workbench(table: Any = None) -> Explorer:
    """Upload or paste failure times, and fit them. ``table`` is a DataFrame to start from."""

    def life_workbench(
        data: PickedTable,
        percent: float,
        model: str,
        view: str,
        level: float,
        method: str,
        zeros: str,
        threshold: float,
    ) -> Iterator[Any]:
        observed, notes = _observed(data, zeros, threshold)
        tally = KeyNumber("Failed", f"{observed.data.failures:,} of {observed.data.size:,}")
        if view == "models":
            yield [tally, *notes, _models(observed)]
            return
        fit = _fit(observed, model)
        if fit.reason:
            raise InputError(f"{fit.reason} Choose another model.")
        for step in methods_in_turn(fit, method):
            items = paper_items(observed, fit, step, level / 100, percent, _PLOT_HEIGHT)
            aic = KeyNumber(f"AIC, {model_label(fit.model)}", fit.aic, digits=5)
            yield [tally, *notes, *items, aic, _parameters(fit, step, level / 100)]

    controls = {
        "data": TableInput(
            _COLUMNS,
            value=_example() if table is None else table,
            label="Your data",
            tooltip="CSV, TSV, text or .xlsx, or cells copied from a spreadsheet.",
        ),
        "percent": b_life_slider(),
        "model": model_choice(list(MODELS), first={"Weibull": "weibull", "the best by AIC": _BEST}),
        "view": Choice(
            {"the fit": "fit", "all models, ranked": "models"},
            label="Show",
            tooltip="One model on probability paper, or the comparison of all.",
        ),
        "level": level_slider(folded=True),
        "method": method_choice(folded=True),
        "zeros": Choice(
            {"are refused": "refuse", "are left-censored": "censor", "are a calm fraction": "calm"},
            label="Exact zeros",
            tooltip="A life distribution cannot give zero, so zeros need a decision.",
            folded=True,
        ),
        "threshold": Number(
            0,
            value=0.1,
            label="Left-censored below",
            tooltip="The smallest value that the instrument can show.",
            folded=True,
        ),
    }
    presets: dict[str, dict[str, Any]] = {"Compare the models": {"view": "models"}}
    return Explorer(life_workbench, controls, presets=presets)
