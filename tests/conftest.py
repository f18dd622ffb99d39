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
