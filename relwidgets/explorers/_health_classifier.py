"""Healthy or faulty: the decision boundary, and its score on units that were held out."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ..core._errors import InputError
from ..live import Axis, Choice, Column, Explorer, KeyNumber, Line, Plot, Scatter, Slider
from ..live._table_input import PickedTable
from ..prognostics import classify
from ._display import ALTERNATIVE, DATA, SYSTEM, contour_points, percent
from ._health_examples import pump_fleet
from ._own_data import TIME_HINTS, UNIT, table_input, thinned

_COLUMNS = {
    "unit": replace(UNIT, optional=False, tooltip="Whole units are held out for scoring."),
    "faulty": Column(
        "text",
        label="Faulty",
        tooltip="1/0, yes/no or faulty/healthy.",
        hints=("label", "state", "status", "failed"),
    ),
    "time": Column(
        "time",
        label="Time",
        tooltip="Left out of the features, which are all other numbers.",
        optional=True,
        hints=TIME_HINTS,
    ),
}
_METHODS = {
    "support vector machine": "svm",
    "one-class SVM": "one_class_svm",
    "nearest neighbours": "knn",
    "linear discriminant": "lda",
    "naive Bayes": "naive_bayes",
    "random forest": "random_forest",
}


@lru_cache(maxsize=8)
def _trained(data: PickedTable, method: str) -> tuple[Any, ...]:
    features = data.other_numbers()
    if features.shape[1] < 2:
        raise InputError("the table needs at least two columns of features")
    found = classify(features, data["faulty"], data["unit"], method)  # type: ignore[arg-type]
    x, y = (
        np.linspace(c.min() - 0.05 * np.ptp(c), c.max() + 0.05 * np.ptp(c), 50)
        for c in found.components.T
    )
    surface = found.decision(np.reshape(np.meshgrid(x, y), (2, -1)).T).reshape(50, 50)
    return found, x, y, surface


def health_classifier(table: Any = None) -> Explorer:
    """Six classifiers on two principal components. ``table`` has unit, label and features."""

    def health_classifier(threshold: float, method: str, data: PickedTable) -> list[Any]:
        found, x, y, surface = _trained(data, method)
        alarms, shown = found.scores > threshold, thinned(len(found.faulty))
        false, true = alarms[~found.faulty].mean(), alarms[found.faulty].mean()
        points, faulty = found.components[shown], found.faulty[shown]
        roc = found.roc.iloc[
            np.unique(
                np.append(np.arange(len(found.roc))[thinned(len(found.roc))], len(found.roc) - 1)
            )
        ]
        return [
            KeyNumber("Area under the ROC curve", found.auc),
            percent("Faults found", true),
            percent("False alarms", false),
            "Each unit is scored by a model that never saw it. The boundary is that of all units.",
            [
                Plot(
                    Scatter(
                        points[~faulty, 0], points[~faulty, 1], "healthy", color=SYSTEM, size=4
                    ),
                    Scatter(
                        points[faulty, 0], points[faulty, 1], "faulty", color=ALTERNATIVE, size=4
                    ),
                    Line(*contour_points(x, y, surface, threshold), "boundary", color=DATA),
                    x=Axis("first component", limits=(x[0], x[-1])),
                    y=Axis("second component", limits=(y[0], y[-1])),
                    height=340,
                ),
                Plot(
                    Line([0, 100], [0, 100], "guessing", color="grey", dash="dashed"),
                    Line(100 * roc["false_alarms"], 100 * roc["true_alarms"], "ROC", color=SYSTEM),
                    Scatter([100 * false], [100 * true], color=DATA, size=11),
                    x=Axis("false alarms", unit="%", limits=(-3, 100)),
                    y=Axis("faults found", unit="%", limits=(0, 103)),
                    height=340,
                ),
            ],
        ]

    controls = {
        "threshold": Slider(
            -0.99,
            0.99,
            0.01,
            value=0,
            label="Alarm above the score",
            tooltip="Lower finds more faults, and raises more false alarms.",
        ),
        "method": Choice(
            _METHODS, label="Classifier", tooltip="The one-class SVM learns from healthy rows only."
        ),
        "data": table_input(_COLUMNS, table, pump_fleet(), "A row per inspection."),
    }
    return Explorer(
        health_classifier,
        controls,
        presets={"No faults to learn from": {"method": "one_class_svm"}},
    )
