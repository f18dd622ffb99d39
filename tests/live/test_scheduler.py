import gc
import os
import subprocess
import sys
import threading
import time

import bqplot
import numba
import numpy as np
import pytest
from ipywidgets.widgets.widget import _instances

import relwidgets as rw


def flat(level):
    return rw.Plot(rw.Line([0, 1], [level, level]))


def drawn(explorer):
    figure = explorer._presenter.view._slots[0, 0].root.children[1]
    assert isinstance(figure, bqplot.Figure)
    return figure.marks[0].y[0]


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def status(explorer):
    return explorer._presenter.view._toolbar.status


def test_a_burst_computes_little_and_draws_the_last_value(keep):
    calls, gate = [], threading.Event()

    @keep
    @rw.explore(level=(0, 200))
    def explorer(level=0):
        calls.append(level)
        gate.wait(30)
        return flat(level)

    until(lambda: calls)
    for level in range(1, 201):  # these return although the function is still running
        explorer.set(level=level)
    gate.set()
    explorer.wait()
    assert calls == [0, 200]
    assert drawn(explorer) == 200


def test_frames_never_go_backwards(keep):
    @keep
    @rw.explore(level=(0, 200))
    def explorer(level=0):
        time.sleep(0.01 * (level % 3))
        yield flat(level)
        yield flat(level + 0.5)

    explorer.wait()
    seen = []
    explorer._presenter.view._slots[0, 0]._marks[0].observe(lambda c: seen.append(c.new[0]), "y")
    for level in range(1, 61):
        explorer.set(level=level)
        time.sleep(0.003)
    explorer.wait()
    assert seen == sorted(seen)
    assert seen[-2:] == [60, 60.5]


def test_a_new_request_ends_a_refinement(keep):
    closed, refining = [], threading.Event()

    @keep
    @rw.explore(level=(0, 9))
    def explorer(level=0):
        try:
            yield flat(level)
            while level == 0:
                refining.set()
                rw.progress(0.5)
                time.sleep(0.001)
        finally:
            closed.append(level)

    assert refining.wait(30)
    until(lambda: status(explorer) == {"state": "refining", "progress": 0.5})
    explorer.set(level=4)
    explorer.wait(30)
    assert (closed, drawn(explorer), status(explorer)["state"]) == ([0, 4], 4, "idle")


def test_of_many_quick_frames_the_last_is_drawn(keep):
    explorer = keep(rw.explore(lambda: (flat(level) for level in range(3000))))
    explorer.wait(30)
    assert drawn(explorer) == 2999


def test_cancel_discards_the_result_and_keeps_the_plot(keep):
    gate = threading.Event()
    explorer = keep(
        rw.explore(lambda level=1: (level == 1 or gate.wait(30)) and flat(level), level=(0, 9))
    )
    explorer.wait()
    explorer.set(level=2)
    until(lambda: status(explorer)["state"] == "computing")
    with pytest.raises(TimeoutError):
        explorer.wait(0.01)
    explorer.cancel()
    gate.set()
    explorer.wait()
    assert (drawn(explorer), status(explorer)["state"]) == (1, "cancelled")
    with pytest.warns(UserWarning, match="cancelled"):
        explorer.to_frame()
    explorer.set(level=3)
    explorer.wait()
    assert (drawn(explorer), status(explorer)["state"]) == (3, "idle")


@pytest.mark.parametrize(
    "error", [rw.InputError("too hot"), KeyError("too hot"), SystemExit("too hot")]
)
def test_an_error_shows_and_the_last_good_plot_stays(keep, error):
    @keep
    @rw.explore(level=(0, 9))
    def explorer(level=1):
        if level == 9:
            raise error
        return flat(level)

    explorer.wait()
    explorer.set(level=9)
    explorer.wait()
    summary = explorer._presenter.view._summary
    assert (explorer.error, drawn(explorer)) == (error, 1)
    assert "too hot" in summary.state["error"]
    assert ("in explorer, line" in summary.state["error"]) != isinstance(error, rw.InputError)
    with pytest.warns(UserWarning, match="too hot"):
        assert explorer.to_frame().y[0] == 1
    explorer.set(level=2)
    explorer.wait()
    assert (explorer.error, summary.state["error"], drawn(explorer)) == (None, "", 2)


def test_a_bare_numba_kernel_binds_and_says_that_it_compiles(keep, monkeypatch):
    monkeypatch.setattr("relwidgets.live._status.QUIET", 0)

    @numba.njit
    def kernel(power=2.0):
        x = np.linspace(0, 3, 4)
        return x, x**power

    explorer = keep(rw.explore(kernel, power=(1.0, 3.0)))
    until(lambda: status(explorer)["state"] == "compiling")
    assert explorer.to_frame().y.tolist() == [0, 1, 4, 9]


def test_making_many_explorers_leaves_no_threads_and_closing_no_widgets():
    gc.collect()
    threads, widgets = set(threading.enumerate()), set(_instances)

    def everything(log=False, point=(1, 1)):
        heat = rw.HeatMap([1, 2], [1, 2], np.eye(2))
        dots = rw.Scatter([1], [1], names=["a"])
        rows = [rw.Plot(heat, dots, y=rw.Axis(log=log)), rw.Table({"a": [1]})]
        return rows[:1] if log else rows

    explorers = [
        rw.explore(everything, log=False, point=rw.Point((1, 2), (1, 2))) for _ in range(100)
    ]
    for explorer in explorers:
        explorer.wait()
        assert explorer.error is None
    assert set(threading.enumerate()) <= threads
    for explorer in explorers:
        explorer.set(log=True)
    for explorer in explorers:
        explorer.close()
    assert set(_instances) == widgets
    assert set(threading.enumerate()) <= threads
    with pytest.raises(rw.InputError, match="closed"):
        explorers[0].set(log=False)


def test_users_parallel_kernels_take_turns_under_the_workqueue_layer():
    script = """
import numba, numpy as np, relwidgets as rw

@numba.njit(parallel=True, nogil=True)
def total(n):
    result = 0.0
    for i in numba.prange(n):
        result += np.sin(i)
    return result

explorers = [rw.explore(lambda n=1: total(n), n=(1, 10**7)) for _ in range(3)]
for n in range(10**6, 10**6 + 10):
    for explorer in explorers:
        explorer.set(n=n)
    explorers[0].wait()
print([explorer.wait() or explorer.error for explorer in explorers], numba.threading_layer())
"""
    env = os.environ | {"NUMBA_THREADING_LAYER": "workqueue"}
    done = subprocess.run(
        [sys.executable, "-c", script], env=env, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout.strip()) == (0, "[None, None, None] workqueue"), (
        done.stderr
    )
