import hashlib
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parent.parent


def _cache_keyed_on_sources():
    """numba's own cache key misses edits to helpers in other files."""
    digest = hashlib.sha256()
    for path in sorted((ROOT / "relwidgets").rglob("*.py")):
        if b"_jit" in (source := path.read_bytes()) or path.name in ("_jit.py", "_parts.py"):
            digest.update(source)
    return Path(tempfile.gettempdir()) / f"relwidgets-numba-{digest.hexdigest()[:16]}"


os.environ["NUMBA_CACHE_DIR"] = str(_cache_keyed_on_sources())

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture
def keep():
    """Pass an explorer through this, and it is closed after the test."""
    explorers = []
    yield lambda explorer: explorers.append(explorer) or explorer
    for explorer in explorers:
        explorer.close()


def require(available, reason):
    """Skip for want of something from outside, except in CI, where it must be there."""
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


REFERENCE = Path(os.environ.get("RELWIDGETS_REFERENCE_DIR", ROOT.parent / "shared"))


def _reference(name):
    folder = REFERENCE / name
    require(folder.is_dir(), f"{folder} is missing; set RELWIDGETS_REFERENCE_DIR")
    return folder


@pytest.fixture(scope="session")
def openpsa():
    return _reference("openpsa")


@pytest.fixture(scope="session")
def public_data():
    """Reads one of the public data sets by name."""
    import relwidgets as rw

    return lambda name: rw.read_table(_reference("data") / f"{name}.csv")
