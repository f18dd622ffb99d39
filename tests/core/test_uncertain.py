import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.aging import Normal, Rectangular, StudentT, Triangular, type_a
from relwidgets.core._truncation import POSITIVE, PROBABILITY
from relwidgets.core._uncertain import as_uncertain

LEVELS = np.concatenate([np.geomspace(1e-12, 0.5, 300), 1 - np.geomspace(1e-9, 0.4, 300)])


@pytest.mark.parametrize(
    ("ours", "scipys"),
    [
        (Normal(3, 2), stats.norm(3, 2)),
        (Rectangular(3, 2), stats.uniform(1, 4)),
        (Triangular(3, 2), stats.triang(0.5, 1, 4)),
        (as_uncertain("x", stats.gamma(2)), stats.gamma(2)),
        (as_uncertain("x", stats.Normal(mu=3, sigma=2)), stats.norm(3, 2)),
        (2 * Normal(1, 1) + 1, stats.norm(3, 2)),
    ],
)
def test_quantiles_and_moments_match_scipy(ours, scipys):
    np.testing.assert_allclose(ours._transform(LEVELS[None]), scipys.ppf(LEVELS), atol=1e-7)
    assert (ours.mean, ours.standard_uncertainty) == pytest.approx((scipys.mean(), scipys.std()))


@pytest.mark.parametrize("dof", [1, 2, 3.5, 40, 100, 1e6])
def test_student_quantiles_match_scipy(dof):
    ours = StudentT(0, 1, dof)._transform(LEVELS[None])
    np.testing.assert_allclose(ours, stats.t(dof).ppf(LEVELS), rtol=2e-7, atol=1e-12)


def test_gum_divisors():
    assert Rectangular(0, 6).standard_uncertainty == pytest.approx(6 / math.sqrt(3))
    assert Triangular.from_standard(0, 1).half_width == pytest.approx(math.sqrt(6))
    assert Normal.from_expanded(0, 6, k=3).std == 2
    assert StudentT.from_expanded(0, 34, dof=40).scale == pytest.approx(34 / 2.021, rel=1e-4)


@given(st.lists(st.integers(-1000, 1000), min_size=2, max_size=30))
def test_type_a_matches_scipys_standard_error(observations):
    found = type_a(observations)
    assert found.mean == pytest.approx(np.mean(observations))
    assert found.standard_uncertainty == pytest.approx(stats.sem(observations))
    assert found.dof == len(observations) - 1


@pytest.mark.parametrize("sampling", ["sobol", "random"])
def test_two_rectangles_add_up_to_a_triangle(sampling):
    term = Rectangular(1, 1)
    total = term + term
    draws = total.sample(20_000, sampling=sampling)
    assert stats.kstest(draws, stats.triang(0.5, 0, 4).cdf).pvalue > 0.01
    assert total.standard_uncertainty == pytest.approx(Triangular(2, 2).standard_uncertainty)


def test_arithmetic_with_numbers_and_scipy():
    total = np.float64(10) - Normal(1, 3) + stats.norm(2, 4)
    assert (total.mean, total.standard_uncertainty) == pytest.approx((11, 5))
    assert total.sample(8192).std() == pytest.approx(5, rel=0.01)


def test_truncation_matches_scipys_truncnorm():
    points = np.random.default_rng(0).random((1, 200_000))
    draws = POSITIVE.draw(POSITIVE.admit("shape", Normal(1.7, 1)), points)
    assert draws.min() > 0
    assert stats.kstest(draws, stats.truncnorm(-1.7, np.inf, loc=1.7).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Normal(1, -1), "std must be at least 0"),
        (lambda: Normal(math.nan, 1), "mean .* NaN"),
        (lambda: Normal("1", 1), "mean must be a number"),
        (lambda: StudentT(0, 1, 0), "dof"),
        (lambda: Rectangular(0, math.inf), "half_width"),
        (lambda: type_a([1.0]), "at least 2 observations"),
        (lambda: type_a([1, math.nan]), "NaN at position 1"),
        (lambda: Normal(0, 1) * Normal(0, 1), "factor"),
        (lambda: as_uncertain("scale", stats.lognorm), "frozen"),
        (lambda: as_uncertain("scale", stats.norm(0, -1)), "invalid"),
        (lambda: POSITIVE.admit("shape", Normal(1, 1)), "16% of its distribution"),
        (lambda: PROBABILITY.admit("p", 1.2), "between 0 and 1, got 1.2"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(rw.InputError, match=cause):
        make()
