"""Between the user's objects and the extension: here, those of plain Python.

An item goes in as text in the variables x and y, which is made from its coefficients. A result
comes out as tuples that start with their kind, and the method of that name makes the object.
"""

from __future__ import annotations

import copy
import operator
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib import import_module
from typing import Any, cast

from ._errors import Error, InputError
from ._numbers import Element, Enclosure
from ._text import decimal, double, form_text, listed, not_finite, ratio

#: The top module of a system's types, and our module for it.
SYSTEMS = {"sage": "._sage", "sympy": "._sympy", "cypari2": "._pari"}


@dataclass(frozen=True)
class Cusp:
    """The cusp (ρ : σ)."""

    rho: Any
    sigma: Any


def system_of(value: Any) -> str:
    return type(value).__module__.partition(".")[0]


@cache
def dialect_class(module: str) -> type[Dialect]:
    return cast("type[Dialect]", import_module(module, __package__).DIALECT)


def by_system(values: Iterable[Any]) -> dict[str, list[Any]]:
    """The objects of other systems, in the values or in their lists and cusps."""
    found: dict[str, list[Any]] = {}
    for value in values:
        if value is None or type(value) is int:
            continue
        if isinstance(value, (list, tuple, Cusp)):
            parts = [value.rho, value.sigma] if isinstance(value, Cusp) else value
            for system, objects in by_system(parts).items():
                found.setdefault(system, []).extend(objects)
        elif (system := system_of(value)) in SYSTEMS:
            found.setdefault(system, []).append(value)
    return found


def dialect_for(values: Iterable[Any]) -> Dialect:
    """That of the first object of another system."""
    system = next(iter(by_system(values)), None)
    return dialect_class(SYSTEMS[system])() if system else Dialect()


class Dialect:
    """Writes the arguments of one call, and then answers in their kind."""

    #: The top module of the types that `foreign` takes.
    system = ""
    command = ""
    #: Whether a coefficient may be any real or complex number that is made of square roots.
    takes_radicals = False
    #: Whether what is being written is a point, whose coordinates need not lie in the field.
    is_point = False
    #: Whether a form that comes back in one variable must say so if that hides its degree.
    tells_degree = False
    #: Whether an item has floating-point coefficients.
    has_floats = False
    #: Whether the a of the command is a real number other than the last root, at which a string's
    #: square roots are taken.
    is_conjugate = False
    #: The number of the dialect's system that the field is written in, once its objects have settled that.
    root: Any = None

    def __init__(self) -> None:
        #: The dialects that write the objects of other systems in this call.
        self.others: dict[str, Dialect] = {}
        #: The systems that have given an irrational number of a field.
        self.sources: set[str] = set()
        #: The first item.
        self.item: Any = None
        #: `ring` or `field`, if the parent of a coefficient says which.
        self.implied: dict[str, str] = {}
        #: Those of the two that the command has.
        self.bases: list[str] = []
        #: Those two, if the user has said which.
        self.chosen: dict[str, Any] = {}
        #: The polynomial of the field of a result, the constant term first.
        self.modulus: list[int] = []
        #: The variables of the first polynomial; none if the item is a string or lists of numbers.
        self.variables: Sequence[Any] = ()
        #: What x, y and w were in the input, which matters if the item is a string.
        self.names: dict[str, str] = {}
        #: The `ring` or `field` of a result.
        self.found: dict[str, str] = {}
        #: What follows a form or a curve in a string, if only a string has said what the base is.
        self.declaration = ""

    def for_another(self, item: Any) -> Dialect:
        """The dialect of a further item over the base of a result, in which a is the same number."""
        system = next(iter(by_system([item])), self.system)
        if system == self.system and not isinstance(item, str):
            other = copy.copy(self)
            other.others, other.sources, other.implied = {}, set(), dict(self.implied)
            other.forget_item()
        else:
            if self.root is not None and "field" in self.found and not isinstance(item, str):
                raise InputError(f"no coercion joins the fields of {self.system} and {system}")
            other = dialect_for([item])
            other.modulus, other.found = self.modulus, self.found
            other.is_conjugate, other.declaration = self.is_conjugate, self.declaration
        other.command, other.item, other.bases = "a change", item, ["ring", "field"]
        other.takes_radicals = other.tells_degree = False
        if not (other.chosen or other.implied):
            # Only under a ring that the user has named is a symbol w its generator.
            is_named = self.chosen or "field" in self.found
            other.chosen, other.implied = (self.found, {}) if is_named else ({}, dict(self.found))
        if not other.is_settled():
            other.survey([item], [])
        return other

    def forget_item(self) -> None:
        self.variables, self.names = (), {}

    def is_settled(self) -> bool:
        """Whether the objects of its system have said in which of their fields the numbers lie."""
        return self.root is not None

    def has_generator_of(self, other: Dialect) -> bool:
        """False if the a of one field is known to be two numbers, in two parents or two systems."""
        if "field" not in self.found or self.root is None or other.root is None:
            return True
        return self.system == other.system and bool(self.root == other.root)

    def require_generator_of(self, other: Dialect) -> None:
        if not self.has_generator_of(other):
            raise InputError(
                f"the change is in terms of {self.root}, which is not the generator here"
            )

    def writer(self, system: str) -> Dialect:
        if system != self.system and system not in self.others:
            other = self.others[system] = dialect_class(SYSTEMS[system])()
            other.implied, other.chosen, other.bases = self.implied, self.chosen, self.bases
            other.command, other.takes_radicals = self.command, self.takes_radicals
        return self.others.get(system, self)

    def survey(self, items: Sequence[Any], options: Sequence[Any]) -> None:
        """Settles the one ring or field of a call, before any of its numbers is written."""
        of_items, of_options = by_system(items), by_system(options)
        for system in of_items | of_options:
            self.writer(system).choose_base(of_items.get(system, []), of_options.get(system, []))

    def choose_base(self, items: list[Any], options: list[Any]) -> None:
        """`survey` for the objects of the dialect's own system."""

    def start(self, parts: list[Any]) -> None:
        """Sees the objects of its own system in one item or option, before they are written."""

    def write_whole(self, value: Any, *, is_point: bool = False) -> str:
        """Any item or option as text."""
        for system, parts in by_system([value]).items():
            writer = self.writer(system)
            writer.is_point = is_point
            writer.start(parts)
        return self.write(value)

    def write(self, value: Any) -> str:
        """A part of one."""
        if isinstance(value, str):
            if self.is_conjugate and re.search("sqrt|√", value, re.IGNORECASE):
                raise InputError(
                    "write that square root as an element of the field, not in a string"
                )
            return value
        if type(value) is int:
            return decimal(value)
        if isinstance(value, (list, tuple)):
            return listed(map(self.write, value))
        if (system := system_of(value)) in SYSTEMS:
            text = self.writer(system).foreign(value)
            if (
                self.others
                and "field" in (self.chosen or self.implied)
                and re.search(r"sqrt|a\^", text)
            ):
                self.sources |= set() if self.writer(system).is_point else {system}
                if len(self.sources) > 1:
                    raise InputError(
                        "no coercion joins the fields of " + " and ".join(sorted(self.sources))
                    )
            return text
        if isinstance(value, Fraction):
            return ratio(value.numerator, value.denominator)
        if isinstance(value, float):
            return double(value)
        if isinstance(value, complex):
            return f"({double(value.real)})+({double(value.imag)})*i"
        if isinstance(value, Cusp):
            return f"({self.write(value.rho)} : {self.write(value.sigma)})"
        if isinstance(value, Decimal) and not value.is_finite():
            raise not_finite(value)
        if isinstance(value, (Decimal, Element)):
            return str(value)
        try:
            return decimal(operator.index(value))
        except TypeError:
            raise self.refusal(value) from None

    def foreign(self, value: Any) -> str:
        """An object of the dialect's own system as text."""
        raise self.refusal(value)

    def write_field(self, value: Any) -> str | None:
        """An object of the dialect's own system that is a number field, for the option `field`."""
        return None

    def refusal(self, value: Any) -> InputError:
        return InputError(f"cannot read an object of type {type(value).__name__}")

    def placed(self, error: Error) -> Error:
        """A column means something only in a string of the user's own."""
        if not isinstance(self.item, str):
            error.column = None
        return error

    def imply(self, option: str, text: str) -> None:
        """Takes the ``ring`` or the ``field`` from a parent, unless the user has named one."""
        if self.chosen or (option not in self.bases and self.takes_radicals):
            return
        if option not in self.bases:
            kind = "an imaginary quadratic" if option == "ring" else "this number"
            raise InputError(f"{self.command} does not work over {kind} field")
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
        form = self.text_or_list(coefficients, text)
        return form + self.declaration if isinstance(form, str) else form

    def polynomial(self, coefficients: list[Any], text: str) -> Any:
        return self.text_or_list(coefficients, text)

    def text_or_list(self, coefficients: list[Any], text: str) -> Any:
        if not isinstance(self.item, str):
            return [self.read(c) for c in coefficients]
        # A name that was given to x alone may be y, which then changes places with it.
        names = {name: given for name, given in self.names.items() if name in "xy"}
        names = {"y": "x"} | names if names.get("x") == "y" else names
        base = self.found.get("ring")
        if {None: "a", "Z": "", "-4": "i"}.get(base, "w") in names.values() and self.found:
            return text  # The generator has the name of a variable.
        return text.translate({ord(name): given for name, given in names.items()})

    def curve(self, f: Any, h: Any) -> Any:
        """The curve y² + h·y = f, from two polynomials that are already objects."""
        if not isinstance(self.item, str):
            return [f, h]
        y = self.text_or_list([], "y")
        left = f"{y}^2" if h == "0" else f"{y}^2 + ({h})*{y}"
        return f"{left} = {f}{self.declaration}"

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

    #: The variables of the item that is being written, which stand for x and y.
    frame: Sequence[Any] = ()

    def variables_in(self, parts: list[Any]) -> Sequence[Any]:
        """Those of all the polynomials of one item, in order."""
        raise NotImplementedError

    def identity(self, variable: Any) -> Any:
        """What makes two variables the same."""
        return str(variable)

    def start(self, parts: list[Any]) -> None:
        frame = self.variables_in(parts)
        if len(frame) > 2:
            names = ", ".join(map(str, frame))
            raise InputError(f"there may be two variables, but here are {names}")
        # A system matches variables by name, whatever their order in a second parent.
        if self.variables and {*map(self.identity, frame)} == {*map(self.identity, self.variables)}:
            frame = self.variables
        self.frame, self.variables = frame, self.variables or frame

    def write_terms(self, terms: dict[tuple[int, ...], str], variables: Sequence[Any]) -> str:
        """The polynomial with these coefficients, none of them 0, at these exponents."""
        if len(variables) != len(self.frame) or any(map(operator.is_not, variables, self.frame)):
            own, frame = ([*map(self.identity, x)] for x in (variables, self.frame))
            places = [own.index(x) if x in own else None for x in frame]
            terms = {tuple(0 if k is None else e[k] for k in places): c for e, c in terms.items()}
        degrees = set(map(sum, terms))
        n = max(degrees, default=0)
        if len(self.frame) == 1:
            text = "".join(f"({c})*x^{k}+" for (k,), c in terms.items()) + "0"
            return form_text(text, n, is_affine=True)
        if (
            len(degrees) == 1
            and n < 1000
            and self.command in ("reduce", "covariant", "equivalent", "automorphisms")
        ):
            # A list is read much faster than a polynomial.
            return listed(terms.get((n - k, k), "0") for k in range(n + 1))
        # The zero term makes it a form in x and y even if one of them is missing.
        return form_text("".join(f"({c})*x^{i}*y^{j}+" for (i, j), c in terms.items()) + "0*x*y", n)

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
        if count == 1 and self.tells_degree and self.read(coefficients[0]) == 0:
            warnings.warn(
                f"this form of degree {n} has a root at infinity, so F(x, 1) has a lower degree: "
                f"to give it back without the input, pass degree={n}",
                stacklevel=6,
            )
        terms = {(n - k, k)[:count]: self.read(c) for k, c in enumerate(coefficients)}
        return self.from_terms(terms, self.variables)

    def polynomial(self, coefficients: list[Any], text: str) -> Any:
        if not self.variables:
            return super().polynomial(coefficients, text)
        terms: dict[tuple[int, ...], Any] = {(k,): self.read(c) for k, c in enumerate(coefficients)}
        return self.from_terms(terms, self.variables[:1])
