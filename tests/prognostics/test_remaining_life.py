import numba
import numpy as np
import pytest
from filterpy.kalman import KalmanFilter
from scipy import stats

import relwidgets as rw
from relwidgets.prognostics import evaluate_rul, predict_rul

from . import simulated

QUANTILES = [0.05, 0.5, 0.95]
TIMES = np.arange(60.0)
NOISE = np.random.default_rng(0).normal(0, 0.01, 60)


def test_both_filters_match_filterpy_on_the_state_and_the_hidden_rate():
    generator = np.random.default_rng(3)
    times = generator.uniform(0.3, 2, 50).cumsum()
    values = (0.5 + generator.normal(0, 0.03, 50).cumsum()).cumsum() + generator.normal(0, 0.5, 50)
    values[[7, 20, 21, 49]] = np.nan
    peer, expected = KalmanFilter(2, 1), []
    peer.x, peer.P, peer.H[0, 0], peer.R = (
        np.array([values[0], 0.4]),
        np.diag([0.64, 0.09]),
        1,
        0.64,
    )
    for dt, value in zip(np.diff(times), values[1:], strict=True):
        wander = np.diag([0.1**2 * dt, 0]) + 0.05**2 * dt * np.outer([dt / 2, 1], [dt / 2, 1])
        peer.predict(F=np.array([[1, dt], [0, 1]]), Q=wander)
        peer.update(None if np.isnan(value) else value)
        expected.append([peer.x[0], peer.P[0, 0] ** 0.5, peer.x[1], peer.P[1, 1] ** 0.5])
    options = {
        "measurement_noise": 0.8,
        "state_noise": 0.1,
        "rate_noise": 0.05,
        "initial_rate": (0.4, 0.3),
        "particles": 20_000,
    }
    exact, sampled = (
        predict_rul(times, values, 30, method=m, **options) for m in ("kalman", "particle")
    )
    np.testing.assert_allclose(exact.track.iloc[1:], expected, rtol=1e-9)
    misses = (sampled.track.iloc[1:].to_numpy() - expected) / np.array(expected)[:, [1, 1, 3, 3]]
    assert np.abs(misses).max() < 0.1
    np.testing.assert_allclose(sampled.quantile([0.1, 0.5]), exact.quantile([0.1, 0.5]), rtol=0.05)


def test_the_first_passage_of_a_known_drift_is_inverse_gaussian():
    options = {
        "measurement_noise": 1e-6,
        "state_noise": 0.2,
        "rate_noise": 0,
        "initial_rate": (1, 0),
        "particles": 20_000,
    }
    found = predict_rul(TIMES, TIMES, 59 + 40, **options)
    np.testing.assert_allclose(
        found.quantile(QUANTILES), stats.invgauss(1e-3, scale=4e4).ppf(QUANTILES), rtol=0.005
    )


def test_units_direction_and_whole_numbers_do_not_matter():
    counts = np.rint(1000 * (TIMES / 100 + NOISE)).astype(int)
    plain = predict_rul(TIMES, counts * 1.0, 1000).quantile(QUANTILES)
    assert predict_rul(np.arange(60), counts, 1000).quantile(QUANTILES).tolist() == plain.tolist()
    for clock, scale, offset in ((1e-9, 1e9, 0), (1e9, 1e-12, 0), (1, -1, 1e6)):
        found = predict_rul(clock * (TIMES + 1e4), offset + scale * counts, offset + scale * 1000)
        np.testing.assert_allclose(found.quantile(QUANTILES) / clock, plain, rtol=0.08)
    assert plain[0] < 41 < plain[2]


@numba.njit
def logistic(state, rate, time, step):
    return state / (state + (1 - state) * np.exp(-rate * step))


@pytest.mark.parametrize(
    ("model", "path"),
    [
        ("exponential", lambda t: 2 * np.exp(-t / 80)),
        ("exponential", lambda t: -np.exp(t / 50)),
        ("power_law", lambda t: (t / 30) ** 0.5),
        ("power_law", lambda t: (t / 50) ** 2),
        (logistic, lambda t: 1 / (1 + 9 * np.exp(-t / 25))),
    ],
)
def test_each_model_follows_its_own_curve(model, path):
    found = predict_rul(TIMES, path(TIMES) + NOISE / 3, path(100.0), model=model)
    assert found.quantile(0.5) == pytest.approx(41, rel=0.12)
    assert found.forecast().index[0] == 59


def test_particles_that_never_fail_are_reported():
    flat = predict_rul(TIMES, NOISE, 1)
    assert flat.never > 0.95
    assert (flat.quantile(0.5), len(flat.samples)) == (np.inf, 2000)
    short = predict_rul(TIMES, TIMES / 100 + NOISE, 1, horizon=41)
    assert 0.3 < short.never == pytest.approx(short.sf(41))
    assert "do not fail" in repr(short)


def test_flawless_constant_and_failed_signals_and_an_outlier():
    assert predict_rul([0, 1, 2], [0, 1, 2], 4).quantile(0.5) == pytest.approx(2, rel=0.1)
    assert predict_rul(TIMES, np.ones(60), 2).never == 1
    assert predict_rul(TIMES, TIMES, 30).quantile(0.99) == 0
    spiked = predict_rul(TIMES, TIMES / 100 + NOISE + 0.3 * (TIMES == 40), 1)
    assert spiked.quantile(0.5) == pytest.approx(41, rel=0.2)


def test_noise_levels_come_from_the_data():
    generator, times = np.random.default_rng(0), np.arange(5000.0)
    found = predict_rul(
        times,
        (0.1 + generator.normal(0, 0.3, 5000)).cumsum() + generator.normal(size=5000),
        900,
        particles=100,
    )
    assert (found.noise["measurement"], found.noise["state"]) == pytest.approx((1, 0.3), rel=0.2)


def test_intervals_are_honest_over_many_kinds_of_simulated_wear():
    rows = np.vstack([simulated.trials(shape, 8, particles=500) for shape in simulated.SHAPES])
    assert 0.85 < simulated.coverage(rows) < 0.97


def test_measured_cells_and_lasers_get_finite_medians_and_covering_intervals(public_data):
    from .measured import predictions

    table = predictions(public_data)
    assert (len(table), np.isfinite(table["median"]).all()) == (18, True)
    assert table.eval("lower <= true <= upper").mean() > 0.7


def test_alpha_lambda_and_the_horizon():
    times = np.arange(101.0)
    steady = evaluate_rul(times, times, 100, rate_change=0)
    assert (steady.table.accurate.all(), steady.prognostic_horizon) == (True, 80)
    np.testing.assert_allclose(steady.table["median"], steady.table["true"], rtol=1e-3)
    # The unit fails at 90, so each prediction is 10 late.
    late = evaluate_rul(times, times, 100, end_of_life=90, rate_change=0)
    assert late.table.accurate.tolist() == (0.2 * late.table["true"] >= 10).tolist()
    assert (late.table.accurate.sum(), late.prognostic_horizon) == (3, 72)
    assert evaluate_rul(times, times, 100, end_of_life=80, rate_change=0).prognostic_horizon == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: predict_rul([0, 2, 1], [1, 2, 3], 9), "1 in row 3 follows 2"),
        (lambda: predict_rul([0, 1, 2], [1, np.nan, 3], 9), "needs 3 to"),
        (lambda: predict_rul(TIMES, NOISE, 1, model="exponential"), "keep their sign"),
        (lambda: predict_rul(TIMES, TIMES, 99, model=lambda z, r, t, dt: z), "no effect"),
        (lambda: predict_rul(TIMES, TIMES, 99, model=lambda z, r, t, dt: z * np.nan), "NaN"),
        (lambda: predict_rul(TIMES, TIMES, 99, model="power_law", method="kalman"), "linear"),
        (lambda: evaluate_rul(TIMES, TIMES, 99), "never reach"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


def test_a_signal_that_starts_beyond_its_threshold_needs_a_direction():
    values = 1 + 0.01 * TIMES + NOISE
    with pytest.warns(UserWarning, match='away from the threshold.*direction="rising"'):
        assert predict_rul(TIMES, values, 0.8).never > 0.9
    assert predict_rul(TIMES, values, 0.8, direction="rising").cdf(0) == 1


@pytest.mark.parametrize("row", [0, 30, 59])
def test_a_wild_reading_is_named(row):
    values = 1 + 0.01 * TIMES + NOISE
    values[row] = -999
    with pytest.warns(UserWarning, match=f"-999 at time {row} "):
        predict_rul(TIMES, values, 2, direction="rising")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [NOISE, 0.01 * TIMES + NOISE, np.exp(TIMES / 3), TIMES // 25])
def test_ordinary_signals_give_no_warning(values):
    assert predict_rul(TIMES, values, 2 * values.max()).quantile(0.5) > 0


def test_dates_as_times_get_advice():
    with pytest.raises(rw.InputError, match="give elapsed time"):
        predict_rul(np.datetime64("2024-01-01") + np.arange(60), TIMES, 100)
