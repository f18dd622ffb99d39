import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relwidgets.core import _summary
from relwidgets.core._sampling import CHUNK
from relwidgets.core._selection import order_statistics


def awkward_rows(size, seed=0):
    rng = np.random.default_rng(seed)
    normal = rng.normal(size=size)
    return np.array(
        [
            normal,
            np.exp(40 * normal),
            np.zeros(size),
            np.full(size, 0.1),
            np.maximum(normal, 0),
            rng.integers(0, 3, size),
            np.sort(normal),  # the pilot sees only one tail, so its brackets miss
            -np.sort(normal) + 10,
            1e-200 * rng.random(size),
        ]
    )


def summarise(values, coverage=0.95):
    def fill(index, out):
        out[...] = values[:, index * CHUNK : (index + 1) * CHUNK]

    return _summary.Simulation(*values.shape, 256, fill).summarise(coverage)


@given(st.integers(2, 5000), st.floats(0, 1), st.integers(0, 9))
def test_selection_matches_numpy(size, level, seed):
    values = awkward_rows(size, seed)
    found = order_statistics(values, np.array([level * (size - 1)]))[:, 0]
    np.testing.assert_allclose(found, np.quantile(values, level, axis=1), rtol=1e-9, atol=1e-300)


def test_summary_in_memory_matches_numpy():
    values = awkward_rows(10_001)
    found = summarise(values)
    np.testing.assert_allclose(found.mean, values.mean(axis=1))
    np.testing.assert_allclose(
        [found.lower, found.upper], np.quantile(values, [0.025, 0.975], axis=1)
    )
    assert not found.band_error.any()
    assert found.standard_error[0] == pytest.approx(1 / 100, rel=0.15)
    assert found.standard_error[-1] == pytest.approx(1e-200 / 12**0.5 / 100, rel=0.15, abs=0)


@pytest.mark.parametrize("coverage", [0.5, 0.95, 0.99999])
def test_streamed_band_is_within_its_stated_error(monkeypatch, coverage):
    monkeypatch.setattr(_summary, "EXACT_VALUES", 0)
    monkeypatch.setattr(_summary, "_PILOT_VALUES", 0)
    values = awkward_rows(100_003)
    found = summarise(values, coverage)
    levels = [(1 - coverage) / 2, (1 + coverage) / 2]
    exact = np.quantile(values, levels, axis=1, method="nearest")
    assert (np.abs([found.lower, found.upper] - exact) <= found.band_error).all()
    np.testing.assert_allclose(found.mean, values.mean(axis=1))
    if coverage == 0.95:
        assert found.band_error[0] < 0.0085 / 2  # half of that quantile's own standard error
