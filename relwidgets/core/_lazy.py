"""Package attributes that are imported on first use."""

import importlib
import sys
from collections.abc import Callable, Mapping


def lazy_attributes(
    package: str, sources: Mapping[str, str | None]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return ``__getattr__`` and ``__dir__`` for a package.

    ``sources`` maps a name to the relative module that defines it, or to None for a submodule.
    """

    def get(name: str) -> object:
        if name not in sources:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        source = sources[name]
        module = importlib.import_module(source or f".{name}", package)
        value = getattr(module, name) if source else module
        setattr(sys.modules[package], name, value)
        return value

    return get, lambda: sorted(sys.modules[package].__all__)
