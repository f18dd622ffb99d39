import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.explorers import _health_examples as examples
from relwidgets.prognostics import StateEstimator, classify, signal_features, sprt
from relwidgets.prognostics._classification import METHODS


@pytest.fixture(scope="module")
def engines(public_data):
    table = public_data("cmapss_fd001_units1-8_SIMULATED")
    return table.assign(left=table.groupby("unit").cycle.transform("max") - table.cycle)


def test_features_of_a_sine_and_of_noise():
    sine = signal_features(5 + 2 * np.sin(np.arange(4000) * np.pi / 500), 1000)
    np.testing.assert_allclose(sine, [[2**0.5, 1.5, 2**0.5, np.pi / 8**0.5]] * 4, rtol=1e-5)
    noise = np.random.default_rng(0).standard_t(8, 2500)
    assert signal_features(noise, 1000)["kurtosis"][1000] == pytest.approx(
        stats.kurtosis(noise[1000:], fisher=False)
    )
    with pytest.warns(UserWarning, match="constant"):
        assert signal_features([0.1] * 7).rms[0] == 0


@pytest.mark.parametrize(("alpha", "beta", "shift"), [(0.05, 0.1, 0.3), (0.01, 0.02, -1.0)])
def test_the_sequential_tests_error_rates_are_within_walds_bounds(alpha, beta, shift):
    noise = np.random.default_rng(0).normal(size=2_000_000)
    rates = []
    for mean, wrong in ((0, 1), (shift, -1)):
        decisions = sprt(noise + mean, shift, false_alarm=alpha, missed_alarm=beta).decision
        rates.append((decisions == wrong).sum() / (decisions != 0).sum())
    assert alpha / 3 < rates[0] <= alpha / (1 - beta)
    assert beta / 3 < rates[1] <= beta / (1 - alpha)


def test_the_estimator_finds_a_drift_that_stays_within_the_normal_range():
    table = examples.monitored_pump()
    estimator = StateEstimator(table[:500])
    assert estimator.constant == ["supply voltage"]
    assert estimator.residuals(table[500:700]).std().tolist() == pytest.approx([1] * 4, abs=0.25)
    alarms = estimator.alarms(table[500:])
    assert 700 < alarms.any(axis=1).idxmax() < 880
    assert alarms.sum().idxmax() == "bearing temperature"


def test_every_engine_raises_an_alarm_before_failing_and_none_while_young(engines):
    sensors = engines.filter(regex=r"^s\d")
    for unit, rows in engines.groupby("unit"):
        estimator = StateEstimator(
            sensors[(engines.unit != unit) & (engines.cycle <= 50)], memory=60
        )
        assert {"s1", "s5", "s10", "s16", "s18", "s19"} <= set(estimator.constant)
        alarms = estimator.alarms(sensors.loc[rows.index].drop(columns=estimator.constant))
        alarms = alarms.drop(columns="s6").any(axis=1)  # s6 only toggles its last digit
        assert not alarms[rows.cycle <= 50].any()
        assert rows.left[alarms].max() > 10


@pytest.mark.parametrize("method", METHODS)
def test_the_engines_are_classified_despite_constant_sensors(engines, method):
    found = classify(engines.filter(regex=r"^s\d"), engines.left < 30, engines.unit, method)
    ranks = stats.mannwhitneyu(found.scores[found.faulty], found.scores[~found.faulty]).statistic
    assert found.auc == pytest.approx(ranks / found.faulty.sum() / (~found.faulty).sum())
    assert found.auc > 0.95
    np.testing.assert_allclose(found.predict(engines[:9]), found.decision(found.components[:9]))


def test_units_that_can_only_be_memorised_score_no_better_than_chance():
    generator, units = np.random.default_rng(0), np.arange(60).repeat(20)
    features = generator.normal(size=(60, 2))[units] + generator.normal(0, 0.01, (1200, 2))
    assert classify(features, units % 2, units, "knn").auc < 0.65
    with pytest.raises(rw.InputError, match="at least two units"):
        classify(features, units == 0, units)
