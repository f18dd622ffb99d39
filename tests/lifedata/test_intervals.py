import numpy as np
import pytest
from scipy import differentiate, special, stats

import relwidgets as rw
from relwidgets.lifedata import ExponentiatedWeibull, LifeData, Weibull, fit

from . import reference

DROP = stats.chi2.ppf(0.95, 1) / 2


def example(model):
    law = Weibull(2.2, 10, 5) if model == "weibull3" else ExponentiatedWeibull(1.5, 1.6, 10)
    ends = reference.censored(law.sample(150, seed=2), "mixed", np.random.default_rng(0))
    return fit(LifeData.from_intervals(*ends), model=model)


@pytest.mark.parametrize("model", reference.FROZEN)
def test_the_covariance_inverts_a_numerical_hessian(model):
    found = example(model)
    best = np.array(list(found.params.values()))

    def loglik(x):
        return np.apply_along_axis(lambda v: reference.loglik(model, v * best, found.data), 0, x)

    hessian = differentiate.hessian(
        loglik, np.ones(len(best)), initial_step=1e-3, order=2, maxiter=1
    ).ddf
    np.testing.assert_allclose(
        found.covariance, np.linalg.inv(-hessian) * np.outer(best, best), rtol=5e-3
    )


@pytest.mark.parametrize(
    "model", ["weibull", "weibull3", "exponentiated_weibull", "lognormal", "gumbel"]
)
def test_at_a_profile_bound_a_general_optimiser_finds_the_same_drop(model):
    found = example(model)
    best = np.array(list(found.params.values()))
    for index, name in enumerate(found.params):
        bound = getattr(found.parameter(name), ["lower", "upper"][index % 2])
        start = np.delete(found.profile(name, [bound]).to_numpy()[0, :-1], index) * 1.02
        height = reference.climb(
            lambda x, i=index, b=bound: reference.loglik(model, np.insert(x, i, b), found.data),
            start,
        )
        assert found.loglik - height == pytest.approx(DROP, abs=2e-3), (name, best)


def test_a_b_life_bound_of_three_parameters_against_a_general_optimiser():
    found = example("exponentiated_weibull")
    for bound in (found.b_life(10).lower, found.b_life(10).upper):

        def loglik(x, life=bound):
            scale = life / stats.exponweib.ppf(0.1, *np.exp(x))
            return reference.loglik(found.model, [*np.exp(x), scale], found.data)

        assert found.loglik - reference.climb(loglik, [0.3, 0.5]) == pytest.approx(DROP, abs=2e-3)


@pytest.mark.parametrize("model", reference.FROZEN)
def test_bounds_on_reliability_and_on_life_are_one_band(model):
    found = example(model)
    life = found.b_life(20)
    assert found.reliability(life.lower).lower == pytest.approx(0.8, abs=1e-5)
    assert found.reliability(life.upper).upper == pytest.approx(0.8, abs=1e-5)
    assert found.return_level(1.25).upper == pytest.approx(life.upper)


@pytest.mark.parametrize("method", ["wald", "profile", "bootstrap"])
def test_the_ends_of_time_and_the_label(method):
    found = fit(rw.papers.datta.wind())
    band = found.reliability([0, 1e-200, 1e9], method=method, level=0.9)
    assert [band.value.tolist(), band.lower.tolist(), band.upper.tolist()] == [[1, 1, 0]] * 3
    assert f"90 % {method}" in repr(band).lower()
    assert np.isfinite(found.distribution.logsf(1e9))


def test_wald_bounds_of_the_exponential_have_a_closed_form():
    found = fit([10, 20, 30, 40, 50], [1, 1, 1, 1, 0], model="exponential")
    scale = found.parameter("scale", method="wald")
    spread = np.exp(special.ndtri(0.975) / 2)
    assert [scale.lower, scale.upper] == pytest.approx([37.5 / spread, 37.5 * spread], rel=1e-6)


def test_a_flat_likelihood_gives_an_open_bound():
    found = fit(ExponentiatedWeibull(30, 1, 1).sample(25, seed=2), model="exponentiated_weibull")
    assert found.has_maximum
    assert (found.parameter("alpha").upper, found.parameter("scale").lower) == (np.inf, 0)
    with pytest.warns(UserWarning, match="refits have no maximum"):
        found.b_life(10, method="bootstrap", resamples=100)


def test_the_bootstrap_depends_on_the_seed_and_not_on_the_threads(monkeypatch):
    def bound(threads, seed):
        monkeypatch.setenv("RELWIDGETS_THREADS", str(threads))
        return fit(rw.papers.datta.wind()).b_life(10, method="bootstrap", seed=seed).lower

    assert bound(1, 0) == bound(3, 0) != bound(3, 1)


def coverage(trials, units=60, failures=None):
    """The share of simulated tests that cover the truth.

    They stop at ``failures``, or else when 70 % should have failed.
    """
    truth, hits = Weibull(2, 100), {}
    for seed in range(trials):
        lives = truth.sample(units, seed=seed)
        stop = truth.quantile(0.7) if failures is None else np.sort(lives)[failures - 1]
        found = fit(np.minimum(lives, stop), lives <= stop)
        for method in ("wald", "profile", "bootstrap"):
            options = {"method": method, "resamples": 1000, "seed": seed}
            for name, estimate, true in (
                ("shape", found.parameter("shape", **options), 2),
                ("B10", found.b_life(10, **options), truth.quantile(0.1)),
                ("R(80)", found.reliability(80, **options), truth.sf(80)),
                ("return level", found.return_level(20, **options), truth.isf(0.05)),
            ):
                hits.setdefault((method, name), []).append(estimate.lower <= true <= estimate.upper)
    return {key: np.mean(covered) for key, covered in hits.items()}


def test_coverage_is_near_nominal():
    found = coverage(500)  # three standard errors are 0.03
    assert found == pytest.approx(dict.fromkeys(found, 0.95), abs=0.03)


@pytest.mark.parametrize("model", reference.FROZEN)
def test_a_fit_as_a_part_has_its_confidence_band(model):
    found, times = example(model), [9.0, 14.0, 20.0]
    result = rw.aging.AgingStudy("A", {"A": found}, times).run(4096).to_frame()
    band = found.reliability(times)
    np.testing.assert_allclose(
        result[["lower", "upper"]].T, [1 - band.upper, 1 - band.lower], atol=0.015
    )
    np.testing.assert_allclose(
        found.as_part().hazard(times), found.distribution.hazard(times), rtol=1e-9
    )


def test_parts_of_one_fit_share_their_uncertainty():
    found = example("weibull")
    one = rw.aging.AgingStudy("A", {"A": found}, [10]).run().to_frame()
    two = (
        rw.aging.AgingStudy("A & B", {"A": found, "B": found.as_part(kind="b")}, [10])
        .run()
        .to_frame()
    )
    np.testing.assert_allclose(two[["lower", "upper"]], one[["lower", "upper"]] ** 2, rtol=1e-4)
