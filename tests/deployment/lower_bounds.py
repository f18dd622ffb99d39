"""Runs the tests with each dependency at the lowest version that pyproject.toml allows."""

import subprocess
import tomllib

from tests.conftest import REFERENCE

from .environments import clone, new_environment, run


def main(folder):
    source, tools = clone(folder / "source"), new_environment(folder / "environment")
    project = tomllib.loads((source / "pyproject.toml").read_text())["project"]
    wanted = project["dependencies"] + project["optional-dependencies"]["dask"]
    lowest = [line.split(",")[0].replace(">=", "==") for line in wanted]
    print(*lowest, flush=True)
    run(tools / "pip", "install", "-e", f"{source}[test]", *lowest)
    command = ["env", f"RELWIDGETS_REFERENCE_DIR={REFERENCE}", tools / "pytest", "-q", "--tb=short"]
    subprocess.run(command, cwd=source, check=True)
