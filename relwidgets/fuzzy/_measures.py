"""What follows from a number's cuts: membership, possibility, credibility and its averages."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._cuts import Cut
from ._expression import Step


def highest_level(holds: Callable[[Floats], np.ndarray], count: int) -> Floats:
    """For each of ``count`` conditions, the level up to which it holds, or 0 if it never does.

    ``holds`` gets trial levels of shape (trials, count). A few conditions get many trials at
    once, because the cost of a cut is mostly per call.
    """
    bits = int(np.clip(np.log2(2048 / max(count, 1)), 1, 9))
    fractions = np.arange(1, 2**bits)[:, None] / 2**bits
    level, width = np.zeros(count), 1.0
    while width > 1e-15:
        level += holds(level + width * fractions).sum(axis=0) * width / 2**bits
        width /= 2**bits
    return np.where(holds(np.ones((1, count)))[0], 1.0, level)


def points(name: str, values: ArrayLike) -> Floats:
    array = check.floats(name, values, None, finite=False)
    if np.isnan(array).any():
        raise InputError(f"{name} must not hold NaN")
    return array


class Measured:
    """The questions that any fuzzy number answers. Arguments may be numbers or arrays."""

    _step: Step
    _corners: tuple[float, ...]
    _kinks: frozenset[float]
    _straight: bool

    @property
    def support(self) -> tuple[float, float]:
        """The cut at level 0: everything that is possible at all."""
        return self._corners[0], self._corners[3]

    @property
    def core(self) -> tuple[float, float]:
        """The cut at level 1."""
        return self._corners[1], self._corners[2]

    def cut(self, alpha: ArrayLike) -> tuple[Any, Any]:
        """The lowest and highest value whose membership is at least ``alpha``."""
        levels = points("alpha", alpha)
        if ((levels < 0) | (levels > 1)).any():
            raise InputError(f"alpha must be between 0 and 1, got {check.brief(alpha)}")
        low, high = self._cuts(levels)
        return (low, high) if levels.ndim else (float(low), float(high))

    def membership(self, x: ArrayLike) -> Any:
        values = points("x", x)
        return self._reach(values, values > self._corners[2], strictly=False)[()]

    def possibility(self, x: ArrayLike = np.inf, *, at_least: ArrayLike = -np.inf) -> Any:
        """That the number is at most ``x``, and at least ``at_least``."""
        low, high = _event(at_least, x)
        return np.minimum(self._reach(high, False, False), self._reach(low, True, False))[()]

    def necessity(self, x: ArrayLike = np.inf, *, at_least: ArrayLike = -np.inf) -> Any:
        """Of the same event: 1 less the possibility of its opposite."""
        low, high = _event(at_least, x)
        return 1 - np.maximum(self._reach(high, True, True), self._reach(low, False, True))[()]

    def credibility(self, x: ArrayLike = np.inf, *, at_least: ArrayLike = -np.inf) -> Any:
        """The mean of possibility and necessity. Over ``x`` it is the credibility distribution."""
        return (self.possibility(x, at_least=at_least) + self.necessity(x, at_least=at_least)) / 2

    def credibility_density(self, x: ArrayLike) -> Any:
        """The distribution's slope. A vertical side is a jump, which no density shows."""
        values = points("x", x)
        a, b, c, d = self._corners
        right = values >= c
        sloped = ((values >= a) & (values < b)) | (right & (values <= d) & (c < d))
        density = np.zeros(values.shape)
        density[sloped] = self._density_at(
            np.asarray(self.membership(values[sloped])), right[sloped]
        )
        return density[()]

    def expected_value(self) -> float:
        """Liu and Liu's: the mean of the credibility distribution, or of the cuts' midpoints."""
        return self._averages()[0]

    def centroid(self) -> float:
        """The centre of the area under the membership function."""
        return self._averages()[1]

    def _cuts(self, levels: Floats) -> Cut:
        low, high = self._step.cuts(levels.ravel())
        a, b, c, d = self._corners
        return low.clip(a, b).reshape(levels.shape), high.clip(c, d).reshape(levels.shape)

    def _reach(self, values: Floats, upper: Any, strictly: bool) -> Floats:
        """The highest level whose lower end is below a value, or whose ``upper`` end is above."""
        a, b, c, d = self._corners
        sign = np.broadcast_to(np.where(upper, -1.0, 1.0), values.shape)
        foot, top, x = np.where(sign < 0, -d, a), np.where(sign < 0, -c, b), sign * values
        before = np.less if strictly else np.less_equal
        level = np.array(before(top, x), dtype=np.float64)
        side = before(foot, x) & (level == 0)
        if self._straight:
            level[side] = (x[side] - foot[side]) / (top[side] - foot[side])
        elif side.any():

            def holds(levels: Floats) -> np.ndarray:
                low, high = self._cuts(levels)
                return before(np.where(sign[side] < 0, -high, low), x[side])

            found = highest_level(holds, int(side.sum()))
            found[(x[side] == foot[side]) & (found < 1e-7)] = 0  # what is left is rounding
            found[(x[side] == top[side]) & (found > 1 - 1e-7)] = 1
            level[side] = found
        return level

    def _density_at(self, levels: Floats, upper: Any) -> Floats:
        """From a cubic through four cuts near the level, which stay between 0 and 1."""
        step = (np.minimum(levels, 1 - levels) / 200).clip(2e-5, 2e-4)
        centre = levels.clip(1.5 * step, 1 - 1.5 * step)
        low, high = self._cuts(
            (centre + step * np.array([[-1.5], [-0.5], [0.5], [1.5]])).clip(0, 1)
        )
        first = np.diff(np.where(upper, -high, low), axis=0)
        second, shift = np.diff(first, axis=0), (levels - centre) / step
        slope = (
            first[1]
            + shift * second.mean(axis=0)
            + (shift**2 / 2 - 1 / 24) * (second[1] - second[0])
        )
        with np.errstate(divide="ignore"):
            return step / (2 * np.abs(slope))

    def _averages(self) -> tuple[float, float]:
        start, end = self.support
        if start == end:
            return start, start

        def integrands(levels: Floats) -> Floats:
            low, high = ((ends - start) / (end - start) for ends in self._cuts(levels[:, 0]))
            return np.column_stack([(low + high) / 2, high - low, (high**2 - low**2) / 2])

        rounding = 1e-15 * max(abs(start), abs(end)) / (end - start)
        kinks = [[level] for level in sorted(self._kinks)]
        found = integrate.cubature(
            integrands, [0], [1], rtol=1e-11, atol=10 * rounding, points=kinks
        )
        if found.status != "converged":
            raise InputError("the integral over the cuts did not converge")
        middle, area, moment = found.estimate.tolist()
        return start + (end - start) * middle, start + (end - start) * (
            moment / area if area else middle
        )


def _event(low: ArrayLike, high: ArrayLike) -> tuple[Floats, Floats]:
    lows, highs = points("at_least", low), points("x", high)
    try:
        lows, highs = np.broadcast_arrays(lows, highs)
    except ValueError:
        raise InputError("x and at_least must have matching shapes") from None
    if (lows > highs).any():
        raise InputError("at_least must not be above x")
    return lows, highs
