import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy

import relwidgets as rw
from relwidgets.live._axes import CHARACTER_WIDTH, Scale, choose_ticks
from relwidgets.live._format import format_number
from relwidgets.live._live_plot import _javascript_text
from relwidgets.live._scene import compose


def scene_of(*marks, **options):
    return compose(0, rw.Plot(*marks, **options), (600, 400))


def readout(scene, x, y):
    return [
        text for _, text in scene.readout(scene.window.x.fraction(x), scene.window.y.fraction(y))
    ]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.01, "0.01"),
        (1e-6, "10⁻⁶"),
        (-2.5e-7, "−2.5×10⁻⁷"),
        (12_345.6, "12,346"),
        (1540, "1540"),
        (0, "0"),
    ],
)
def test_numbers_read_as_people_write_them(value, text):
    assert format_number(value) == text


def test_tick_keys_are_spelled_as_javascript_spells_them():
    values = [-0.0, 100.0, 1e-6, 2.5e-7, 1e20, 1e21]
    assert list(map(_javascript_text, values)) == [
        "0",
        "100",
        "0.000001",
        "2.5e-7",
        "1" + "0" * 20,
        "1e+21",
    ]


@given(st.floats(-30, 30), st.floats(-4, 20), st.booleans(), st.integers(200, 900))
def test_ticks_are_in_view_distinct_and_apart(exponent, reach, log, pixels):
    scale = Scale(10**exponent, 10**exponent * (1 + 10**reach), log)
    ticks = choose_ticks(scale, pixels, True, None)
    places = scale.fraction(np.array(list(ticks))) * pixels
    widths = np.array([len(text) * CHARACTER_WIDTH for text in ticks.values()])
    assert len(set(ticks.values())) == len(ticks) > 0
    assert -0.01 < places.min() <= places.max() < pixels + 0.01
    assert (np.diff(places) > (widths[1:] + widths[:-1]) / 2).all()


@given(st.lists(st.tuples(st.floats(), st.floats()), max_size=6), st.booleans(), st.booleans())
def test_axes_survive_any_values(points, log_x, log_y):
    x, y = np.array(points).reshape(-1, 2).T
    marks = [
        rw.Line(x, y, dash="dashed"),
        rw.Scatter(x, y),
        rw.Band(x, y, 1),
        rw.Bars(range(len(y)), y),
    ]
    scene = scene_of(marks, x=rw.Axis(log=log_x), y=rw.Axis(log=log_y))
    for scale in scene.window[:2]:
        assert (0 if scale.log else -np.inf) < scale.low < scale.high < np.inf
    for item in scene.primitives:
        assert not np.isinf([item.x, item.y]).any()
        assert not (log_y and (item.y <= 0).any())


def test_a_log_axis_leaves_out_zero_and_nan_and_says_so():
    scene = scene_of(rw.Line([0, 1, 2, 3, 4], [0, np.nan, -1, 0.01, 1]), y=rw.Axis(log=True))
    assert 0.001 < scene.window.y.low < 0.01
    assert np.isnan(scene.primitives[0].y).tolist() == [True, True, True, False, False]
    assert scene.note.startswith("3 values")


def test_a_long_line_is_thinned_but_keeps_its_spike():
    y = np.zeros(1_000_000)
    y[654_321] = 7
    (path,) = scene_of(rw.Line(np.arange(len(y)), y)).primitives
    assert len(path.y) < 5000
    assert path.x[path.y.argmax()] == pytest.approx(654_321, abs=1000)
    assert path.y.max() == 7


def test_a_dashed_line_is_cut_off_along_its_own_course():
    line = rw.Line([0, 1, 2, 3], [0, 20, 20, 0], dash="dashed")
    (path,) = scene_of(line, y=rw.Axis(limits=(0, 1))).primitives
    np.testing.assert_allclose(path.x, [0, 0.055, np.nan, 2.945, 3, np.nan])
    np.testing.assert_allclose(path.y, [0, 1.1, np.nan, 1.1, 0, np.nan], atol=1e-12)


def test_equal_scale():
    window = scene_of(rw.Shape([0, 1, 1], [0, 0, 5]), equal_scale=True).window
    assert np.ptp(window.x.ends) / window.width == pytest.approx(
        np.ptp(window.y.ends) / window.height
    )


def test_histogram_matches_numpy_and_counts_what_it_leaves_out():
    values = np.random.default_rng(0).normal(size=500)
    mark = rw.Histogram([*values, np.nan], 12, density=True)
    np.testing.assert_allclose(mark.heights, np.histogram(values, 12, density=True)[0])
    assert scene_of(mark).note.startswith("1 value")


def test_heat_map_orientation_and_read_out():
    scene = scene_of(
        rw.HeatMap([1, 10, 100], [0, 1], [[0, 1, 2], [3, np.nan, 5]]), x=rw.Axis(log=True)
    )
    pixels = scene.primitives[0].pixels
    assert (pixels[-1, 0], pixels[0, -1], pixels[0, pixels.shape[1] // 2]) == (0, 254, 255)
    assert readout(scene, 5, 0.2) == ["value: 1 at (10, 0)"]


def test_dendrogram_lists_its_leaves_as_scipy_does():
    linkage = hierarchy.linkage(np.random.default_rng(1).random((7, 2)), "ward")
    scene = scene_of(rw.Dendrogram(linkage, "abcdefg"))
    assert list(scene.y_ticks.values())[::-1] == [
        "abcdefg"[i] for i in hierarchy.leaves_list(linkage)
    ]


def test_read_outs():
    scene = scene_of(
        rw.Line([0, 1, 2], [5, 6, 7], "line"),
        rw.Band([0, 1, 2], 1, [2, 3, 4], "band"),
        rw.Scatter([1.1], [2], names=["dot"]),
    )
    assert readout(scene, 1.1, 2) == ["line: (1, 6)", "band: 1 to 3", "dot (1.1, 2)"]
    assert readout(scene, 1.9, 2) == ["line: (2, 7)", "band: 1 to 4"]


def test_marks_copy_their_data():
    y = np.ones(2)
    line = rw.Line([0, 1], y)
    y[:] = 5
    assert line.y.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rw.Line([1, 2], [1, 2, 3]), "x has 2, y has 3"),
        (lambda: rw.Line([1], ["a"]), "real numbers"),
        (lambda: rw.Line([1], [1], color="url(x)"), "color"),
        (lambda: rw.Scatter(np.zeros(50_001), 0), "limit is 50,000"),
        (lambda: rw.HeatMap([1, 2], [1], np.eye(2)), "shape"),
        (lambda: rw.Dendrogram([[0, 0, 1, 2]], "ab"), "once"),
        (lambda: rw.Axis(log=True, limits=(0, 1)), "positive"),
        (lambda: rw.Axis(limits=(1, 1)), "low below high"),
        (lambda: rw.Plot([1, 2]), "marks such as"),
        (lambda: rw.KeyNumber("a", [1]), "number or text"),
    ],
)
def test_bad_descriptions(make, cause):
    with pytest.raises(rw.InputError, match=cause):
        make()
