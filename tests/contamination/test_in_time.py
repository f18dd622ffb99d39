import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import differentiate, integrate, linalg

import relwidgets as rw
from relwidgets.contamination import branch, ensemble, equilibria, equilibrium, jacobian, simulate
from relwidgets.contamination._parameters import Rates

from . import reference


def random_rates(seed):
    factors = np.exp(np.random.default_rng(seed).normal(0, 0.8, len(Rates._fields)))
    return {
        name: reference.TABLE.temporal[name] * f
        for name, f in zip(Rates._fields, factors, strict=True)
    }


def test_against_independent_values():
    expected = [[10, 1, 0.0887], [15.539408, 0.372047, 0.163876], [14.879671, 1.307272, 0.636788]]
    np.testing.assert_allclose(simulate([0, 10, 100])[["S", "I", "C"]], expected, rtol=0, atol=1e-6)
    steady = equilibrium()
    found = [steady.S, steady.I, steady.C, steady.risk, *steady.eigenvalues]
    assert found == pytest.approx(
        [14.335855, 2.016048, 1.117924, 0.123291, -0.952252, -0.440643, -0.007655], abs=1e-6
    )


@given(st.integers(0, 10**6))
def test_equilibria_are_at_rest_and_the_jacobian_is_their_slope(seed):
    rates = random_rates(seed)
    p = reference.symbols("temporal", **rates)
    found = equilibria(**rates)
    assert found[0].kind == "endemic" or found[-1].stable  # or else everyone dies out
    for state in found:
        at = np.array([state.S, state.I, state.C])
        np.testing.assert_allclose(reference.well_mixed(*at, p), 0, atol=1e-8)
        slopes = differentiate.jacobian(
            lambda y: reference.well_mixed(*y, p), at, initial_step=0.01, maxiter=1
        ).df
        np.testing.assert_allclose(jacobian(at, **rates), slopes, atol=1e-8)


def test_without_contaminant_contact_takes_over_at_its_threshold():
    critical = (0.2 + 0.28 + 0.52) / (18.66 * (1 - 0.2 / 1.3))
    table = branch("ei", [0.99 * critical, 1.01 * critical], g=0)
    assert (table.kind.tolist(), table.stable.all()) == (["disease-free", "endemic"], True)
    assert equilibrium(A=0.1).kind == "extinct"


def test_a_cleanup_against_a_closed_form():
    times = np.array([10.0, 50, 400])
    found = simulate(times, (0, 0, 0), cleanup=50, remaining=0.25).C
    rise = 8.43 * (1 - np.exp(-times / 1000) - 0.75 * (1 - np.exp(-(times - 50).clip(0) / 1000)))
    np.testing.assert_allclose(found, rise, rtol=1e-8)


@pytest.mark.parametrize("noise", ["additive", "square_root"])
def test_without_noise_the_paths_converge_on_the_ode_at_second_order(noise):
    times, errors = [0, 1, 10, 100], []
    for step in (0.04, 0.02):
        runs = ensemble(times, noise=noise, intensity=1e-20, paths=3, step=step)
        errors.append(
            np.abs(np.array([runs.S[:, 0], runs.I[:, 1], runs.C[:, 2]]).T - simulate(times)).max(
                axis=None
            )
        )
    assert errors[0] < 1e-3
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.05)


@pytest.mark.parametrize("noise", ["additive", "square_root"])
def test_small_noise_has_the_linearised_covariance(noise):
    steady, p, size = equilibrium(), reference.symbols("temporal"), 1e-5
    at = (steady.S, steady.I, steady.C)
    kicks = 2**0.5 * np.eye(3) if noise == "additive" else reference.noise_matrix(*at, p)
    settled = linalg.solve_continuous_lyapunov(steady.jacobian, -size * kicks @ kicks.T)
    decay = linalg.expm(4 * steady.jacobian)
    expected = settled - decay @ settled @ decay.T
    runs = ensemble([4], at, noise=noise, intensity=size, paths=100_000, step=0.01)
    scale = np.sqrt(np.outer(np.diag(expected), np.diag(expected)))
    np.testing.assert_allclose(
        np.cov([runs.S[0], runs.I[0], runs.C[0]]) / scale, expected / scale, atol=0.02
    )


def test_above_the_carrying_capacity_the_root_is_of_the_size_of_the_growth_term():
    start, step = (40.0, 2.0, 1.0), 1e-4
    runs = ensemble([step], start, noise="square_root", paths=100_000)
    kicks = reference.noise_matrix(*start, reference.symbols("temporal"))
    assert runs.S.var() == pytest.approx(step * (kicks[0] ** 2).sum(), rel=0.02)


def test_additive_noise_is_reflected_at_zero():
    still = dict.fromkeys(["A", "e", "ei", "m", "r", "v", "l", "m0", "g"], 0)
    runs = ensemble([1], (0, 0, 0), intensity=0.5, paths=50_000, step=0.1, **still)
    assert runs.C.min() >= 0
    assert runs.C.mean() == pytest.approx(np.sqrt(2 / np.pi), rel=0.01)


def test_square_root_noise_stays_non_negative_and_nearly_keeps_the_mean_of_c():
    runs = ensemble([5, 50], noise="square_root", paths=200_000, l=0)
    assert min(runs.S.min(), runs.I.min(), runs.C.min()) == 0
    np.testing.assert_allclose(runs.C.mean(axis=1), simulate([5, 50], l=0).C, atol=0.04)


def test_summaries_and_seeds(monkeypatch):
    times = np.arange(0.0, 30)
    runs = ensemble(times, paths=700, intensity=0.02)
    np.testing.assert_allclose(
        runs.band("I", 0.9)[["lower", "upper"]].T, np.quantile(runs.I, [0.05, 0.95], axis=1)
    )
    seen = np.maximum.accumulate(runs.risk) > 0.1
    assert (
        runs.exceedance(0.1).probability.tolist()
        == (runs.I / (runs.S + runs.I) > 0.1).mean(axis=1).tolist()
    )
    assert (runs.exceedance(0.1, ever=True).probability >= seen.mean(axis=1)).all()
    monkeypatch.setenv("RELWIDGETS_THREADS", "1")
    assert (runs.S[:, :300] == ensemble(times, paths=300, intensity=0.02).S).all()
    assert (ensemble(times, paths=700, intensity=0.02, seed=1).S != runs.S)[1:].all()


def test_other_rates_against_scipy():
    rates = random_rates(3)
    p = reference.symbols("temporal", **rates)
    expected = integrate.solve_ivp(
        lambda _, y: reference.well_mixed(*y, p),
        (0, 30),
        [3, 0, 2],
        "DOP853",
        rtol=1e-11,
        atol=1e-12,
    )
    np.testing.assert_allclose(
        simulate([30], (3, 0, 2), **rates).iloc[0], expected.y[:, -1], rtol=1e-7
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: simulate([1], r=-0.1), r"r \(recovery rate\) must be at least 0"),
        (lambda: simulate([1], V=0), "must be positive"),
        (lambda: simulate([1], k2=1), "unknown parameter 'k2'"),
        (lambda: simulate([1], D=1), "belongs to spread"),
        (lambda: simulate([2, 1]), "rising order"),
        (lambda: simulate([1], (1, -1, 0)), "must not be negative"),
        (lambda: ensemble([1], step=5), "unstable"),
        (lambda: ensemble([1e9]), "too many"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


def test_claims():
    verdicts = [claim.verdict[0] for claim in rw.papers.reproduce("bandyopadhyay")]
    assert "".join(verdicts) == "rdrrrddrd"
