"""A statement printed in a paper, beside what we compute."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from decimal import Decimal
from html import escape
from typing import Any, Self

import pandas as pd


@dataclass(frozen=True)
class Claim:
    """``verdict`` is "reproduced" if the values agree at the printed precision, or "differs"."""

    paper: str
    claim: str
    printed: float | str
    computed: float | str
    verdict: str
    note: str

    @classmethod
    def _of_number(
        cls, paper: str, claim: str, printed: str, computed: float, note: str = ""
    ) -> Self:
        """``printed`` is spelled as in the paper, because its last digit sets the precision."""
        exact = Decimal(printed)
        last_digit = int(exact.as_tuple().exponent)
        agrees = abs(computed - float(exact)) <= 0.5 * 10.0**last_digit * (1 + 1e-9)
        value = int(exact) if last_digit >= 0 else float(exact)
        shown = computed if isinstance(computed, int) else float(computed)
        return cls(paper, claim, value, shown, _verdict(agrees), note)

    @classmethod
    def _of_words(cls, paper: str, claim: str, printed: str, computed: str, note: str = "") -> Self:
        return cls(paper, claim, printed, computed, _verdict(printed == computed), note)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def _verdict(agrees: bool) -> str:
    return "reproduced" if agrees else "differs"


def yes_or_no(condition: Any) -> str:
    return "yes" if condition else "no"


def value_text(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:.6g}"


def _verdict_text(claim: Claim) -> str:
    """Tells a slip in the last digit from a real difference."""
    printed, computed = claim.printed, claim.computed
    if claim.verdict == "reproduced" or isinstance(printed, str) or isinstance(computed, str):
        return claim.verdict
    return "differs, by under 1 %" if abs(computed - printed) < abs(printed) / 100 else "differs"


class Claims(list[Claim]):
    """A list of claims that shows as a table in a notebook."""

    def to_frame(self) -> pd.DataFrame:
        return pd.DataFrame([claim.to_dict() for claim in self])

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Iterable[str]) -> str:
            return (
                "<tr>"
                + "".join(f'<{tag} style="text-align:left">{escape(c)}</{tag}>' for c in cells)
                + "</tr>"
            )

        body = "".join(
            row(
                "td",
                (c.claim, value_text(c.printed), value_text(c.computed), _verdict_text(c), c.note),
            )
            for c in self
        )
        head = row("th", ("claim", "printed", "computed", "verdict", "note"))
        agreed = sum(claim.verdict == "reproduced" for claim in self)
        return (
            f"<p>The paper's claims, recomputed: {agreed} of {len(self)} agree to the printed "
            "digit.</p>"
            f'<table style="table-layout:auto"><thead>{head}</thead><tbody>{body}</tbody></table>'
        )
