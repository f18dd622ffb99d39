"""Every request to another address is blocked in these tests, and none may even be tried."""

import time

import nbformat
import pytest
from playwright.sync_api import expect

from relwidgets import cli
from relwidgets.core._resources import bundled
from tests.browser.apps import Visitor, serving
from tests.browser.servers import Tab

DOUBLE = """
import relwidgets as rw

@rw.explore(x=(0, 100))
def double(x=0):
    return [rw.KeyNumber("Twice", 2 * x), rw.Plot(rw.Line([0, 1], [0, 2 * x]))]

double
"""

ANSWER_LATE = """
import time, comm, ipywidgets

def late(channel, message):
    time.sleep(5)
    ipywidgets.Widget.handle_control_comm_opened(channel, message)

comm.get_comm_manager().register_target("jupyter.widget.control", late)
"""


def test_the_gallery_leads_to_a_live_app_without_code(browser, tmp_path):
    with serving(tmp_path) as (address, _):
        visitor = Visitor(browser, address)
        count = len(list(bundled("notebooks").glob("*.ipynb")))
        expect(visitor.page.locator(".card[href] img")).to_have_count(count)
        visitor.page.get_by_text("Start here").click()
        explorer = visitor.explorer()
        before = explorer.marks()
        explorer.drag(explorer.sliders()[0])
        assert (explorer.marks() != before, explorer.layout_faults()) == (True, [])
        text = visitor.page.inner_text("body")
        assert not [
            word for word in ("import", "Run All", "rw.explore", "\\frac") if f"{word} " in text
        ]
        with visitor.page.expect_download() as download:
            explorer.click("CSV")
        assert download.value.path().read_text("utf-8-sig").startswith("plot,series")
        assert (visitor.errors, visitor.outside) == ([], [])
        visitor.page.get_by_text("4. Fuzzy arithmetic").click()
        assert visitor.explorer().name == "fuzzy_calculator"
        visitor.context.close()


@pytest.mark.timeout(600)
def test_ten_visitors_each_have_their_own_sliders(browser, tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(DOUBLE)])
    nbformat.write(notebook, tmp_path / "double.ipynb")
    options = ("double.ipynb", "--max-visitors=10", "--token=ours")
    with serving(tmp_path, *options) as (address, _):
        stranger = Visitor(browser, address)
        assert "/login" in stranger.response.url
        visitors = [Visitor(browser, address, "?token=ours") for _ in range(10)]
        eleventh = Visitor(browser, address, "?token=ours")
        assert eleventh.response.status == 503
        for number, visitor in enumerate(visitors, start=1):
            box = visitor.explorer().control("x").locator("input[type=text]")
            box.fill(str(number))
            box.press("Enter")
        for number, visitor in enumerate(visitors, start=1):
            expect(visitor.page.locator(".rw-numbers strong")).to_have_text(str(2 * number))
            assert (visitor.errors, visitor.outside) == ([], [])

        visitors[0].context.unroute_all()  # a routed page cannot send its farewell
        visitors[0].page.goto("about:blank")  # leaving frees the place
        deadline = time.monotonic() + 60
        while eleventh.page.reload(wait_until="commit").status == 503:
            assert time.monotonic() < deadline
            eleventh.page.wait_for_timeout(500)
        for visitor in (stranger, *visitors, eleventh):
            visitor.context.close()


def test_a_page_waits_for_a_slow_kernel_without_flooding_it(browser, tmp_path):
    cells = [nbformat.v4.new_code_cell(source) for source in (DOUBLE, ANSWER_LATE)]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "slow.ipynb")
    with serving(tmp_path, "slow.ipynb") as (address, _):
        visitor, sent = Visitor(browser, address), []
        visitor.page.on("websocket", lambda ws: ws.on("framesent", lambda data: sent.append(data)))
        assert visitor.explorer().name == "double"
        assert ('"request_states"' in str(sent), '"request_state"' in str(sent)) == (True, False)
        visitor.context.close()


def test_a_handout_shows_its_figures_and_formulas_offline(browser, tmp_path):
    handout = tmp_path / "handout.html"
    assert cli.main(["export", "8", "-o", str(handout)]) == 0
    tab = Tab(browser, handout.as_uri()).block_outside()
    tab.page.goto(handout.as_uri())
    widths = tab.page.locator("figure img").evaluate_all("all => all.map(i => i.naturalWidth)")
    assert (len(widths), min(widths) > 1000) == (4, True)
    assert tab.page.locator("math[display=block]").bounding_box()["height"] > 30
    assert "def cost_rate" in tab.page.inner_text("body")
    assert (tab.errors, tab.outside) == ([], [])
    tab.context.close()
