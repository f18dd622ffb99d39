import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

import relwidgets as rw
from relwidgets.modelform import combine

TABLE, OBSERVED = rw.papers.fischer.predictions(), rw.papers.fischer.fabricated_observations()
METHODS = ("additive", "multiplicative", "probabilistic", "bma")


def test_the_printed_tables():
    assert combine(TABLE, OBSERVED).weights[:, 0] == pytest.approx(
        [0.514520, 0.156911, 0.328569], abs=1e-6
    )
    deviations = [
        [4.872, 8.701, 6.931, 6.267],
        [4.878, 8.620, 6.878, 6.198],
        [5.692, 8.917, 7.535, 6.566],
        [7.055, 12.417, 9.985, 8.984],
    ]
    for method, expected in zip(METHODS, deviations, strict=True):
        found = combine(TABLE.to_numpy(), OBSERVED.tolist(), method)
        assert found.std.round(3).tolist() == expected
        assert found.mean[[0, 2, 3]].round(3).tolist() == [959.486, 419.902, 418.471]
        assert found.mean[1] == pytest.approx(932.661, abs=1e-3)
    assert (
        combine(TABLE, OBSERVED, "probabilistic_weighted").std == combine(TABLE, OBSERVED).std
    ).all()


def test_only_table_4_and_eq_22_differ_and_one_entry_explains_table_4():
    differing = [claim for claim in rw.papers.reproduce("fischer") if claim.verdict == "differs"]
    assert [claim.claim[:7] for claim in differing] == ["Table 4"] * 5 + ["Eq. 22 "]
    assert all(f"this is {claim.printed:.3f}" in claim.note for claim in differing[:5])
    assert differing[-1].computed == pytest.approx(39.6, abs=0.05)


@given(st.integers(0, 10**6), st.booleans(), st.sampled_from([0, 0.7]))
def test_pooled_weights_against_a_numerical_likelihood(seed, stochastic, noise):
    random = np.random.default_rng(seed)
    predictions, observed = random.normal(0, [[0.3], [1], [2]], (3, 6)), random.normal(0, 0.3, 6)
    std, priors = random.uniform(0.5, 1, (3, 6)) * stochastic, random.dirichlet([1, 1, 1])
    found = combine(
        predictions,
        observed,
        priors=priors,
        std=std if stochastic else None,
        noise=noise,
        pooled=True,
    )

    def best(row):
        def cost(extra):
            return -stats.norm.logpdf(
                observed, predictions[row], np.sqrt(std[row] ** 2 + noise**2 + extra)
            ).sum()

        return np.exp(-optimize.minimize_scalar(cost, bounds=(0, 40), options={"xatol": 1e-9}).fun)

    expected = priors * [best(row) for row in range(3)]
    np.testing.assert_allclose(found.weights[:, 3], expected / expected.sum(), atol=1e-6)


def test_many_points_do_not_underflow():
    observed = np.random.default_rng(0).normal(size=20_000)
    found = combine([observed + 100, observed + 100.001], observed, pooled=True)
    assert found.weights[0, 0] == pytest.approx(1 / (1 + (100 / 100.001) ** 20_000))


@pytest.mark.parametrize("method", ["probabilistic", "bma"])
def test_the_mixture_has_the_stated_moments(method):
    found = combine(TABLE, OBSERVED, method, std=[1, 2, 3], noise=0.5)
    mixture, x = found.mixture(1), np.linspace(700, 1200, 5001)
    density = mixture.pdf(x)
    assert integrate.simpson(density * (x - found.mean[1]) ** 2, x=x) == pytest.approx(
        found.variances.loc[2].sum()
    )
    np.testing.assert_allclose(
        integrate.cumulative_simpson(density, x=x), mixture.cdf(x[1:]), atol=1e-7
    )
    np.testing.assert_allclose(mixture.cdf(mixture.quantile([1e-6, 0.4, 0.99])), [1e-6, 0.4, 0.99])
    assert found.approximation(1).stats() == pytest.approx((found.mean[1], found.std[1] ** 2))


def test_without_observations_the_priors_hold():
    found = combine([1, 4], method="additive", priors=[0.25, 0.75])
    assert (found.mean[0], found.std[0] ** 2) == pytest.approx((3.25, 27 / 16))
    assert (found.mixture().cdf([0, 1, 4]).tolist(), found.mixture().quantile(0.25)) == (
        [0, 0.25, 1],
        1,
    )
    assert combine([1, 4], method="probabilistic_weighted", std=[1, 3]).std[
        0
    ] ** 2 == pytest.approx(2.25 + 5)
    assert combine([1, 4], method="multiplicative").approximation().median() == pytest.approx(2)


def test_weights_carry_over_to_new_points():
    learned = combine(
        [[1, 2], [3, 4]], [2, 2], pooled=True
    )  # variances 1/2 and 5/2, weights 5/6 and 1/6
    found = learned.predict([[12], [18]])
    assert (found.mean[0], found.std[0] ** 2) == pytest.approx((13, 5 + 5 / 6))
    named = combine(TABLE, OBSERVED, pooled=True)
    assert (named.predict(TABLE[::-1]).mean == named.mean).all()


def test_an_exact_hit_needs_noise():
    with pytest.raises(rw.InputError, match=r"model 2 hits observation 1 exactly.*noise="):
        combine([1, 2], [2])
    assert combine([1, 2], [2], noise=1).weights[1, 0] == pytest.approx(1 / (1 + np.exp(-0.5)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: combine([1, 3], [2], priors=[0.5, 0.6]), "sum to 1.1"),
        (lambda: combine([1, 3], [2], priors=[1.5, -0.5]), "must not be negative"),
        (lambda: combine(TABLE.T, OBSERVED), "4 models .* 3 points"),
        (lambda: combine([1, 3]), "needs observed or std"),
        (lambda: combine([1, 3], [2], "additive", std=1), "deterministic"),
        (lambda: combine([-1, 3], [2], "multiplicative"), "positive predictions"),
        (lambda: combine([1, np.nan], [2]), "NaN"),
        (lambda: combine(TABLE, OBSERVED).predict(TABLE), "pooled=True"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


@pytest.mark.parametrize("pooled", [False, True])
def test_the_explorers_curves_agree_with_combine(keep, pooled):
    explorer = keep(rw.explorers.model_weights())
    explorer.set(noise=3, pooled=pooled, point=2)
    curves = dict(list(explorer.to_frame().groupby("series")))
    x, weight = curves["1-D"].iloc[100][["x", "y"]]
    assert combine(TABLE, OBSERVED.where(OBSERVED.index != 3, x), noise=3, pooled=pooled).weights[
        1, 2
    ] == pytest.approx(weight)
    frozen = combine(TABLE, OBSERVED, "multiplicative", noise=3, pooled=pooled).approximation(2)
    np.testing.assert_allclose(
        curves["multiplicative"].y, frozen.pdf(curves["multiplicative"].x), atol=1e-12
    )


def test_the_workbench_predicts_rows_without_an_observation(keep):
    table = rw.read_table("case;A;B;measured;remark\np;1;3;2;x\nq;2;4;2;y\nr;12;18;;z\n")
    rows = keep(rw.explorers.model_workbench(table)).to_frame().query("series == 'mean'")
    assert rows.set_index("name").value["r"] == pytest.approx(13)
