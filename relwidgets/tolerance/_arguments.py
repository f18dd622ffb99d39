"""Checks of what describes a device."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._labels import names_of

MAX_PARAMETERS = 500
MAX_OUTPUTS = 2000


def with_names(name: str, given: Any) -> tuple[tuple[str, ...] | None, Floats]:
    """The numbers, and their names if they come in a mapping or a labelled Series."""
    return names_of(given), check.floats(
        name, list(given.values()) if isinstance(given, Mapping) else given
    )


def named_nominal(nominal: Any) -> tuple[tuple[str, ...], Floats]:
    given_names, values = with_names("nominal", nominal)
    if not 1 <= len(values) <= MAX_PARAMETERS:
        raise InputError(f"a device has 1 to {MAX_PARAMETERS} parameters, got {len(values)}")
    names = given_names or _numbered("p", len(values))
    if (values <= 0).any():
        raise InputError(
            f"the nominal {names[values.argmin()]} must be positive, because tolerances act on "
            f"logarithms; got {values.min():g}"
        )
    return names, values


def named_limits(limits: Any) -> tuple[tuple[str, ...], Floats]:
    if isinstance(limits, pd.DataFrame):
        limits = dict(zip(limits.index, limits.to_numpy(), strict=True))
    named = isinstance(limits, Mapping)
    pairs = list(limits.values() if named else limits if isinstance(limits, Iterable) else [])
    if not 1 <= len(pairs) <= MAX_OUTPUTS:
        raise InputError(f"limits needs a (low, high) pair for each of 1 to {MAX_OUTPUTS} outputs")
    names = tuple(map(str, limits)) if named else _numbered("y", len(pairs))
    table = np.array([_pair(name, pair) for name, pair in zip(names, pairs, strict=True)])
    if not np.isfinite(table).any():
        raise InputError("at least one limit must be finite")
    return names, table


def _pair(name: str, pair: Any) -> Floats:
    try:
        low, high = pair
    except (TypeError, ValueError):
        raise InputError(
            f"the limits of {name} must be a pair (low, high), got {check.brief(pair)}; "
            "with one output, write [(low, high)]"
        ) from None
    given = [-np.inf if low is None else low, np.inf if high is None else high]
    ends = check.floats(f"the limits of {name}", given, finite=False)
    if not ends[0] < ends[1]:
        raise InputError(
            f"the limits of {name} must be in the order low, high; got ({ends[0]:g}, {ends[1]:g})"
        )
    return ends


def _numbered(letter: str, count: int) -> tuple[str, ...]:
    return tuple(f"{letter}{number}" for number in range(1, count + 1))


def per_parameter(name: str, given: Any, names: tuple[str, ...]) -> Floats:
    """A value for each parameter, from a sequence, or a mapping in which the others are 0."""
    own, values = with_names(name, given)
    if own is not None:
        by_name = dict(zip(check.all_known("parameter", own, names), values, strict=True))
        values = np.array([by_name.get(key, 0.0) for key in names])
    if len(values) != len(names):
        raise InputError(f"{name} needs {len(names)} values, one per parameter; got {len(values)}")
    return values
