import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from relwidgets.lifedata import LifeData, kaplan_meier, plotting_positions

ROWS = st.lists(st.tuples(st.integers(1, 12), st.booleans(), st.integers(1, 4)), min_size=1)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
@given(ROWS)
def test_kaplan_meier_against_scipy(rows):
    times, failed, counts = map(np.array, zip(*rows, strict=True))
    sample = stats.CensoredData.right_censored(times.repeat(counts), ~failed.repeat(counts))
    ours, theirs = kaplan_meier(times, failed, counts), stats.ecdf(sample).sf
    np.testing.assert_allclose(ours.reliability, theirs.probabilities, atol=1e-12)
    band = theirs.confidence_interval(method="log-log")
    inner = ours.reliability.between(0, 1, inclusive="neither")
    np.testing.assert_allclose(ours.lower[inner], band.low.probabilities[inner])
    np.testing.assert_allclose(ours.upper[inner], band.high.probabilities[inner])


@given(ROWS)
def test_positions_against_johnsons_recursion(rows):
    units = sorted((time, not failed) for time, failed, count in rows for _ in range(count))
    rank, expected = 0, []
    for index, (time, suspended) in enumerate(units):
        if not suspended:
            rank += (len(units) + 1 - rank) / (len(units) - index + 1)
            expected.append((time, (rank - 0.3) / (len(units) + 0.4)))
    found = plotting_positions(*zip(*rows, strict=True))
    np.testing.assert_allclose(found, np.reshape(expected, (-1, 2)))


def test_turnbull_on_single_inspections_is_isotonic_regression():
    generator = np.random.default_rng(0)
    ages = np.sort(generator.uniform(0, 2, 80))
    failed = generator.weibull(2, 80) < ages
    data = LifeData.from_intervals(np.where(failed, np.nan, ages), np.where(failed, ages, np.nan))
    found = plotting_positions(data, rule="mean")
    expected = np.interp(found.time, ages, optimize.isotonic_regression(failed * 1.0).x)
    np.testing.assert_allclose(found.unreliability * 81 / 80, expected, atol=0.005)
