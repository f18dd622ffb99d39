"""What an explorer shows besides plots: key numbers, tables, and panels drawn by own code."""

import numbers
from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import pandas as pd

from ..core import _checks as check
from ..core._errors import InputError
from ._format import format_number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROWS_SHOWN = 200
_ROWS_PRINTED = 14


@dataclass(frozen=True)
class KeyNumber:
    """A result that stands above the plots: a number, or a word such as a part's name."""

    label: str
    value: float | str
    unit: str = ""
    _: KW_ONLY
    digits: int = 3

    def __post_init__(self) -> None:
        if not isinstance(self.label, str):
            raise InputError(
                f"a key number's label comes first, as text; got {check.brief(self.label)}"
            )
        if not isinstance(self.value, numbers.Real | str):
            got = check.brief(self.value)
            raise InputError(f"the key number {self.label!r} must be a number or text, got {got}")
        check.integer("digits", self.digits, 1, 17)

    @property
    def text(self) -> str:
        return f"{_cell_text(self.value, self.digits)} {self.unit}".rstrip()


class Panel(ABC):
    """Something drawn by a module in js/ when live, and on matplotlib axes when static.

    The module reads the model's ``state``, and may send ``["set", {name: value}]`` to set controls.
    """

    _module: ClassVar[str]
    title = ""

    @property
    @abstractmethod
    def _height(self) -> int:
        """In pixels."""

    @abstractmethod
    def _traits(self) -> dict[str, Any]:
        """The model's ``state``, and any further traits."""

    @abstractmethod
    def _draw(self, axes: "Axes") -> None: ...

    @abstractmethod
    def _tables(self) -> list[tuple[str, dict[str, Any]]]:
        """Series names, and their rows of the explorer's table by column."""


class Table(Panel):
    """A DataFrame, or anything that makes one. The first 200 rows show; downloads have them all."""

    _module = "table"

    def __init__(self, data: Any, title: str = "", *, digits: int = 4) -> None:
        try:
            frame = pd.DataFrame(data).copy()
        except (TypeError, ValueError) as error:
            raise InputError(
                f"a Table needs a DataFrame or columns of one length: {error}"
            ) from None
        self._indexed = not isinstance(frame.index, pd.RangeIndex) or frame.index.name is not None
        self.data, self.title, self._digits = (
            frame,
            str(title),
            check.integer("digits", digits, 1, 17),
        )

    def _cells(self, most: int) -> tuple[list[str], list[list[str]]]:
        header = [_name(column) for column in self.data.columns]
        rows = [
            [_cell_text(value, self._digits) for value in row]
            for row in self.data.head(most).itertuples(index=self._indexed, name=None)
        ]
        return [_name(self.data.index.name or ""), *header] if self._indexed else header, rows

    def _more(self, most: int) -> str:
        return f"{len(self.data) - most:,} more rows in the CSV" if len(self.data) > most else ""

    @property
    def _height(self) -> int:
        return 22 * (min(len(self.data), _ROWS_PRINTED) + 2)

    def _traits(self) -> dict[str, Any]:
        return {"state": self._state()}

    def _state(self) -> dict[str, Any]:
        header, rows = self._cells(_ROWS_SHOWN)
        numeric = [pd.api.types.is_numeric_dtype(dtype) for dtype in self.data.dtypes]
        return {
            "title": self.title,
            "header": header,
            "rows": rows,
            "numeric": [False] * self._indexed + numeric,
            "more": self._more(_ROWS_SHOWN),
        }

    def _draw(self, axes: "Axes") -> None:
        header, rows = self._cells(_ROWS_PRINTED)
        if rows and header:
            table = axes.table(rows, colLabels=header, loc="upper left", edges="horizontal")
            table.auto_set_font_size(False)
            table.set_fontsize(9)
            table.auto_set_column_width(range(len(header)))
            for cell in table.get_celld().values():
                cell.set(height=1 / (len(rows) + 1), edgecolor="#cccccc")
        axes.text(0, 0, self._more(_ROWS_PRINTED), va="top", size=8, transform=axes.transAxes)

    def _tables(self) -> list[tuple[str, dict[str, Any]]]:
        names = [_name(name) for name in self.data.index]
        return [
            (_name(column), {"name": names, "value": values.to_numpy()})
            for column, values in self.data.items()
        ]


def _name(label: object) -> str:
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def _cell_text(value: object, digits: int) -> str:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return _name(value)
    if isinstance(value, numbers.Integral):
        return f"{int(value):,}" if abs(int(value)) >= 10_000 else str(value)
    return format_number(float(value), digits)
