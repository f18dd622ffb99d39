import inspect
import os
from functools import cache

import numpy as np
import pytest
from scipy import stats

import relwidgets as rw
from relwidgets.aging import AgingStudy, FixedPart, LifetimePart, Normal, WeibullPart
from relwidgets.core._notices import collected
from relwidgets.live._frame import make_frame
from relwidgets.live._stage import Stage

from .reading import numbers, series

NAMES = rw.explorers.__all__
TAKE_A_STUDY = [
    n for n in NAMES if "study" in inspect.signature(getattr(rw.explorers, n)).parameters
]


@cache
def other_study():
    """Unlike the paper's: from t = 0, a repeated gate, a house event and every kind of part."""
    tree = rw.faulttree.FaultTree.from_expression(
        "Top = atleast(2, P1, P2, G) | G & Valve | Off\nG = Mains & Diesel", {"Off": False}
    )
    pump = WeibullPart(Normal(8, 1), Normal(2.5, 0.3), kind="<pump> 1")
    parts = {
        "P1": pump,
        "P2": pump,
        "Valve": WeibullPart([30, stats.lognorm(0.2, scale=9)], [1, 4]),
        "Mains": LifetimePart(stats.expon(scale=5)),
        "Diesel": FixedPart(stats.beta(8, 30)),
    }
    return AgingStudy(tree, parts, np.linspace(0, 10, 41), time_unit="years")


def extremes(control):
    if isinstance(control, rw.Slider):
        return [control.low, control.high]
    if isinstance(control, rw.RangeSlider):
        return [
            (control.low, control.high),
            (control.high, control.high),
            (control.low, control.low),
        ]
    if isinstance(control, rw.Choice):
        return control._values[:5]
    if isinstance(control, rw.Point):
        return list(zip(control.x, control.y, strict=True))
    return [True, False] if type(control) is rw.Toggle else []


def first_picture(explorer, **changes):
    values = explorer.values | changes
    result = explorer.function(**values)
    frame = make_frame(next(result) if inspect.isgenerator(result) else result, values)
    return Stage(explorer._controls).arrange(frame)


@pytest.mark.parametrize("name", NAMES)
def test_every_preset_draws_and_everything_is_labelled(keep, name, tmp_path):
    explorer = keep(getattr(rw.explorers, name)())
    assert explorer.presets
    for preset in explorer.presets:
        explorer.reset(preset)
        explorer.wait()
        assert explorer.error is None, preset
    explorer.save(tmp_path / "picture.svg")
    for control in explorer._controls.values():
        assert control._spec()["type"] == "hidden" or (control.label and control.tooltip)
    for scene in explorer._presenter.picture.scenes:
        assert scene.plot.x.label
        assert scene.plot.y.label or scene.plot.marks[0]._tick_names("y")


@pytest.mark.parametrize(
    ("name", "own"), [(n, False) for n in NAMES] + [(n, True) for n in TAKE_A_STUDY]
)
def test_each_end_of_each_control_gives_a_plot_or_a_plain_message(keep, name, own):
    explorer = keep(getattr(rw.explorers, name)(*[other_study()] * own))
    explorer.wait()
    assert explorer.error is None
    cases = [{n: value} for n, control in explorer._controls.items() for value in extremes(control)]
    refused = []
    for case in cases:
        try:
            picture = first_picture(explorer, **case)
        except rw.InputError as error:
            refused.append((case, str(error)))
        else:
            assert all(
                np.isfinite(k.value) for k in picture.frame.numbers if not isinstance(k.value, str)
            )
    assert len(refused) <= 3, refused


def anywhere(control, generator):
    """A random value, often at an end, or None for a control that has no range."""

    def between(low, high, log=False):
        share = np.clip(generator.uniform(-0.25, 1.25), 0, 1)
        value = low * (high / low) ** share if log else low + (high - low) * share
        return float(np.clip(value, low, high))

    if isinstance(control, rw.Slider | rw.RangeSlider):
        pair = [between(control.low, control.high, control.log) for _ in range(2)]
        pair = list(map(round, pair)) if control.integer else pair
        return pair[0] if isinstance(control, rw.Slider) else tuple(sorted(pair))
    if isinstance(control, rw.Point):
        return between(*control.x), between(*control.y)
    if isinstance(control, rw.Number):
        typed = (control.value or 1) * generator.choice([1, 1, 1, 1, 0.7, 1.5, 0, -1, 1e-6, 1e6])
        return float(np.clip(typed, control.low, control.high))
    options = control._values if isinstance(control, rw.Choice) else extremes(control)
    return options[generator.integers(len(options))] if options else None


@pytest.mark.parametrize("name", NAMES)
def test_random_combinations_give_a_plot_or_a_plain_message(keep, name):
    explorer, generator, faults = keep(getattr(rw.explorers, name)()), np.random.default_rng(0), []
    explorer.wait()
    for _ in range(int(os.environ.get("RELWIDGETS_COMBINATIONS", 10))):
        drawn = {n: anywhere(control, generator) for n, control in explorer._controls.items()}
        case = {n: value for n, value in drawn.items() if value is not None}
        try:
            with collected():
                picture = first_picture(explorer, **case)
            assert "nan" not in " ".join(key.text.lower() for key in picture.frame.numbers).split()
            assert not [scene.plot.y.title for scene in picture.scenes if is_blank(scene)]
        except rw.InputError:
            pass
        except Exception as error:
            faults.append((repr(error)[:200], case))
    assert not faults, faults[:2]


def is_blank(scene):
    def inside(values, scale):
        low, high = sorted(scale.ends)
        return (
            np.nanmax(values, initial=-np.inf) >= low and np.nanmin(values, initial=np.inf) <= high
        )

    return not any(
        not hasattr(item, "x")
        or (inside(item.x, scene.window.x) and inside(item.y, scene.window.y))
        for item in scene.primitives
    )


def test_the_papers_study_gets_the_papers_presets(keep):
    assert "Fig. 10" in keep(rw.explorers.system_curve(rw.papers.borges.study())).presets
    assert not keep(rw.explorers.system_curve(other_study())).presets


def test_sliders_change_the_study_as_they_say(keep):
    study = AgingStudy("A", {"A": WeibullPart(Normal(100, 9), 2, kind="fan")}, [10, 50, 90])
    explorer = keep(rw.explorers.system_curve(study))
    explorer.set(scale_fan=50, shape=3, uncertainty=0)
    expected = stats.weibull_min(3, scale=50).cdf(study.times)
    np.testing.assert_allclose(series(explorer, "mean").y, expected, rtol=1e-5)
    np.testing.assert_allclose(series(explorer, "95 % band").upper, expected, rtol=1e-5)


def test_the_full_size_button_runs_five_million_samples(keep):
    study = AgingStudy("A", {"A": WeibullPart(Normal(100, 9), 2)}, [10, 50])
    explorer = keep(rw.explorers.system_curve(study))
    explorer.set(full_size=True)
    assert "Sampling error, 5,000,000 samples (%)" in numbers(explorer)


def test_clicked_parts_change_the_tree(keep):
    explorer = keep(rw.explorers.tree_diagram())
    explorer.set(failed=["R1", "R2"], time=500)
    assert numbers(explorer)["Single points of failure"] == 7
    assert series(explorer, "importance").set_index("name").value["R3"] == pytest.approx(
        1 / 7, abs=0.002
    )
    explorer.set(failed="U1")
    assert numbers(explorer).iloc[0] == "system failed"
    with pytest.raises(rw.InputError, match="unknown part 'U9'"):
        explorer.set(perfect=["U9"])


def test_the_workbench_agrees_with_the_tree_after_clicks(keep):
    tree = rw.faulttree.FaultTree.from_expression(
        "A & (B | C) | H & C", {"A": 0.1, "B": 0.2, "H": False}
    )
    explorer = keep(rw.explorers.fault_tree(tree))
    assert numbers(explorer).tolist() == pytest.approx([0.0208, 0.02098, 0.021, 2])
    assert "Assumed 0.01 for 'C'" in explorer._presenter.picture.frame.notes[0]
    explorer.set(failed=["H"], perfect=["B"], measure="rrw")
    assert numbers(explorer).tolist() == pytest.approx([0.01, 0.01, 0.01, 1])
    assert series(explorer, "ranking").name.tolist() == ["C (∞)", "A"]
    explorer.set(failed=[], perfect=["A"], search="b", toggled=["*"])
    assert numbers(explorer).tolist() == [0, 0, 0, 0]


def test_the_diagonal_is_the_first_component_of_two_autoscaled_columns(keep):
    explorer = keep(rw.explorers.principal_axes())
    explorer.reset("Fig. 2")
    yours, best, angle = numbers(explorer)
    assert (yours, angle) == pytest.approx((best, 0), abs=1e-4)


def test_shared_draws_widen_the_band_by_root_three(keep):
    assert numbers(keep(rw.explorers.shared_draws())).iloc[-1] == pytest.approx(3**0.5, rel=0.03)


def test_three_amplifiers_in_four_fail_by_ten_hours(keep):
    found = numbers(keep(rw.explorers.measures()))
    assert (found.iloc[0], found.iloc[2]) == pytest.approx((0.035317, 75.781), rel=1e-3)


@pytest.mark.parametrize("name", ["bathtub", "principal_axes", "fault_tree", *TAKE_A_STUDY])
def test_a_wrong_argument_is_refused(name):
    with pytest.raises(rw.InputError, match="must be a"):
        getattr(rw.explorers, name)("borges")


@pytest.mark.parametrize(
    "name", ["device_response", "tolerance_region", "suitability_over_time", "design_centring"]
)
def test_the_tolerance_explorers_take_a_plain_one_sided_device(keep, name):
    device = rw.tolerance.Device(
        lambda p: [p[0] * p[1], p[2]],
        {"<a>": 2, "b": 3, "exact": 1},
        [(None, 6.5), (0.9, 1.2)],
        rw.tolerance.covariance([0.01, 0.02, 0], 0.3),
    )
    explorer = keep(getattr(rw.explorers, name)(device))
    assert len(numbers(explorer)) >= 3
    assert explorer.error is None


def test_the_ellipse_touches_the_strip_where_it_says(keep):
    explorer = keep(rw.explorers.tolerance_region())
    explorer.reset("Fig. 4")
    assert numbers(explorer).iloc[:3].tolist() == pytest.approx([10.38, 68.02, 73.13], abs=0.15)
    edges = [
        series(explorer, name).eval("x + y").max()
        for name in ("ellipse", "contact", "linearised region")
    ]
    assert edges == pytest.approx([16.52] * 3, abs=0.01)
