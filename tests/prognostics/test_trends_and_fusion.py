import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, signal, stats

import relwidgets as rw
from relwidgets.explorers import _health_examples as examples
from relwidgets.prognostics import (
    bayes,
    competing_modes,
    dempster,
    double_smoothing,
    fuse_modes,
    identify_damage,
    turning_point,
    vote,
)


def test_smoothing_against_holts_recursion_and_a_line_with_gaps():
    values = np.random.default_rng(0).normal(size=30).cumsum()
    slope, level = np.polyfit(range(5), values[:5], 1)
    for value in values[1:]:
        before, level = level, 0.3 * value + 0.7 * (level + slope)
        slope = 0.1 * (level - before) + 0.9 * slope
    assert double_smoothing(range(30), values).iloc[-1].tolist() == pytest.approx([level, slope])
    assert double_smoothing([0, 1, 5, 6, 20], [1, 3, np.nan, 13, np.nan]).iloc[
        -1
    ].tolist() == pytest.approx([41, 2])


def test_the_fastest_mode_fails_before_the_most_damaged():
    t = np.arange(11.0)
    found = competing_modes(t, np.column_stack([0.68 + 0.01 * t, 0.06 * t, 0.5 - 0.01 * t]))
    assert found.remaining.to_dict() == pytest.approx({1: 20 / 3, 0: 22, 2: np.inf})
    assert found.index[0] == 1


@pytest.mark.parametrize("sign", [1, -1])
def test_a_path_is_cut_only_if_it_turns(sign):
    t, noise = np.arange(100.0), np.random.default_rng(1).normal(0, 0.01, 100)
    noise[30] = 3  # an outlier is no turning point
    assert turning_point(t, sign * (np.sin(t / 25) + noise)) == pytest.approx(39, abs=5)
    assert turning_point(t, sign * (np.sqrt(t / 100) + noise)) == 99


def test_identification_against_curve_fit_and_past_local_minima():
    t = np.linspace(0, 2, 150)

    def model(frequency, damping):
        return examples.step_response(t, frequency, damping)

    omega = 2 * np.pi * 9
    np.testing.assert_allclose(
        model(9, 0.02), signal.step(([omega**2], [1, 0.04 * omega, omega**2]), T=t)[1], atol=1e-8
    )
    observed = model(9, 0.02) + np.random.default_rng(0).normal(0, 0.05, len(t))
    found = identify_damage(model, observed, {"frequency": (0.5, 20), "damping": (0.005, 0.5)})
    best, covariance = optimize.curve_fit(lambda _, *p: model(*p), t, observed, [9, 0.02])
    assert [*found.parameters.values(), *found.standard_errors.values()] == pytest.approx(
        [*best, *np.diag(covariance) ** 0.5], rel=1e-3
    )
    tangled = identify_damage(
        lambda a, b: (a + b) * t, 2 * t + observed / 99, {"a": (0, 3), "b": (0, 3)}
    )
    assert set(tangled.standard_errors.values()) == {np.inf}


def test_fused_life_and_its_vector():
    lives = [
        stats.norm(200, 30),
        rw.lifedata.Weibull(3, 400),
        rw.prognostics.RemainingLife([np.inf]),
    ]
    fused = fuse_modes([0.25, 0.45, 0.3], lives)
    assert fused.sf(275) == pytest.approx(
        0.25 * stats.norm.sf(2.5) + 0.45 * np.exp(-((275 / 400) ** 3)) + 0.3
    )
    vector = fused.prognostic_vector([0.99, 0.5, 0.2])
    assert (fused.sf(vector.iloc[:2].to_numpy()).tolist(), vector[0.2]) == (
        pytest.approx([0.99, 0.5]),
        np.inf,
    )
    assert [claim.verdict for claim in rw.papers.reproduce("shrikhande")] == [
        "reproduced",
        "differs",
    ]


def test_bayes_and_voting_by_hand():
    assert bayes([[0.9, 0.1], [0.5, 0.25]], [0.1, 0.9]).tolist() == pytest.approx([2 / 3, 1 / 3])
    assert bayes({"gear": 0.9, "motor": 0.1}, {"motor": 0.9, "gear": 0.1})["gear"] == pytest.approx(
        0.5
    )
    assert bayes([[1e-3, 2e-3], [2e-3, 1e-3]] * 500).tolist() == pytest.approx([0.5, 0.5])
    assert vote([[6, 4], [0, 1]], [3, 1]).tolist() == pytest.approx([0.45, 0.55])
    assert vote([[6, 4], [0, 1]], [3, 1], hard=True).tolist() == [0.75, 0.25]


def test_zadehs_example_shows_its_conflict_and_total_conflict_is_refused():
    found = dempster({"a": 0.99, "c": 0.01}, {"b": 0.99, "c": 0.01})
    assert (found.belief("c"), found.conflict) == pytest.approx((1, 0.9999))
    with pytest.raises(rw.InputError, match="total conflict"):
        dempster({"a": 1}, {"b": 1})
    with pytest.raises(rw.InputError, match="sum to 1"):
        dempster({"a": 0.5})


@given(st.integers(0, 10**6))
def test_dempsters_rule_against_enumeration(seed):
    sets = [subset for size in (1, 2, 3) for subset in itertools.combinations("abc", size)]
    sources = [
        dict(zip(sets, masses, strict=True))
        for masses in np.random.default_rng(seed).dirichlet([1] * 7, 3)
    ]
    joint = [
        (
            set.intersection(*map(set, keys)),
            np.prod([s[k] for s, k in zip(sources, keys, strict=True)]),
        )
        for keys in itertools.product(sets, repeat=3)
    ]
    conflict, found = sum(mass for common, mass in joint if not common), dempster(*sources)
    assert found.conflict == pytest.approx(conflict)
    assert found.plausibility("a") == pytest.approx(
        sum(m for common, m in joint if "a" in common) / (1 - conflict)
    )
    assert found.belief(["b", "c"]) == pytest.approx(1 - found.plausibility("a"))


def test_a_fit_serves_as_a_life():
    fit = rw.lifedata.fit([120, 190, 260, 300, 410])
    assert fuse_modes([1], [fit]).sf(200) == fit.distribution.sf(200)
    canary, warning = rw.lifedata.Weibull(4, 100), rw.prognostics.canary_warning
    assert warning(fit, canary) == warning(fit.distribution, canary)
