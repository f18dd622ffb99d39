import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import relwidgets as rw
from relwidgets.contamination import envelope, safe_deposition, sensitivity, spread, spread_many
from relwidgets.explorers._site_controls import RANGES

from . import reference

TIMES = np.linspace(0, 100, 26)


def test_against_independent_values():
    field = spread([100])
    expected = {2: (12.2647, 0.59105, 0.62151), 5: (14.9634, 0.95109, 0.51451)}
    expected |= {10: (15.2208, 0.83220, 0.37520), 20: (15.4376, 0.52797, 0.20629)}
    for distance, values in expected.items():
        assert field.at(distance).iloc[0, :3].tolist() == pytest.approx(values, abs=1e-3)


def test_the_start_up_against_lsoda():
    times, changes = [0.5, 2, 10], {"u": 0.8, "D": 2, "l": 0.01, "g": 5}
    field = spread(times, **changes)
    np.testing.assert_allclose(
        [field.S, field.I, field.C], reference.by_lsoda(times, 240, **changes), atol=5e-4
    )


@pytest.mark.parametrize(("dispersion", "tolerance"), [(1, 1e-4), (0.05, 4e-3)])
def test_transport_alone_against_its_closed_form(dispersion, tolerance):
    """A constant source in a half-line with decay (van Genuchten and Alves, 1982)."""
    u, k, t = 1.71, 0.1, 3.0
    field = spread([t], cells=480, D=dispersion, l=0, g=0, m0=0, c0=1)
    x, w, spreading = (
        field.distances,
        np.sqrt(u * u + 4 * k * dispersion),
        np.sqrt(2 * dispersion * t),
    )
    expected = sum(
        np.exp((u + s * w) * x / (2 * dispersion) + special.log_ndtr(-(x + s * w * t) / spreading))
        for s in (1, -1)
    )
    np.testing.assert_allclose(field.C.iloc[0], expected, atol=tolerance)


def test_the_observed_order_is_two():
    runs = [spread([2, 30], cells=cells) for cells in (40, 80, 160)]
    for name in "SIC":
        coarse, middle, fine = (
            getattr(run, name).to_numpy()[:, :: 2**n] for n, run in enumerate(runs)
        )
        assert np.log2(
            np.abs(coarse - middle).max() / np.abs(middle - fine).max()
        ) == pytest.approx(2, abs=0.25)


def test_it_is_two_without_dispersion_too():
    errors = []
    for cells in (40, 80, 160):
        field = spread([40], cells=cells, D=0, l=0)
        delay = field.distances / 1.71
        source = 8.4 + (0.0887 - 8.4) * np.exp(-0.05 / 65 * (40 - delay))
        errors.append(np.abs(field.C.iloc[0] - source * np.exp(-0.1 * delay)).mean())
    np.testing.assert_allclose(np.log2(np.divide(errors[:-1], errors[1:])), 2, atol=0.2)


@given(
    st.lists(st.sampled_from([0, 0.003, 0.3, 1]), min_size=16, max_size=16),
    st.sampled_from([None, 3.0]),
)
def test_every_slider_position_gives_bounded_non_negative_states(shares, cleanup):
    values = {
        name: low + share * (high - low)
        for (name, (low, high)), share in zip(RANGES.items(), shares, strict=True)
    }
    field = spread([0.1, 1, 5, 20, 100], cells=40, cleanup=cleanup, **values)
    assert np.min([field.S, field.I, field.C]) >= 0
    assert field.C.max(axis=None) <= max(values["c0"], values["g"] / values["m0"]) * (1 + 1e-9)
    assert (field.S + field.I).max(axis=None) <= max(
        11, values["A"] * values["k1"] / (4 * values["m"])
    )


def test_the_envelope_holds_a_thousand_other_runs_and_is_tight():
    found, others = (
        envelope(TIMES, cells=100),
        spread_many(TIMES, reference.random_runs(1000, seed=7), cells=100),
    )
    for name in ("C", "risk"):
        values = np.array([getattr(field, name) for field in others])
        lower, upper = found.lower[name].to_numpy(), found.upper[name].to_numpy()
        assert max((lower - values).max(), (values - upper).max()) < 1e-3 * upper.max()
        assert (upper - values.max(axis=0)).max() < 0.2 * upper.max()
    ends = [spread(TIMES, cells=100, **reference.TABLE[side]).risk for side in ("low", "high")]
    assert found.upper["risk"].iloc[-1].max() > 2 * np.max(ends, axis=0)[-1].max()


def test_cuts_are_nested_and_close_on_the_crisp_model():
    wide, narrow, crisp = (envelope(TIMES, alpha, cells=40) for alpha in (0.3, 0.8, 1))
    np.testing.assert_allclose(
        [crisp.lower["C"], crisp.upper["C"]], [spread(TIMES, cells=40).C] * 2
    )
    stack = np.array(
        [
            wide.lower["risk"],
            narrow.lower["risk"],
            crisp.upper["risk"],
            narrow.upper["risk"],
            wide.upper["risk"],
        ]
    )
    assert np.diff(stack, axis=0).min() > -1e-4
    zones, actual = (
        narrow.danger_zone(0.05).to_numpy(),
        spread(TIMES, cells=40).danger_zone(0.05).to_numpy(),
    )
    assert (set(zones[actual]), set(zones[~actual])) == ({1, 2}, {0, 1})


def test_sobol_indices_of_a_sum_against_its_variances():
    """At the source, C is linear in c0 and g."""
    crisp = reference.TABLE.spatial.to_dict() | {"c0": (0, 0.2), "g": (0.3, 0.5)}
    table = sensitivity([40], samples=256, cells=4, **crisp).at(40, 0, "C")
    kept = np.exp(-0.05 / 65 * 40)
    variances = np.array([kept, (1 - kept) / 0.05]) ** 2
    np.testing.assert_allclose(
        table[["first_order", "total"]].T, [variances / variances.sum()] * 2, atol=0.01
    )


def test_the_safe_deposition_just_reaches_the_threshold():
    times = np.linspace(20, 100, 5)
    rate = safe_deposition(times, 10, 0.04, cells=40)
    assert spread(times, cells=40, g=rate).risk.loc[:, 10:].max(axis=None) == pytest.approx(
        0.04, rel=1e-5
    )
    assert safe_deposition(times, 10, 0.9, cells=20) == np.inf
    with pytest.raises(rw.InputError, match="even without deposition"):
        safe_deposition([0, 50], 10, 0.04, cells=20)


def test_the_two_fuzzy_derivatives_widen_and_narrow(keep):
    table = keep(rw.explorers.fuzzy_derivatives()).to_frame()
    widths = table[table["plot"] == "key numbers"].value.tolist()
    assert widths == pytest.approx(0.4 * np.exp([1.5, -1.5, -1.5]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: spread([1], D=-1), r"D \(dispersion\) must be at least 0"),
        (lambda: spread([1], cells=10**6), "at most 2,000"),
        (lambda: spread([1000], cells=2000), "too large"),
        (lambda: spread(range(50_000), cells=1000), "too large"),
        (lambda: spread([1], u=1e9), "too large"),
        (lambda: spread_many([1], {"k": [0.1, -1]}), "at least 0"),
        (lambda: envelope([1], e=(0.6, 0.1)), r"interval of e must be \(low, high\)"),
        (lambda: envelope([1], e=rw.fuzzy.Triangular(-1, 1, 2)), "at least 0"),
    ],
)
def test_refusals_name_the_cause(call, message):
    with pytest.raises(rw.InputError, match=message):
        call()


def test_arguments_that_would_be_ignored_are_refused():
    with pytest.raises(rw.InputError, match="pass its time as cleanup"):
        rw.contamination.spread([1], remaining=0.5)
    with pytest.raises(rw.InputError, match="'g' is given both"):
        rw.contamination.spread_many([1], {"g": [1, 2]}, g=3)
