import pytest

import relwidgets as rw
from relwidgets.lifedata import ExponentiatedWeibull, NoMaximumWarning, fit

WIND = rw.papers.datta.wind()


def test_the_weibull_against_independent_values():
    found = fit(WIND)
    law = found.distribution
    assert [*found.params.values(), found.aic] == pytest.approx(
        [2.575202, 38.092559, 398.734], rel=2e-6
    )
    assert [law.mean(), law.var(), law.entropy()] == pytest.approx(
        [33.825, 198.67, 4.0472], rel=3e-5
    )


def test_the_exponentiated_weibull_runs_to_the_frechet():
    with pytest.warns(NoMaximumWarning, match="Fréchet"):
        found = fit(WIND, model="exponentiated_weibull")
    heights = found.profile("alpha", [91.27, 1e3, 1e6, 1e15]).loglik.tolist()
    assert heights == pytest.approx([-178.590, -176.567, -174.796, -173.903], abs=6e-4)
    assert list(found.limit.params.values()) == pytest.approx([5.10866, 28.7295], rel=5e-6)
    assert (found.loglik, found.limit.aic) == pytest.approx((-173.403, 350.807), abs=6e-4)
    law = ExponentiatedWeibull(91.27, 0.9, 5.5)
    assert [law.mean(), law.var(), law.entropy()] == pytest.approx(
        [33.715, 89.75, 3.5596], rel=3e-5
    )


def test_verdicts():
    claims = {claim.claim: claim for claim in rw.papers.reproduce("datta")}
    assert claims["Table 3: Weibull AIC"].verdict == "reproduced"
    assert claims["Table 2: α = 91.27 maximises the likelihood"].verdict == "differs"
    assert all(claim.note for claim in claims.values() if claim.verdict == "differs")
