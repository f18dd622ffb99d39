import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

import relwidgets as rw
from relwidgets.lifedata import (
    Exponential,
    ExponentiatedWeibull,
    Frechet,
    Gumbel,
    Lognormal,
    Weibull,
)

LAWS = [
    Weibull(0.6, 3),
    Weibull(2.5, 10, -4),
    ExponentiatedWeibull(0.3, 2, 5),
    ExponentiatedWeibull(40, 0.8, 5),
    Exponential(7),
    Lognormal(-2, 0.7),
    Gumbel(-1, 3),
    Frechet(4.5, 2),
]


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_against_scipy(law):
    frozen, p = law.to_scipy(), np.array([1e-2, 0.1, 0.3, 0.5, 0.9, 1 - 1e-6])
    t = frozen.ppf(p)
    for name in ("pdf", "logpdf", "cdf", "logcdf", "sf", "logsf"):
        np.testing.assert_allclose(getattr(law, name)(t), getattr(frozen, name)(t), rtol=1e-8)
    np.testing.assert_allclose(law.hazard(t), frozen.pdf(t) / frozen.sf(t), rtol=1e-8)
    np.testing.assert_allclose([law.quantile(p), law.isf(1 - p)], [t, t], rtol=1e-8)
    for name in ("mean", "var", "entropy"):
        assert getattr(law, name)() == pytest.approx(getattr(frozen, name)(), rel=1e-6)
    cube = integrate.quad(lambda q: frozen.isf(q) ** 3, 0, 1, limit=200)[0]
    assert law.moment(3) == pytest.approx(cube, rel=1e-5)


@pytest.mark.parametrize("law", LAWS, ids=repr)
def test_both_tails_keep_their_precision(law):
    assert law.sf(law.isf(1e-300)) == pytest.approx(1e-300, rel=1e-9, abs=0)
    if "location" not in law.params or law.params["location"] == 0:
        assert law.cdf(law.quantile(1e-100)) == pytest.approx(1e-100, rel=1e-9, abs=0)
    far = law.isf(1e-300) * 50
    slope = (law.logsf(far * (1 - 1e-6)) - law.logsf(far * (1 + 1e-6))) / (2e-6 * far)
    assert law.hazard(far) == pytest.approx(slope, rel=1e-5)
    ends = [-np.inf, np.inf]
    assert (law.pdf(ends).tolist(), law.cdf(ends).tolist()) == ([0, 0], [0, 1])


def test_closed_forms():
    assert Weibull(2, 1).logsf(1e6) == pytest.approx(-1e12)
    assert [Weibull(k, 2).hazard(0) for k in (0.5, 1, 2)] == [math.inf, 0.5, 0]
    assert ExponentiatedWeibull(0.5, 2, 2).pdf(0) == 0.5
    # The largest of n exponential lives has the harmonic number as its mean.
    assert ExponentiatedWeibull(1e12, 1, 1).mean() == pytest.approx(math.log(1e12) + np.euler_gamma)
    assert Weibull(1e7, 1).std() == pytest.approx(math.pi / math.sqrt(6) / 1e7, rel=1e-5)
    assert (Frechet(1, 1).mean(), Frechet(2, 1).var()) == (math.inf, math.inf)


@given(st.floats(-8, 30), st.floats(0.2, 20), st.floats(1e-9, 1 - 1e-9))
def test_the_quantile_inverts_the_distribution(log_alpha, shape, p):
    law = ExponentiatedWeibull(math.exp(log_alpha), shape, 1)
    t = law.quantile(p)
    assert t < 1e-300 or law.cdf(t) == pytest.approx(p, rel=1e-9)


@pytest.mark.parametrize(
    "call",
    [
        lambda: Weibull(0, 1),
        lambda: Gumbel(np.nan, 1),
        lambda: LAWS[0].cdf(np.nan),
        lambda: LAWS[0].quantile(1.5),
    ],
)
def test_bad_input(call):
    with pytest.raises(rw.InputError, match="must"):
        call()
