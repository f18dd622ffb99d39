"""Run all benchmarks, or those named: python -m tests.benchmarks [study memory latency ...]"""

import platform
import sys

from relwidgets.core._parallel import cpu_quota

from . import fault_trees, first_plot, latency, life_data, memory, study

BENCHMARKS = {
    "study": study,
    "memory": memory,
    "fault_trees": fault_trees,
    "life_data": life_data,
    "latency": latency,
    "first_plot": first_plot,
}

print(f"{platform.platform()}, Python {platform.python_version()}, {cpu_quota()} CPUs")
for name in sys.argv[1:] or BENCHMARKS:
    print(f"\n## {name}")
    BENCHMARKS[name].main()
