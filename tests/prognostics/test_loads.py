import numpy as np
import pytest
import rainflow as peer
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.prognostics import (
    CoffinManson,
    life_from_cycles,
    load_distribution,
    miner,
    ordered_overall_range,
    rainflow,
)

SERIES = st.lists(st.integers(-9, 9), min_size=3, max_size=60).filter(lambda s: len(set(s)) > 1)


def by_peer(series):
    return np.reshape([cycle[:3] for cycle in peer.extract_cycles(series)], (-1, 3))


def test_the_standards_example():
    found = rainflow([-2, 1, -3, 5, -1, 3, -4, 4, -2])
    assert list(found) == ["range", "mean", "count"]
    assert found.groupby("range")["count"].sum().to_dict() == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


def test_edge_cases():
    assert rainflow(np.cos(np.linspace(0, 4 * np.pi, 101)))["count"].sum() == 2
    assert [len(rainflow(series)) for series in ([], [3], [3, 3, 3])] == [0, 0, 0]
    assert rainflow([1, 4]).values.tolist() == [[3, 2.5, 0.5]]
    assert rainflow([0, 0, 2, 2, 2, 1], times=range(6)).ramp_rate.tolist() == [1, 1 / 3]
    with pytest.warns(UserWarning, match="2 blank values"):
        assert rainflow([np.nan, 0, 5, np.nan, 1]).equals(rainflow([0, 5, 1]))
    with pytest.raises(rw.InputError, match="infinity in row 2"):
        rainflow(np.array([0, np.inf, 1]))


@given(SERIES)
def test_whole_numbers_with_plateaus_against_the_rainflow_package(series):
    np.testing.assert_array_equal(rainflow(np.array(series)), by_peer(series))


@pytest.mark.parametrize("size", [2047, 2048, 2049, 30_000])
def test_long_series_against_the_rainflow_package(size):
    noise = np.random.default_rng(size).normal(size=size)
    for series in (noise, noise.cumsum().round(), np.arange(size) * (-1.0) ** np.arange(size)):
        np.testing.assert_array_equal(rainflow(series), by_peer(series))


def test_buoy_temperatures_against_the_rainflow_package(public_data):
    series = public_data("ndbc_44005_2012_hourly").air_temp_C.dropna()
    np.testing.assert_array_equal(rainflow(series), by_peer(series.tolist()))


@given(SERIES, st.floats(0, 0.9))
def test_screening_keeps_the_large_cycles_and_only_those(series, screening):
    gate = screening * np.ptp(series)
    kept = ordered_overall_range(series, screening)
    assert (np.abs(np.diff(kept)) > gate).all()
    assert kept.tolist() == [series[i] for i in kept.index]
    large = [
        c[c.range > gate].groupby("range")["count"].sum().to_dict()
        for c in (rainflow(series), rainflow(kept))
    ]
    assert large[0] == large[1]


def test_the_kernel_density_against_scipy():
    cycles = rainflow(np.random.default_rng(0).normal(size=3000))
    found = load_distribution(cycles, "mean", 40)
    assert found.cycles.sum() == cycles["count"].sum()
    expected = stats.gaussian_kde(cycles["mean"], weights=cycles["count"])(found.index)
    inside = slice(4, -4)  # at the ends, ours is reflected
    np.testing.assert_allclose(found.density.iloc[inside], expected[inside], atol=0.003)


def test_miners_rule_and_the_life_left():
    cycles, law = rainflow([0, 10] * 1000 + [0]), CoffinManson(constant=1e6, exponent=2)
    assert miner(cycles, law) == pytest.approx(1000 / 1e4)
    life = life_from_cycles(cycles, 50, law, age=100, scatter=0.3)
    expected = stats.lognorm(0.3, -100, 500).ppf([0.05, 0.5, 0.95])
    np.testing.assert_allclose(life.quantile([0.05, 0.5, 0.95]), expected, rtol=0.005)
    assert life_from_cycles(cycles, 50, CoffinManson(elastic_range=10)).never == 1
