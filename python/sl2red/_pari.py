"""cypari2's objects. This module is imported only when one of them is given."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import ldexp, prod
from typing import Any

import cypari2

from . import _native
from ._dialect import Algebra
from ._errors import InputError
from ._text import decimal, in_powers, listed, ratio, shortest_decimal

# The PARI that is already running. To call the class would reset the user's defaults.
pari = cypari2.Pari.__new__(cypari2.Pari)

RATIONAL = ("t_INT", "t_FRAC")


def entries(value: Any) -> Iterator[Any]:
    """The polynomials and the numbers that an object is made of."""
    kind = value.type()
    if kind in ("t_VEC", "t_COL", "t_MAT"):
        for part in value.Vec():
            yield from entries(part)
    elif kind == "t_RFRAC":
        yield from (value.component(1), value.component(2))
    else:
        yield value


def numbers(value: Any) -> Iterator[Any]:
    for x in entries(value):
        yield from numbers(x.Vec()) if x.type() == "t_POL" else [x]


def variables_of(value: Any) -> Iterator[Any]:
    """Without those of the moduli."""
    for x in entries(value):
        if x.type() == "t_POL":
            yield x.variable()
            yield from variables_of(x.Vec())


def coefficients(polynomial: Any, variable: Any) -> list[Any]:
    if polynomial.type() == "t_POL" and polynomial.variable() == variable:
        return list(polynomial.Vecrev())
    return [polynomial]


def parts_of(x: Any) -> list[Any]:
    return [x.real(), x.imag()] if x.type() == "t_COMPLEX" else [x]


def root_of(x: Any) -> Any:
    """The `Mod(t, P)` or the `quadgen` that a number is written in."""
    modulus = x.component(1)
    if x.type() == "t_QUAD":
        return pari.quadgen(modulus.poldisc(), modulus.variable())
    if any(c.type() not in RATIONAL for c in modulus.Vec()):
        raise InputError(f"the modulus {modulus} is not a polynomial over Q")
    return modulus.variable().Mod(modulus)


def primitive(polynomial: Any) -> Any:
    """The multiple over Z with the least positive leading coefficient."""
    return polynomial / polynomial.content() * polynomial.pollead().sign()


def real_number(x: Any) -> str:
    bits = int(x.bitprecision())
    exponent = int(x.exponent()) + 1 - bits
    mantissa = int(x.shiftmul(-exponent).truncate()) if x.sign() else 0
    # A float of Python's is padded to 64 bits, and its short decimal is still what was meant.
    if bits == 64 and mantissa % 2**11 == 0 and abs(exponent) < 900:
        padded = ldexp(mantissa, exponent)
        if float(short := f"{padded:.15g}") == padded:
            return short
    return ratio(*shortest_decimal(mantissa, exponent, bits).as_integer_ratio())


class Pari(Algebra):
    system = "cypari2"

    def __init__(self) -> None:
        super().__init__()
        #: The first `Mod(t, P)` or `quadgen` that a coefficient was written in.
        self.root: Any = None

    def choose_base(self, items: list[Any], options: list[Any]) -> None:
        found = [x for value in items + options for x in numbers(value)]
        self.has_floats = any(y.type() == "t_REAL" for x in found for y in parts_of(x))
        roots = {
            str(r): r for r in (root_of(x) for x in found if x.type() in ("t_POLMOD", "t_QUAD"))
        }
        self.root = next(iter(roots.values()), None)
        # I and a quadgen are complex numbers, but nothing says which root a Mod is.
        names = [*roots, *{"I" for x in found if x.type() == "t_COMPLEX"}]
        if len(names) > 1 and any(root.type() == "t_POLMOD" for root in roots.values()):
            raise InputError(f"PARI has no field that holds both {names[0]} and {names[1]}")
        for root in roots.values():
            modulus = primitive(root.component(1))
            if modulus.poldegree() == 2 and (d := modulus.poldisc()) < 0:
                self.imply("ring", self.number(d if root.type() == "t_QUAD" else d.quaddisc()))
            elif modulus.poldegree() > 1:
                self.imply("field", in_powers("x", map(self.number, modulus.Vecrev())))

    def write_field(self, value: Any) -> str | None:
        """What `nfinit` or `bnfinit` gives. In the result of `bnfinit` that of `nfinit` is seventh."""
        if value.type() != "t_VEC" or len(value) not in (9, 10):
            return None
        nf = value[6] if len(value) == 10 else value
        if nf.type() != "t_VEC" or len(nf) != 9 or nf[0].type() != "t_POL":
            return None
        return in_powers("x", map(self.number, nf[0].Vecrev()))

    def variables_in(self, parts: list[Any]) -> Sequence[Any]:
        """In PARI's order of priority."""
        frame = list(pari([x for part in parts for x in variables_of(part)]).variables())
        return self.variables if frame and frame == self.variables[1:] else frame

    def foreign(self, value: Any) -> str:
        kind = value.type()
        if kind in ("t_VEC", "t_COL"):
            return listed(map(self.foreign, value))
        if kind == "t_MAT":
            return listed(map(self.foreign, value.mattranspose().Vec()))
        if kind == "t_QFB":
            return listed(self.number(value.component(k)) for k in (1, 2, 3))
        if kind == "t_RFRAC":
            return f"({self.foreign(value.component(1))})/({self.foreign(value.component(2))})"
        if kind != "t_POL":
            return self.number(value)
        terms: dict[tuple[int, ...], Any] = {(): value}
        for x in self.frame:
            terms = {(*e, k): c for e, p in terms.items() for k, c in enumerate(coefficients(p, x))}
        # A zero is read too, as it may be that of a finite or a p-adic ring.
        texts = {e: self.number(c) for e, c in terms.items()}
        return self.write_terms({e: texts[e] for e, c in terms.items() if c != 0}, self.frame)

    def number(self, x: Any) -> str:
        kind = x.type()
        if kind == "t_INT":
            return decimal(int(x))
        if kind == "t_FRAC":
            return ratio(int(x.numerator()), int(x.denominator()))
        if kind == "t_REAL":
            return real_number(x)
        if kind == "t_COMPLEX":
            return f"({self.number(x.real())})+({self.number(x.imag())})*i"
        if kind == "t_QUAD":
            return self.write_algebraic(x, [x.real(), x.imag()])
        if kind == "t_POLMOD":
            return self.write_algebraic(x, coefficients(x.lift(), x.component(1).variable()))
        raise InputError(f"cannot read PARI's {kind} as a number")

    def named_field(self) -> Any:
        """The polynomial of the field of the call, or 0."""
        text = (self.chosen or self.implied).get("field")
        return primitive(pari.Polrev(_native.field_polynomial(text))) if text else pari(0)

    def write_algebraic(self, x: Any, coordinates: list[Any]) -> str:
        texts = list(map(self.number, coordinates))
        if all(c == 0 for c in coordinates[1:]):
            return texts[0] if texts else "0"
        modulus, named, has_value = (
            primitive(x.component(1)),
            self.named_field(),
            x.type() == "t_QUAD",
        )
        if modulus.Vec() == named.Vec() and not (self.is_point and has_value):
            return in_powers("a", texts)
        if modulus.poldegree() == 2:
            (a, b, _), d = modulus.Vec(), modulus.poldisc()
            # In its own field either root will do, and a complex one is as good as its conjugate.
            if has_value or d < 0 or (named.poldegree() == 2 and (d * named.poldisc()).issquare()):
                root = f"((sqrt({self.number(d)})-({self.number(b)}))/{self.number(2 * a)})"
                return in_powers(root, texts)
        raise InputError(f"{root_of(x)} is not the generator of the field of this call")

    def integer(self, n: int) -> Any:
        return pari(n)

    def fraction(self, p: int, q: int) -> Any:
        return pari(p) / q

    def generator(self, discriminant: int) -> Any:
        if discriminant:
            if (root := self.root_in_base(discriminant)) is not None:
                return (discriminant % 2 + root) / 2
            return pari("I") if discriminant == -4 else pari.quadgen(discriminant)
        modulus = primitive(pari.Polrev(self.modulus))
        if self.root is not None and primitive(self.root.component(1)).Vec() == modulus.Vec():
            return self.root
        if modulus.poldegree() == 2 and (root := self.root_in_base(modulus.poldisc())) is not None:
            return (root - modulus[1]) / (2 * modulus[2])
        # The variable of a modulus must be of lower priority than those of the polynomials.
        a = pari("'a")
        if self.variables and pari([a, self.variables[-1]]).variables()[0] == a:
            a = pari.varlower("a", self.variables[-1])
        return a.Mod(modulus.subst("x", a))

    def root_in_base(self, m: Any) -> Any:
        """The √m that `write_algebraic` meant, if the coefficients' field is quadratic and has it."""
        root = self.root
        if root is None or root.component(1).poldegree() != 2:
            return None
        square = m / (root.trace() ** 2 - 4 * root.norm())
        if not square.issquare():
            return None
        factor = square.numerator().sqrtint() / square.denominator().sqrtint()
        return factor * (2 * root - root.trace())

    def square_root(self, m: int) -> Any:
        """PARI has no exact type for sums of several roots, so they have the user's precision."""
        return pari("I") if m == -1 else pari(1) if m == 1 else pari(f"sqrt({decimal(m)})")

    def matrix(self, entries: list[Any]) -> Any:
        return pari.matrix(2, 2, [self.read(x) for x in entries])

    def from_terms(self, terms: dict[tuple[int, ...], Any], variables: Sequence[Any]) -> Any:
        products = (
            c * prod(x**k for x, k in zip(variables, e, strict=True)) for e, c in terms.items()
        )
        return sum(products, pari(0))

    def form(self, coefficients: list[Any], text: str) -> Any:
        form = super().form(coefficients, text)
        if not isinstance(self.item, cypari2.Gen):
            return form
        return pari.Qfb(*form) if self.item.type() == "t_QFB" else pari(form)

    def curve(self, f: Any, h: Any) -> Any:
        return pari([f, h]) if isinstance(self.item, cypari2.Gen) else super().curve(f, h)

    def map(self, f: Any, g: Any) -> Any:
        if not isinstance(self.item, cypari2.Gen):
            return super().map(f, g)
        return f / g if self.item.type() in ("t_POL", "t_RFRAC") else pari([f, g])


DIALECT = Pari
