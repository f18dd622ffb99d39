import math
import operator
import pickle

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import integrate

import relwidgets as rw
from relwidgets.fuzzy import Interval, Trapezoidal, Triangular, by_credibility

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
# Whole corners make vertical sides, zeros and crisp numbers common.
CORNERS = st.lists(st.integers(-6, 6), min_size=4, max_size=4).map(sorted)
LEVELS = np.linspace(0, 1, 21)


def sampled(corners):
    """Values with their memberships, which include the ends of every cut in LEVELS."""
    a, b, c, d = corners
    fine = np.linspace(0, 1, 41)
    values = np.concatenate([a + fine * (b - a), np.linspace(b, c, 13), d - fine * (d - c)])
    return values, np.concatenate([fine, np.ones(13), fine])


def brute_force(function, first, second):
    """Zadeh's principle as written: each pair's result has the lesser of their memberships."""
    (x, of_x), (y, of_y) = sampled(first), sampled(second)
    results, grades = function(x[:, None], y), np.minimum.outer(of_x, of_y)
    return np.array(
        [[f(results[grades >= level - 1e-12]) for level in LEVELS] for f in (np.min, np.max)]
    )


@pytest.mark.parametrize("route", [lambda x, sign, y: OPERATORS[sign](x, y), by_credibility])
@pytest.mark.parametrize(
    ("x", "sign", "y", "left", "right"),
    [
        (
            (12, 16, 28),
            "/",
            (5, 6, 8),
            lambda x: (4 * x - 6) / (x + 2),
            lambda x: (28 - 5 * x) / (x + 12),
        ),
        ((7, 14, 19), "-", (3, 5, 10), lambda x: (x + 3) / 12, lambda x: (16 - x) / 7),
        (
            (2, 3, 5),
            "*",
            (3, 5, 6),
            lambda x: ((1 + 8 * x) ** 0.5 - 7) / 4,
            lambda x: (17 - (49 + 8 * x) ** 0.5) / 4,
        ),
    ],
)
def test_the_worked_examples(route, x, sign, y, left, right):
    z = route(Triangular(*x), sign, Triangular(*y))
    rising, falling = (
        np.linspace(z.support[0], z.core[0], 30),
        np.linspace(z.core[0], z.support[1], 30),
    )
    for found, expected in (
        (z.membership(rising), left(rising)),
        (z.membership(falling), right(falling)),
        (z.credibility(rising), left(rising) / 2),
        (z.credibility(falling), 1 - right(falling) / 2),
        (z.credibility_density(rising[:-1]), left(rising[:-1] + 1e-30j).imag / 2e-30),
        (z.credibility_density(falling[1:]), -right(falling[1:] + 1e-30j).imag / 2e-30),
    ):
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-9)
    outside = [z.support[0] - 1, z.support[1] + 1]
    assert (z.membership(outside).tolist(), z.credibility(outside).tolist(), z.exact) == (
        [0, 0],
        [0, 1],
        True,
    )


@given(CORNERS, st.sampled_from("+-*/"), CORNERS)
def test_both_routes_against_brute_force_and_each_other(first, sign, second):
    assume(sign != "/" or not second[0] <= 0 <= second[3])
    x, y = Trapezoidal(*first), Trapezoidal(*second)
    z, expected = OPERATORS[sign](x, y), brute_force(OPERATORS[sign], first, second)
    np.testing.assert_allclose(z.cut(LEVELS), expected, atol=1e-12)
    if sign in "*/" and any(c[0] < 0 < c[3] for c in (first, second)):
        with pytest.raises(rw.InputError, match="straddles zero"):
            by_credibility(x, sign, y)
        return
    matched, at = (
        by_credibility(x, sign, y),
        np.linspace(z.support[0] - 1, z.support[1] + 1, 23) + 1e-3,
    )
    np.testing.assert_allclose(matched.cut(LEVELS), expected, atol=1e-12)
    np.testing.assert_allclose(matched.membership(at), z.membership(at), atol=1e-9)
    np.testing.assert_allclose(matched.credibility(at), z.credibility(at), atol=1e-9)


@given(CORNERS, st.lists(st.tuples(st.sampled_from("+-*"), CORNERS), max_size=5), st.integers(1, 4))
def test_cuts_are_nested_and_membership_inverts_them(first, steps, power):
    z = Trapezoidal(*first) ** power
    for sign, corners in steps:
        z = OPERATORS[sign](z, Trapezoidal(*corners) / 7)
    levels = np.linspace(0, 1, 101)
    low, high = z.root(3).cut(levels)
    assert (np.diff(np.append(low, high[::-1])) >= 0).all()
    assert (z.membership(z.cut(levels)) >= levels - 1e-9).all()


def test_cuts_are_not_snapped_to_a_grid():
    assert Triangular(2, 5, 11).cut(0.5) == (3.5, 8)
    assert Triangular(2, 5, 11).root().cut(1 / 7) == pytest.approx(
        [(17 / 7) ** 0.5, (71 / 7) ** 0.5], rel=1e-15
    )


def test_powers_scalars_and_numpy():
    x = Triangular(-2, 1, 3)
    assert ((x**2).cut(0), (x**2).cut(0.75), (x * x).cut(0), (x**3).cut(0)) == (
        (0, 9),
        (1 / 16, 2.25),
        (-6, 9),
        (-8, 27),
    )
    assert (1 - 2 * x, np.float64(2) * x, sum([x, x]), x + Interval(0, 1)) == (
        Triangular(-5, -1, 5),
        x * 2,
        x * 2,
        Trapezoidal(-2, 1, 2, 4),
    )
    assert np.exp(-x).cut(0.5) == pytest.approx((math.exp(-2), math.exp(0.5)))
    assert (2**x).support == (0.25, 8)
    assert ((x - 4) ** -2).support == (1 / 36, 1)
    assert (x + 3).apply(math.log).membership(math.log(2.5)) == pytest.approx(0.5, abs=1e-12)


@pytest.mark.parametrize("curved", [False, True])
def test_vertical_sides_make_the_distribution_jump(curved):
    z = Trapezoidal(1, 1, 2, 4) ** 1 if curved else Trapezoidal(1, 1, 2, 4)
    at = [0.999, 1, 2, 3, 4]
    np.testing.assert_allclose(z.membership(at), [0, 1, 1, 0.5, 0])
    np.testing.assert_allclose(z.necessity(at), [0, 0, 0, 0.5, 1])
    np.testing.assert_allclose(z.credibility(at), [0, 0.5, 0.5, 0.75, 1])
    np.testing.assert_allclose(z.credibility_density(at), [0, 0, 0.25, 0.25, 0.25])
    assert (z.credibility(3, at_least=1), z.possibility(at_least=3)) == pytest.approx((0.75, 0.5))
    assert Interval(2, 2).credibility([1.9, 2]).tolist() == [0, 1]


def test_averages_against_closed_forms_and_quadrature():
    x = Triangular(1, 2, 7)
    assert (x.expected_value(), x.centroid()) == pytest.approx((3, 10 / 3), abs=1e-12)
    z = Triangular(-2, 1, 3) * Triangular(0, 1, 9).root()
    grid = np.linspace(*z.support, 40_001)
    grades = z.membership(grid)
    assert z.centroid() == pytest.approx(
        integrate.simpson(grid * grades) / integrate.simpson(grades), abs=1e-6
    )
    assert z.expected_value() == pytest.approx(
        grid[-1] - integrate.simpson(z.credibility(grid), x=grid), abs=1e-6
    )


def test_a_long_sum_does_linear_work_without_recursion():
    calls = []

    def counted(values):
        calls.append(1)
        return values

    total = sum(Triangular(1, 2, 3 + i).apply(counted, vectorized=True) for i in range(3000))
    assert total.cut(0.5) == (4500, 7500 + 3000 * 2999 / 4)
    assert len(calls) == 3 * 3000  # the check, the ends, and this cut
    squares = sum(Triangular(1, 2, 3) ** 2 for _ in range(1000))
    assert pickle.loads(pickle.dumps(squares)).membership(2250) == pytest.approx(0.5, abs=1e-12)
    for _ in range(200):  # each step uses the last one twice
        squares = (squares + squares) / 2
    assert squares.cut(0.5) == (2250, 6250)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: 1 / Triangular(0, 1, 2), "0 to 2, holds zero"),
        (lambda: Triangular(-1, 1, 2) ** -1, "holds zero"),
        (lambda: by_credibility(1, "/", Interval(-1, 0)), "holds zero"),
        (lambda: np.sqrt(Triangular(-1, 1, 2)), "even root"),
        (lambda: Triangular(-1, 1, 2) ** 0.5, "whole powers"),
        (lambda: Triangular(1, 3, 2), "a ≤ b ≤ c, got 1, 3, 2"),
        (lambda: Interval(0, np.nan), "high must be a finite"),
        (lambda: np.sin(Triangular(0, 1, 3)), "not monotone"),
        (lambda: Triangular(-1, 1, 2).apply(math.log), "fails at -1"),
        (lambda: np.log(Triangular(0, 1, 2)), "infinite at 0"),
        (lambda: Triangular(1, 2, 3) ** 1000, "too large"),
        (lambda: Triangular(1, 2, 3).cut(1.5), "between 0 and 1"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


def test_claims():
    differing = [
        claim.claim[:11] for claim in rw.papers.reproduce("chutia") if claim.verdict == "differs"
    ]
    assert differing == ["Example 2: ", "Example 3: ", "Section 4.3"]
