import math

import numba
import numpy as np
import pytest
from hypothesis import given, settings

import relwidgets as rw
from relwidgets.fuzzy import Interval, Trapezoidal, Triangular, extend, top_event

from .test_arithmetic import CORNERS, LEVELS, brute_force


def wavy(x, y):
    return np.sin(x) * np.cos(y / 2) + x * y / 20


@settings(max_examples=25)
@given(CORNERS, CORNERS)
def test_a_search_is_at_least_as_wide_as_brute_force_and_hardly_wider(first, second):
    found = extend(wavy, Trapezoidal(*first), Trapezoidal(*second), vectorized=True)
    beyond = (np.array(found.cut(LEVELS)) - brute_force(wavy, first, second)) * [[-1], [1]]
    assert -1e-9 < beyond.min() <= beyond.max() < 0.15  # brute force steps by up to 1
    assert not (found + 1).exact


def test_inner_extremes_are_found_to_full_precision():
    x = Triangular(0.2, 0.4, 0.7)
    assert extend(lambda x: x - x, x).support == (0, 0)
    assert extend(lambda x: x * (1 - x), x).support == pytest.approx((0.16, 0.25), abs=1e-12)
    assert extend(math.sin, Interval(0, 5), levels=2).support == pytest.approx((-1, 1), abs=1e-12)
    valley = extend(
        lambda x, y: (1 - x) ** 2 + 100 * (y - x * x) ** 2,
        Interval(-2, 2.1),
        Interval(-1, 3),
        levels=2,
        vectorized=True,
    )
    assert valley.support == pytest.approx((0, 1.21 + 100 * 5.41**2), abs=1e-3)


def test_a_numba_kernel_gets_batches():
    @numba.njit
    def distance(x, y, z):
        out = np.empty(len(x))
        for i in range(len(x)):
            out[i] = math.sqrt(x[i] ** 2 + y[i] ** 2 + z[i] ** 2)
        return out

    x, y = Triangular(-1, 2, 3), Triangular(-3, -1, 2)
    found, exact = extend(distance, x, y, 2, vectorized=True), (x**2 + y**2 + 4).root()
    np.testing.assert_allclose(found.cut(LEVELS), exact.cut(LEVELS), atol=1e-9)
    assert found.expected_value() == pytest.approx(exact.expected_value(), abs=1e-3)


def test_declared_directions_give_an_exact_result_and_are_checked():
    x, y = Triangular(1, 2, 4), Triangular(3, 5, 6)
    found = extend(lambda x, y: x / (x + y), x, y, monotone=[1, -1])
    assert found.exact
    assert found.cut(1 / 3) == pytest.approx((1 / (1 + y / x)).cut(1 / 3), rel=1e-14)
    with pytest.raises(rw.InputError, match="falls with input 2"):
        extend(lambda x, y: x / (x + y), x, y, monotone=[1, 1])


def test_fault_trees():
    a, b = Triangular(0.1, 0.2, 0.4), Triangular(0.3, 0.5, 0.6)
    tree = rw.faulttree.FaultTree.from_expression("A & (B | C) | A & C", {"C": 0.25})
    found = top_event(tree, {"A": a, "B": b})
    np.testing.assert_allclose(found.cut(LEVELS), (a * (0.25 + 0.75 * b)).cut(LEVELS))
    either = top_event("xor(A, B)", {"A": a, "B": b})
    assert (found.exact, either.exact, either.support) == (True, False, pytest.approx((0.34, 0.58)))
    with pytest.raises(rw.InputError, match="'A' must be between 0 and 1"):
        top_event(tree, {"A": a * 3, "B": b})


@pytest.mark.parametrize("function", [lambda x, y: y / (x * x - 2), lambda x, y: np.tan(x + y)])
def test_a_pole_is_refused(function):
    with pytest.raises(rw.InputError, match="unbounded near"):
        extend(function, Triangular(0, 1, 2), Triangular(0.1, 0.2, 0.4), vectorized=True)


def test_a_steep_or_peaked_function_is_no_pole():
    x = Triangular(0, 1, 2)
    assert extend(lambda x: np.exp(200 * x), x).support[1] == pytest.approx(np.exp(400))
    assert extend(lambda x: 1 / ((x - 1.3) ** 2 + 1e-6), x).support[1] == pytest.approx(1e6)
    with pytest.raises(rw.InputError, match=r"extend\(np.maximum"):
        np.maximum(x, 1)
