import os

import pytest

from tests.browser.lab import find_chromium, open_lab


@pytest.fixture(scope="package")
def lab(tmp_path_factory):
    if not find_chromium():
        refuse = pytest.fail if os.environ.get("CI") else pytest.skip
        refuse("Chromium is not on PATH; install it, or set RELWIDGETS_CHROMIUM to its path")
    with open_lab(tmp_path_factory.mktemp("lab")) as running:
        yield running
