"""Against values computed independently with NumPy and SciPy on 2**20 Sobol points."""

import numpy as np
import pytest

import relwidgets as rw
from relwidgets.papers import Claim

# time, mean, 2.5 %, 97.5 %, importance of resistors, variable resistors and ICs, exact F(t)
TIME, MEAN, LOWER, UPPER, RESISTORS, VARIABLE, ICS, FAILED = np.array(
    [
        [10, 0.035317, 0.03415, 0.03614, 1.73e-05, 0.501, 0.499, 0.75781],
        [100, 0.008687, 0.008264, 0.009051, 1.05e-06, 0.501, 0.499, 0.96081],
        [500, 0.0040686, 0.003912, 0.004221, 2.3e-07, 0.501, 0.499, 0.99923],
        [1000, 0.0026912, 0.0026, 0.002782, 1.01e-07, 0.501, 0.499, 0.99999],
        [1450, 0.0034572, 0.001991, 0.01455, 5.46e-08, 0.439, 0.561, 1.00000],
        [1500, 0.038559, 0.007434, 0.09428, 1.28e-05, 0.537, 0.463, 1.00000],
        [1550, 0.063245, 0.007556, 0.1319, 0.000325, 0.609, 0.391, 1.00000],
    ]
).T
SAMPLES = 2**20


def test_curve_and_band():
    result = rw.papers.borges.study(times=TIME).run(SAMPLES)
    assert (np.abs(result.mean - MEAN) < 4 * result.standard_error + 2e-5 * MEAN).all()
    assert (result.standard_error < 5e-4 * MEAN).all()
    for ours, expected in ((result.lower, LOWER), (result.upper, UPPER)):
        np.testing.assert_allclose(ours[:4], expected[:4], rtol=3e-4)
        np.testing.assert_allclose(ours[4:], expected[4:], rtol=6e-3)  # wear-out converges slowly


def test_importance_by_kind():
    shares = rw.papers.borges.study(times=TIME).importance(SAMPLES, by="kind")
    np.testing.assert_allclose(shares["resistor"].mean, RESISTORS, rtol=0.02)
    np.testing.assert_allclose(shares["variable resistor"].mean, VARIABLE, atol=7e-4)
    np.testing.assert_allclose(shares["integrated circuit"].mean, ICS, atol=7e-4)


def test_exact_unreliability():
    result = rw.papers.borges.study(times=TIME, measure="unreliability").run(2**16)
    np.testing.assert_allclose(result.mean, FAILED, atol=1e-5)


def test_the_documented_entry_point():
    table = rw.papers.borges.study().run(samples=1000, seed=0).to_frame()
    assert (table.index.name, list(table.columns)) == ("time", ["mean", "lower", "upper"])
    assert table.index.tolist() == list(range(10, 1551, 10))


def test_one_shape_per_region_is_exponential_in_the_middle():
    result = rw.papers.borges.study(boundaries=(200, 1400), times=[700], measure="hazard").run()
    series = 3 / 1535 + 3 / 1547
    assert series < result.mean[0] < 1.3 * series  # the resistor groups add a little


@pytest.mark.parametrize(
    ("printed", "computed", "verdict"),
    [("0.93", 0.934, "reproduced"), ("0.930", 0.934, "differs"), ("20", 20.6, "differs")],
)
def test_verdicts_use_the_printed_precision(printed, computed, verdict):
    assert Claim._of_number("p", "c", printed, computed).verdict == verdict


def test_claims():
    claims = rw.papers.reproduce("borges")
    differing = [claim for claim in claims if claim.verdict == "differs"]
    assert [c.computed for c in differing] == [
        pytest.approx(34 / 2.0211, rel=1e-4),
        pytest.approx(25 / 2.0211, rel=1e-4),
        "no",
    ]
    assert all(claim.note for claim in claims)
    assert len(claims.to_frame()) == claims._repr_html_().count("<tr>") - 1 == 11
