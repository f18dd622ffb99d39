import subprocess
import sys

import numba
import numpy as np
import pytest
from scipy.stats import qmc

import relwidgets as rw
from relwidgets.core import _parallel, _vector_math
from relwidgets.core._errors import Cancelled
from relwidgets.core._progress import checkpoint, monitored, stage
from relwidgets.core._sampling import SamplingPlan, piece_generator


def apply(helper, values):
    @numba.njit
    def loop(values):
        return np.array([helper(value) for value in values])

    return loop(values)


def test_exponentials_match_numpy():
    x = np.linspace(-1020, 999, 100_001)
    np.testing.assert_allclose(apply(_vector_math.exp2, x), np.exp2(x), rtol=2e-8)
    x = np.geomspace(1e-300, 1e250, 100_001)
    np.testing.assert_allclose(apply(_vector_math.one_minus_exp, x), -np.expm1(-x), rtol=2e-8)
    x = np.linspace(-100, 100, 100_001, dtype=np.float32)
    np.testing.assert_allclose(
        apply(_vector_math.exp2_single, x), np.exp2(x.astype(float)), rtol=3e-7
    )
    assert apply(_vector_math.exp2, np.array([-1e300, -np.inf])).tolist() == [0, 0]


@pytest.mark.parametrize("method", ["sobol", "random"])
def test_a_small_plan_is_the_start_of_a_large_one(method):
    small, large = (np.hstack(list(SamplingPlan(n, method, 3).chunks(5))) for n in (100, 9000))
    assert large.shape == (5, 9000)
    assert 0 < large.min() < large.max() < 1
    np.testing.assert_array_equal(small, large[:, :100])


def test_any_sobol_chunk_equals_scipys_points_at_that_position():
    found = SamplingPlan(10**6, "sobol", 5).chunk(7, 43)
    for replicate in range(8):
        engine = qmc.Sobol(7, rng=piece_generator(5, replicate)).fast_forward(43 * 512)
        np.testing.assert_array_equal(found[:, replicate::8].T, engine.random(512) + 2.0**-31)


def test_each_sobol_replicate_fills_every_stratum_once():
    points = np.hstack(list(SamplingPlan(8 * 1024, "sobol", 0).chunks(6)))
    for replicate in range(8):
        strata = np.sort(np.floor(points[:, replicate::8] * 1024), axis=1)
        assert (strata == np.arange(1024)).all()


@pytest.mark.parametrize(
    ("files", "limited"),
    [
        ({"cpu.max": "50000 100000"}, True),
        ({"cpu.max": "max 100000"}, False),
        ({"cpu/cpu.cfs_quota_us": "100000", "cpu/cpu.cfs_period_us": "100000"}, True),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, False),
    ],
)
def test_cpu_quota_reads_cgroups(tmp_path, files, limited):
    unlimited = _parallel.cpu_quota(tmp_path)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert _parallel.cpu_quota(tmp_path) == (1 if limited else unlimited)


def test_chunks_come_in_order_with_progress(monkeypatch):
    monkeypatch.setenv("RELWIDGETS_THREADS", "3")
    reports = []
    with monitored(reports.append), stage(0.5, 1):
        assert list(_parallel.map_chunks(lambda x: x * x, range(4), 4)) == [0, 1, 4, 9]
    assert reports == [0.625, 0.75, 0.875, 1]


def test_cancelling_reaches_the_pool_threads(monkeypatch):
    monkeypatch.setenv("RELWIDGETS_THREADS", "2")
    finished = []

    def refuse(_fraction):
        raise Cancelled

    with monitored(refuse), pytest.raises(Cancelled):
        list(_parallel.map_chunks(lambda x: (checkpoint(), finished.append(x)), range(50), 50))
    assert not finished


def test_bad_thread_setting(monkeypatch):
    monkeypatch.setenv("RELWIDGETS_THREADS", "many")
    with pytest.raises(rw.InputError, match="RELWIDGETS_THREADS"):
        _parallel.thread_count()


def test_editing_a_helper_in_another_file_recompiles_the_kernel(tmp_path):
    imports = "from relwidgets.core._jit import helper, kernel\n"
    (tmp_path / "main.py").write_text(
        f"{imports}from other import value\n@kernel\ndef top():\n    return value()\nprint(top())"
    )
    for number in ("1", "22"):
        (tmp_path / "other.py").write_text(f"{imports}@helper\ndef value():\n    return {number}")
        assert (
            subprocess.check_output([sys.executable, tmp_path / "main.py"], text=True).strip()
            == number
        )
