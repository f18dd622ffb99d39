"""Reads and drags one explorer on a page."""

from playwright.sync_api import expect

from tests.browser.servers import TIMEOUT

MARKS = ".bqplot .curve .line, .bqplot image, .bqplot .object_grp"


class PageExplorer:
    def __init__(self, page, root):
        self.page, self.root = page, root

    @property
    def name(self):
        return self.root.locator(".rw-toolbar").get_attribute("data-name")

    def centre(self):
        self.root.evaluate("node => node.scrollIntoView({block: 'center'})")

    def settle(self):
        """Wait until something is drawn and nothing has changed for a while."""
        self.root.locator(MARKS).first.wait_for(state="attached")
        self.centre()
        self.root.evaluate(
            """(root, limit) => new Promise((resolve, reject) => {
                const start = performance.now();
                let last = start;
                const observer = new MutationObserver(() => last = performance.now());
                observer.observe(root, {subtree: true, attributes: true, childList: true});
                const timer = setInterval(() => {
                    const now = performance.now();
                    const calm = now - last > 800 && !root.querySelector('[data-busy=true]');
                    if (!calm && now - start < limit) return;
                    clearInterval(timer);
                    observer.disconnect();
                    calm ? resolve() : reject(new Error('the explorer never came to rest'));
                }, 30);
            })""",
            TIMEOUT,
        )
        return self

    def marks(self):
        return self.root.locator(MARKS).evaluate_all(
            "all => all.map(n => ['d', 'href', 'transform'].map(a => n.getAttribute(a)).join())"
        )

    def ticks(self):
        return self.root.locator(".bqplot .tick text").all_text_contents()

    def control(self, name):
        return self.root.locator(f"[data-control='{name}']")

    def sliders(self):
        return self.root.locator("input[type=range]:visible").all()

    def click(self, text):
        self.root.get_by_role("button", name=text, exact=True).click()

    def grab(self, slider):
        """Press the mouse on a slider's thumb. Returns where that is, and a function to move it."""
        box = slider.bounding_box()
        start = slider.evaluate("input => input.value / input.max")

        def move(fraction, steps=1):
            x = box["x"] + 7 + fraction * (box["width"] - 14)
            self.page.mouse.move(x, box["y"] + box["height"] / 2, steps=steps)

        move(start)
        self.page.mouse.down()
        return start, move

    def drag(self, slider, distance=0.25):
        summary = self.root.locator(".rw-summary")
        drawn = summary.get_attribute("data-request")
        start, move = self.grab(slider)
        move(start + (distance if start < 0.5 else -distance), steps=6)
        self.page.mouse.up()
        expect(summary).not_to_have_attribute("data-request", drawn)
        self.settle()

    def layout_faults(self):
        """Texts that overlap or are cut off, and anything that does not fit the window."""
        return self.root.evaluate(
            """root => {
                const faults = [];
                for (const figure of root.querySelectorAll('.bqplot.figure, .rw-tree svg')) {
                    const frame = figure.getBoundingClientRect();
                    const texts = [...figure.querySelectorAll('text')]
                        .map(node => [node.textContent, node.getBoundingClientRect()])
                        .filter(([text, box]) => text && box.width);
                    texts.forEach(([text, a], index) => {
                        const outside = a.left < frame.left - 1 || a.right > frame.right + 1
                            || a.top < frame.top - 1 || a.bottom > frame.bottom + 1;
                        if (outside && !figure.closest('.rw-tree'))  // a tree can be panned
                            faults.push(`"${text}" is cut off`);
                        for (const [other, b] of texts.slice(index + 1))
                            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
                                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3)
                                faults.push(`"${text}" overlaps "${other}"`);
                    });
                }
                for (const tick of root.querySelectorAll('.tick text'))
                    if (/e[+-][0-9]/.test(tick.textContent)) faults.push(tick.textContent);
                if (root.scrollWidth > root.clientWidth + 1) faults.push('it scrolls sideways');
                return faults;
            }"""
        )
