"""Shared internals. What users need of them is exported by the other packages."""

__all__: list[str] = []
