import csv
import math

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import linalg, stats

import relwidgets as rw
from relwidgets.faulttree import And, FaultTree, Or, read_openpsa, write_openpsa
from tests.faulttree import reference, scram

TIME = "<system-mission-time/>"


def tag(name, /, *parts, **attributes):
    inner = "".join(p if isinstance(p, str) else f'<float value="{p}"/>' for p in parts)
    return f"<{name}{''.join(f' {k}={str(v)!r}' for k, v in attributes.items())}>{inner}</{name}>"


def refs(names):
    return "".join(tag("event", name=name) for name in names)


def gate(name, formula, **attributes):
    return tag("define-gate", formula, name=name, **attributes)


def event(name, law):
    return tag("define-basic-event", law, name=name)


@pytest.fixture
def model(tmp_path):
    def write(*lines, name="model.xml"):
        body = "\n".join(lines)
        text = tag("opsa-mef", tag("define-fault-tree", f"\n{body}\n", name=name[:-4]))
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def rewritten(tree, path):
    write_openpsa(tree, path)
    return path


def test_every_reference_value(openpsa):
    with (openpsa / "expected.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["top_probability"]]
    assert len(rows) > 30
    for row in rows:
        tree = read_openpsa(openpsa / row["file"])
        assert f"{tree.probability():.6g}" == row["top_probability"], row
        if row["minimal_cut_sets"]:
            assert len(tree.cut_sets()) == int(row["minimal_cut_sets"]), row


@pytest.mark.parametrize("name", ["HIPPS", "SmallTree", "common_cause", "three_motor", "das9601"])
def test_scram_gets_the_same_answer_from_what_we_write(openpsa, tmp_path, name):
    tree = read_openpsa(openpsa / f"{name}.xml")
    path = rewritten(tree, tmp_path / "copy.xml")
    assert read_openpsa(path).probability() == pytest.approx(tree.probability(), rel=1e-12)
    assert scram.probability(path) == pytest.approx(tree.probability(), rel=1e-5)


@pytest.mark.parametrize("name", ["chinese", "das9601"])
def test_cut_sets_match_scram(openpsa, name):
    found = scram.report([openpsa / f"{name}.xml"])
    products = {frozenset(e.get("name") for e in p) for p in found.iter("product")}
    assert set(read_openpsa(openpsa / f"{name}.xml").cut_sets()) == products


def test_importance_matches_scram(openpsa):
    table = read_openpsa(openpsa / "chinese.xml").importance()
    found = scram.report([openpsa / "chinese.xml"], "--importance", "true")
    theirs = {
        item.get("name"): [float(item.get(key)) for key in ("MIF", "CIF", "RAW", "RRW")]
        for item in found.find(".//results/importance")
    }
    ours = table.loc[list(theirs), ["birnbaum", "criticality", "raw", "rrw"]]
    np.testing.assert_allclose(ours, list(theirs.values()), rtol=1e-4)


def test_a_negative_importance_matches_scrams_probabilities(openpsa, tmp_path):
    """SCRAM 0.16.2's own importance has the wrong sign for some events of this tree."""
    tree = read_openpsa(openpsa / "das9601.xml")
    birnbaum = tree.importance().birnbaum
    name = birnbaum.idxmin()
    certain, impossible = (
        scram.probability(rewritten(tree.given(**{state: name}), tmp_path / "given.xml"))
        for state in ("failed", "perfect")
    )
    assert birnbaum[name] == pytest.approx(certain - impossible, rel=1e-4)
    assert birnbaum[name] < 0


@settings(max_examples=25)
@given(reference.trees(coherent=False))
def test_random_trees_survive_the_round_trip(tmp_path_factory, top):
    chances = {name: 0.1 + 0.1 * i for i, name in enumerate(sorted(reference.events(top)))}
    path = rewritten(FaultTree(top, chances), tmp_path_factory.mktemp("trip") / "tree.xml")
    expected = reference.exact_probability(top, chances)
    assert read_openpsa(path).probability() == pytest.approx(expected)
    assert scram.probability(path) == pytest.approx(expected, rel=1e-5, abs=1e-12)


def test_awkward_names_labels_and_scipy_lifetimes_are_written(tmp_path):
    names, label = ["1 pump", "a.b", "a-b", "阀"], '<b>&"ü'
    models = [stats.expon(scale=9e4), stats.weibull_min(2, 10, 3e4), 0.1, 0.2]
    top = Or(names[0], And(*names[1:]), name="the top")
    tree = FaultTree(top, dict(zip(names, models, strict=True)), labels={"a-b": label})
    path = rewritten(tree, tmp_path / "tree.xml")
    assert set(read_openpsa(path).labels.values()) == {label, "the top", "1 pump", "a.b", "阀"}
    assert scram.probability(path) == pytest.approx(tree.probability(8760), rel=1e-5)
    with pytest.raises(rw.InputError, match="'A' cannot be written"):
        write_openpsa(FaultTree("A", {"A": stats.gamma(2)}), path)
    assert read_openpsa(path).events


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (tag("nand", refs("AB")), 0.98),
        (tag("nor", refs("AB")), 0.72),
        (tag("xor", refs("ABC")), 0.404),
        (tag("iff", refs("AB")), 0.74),
        (tag("imply", refs("AB")), 0.92),
        (tag("cardinality", refs("ABC"), min=1, max=2), 0.49),
        (tag("and", refs("A"), tag("not", tag("or", refs("BC")))), 0.056),
        (tag("and", refs("A"), tag("constant", value="true")), 0.1),
        (tag("or", refs("AH")), 0.1),
        (tag("event", name="B", type="basic-event"), 0.2),
    ],
)
def test_formulas_against_hand_values(model, formula, expected):
    events = [event(name, (i + 1) / 10) for i, name in enumerate("ABC")]
    path = model(gate("top", formula), *events, tag("define-house-event", name="H"))
    assert read_openpsa(path).probability() == pytest.approx(expected)


@pytest.mark.parametrize(
    "law",
    [
        tag("exponential", 1e-4, TIME),
        tag("GLM", 0.01, 1e-3, 1e-4, TIME),
        tag("Weibull", 9000, 2.5, 100, TIME),
        tag("periodic-test", 1e-4, 700, 50, TIME),
        tag("periodic-test", 1e-4, 730, 0, TIME),
        tag("periodic-test", 1e-3, 2e-3, 700, 50, TIME),
        tag("periodic-test", 1e-3, 1e-3, 700, 50, TIME),
        tag("periodic-test", 1e-3, 4e-3, 0.02, 700, 50, 0.01, 20, 1, 0.9, 0.05, TIME),
        tag("periodic-test", 1e-3, 4e-3, 0.02, 700, 350, 0.01, 20, 1, 0.9, 0.05, TIME),
        tag("periodic-test", 1e-3, 4e-3, 0.02, 700, 350, 0.01, 20, 0, 0.9, 0.05, TIME),
        tag("div", tag("sub", 9, 2, tag("mod", 7, 4)), tag("pow", 2, 3), tag("pi")),
        tag("mean", tag("min", 0.1, 0.3), tag("abs", tag("neg", tag("sin", 0.5))), tag("log10", 2)),
        tag("switch", tag("case", tag("lt", 2, 1), 0.1), tag("case", tag("gt", TIME, 9), 0.2), 0.3),
        tag("ite", tag("and", tag("bool", value="true"), tag("df", 1, 1)), 0.1, 0.2),
        tag("uniform-deviate", 0.1, 0.3),
        tag("normal-deviate", 0.3, 0.01),
        tag("lognormal-deviate", 0.01, 3, 0.95),
        tag("lognormal-deviate", -4, 0.4),
        tag("gamma-deviate", 4, 0.01),
        tag("beta-deviate", 2, 40),
        tag("histogram", 0, tag("bin", 0.1, 3), tag("bin", 0.5, 1)),
    ],
)
def test_laws_and_deviates_match_scram(model, tmp_path, law):
    path = model(gate("top", refs("A")), event("A", law))
    tree = read_openpsa(path)
    for file in (path, rewritten(tree, tmp_path / "copy.xml")):
        assert scram.probability(file) == pytest.approx(tree.probability(), rel=1e-5)
    if getattr(tree.probabilities["A"], "deviates", None):
        found = scram.report(
            [path], "--uncertainty", "true", "--num-trials", "40000", "--seed", "1"
        )
        band = rw.aging.AgingStudy(tree, times=[8760]).run(coverage=0.5)
        quartiles = [float(q.get("upper-bound")) for q in found.iter("quantile")]
        assert [band.lower[0], band.upper[0]] == pytest.approx(
            [quartiles[4], quartiles[14]], rel=0.05
        )


def test_periodic_test_matches_its_markov_chain(model):
    law = tag("periodic-test", 0.01, 0.05, 30, 10, TIME)
    tree = read_openpsa(model(gate("top", refs("A")), event("A", law)))
    rates = np.array([[-0.01, 0.01, 0], [0, 0, 0], [0.05, 0, -0.05]])  # working, failed, in repair
    state, expected = np.array([1.0, 0, 0]), []
    for now in range(1, 131):
        state = state @ linalg.expm(rates)
        expected.append(1 - state[0])
        if now % 30 == 10:
            state = np.array([state[0], 0, state[1] + state[2]])
    np.testing.assert_allclose(tree.probability(np.arange(1, 131)), expected)


@pytest.mark.parametrize(
    ("name", "factors"),
    [
        ("beta-factor", {4: 0.2}),
        ("MGL", {2: 0.2, 3: 0.4}),
        ("MGL", {2: 0.2, 3: 0.4, 4: 0.6}),
        ("alpha-factor", {1: 0.7, 2: 0.2, 3: 0.07, 4: 0.03}),
        ("phi-factor", {1: 0.7, 2: 0.2, 3: 0.1}),
    ],
)
def test_common_cause_models_match_scram(model, name, factors):
    group = tag(
        "define-CCF-group",
        tag("members", *(tag("basic-event", name=member) for member in "ABCD")),
        tag("distribution", tag("exponential", 1e-5, TIME)),
        tag("factors", *(tag("factor", value, level=level) for level, value in factors.items())),
        name="G",
        model=name,
    )
    path = model(gate("top", tag("atleast", refs("ABCD"), min=3)), group)
    assert read_openpsa(path).probability() == pytest.approx(scram.probability(path), rel=1e-5)


def test_events_that_name_one_parameter_share_its_draws(model, tmp_path):
    shared = tag("parameter", name="p")
    parameter = tag("define-parameter", tag("uniform-deviate", 0, 1), name="p")
    path = model(
        gate("top", tag("and", refs("AB"))), event("A", shared), event("B", shared), parameter
    )
    for file in (path, rewritten(read_openpsa(path), tmp_path / "copy.xml")):
        study = rw.aging.AgingStudy(read_openpsa(file), times=[1])
        assert read_openpsa(file).probability() == 1 / 4
        assert study.run().mean[0] == pytest.approx(1 / 3, abs=1e-4)
        assert study.sensitivity().total.iloc[0].to_dict() == {
            ("parameter", "p"): pytest.approx(1, abs=0.02)
        }


def test_a_file_goes_straight_into_a_study(openpsa, model):
    tree = read_openpsa(openpsa / "HIPPS.xml")
    study = rw.aging.AgingStudy(tree)
    np.testing.assert_allclose(study.run(16).mean, tree.probability(study.times), rtol=1e-6)
    with pytest.raises(rw.InputError, match="no density or hazard"):
        study.vary(measure="hazard").run(16)
    laws = [event("A", tag("exponential", 1e-3, TIME)), event("B", tag("Weibull", 100, 2, 0, TIME))]
    series = read_openpsa(model(gate("top", tag("or", refs("AB"))), *laws))
    hazard = rw.aging.AgingStudy(series, times=[10, 50], measure="hazard").run(16).mean
    np.testing.assert_allclose(hazard, [0.003, 0.011], rtol=1e-6)


def test_several_files_components_and_top_gates(model):
    inner = tag(
        "define-component",
        gate("g", tag("or", refs("AB"))),
        event("A", 0.5),
        name="c",
        role="private",
    )
    logic = model(gate("one", tag("and", refs(["c.g", "A"]))), gate("two", refs("B")), inner)
    data = model(event("A", 0.1), event("B", 0.2), name="data.xml")
    with pytest.raises(rw.InputError, match="several top gates: 'one', 'two'"):
        read_openpsa([logic, data])
    tree = read_openpsa([logic, data], top="one")
    assert (tree.probability(), set(tree.events)) == (pytest.approx(0.06), {"model.c.A", "A", "B"})


def test_long_chains_of_gates_and_parameters(model):
    lines = [
        gate(f"g{i}", tag("and" if i % 2 else "or", refs([f"e{i}", f"g{i + 1}"])))
        for i in range(3000)
    ]
    lines += [
        tag("define-parameter", tag("add", 0, tag("parameter", name=f"p{i + 1}")), name=f"p{i}")
        for i in range(3000)
    ]
    lines += [event(f"e{i}", 0.5) for i in range(3000)]
    lines += [event("g3000", tag("parameter", name="p0"))]
    lines += [tag("define-parameter", tag("uniform-deviate", 0, 1), name="p3000")]
    assert read_openpsa(model(*lines)).probability() == pytest.approx(2 / 3)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1", "windows-1252"])
def test_encodings(model, encoding):
    path = model(
        tag("define-gate", tag("label", "Kühlung"), refs("A"), name="top"), event("A", 0.1)
    )
    declaration = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n'
    path.write_text(declaration + path.read_text("utf-8"), encoding=encoding)
    assert read_openpsa(path).labels == {"top": "Kühlung"}


TOP = gate("top", refs("A"))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([TOP, gate("A", refs(["top"]))], r"cycle: .*top.* \(model.xml, line \d\)"),
        ([TOP], r"'A' is not defined \(model.xml, line 2\)"),
        ([TOP, event("A", 1.2)], r"'A' must be between 0 and 1, got 1.2 \(model.xml, line 3\)"),
        ([TOP, event("A", math.nan)], "NaN"),
        ([TOP, event("A", '<float value="0,1"/>')], "'0,1' of <float> is not a number"),
        ([TOP, event("A", 0.1), event("A", 0.2)], "line 3, and again .*line 4"),
        ([gate("top", tag("gate", name="A")), event("A", 0.1)], "used as a gate, but is a basic"),
        ([TOP, event("A", tag("exponential", -1, TIME))], "failure rate .* got -1"),
        ([TOP, event("A", tag("exponential", 1))], "cannot take 1"),
        ([TOP, event("A", tag("div", 1, 0))], "finite"),
        ([TOP, event("A", tag("extern-function", name="f"))], "<extern-function> is not"),
        ([gate("top", tag("atleast", refs("A"), min=2)), event("A", 0.1)], "2 of 1"),
        (
            [TOP, event("A", 0.1), tag("define-event-tree", name="e")],
            r"event trees \(model.xml, line 4",
        ),
        ([TOP, event("A", 0.1), tag("define-substitution", name="s")], "substitutions"),
        ([TOP, "<include file='other.xml'/>"], "<include> is not supported"),
        ([gate("top", "<not>" * 300 + "</not>" * 300)], "200 deep"),
        (["<define-gate>"], "not well-formed XML: mismatched tag .*line 3"),
        ([], "no gate"),
    ],
)
def test_bad_files_name_cause_and_line(model, lines, cause):
    with pytest.raises(rw.InputError, match=cause):
        read_openpsa(model(*lines))


def test_unsupported_parts_can_be_left_out_with_a_warning(model):
    path = model(TOP, event("A", 0.1), tag("define-event-tree", name="e"))
    with pytest.warns(UserWarning, match="event trees"):
        assert read_openpsa(path, ignore_unsupported=True).probability() == 0.1


@pytest.mark.parametrize("definition", ['"text"', 'SYSTEM "other.txt"'])
def test_entities_are_refused(tmp_path, definition):
    path = tmp_path / "entity.xml"
    path.write_text(
        f"<!DOCTYPE a [<!ENTITY x {definition}>]><opsa-mef><label>&x;</label></opsa-mef>"
    )
    with pytest.raises(rw.InputError, match="entities are not accepted"):
        read_openpsa(path)


def test_missing_and_oversized_files(tmp_path):
    with pytest.raises(rw.InputError, match="cannot read"):
        read_openpsa(tmp_path / "missing.xml")
    with (tmp_path / "large.xml").open("wb") as file:
        file.truncate(60_000_000)
    with pytest.raises(rw.InputError, match="larger than 50 MB"):
        read_openpsa(tmp_path / "large.xml")
