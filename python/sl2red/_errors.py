"""The exceptions."""

from __future__ import annotations


class Error(Exception):
    """The base of the exceptions of sl2red.

    ``message`` is the command line's. ``column`` is the place of the cause in an item that was
    given as a string, counted from 1.
    """

    def __init__(self, message: str, column: int | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.column = column

    def __str__(self) -> str:
        return self.message if self.column is None else f"column {self.column}: {self.message}"


class InputError(Error, ValueError):
    """The input is malformed, or outside the domain of the operation."""


class LimitError(Error):
    """A limit was reached. For ``--max-effort`` in the message, pass ``max_effort=``."""


class InvalidCertificate(Error, ValueError):
    """A certificate is malformed, or does not prove its claim."""


class InternalError(Error, RuntimeError):
    """A fault in sl2red itself."""
