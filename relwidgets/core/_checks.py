"""Input checks. Each returns the cleaned value or raises an InputError that names it."""

import difflib
import itertools
import math
import numbers
import reprlib
from collections.abc import Collection, Iterable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
T = TypeVar("T")


def brief(value: object) -> str:
    """A short spelling of a value, for messages."""
    return reprlib.repr(value.item() if isinstance(value, np.generic) else value)


def number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """A finite real number in the closed range from ``low`` to ``high``."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number, got {brief(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        got = "NaN" if math.isnan(result) else result
        raise InputError(f"{name} must be a finite number, got {got}")
    if not low <= result <= high:
        wanted = f"at least {low:g}" if high == math.inf else f"between {low:g} and {high:g}"
        raise InputError(f"{name} must be {wanted}, got {result:.12g}")
    return result


def positive(name: str, value: object) -> float:
    """A finite number above zero."""
    result = number(name, value)
    if result <= 0:
        raise InputError(f"{name} must be positive, got {result:g}")
    return result


def fraction(name: str, value: object) -> float:
    """A number strictly between zero and one."""
    result = number(name, value)
    if not 0 < result < 1:
        raise InputError(f"{name} must be above 0 and below 1, got {result:g}")
    return result


def integer(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> int:
    """A whole number in range. A float that is whole, such as ``5e6``, counts."""
    as_float = number(name, value)
    if not as_float.is_integer():
        raise InputError(f"{name} must be a whole number, got {as_float:g}")
    result = int(value) if isinstance(value, numbers.Integral) else int(as_float)
    if result < low:
        raise InputError(f"{name} must be at least {low:,.0f}, got {result:,}")
    if result > high:
        raise InputError(f"{name} must be at most {high:,.0f}, got {result:,}")
    return result


def flag(name: str, value: object) -> bool:
    """True or False, and nothing that is merely truthy."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True or False, got {brief(value)}")
    return bool(value)


def floats(name: str, values: Any, ndim: int | None = 1, *, finite: bool = True) -> Floats:
    """A float copy of ``values`` with ``ndim`` dimensions, or with any number if that is None."""
    hint = ""
    try:
        raw = np.asarray(values)
        if raw.dtype.kind in "mM":
            hint = "; give elapsed time, such as (dates - dates.min()) / pd.Timedelta('1h')"
        if values is None or raw.dtype.kind in "cmMSU":
            raise TypeError
        array = raw.astype(np.float64)
    except (TypeError, ValueError):
        got = "dates or durations" if hint else brief(values)
        raise InputError(f"{name} must hold real numbers only, got {got}{hint}") from None
    if np.ma.isMaskedArray(values):
        array[np.ma.getmaskarray(values)] = np.nan
    if ndim == 1 and array.ndim == 0:
        array = array.reshape(1)
    if ndim is not None and array.ndim != ndim:
        raise InputError(f"{name} must be {ndim}-dimensional, got shape {array.shape}")
    if finite and not np.isfinite(array).all():
        first = int(np.flatnonzero(~np.isfinite(array))[0])
        what = "NaN" if np.isnan(array.flat[first]) else "infinity"
        raise InputError(f"{name} must be finite, but holds {what} at position {first}")
    return array


def non_negative_floats(name: str, values: Any, ndim: int | None = 1) -> Floats:
    """As `floats`, with no value below zero."""
    array = floats(name, values, ndim)
    if (array < 0).any():
        raise InputError(f"{name} must not be negative, got {array.min():g}")
    return array


def probabilities(name: str, values: Any, count: int) -> Floats:
    """``count`` shares that sum to 1."""
    shares = non_negative_floats(name, values)
    if len(shares) != count:
        raise InputError(f"{name} needs {count} probabilities, got {len(shares)}")
    if abs(shares.sum() - 1) > 1e-6:
        raise InputError(f"{name} must sum to 1, but they sum to {shares.sum():.7g}")
    return shares / shares.sum()


def rising(name: str, values: Any) -> Floats:
    """As `floats`, with each value above the one before."""
    array = floats(name, values)
    if len(falls := np.flatnonzero(np.diff(array) <= 0)):
        raise InputError(
            f"{name} must be in rising order without repeats, but {array[falls[0] + 1]:g} in row "
            f"{falls[0] + 2} follows {array[falls[0]]:g}"
        )
    return array


def one_of(name: str, value: T, options: Collection[Any]) -> T:
    """One of a few words, or None if that is an option."""
    if not any(isinstance(value, str | None) and value == option for option in options):
        raise InputError(f"{name} must be one of {listing(options)}, got {brief(value)}")
    return value


def known(what: str, name: object, names: Collection[str]) -> str:
    """A name from ``names``. The error suggests the nearest one."""
    if isinstance(name, str) and name in names:
        return name
    near = difflib.get_close_matches(str(name), names, n=1)
    hint = f"did you mean {near[0]!r}?" if near else f"known: {listing(names) or 'none'}"
    raise InputError(f"unknown {what} {brief(name)}; {hint}")


def all_known(what: str, given: str | Iterable[str], names: Collection[str]) -> tuple[str, ...]:
    """One name or several, each from ``names``."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return (known(what, given, names),)
    return tuple(known(what, name, names) for name in given)


def listing(items: Iterable[object], most: int = 8) -> str:
    """The first few items, for messages."""
    everything = list(items)
    rest = f" and {len(everything) - most} more" if len(everything) > most else ""
    return ", ".join(brief(item) for item in everything[:most]) + rest


def cycle_text(names: list[str]) -> str:
    return " -> ".join(names if len(names) <= 10 else [*names[:8], "...", names[-1]])


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """``wanted``, with a number added if that is needed to keep it apart."""
    numbered = (f"{wanted}-{number}" for number in itertools.count(len(taken)))
    return next(name for name in itertools.chain([wanted], numbered) if name not in taken)
