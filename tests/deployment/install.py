"""Installs from a wheel, an sdist and a git URL, without Node, and uses the read-only result."""

import json
import os
import sys

from tests.browser.lab import open_lab

from .environments import clone, drag_first_explorer, new_environment, path_without_node, run

# Root ignores file permissions until it gives up this capability.
AS_A_USER = ("setpriv", "--bounding-set=-dac_override") if os.geteuid() == 0 else ()


def main(folder):
    source, path = clone(folder / "source"), path_without_node(folder / "path")
    run(sys.executable, "-m", "build", "--outdir", folder, source, PATH=path)
    origins = {
        "wheel": next(folder.glob("*.whl")),
        "sdist": next(folder.glob("*.tar.gz")),
        "git": f"git+{source.as_uri()}",
    }
    for name, origin in origins.items():
        tools, home = new_environment(folder / name), folder / f"{name}-home"
        home.mkdir()
        run(tools / "pip", "install", origin, cwd=home, PATH=path)
        run("chmod", "-R", "a-w", tools.parent)
        user = {"PATH": path, "HOME": str(home), "XDG_CACHE_HOME": str(home / "cache")}
        program = (*AS_A_USER, tools / "relwidgets")
        claims = json.loads(run(*program, "reproduce", "--json", cwd=home, **user))
        run(*program, "export", "4", cwd=home, **user)
        with open_lab(home, program, **user) as lab, lab.open("00_start_here.ipynb") as notebook:
            drag_first_explorer(notebook)
        cached = len(list(home.rglob("*.nbi")))
        assert cached
        assert not list(tools.parent.rglob("*.nbi"))
        run("chmod", "-R", "u+w", tools.parent)
        print(
            f"{name}: {len(claims)} claims, a handout, a live slider; {cached} kernels cached at "
            "home"
        )
