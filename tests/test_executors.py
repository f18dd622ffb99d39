"""Large runs on the caller's executor must equal local ones, bit for bit."""

import multiprocessing
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numba
import numpy as np
import psutil
import pytest
from distributed import Client, LocalCluster
from scipy import stats

import relwidgets as rw
from relwidgets.aging import AgingStudy, FixedPart, LifetimePart, Normal, WeibullPart
from relwidgets.core import _executor, _summary
from relwidgets.core._errors import Cancelled
from relwidgets.core._progress import monitored


def mixed_study():
    parts = {
        "P": WeibullPart(Normal(8, 1), stats.lognorm(0.2, scale=2), kind="pump"),
        "Fitted": rw.lifedata.fit([3, 5, 6, 8, 9, 13]),
        "Mains": LifetimePart(stats.expon(scale=5)),
        "Diesel": FixedPart(stats.beta(8, 30)),
    }
    return AgingStudy("P & Fitted | Mains & Diesel", parts, [1, 4, 9], replacements={"P": 5})


def divider(function):
    return rw.tolerance.Device(function, [1, 2], [(0.32, 0.35)], np.diag([0.02, 0.02]) ** 2)


def ratio(parts):
    return parts[0] / (parts[0] + parts[1])


RUNS = {
    "study": lambda **on: mixed_study().run(10_001, 3, **on).to_frame(),
    "random": lambda **on: mixed_study().run(9000, sampling="random", **on).standard_error,
    "importance": lambda **on: mixed_study().importance(5000, by="kind", **on).to_frame(),
    "sensitivity": lambda **on: mixed_study().sensitivity(4700, **on).total,
    "lambda": lambda **on: divider(lambda p: ratio(p)).production_yield(samples=5000, **on),
    "numba": lambda **on: divider(numba.njit(ratio)).production_yield(samples=50_000, **on),
    "filter": lambda **on: rw.papers.bobalo.device().production_yield(samples=10**6, **on),
    "ensemble": lambda **on: rw.contamination.ensemble([1, 2], paths=66_001, **on).peak_risk,
}


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1"
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        yield client


def test_processes_give_the_local_result():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for name, run in RUNS.items():
            assert np.all(run(executor=pool) == run()), name


def test_dask_gives_the_local_result_even_if_a_worker_is_lost(client, monkeypatch):
    for name in ("study", "lambda"):
        assert np.all(RUNS[name](executor=client) == RUNS[name]()), name

    monkeypatch.setattr(_summary, "EXACT_VALUES", 0)  # streamed, as large runs are
    monkeypatch.setattr(_summary, "_PILOT_VALUES", 0)
    study, lost = mixed_study(), []
    workers = [psutil.Process(nanny.pid) for nanny in client.cluster.workers.values()]

    def lose_one(fraction):
        if fraction is not None and 0.1 < fraction < 0.5 and not lost:
            workers[0].kill()
            lost.append(fraction)

    with monitored(lose_one):
        remote = study.run(1_100_000, executor=client)
    local = study.run(1_100_000)
    assert (len(lost), workers[0].is_running()) == (1, False)
    assert remote.to_frame().equals(local.to_frame())
    assert np.array_equal(remote.band_error, local.band_error)


def test_cancelling_leaves_no_work_behind():
    started, release = [], threading.Event()

    class Slow(ThreadPoolExecutor):
        def submit(self, *_):
            return super().submit(lambda: started.append(1) or release.wait(30))

    def cancel(_):
        raise Cancelled

    with Slow(1) as pool:
        with monitored(cancel), pytest.raises(Cancelled):
            list(_executor.map_pieces(len, 1000, pool))
        release.set()
    assert len(started) <= 1


def test_refusals_name_the_cause():
    lock = threading.Lock()
    with pytest.raises(rw.InputError, match="executor must be"):
        mixed_study().run(executor=4)
    with pytest.raises(rw.InputError, match="a worker has relwidgets"):
        _executor._run_task("0.0", b"", range(1))
    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(rw.InputError, match="cannot be sent"):
            divider(lambda p: lock and ratio(p)).production_yield(executor=pool)
        with pytest.raises(rw.InputError, match="returns NaN"):
            divider(lambda p: ratio(p) if p[0] < 1.03 else np.nan).production_yield(executor=pool)
