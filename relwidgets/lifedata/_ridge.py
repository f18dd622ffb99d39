"""The likelihood along a model's third parameter, with the other two at their best."""

import bisect
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar, NamedTuple, Self

import numpy as np
from scipy import optimize

from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import checkpoint
from ._data import LifeData
from ._form import Form
from ._sample import Sample
from ._section import Peak, Section
from ._standard import Exponentiated, Largest, Smallest


class Station(NamedTuple):
    """A place ``s`` on the ridge, the problem there, and its solution."""

    s: float
    section: Section
    peak: Peak

    @property
    def loglik(self) -> float:
        return self.peak.loglik

    @property
    def form(self) -> Form:
        return self.section.form(self.peak.a, self.peak.b)


class Summit(NamedTuple):
    """The maximum; or, with a ``reason``, the end of the ridge that the likelihood runs to."""

    station: Station
    reason: str | None = None
    supremum: float = math.nan
    limit: str | None = None


class Ridge(ABC):
    """Solved places are kept, and each new one starts from the nearest."""

    grid: ClassVar[tuple[float, ...]]
    # At the ridge's two ends, on their working scales: the third parameter, and those of the
    # others that grow without bound there.
    third_limits: tuple[float, float]
    runaways: ClassVar[tuple[dict[str, float], dict[str, float]]]

    def __init__(self, data: LifeData, weights: Floats | None = None) -> None:
        self._data, self._weights = data, weights
        self._stations: list[Station] = []

    @abstractmethod
    def _section(self, s: float) -> Section: ...

    @abstractmethod
    def place_of(self, value: float) -> float:
        """The ``s`` at which the third parameter has this value."""

    @abstractmethod
    def summit(self) -> Summit: ...

    @abstractmethod
    def stretch(self, top: Station) -> list[float]:
        """The places of the grid that belong to the same hill as ``top``."""

    def reweighted(self, weights: Floats) -> Self:
        return type(self)(self._data, weights)

    def at(self, s: float) -> Station:
        checkpoint()
        stations = self._stations
        index = bisect.bisect_left(stations, s, key=lambda station: station.s)
        if index < len(stations) and stations[index].s == s:
            return stations[index]
        section = self._section(s)
        if self._weights is not None:
            section = section.reweighted(self._weights)
        neighbours = stations[max(index - 1, 0) : index + 1]
        near = min(neighbours, key=lambda station: abs(station.s - s), default=None)
        station = Station(s, section, section.peak(near and self._start(section, near)))
        if len(stations) * len(self._data.lower) < 5_000_000:
            stations.insert(index, station)
        return station

    def _start(self, section: Section, near: Station) -> tuple[float, float]:
        return near.peak.a, near.peak.b

    def _refined(self, index: int) -> Station:
        found = optimize.minimize_scalar(
            lambda s: -self.at(s).loglik,
            bounds=(self.grid[index - 1], self.grid[index + 1]),
            method="bounded",
            options={"xatol": 1e-6},
        )
        return max(self.at(float(found.x)), self.at(self.grid[index]), key=lambda at: at.loglik)


def _hilltops(heights: list[float]) -> Iterator[int]:
    for index in range(1, len(heights) - 1):
        if heights[index - 1] < heights[index] >= heights[index + 1]:
            yield index


class AlphaRidge(Ridge):
    """The exponentiated Weibull. ``s`` is log(alpha), and infinity is the Fréchet limit."""

    grid = (-16, -13, -10, -7.5, -5.5, -4, -3, -2, -1, 0, 1, 2, 3.5, 5.5, 9, 15, 27, 50, 100)
    third_limits = (-math.inf, math.inf)
    runaways = ({"shape": math.inf}, {"shape": -math.inf, "scale": -math.inf})

    def __init__(self, data: LifeData, weights: Floats | None = None) -> None:
        super().__init__(data, weights)
        self._sample = Sample.of(data, logged=True)

    def _section(self, s: float) -> Section:
        return Section(Largest() if s == math.inf else Exponentiated(s), self._sample)

    def _start(self, section: Section, near: Station) -> tuple[float, float]:
        a, b = section.carried_over(near.section, near.peak)
        if near.s < 0:  # the density ends in a cliff, which the last value must stay before
            last = float(self._sample.lower.max())
            b = max(b, a * last - (near.peak.a * last - near.peak.b) - 0.5)
        return a, b

    def place_of(self, value: float) -> float:
        if not math.exp(self.grid[0]) <= value <= 1e100:
            raise InputError(f"alpha must be between {math.exp(self.grid[0]):.1g} and 1e100")
        return math.log(value)

    def stretch(self, top: Station) -> list[float]:
        return list(self.grid)

    def summit(self) -> Summit:
        heights = [-math.inf] * len(self.grid)
        middle = self.grid.index(0)
        hopeless = 10 + 0.1 * self._data.failures  # a fall from which the ridge does not recover
        for outwards in (range(middle, len(heights)), range(middle - 1, -1, -1)):
            for index in outwards:
                heights[index] = self.at(self.grid[index]).loglik
                if heights[index] < max(heights) - hopeless:
                    break
        tops = [
            self._refined(i) for i in _hilltops(heights) if heights[i] > max(heights) - hopeless
        ]
        ends = [self.at(self.grid[i]) for i in (0, -1) if heights[i] > -math.inf]
        ends += [self.at(math.inf)] if heights[-1] > -math.inf else []
        end = max(ends, key=lambda at: at.loglik, default=None)
        top = max(tops, key=lambda at: at.loglik, default=end)
        assert top is not None
        if end and end.loglik > top.loglik - 1e-6:
            top = end
        elif top.form.mu > -700:  # beyond that the scale underflows
            return Summit(top)
        if top.s > 0:
            limit = self.at(math.inf)
            reason = (
                "it keeps rising as alpha grows, towards a Fréchet distribution with shape "
                f"{1 / limit.form.sigma:.6g} and scale {math.exp(limit.form.mu):.6g}"
            )
            return Summit(self.at(self.grid[-1]), reason, max(top.loglik, limit.loglik), "frechet")
        power, last = math.exp(top.s) / top.form.sigma, math.exp(top.form.mu)
        reason = (
            "it keeps rising as alpha falls to 0 and the shape grows, towards the power-function "
            f"law F(t) = (t / {last:.4g})^{power:.4g}"
        )
        return Summit(top, reason, top.loglik)


class LocationRidge(Ridge):
    """The three-parameter Weibull. The location is exp(s) data ranges below the first failure.

    With exact values, the likelihood always ends in an infinite spike at the first failure. The
    estimate is the local maximum short of it (Smith, 1985, Biometrika 72).
    """

    grid = (-14, -12, -10, -8.5, *np.arange(-7, 2.1, 0.5).tolist(), 3, 4, 5.5, 7, 9)
    runaways = ({}, {"shape": math.inf, "scale": math.inf})

    def __init__(self, data: LifeData, weights: Floats | None = None) -> None:
        super().__init__(data, weights)
        self._first = float(data.upper.min())
        self._range = float(data.lower.max()) - self._first
        self.third_limits = (self._first, -math.inf)

    def _section(self, s: float) -> Section:
        if s == math.inf:
            return Section(Smallest(), Sample.of(self._data, logged=False))
        # Counting from the first failure keeps small gaps exact.
        gap = self._range * math.exp(s)
        sample = Sample.of(self._data._shifted(self._first), True, -gap)
        return Section(Smallest(), replace(sample, location=self._first - gap))

    def place_of(self, value: float) -> float:
        if value >= self._first:
            raise InputError(f"the location must be below the first failure, {self._first:g}")
        return math.log((self._first - value) / self._range)

    def stretch(self, top: Station) -> list[float]:
        before = [s for s in self.grid if s < top.s]
        start = len(before) - 1
        while start > 0 and self.at(before[start - 1]).loglik < self.at(before[start]).loglik:
            start -= 1
        return list(self.grid[start:])

    def summit(self) -> Summit:
        heights = [self.at(s).loglik for s in self.grid]
        top = max(map(self._refined, _hilltops(heights)), key=lambda at: at.loglik, default=None)
        far, near = self.at(math.inf), self.at(self.grid[0])
        spike = bool((self._data.lower[self._data.upper == self._first] == self._first).any())
        rival = far.loglik if spike else max(far.loglik, near.loglik)
        if top and top.loglik > rival + 1e-6:
            return Summit(top)
        if heights[-1] >= heights[-2] - 1e-6 if spike else far.loglik >= near.loglik:
            reason = (
                "it keeps rising as the location falls and the shape grows, towards the smallest "
                f"extreme value distribution with mode {far.form.mu:.6g} and scale "
                f"{far.form.sigma:.6g}"
            )
            return Summit(self.at(self.grid[-1]), reason, far.loglik)
        reason = f"it keeps rising as the location nears the first failure, {self._first:g}"
        return Summit(near, reason, math.nan if spike else near.loglik)


RIDGES: dict[str, type[Ridge]] = {"exponentiated_weibull": AlphaRidge, "weibull3": LocationRidge}
