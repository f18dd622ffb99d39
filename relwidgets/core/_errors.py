"""The exceptions that the package raises on purpose."""


class InputError(ValueError):
    """Input was refused. The message names the cause."""

    __module__ = "relwidgets"


class Cancelled(BaseException):
    """Unwinds work whose result nobody wants. ``except Exception`` does not swallow it."""
