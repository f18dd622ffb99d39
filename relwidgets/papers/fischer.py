"""Four ways to quantify model-form uncertainty, on three models of a heat shield."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from ..explorers._shield_display import table_2
from ..modelform import combine
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims", "fabricated_observations", "predictions"]

CITATION = (
    'C. C. Fischer and R. V. Grandhi, "A Comparison of Model-Form Uncertainty Quantification '
    'Techniques for Thermal-Structural Modeling", Life Cycle Reliability and Safety Engineering '
    "2(4), 1–14, 2013."
)

_number = partial(Claim._of_number, "fischer")
_METHODS = ("additive", "multiplicative", "probabilistic", "bma")
# By location: the mean, and each method's standard deviation.
_PRINTED = {
    1: ("959.486", "4.872", "4.878", "5.692", "7.055"),
    2: ("932.659", "8.669", "8.589", "8.885", "12.371"),
    3: ("419.902", "6.931", "6.878", "7.535", "9.985"),
    4: ("418.471", "6.267", "6.198", "6.566", "8.984"),
}
_LIKELY_NETWORK_AT_2 = 956.089


def predictions() -> pd.DataFrame:
    """Table 2: peak temperatures in K, with a row per model and a column per location."""
    return table_2().drop(columns="fabricated").T


def fabricated_observations() -> pd.Series:
    """Table 2's "experimental" values, which the paper says that it made up."""
    return table_2()["fabricated"]


def claims() -> Claims:
    """Recompute Tables 3 to 6 from Table 2."""
    return Claims([*_table_claims(), *_other_claims()])


def _results(table: pd.DataFrame) -> pd.DataFrame:
    found = [combine(table, fabricated_observations(), method) for method in _METHODS]
    return pd.DataFrame([found[0].mean, *(result.std for result in found)], columns=table.columns)


def _table_claims() -> Iterator[Claim]:
    corrected = predictions()
    corrected.loc["network", 2] = _LIKELY_NETWORK_AT_2
    as_printed, as_corrected = _results(predictions()), _results(corrected)
    labels = ["mean", *(f"standard deviation, {method}" for method in _METHODS)]
    for location, printed in _PRINTED.items():
        for row, label in enumerate(labels):
            note = (
                f"Table 2 repeats location 1's network value here. With {_LIKELY_NETWORK_AT_2} K "
                f"in its place, this is {as_corrected[2][row]:.3f}."
            )
            name = f"Table {location + 2}: location {location}, {label} (K)"
            yield _number(name, printed[row], as_printed[location][row], note * (location == 2))


def _other_claims() -> Iterator[Claim]:
    found = combine(predictions(), fabricated_observations())
    as_written = found.variances["model_form"][1] + found.weights[:, 0] @ found.mixture(0).stds ** 4
    yield _number(
        "Eq. 22 as printed gives Table 3's probabilistic deviation (K)",
        _PRINTED[1][3],
        as_written**0.5,
        "It squares the variances. Without that it equals model averaging; the tables add only "
        "the best model's variance.",
    )
    yield Claim._of_words(
        "fischer",
        "Section 5: model averaging gives the widest distribution",
        "yes",
        yes_or_no((_results(predictions())[1:].idxmax() == len(_METHODS)).all()),
    )
