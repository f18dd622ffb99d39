import pytest

from tests.browser.lab import open_lab
from tests.browser.servers import find_chromium, open_browser
from tests.conftest import require


@pytest.fixture(scope="package")
def browser():
    require(find_chromium(), "Chromium is not on PATH; install it, or set RELWIDGETS_CHROMIUM")
    with open_browser() as started:
        yield started


@pytest.fixture(scope="package")
def lab(browser, tmp_path_factory):
    with open_lab(tmp_path_factory.mktemp("lab"), browser=browser) as running:
        yield running
