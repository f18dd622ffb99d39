import ast
import re

import pandas as pd
import pytest
from playwright.sync_api import expect

HOSTILE = "<img src=x onerror=window.hacked=1>"
EXPLORER = f"""
import time, numpy as np, relwidgets as rw
from scipy.cluster.hierarchy import linkage
x = np.linspace(0, 10, 11)

@rw.explore(
    slope=rw.Slider(0, 10, label={HOSTILE!r}), span=(0.0, 10.0), count=(1, 9), log=False,
    page=["line", "gallery", "broken", "slow"], spot=rw.Point((0, 10), (0, 10)),
    presets={{"Steep": {{"slope": 9}}}},
)
def demo(slope=1.0, span=(2.0, 8.0), count=3, log=False, page="line", spot=(5, 5)):
    if page == "broken":
        raise ValueError({HOSTILE!r})
    while page == "slow":
        rw.progress(0.4)
        time.sleep(0.01)
    line = rw.Plot(rw.Line(x, slope * x, {HOSTILE!r}), x="x", y=rw.Axis("y", log=log))
    if page == "line":
        return line
    marks = [
        [rw.Band(x, x - 1, x + 1), rw.Shape([1, 5, 9], [1, 9, 1], fill=True), rw.HLine(3)],
        [rw.HeatMap(x, x, np.outer(x, x**slope)), rw.Scatter([2, 7], [3, 8], names="ab")],
        [rw.Histogram(x**2, 5)],
        [rw.Dendrogram(linkage(x[:4, None] ** 2), "abcd", cut=2)],
    ]
    plots = [rw.Plot(m, x="x") for m in marks]
    return [rw.KeyNumber({HOSTILE!r}, 1), plots[:2], plots[2:], rw.Table({{{HOSTILE!r}: [1.5]}})]

demo
"""
IMAGE_SIZE = "async node => (await (await fetch(node.href.baseVal)).blob()).size"
COUNT = "import ipywidgets, threading; print(len(ipywidgets.widgets.widget._instances))"
CELLS = [
    EXPLORER,
    "print(demo.values)",
    "demo.set(slope=2.3456, span=(1, 3))",
    "for _ in range(1000): time.sleep(0.05 * (demo.values['count'] == 3))",
    COUNT,
    "tree = rw.explorers.tree_diagram()\ntree",
]


@pytest.fixture(scope="module")
def running(lab):
    with lab.open(lab.write(*CELLS)) as notebook:
        yield notebook


@pytest.fixture
def demo(running):
    running.errors.clear()
    running.run_cell(0)
    yield running.explorer(0).settle()
    assert (running.errors, running.outside) == ([], [])
    assert not running.page.evaluate("window.hacked")


def values(notebook):
    found = ast.literal_eval(notebook.printed(1))
    notebook.explorer(0)
    return found


def choose(explorer, page):
    explorer.control("page").locator("select").select_option(page)


def test_typed_and_assigned_values_are_kept_exactly(running, demo):
    box = demo.control("slope").locator(".rw-entry")
    box.fill("1.23456")
    box.press("Enter")
    box.fill("11")
    box.press("Enter")
    expect(demo.control("slope")).to_contain_text("Enter a number from 0 to 10.")
    demo.settle()
    assert values(running)["slope"] == 1.23456
    running.run_cell(2)
    expect(box).to_have_value("2.3456")
    expect(demo.control("span").locator(".rw-entry").last).to_have_value("3")
    assert values(running)["slope"] == 2.3456


def test_play_sweeps_the_slider_to_its_end(lab):
    source = """import relwidgets as rw
rw.explore(lambda t=8.0: [rw.KeyNumber("Now", t), rw.Plot(rw.Line([0, 1], [0, t]))],
           t=rw.Slider(0, 10, play=True))"""
    with lab.open(lab.write(source)) as notebook:
        notebook.run_cell(0)
        explorer = notebook.explorer(0).settle()
        explorer.click("Play t")
        expect(explorer.root.locator(".rw-numbers strong")).to_have_text("10")
        expect(explorer.root.get_by_role("button", name="Play t")).to_be_visible()


def test_range_keyboard_and_point(running, demo):
    demo.drag(demo.control("span").locator("input[type=range]").first, 0.7)
    demo.control("count").locator("input[type=range]").press("ArrowUp")
    area, dot = (demo.root.locator(s).bounding_box() for s in (".plotarea_events", ".dot"))
    mouse = running.page.mouse
    mouse.move(dot["x"] + dot["width"] / 2, dot["y"] + dot["height"] / 2)
    mouse.down()
    mouse.move(area["x"] + 0.2 * area["width"], area["y"] - 5, steps=8)
    mouse.up()
    demo.settle()
    found = values(running)
    assert (found["span"], found["count"]) == ((8, 8), 4)
    assert found["spot"] == pytest.approx((2, 10), abs=0.1)


def test_axes_hold_during_a_drag(demo):
    ticks, marks = demo.ticks(), demo.marks()
    _, move = demo.grab(demo.sliders()[0])
    move(0.9, steps=200)
    demo.settle()
    assert (demo.ticks(), demo.marks() != marks) == (ticks, True)
    demo.page.mouse.up()
    assert "80" in demo.settle().ticks()
    for slope in ("1e-7", "2e-3", "5e-9"):
        demo.control("log").locator("input").check()
        demo.control("slope").locator(".rw-entry").fill(slope)
        demo.control("slope").locator(".rw-entry").press("Enter")
        assert demo.settle().layout_faults() == []
    assert "10⁻⁸" in demo.ticks()


def test_hover_reads_the_line(demo):
    area = demo.root.locator(".plotarea_events").bounding_box()
    demo.page.mouse.move(area["x"] + 0.7 * area["width"], area["y"] + 100, steps=3)
    expect(demo.root.locator(".rw-readout")).to_have_text(f"{HOSTILE}: (7, 7)")


def test_pin_preset_reset_and_copy(demo):
    demo.click("Pin")
    demo.root.get_by_label("Preset").select_option("Steep")
    expect(demo.root.locator(".rw-caption")).to_contain_text(f"pinned: {HOSTILE} = 1")
    expect(demo.root.locator(".curve .line")).to_have_count(2)
    demo.click("Copy as Python")
    expect(demo.root.locator(".rw-code")).to_contain_text("Copied.")
    assert re.match(
        r"demo\.set\(\s*slope=9\.0,", demo.page.evaluate("navigator.clipboard.readText()")
    )
    demo.click("Unpin")
    demo.click("Reset")
    expect(demo.root.locator(".curve .line")).to_have_count(1)
    expect(demo.control("slope").locator(".rw-entry")).to_have_value("1")


def test_downloads(demo):
    files = {}
    for kind in ("CSV", "SVG", "PNG"):
        with demo.page.expect_download() as download:
            demo.click(kind)
        files[download.value.suggested_filename] = download.value.path()
    assert pd.read_csv(files["demo.csv"]).y.tolist() == list(range(11))
    assert b"<svg" in files["demo.svg"].read_bytes()
    assert files["demo.png"].read_bytes().startswith(b"\x89PNG")


def test_zero_on_a_log_axis(demo):
    demo.control("log").locator("input").check()
    expect(demo.root.locator(".rw-caption")).to_contain_text("1 value")
    assert {"1", "10"} <= set(demo.settle().ticks())
    assert "NaN" not in "".join(demo.marks())


def test_every_mark_in_both_themes_and_a_narrow_window(running, demo):
    choose(demo, "gallery")
    expect(demo.root.locator(".bqplot.figure")).to_have_count(4)
    expect(demo.root.locator(".rw-table")).to_have_text(f"{HOSTILE}1.5")
    assert demo.settle().layout_faults() == []
    pictures = []
    for slope in ("0.2", "3", "0.2"):
        demo.control("slope").locator(".rw-entry").fill(slope)
        demo.control("slope").locator(".rw-entry").press("Enter")
        pictures.append(demo.settle().root.locator("image").evaluate(IMAGE_SIZE))
    assert pictures[0] == pictures[2] != pictures[1]
    stroke = "node => getComputedStyle(node).stroke"
    line = demo.root.locator(".curve .line").first
    light = line.evaluate(stroke)
    running.set_theme("dark")
    assert light == "rgb(0, 114, 178)" != line.evaluate(stroke)
    running.set_theme("light")
    running.page.set_viewport_size({"width": 850, "height": 768})
    faults = demo.settle().layout_faults()
    side, main = (demo.root.locator(name).bounding_box() for name in (".rw-side", ".rw-main"))
    running.page.set_viewport_size({"width": 1366, "height": 768})
    assert faults == []
    assert side["y"] + side["height"] <= main["y"]


def test_errors_progress_and_cancel(demo):
    marks = demo.marks()
    choose(demo, "broken")
    expect(demo.root.locator(".rw-error")).to_contain_text(f"ValueError: {HOSTILE}")
    assert demo.marks() == marks
    choose(demo, "slow")
    expect(demo.root.locator("progress")).to_have_attribute("value", "0.4")
    demo.click("Cancel")
    expect(demo.root.locator(".rw-status")).to_contain_text("Cancelled")
    choose(demo, "line")
    expect(demo.root.locator(".rw-error")).to_have_count(0)


def test_a_slider_works_while_a_cell_runs(running, demo):
    marks = demo.marks()
    running.run_cell(3, wait=False)
    running.explorer(0).drag(demo.sliders()[0])
    assert demo.marks() != marks
    assert not running.page.evaluate("window.finished")
    demo.drag(demo.control("count").locator("input[type=range]"))
    running.page.wait_for_function("window.finished")


def test_rerunning_a_cell_frees_its_old_widgets(running, demo):
    before = running.printed(4)
    for _ in range(5):
        running.run_cell(0)
        running.explorer(0).settle()
    assert running.printed(4) == before


def test_clicking_the_tree(running, demo):
    running.run_cell(5)
    tree = running.explorer(5).settle()
    part, marks = tree.root.locator("[data-event='R1']"), tree.marks()
    for state in ("failed", "perfect", ""):
        part.locator("circle").click(force=True)
        expect(part).to_have_attribute("data-state", state)
        assert (tree.settle().marks() == marks) == (state == "")
    part.press("Enter")
    expect(part).to_have_attribute("data-state", "failed")


def test_it_still_works_after_the_page_is_reloaded(running, demo):
    running.page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    running.page.reload()
    running.await_idle()
    explorer = running.explorer(0).settle()
    marks = explorer.marks()
    explorer.drag(explorer.sliders()[0], 0.05)
    assert explorer.marks() != marks
    running.errors.clear()  # JupyterLab itself logs the widgets of other outputs that are gone


def test_a_slow_first_frame_shows_its_status_and_then_one_view(lab):
    source = (
        "import time, relwidgets as rw\n"
        "rw.explore(lambda a=1: time.sleep(9 * (a == 1)) or rw.Line([0, 1], [0, a]), a=(1, 9))"
    )
    with lab.open(lab.write(source)) as notebook:
        notebook.run_cell(0, wait=False)
        expect(notebook.page.locator(".rw-status")).to_contain_text("Computing", timeout=60_000)
        notebook.page.wait_for_function("window.finished")
        assert len(notebook.explorer(0).settle().marks()) == 1
        assert "image/png" in notebook.outputs()[0][0]["data"]
        assert notebook.errors == []
