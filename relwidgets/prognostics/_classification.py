"""Healthy or faulty, by scikit-learn's classifiers on principal components."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import same_rows
from ..core._progress import progress
from ..core._status_words import read_status
from ._series import sensor_table, varying

METHODS = ("svm", "one_class_svm", "knn", "lda", "naive_bayes", "random_forest")
MAX_ROWS = 20_000
_HEALTH_WORDS = {
    "healthy": "0",
    "normal": "0",
    "good": "0",
    "faulty": "1",
    "fault": "1",
    "bad": "1",
}


@dataclass(frozen=True, eq=False, repr=False)
class Classification:
    """Scores above 0 say faulty. Every row's comes from a model that never saw its unit.

    Attributes:
        scores, faulty: One per row.
        roc: The false and true alarm rates at each threshold on the score.
        auc: The area under that curve.
        components: Each row's principal components, in the model that saw all rows.
    """

    scores: Floats
    faulty: np.ndarray
    roc: pd.DataFrame
    auc: float
    components: Floats
    _columns: list[Any]
    _model: tuple[Any, Any]

    def predict(self, features: Any) -> Floats:
        """The scores of new rows, by the model that saw all rows."""
        table = sensor_table("features", features)
        if missing := [name for name in self._columns if name not in table]:
            raise InputError(f"features lacks the columns {check.listing(missing)}")
        return _scores(self._model[1], self._model[0].transform(table[self._columns].to_numpy()))

    def decision(self, components: ArrayLike) -> Floats:
        """The same for rows of principal components. The decision boundary is where it is 0."""
        points = check.floats("components", components, 2)
        if points.shape[1] != self.components.shape[1]:
            raise InputError(f"each row needs {self.components.shape[1]} components")
        return _scores(self._model[1], points)

    def __repr__(self) -> str:
        right = np.mean((self.scores > 0) == self.faulty)
        return f"<Classification on held-out units: AUC {self.auc:.3f}, {right:.1%} right>"


def classify(
    features: Any,
    faulty: ArrayLike,
    units: ArrayLike,
    method: str = "svm",
    *,
    components: int = 2,
    folds: int = 4,
    seed: int = 0,
) -> Classification:
    """Scale the features, reduce them by PCA, classify, and score on units that were held out.

    Rows of one unit resemble each other, so holding out single rows would flatter the result.
    ``method`` is "svm", "one_class_svm" (which learns from healthy rows only), "knn", "lda",
    "naive_bayes" or "random_forest". Constant columns are ignored.
    """
    from sklearn import metrics, model_selection

    same_rows(features=features, faulty=faulty, units=units)
    table = sensor_table("features", features)
    labels = faulty_rows("faulty", faulty)
    groups, names = pd.factorize(np.asarray(units, dtype=object).ravel())
    if not len(table) == len(labels) == len(groups) <= MAX_ROWS or (groups < 0).any():
        raise InputError(f"give a label and a unit for each row, of up to {MAX_ROWS:,}")
    if len(names) < 2 or labels.all() or not labels.any():
        raise InputError("scoring needs at least two units, and both healthy and faulty rows")
    columns = list(table.columns[varying(table)])
    values, scores = table[columns].to_numpy(), np.empty(len(table))
    options = (
        check.one_of("method", method, METHODS),
        check.integer("components", components, 1, len(columns)),
        check.integer("seed", seed, 0, 2**32 - 1),
    )
    count = min(check.integer("folds", folds, 2), len(names))
    splits = (
        model_selection.StratifiedGroupKFold(count)
        if np.bincount(labels).min() >= count
        else model_selection.GroupKFold(count)
    )
    for done, (training, held) in enumerate(splits.split(values, labels, groups), start=1):
        if len(held):
            reduce, model = _trained(values[training], labels[training], *options)
            scores[held] = _scores(model, reduce.transform(values[held]))
        progress(done / (count + 1))
    false, true, thresholds = metrics.roc_curve(labels, scores)
    roc = pd.DataFrame({"false_alarms": false, "true_alarms": true, "threshold": thresholds})
    final = _trained(values, labels, *options)
    return Classification(
        scores,
        labels,
        roc,
        float(metrics.auc(false, true)),
        final[0].transform(values),
        columns,
        final,
    )


def faulty_rows(name: str, labels: Any) -> np.ndarray:
    words = np.asarray(labels)
    if words.dtype.kind in "OU":
        words = np.array(
            [_HEALTH_WORDS.get(str(w).strip().lower(), w) for w in words.ravel()], dtype=object
        )
    return read_status(name, words)[0]


def _trained(
    values: Floats, labels: np.ndarray, method: str, components: int, seed: int
) -> tuple[Any, Any]:
    from sklearn import (
        decomposition,
        discriminant_analysis,
        ensemble,
        naive_bayes,
        neighbors,
        pipeline,
        preprocessing,
        svm,
    )

    alone = method == "one_class_svm"
    if (
        min((~labels).sum(), len(labels) if alone else labels.sum()) < 3
        or len(labels) <= components
    ):
        raise InputError(
            "once some units are held out, too few healthy or faulty rows are left to learn from; "
            "each kind must occur in at least two units"
        )
    reduce = pipeline.make_pipeline(
        preprocessing.StandardScaler(), decomposition.PCA(components, random_state=seed)
    )
    points = reduce.fit_transform(values)
    model = {
        "svm": svm.SVC,
        "one_class_svm": lambda: svm.OneClassSVM(
            nu=0.05, gamma=0.2 / points[~labels].var(axis=0).sum()
        ),
        "knn": lambda: neighbors.KNeighborsClassifier(min(15, len(labels) // 2 | 1)),
        "lda": discriminant_analysis.LinearDiscriminantAnalysis,
        "naive_bayes": naive_bayes.GaussianNB,
        "random_forest": lambda: ensemble.RandomForestClassifier(
            60, min_samples_leaf=3, random_state=seed
        ),
    }[method]()
    return reduce, model.fit(points[~labels]) if alone else model.fit(points, labels)


def _scores(model: Any, points: Floats) -> Floats:
    if not hasattr(model, "classes_"):  # the one-class machine, which scores health
        return -model.decision_function(points) / abs(model.offset_[0])
    if hasattr(model, "predict_proba"):
        return 2 * model.predict_proba(points)[:, 1] - 1
    return model.decision_function(points)
