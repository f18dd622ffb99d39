"""Controls: what a parameter may be, and how it is shown."""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from ..core import _checks as check
from ..core._errors import InputError
from ._format import format_number


@dataclass(kw_only=True)
class Control(ABC):
    """Every control takes these options.

    Args:
        value: The starting value, in place of the parameter's default.
        label: The text shown. The default is the parameter's name.
        unit: Shown after the label.
        tooltip: Shown when the pointer rests on the control.
        folded: Put the control under "More settings".
    """

    value: Any = None
    label: str = ""
    unit: str = ""
    tooltip: str = ""
    folded: bool = False
    _outlasts_presets = False  # for what a user would be sorry to lose

    @abstractmethod
    def _clean(self, name: str, value: Any) -> Any:
        """Return the value that the function receives, or raise an InputError."""

    @abstractmethod
    def _fallback(self) -> Any:
        """The starting value when none is given."""

    @abstractmethod
    def _spec(self) -> dict[str, Any]:
        """What js/controls.js needs to know."""

    def _encode(self, value: Any) -> Any:
        return list(value) if isinstance(value, tuple) else value

    def _decode(self, sent: Any) -> Any:
        return sent

    def _source(self, value: Any) -> str:
        return repr(value)

    def _brief(self, value: Any) -> str:
        """For a legend."""
        return format_number(value, 4) if type(value) is float else self._source(value).strip("'")

    def _setting(self, name: str, value: Any) -> str:
        """For a picture's caption, which names the controls that a reader would see."""
        hidden = self.folded or self._spec()["type"] in ("hidden", "button")
        return "" if hidden else f"{self.label or name}: {self._shown(value)} {self.unit}".strip()

    def _shown(self, value: Any) -> str:
        return ", ".join(map(self._brief, value if isinstance(value, tuple) else [value]))

    def _edited(self, value: Any, change: Any) -> Any:
        """For a control of which the page sends changes, not whole values."""
        raise InputError("this control takes no edits")


@dataclass
class _Track(Control):
    low: float
    high: float
    step: float | None = None
    _: KW_ONLY
    log: bool = False
    integer: bool = False

    def __post_init__(self) -> None:
        end = check.integer if self.integer else check.number
        self.low, self.high = end("a slider's low", self.low), end("a slider's high", self.high)
        if not 0 < self.high - self.low < math.inf:
            raise InputError(
                f"a slider's low ({self.low:g}) must be below its high ({self.high:g})"
            )
        if self.log:
            check.positive("a log slider's low", self.low)
        if self.step is not None:
            if self.log:
                raise InputError("a log slider takes no step")
            self.step = end("a slider's step", check.positive("a slider's step", self.step))

    def _position(self, name: str, value: Any) -> float:
        return (check.integer if self.integer else check.number)(name, value, self.low, self.high)

    def _spec(self) -> dict[str, Any]:
        ends = {"low": self.low, "high": self.high}
        return {**ends, "step": self.step, "log": bool(self.log), "integer": bool(self.integer)}


@dataclass
class Slider(_Track):
    """A number from ``low`` to ``high``, dragged or typed.

    ``log=True`` spaces it evenly in its logarithm, and ``integer=True`` keeps it whole. ``step``
    applies to dragging; a typed value is kept as typed. ``play=True`` adds a button that sweeps it.
    """

    _: KW_ONLY
    play: bool = False

    def _clean(self, name: str, value: Any) -> float:
        return self._position(name, value)

    def _fallback(self) -> float:
        middle = math.sqrt(self.low * self.high) if self.log else (self.low + self.high) / 2
        return round(middle) if self.integer else middle

    def _spec(self) -> dict[str, Any]:
        return {"type": "slider", "play": bool(self.play), **super()._spec()}


class RangeSlider(_Track):
    """A pair ``(from, to)`` between ``low`` and ``high``. Its options are those of `Slider`."""

    def _clean(self, name: str, value: Any) -> tuple[float, float]:
        start, end = (self._position(name, item) for item in _pair(name, value))
        if start > end:
            raise InputError(f"{name} must be in rising order, got ({start:g}, {end:g})")
        return start, end

    def _fallback(self) -> tuple[float, float]:
        return self.low, self.high

    def _spec(self) -> dict[str, Any]:
        return {"type": "range", **super()._spec()}


@dataclass
class Number(Control):
    """A typed number, for a value whose scale is not known in advance."""

    low: float = -1e300
    high: float = 1e300

    def __post_init__(self) -> None:
        self.low = check.number("a number's low", self.low)
        self.high = check.number("a number's high", self.high, self.low)

    def _clean(self, name: str, value: Any) -> float:
        return check.number(name, value, self.low, self.high)

    def _fallback(self) -> float:
        return min(max(0.0, self.low), self.high)

    def _spec(self) -> dict[str, Any]:
        return {"type": "number", "low": self.low, "high": self.high}


@dataclass
class Choice(Control):
    """One of ``options``: a sequence of values, or a mapping from label to value."""

    options: Iterable[Any] | Mapping[str, Any]

    def __post_init__(self) -> None:
        if isinstance(self.options, Mapping):
            pairs = [(str(label), value) for label, value in self.options.items()]
        elif isinstance(self.options, Iterable) and not isinstance(self.options, str):
            pairs = [(str(getattr(value, "__name__", value)), value) for value in self.options]
        else:
            pairs = []
        if not pairs:
            raise InputError(f"a choice needs a list of options, got {check.brief(self.options)}")
        self._labels, self._values = (list(column) for column in zip(*pairs, strict=True))

    def _find(self, value: Any) -> int | None:
        for index, option in enumerate(self._values):
            if same(option, value):
                return index
        return (
            self._labels.index(value) if isinstance(value, str) and value in self._labels else None
        )

    def _clean(self, name: str, value: Any) -> Any:
        index = self._find(value)
        if index is None:
            options = ", ".join(self._source(option) for option in self._values[:12])
            raise InputError(f"{name} must be one of {options}, got {check.brief(value)}")
        return self._values[index]

    def _fallback(self) -> Any:
        return self._values[0]

    def _spec(self) -> dict[str, Any]:
        return {"type": "choice", "options": self._labels}

    def _encode(self, value: Any) -> int | None:
        return self._find(value)

    def _shown(self, value: Any) -> str:
        return str(self._labels[self._find(value) or 0])

    def _decode(self, sent: Any) -> Any:
        return self._values[check.integer("the option", sent, 0, len(self._values) - 1)]

    def _source(self, value: Any) -> str:
        """An option that has no literal is named by its label."""
        literal = value is None or type(value) in (bool, int, str)
        literal |= type(value) is float and math.isfinite(value)
        return repr(value if literal else self._labels[self._find(value) or 0])


class Toggle(Control):
    """True or False."""

    def _clean(self, name: str, value: Any) -> bool:
        return check.flag(name, value)

    def _fallback(self) -> bool:
        return False

    def _spec(self) -> dict[str, Any]:
        return {"type": "toggle"}

    def _shown(self, value: Any) -> str:
        return "yes" if value else "no"


class Button(Toggle):
    """True from a click until another control changes: for a long run on request."""

    def _spec(self) -> dict[str, Any]:
        return {"type": "button"}


@dataclass
class Point(Control):
    """A pair ``(x, y)``, dragged on a plot or typed, within the ranges ``x`` and ``y``.

    It appears on the explorer's first plot, or on number ``plot`` counting from zero. A range
    with equal ends fixes that coordinate.
    """

    x: tuple[float, float]
    y: tuple[float, float]
    _: KW_ONLY
    plot: int = 0

    def __post_init__(self) -> None:
        for axis in ("x", "y"):
            name = f"a point's {axis} range"
            low, high = (check.number(name, end) for end in _pair(name, getattr(self, axis)))
            if low > high:
                raise InputError(f"{name} must be in rising order, got ({low:g}, {high:g})")
            setattr(self, axis, (low, high))
        self.plot = check.integer("a point's plot", self.plot, 0)

    def _clean(self, name: str, value: Any) -> tuple[float, float]:
        x, y = _pair(name, value)
        return check.number(f"x of {name}", x, *self.x), check.number(f"y of {name}", y, *self.y)

    def _nearest(self, x: float, y: float) -> tuple[float, float]:
        """Where a drag to (x, y) ends up: in range, and without digits finer than a pixel."""
        x, y = (
            min(max(float(f"{value:.{_digits(low, high)}g}"), low), high)
            for value, (low, high) in ((x, self.x), (y, self.y))
        )
        return x, y

    def _fallback(self) -> tuple[float, float]:
        return sum(self.x) / 2, sum(self.y) / 2

    def _spec(self) -> dict[str, Any]:
        return {"type": "point", "ranges": [list(self.x), list(self.y)]}


def _digits(low: float, high: float) -> int:
    return 4 + max(0, int(math.log10(max(-low, high) / (high - low)))) if high > low else 17


def _pair(name: str, value: Any) -> tuple[Any, Any]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a pair of numbers, got {check.brief(value)}") from None
    return first, second


def same(first: Any, second: Any) -> bool:
    """Equality that also copes with arrays and tables, which count only as themselves."""
    if first is second:
        return True
    try:
        equal = first == second
    except (TypeError, ValueError):
        return False
    return isinstance(equal, bool | np.bool_) and bool(equal)


def from_shorthand(name: str, spec: Any, start: Any) -> Control:
    """A tuple of numbers is a slider, a list or mapping a choice, and a bool a toggle."""
    if isinstance(spec, Control):
        return spec
    if isinstance(spec, bool):
        return Toggle(value=spec if start is None else None)
    if isinstance(spec, tuple) and all(isinstance(item, numbers.Real) for item in spec):
        if len(spec) not in (2, 3):
            raise InputError(f"{name} needs (low, high) or (low, high, step), got {spec!r}")
        starts = start if isinstance(start, tuple | list) else [] if start is None else [start]
        whole = all(isinstance(item, numbers.Integral) for item in (*spec, *starts))
        try:
            return (RangeSlider if len(starts) == 2 else Slider)(*spec, integer=whole)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    if isinstance(spec, list | tuple | range | Mapping):
        return Choice(spec)
    raise InputError(
        f"{name} needs a control, such as (low, high), a list of options or rw.Slider(...); "
        f"got {check.brief(spec)}"
    )
