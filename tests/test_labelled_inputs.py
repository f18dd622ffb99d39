"""Inputs that carry labels give the same result in any order."""

import numpy as np
import pandas as pd
import pytest

import relwidgets as rw
from relwidgets.tolerance import Device, Drift, covariance

PREDICTIONS = pd.DataFrame(
    [[110.0, 62], [130, 70], [95, 60]], ["fine", "coarse", "rule"], ["nose", "wing"]
)


def divider(matrix):
    nominal = pd.Series({"top": 3000, "bottom": 1000})
    limits = pd.DataFrame({"low": [1.2e-3], "high": [1.3e-3]}, ["current"])
    return Device(lambda p: [5 / (p[0] + p[1])], nominal, limits, matrix)


def test_models_and_points_are_matched_by_label():
    std = PREDICTIONS / 20
    plain = rw.modelform.combine(
        PREDICTIONS.to_numpy(), [118, 61], priors=[0.6, 0.3, 0.1], std=std.to_numpy(), pooled=True
    )
    found = rw.modelform.combine(
        PREDICTIONS,
        pd.Series({"wing": 61, "nose": 118}),
        priors={"rule": 0.1, "fine": 0.6, "coarse": 0.3},
        std=std.iloc[::-1, ::-1],
        pooled=True,
    )
    np.testing.assert_allclose([found.mean, found.std], [plain.mean, plain.std])
    assert found.mixture("wing").sf(65) == pytest.approx(1 - plain.mixture(1).cdf(65))
    new = pd.Series({"rule": 3.0, "coarse": 2.0, "fine": 1.0})
    assert found.predict(new).mean == pytest.approx(plain.predict([1, 2, 3]).mean)
    with pytest.raises(rw.InputError, match="observed is labelled 'tail', 'nose'"):
        rw.modelform.combine(PREDICTIONS, pd.Series({"tail": 61, "nose": 118}))


def test_a_device_matches_covariance_and_drift_by_name():
    plain = divider(covariance([0.01, 0.03], 0.2))
    named = divider(covariance({"bottom": 0.03, "top": 0.01}, 0.2))
    np.testing.assert_array_equal(named.covariance, plain.covariance)
    assert (named.names, named.output_names) == (("top", "bottom"), ("current",))
    expected = plain.suitability([0.02, 0.001]).chi2
    rates = pd.Series({"bottom": 0.001, "top": 0.02})
    assert named.suitability(rates).chi2 == pytest.approx(expected)
    for drift in (Drift.linear(rates), Drift(lambda t: dict(rates * t))):
        assert named.suitability(drift, time=1).chi2 == pytest.approx(expected)
    with pytest.raises(rw.InputError, match="the drift is labelled 'top', 'lower'"):
        named.life(Drift.linear({"top": 0.1, "lower": 0}), 0.5)


def test_states_votes_and_thresholds_are_matched_by_name():
    simulate, prognostics = rw.contamination.simulate, rw.prognostics
    start = pd.Series({"C": 0.5, "S": 8, "I": 2})
    assert simulate([0, 1], start).equals(simulate([0, 1], (8, 2, 0.5)))
    opinions = pd.DataFrame([[1, 0], [0, 1]], ["oil", "sound"], ["gear", "motor"])
    assert prognostics.vote(opinions, {"sound": 3, "oil": 1}).tolist() == [0.25, 0.75]
    t = np.arange(11.0)
    health = pd.DataFrame({"seal": 20 - t, "pad": 9 - t / 2, "shaft": 7.3})
    found = prognostics.competing_modes(
        t, health, {"pad": 3, "shaft": 1, "seal": 5}, direction="falling"
    )
    assert found["remaining"].to_dict() == pytest.approx({"pad": 2, "seal": 5, "shaft": np.inf})


@pytest.mark.parametrize(
    "call",
    [rw.lifedata.fit, rw.lifedata.fit_intervals, rw.prognostics.turning_point],
)
def test_a_column_that_was_sorted_alone_is_refused(call):
    table = pd.DataFrame({"hours": [5.0, 2, 9, 4, 7], "other": [1, 0, 1, 1, 0]})
    with pytest.raises(rw.InputError, match="same rows in different orders"):
        call(table["hours"].sort_values(), table["other"])
