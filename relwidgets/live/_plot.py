"""A plot: marks on a pair of axes."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass

from ..core import _checks as check
from ..core._errors import InputError
from ._mark import Mark

MAX_MARKS = 100


@dataclass(frozen=True)
class Axis:
    """An axis label with options. Where a plain label will do, pass that instead.

    Args:
        limits: ``(low, high)``; an end that is None follows the data.
        ticks: A mapping from position to text, in place of the automatic ticks.
    """

    label: str = ""
    _: KW_ONLY
    unit: str = ""
    log: bool = False
    limits: tuple[float | None, float | None] = (None, None)
    ticks: Mapping[float, str] | None = None

    def __post_init__(self) -> None:
        name = f"a limit of the {'log ' if self.log else ''}axis {self.label!r}"
        if not isinstance(self.limits, Iterable) or len(given := list(self.limits)) != 2:
            raise InputError(f"limits must be (low, high), got {check.brief(self.limits)}")
        clean = check.positive if self.log else check.number
        low, high = (None if end is None else clean(name, end) for end in given)
        if low is not None and high is not None and high - low <= 1e-12 * abs(high):
            raise InputError(f"the axis {self.label!r} needs low below high, got {low:g}, {high:g}")
        object.__setattr__(self, "limits", (low, high))
        object.__setattr__(self, "log", check.flag("log", self.log))
        if self.ticks is not None:
            ticks = {check.number("a tick's position", at): str(t) for at, t in self.ticks.items()}
            object.__setattr__(self, "ticks", dict(sorted(ticks.items())))

    @staticmethod
    def _of(axis: "str | Axis") -> "Axis":
        if not isinstance(axis, str | Axis):
            raise InputError(f"an axis must be a label or an rw.Axis, got {check.brief(axis)}")
        return Axis(axis) if isinstance(axis, str) else axis

    @property
    def title(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else str(self.label)


class Plot:
    """Marks, drawn in order. Lists of marks are flattened, and None is skipped.

    Args:
        x, y: A label or an `Axis`.
        height: In pixels. The default shares one screen among the explorer's rows.
        equal_scale: Make one unit as long on both axes, so that a circle looks round.
    """

    def __init__(
        self,
        *marks: Mark | Iterable[Mark | None] | None,
        x: str | Axis = "",
        y: str | Axis = "",
        title: str = "",
        height: int | None = None,
        equal_scale: bool = False,
    ) -> None:
        flat: list[Mark] = []
        for item in marks:
            for mark in (
                item if isinstance(item, Iterable) and not isinstance(item, str) else [item]
            ):
                if isinstance(mark, Mark):
                    flat.append(mark)
                elif mark is not None:
                    raise InputError(f"a Plot takes marks such as rw.Line, got {check.brief(item)}")
        if len(flat) > MAX_MARKS:
            raise InputError(f"this Plot has {len(flat)} marks; the limit is {MAX_MARKS}")
        self.marks = tuple(flat)
        self.x, self.y, self.title = Axis._of(x), Axis._of(y), str(title)
        self.height = None if height is None else check.integer("height", height, 100, 2000)
        self.equal_scale = check.flag("equal_scale", equal_scale)
        if equal_scale and (self.x.log or self.y.log):
            raise InputError("equal_scale needs linear axes")

    def __repr__(self) -> str:
        return f"<Plot of {len(self.marks)} marks: {self.y.title!r} against {self.x.title!r}>"
