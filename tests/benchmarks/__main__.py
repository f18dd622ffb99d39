"""Run all benchmarks, or those named: python -m tests.benchmarks [study memory latency ...]"""

import importlib
import pkgutil
import platform
import sys
from pathlib import Path

from relwidgets.core._parallel import cpu_quota

NAMES = [
    module.name
    for module in pkgutil.iter_modules([str(Path(__file__).parent)])
    if module.name not in ("__main__", "timing")
]

print(f"{platform.platform()}, Python {platform.python_version()}, {cpu_quota()} CPUs")
for name in sys.argv[1:] or NAMES:
    print(f"\n## {name}")
    importlib.import_module(f".{name}", __package__).main()
