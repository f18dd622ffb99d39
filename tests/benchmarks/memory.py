"""Time and peak memory of the paper's full size, in a fresh process."""

import subprocess
import sys

_SCRIPT = """
import resource, sys, time
import relwidgets as rw

def peak():
    size = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if sys.platform == "linux":  # there, ru_maxrss is inherited from the parent process
        size = 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
    return size / 1e6

study = rw.papers.borges.study()
study.run(64)
before, start = peak(), time.perf_counter()
result = study.run(5_000_000)
print(f"5,000,000 samples at 155 times: {time.perf_counter() - start:.1f} s")
print(f"peak memory {peak():.0f} MB, of which {before:.0f} MB before the run")
print(f"NumPy would hold {5e6 * 155 * 8 / 1e6:.0f} MB of values for the same band")
print(f"bound on the streamed band's error: {(result.band_error / result.lower).max():.1e} "
      f"of the lower edge, {(result.band_error / (result.upper - result.lower)).max():.1e} "
      "of the band's width")
"""


def main():
    warm_up = "import relwidgets as rw; rw.papers.borges.study().run(120_000)"
    for script in (warm_up, _SCRIPT):
        subprocess.run([sys.executable, "-c", script], check=True, timeout=600)
