"""Between the user's objects and the extension: here, those of plain Python.

An item goes in as text in the variables x and y, which is made from its coefficients. A result
comes out as tuples that start with their kind, and the method of that name makes the object.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib import import_module
from typing import Any, cast

from . import _native
from ._errors import InputError
from ._numbers import Element, Enclosure

#: The top module of a system's types, and our module for it.
SYSTEMS = {"sage": "._sage", "sympy": "._sympy", "cypari2": "._pari"}


@dataclass(frozen=True)
class Cusp:
    """The cusp (ρ : σ)."""

    rho: Any
    sigma: Any


def decimal(integer: int) -> str:
    """Python may be set to refuse more than 640 digits."""
    return str(integer) if integer.bit_length() < 2000 else _native.decimal(integer)


def ratio(p: int, q: int) -> str:
    return decimal(p) if q == 1 else f"{decimal(p)}/{decimal(q)}"


def in_powers(name: str, coefficients: Iterable[str]) -> str:
    """A polynomial, from its coefficients with the constant term first."""
    return "+".join(f"({c})*{name}^{k}" for k, c in enumerate(coefficients)) or "0"


def in_two_variables(terms: dict[tuple[int, int], str]) -> str:
    """A form. The zero term makes it one in x and y even if one of them is missing."""
    return "".join(f"({c})*x^{i}*y^{j}+" for (i, j), c in terms.items()) + "0*x*y"


def listed(entries: Iterable[str]) -> str:
    return f"[{','.join(entries)}]"


def system_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


@cache
def dialect_class(module: str) -> type[Dialect]:
    return cast("type[Dialect]", import_module(module, __package__).DIALECT)


def dialect_for(values: Iterable[Any]) -> Dialect:
    """That of the first object of another system, in the values or in their lists."""
    for value in values:
        if isinstance(value, (list, tuple)):
            dialect = dialect_for(value)
            if type(dialect) is not Dialect:
                return dialect
        elif module := SYSTEMS.get(system_of(value)):
            return dialect_class(module)()
    return Dialect()


class Dialect:
    """Writes the arguments of one call, and then answers in their kind."""

    #: The top module of the types that `foreign` takes.
    system = ""

    def __init__(self) -> None:
        #: The first item.
        self.item: Any = None
        #: `ring` or `field`, if the parent of a coefficient says which.
        self.implied: dict[str, str] = {}
        #: Whether every item is a form, so that a list of coefficients means nothing else.
        self.takes_forms = False
        #: Those of the two that the command has.
        self.bases: list[str] = []
        #: Those two, if the user has said which.
        self.chosen: dict[str, Any] = {}
        #: The polynomial of the field of a result, the constant term first.
        self.modulus: list[int] = []
        #: The variables of the first polynomial; none if the item is a string or lists of numbers.
        self.variables: Sequence[Any] = ()
        #: What x and y were called, if the item is a string.
        self.names: dict[str, str] = {}

    def write(self, value: Any) -> str:
        """Any item or option as text."""
        if isinstance(value, str):
            return value
        if type(value) is int:
            return decimal(value)
        system = system_of(value)
        if system == self.system:
            return self.foreign(value)
        if isinstance(value, (list, tuple)):
            return listed(map(self.write, value))
        if system in SYSTEMS:
            other = dialect_for([value])
            other.implied, other.chosen, other.bases = self.implied, self.chosen, self.bases
            return other.foreign(value)
        if isinstance(value, Fraction):
            return ratio(value.numerator, value.denominator)
        if isinstance(value, float):
            return repr(float(value))
        if isinstance(value, complex):
            return f"({float(value.real)!r})+({float(value.imag)!r})*i"
        if isinstance(value, Cusp):
            return f"({self.write(value.rho)} : {self.write(value.sigma)})"
        if isinstance(value, (Decimal, Element)):
            return str(value)
        try:
            return decimal(operator.index(value))
        except TypeError:
            raise self.refusal(value) from None

    def foreign(self, value: Any) -> str:
        """An object of the dialect's own system as text."""
        raise self.refusal(value)

    def refusal(self, value: Any) -> InputError:
        return InputError(f"cannot read an object of type {type(value).__name__}")

    def imply(self, option: str, text: str) -> None:
        if option not in self.bases:
            return
        if self.implied.setdefault(option, text) != text or len(self.implied) > 1:
            raise InputError("the coefficients lie in two different rings")

    def read(self, value: Any) -> Any:
        """A value of a result, other than a list or a record, as an object."""
        if type(value) is tuple:
            return getattr(self, value[0])(*value[1:])
        return self.integer(value) if type(value) is int else value

    def integer(self, n: int) -> Any:
        return n

    def fraction(self, p: int, q: int) -> Any:
        return Fraction(p, q)

    def quadratic(self, discriminant: int, coordinates: list[Any], text: str) -> Any:
        return Element(tuple(map(self.read, coordinates)), text)

    def algebraic(self, coordinates: list[Any], text: str) -> Any:
        return Element(tuple(map(self.read, coordinates)), text)

    def radical(self, terms: list[Any]) -> Any:
        """Σ q·√m, from the pairs [q, m]."""
        pairs = tuple((self.read(q), m) for q, m in terms)
        roots = (self.write(q) + (f"*sqrt({decimal(m)})" if m != 1 else "") for q, m in pairs)
        return Element(pairs, " + ".join(roots).replace("+ -", "- ") or "0")

    def radical_form(self, coefficients: list[Any]) -> Any:
        return [self.radical(terms) for terms in coefficients]

    def ring(self, discriminant: int) -> Any:
        return self.integer(discriminant) if discriminant else "Z"

    def field(self, coefficients: list[int], text: str) -> Any:
        return [self.integer(c) for c in coefficients]

    def enclosure(self, lower: str, upper: str) -> Any:
        return Enclosure(Decimal(lower), Decimal(upper))

    def matrix(self, entries: list[Any]) -> Any:
        a, b, c, d = map(self.read, entries)
        return [[a, b], [c, d]]

    def form(self, coefficients: list[Any], text: str) -> Any:
        return self.text_or_list(coefficients, text)

    def polynomial(self, coefficients: list[Any], text: str) -> Any:
        return self.text_or_list(coefficients, text)

    def text_or_list(self, coefficients: list[Any], text: str) -> Any:
        if not isinstance(self.item, str):
            return [self.read(c) for c in coefficients]
        # A name that was given to x alone may be y, which then changes places with it.
        names = {"y": "x"} | self.names if self.names.get("x") == "y" else self.names
        return text.translate({ord(name): given for name, given in names.items()})

    def curve(self, f: Any, h: Any) -> Any:
        """The curve y² + h·y = f, from two polynomials that are already objects."""
        if not isinstance(self.item, str):
            return [f, h]
        y = self.text_or_list([], "y")
        return f"{y}^2 = {f}" if h == "0" else f"{y}^2 + ({h})*{y} = {f}"

    def map(self, f: Any, g: Any) -> Any:
        """The map [F : G], from two forms that are already objects."""
        if not isinstance(self.item, str):
            return [f, g]
        if {":", ","} & set(self.item):
            return f"[{f} : {g}]"
        power = rf"\b{re.escape(self.text_or_list([], 'y'))}\b(\^\d+)?"
        f, g = (re.sub(power, "1", re.sub(r"\*" + power, "", form)) for form in (f, g))
        return f if g == "1" else f"({f})/{g}" if g.isalnum() else f"({f})/({g})"


class Algebra(Dialect):
    """A system that has polynomials."""

    def generator(self, discriminant: int) -> Any:
        """The w of the order of this discriminant, or for 0 the a of the field."""
        raise NotImplementedError

    def square_root(self, m: int) -> Any:
        """The positive root, or i times one."""
        raise NotImplementedError

    def from_terms(self, terms: dict[tuple[int, ...], Any], variables: Sequence[Any]) -> Any:
        """The polynomial with these coefficients at these exponents."""
        raise NotImplementedError

    def quadratic(self, discriminant: int, coordinates: list[Any], text: str) -> Any:
        a, b = map(self.read, coordinates)
        return a + b * self.generator(discriminant)

    def algebraic(self, coordinates: list[Any], text: str) -> Any:
        a = self.generator(0)
        return sum(self.read(c) * a**k for k, c in enumerate(coordinates))

    def radical(self, terms: list[Any]) -> Any:
        return sum((self.read(q) * self.square_root(m) for q, m in terms), self.integer(0))

    def radical_form(self, coefficients: list[Any]) -> Any:
        if not self.variables:
            return super().radical_form(coefficients)
        return self.form([("radical", terms) for terms in coefficients], "")

    def form(self, coefficients: list[Any], text: str) -> Any:
        """In one variable, F(x, 1)."""
        if not self.variables:
            return super().form(coefficients, text)
        n, count = len(coefficients) - 1, len(self.variables)
        terms = {(n - k, k)[:count]: self.read(c) for k, c in enumerate(coefficients)}
        return self.from_terms(terms, self.variables)

    def polynomial(self, coefficients: list[Any], text: str) -> Any:
        if not self.variables:
            return super().polynomial(coefficients, text)
        terms: dict[tuple[int, ...], Any] = {(k,): self.read(c) for k, c in enumerate(coefficients)}
        return self.from_terms(terms, self.variables[:1])

    def note(self, variables: Sequence[Any]) -> None:
        """Remembers the variables of a polynomial, if it is the first."""
        if len(variables) > 2:
            names = ", ".join(map(str, variables))
            raise InputError(f"there may be two variables, but here are {names}")
        self.variables = self.variables or variables
