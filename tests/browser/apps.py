"""Drives the apps of `relwidgets serve`."""

import sys

from tests.browser.explorer import PageExplorer
from tests.browser.servers import TIMEOUT, Tab, running


def serving(folder, *arguments):
    return running([sys.executable, "-m", "relwidgets", "serve", *arguments], folder)


class Visitor(Tab):
    def __init__(self, browser, address, path="", **options):
        super().__init__(browser, address, **options)
        self.block_outside()
        self.response = self.page.goto(f"{address}/{path}", wait_until="commit")

    def explorer(self, index=0):
        root = self.page.locator(".rw-explorer").nth(index)
        root.wait_for(timeout=2 * TIMEOUT)
        return PageExplorer(self.page, root).settle()
