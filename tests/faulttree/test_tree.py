import math
import random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

import relwidgets as rw
from relwidgets.faulttree import And, AtLeast, FaultTree, Or, _module_bdd
from tests.faulttree import reference

chances = st.lists(st.floats(0.001, 0.999), min_size=9, max_size=9)
any_tree = st.one_of(
    reference.trees(),
    reference.trees(coherent=False),
    st.builds(reference.tangled_tree, st.integers(0, 10**6).map(random.Random), st.booleans()),
)


def assigned(top, values):
    return dict(zip(sorted(reference.events(top)), values, strict=False))


@settings(max_examples=300)
@given(any_tree, chances)
def test_probability_and_cut_sets_match_enumeration(top, values):
    given_chances = assigned(top, values)
    tree, expected = FaultTree(top, given_chances), reference.cut_sets(top)
    assert tree.probability() == pytest.approx(reference.exact_probability(top, given_chances))
    listed = list(tree.cut_sets())
    assert set(listed) == expected
    assert len(listed) == len(tree.cut_sets()) == len(expected)
    assert [len(names) for names in listed] == sorted(map(len, expected))
    assert set(tree.cut_sets(max_order=2)) == {names for names in expected if len(names) <= 2}
    assert all((s in tree.cut_sets()) == (s in expected) for s in reference.failing_states(top))
    total = sum(math.prod(given_chances[name] for name in names) for names in expected)
    assert tree.probability(method="rare_event") == pytest.approx(total)
    products = sorted(math.prod(given_chances[name] for name in names) for names in expected)
    assert tree.cut_sets().most_probable(5).probability.tolist() == pytest.approx(
        products[::-1][:5]
    )
    bound = 1 - math.prod(1 - product for product in products)
    assert tree.probability(method="min_cut_upper_bound") == pytest.approx(bound, abs=1e-12)


@given(any_tree, chances)
def test_importance_matches_its_definitions(top, values):
    base = assigned(top, values)
    whole = reference.exact_probability(top, base)
    assume(whole > 0)
    for name, row in FaultTree(top, base).importance().iterrows():
        on, off = (reference.exact_probability(top, base | {name: p}) for p in (1, 0))
        expected = [
            on - off,
            1 - off / whole,
            1 - off / whole,
            on / whole,
            whole / off if off else math.inf,
        ]
        assert row.tolist() == pytest.approx(expected, rel=1e-7, abs=1e-9)


@given(any_tree)
def test_an_expression_gives_the_tree_that_python_builds(top):
    parsed = FaultTree.from_expression(reference.expression(top))
    assert set(parsed.cut_sets()) == reference.cut_sets(top)


@given(st.text("AB&|~(),=\n 2atles#", max_size=25))
def test_any_text_is_read_or_refused(text):
    try:
        tree = FaultTree.from_expression(text)
    except rw.InputError:
        return
    assert set(tree.cut_sets()) == reference.cut_sets(tree.top)


@pytest.mark.parametrize(
    "text",
    [
        "A | B & C",
        "A or B AND C",
        "A + B*C",
        "\ufeffTop = A | G  # a remark\r\n\r\nG = B && C\r\n",
        "G = B & C; A || G",
        "A |\n (B\n & C)",
        "Top = A\n  | B & C",
    ],
)
def test_spellings_of_one_tree(text):
    assert set(FaultTree.from_expression(text).cut_sets()) == {frozenset("A"), frozenset("BC")}


def test_operators_build_gates():
    assert set(FaultTree("A" | Or("B") & "C").cut_sets()) == {frozenset("A"), frozenset("BC")}


@pytest.mark.parametrize(("a", "b"), [(0.1, 0.2), (1e-9, 0.7), (1.0, 1.0)])
def test_an_absorbed_event_has_no_importance(a, b):
    tree = FaultTree.from_expression("A & (A | B)", {"A": a, "B": b})
    assert tree.probability() == a
    assert tree.importance().loc["B", "fussell_vesely"] == 0
    assert tree.importance().loc["A", "rrw"] == math.inf


def test_house_events_are_in_no_cut_set():
    tree = FaultTree(And("H", "A"), {"H": True, "A": 0.3})
    assert list(tree.cut_sets()) == [frozenset("A")]
    assert list(tree.importance().index) == ["A"]
    assert list(tree.given(perfect="A").cut_sets()) == []
    assert list(tree.given(failed=["A"]).cut_sets()) == [frozenset()]
    assert tree.given(failed="A").probability() == 1


def test_billions_of_cut_sets_are_counted_not_listed():
    groups = [[f"e{i}_{j}" for j in range(10)] for i in range(25)]
    tree = FaultTree(And(*(Or(*g) for g in groups)), {e: 0.1 for g in groups for e in g})
    assert tree.probability() == pytest.approx((1 - 0.9**10) ** 25)
    assert tree.cut_sets().count == 10**25
    assert len(next(iter(tree.cut_sets()))) == 25


def test_k_of_n_matches_the_binomial():
    names = [f"e{i}" for i in range(200)]
    tree = FaultTree(AtLeast(90, *names), dict.fromkeys(names, 0.3))
    assert tree.probability() == pytest.approx(stats.binom.sf(89, 200, 0.3))


def test_depth_needs_no_recursion():
    text = "(" * 3000 + "e0" + "".join(f" | e{i})" for i in range(1, 3001))
    tree = FaultTree.from_expression(text, {f"e{i}": 1e-4 for i in range(3001)})
    assert tree.probability() == pytest.approx(1 - (1 - 1e-4) ** 3001)
    assert len(tree.cut_sets()) == 3001


def test_probability_over_time():
    models = {"A": stats.expon(scale=100), "B": lambda t: 1 - np.exp(-t / 50), "C": 0.0}
    tree, times = FaultTree(Or("A", "B", "C"), models), np.linspace(0, 99, 300)
    np.testing.assert_allclose(tree.probability(times), 1 - np.exp(-0.03 * times))
    assert tree.probability(time=10) == pytest.approx(1 - math.exp(-0.3))


def test_the_node_budget_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(_module_bdd, "MAX_NODES", 2**15)
    generator, names = random.Random(0), [f"e{i}" for i in range(150)]
    top = Or(*(And(*generator.sample(names, 3)) for _ in range(300)))
    with pytest.raises(rw.InputError, match="more than 32,768 nodes"):
        FaultTree(top).cut_sets()


@pytest.mark.parametrize(
    ("text", "probabilities", "cause"),
    [
        ("T = A | G\nG = B & T", {}, r"cycle: T -> G -> T \(line 1"),
        ("T = T", {}, "cycle: T -> T"),
        ("A | B", {"A": 0.1}, "no probability is given for 'B'"),
        ("Pump", {"Pmp": 0.1}, "unknown event 'Pmp'; did you mean 'Pump'"),
        ("A", {"A": 1.2}, "'A' must be between 0 and 1, got 1.2"),
        ("A", {"A": math.nan}, "'A' .* NaN"),
        ("A", {"A": stats.expon()}, "pass time="),
        ("A &", {}, "missing after '&'"),
        ("A\n\n| (B", {}, r"never closed \(line 3, column 3\)"),
        ("A B", {}, "expected '&' or '|', found 'B'"),
        ("A ^ B", {}, "found '\\^'"),
        ("atleast(3, A, B)", {}, "at most 2"),
        ("G = A\nG = B", {}, "defined twice"),
        ("G = A\nH = B", {}, "more than one top gate"),
        ("__import__('os')", {}, "expected"),
        (" ", {}, "empty"),
    ],
)
def test_bad_input_names_its_cause(text, probabilities, cause):
    with pytest.raises(rw.InputError, match=cause):
        FaultTree.from_expression(text, probabilities).probability()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (And, "no inputs"),
        (lambda: FaultTree(Or("A"), labels={"Z": "text"}), "unknown gate or event 'Z'"),
        (lambda: Or("A", 0.5), "gates or event names"),
        (lambda: FaultTree(Or("A", name="A")), "more than one"),
        (lambda: FaultTree(Or(*map(str, range(100_001)))), "limit is 100,000"),
        (lambda: FaultTree("A", {"A": 0.0}).importance(), "probability 0"),
        (lambda: FaultTree("A", {"A": lambda t: t}).probability(2), "got 2"),
        (lambda: FaultTree("A").given(failed="A", perfect="A"), "both"),
    ],
)
def test_bad_python_trees(make, cause):
    with pytest.raises(rw.InputError, match=cause):
        make()
