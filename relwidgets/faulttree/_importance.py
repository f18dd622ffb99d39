"""Importance measures of all events, from one pass up and down the BDD."""

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ._diagram import Diagram
from ._evaluate import gradient, top_values

_CANCELLATION = 1e-6
_BATCH = 256


def importance_measures(bdd: Diagram, chances: Floats, coherent: bool) -> dict[str, Floats]:
    """Each measure as an array over the events, for one probability per event."""
    (top,), slopes = gradient(bdd, chances.reshape(-1, 1).copy())
    if top == 0:
        raise InputError("the top event has probability 0, so importance is undefined")
    birnbaum = np.maximum(slopes[:, 0], 0) if coherent else slopes[:, 0]
    without = top - chances * birnbaum
    # Where that subtraction lost its digits, evaluate again: exactly 0 makes RRW infinite.
    doubtful = np.flatnonzero(without < _CANCELLATION * top)
    for start in range(0, len(doubtful), _BATCH):
        events = doubtful[start : start + _BATCH]
        variants = np.repeat(chances[:, None], len(events), axis=1)
        variants[events, np.arange(len(events))] = 0
        without[events] = top_values(bdd, variants)
    share = np.minimum(chances * birnbaum / top, 1)
    with np.errstate(divide="ignore", over="ignore"):
        return {
            "birnbaum": birnbaum,
            "fussell_vesely": share,
            "criticality": share,
            "raw": np.maximum(top + (1 - chances) * birnbaum, 0) / top,
            "rrw": top / without,
        }
