"""The table behind Borges et al., Figs. 14 and 15: importance and its band edges over time."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..aging import AgingStudy
from ..aging._multivariate import constant_columns
from ..core._errors import InputError
from ..live import Toggle
from ..live._controls import Control
from ._display import MOST_CURVES
from ._study_controls import StudyControls, sample_sizes
from ._study_display import measure_changes, measure_choice

_SIGNS = {"mean": "", "lower": " −", "upper": " +"}


def _stem(names: tuple[str, ...]) -> str:
    """RV for RV1, RV2 and RV3."""
    stems = {name.rstrip("0123456789") for name in names}
    return stems.pop() if len(stems) == 1 else ""


class ContributionTable:
    """Columns are (kind, name), where the name is what its parts' names start with, and a sign."""

    def __init__(self, study: AgingStudy) -> None:
        self._study, self._knobs = study, StudyControls(study)
        self._importance = lru_cache(maxsize=4)(self._compute)
        initials = {kind: _stem(names) or kind for kind, names in study.kinds.items()}
        distinct = len(set(initials.values())) == len(initials)
        self.short = initials if distinct else {kind: kind for kind in study.kinds}
        self.controls: dict[str, Control] = {
            **self._knobs.controls,
            "autoscale": Toggle(
                value=True,
                label="Autoscale",
                tooltip="Give every column the same variance, so that only its pattern counts.",
            ),
            "measure": measure_choice(study.measure, hazard=False, folded=True),
        }

    def _compute(
        self, key: tuple[tuple[str, Any], ...], measure: str, samples: int
    ) -> pd.DataFrame:
        varied = self._knobs.apply(dict(key), **measure_changes(self._study, measure))
        result = varied.importance(samples, by="kind")
        ranked = sorted(result.names, key=lambda kind: -result[kind].mean.max())[:MOST_CURVES]
        columns = {
            (kind, self.short[kind] + sign): getattr(result[kind], column)
            for kind in result.names
            if kind in ranked
            for column, sign in _SIGNS.items()
        }
        return pd.DataFrame(
            np.column_stack(list(columns.values())),
            varied.times,
            pd.Index(list(columns), tupleize_cols=False),
        )

    def refinements(self, values: Mapping[str, Any]) -> Iterator[tuple[pd.DataFrame, str | None]]:
        """Ever better tables, each with a note on the columns that were left out."""
        for samples in sample_sizes(self._study, 2048, cost=4):
            table = self._importance(self._knobs.key(values), values["measure"], samples)
            constant = constant_columns(table.to_numpy())
            if (~constant).sum() < 2:
                raise InputError(
                    "the contributions do not change with time, so they have no pattern"
                )
            notes = []
            if constant.any():
                notes.append(
                    "Constant, so left out: " + ", ".join(n for _, n in table.columns[constant])
                )
            if len(self.short) > MOST_CURVES:
                notes.append(f"Only the {MOST_CURVES} kinds that peak highest are included.")
            yield table.loc[:, ~constant] if constant.any() else table, " ".join(notes) or None
