import math

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, special, stats

import relwidgets as rw
from relwidgets.core._progress import monitored
from relwidgets.tolerance import Device, Drift, _yields, covariance

OMEGAS = 2 * np.pi * np.array([1000.0, 2000.0])
FILTER = rw.papers.bobalo.device()


def gains(parts):
    return 1 / np.sqrt(1 + (OMEGAS * parts[0] * parts[1]) ** 2)


def linear_device(seed):
    """Any numbers of parameters and outputs, any rank, correlated, and some limits one-sided."""
    random = np.random.default_rng(seed)
    m, n, rank = random.integers(1, 6, 3)
    slopes = random.normal(size=(n, rank)) @ random.normal(size=(rank, m))
    root = 0.01 * (random.normal(size=(m, m)) + 3 * np.eye(m))
    limits = (
        np.linalg.norm(slopes @ root, axis=1)[:, None] * random.uniform(0.7, 3, (n, 2)) * [-1, 1]
    )
    limits[random.random(n) < 0.3, 0] = -np.inf
    device = Device(
        lambda p: slopes @ np.log(p), np.ones(m), limits, root @ root.T, vectorized=True
    )
    return device, slopes, root, root @ random.normal(0, 0.5, m)


@pytest.mark.parametrize(
    ("drift", "expected"),
    [
        (None, (4.8302, 0.9106, 0.9720, 0.9718)),
        ((0.05, 0.05), (0.7524, 0.3135, 0.8069, 0.8449)),
        ((0.05, 0.02), (1.6040, 0.5516, 0.8965, 0.9202)),
        ((0.05, 0.04), (1.0008, 0.3937, 0.8411, 0.8742)),
        ((0.05, 0.06), (0.5393, 0.2363, 0.7685, 0.8112)),
        ({"R": 0.05, "C": 0.08}, (0.2193, 0.1038, 0.6802, 0.7313)),
    ],
)
def test_the_filter_against_independent_values(drift, expected):
    found, true = FILTER.suitability(drift), FILTER.production_yield(drift, samples=2**22)
    computed = (found.chi2, found.probability, FILTER.linear_yield(drift).value, true.value)
    assert computed == pytest.approx(expected, abs=1e-4)
    assert found.limiting_output == "gain at 2000 Hz"


def test_sensitivities_against_eqs_34_and_35():
    square = (OMEGAS * 500 * 0.5e-6) ** 2
    expected = np.outer(-square / (1 + square) ** 1.5, [1, 1])
    np.testing.assert_allclose(FILTER.sensitivities, expected, rtol=1e-10)


def test_the_sallen_key_gain_against_nodal_analysis():
    device = rw.papers.bobalo.sallen_key()
    r1, r2, c1, c2 = device.nominal
    for s, gain in zip(2j * np.pi * np.array([600, 1000, 2000]), device.outputs, strict=True):
        nodes = [[1 / r1 + 1 / r2 + s * c1, -1 / r2 - s * c1], [-1 / r2, 1 / r2 + s * c2]]
        assert abs(np.linalg.solve(nodes, [1 / r1, 0])[1]) == pytest.approx(gain)


@given(st.integers(0, 10**6))
def test_tangency_against_an_optimiser_and_p_below_the_linear_yield(seed):
    device, slopes, root, drift = linear_device(seed)
    found, centre = device.suitability(drift), slopes @ drift
    assert found.probability <= device.linear_yield(drift).value + 1e-12
    if ((centre < device.limits[:, 0]) | (centre > device.limits[:, 1])).any():
        assert found.probability == found.chi2 == 0
        return
    touches = []
    for row, side in np.argwhere(np.isfinite(device.limits)):
        on_face = optimize.LinearConstraint(
            slopes[row] @ root, *[device.limits[row, side] - centre[row]] * 2
        )
        touches.append(
            optimize.minimize(
                lambda z: z @ z,
                np.zeros(len(root)),
                jac=lambda z: 2 * z,
                constraints=on_face,
                tol=1e-12,
            )
        )
    nearest = min(touches, key=lambda touch: touch.fun)
    assert found.chi2 == pytest.approx(nearest.fun, rel=1e-5)
    assert found.probability == pytest.approx(stats.chi2.cdf(nearest.fun, len(root)), rel=1e-4)
    np.testing.assert_allclose(found.contact, drift + root @ nearest.x, atol=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_both_yields_of_a_linear_device_against_plain_sampling(seed):
    device, slopes, root, drift = linear_device(seed)
    drift = drift * 3  # often outside
    outputs = (
        drift + np.random.default_rng(0).normal(size=(400_000, len(root))) @ root.T
    ) @ slopes.T
    expected = (
        ((outputs >= device.limits[:, 0]) & (outputs <= device.limits[:, 1])).all(axis=1).mean()
    )
    for found in (device.linear_yield(drift), device.production_yield(drift)):
        assert found.value == pytest.approx(expected, abs=0.003 + 4 * found.standard_error)


def test_the_standard_error_is_honest():
    exact = FILTER.production_yield(samples=2**24).value
    runs = [FILTER.production_yield(seed=seed, samples=4096) for seed in range(1, 201)]
    assert np.std([(run.value - exact) / run.standard_error for run in runs]) == pytest.approx(
        1.07, abs=0.2
    )


def test_sobol_normals_fill_each_cell_of_a_grid_once():
    shares = special.ndtr(_yields.deviations(np.eye(2), 4096, 3))
    counts = np.histogram2d(*shares, 64, [[0, 1]] * 2)[0]
    assert (counts != 1).sum() <= 8  # but for points within rounding of an edge
    many = np.sort(_yields.deviations(np.eye(1), 2**20, 0)[0])
    np.testing.assert_allclose(special.ndtr(many), (np.arange(2**20) + 0.5) / 2**20, atol=6e-6)


def test_every_kind_of_function_gives_the_same_yield(monkeypatch):
    expected, reports = FILTER.production_yield(samples=2**17), []
    monkeypatch.setenv("RELWIDGETS_THREADS", "3")
    assert (
        FILTER.vary(func=numba.njit(gains), vectorized=False).production_yield(samples=2**17)
        == expected
    )
    with monitored(reports.append):
        plain = FILTER.vary(func=gains, vectorized=False).production_yield(samples=4096)
    assert plain == FILTER.production_yield(samples=4096)
    assert sum(report is not None for report in reports) >= 16


def test_zero_variance_and_parts_that_cancel():
    one = FILTER.vary(covariance=covariance([0.075, 0]))
    assert (one.suitability().dof, one.suitability().probability) == (
        1,
        pytest.approx(one.linear_yield().value),
    )
    for matrix in (np.zeros((2, 2)), covariance([0.05, 0.05], -1)):
        steady = FILTER.vary(covariance=matrix)
        for drift, share in ((None, 1), ((0.2, 0.2), 0)):
            measures = steady.linear_yield(drift).value, steady.production_yield(drift).value
            assert (steady.suitability(drift).probability, *measures) == (share,) * 3


def test_worst_case_finds_an_inner_peak():
    peaked = Device(
        lambda p: 1 - (np.log(p[0]) - 0.1) ** 2 + np.log(p[1]),
        [1, 1],
        [(0.8, None)],
        covariance([0.1, 0.01]),
    )
    row = peaked.worst_case().iloc[0]
    assert row.tolist() == pytest.approx([0.9, 1.08, 0.81, 1.03, True])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"covariance": [[2.5e-5, 5.5e-3], [1e-4, 2.5e-5]]},
            "not symmetric.*not positive semi-definite",
        ),
        ({"covariance": [[1, 2], [2, 1]]}, "not positive semi-definite"),
        ({"covariance": [0.1, 0.1]}, "2 × 2"),
        ({"limits": [(0.6, 0.4), (0, 1)]}, "gain at 1000 Hz must be in the order low, high"),
        ({"limits": [(None, None)] * 2}, "at least one limit"),
        ({"nominal": [500, 0]}, "nominal C must be positive"),
        ({"func": lambda p: [1, np.sqrt(-p[0])], "vectorized": False}, "NaN at R = 500"),
        ({"func": lambda p: [1, np.sqrt(550 - p[0])], "vectorized": False}, "NaN at R = 5[5-9]"),
        ({"func": lambda p: [1, 2, 3], "vectorized": False}, r"shape \(2,\); got \(3,\)"),
        ({"func": lambda p: p.T}, "a row per output"),
    ],
)
def test_refusals_name_the_cause(changes, message):
    with pytest.raises(rw.InputError, match=message):
        FILTER.vary(**changes).production_yield(samples=1024)


def room_for_drift(probability):
    """How far ln(RC) may drift, by hand: the 2 kHz limit less the ellipse's reach."""
    return 0.15 * (1 + math.pi**2) / math.pi**2 - math.sqrt(
        -2 * math.log(1 - probability) * 5.65e-3
    )


@pytest.mark.parametrize(
    ("drift", "inverse"),
    [
        (Drift.linear([1e-9, 2e-9]), lambda room: room / 3e-9),
        (Drift.power_law([0.01, 0.01], 0.5), lambda room: (room / 0.02) ** 2),
        (Drift.exponential([0.01, 0], 5e4), lambda room: math.log1p(room / 0.01) / 5e4),
        (Drift.exponential([0.01, 0], -1), lambda room: math.inf),
        (Drift(lambda t: [0, -math.log1p(t)]), math.expm1),
        (
            Drift.linear([0.01, 0]).at_temperature(85, reference=25, activation_energy=0.7),
            lambda room: room / 0.01 / math.exp(0.7 / 8.617333e-5 * (1 / 298.15 - 1 / 358.15)),
        ),
    ],
)
def test_life_against_closed_forms(drift, inverse):
    assert FILTER.life(drift, 0.8) == pytest.approx(inverse(room_for_drift(0.8)), rel=1e-6)
    assert FILTER.life(drift, 0.95) == 0


def test_growing_spread_and_lives_by_yield():
    drift = Drift.linear([0.01, 0.0]).with_spread(0.5, diffusion=[0, 0.02])
    by_hand = FILTER.vary(covariance=FILTER.covariance + np.diag([0.02**2, 4 * 0.02**2]))
    table = FILTER.over_time(drift, [0, 4])
    assert table.chi2[4] == pytest.approx(by_hand.suitability([0.04, 0]).chi2)
    for measure in ("linear_yield", "production_yield"):
        assert FILTER.life(drift, table[measure][4], measure=measure) == pytest.approx(4, rel=0.01)


def test_centring_doubles_the_life_of_a_linear_device():
    device = Device(lambda p: np.log(p).sum(), [1, 1], [(-0.2, 0.2)], covariance([0.02, 0.02]))
    drift = Drift.linear([0.001, 0.003])
    best = device.centred(drift, 0.9, fixed=["p2"])
    assert best.life(drift, 0.9) == pytest.approx(2 * device.life(drift, 0.9), rel=1e-4)
    assert best.nominal[1] == 1
    np.testing.assert_allclose(
        device.vary(limits=[(-0.1, 0.3)]).centred().nominal, np.exp(0.05), rtol=1e-4
    )
    with pytest.raises(rw.InputError, match="even when new"):
        device.vary(covariance=covariance([0.2, 0.2])).centred(drift)


def test_no_nearby_design_outlives_the_centred_one():
    device, drift = rw.papers.bobalo.sallen_key(), Drift.power_law([1e-3, 1e-3, -2e-3, 4e-3], 0.7)
    best = device.centred(drift, 0.9, reach=0.1)
    life, shift = best.life(drift, 0.9), np.log(best.nominal / device.nominal)
    assert life > 1.5 * device.life(drift, 0.9)
    for nudge in np.random.default_rng(0).normal(0, 0.003, (30, 4)):
        other = device.vary(nominal=device.nominal * np.exp((shift + nudge).clip(-0.1, 0.1)))
        assert other.life(drift, 0.9) <= life * 1.001


def test_the_loosest_tolerances_share_the_variance_equally():
    device = Device(
        lambda p: np.log(p) @ [1, 2, 0], [1, 1, 1], [(-0.1, 0.3)], covariance([0.01] * 3)
    )
    share = 1 / math.sqrt(2 * stats.chi2.ppf(0.95, 3))
    np.testing.assert_allclose(
        device.loosened(0.95).sigmas, [0.1 * share, 0.05 * share, 0.3], rtol=1e-4
    )
    drift = Drift.linear([0.025, 0, 0])
    assert device.loosened(0.95, drift, life=10).life(drift, 0.95) == pytest.approx(10, rel=1e-5)
    with pytest.raises(rw.InputError, match="use up the limits"):
        device.loosened(0.95, drift, life=20)


def test_claims():
    verdicts = {claim.claim: claim.verdict for claim in rw.papers.reproduce("bobalo")}
    assert verdicts["Eq. 40: χ² of the new filter"] == "reproduced"
    assert (
        verdicts["Eq. 29 is a covariance matrix"]
        == verdicts["Fig. 2: its probability"]
        == "differs"
    )


def test_an_output_at_its_peak_warns_that_linearising_misleads():
    tuned = Device(lambda p: [1 - (50 * np.log(p[0])) ** 2], [1], [(0.75, None)], [[0.01**2]])
    with pytest.warns(UserWarning, match="'y1' bends more than it slopes"):
        assert tuned.suitability().probability == pytest.approx(1)
    assert tuned.production_yield().value == pytest.approx(2 * special.ndtr(1) - 1, abs=1e-3)
    assert not FILTER._turning


def test_a_function_of_separate_arguments_gets_a_hint():
    with pytest.raises(TypeError) as caught:
        Device(lambda r, c: [r * c], {"R": 1, "C": 1}, [(0, 2)], covariance([0.01, 0.01]))
    assert "one array, of 'R', 'C'" in caught.value.__notes__[0]
