"""A fitted model as a part of an aging study."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..aging._parts import CERTAIN, Part, Quantity
from ..core._checks import Floats
from ..core._truncation import REAL
from ..core._uncertain import Normal
from ._form import Form, quiet
from ._ridge import Ridge, Station
from ._standard import Exponentiated

_SCORES = np.linspace(-4, 4, 129)  # the third parameter is drawn from this many values


class Population:
    """Turns independent normal scores into plausible parameters.

    The slope a is lognormal, and b is normal about the best b for that slope. That follows the
    curved likelihood of heavily censored data, which a normal law of shape and scale does not.
    """

    def __init__(
        self, top: Station, ridge: Ridge | None, ridge_deviation: float, names: list[str]
    ) -> None:
        self.scores = {f"{name} score": Normal(0.0, 1.0) for name in names}
        stations = [top]
        if ridge is not None:
            stretch = ridge.stretch(top)
            places = (top.s + ridge_deviation * _SCORES).clip(stretch[0], stretch[-1])
            outwards = sorted(set(places.tolist()), key=lambda s: abs(s - top.s))
            solved = {s: ridge.at(s) for s in outwards}
            stations = [solved[s] for s in places.tolist()]
        self._top = top
        self._table = np.array([_row(station) for station in stations]).T

    def form(self, values: Mapping[str, Floats]) -> Form:
        scores = [values[name] for name in self.scores]
        if self._top.section.unit_shape:
            scores.insert(0, np.zeros_like(scores[0]))
        step = _SCORES[1] - _SCORES[0]
        place = np.rint((scores[2] - _SCORES[0]) / step) if len(scores) > 2 else np.zeros(1)
        columns = self._table[:, place.clip(0, self._table.shape[1] - 1).astype(np.int64)]
        a, b, relative, lean, scatter, centre, spread, location, log_alpha = columns
        slope = a * np.exp((relative * scores[0]).clip(-30, 30))
        intercept = b + lean * (slope - a) + scatter * scores[1]
        form = replace(self._top.form, mu=centre + spread * intercept / slope, sigma=spread / slope)
        if isinstance(form.standard, Exponentiated):
            return replace(form, standard=Exponentiated(log_alpha))
        return replace(form, location=location)


def _row(station: Station) -> list[float]:
    section, peak, sample = station.section, station.peak, station.section.sample
    root = section.covariance_root(peak)
    line = [peak.a, peak.b, root[0, 0] / peak.a, -peak.ab / peak.bb, root[1, -1]]
    return [*line, sample.centre, sample.spread, sample.location, section.standard.log_alpha]


class FittedPart(Part):
    """Parts from one fit share each draw, because they share what is unknown about their kind."""

    def __init__(self, population: Population, calm: float, label: str, kind: str | None) -> None:
        super().__init__(kind)
        self._population, self._calm, self._label = population, calm, label
        for name, score in population.scores.items():
            self._admit(name, score, REAL)
        self._common = set(population.scores)

    def __repr__(self) -> str:
        return f"<Part from a {self._label} fit>"

    @quiet
    def _curve(self, quantity: Quantity, values: Mapping[str, Floats], ages: Floats) -> Floats:
        form = self._population.form(values)
        if quantity == Quantity.DENSITY:
            return (1 - self._calm) * np.exp(form.logpdf(ages))
        if quantity == Quantity.HAZARD:
            return np.exp(form.log_hazard(ages))
        return np.minimum(-form.logsf(ages) - np.log1p(-self._calm), CERTAIN)
