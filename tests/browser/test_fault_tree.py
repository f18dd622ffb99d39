import os

import pytest
from playwright.sync_api import expect

LABEL = "<img src=x onerror=window.hacked=1>"
TWO_TOPS = f"""<opsa-mef><define-fault-tree name="t">
<define-gate name="one"><and><event name="A"/><event name="B"/></and></define-gate>
<define-gate name="two"><or><event name="A"/><event name="B"/></or></define-gate>
<define-basic-event name="A"><label>{LABEL.replace("<", "&lt;")}</label><float value="0.5"/>
</define-basic-event><define-basic-event name="B"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


@pytest.fixture(scope="module")
def running(lab):
    with lab.open(lab.write("import relwidgets as rw\nrw.explorers.fault_tree()")) as notebook:
        notebook.run_cell(0)
        yield notebook


@pytest.fixture
def bench(running):
    explorer = running.explorer(0)
    explorer.click("Reset")
    yield explorer.settle()
    assert (running.errors, running.outside) == ([], [])
    assert not running.page.evaluate("window.hacked")


def probability(bench):
    return bench.root.locator(".rw-numbers strong").first


def test_typing_a_tree(bench):
    bench.root.locator("textarea").fill("A & ~B\nA = 0.5\nB = 0.2")
    bench.click("Apply")
    expect(probability(bench)).to_have_text("0.4")
    bench.root.locator("textarea").fill("A & (")
    bench.click("Apply")
    expect(bench.root.locator(".rw-error")).to_contain_text("line 1")


def test_uploading_and_choosing_a_top_gate(bench):
    file = {"name": "two.xml", "mimeType": "text/xml", "buffer": TWO_TOPS.encode("utf-16")}
    bench.root.locator("input[type=file]").set_input_files(file)
    bench.root.get_by_role("cell", name="two").click()
    expect(probability(bench)).to_have_text("0.6")
    expect(bench.root.locator("[data-event='A'] title")).to_have_text(f"A: {LABEL}")


def test_keyboard_folds_walks_and_clicks(bench):
    keys, events = bench.page.keyboard, bench.root.locator(".rw-event")
    bench.root.locator("[data-gate='FTop']").focus()
    keys.press("ArrowDown")
    keys.press("Enter")
    expect(events).to_have_count(5)
    for key in ("ArrowRight", "ArrowDown", "Enter"):
        keys.press(key)
    expect(bench.root.locator("[data-event='U3']")).to_have_attribute("data-state", "failed")
    expect(probability(bench)).to_have_text("1")


def test_a_tree_of_500_events(bench, openpsa):
    bench.root.locator("input[type=file]").set_input_files(openpsa / "jbd9601.xml")
    expect(probability(bench)).to_have_text("0.755091", timeout=60_000)
    sheet, content = bench.root.locator(".rw-tree svg"), bench.root.locator(".rw-tree svg > g")
    bench.root.get_by_label("Search the tree").fill("e500")
    expect(bench.root.locator(".rw-marked").first).to_be_attached()
    frame, found = (
        sheet.bounding_box(),
        bench.root.locator(".rw-marked circle").first.bounding_box(),
    )
    assert frame["x"] < found["x"] < frame["x"] + frame["width"]
    assert frame["y"] < found["y"] < frame["y"] + frame["height"]

    row = bench.root.locator("tbody tr").nth(1)
    row.wait_for()
    names = set(bench.settle().root.locator("tbody tr td").nth(2).inner_text().split(", "))
    row.click()
    expect(row).to_have_attribute("aria-selected", "true")
    marked = bench.settle().root.locator(".rw-marked")
    assert set(marked.evaluate_all("all => all.map(node => node.dataset.event)")) == names
    if folder := os.environ.get("RELWIDGETS_SCREENSHOTS"):
        bench.root.screenshot(path=f"{folder}/large_tree.png")

    transforms = [content.get_attribute("transform")]
    bench.click("−")
    transforms.append(content.get_attribute("transform"))
    bench.page.mouse.move(frame["x"] + 300, frame["y"] + 10)
    bench.page.mouse.down()
    bench.page.mouse.move(frame["x"] + 400, frame["y"] + 60, steps=3)
    bench.page.mouse.up()
    assert len({*transforms, content.get_attribute("transform")}) == 3
    bench.click("Unfold")
    bench.settle()
    assert bench.root.locator(".rw-event").count() > 500
    bench.drag(bench.sliders()[0])
    expect(probability(bench)).not_to_have_text("0.755091")
