import math
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import relwidgets as rw
from relwidgets import lifedata
from relwidgets.lifedata import LifeData, NoMaximumWarning, fit, fit_intervals

from . import reference


def values(found):
    return [*found.params.values(), found.loglik]


def test_shock_absorber(public_data):
    table = public_data("shock_absorber")
    weibull, lognormal = (
        fit(table.distance_km, table.failed, model=m) for m in ("weibull", "lognormal")
    )
    assert values(weibull) == pytest.approx([3.160470, 27718.718, -123.99536], rel=3e-7)
    assert values(lognormal) == pytest.approx([10.144771, 0.530068, -124.6085], rel=1e-6)


def test_bearing_cage_and_counts_equal_expanded_rows(public_data):
    table = public_data("bearing_cage")
    rows = table.loc[table.index.repeat(table["count"])]
    for found in (fit(table.hours, table.failed, table["count"]), fit(rows.hours, rows.failed)):
        assert values(found) == pytest.approx([2.035319, 11792.178, -76.43690], rel=3e-7)
        life = found.b_life(10)
        assert [life.value, life.lower, life.upper] == pytest.approx([3903, 2094, 22144], abs=0.5)
        assert found.bic == pytest.approx(2 * math.log(1703) + 2 * 76.43690)


def test_ties_heavy_censoring_and_wide_intervals():
    found = [
        fit([3, 7, 11, 25, 25], list("FFFFS"), [1, 8, 4, 12, 60]),
        fit([2, 3, 5, 8, 9], [1, 1, 1, 1, 0], [1, 1, 1, 1, 250]),
        fit_intervals([2, 20, 200], [20, 200, 2000], [1, 2, 1]),
    ]
    expected = [[1.679819, 47.68980], [1.214469, 272.5951], [0.796506, 126.4343]]
    np.testing.assert_allclose([values(f)[:2] for f in found], expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("lower", "upper", "reason"),
    [
        ([900, 400, 650, 880], [900, None, None, None], "single point at 900"),
        ([0, 10], [10, 20], "single point at 10"),
        ([0, 0], [5, 7], "ever seen working"),
        ([0, 0, 7, 9], [3, 8, None, None], "flattens out"),
    ],
)
def test_no_maximum_gives_a_reason_and_no_number(lower, upper, reason):
    with pytest.warns(NoMaximumWarning, match=reason):
        found = fit_intervals(lower, upper)
    assert not found.has_maximum
    assert np.isnan(values(found)).all()
    for ask in (lambda: found.b_life(10), lambda: found.distribution, found.as_part):
        with pytest.raises(rw.InputError, match=reason):
            ask()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([5, 5, 5],), "all 3 values are equal"),
        (([5],), "only one value"),
        (([5, 6], [0, 0]), "no failure"),
        (([],), "no values"),
        (([1, -2, 3],), "negative value -2"),
        (([1, np.inf],), "infinity in row 2"),
        (([1, "12 h"],), "row 2 holds '12 h'"),
        (([1, 2], [1]), "1 entries for 2 rows"),
        (([1, 2], None, [1, 0.5]), "row 2 has 0.5"),
        (([1, 2], None, None, "weibul"), "did you mean 'weibull'"),
        ((range(5_000_001),), "5,000,000 rows"),
    ],
)
def test_refusals_name_the_cause(arguments, message):
    with pytest.raises(rw.InputError, match=message):
        fit(*arguments)


def test_a_column_of_survivors_is_noticed():
    with pytest.warns(UserWarning, match="marks the survivors"):
        fit([1, 2, 3], pd.Series([1, 1, 0], name="Censored"))


def test_aarset_runs_to_the_power_function_law(public_data):
    times = public_data("aarset_devices").time.to_numpy()
    with pytest.warns(NoMaximumWarning, match="power-function"):
        found = fit(times, model="exponentiated_weibull")
    heights = found.profile("shape", [4.69, 10, 100]).loglik
    assert heights.tolist() == pytest.approx([-229.114, -225.664, -220.860], abs=6e-4)
    power = stats.powerlaw(1 / np.log(times.max() / times).mean(), 0, times.max())
    assert found.loglik == pytest.approx(power.logpdf(times).sum(), abs=1e-3)
    assert values(fit(times))[:2] == pytest.approx([0.949043, 44.9125], rel=2e-6)


def test_three_parameter_weibull_limits():
    with pytest.warns(NoMaximumWarning, match="nears the first failure"):
        fit(lifedata.Weibull(0.7, 1, 5).sample(60), model="weibull3")
    skewed = 50 - lifedata.Frechet(3, 1).sample(60)
    with pytest.warns(NoMaximumWarning, match="smallest extreme value"):
        found = fit(skewed, model="weibull3")
    assert found.loglik == pytest.approx(-stats.gumbel_l.nnlf(stats.gumbel_l.fit(skewed), skewed))


def test_blanks_are_counted_and_zeros_need_a_decision(public_data):
    wind = public_data("ndbc_44005_2012_hourly").wind_speed_m_s
    with (
        pytest.warns(UserWarning, match="377 blank rows"),
        pytest.raises(rw.InputError, match=r"22 of .*censor_below=.*calm=True"),
    ):
        fit(wind)
    wind = wind.dropna().to_numpy()
    calm, positive = fit(wind, calm=True), fit(wind[wind > 0])
    assert (calm.params, calm.data.calm_fraction) == (positive.params, 22 / len(wind))
    assert calm.reliability(
        calm.b_life(30, method="wald").value, method="wald"
    ).value == pytest.approx(0.7)
    assert calm.b_life(0.1).value == 0
    sample = stats.CensoredData(wind[wind >= 0.1], left=[0.1] * int((wind < 0.1).sum()))
    shape, _, scale = stats.weibull_min.fit(sample, floc=0)
    assert values(fit(wind, censor_below=0.1))[:2] == pytest.approx([shape, scale], rel=1e-4)


@pytest.mark.parametrize("model", reference.FROZEN)
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(model, factor):
    times = lifedata.Weibull(2.5, 10).sample(150, seed=1)
    plain, scaled = (fit(t, model=model) for t in (times, times * factor))
    expected = plain.b_life(10)
    life = scaled.b_life(10)
    assert [life.value, life.lower] == pytest.approx(
        [expected.value * factor, expected.lower * factor], rel=1e-5
    )


def test_closed_forms():
    times = lifedata.Lognormal(-5, 0.4).sample(30)
    found = fit(times, model="lognormal")
    logs = np.log(times)
    assert found.params == pytest.approx({"mu": logs.mean(), "sigma": logs.std()}, rel=1e-9)
    assert list(found.standard_errors.values()) == pytest.approx(
        logs.std() / np.sqrt([30, 60]), rel=1e-5
    )
    assert found.aicc == pytest.approx(4 - 2 * found.loglik + 12 / 27)
    single = fit([900, 400, 650], [1, 0, 0], model="exponential")
    assert single.params["scale"] == pytest.approx(1950, rel=1e-9)


@given(
    st.integers(0, 10**6),
    st.sampled_from(list(reference.FROZEN)),
    st.sampled_from(["none", "right", "mixed"]),
)
def test_the_maximum_is_scipys_likelihood_and_nothing_near_is_higher(seed, model, kind):
    generator = np.random.default_rng(seed)
    lives = 10 ** generator.uniform(-3, 3) * generator.weibull(generator.uniform(0.8, 5), 40)
    data = LifeData.from_intervals(
        *reference.censored(lives, kind, generator), generator.integers(1, 4, 40)
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", NoMaximumWarning)
        found = fit(data, model=model)
    if found.has_maximum and 1e-3 < found.params.get("alpha", 1) < 1e6:
        best = np.array(values(found)[:-1])
        assert reference.loglik(model, best, data) == pytest.approx(found.loglik, abs=1e-5)
        assert found.distribution.log_likelihood(data) == pytest.approx(found.loglik, abs=1e-6)
        for nudge in generator.normal(1, 1e-3, (4, len(best))):
            assert reference.loglik(model, best * nudge, data) < found.loglik + 1e-6


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(12))
def test_never_below_the_peers(seed):
    import surpyval

    generator = np.random.default_rng(seed)
    lives = 100 * generator.weibull(generator.uniform(0.7, 4), generator.choice([12, 60]))
    lower, upper = reference.censored(lives, ["none", "right"][seed % 2], generator)
    data, failed = LifeData.from_intervals(lower, upper), upper < np.inf
    sample, flags = stats.CensoredData.right_censored(lower, ~failed), 1 - failed
    rivals = {
        "weibull": lambda: [
            np.delete(stats.weibull_min.fit(sample, floc=0), 1),
            surpyval.Weibull.fit(lower, flags).params[::-1],
        ],
        "lognormal": lambda: [surpyval.LogNormal.fit(lower, flags).params],
        "gumbel": lambda: [stats.gumbel_r.fit(sample)],
        "frechet": lambda: [np.delete(stats.invweibull.fit(sample, floc=0), 1)],
        "exponentiated_weibull": lambda: [np.delete(stats.exponweib.fit(sample, floc=0), 2)],
    }
    for model, theirs in rivals.items():
        best = max(reference.loglik(model, found, data) for found in theirs())
        assert fit(data, model=model).loglik >= best - 1e-6, model


def test_frechet_is_the_weibull_of_the_inverses():
    inverses = 1 / rw.papers.datta.wind()
    logs = np.log(inverses)
    shape = optimize.brentq(
        lambda k: np.average(logs, weights=inverses**k) - 1 / k - logs.mean(), 1, 20
    )
    assert fit(1 / inverses, model="frechet").params["shape"] == pytest.approx(shape, rel=1e-9)


def test_a_comparison_ranks_what_it_can():
    table = lifedata.compare([0, 1.2, 2.5, 3.1, 4.8, 7.5], criterion="bic")
    assert table.loc["gumbel", "rank"] == 1
    assert "exactly zero" in table.loc["weibull", "note"]
    table = lifedata.compare(rw.papers.datta.wind())
    assert table.index[:4].tolist() == ["frechet", "gumbel", "lognormal", "weibull"]
    assert table["weight"].sum() == pytest.approx(1)
    assert "Fréchet" in table.loc["exponentiated_weibull", "note"]
    assert table["rank"].isna().tolist() == [False] * 5 + [True] * 2


def test_likelihood_ratio():
    times = lifedata.Weibull(1.3, 5).sample(40)
    simple, rich = fit(times, model="exponential"), fit(times[::-1])
    gain = stats.expon.nnlf((0, times.mean()), times) - stats.weibull_min.nnlf(
        stats.weibull_min.fit(times, floc=0), times
    )
    result = lifedata.likelihood_ratio_test(simple, rich)
    assert (result.dof, result.p_value) == (1, pytest.approx(stats.chi2.sf(2 * gain, 1), rel=1e-5))
    for other, message in (
        (fit(times, model="lognormal"), "not nested"),
        (fit(times[1:]), "different data"),
    ):
        with pytest.raises(rw.InputError, match=message):
            lifedata.likelihood_ratio_test(simple, other)
