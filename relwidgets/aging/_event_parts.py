"""Parts made from a fault tree's own models of its events."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ..core._truncation import REAL
from ..faulttree._laws import Law
from ._parts import CERTAIN, FixedPart, LifetimePart, Part, Quantity, WeibullPart


def part_from_event(name: str, model: Any) -> Part | None:
    if isinstance(model, float):
        return FixedPart(model)
    if isinstance(model, Law):
        return LawPart(name, model)
    return LifetimePart(model) if hasattr(model, "cdf") else None


class LawPart(Part):
    """An event of an Open-PSA file. Events that name one parameter share its draws."""

    def __init__(self, name: str, law: Law) -> None:
        super().__init__(None)
        self._name, self._law = name, law
        self._inputs = {node.name: (node.uncertain, REAL) for node in law.deviates}
        self._common = set(self._inputs)

    def __repr__(self) -> str:
        return f"<part with the law {self._law.operator}>"

    def _curve(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        law = self._law
        if quantity != Quantity.CUMULATIVE_HAZARD and law.depends_on_time:
            return self._rate(quantity, values, ages)
        chance = np.asarray(law.evaluate(ages, values), dtype=np.float64)
        if np.isnan(chance).any():
            raise InputError(f"the probability of {self._name!r} is undefined in some samples")
        chance = chance.clip(0, 1)  # a lognormal or normal deviate can stray outside
        if quantity == Quantity.CUMULATIVE_HAZARD:
            with np.errstate(divide="ignore"):
                chance = np.minimum(-np.log1p(-chance), CERTAIN)
        elif quantity == Quantity.HAZARD:
            chance = np.zeros_like(chance)
        return np.broadcast_to(chance, np.broadcast_shapes(chance.shape, ages.shape))

    def _rate(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        *parameters, time = self._law.arguments or [self._law]
        plain = time.operator == "system-mission-time" and not any(
            p.depends_on_time for p in parameters
        )
        if not plain or self._law.operator not in ("exponential", "Weibull"):
            raise InputError(
                f"{self._name!r} follows the law <{self._law.operator}>, which has no density or "
                'hazard rate here; use measure="unreliability"'
            )
        given = np.broadcast_arrays(*(np.atleast_1d(p.evaluate(ages, values)) for p in parameters))
        if len(given) == 1:
            with np.errstate(divide="ignore"):
                given = (1 / given[0].clip(0), np.ones(len(given[0])), np.zeros(len(given[0])))
        named = dict(zip(("scale", "shape", "location"), given, strict=True))
        return _ONE_MODE._curve(quantity, named, ages)


_ONE_MODE = WeibullPart(1, 1)
