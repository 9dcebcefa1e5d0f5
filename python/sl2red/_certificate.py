"""Certificates, and the verifier."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from . import _native
from ._errors import Error, InputError, InvalidCertificate
from ._request import limit_arguments


@dataclass(frozen=True)
class Certificate:
    """A claim with its evidence: the line of JSON that ``--certificate`` writes.

    Nothing is known of the claim until `verify` accepts it.

    >>> import sl2red, tempfile
    >>> certificate = sl2red.reduce([-2, 2, 3, 127]).certificate
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     certificate.save(f"{folder}/proof.jsonl")
    ...     sl2red.Certificate.load(f"{folder}/proof.jsonl") == certificate
    True
    """

    text: str

    @property
    def kind(self) -> str:
        """The kind of result that is claimed, such as ``form-minimum``."""
        try:
            return str(json.loads(self.text, parse_int=str)["kind"])
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InvalidCertificate("not a certificate") from None

    def save(self, path: str | PathLike[str]) -> None:
        """Writes a file for ``sl2red verify``, whole or not at all."""
        Certificate.save_all([self], path)

    @staticmethod
    def save_all(certificates: Iterable[Any], path: str | PathLike[str]) -> None:
        """Writes certificates, their texts, or those of results to one file, a line each.

        If any of them is something else, such as an exception from `many`, the file stays as it was.
        """
        lines = ""
        for place, given in enumerate(certificates):
            try:
                certificate = certificate_of(given)
                if isinstance(given, str):
                    _ = certificate.kind
            except Error as error:
                raise InputError(f"entry {place}: {error}; nothing was written") from None
            # In JSON a line can end only between tokens.
            lines += " ".join(certificate.text.strip().split("\n")) + "\n"
        _native.write(path, lines, is_picture=False)

    @staticmethod
    def load(path: str | PathLike[str]) -> Certificate:
        """Reads a file that holds one certificate."""
        found = Certificate.load_all(path)
        if len(found) != 1:
            raise InputError(f"{path} holds {len(found)} certificates; load_all reads any number")
        return found[0]

    @staticmethod
    def load_all(path: str | PathLike[str]) -> list[Certificate]:
        """Reads a file of certificates, one a line."""
        lines = Path(path).read_text(encoding="utf-8-sig").split("\n")
        return [Certificate(line.strip()) for line in lines if line.strip()]

    def verify(self, *, explain: bool = False, **limits: int) -> Verified:
        """As `sl2red.verify`."""
        return verify(self, explain=explain, **limits)

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<certificate of {len(self.text)} characters: {self.text[:48]}…>"


def certificate_of(given: Any) -> Certificate:
    """A certificate, from itself, its text or its result."""
    certificate = getattr(given, "certificate", given)
    if certificate is None and given is not None:
        raise InputError("this result has no certificate")
    if not isinstance(certificate, (Certificate, str)):
        raise InputError(f"expected a certificate, not {type(certificate).__name__}")
    return Certificate(str(certificate))


@dataclass(frozen=True)
class Verified:
    """What a valid certificate proves. It is true if the certificate leaves nothing open."""

    statement: str
    #: What the claim itself marks as not proved.
    unproved: list[str]
    #: The steps of the argument, with ``explain``.
    steps: list[str]

    def __bool__(self) -> bool:
        return not self.unproved

    def __repr__(self) -> str:
        steps = (f"  {number}. {step}" for number, step in enumerate(self.steps, 1))
        unproved = (f"  NOT PROVED: {what}" for what in self.unproved)
        return "\n".join([f"valid: {self.statement}", *steps, *unproved])


def verify(certificate: Any, *, explain: bool = False, **limits: int) -> Verified:
    """Checks a certificate, its text, or that of a result, with no help from the engine.

    It raises `InvalidCertificate` if the evidence does not prove the claim, and `LimitError` if the
    check would pass a limit.

    >>> import sl2red
    >>> sl2red.verify(sl2red.reduce([-2, 2, 3, 127]).certificate)
    valid: the form has the least size, 8266, in the SL2(Z)-orbit of the input
    """
    text = certificate_of(certificate).text
    return Verified(*_native.verify(text, limit_arguments(limits), bool(explain)))
