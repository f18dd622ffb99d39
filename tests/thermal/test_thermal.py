import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import relwidgets as rw
from relwidgets.thermal import DepthStudy, Material, Panel, Phase, peak_statistics, reentry, solve

from . import reference

MODELS = ("2d", "1d", "network")
STEEL = Material(8000, 500, 16)
SLAB = Panel(
    0.001, 0.001, depth=0.049, top=STEEL, web=STEEL, insulation=STEEL, bottom=STEEL, emissivity=0
)


@settings(max_examples=12)
@given(st.floats(0.05, 0.2), st.floats(75, 90), st.floats(0.001, 0.006), st.floats(0.001, 0.005))
def test_energy_balances_and_the_surface_stays_below_radiative_equilibrium(depth, angle, web, top):
    for model in MODELS:
        run = solve(Panel(top, web_thickness=web, angle=angle, depth=depth), model)
        absorbed, lost, stored = run.energy.values()
        assert absorbed == pytest.approx(11356.53 * (675 + 3656.25 + 1050))
        assert abs(absorbed - lost - stored) < 1e-4 * absorbed
        assert run.peaks[4] < run.peaks[2] < run.peaks[1] < 968.5


def test_a_thin_isolated_skin_reaches_radiative_equilibrium():
    skin = Panel(1e-4, web=Material(1, 1, 1e-6), insulation=Material(1, 1, 1e-6))
    assert solve(skin, "1d", step=1).peaks[1] == pytest.approx(968.5, abs=0.15)


@pytest.mark.parametrize("model", ["2d", "1d"])
def test_a_slab_under_constant_flux_against_its_series(model):
    run = solve(SLAB, model, phases=[Phase(200, 5e4, 5e4, 300)], step=0.5, refinement=2)
    _, y, found = run.field(200)
    fourier, n = 4e-6 * 200 / 0.05**2, np.arange(1, 50)
    modes = (
        (-1.0) ** n
        / n**2
        * np.exp(-((n * np.pi) ** 2) * fourier)
        * np.cos(n * np.pi * y[..., None] / 0.05)
    )
    rise = fourier + (y / 0.05) ** 2 / 2 - 1 / 6 - 2 / np.pi**2 * modes.sum(axis=-1)
    np.testing.assert_allclose(found, 295 + 5e4 * 0.05 / 16 * rise, atol=0.03)


def test_a_slab_that_cools_by_convection_against_its_series():
    run = solve(SLAB, "1d", phases=[Phase(600, 0, 0, 300, 320)], initial=500, step=1, refinement=2)
    root = optimize.brentq(lambda x: x * np.tan(x) - 1, 0, 1.5)
    back = 300 + 200 * 4 * np.sin(root) / (2 * root + np.sin(2 * root)) * np.exp(-(root**2) * 0.96)
    assert run.temperatures[4].iloc[-1] == pytest.approx(back, abs=0.02)


def test_the_network_against_resistances_written_out():
    p = Panel()
    resistances = [0.002 / 20, 0, 0.006 / 140]
    web = 2 * 0.003 * 10 / (p.core / np.sin(np.radians(80))) / 0.15
    share = 2 * 0.003 / np.sin(np.radians(80)) / 0.15
    resistances[1] = 1 / (web + (1 - share) * 0.07 / p.core)
    layers = [
        0.002 * 8190 * 550,
        p.core * (share * 4430 * 620 + (1 - share) * 48 * 1100),
        0.006 * 2780 * 920,
    ]
    run = solve(p, "network", step=1)
    expected = reference.by_solve_ivp(
        np.convolve(layers, [0.5, 0.5]), 1 / np.array(resistances), run.times
    )
    np.testing.assert_allclose(run.temperatures.iloc[1:], expected, atol=0.03)


def test_2d_and_1d_agree_when_web_and_insulation_are_one_material():
    panel = Panel(web=Material(300, 800, 0.4), insulation=Material(300, 800, 0.4))
    np.testing.assert_allclose(
        solve(panel, "2d").temperatures, solve(panel, "1d").temperatures, atol=0.3
    )
    upright = panel.vary(angle=90)
    np.testing.assert_allclose(
        solve(upright, "2d").temperatures, solve(upright, "1d").temperatures, atol=1e-6
    )


def test_a_slanted_web_conducts_along_its_length():
    """With next to no insulation and ideal sheets, the network is exact in the steady state."""
    sheet, thin = Material(1000, 1000, 1e4), Material(1, 1, 1e-6)
    panel = Panel(
        web_thickness=5e-4,
        angle=70,
        top=sheet,
        web=Material(1, 1, 10),
        insulation=thin,
        bottom=sheet,
    )
    np.testing.assert_allclose(solve(panel, "2d").peaks, solve(panel, "network").peaks, atol=0.3)


@pytest.mark.parametrize("model", MODELS)
def test_steps_converge_at_second_order(model):
    runs = [solve(model=model, step=15 / n).temperatures.to_numpy()[::n, 3] for n in (1, 2, 4)]
    changes = np.abs(np.diff(runs, axis=0)).max(axis=1)
    assert np.log2(changes[0] / changes[1]) == pytest.approx(2, abs=0.15)


@pytest.mark.parametrize(("model", "order"), [("1d", 1.9), ("2d", 1.5)])
def test_meshes_converge(model, order):
    """The corners where a web meets a sheet keep the 2-D model below second order."""
    peaks = np.array([solve(model=model, refinement=n, step=75).peaks for n in (1, 2, 4)])
    changes = np.abs(np.diff(peaks, axis=0)).max(axis=1)
    assert changes[0] < 0.7
    assert np.log2(changes[0] / changes[1]) > order


def test_parametric_scatter_against_sampling():
    means, stds = peak_statistics(scatter={"flux": 0.03, "web.conductivity": 0.05})
    draws = 1 + [0.03, 0.05] * stats.norm.ppf(stats.qmc.Sobol(2, rng=0).random(256))
    peaks = [
        solve(Panel(web=Material(4430, 620, 10 * k)), "1d", phases=reentry(q)).peaks
        for q, k in draws
    ]
    np.testing.assert_allclose(np.mean(peaks, axis=0), means.loc["1d"], atol=0.3)
    np.testing.assert_allclose(np.std(peaks, axis=0), stds.loc["1d"], rtol=0.02)


def test_the_required_depth_has_the_required_probability():
    means, stds = (table[4] for table in peak_statistics())
    learned, study = (
        rw.modelform.combine(means, [417], std=stds),
        DepthStudy(np.geomspace(0.08, 0.25, 6)),
    )
    depth = study.required_depth(450, 0.99, learned)
    means, stds = (table[4] for table in peak_statistics(Panel(depth=depth)))
    assert learned.predict(means, std=stds).mixture().cdf(450) == pytest.approx(0.99, abs=2e-4)
    with pytest.raises(rw.InputError, match=r"more than 0\.25 m"):
        study.required_depth(320, 0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Panel(angle=45), "webs would cross"),
        (lambda: Panel(depth=0.004), "no room for a core"),
        (lambda: Panel(depth=150), "in metres"),
        (lambda: Panel(emissivity=1.2), "between 0 and 1"),
        (lambda: Material(1, 1, -1), "conductivity"),
        (lambda: solve(model="3d"), "one of"),
        (lambda: solve(step=1e-3), "longer step"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


@pytest.mark.parametrize("model", MODELS)
def test_the_default_step_resolves_a_short_pulse(model):
    pulse = [Phase(5, 0, 1e6, 295), Phase(5, 1e6, 0, 295), Phase(60, 0, 0, 295)]
    converged = solve(model=model, phases=pulse, step=0.02).peaks
    np.testing.assert_allclose(solve(model=model.upper(), phases=pulse).peaks, converged, atol=1)
