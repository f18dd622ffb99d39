"""Matches controls and presets to a function's parameters."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from ..core import _checks as check
from ..core._errors import InputError
from ._controls import Control, from_shorthand

_NO_DEFAULT = inspect.Parameter.empty


def bind(
    function: Callable[..., Any], specs: Mapping[str, Any]
) -> tuple[dict[str, Control], dict[str, Any]]:
    """The controls, and their starting values."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise InputError(
            f"explore needs a function with named parameters, got {check.brief(function)}"
        ) from None
    named = {p.name: p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}
    takes_any = any(p.kind is p.VAR_KEYWORD for p in parameters)
    controls, starts = {}, {}
    for name, spec in specs.items():
        if not takes_any:
            check.known("parameter", name, named)
        default = named[name].default if name in named else _NO_DEFAULT
        control = from_shorthand(name, spec, None if default is _NO_DEFAULT else default)
        controls[name], starts[name] = control, control._clean(name, _start(control, default))
    for p in parameters:
        variadic = p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        if p.default is p.empty and not variadic and p.name not in controls:
            raise InputError(f"the parameter {p.name!r} needs a control or a default value")
    return controls, starts


def _start(control: Control, default: Any) -> Any:
    if control.value is not None:
        return control.value
    unset = default is _NO_DEFAULT or (default is None and control._encode(None) is None)
    return control._fallback() if unset else default


def checked_presets(
    presets: Mapping[str, Mapping[str, Any]], clean: Callable[[Mapping[str, Any]], dict[str, Any]]
) -> dict[str, dict[str, Any]]:
    if not isinstance(presets, Mapping) or not all(
        isinstance(v, Mapping) for v in presets.values()
    ):
        raise InputError('presets must look like {"name": {"parameter": value}}')
    cleaned = {}
    for name, values in presets.items():
        try:
            cleaned[str(name)] = clean(values)
        except InputError as error:
            raise InputError(f"preset {name!r}: {error}") from None
    return cleaned
