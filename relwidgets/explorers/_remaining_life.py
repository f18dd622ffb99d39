"""Shrikhande et al., Figs. 12 and 13: a particle filter's remaining life, as "now" advances."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..live import (
    Axis,
    Band,
    Choice,
    Column,
    Explorer,
    HLine,
    KeyNumber,
    Line,
    Number,
    Plot,
    Scatter,
    Slider,
    Toggle,
    VLine,
)
from ..live._primitives import pieces
from ..live._table_input import PickedTable
from ..prognostics import Prediction, RulEvaluation, evaluate_rul, predict_rul
from ..prognostics._evaluation import first_passage
from ._display import ALTERNATIVE, DATA, SYSTEM, percent, span_number
from ._health_examples import battery
from ._own_data import TIME, UNIT, rows_of_unit, table_input, thinned, time_name, unit_number

_COLUMNS = {
    "time": TIME,
    "signal": Column(label="Signal", hints=("capacity", "value", "increase", "change", "health")),
    "unit": UNIT,
}
_ALPHA = 0.2
_EXAMPLE_THRESHOLD = 0.7


@lru_cache(maxsize=2)
def _record(data: PickedTable, unit: float) -> tuple[Any, ...]:
    rows, notes = rows_of_unit(data, unit)
    return data["time"][rows], data["signal"][rows], notes  # type: ignore[index]


@lru_cache(maxsize=4)
def _scored(data: PickedTable, unit: float, threshold: float, model: str) -> RulEvaluation:
    times, values, _ = _record(data, unit)
    return evaluate_rul(times, values, threshold, model=model, alpha=_ALPHA, particles=1000)


def _shown_times(times: Any) -> tuple[float, float]:
    return times[0], times[0] + 1.6 * np.ptp(times)


def remaining_life(table: Any = None, *, threshold: float = _EXAMPLE_THRESHOLD) -> Explorer:
    """Track a signal and predict when it reaches ``threshold``. ``table`` has time and signal."""
    scored: set[Any] = set()

    def remaining_life(
        now: float,
        threshold: float,
        model: str,
        kalman: bool,
        view: str,
        data: PickedTable,
        unit: float,
    ) -> Iterator[Any]:
        times, values, notes = _record(data, unit)
        count = min(max(3, round(len(times) * now / 100)), len(times))
        end, key = first_passage(times, values, threshold), (data, unit, threshold, model)
        if view == "scores" and end is None:
            raise InputError(
                "the signal never reaches the threshold, so there is no true life to score against"
            )
        for particles in (400, 4000):
            found = predict_rul(
                times[:count], values[:count], threshold, model=model, particles=particles
            )
            exact = (
                predict_rul(
                    times[:count], values[:count], threshold, method="kalman", particles=particles
                )
                if kalman
                else None
            )
            x = Axis(time_name(data), limits=_shown_times(times))
            scores = None
            if view == "scores" and (key in scored or particles > 400):
                scores = _scored(*key)
                scored.clear()
                scored.add(key)
            left = "unknown" if end is None else max(end - times[count - 1], 0)
            low, middle, high = found.quantile([0.05, 0.5, 0.95])
            yield [
                KeyNumber(
                    f"Life left, {x.label}", middle if middle < np.inf else "no end in sight"
                ),
                span_number("90 % range", (low, high)),
                KeyNumber("In truth", left),
                percent("Not failing in the horizon", found.never)
                if view == "density"
                else KeyNumber(
                    "Prognostic horizon", "…" if scores is None else scores.prognostic_horizon
                ),
                *notes,
                _threshold_note(data, threshold, end, times[count - 1]),
                _tracking(times, values, count, threshold, found, x, str(data.picks["signal"])),
                _density(found, exact, times[count - 1], end, x)
                if view == "density"
                else _cone(scores, found, times[0], times[count - 1], end, x),
            ]

    controls = {
        "now": Slider(
            5,
            100,
            1,
            value=40,
            play=True,
            label="Now",
            unit="% of record",
            tooltip="The filter sees only the data up to here.",
        ),
        "threshold": Number(
            value=threshold, label="Failure at", tooltip="The signal may rise or fall to it."
        ),
        "model": Choice(
            {"linear": "linear", "exponential": "exponential", "power law": "power_law"},
            label="Model",
            tooltip="How the signal moves at a steady rate.",
        ),
        "view": Choice(
            {"time of failure": "density", "α-λ accuracy": "scores"},
            label="Below, show",
            tooltip="This prediction, or the score of many.",
        ),
        "kalman": Toggle(
            label="Kalman filter beside it",
            tooltip="With the linear model, which it solves exactly.",
        ),
        "data": table_input(_COLUMNS, table, battery(), "Times, and a signal that degrades."),
        "unit": unit_number(),
    }
    presets: dict[str, dict[str, Any]] = {
        "Fig. 12": {"model": "exponential"},
        "Fig. 13": {"model": "exponential", "now": 75},
        "Against Kalman": {"kalman": True},
        "α-λ accuracy": {"view": "scores"},
    }
    return Explorer(remaining_life, controls, presets=presets if table is None else None)


def _threshold_note(
    data: PickedTable, threshold: float, end: float | None, now: float
) -> str | None:
    if threshold == _EXAMPLE_THRESHOLD and data.name != battery().attrs["name"]:
        return f"“Failure at” is still the example's {threshold:g}. Type your own."
    if end is not None and end <= now:
        return f"The signal already passed {threshold:g} at {end:g}."
    return None


def _tracking(
    times: Any, values: Any, count: int, threshold: float, found: Prediction, x: Axis, label: str
) -> Plot:
    ahead, shown = found.forecast(), thinned(len(times), 300)
    ahead = ahead.iloc[: np.searchsorted(ahead.index, _shown_times(times)[1]) + 1]
    seen, known = ~np.isnan(values), np.arange(len(times)) < count
    low, high = min(np.nanmin(values), threshold), max(np.nanmax(values), threshold)
    return Plot(
        Band(ahead.index, ahead["lower"], ahead["upper"], "90 % forecast", color=SYSTEM),
        Scatter(
            times[seen & ~known][shown],
            values[seen & ~known][shown],
            "not yet seen",
            color="grey",
            size=3,
        ),
        Scatter(
            times[seen & known][shown], values[seen & known][shown], "measured", color=DATA, size=4
        ),
        Line(
            np.append(found._times[shown], ahead.index),
            np.append(found._track[shown, 0], ahead["median"]),
            "estimate",
            color=SYSTEM,
        ),
        HLine(threshold, color=ALTERNATIVE),
        VLine(times[count - 1]),
        x=x,
        y=Axis(label, limits=(low - (high - low) / 5, high + (high - low) / 10)),
        height=215,
    )


def _density(
    found: Prediction, exact: Prediction | None, now: float, end: float | None, x: Axis
) -> Plot:
    edges = np.interp(np.arange(65), (0, 64), np.array(x.limits))

    def line(prediction: Prediction, label: str, color: str) -> Line:
        counts = np.histogram(now + prediction.samples[prediction.samples < np.inf], edges)[0]
        return Line(
            edges.repeat(2)[1:-1],
            100 * counts.repeat(2) / len(prediction.samples),
            label,
            color=color,
        )

    return Plot(
        line(found, "time of failure", SYSTEM),
        None if exact is None else line(exact, "by Kalman", "green"),
        None if end is None else VLine(end, "true", color=ALTERNATIVE),
        x=x,
        y=Axis("share", unit="%", limits=(0, None)),
        height=165,
    )


def _cone(
    scores: RulEvaluation | None, found: Prediction, start: float, now: float, end: Any, x: Axis
) -> Plot:
    life, marks = end - start or 1, []
    if scores is not None:
        table = scores.table
        bars = pieces(
            np.outer(table.index, [1, 1]), table[["lower", "upper"]].to_numpy().clip(max=10 * life)
        )
        marks = [
            Line(*bars, color=SYSTEM, width=1),
            Scatter(
                table.index, table["median"].clip(upper=10 * life), "predictions", color=SYSTEM
            ),
        ]
    return Plot(
        Band(
            [start, end],
            [(1 - _ALPHA) * life, 0],
            [(1 + _ALPHA) * life, 0],
            f"truth ± {_ALPHA:.0%}",
            color="green",
        ),
        marks,
        Scatter([now], [min(found.quantile(0.5), 10 * life)], "now", color=DATA, size=9),
        x=x,
        y=Axis("life left", limits=(0, 1.5 * life)),
        height=165,
    )
