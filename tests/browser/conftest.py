import pytest

from tests.browser.lab import find_chromium, open_lab
from tests.conftest import require


@pytest.fixture(scope="package")
def lab(tmp_path_factory):
    require(find_chromium(), "Chromium is not on PATH; install it, or set RELWIDGETS_CHROMIUM")
    with open_lab(tmp_path_factory.mktemp("lab")) as running:
        yield running
