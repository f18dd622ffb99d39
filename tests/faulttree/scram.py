"""SCRAM, the oracle and the speed baseline."""

import shutil
import subprocess
from xml.etree import ElementTree

from tests.conftest import require


def report(paths, *options, timeout=60):
    require(shutil.which("scram"), "SCRAM is not on PATH; it is the Debian package scram")
    command = ["scram", "--bdd", "--probability", "true", *options, *map(str, paths)]
    done = subprocess.run(command, capture_output=True, timeout=timeout)
    assert done.returncode == 0, done.stderr.decode()
    return ElementTree.fromstring(done.stdout)


def probability(*paths):
    products = report(paths, "--ccf", "true", "-l", "1").find(".//sum-of-products")
    return float(products.get("probability"))
