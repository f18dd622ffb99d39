"""The ways in which people write whether a unit failed."""

import re
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _checks as check
from ._errors import InputError

_YES_OR_NO = dict.fromkeys(["1", "yes", "y", "true", "t"], True) | dict.fromkeys(
    ["0", "no", "n", "false"], False
)
_FAILED = (
    "f|fail|failed|failure|event|dead|died|death|broke|broken|fractured|cracked|defective|"
    "worn out|observed|exact|uncensored"
)
_SUSPENDED = (
    "s|susp|suspended|suspension|c|cens|censored|right censored|rc|running|survived|survivor|"
    "alive|ok|working|unfailed|not failed|in service|runout|run out|"
    "still running|still working|still in service|operating|intact|no failure"
)
_WORDS = dict.fromkeys(_FAILED.split("|"), True) | dict.fromkeys(_SUSPENDED.split("|"), False)


def names_the_survivors(heading: object) -> bool:
    """Whether a 1 under this heading means that the unit did not fail."""
    words = str(heading).lower()
    return bool(re.search(r"(?<!un)cens|susp|surviv|alive|running", words)) and "fail" not in words


def read_status(
    name: str, values: Any, *, yes_means_failed: bool = True
) -> tuple[NDArray[np.bool_], dict[str, bool]]:
    """True where a unit failed, and what each spelling was taken to mean."""
    raw = np.atleast_1d(np.asarray(values))
    if raw.ndim != 1:
        raise InputError(f"{name} must be 1-dimensional, got shape {raw.shape}")
    if raw.dtype.kind in "biuf":
        ones = raw == 1
        if (ones | (raw == 0)).all():
            labels = ("True", "False") if raw.dtype.kind == "b" else ("1", "0")
            meanings = dict(zip(labels, (yes_means_failed, not yes_means_failed), strict=True))
            return ones == yes_means_failed, meanings
    codes, spellings = pd.factorize(raw.astype(object))
    words = [re.sub(r"[-_\s]+(?=[a-z])|\.0*$", " ", str(s).lower()).strip() for s in spellings]
    if (codes < 0).any() or "" in words:
        blank = (codes < 0) | (codes == (words.index("") if "" in words else -1))
        raise InputError(f"{name} is blank in row {np.flatnonzero(blank)[0] + 1}; say if it failed")
    if "t" in words:  # then F is for false
        words = ["false" if word == "f" else word for word in words]
    known = _WORDS | {word: yes == yes_means_failed for word, yes in _YES_OR_NO.items()}
    for index, word in enumerate(words):
        if word not in known:
            raise InputError(
                f"{name} holds {check.brief(spellings[index])} in row "
                f"{np.flatnonzero(codes == index)[0] + 1}; write 1/0, F/S, failed/suspended, "
                "yes/no or true/false"
            )
    meanings = {str(text): known[word] for text, word in zip(spellings, words, strict=True)}
    return np.array([known[word] for word in words], dtype=bool)[codes], meanings
