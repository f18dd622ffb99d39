import math
from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

import relwidgets as rw
from relwidgets.aging import FixedPart, LifetimePart, Normal, WeibullPart

TIMES = np.linspace(0, 30, 61)


@pytest.mark.parametrize("shape", [0.3, 1, 4])
def test_one_mode_matches_scipy(shape):
    scipys = stats.weibull_min(shape, 2, 10)
    with np.errstate(divide="ignore"):
        density = scipys.pdf(TIMES)
    for part in (WeibullPart(10, shape, 2), LifetimePart(scipys)):
        np.testing.assert_allclose(part.density(TIMES), density)
        np.testing.assert_allclose(part.unreliability(TIMES), scipys.cdf(TIMES))
        np.testing.assert_allclose(part.hazard(TIMES), density / scipys.sf(TIMES))


def test_modes_compete():
    part = WeibullPart({"late": 20, "early": 100}, {"early": 0.5, "late": 3})
    early, late = stats.weibull_min(0.5, scale=100), stats.weibull_min(3, scale=20)
    np.testing.assert_allclose(part.unreliability(TIMES), 1 - early.sf(TIMES) * late.sf(TIMES))
    assert part.density(5) == pytest.approx(early.pdf(5) + late.pdf(5))


def test_regions_integrate_their_own_hazard():
    part = WeibullPart(20, [0.5, 1, 5], 1, boundaries=(5, 15))
    assert part.hazard(10) == pytest.approx(1 / 20)
    for time in (3, 5, 12, 25):
        edges = [1, *(edge for edge in (5, 15) if edge < time), time]
        total = sum(integrate.quad(part.hazard, a, b)[0] for a, b in pairwise(edges))
        assert part.unreliability(time) == pytest.approx(1 - math.exp(-total))


def test_a_fixed_part_does_not_age():
    np.testing.assert_allclose(FixedPart(0.2).unreliability([0, 9]), 0.2)
    assert FixedPart(1).unreliability(3) == 1
    assert FixedPart(0.2).hazard(3) == 0


def test_vary_keeps_the_rest():
    part = WeibullPart(Normal(10, 1), {"a": 1, "b": 2}, kind="valve").vary(location=3)
    assert (part.kind, part.location.mean, part.scales["b"]) == ("valve", 3, Normal(10, 1))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: WeibullPart(-5, 1), "scale must be positive, got -5"),
        (lambda: WeibullPart(Normal(-5, 1), 1), "scale must be positive"),
        (lambda: WeibullPart(5, {"infant": 0}), "infant shape must be positive"),
        (lambda: WeibullPart(math.nan, 1), "scale .* NaN"),
        (lambda: WeibullPart(5, 1, -1), "location"),
        (lambda: WeibullPart(5, []), "at least one shape"),
        (lambda: WeibullPart([1, 2], [1, 2, 3]), "one scale"),
        (lambda: WeibullPart(5, [1, 2], boundaries=[1, 2]), "2 modes need 1"),
        (lambda: WeibullPart(5, [1, 2, 3], boundaries=[2, 1]), "rising"),
        (lambda: WeibullPart(5, 1).hazard([-1]), "negative"),
        (lambda: WeibullPart(5, 1).vary(scael=2), "did you mean 'scale'"),
        (lambda: LifetimePart(stats.poisson(2)), "continuous"),
        (lambda: LifetimePart(3), "frozen SciPy"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(rw.InputError, match=cause):
        make()
