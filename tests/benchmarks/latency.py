"""Slider to repainted plot, in real JupyterLab, for every explorer of every notebook.

Each visible slider is held and moved in steps, with a random pause before each. Every fifth pause
is long enough for a refinement to start. A step lasts from the browser's input event to the paint
that follows the frame's last change to the page. The peer is the floor: a bare ipywidgets slider
and bqplot line.

On a virtual machine, other guests can take the CPU. Each row gives the share of CPU time that was
stolen, and above 10 % it is measured up to twice more; the attempt with least theft is reported.
"""

import os
import random
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from playwright import sync_api as playwright

from tests.browser.lab import open_lab
from tests.conftest import REFERENCE

STEPS = 60
BUDGET = 100

_FLOOR = """
import bqplot, ipywidgets, numpy as np
x, scales = np.linspace(0, 1, 155), {name: bqplot.LinearScale(min=0, max=1) for name in "xy"}
line = bqplot.Lines(x=x, y=x, scales=scales)
slider = ipywidgets.FloatSlider(1, min=0.2, max=5, step=0.01)
slider.observe(lambda change: setattr(line, "y", x ** change.new), "value")
ipywidgets.VBox([slider, bqplot.Figure(marks=[line])]).add_class("floor")
"""

# The key numbers' request number changes once a frame's messages are all in. bqplot then draws
# in a timer, so a step lasts until two animation frames pass with no change.
_WATCH = """root => {
    const request = () => root.querySelector('.rw-summary')?.dataset.request;
    const afterPaint = new MessageChannel();
    const tick = () => requestAnimationFrame(() => afterPaint.port2.postMessage(0));
    let step = null;
    const begin = event => step = {began: event.timeStamp, before: request(), quiet: 0};
    const observer = new MutationObserver(records => {
        const drawn = record => (record.target.parentElement ?? record.target)
            .closest('.bqplot, .rw-summary, .rw-panel');
        if (!step || !records.some(drawn)) return;
        step.changed = true;
        if (!step.ticking) tick();
        step.ticking = true;
    });
    afterPaint.port1.onmessage = () => {
        if (step.changed) Object.assign(step, {painted: performance.now(), quiet: 0});
        else step.quiet++;
        step.changed = false;
        const complete = step.before === undefined || request() !== step.before;
        if (!complete || step.quiet < 2) return tick();
        console.debug(`step ${step.painted - step.began}`);
        step = null;
    };
    observer.observe(root, {subtree: true, attributes: true, childList: true});
    document.addEventListener('pointermove', begin, true);
    window.stopWatching = () => {
        observer.disconnect();
        document.removeEventListener('pointermove', begin, true);
    };
}"""


def _time_steps(page, root, move, start, count, stride=0.02):
    """Nothing is asked of the page during a step, because that would take the CPU from it."""
    pauses, times = random.Random(0), []
    direction = 1 if start < 0.5 else -1
    reach = min(5, int(0.5 / stride) - 1) or 1
    root.evaluate(_WATCH)
    for step in range(count):
        time.sleep(pauses.uniform(0.35, 0.55) if step % 5 == 4 else pauses.uniform(0, 0.1))
        try:
            with page.expect_console_message(
                lambda m: m.text.startswith("step "), timeout=5000
            ) as got:
                move(start + direction * stride * (1 + abs(step % (2 * reach) - reach)))
        except playwright.TimeoutError:
            if not root.locator(".rw-error").count():
                raise
            break  # the value is refused, so there is no frame to time
        times.append(float(got.value.text.split()[1]))
    page.evaluate("stopWatching()")
    move(start)
    page.mouse.up()
    return times


def _cpu_ticks():
    """Busy and stolen ticks, where the system counts them."""
    stat = Path("/proc/stat")
    ticks = list(map(int, stat.read_text().split()[1:9])) if stat.exists() else [0] * 8
    return np.array([sum(ticks[:3]), ticks[7]])


def _calmest(measure):
    attempts = []
    while len(attempts) < 3 and all(stolen > 0.1 for stolen, _ in attempts):
        before, times = _cpu_ticks(), measure()
        busy, stolen = _cpu_ticks() - before
        attempts.append((stolen / max(1, busy + stolen), times))
    return min(attempts)


def _time_floor(page):
    thumb = page.locator(".noUi-handle").bounding_box()
    x, y = thumb["x"] + thumb["width"] / 2, thumb["y"] + thumb["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    root = page.locator(".floor")
    return _time_steps(page, root, lambda at: page.mouse.move(x + 200 * at, y), 0, STEPS)


def _time_explorer(explorer):
    sliders, times = explorer.sliders(), []
    for slider in sliders:
        stride = max(0.02, 1 / float(slider.get_attribute("max")))  # at least one position
        start, move = explorer.grab(slider)
        times += _time_steps(
            explorer.page, explorer.root, move, start, -(-STEPS // len(sliders)), stride
        )
        time.sleep(0.5)  # letting go refits the axes and refines
    return times


def _report(name, stolen, times, floor):
    median, tail = np.percentile(times, [50, 95])
    over = "  OVER BUDGET" if tail >= BUDGET else ""
    ratio = tail / np.percentile(floor, 95)
    print(f"{name:42} {median:6.0f} {tail:6.0f} {ratio:8.1f}× {stolen:7.0%}{over}", flush=True)


def main():
    wanted = os.environ.get("RELWIDGETS_EXPLORERS", "").split()
    with tempfile.TemporaryDirectory() as folder, open_lab(folder) as lab:
        names = sorted(path.name for path in lab.notebooks.glob("*.ipynb"))
        print(f"{'milliseconds':42} median    p95  to floor  stolen")
        with lab.open(lab.write(_FLOOR)) as notebook:
            notebook.run_cell(0)
            notebook.page.wait_for_selector(".floor .curve .line", state="attached")
            time.sleep(1)
            stolen, floor = _calmest(partial(_time_floor, notebook.page))
        _report("floor: ipywidgets slider and bqplot line", stolen, floor, floor)
        if (large := REFERENCE / "openpsa" / "jbd9601.xml").exists():  # 533 events
            source = f"rw.explorers.fault_tree(rw.faulttree.read_openpsa({str(large)!r}))"
            names.append(lab.write(f"import relwidgets as rw\n{source}"))
        for name in names:
            if wanted and not any(
                word in (lab.notebooks / name).read_text("utf-8") for word in wanted
            ):
                continue
            with lab.open(name) as notebook:
                notebook.run_all()
                for explorer in notebook.explorers():
                    if wanted and explorer.name not in wanted:
                        continue
                    measured = _calmest(partial(_time_explorer, explorer))
                    _report(
                        f"{name[:2] if name[0].isdigit() else large.stem} {explorer.name}",
                        *measured,
                        floor,
                    )
