import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.aging import (
    AgingStudy,
    FixedPart,
    LifetimePart,
    Normal,
    Rectangular,
    WeibullPart,
)
from relwidgets.core import _summary
from relwidgets.faulttree import FaultTree
from tests.aging import reference
from tests.faulttree.reference import events, exact_probability, tangled_tree, trees

TIMES = np.geomspace(0.01, 3000, 40)


@st.composite
def weibull_parts(draw):
    scale, spread = 10 ** draw(st.floats(1, 5)), draw(st.sampled_from([0, 0.01, 0.2]))
    shapes = draw(st.lists(st.sampled_from([0.2, 0.7, 1, 2.5, 12, 170]), min_size=1, max_size=3))
    return WeibullPart(
        Normal(scale, spread * scale),
        [Normal(shape, spread * shape) for shape in shapes],
        draw(st.sampled_from([0, 0.5, Rectangular(20, 15)])),
        kind=draw(st.sampled_from(["x", "y"])),
    )


@st.composite
def studies(draw):
    top = draw(trees("ABCDE"))
    parts = {name: draw(weibull_parts()) for name in sorted(events(top))}
    measure, method = draw(
        st.sampled_from(
            [("density", None), ("unreliability", None), ("unreliability", "rare_event")]
        )
    )
    shared = draw(st.booleans())
    return AgingStudy(FaultTree(top), parts, TIMES, measure=measure, method=method, shared=shared)


@given(studies(), st.sampled_from([2, 37, 600]))
def test_run_matches_scipy_on_the_same_samples(study, samples):
    values = reference.system_values(study, study.draw(samples))
    expected = [values.mean(axis=1), *np.quantile(values, [0.025, 0.975], axis=1)]
    np.testing.assert_allclose(study.run(samples).to_frame().T, expected, rtol=1e-5, atol=1e-280)


@settings(max_examples=25)
@given(studies(), st.sampled_from(["part", "kind"]))
def test_importance_matches_its_definition(study, by):
    draws, found = study.draw(40), study.importance(40, by=by)
    whole = reference.system_values(study, draws)
    clear = (whole > 1e-250).all(axis=1) | (whole == 0).all(axis=1)
    for name in found.names:
        perfect = study.kinds[name] if by == "kind" else [name]
        fall = whole - reference.system_values(study, draws, perfect)
        share = np.divide(fall, whole, out=np.zeros_like(fall), where=whole > 0)
        expected = [share.mean(axis=1), *np.quantile(share, [0.025, 0.975], axis=1)]
        ours = found[name].to_frame().to_numpy().T
        np.testing.assert_allclose(ours[:, clear], np.array(expected)[:, clear], atol=1e-5)


@settings(max_examples=25)
@given(trees("ABCDE"))
def test_hazard_is_the_slope_of_log_survival(top):
    lives = {
        n: stats.weibull_min(0.6 + i, scale=50 + 9 * i) for i, n in enumerate(sorted(events(top)))
    }
    parts = {name: WeibullPart(life.kwds["scale"], life.args[0]) for name, life in lives.items()}
    tree, times = FaultTree(top, lives), np.linspace(1, 80, 12)
    rise = (tree.probability(times + 1e-4) - tree.probability(times - 1e-4)) / 2e-4
    found = AgingStudy(tree, parts, times, measure="hazard").run(2).mean
    np.testing.assert_allclose(found, rise / (1 - tree.probability(times)), rtol=1e-5)


@given(st.randoms(use_true_random=False), st.booleans())
def test_group_importance_through_modules_matches_enumeration(generator, coherent):
    top = tangled_tree(generator, coherent)
    chances = {name: generator.uniform(0.1, 0.9) for name in sorted(events(top))}
    parts = {name: FixedPart(p, kind=generator.choice("xy")) for name, p in chances.items()}
    study, whole = AgingStudy(FaultTree(top), parts, [1]), exact_probability(top, chances)
    for kind, names in study.kinds.items():
        without = exact_probability(top, chances | dict.fromkeys(names, 0))
        expected = 1 - without / whole if whole else 0
        assert study.importance(2, by="kind")[kind].mean[0] == pytest.approx(expected, 1e-5, 1e-6)


def test_hazard_is_right_where_survival_underflows():
    weak, strong, times = WeibullPart(100, 50), WeibullPart(110, 50), np.array([90, 130, 200, 900])
    parts = {"A": weak, "B": strong}
    series = AgingStudy("A | B", parts, times, measure="hazard").run(2).mean
    np.testing.assert_allclose(series, weak.hazard(times) + strong.hazard(times), rtol=1e-5)
    parallel = AgingStudy("A & B", parts, times[1:], measure="hazard").run(2).mean
    nested = AgingStudy("A & B | C", parts | {"C": weak}, times[1:], measure="hazard").run(2).mean
    np.testing.assert_allclose(nested, parallel + weak.hazard(times[1:]), rtol=1e-5)
    np.testing.assert_allclose(parallel, strong.hazard(times[1:]), rtol=1e-5)


@pytest.mark.parametrize("measure", ["density", "hazard", "unreliability"])
@pytest.mark.parametrize(
    "part",
    [
        WeibullPart(20, [0.5, 1, 5], 0.25, boundaries=(5, 15)),
        WeibullPart(20, [1, 3]),  # at t = 0 the hazard is 1/20, not 0
        LifetimePart(stats.lognorm(0.5, scale=10)),
        FixedPart(0.3),
    ],
)
def test_a_lone_part_gives_its_own_curve(part, measure):
    times = np.arange(31)
    found = AgingStudy("A", {"A": part}, times, measure=measure).run(8)
    np.testing.assert_allclose(found.mean, getattr(part, measure)(times), rtol=1e-6)
    np.testing.assert_allclose(found.upper, found.lower, rtol=1e-12)


def test_events_without_a_part_keep_the_trees_model():
    tree = FaultTree.from_expression("A & B & H", {"A": 0.5, "B": stats.expon(scale=9), "H": True})
    np.testing.assert_allclose(
        AgingStudy(tree, {}, TIMES).run(4).mean, tree.probability(TIMES), 1e-7
    )


@pytest.mark.parametrize("part", [WeibullPart(10, 2), LifetimePart(stats.weibull_min(2, scale=10))])
def test_replacement_resets_the_hazard_but_not_past_risk(part):
    study = AgingStudy("A", {"A": part}, [3, 4, 6, 11], replacements={"A": [8, 4]})
    spent = np.array([9, 16, 16 + 4, 16 + 16 + 9]) / 100
    np.testing.assert_allclose(study.run(2).mean, 1 - np.exp(-spent), rtol=1e-6)
    ages = np.array([3, 4, 2, 3])
    np.testing.assert_allclose(study.vary(measure="hazard").run(2).mean, ages / 50, rtol=1e-6)


def test_redundancy_multiplies_unreliabilities():
    a, b = WeibullPart(100, 2), WeibullPart(300, 1)
    study = AgingStudy("A | B", {"A": a, "B": b}, TIMES).with_redundancy("A", 3)
    expected = 1 - (1 - a.unreliability(TIMES) ** 3) * (1 - b.unreliability(TIMES))
    np.testing.assert_allclose(study.run(2).mean, expected, rtol=1e-6)
    assert list(study.parts) == ["A", "A (2)", "A (3)", "B"]


def test_shared_draws_against_the_moments_of_a_uniform():
    part = FixedPart(stats.uniform(), kind="valve")
    study = AgingStudy("A & B", {"A": part, "B": part}, [1])
    assert study.run().mean[0] == pytest.approx(1 / 4, abs=1e-4)
    assert study.vary(shared=True).run().mean[0] == pytest.approx(1 / 3, abs=1e-4)


@pytest.mark.parametrize("sampling", ["sobol", "random"])
def test_the_stated_sampling_error_is_the_real_one(sampling):
    study = AgingStudy("A & B", dict.fromkeys("AB", FixedPart(stats.beta(2, 3))), [1])
    runs = [study.run(1000, seed, sampling=sampling) for seed in range(60)]
    real = math.sqrt(np.mean([(run.mean[0] - 0.4**2) ** 2 for run in runs]))
    stated = math.sqrt(np.mean([run.standard_error[0] ** 2 for run in runs]))
    assert stated == pytest.approx(real, rel=0.3)


def test_sobol_indices_of_a_product_match_the_closed_form():
    parts = {"A": FixedPart(stats.uniform()), "B": FixedPart(Rectangular(0.5, 0.25))}
    found = AgingStudy("A & B", parts, [1]).sensitivity(4096)
    a, b = 1 / 12, 1 / 48
    variance = (a + b) / 4 + a * b
    np.testing.assert_allclose(
        found.first_order.iloc[0], np.array([a, b]) / 4 / variance, atol=0.01
    )
    total = (np.array([a, b]) / 4 + a * b) / variance
    np.testing.assert_allclose(found.total.iloc[0], total, atol=0.01)
    assert (np.abs(found.total.iloc[0] - total) < 5 * found.total_error.iloc[0]).all()


@pytest.mark.parametrize("sampling", ["sobol", "random"])
@pytest.mark.parametrize("streamed", [False, True])
def test_threads_do_not_change_the_result(monkeypatch, sampling, streamed):
    if streamed:
        monkeypatch.setattr(_summary, "EXACT_VALUES", 0)
    study, results = rw.papers.borges.study(times=[10, 1450, 1550]), []
    for threads in "125":
        monkeypatch.setenv("RELWIDGETS_THREADS", threads)
        run = study.run(30_000, 7, sampling=sampling)
        shares = study.importance(9000, 7, by="kind", sampling=sampling).to_frame()
        results.append([run.to_frame().to_numpy().tobytes(), shares.to_numpy().tobytes()])
    assert results[0] == results[1] == results[2]
    assert study.run(30_000, 8, sampling=sampling).mean[0] != run.mean[0]


def test_a_streamed_run_agrees_with_one_in_memory():
    study = rw.papers.borges.study()
    streamed, kept = study.run(120_000), study.vary(times=study.times[-16:]).run(120_000)
    assert streamed.band_error.all()
    assert not kept.band_error.any()
    np.testing.assert_allclose(streamed.mean[-16:], kept.mean, rtol=1e-6)
    np.testing.assert_allclose(streamed.lower[-16:], kept.lower, rtol=5e-3)
    np.testing.assert_allclose(streamed.upper[-16:], kept.upper, rtol=5e-3)


def test_many_parts_and_times_are_worked_in_pieces():
    names, times = [f"e{i}" for i in range(300)], np.linspace(1, 50, 40)
    study = AgingStudy(" | ".join(names), dict.fromkeys(names, WeibullPart(1e4, 1)), times)
    np.testing.assert_allclose(study.run(600).mean, -np.expm1(-0.03 * times), rtol=1e-6)
    share = study.vary(method="rare_event").importance(1500)["e7"]
    np.testing.assert_allclose([share.mean, share.upper], 1 / 300, rtol=1e-6)


def test_own_draws_are_matched_by_column():
    study = rw.papers.borges.study()
    draws = study.draw(300)
    np.testing.assert_array_equal(study.run_on(draws.iloc[:, ::-1]).upper, study.run(300).upper)
    draws.loc[5, ("U1", "scale")] = np.nan
    with pytest.raises(rw.InputError, match="scale of 'U1' must be positive, got NaN"):
        study.run_on(draws)
    with pytest.raises(rw.InputError, match="lacks"):
        study.run_on(draws.iloc[:, 1:])


def simple(**changes):
    arguments = {
        "tree": "A | B",
        "parts": dict.fromkeys("AB", WeibullPart(9, 0.5)),
        "times": [1, 2],
    }
    return AgingStudy(**arguments | changes)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: simple(tree="A | B | C"), "no part is given for 'C'"),
        (lambda: simple(tree="A"), "unknown part 'B'"),
        (lambda: simple(parts={"A": 0.1, "B": 0.1}), "must be a WeibullPart"),
        (lambda: simple(times=[1, math.nan]), "times .* NaN"),
        (lambda: simple(times=[-1, 1]), "negative"),
        (lambda: simple(times=[2, 1]), "rising"),
        (lambda: simple(times=[]), "1 to 10,000"),
        (lambda: simple(measure="pdf"), "measure must be one of"),
        (lambda: simple(measure="hazard", method="rare_event"), "exact"),
        (lambda: simple(replacements={"Z": 1}), "unknown part 'Z'"),
        (lambda: simple().run(10**12), "samples must be at most 100,000,000"),
        (lambda: simple().run(0), "samples must be at least 2"),
        (lambda: simple().run(10.5), "whole number"),
        (lambda: simple(times=range(1, 9000)).run(10**8), "fewer samples or times"),
        (lambda: simple().run(seed=-1), "seed"),
        (lambda: simple().run(coverage=95), "coverage"),
        (lambda: simple().run(sampling="halton"), "sampling"),
        (lambda: simple(times=[0, 1], measure="density").run(), "'A' at time 0 is infinite"),
        (lambda: simple(times=[0, 1], measure="hazard").run(), "'A' at time 0 is infinite"),
        (lambda: simple(times=[1e-6], measure="density", method="exact").run(), "too large"),
        (lambda: simple(measure="hazard").importance(), "unreliability"),
        (lambda: simple().importance()["Z"], "unknown part or kind 'Z'"),
        (lambda: simple().sensitivity(), "no input is uncertain"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(rw.InputError, match=cause):
        make()
