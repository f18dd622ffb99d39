"""``relwidgets compile``: fills numba's cache, so that nobody waits for it in class."""

from .. import explorers, papers


def compile_kernels() -> None:
    """Use every explorer's presets once, since a kernel is compiled when it is first called."""
    for done, name in enumerate(explorers.__all__):
        print(f"\rCompiling: {done} of {len(explorers.__all__)} explorers", end="", flush=True)
        explorer = getattr(explorers, name)()
        explorer.wait()
        for preset in explorer.presets:
            explorer.reset(preset)
            explorer.wait()
        explorer.close()
        if explorer.error:
            raise explorer.error
    papers.reproduce()
    papers.bobalo.sallen_key()
    print("\rThe kernels are compiled and cached.")
