import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import relwidgets as rw
from relwidgets.tolerance import Drift, DriftSet


def by_linprog(times, values, error, powers, at, sign):
    design = (np.array(times)[:, None] / max(times)) ** np.array(powers)
    cost = sign * (at / max(times)) ** np.array(powers)
    found = optimize.linprog(
        cost,
        np.vstack([design, -design]),
        np.append(values + error, error - values),
        bounds=(None, None),
    )
    return sign * found.fun if found.success else None


@given(st.integers(0, 10**6), st.sampled_from([(1,), (0, 1), (0.5, 1), (0, 1, 2)]))
def test_the_corridor_holds_the_truth_and_equals_a_plain_linear_programme(seed, powers):
    random = np.random.default_rng(seed)
    scale, weights = 10 ** random.uniform(-6, 6), random.uniform(0.2, 1, len(powers))

    def truth(t):
        return (np.asarray(t)[..., None] / scale) ** np.array(powers) @ weights

    times = scale * random.uniform(0.05, 1, 12)
    values = truth(times) + random.uniform(-0.1, 0.1, 12)
    laws = DriftSet(times, values, 0.1, powers)
    lower, upper = laws.corridor([2 * scale]).iloc[0]
    assert lower <= truth(2 * scale) <= upper
    assert [lower, upper] == pytest.approx(
        [by_linprog(times, values, 0.1, powers, 2 * scale, s) for s in (1, -1)], abs=1e-5
    )
    first, last = laws.life(truth(2 * scale), horizon=1e3 * scale)
    assert first <= 2 * scale <= last


def test_carbon_film_resistors(public_data):
    empty = 0
    for _, unit in public_data("carbon_film_resistor").groupby("unit"):
        times, values = unit.hours.to_numpy(), unit.resistance_increase_pct.to_numpy()
        laws = DriftSet(times, values, 0.06)
        assert laws.is_empty == (by_linprog(times, values, 0.06, (0, 1), 1, 1) is None)
        if laws.is_empty:
            empty += 1
            with pytest.raises(rw.InputError, match=f"empty.*{laws.error_factor:.3g} times"):
                laws.life(5)
            laws = DriftSet(times, values, 0.06 * laws.error_factor)  # just one law is left
            assert np.ptp(laws.corridor([9000]).iloc[0]) < 1e-5
        else:
            first, last = laws.life(5)
            reached = [
                by_linprog(times, values, 0.06, (0, 1), t, s) for t, s in ((first, -1), (last, 1))
            ]
            assert reached == pytest.approx([5, 5])
    assert 5 < empty < 24


def test_a_devices_life_lies_between_those_of_the_extreme_laws():
    device, laws = rw.papers.bobalo.device(), DriftSet([1, 2], [-0.011, -0.019], 0.003, [1])
    assert laws.coefficients.iloc[0].tolist() == pytest.approx([-0.011, -0.008])
    expected = [device.life(Drift.linear([rate, 0.002]), 0.8) for rate in (-0.011, -0.008)]
    found = device.life_bounds({"R": laws}, 0.8, drift=Drift.linear([0, 0.002]))
    assert found == pytest.approx(expected, rel=1e-6)


def test_too_few_times_are_refused():
    with pytest.raises(rw.InputError, match="unbounded"):
        DriftSet([5, 5], [1, 1.1], 0.1)
