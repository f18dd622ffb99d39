import base64
import io
import math
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image

import relwidgets as rw
from tests.explorers.reading import notes

T = np.linspace(1, 100, 50)


@pytest.fixture
def hazard(keep):
    @keep
    @rw.explore(
        shape=(0.3, 5.0),
        scale=rw.Slider(10, 1e5, log=True, unit="h"),
        presets={"Wear-out": {"shape": 4}},
    )
    def hazard(shape=1.5, scale=1000.0):
        rate = shape / scale * (T / scale) ** (shape - 1)
        return rw.Plot(rw.Line(T, rate, label="hazard"), x="time (h)", y="h(t)")

    return hazard


def test_set_values_and_table(hazard):
    hazard.set(shape=2.0)
    assert hazard.values == {"shape": 2, "scale": 1000}
    table = hazard.to_frame()
    assert list(table.columns) == ["plot", "series", "x", "y"]
    np.testing.assert_allclose(table.y, 2 * T / 1e6)


def test_presets_reset_and_copy_as_python(hazard):
    hazard.set(scale=12.3456789012)
    state, code = hazard.values, hazard.to_python()
    hazard.reset("Wear-out")
    assert hazard.values == {"shape": 4, "scale": 1000}
    hazard.reset()
    assert hazard.values == {"shape": 1.5, "scale": 1000}
    exec(code, {"hazard": hazard})
    assert hazard.values == state


def test_marks_are_patched_in_place(hazard):
    hazard.wait()
    figure = hazard._presenter.view._slots[0, 0]._figure
    (line,) = figure.marks
    hazard.set(shape=1)
    hazard.wait()
    assert figure.marks == [line]
    np.testing.assert_allclose(line.y, 1e-3)


def test_axes_hold_still_during_a_drag_and_catch_up_after(hazard):
    def top():
        hazard.wait()
        return hazard._presenter.picture.scenes[0].window.y.high

    before = top()
    hazard._handle("hold", True)
    hazard.set(scale=100)
    assert top() == before
    hazard._handle("hold", False)
    assert top() > hazard.to_frame().y.max() > 10 * before


def test_pins_stay_behind_and_name_what_differs(hazard):
    hazard.pin()
    hazard.set(shape=1)
    hazard.wait()
    scene = hazard._presenter.picture.scenes[0]
    assert [entry.label for entry in scene.legend] == ["hazard", "pinned: shape = 1.5"]
    np.testing.assert_allclose(scene.primitives[1].y, 1.5e-3 * np.sqrt(T / 1000))
    hazard.unpin()
    assert len(hazard._presenter.picture.scenes[0].primitives) == 1


def test_saving_each_format(hazard, tmp_path):
    for ending in ("csv", "svg", "PNG", "pdf"):
        hazard.save(tmp_path / f"h.{ending}")
    pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "h.csv"), hazard.to_frame())
    assert "time (h)" in "".join(ElementTree.parse(tmp_path / "h.svg").getroot().itertext())
    assert (0, 114, 178, 255) in {c for _, c in Image.open(tmp_path / "h.PNG").getcolors(2**20)}
    assert (tmp_path / "h.pdf").read_bytes().startswith(b"%PDF")


def test_the_output_holds_a_static_picture_beside_the_widget(hazard):
    bundle = hazard._repr_mimebundle_()
    assert bundle["application/vnd.jupyter.widget-view+json"]["model_id"] == hazard.widget.model_id
    assert Image.open(io.BytesIO(base64.b64decode(bundle["image/png"]))).width > 600


def test_users_text_stays_text_in_files(keep, tmp_path):
    text = r"=1+1 <script>&$\nope{$"
    plot = rw.Plot(rw.Bars([text], [-1], text), rw.Line([0], [0], "_low"), x=text, title=text)
    explorer = keep(rw.explore(lambda: [rw.KeyNumber(text, text), plot, rw.Table({text: [text]})]))
    explorer.save(tmp_path / "a.svg")
    explorer.save(tmp_path / "a.csv")
    texts = list(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert texts.count(text) == 6
    assert "_low" in texts
    table = pd.read_csv(tmp_path / "a.csv")
    assert (table.series[0], table.name[0], table.y[0]) == ("'" + text, "'" + text, -1)
    assert table.value.dropna().tolist() == ["'" + text] * 2


def test_every_kind_of_control(keep):
    seen = {}

    def record(n=3, x=1.0, span=(2, 4), law=np.sin, on=True, **others):
        seen.update(n=n, x=x, span=span, law=law, on=on, **others)
        return 0

    others = {"spot": rw.Point((0, 2), (1, 1)), "go": rw.Button(), "size": {"big": 9, "small": 1}}
    explorer = keep(
        rw.explore(record, n=(1, 5), x=(0, 2), span=(0, 9), law=[np.sin, np.cos], on=True, **others)
    )
    explorer.set(n=4.0, x=0.5, span=[1, 8], law="cos", on=False, go=True, size="small")
    explorer.wait()
    expected = {"n": 4, "x": 0.5, "span": (1, 8), "law": np.cos, "on": False, "spot": (1, 1)}
    assert seen == expected | {"go": True, "size": 1}
    assert type(seen["n"]) is int
    assert "law='cos'" in explorer.to_python()
    explorer._presenter.view._controls.widget.set_state({"value_law": 0, "value_span": [3, 5]})
    assert explorer.values == seen | {"law": np.sin, "span": (3, 5), "go": False}


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"shape": 9}, "shape must be between 0.3 and 5, got 9"),
        ({"shape": math.nan}, "NaN"),
        ({"shape": "2"}, "must be a number"),
        ({"shape": 2, "scal": 20}, "did you mean 'scale'"),
    ],
)
def test_a_refused_value_changes_nothing(hazard, values, cause):
    with pytest.raises(rw.InputError, match=cause):
        hazard.set(**values)
    assert hazard.values == {"shape": 1.5, "scale": 1000}


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: rw.explore(lambda a=1: 0, b=(0, 1)), "unknown parameter 'b'"),
        (lambda: rw.explore(lambda a: 0), "'a' needs a control"),
        (lambda: rw.explore(lambda a=7: 0, a=(0, 1)), "a must be at most 1"),
        (lambda: rw.explore(lambda a=1: 0, a=(2, 1)), "must be below"),
        (lambda: rw.explore(lambda a=1: 0, a=5), "needs a control"),
        (lambda: rw.explore(lambda a=1: 0, a=(0, 2), presets={"p": {"a": 3}}), "preset 'p'"),
        (lambda: rw.explore(3), "needs a function"),
        (lambda: rw.Slider(0, 1, log=True), "positive"),
        (lambda: rw.Choice([]), "options"),
        (lambda: rw.Point((1, 0), (0, 1)), "rising"),
    ],
)
def test_bad_bindings(make, cause):
    with pytest.raises(rw.InputError, match=cause):
        make()


@pytest.mark.parametrize(
    "result",
    [([0, 1], [4, 5]), [4, 5], np.array([4, 5]), pd.Series([4, 5]), pd.Series({"a": 4, "b": 5})],
)
def test_bare_values_become_a_plot(keep, result):
    assert keep(rw.explore(lambda: result)).to_frame().y.tolist() == [4, 5]


def test_a_pin_does_not_undo_a_zoom(keep):
    explorer = keep(rw.explore(lambda end=50: rw.Line(T[:end], T[:end] ** 3), end=(2, 50)))
    explorer.pin()
    explorer.set(end=5)
    explorer.wait()
    window = explorer._presenter.picture.scenes[0].window
    assert (window.x.high, window.y.high < 2 * T[4] ** 3) == (T[4], True)


def test_bad_saves(hazard, keep, tmp_path):
    with pytest.raises(rw.InputError, match="ending"):
        hazard.save(tmp_path / "a.doc")
    with pytest.raises(rw.InputError, match="does not exist"):
        hazard.save(tmp_path / "missing" / "a.svg")
    with pytest.raises(rw.InputError, match="returned nothing"):
        keep(rw.explore(lambda: None)).save(tmp_path / "a.svg")
    assert not list(tmp_path.iterdir())


def test_a_methods_warning_is_a_note_while_it_holds(keep):
    @keep
    @rw.explore(blanks=(0, 3))
    def failures(blanks=2):
        return rw.lifedata.LifeData([1, 2, 3] + [math.nan] * blanks).size

    assert notes(failures) == "2 blank rows were left out."
    failures.set(blanks=0)
    assert notes(failures) == ""
