"""cypari2's objects. This module is imported only when one of them is given."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from typing import Any

import cypari2

from ._dialect import Algebra, decimal, in_powers, in_two_variables, listed, ratio
from ._errors import InputError

# With no arguments, this changes nothing in the PARI that is already running.
pari = cypari2.Pari()


class Pari(Algebra):
    system = "cypari2"

    def __init__(self) -> None:
        super().__init__()
        #: The first `Mod(t, P)` or `quadgen` that a coefficient was written in.
        self.root: Any = None

    def foreign(self, value: Any) -> str:
        kind = value.type()
        if kind in ("t_VEC", "t_COL"):
            return listed(map(self.foreign, value))
        if kind == "t_MAT":
            return listed(map(self.foreign, value.mattranspose().Vec()))
        if kind == "t_QFB":
            return listed(self.number(value.component(k)) for k in (1, 2, 3))
        if kind == "t_RFRAC":
            return f"({self.foreign(value.numerator())})/({self.foreign(value.denominator())})"
        if kind != "t_POL":
            return self.number(value)
        variables = self.variables_of(value)
        if all(x in self.variables for x in variables):
            variables = self.variables
        self.note(variables)
        outer = self.coefficients(value, variables[0])
        if len(variables) == 1:
            return in_powers("x", map(self.number, outer))
        inner = (self.coefficients(p, variables[1]) for p in outer)
        return in_two_variables(
            {(i, j): self.number(c) for i, p in enumerate(inner) for j, c in enumerate(p) if c != 0}
        )

    def variables_of(self, polynomial: Any) -> Sequence[Any]:
        """In PARI's order of priority, without those of the moduli."""
        if polynomial.type() != "t_POL":
            return []
        found = [polynomial.variable()]
        found += [x for c in polynomial.Vec() for x in self.variables_of(c)]
        return list(pari(found).variables())

    def coefficients(self, polynomial: Any, variable: Any) -> list[Any]:
        if polynomial.type() == "t_POL" and polynomial.variable() == variable:
            return list(polynomial.Vecrev())
        return [polynomial]

    def number(self, x: Any) -> str:
        kind = x.type()
        if kind == "t_INT":
            return decimal(int(x))
        if kind == "t_FRAC":
            return ratio(int(x.numerator()), int(x.denominator()))
        if kind == "t_REAL":
            return str(x).replace(" ", "")
        if kind == "t_COMPLEX":
            return f"({self.number(x.real())})+({self.number(x.imag())})*i"
        if kind == "t_QUAD":
            root = (x - x.real()) / x.imag() if x.imag() != 0 else None
            return self.write_algebraic(x.component(1), root, [x.real(), x.imag()])
        if kind == "t_POLMOD":
            modulus = x.mod()
            coordinates = self.coefficients(x.lift(), modulus.variable())
            return self.write_algebraic(modulus, modulus.variable().Mod(modulus), coordinates)
        raise InputError(f"cannot read PARI's {kind} as a number")

    def write_algebraic(self, modulus: Any, root: Any, coordinates: list[Any]) -> str:
        if self.root is None:
            self.root = root
        integers = (modulus / modulus.content()).Vecrev()
        if len(integers) == 3 and (d := integers[1] ** 2 - 4 * integers[0] * integers[2]) < 0:
            if not self.chosen:
                is_order = root is not None and root.type() == "t_QUAD"
                self.imply("ring", self.number(d if is_order else d.quaddisc()))
            name = f"((sqrt({self.number(d)})-({self.number(integers[1])}))/{self.number(2 * integers[2])})"
            return in_powers(name, map(self.number, coordinates))
        text = in_powers("x", map(self.number, integers))
        if "field" not in self.bases:
            raise InputError("this function takes no coefficients in a totally real field")
        if self.chosen.get("field", text) != text or "ring" in self.chosen:
            raise InputError("the coefficients name their own field: leave out ring and field")
        self.imply("field", text)
        return in_powers("a", map(self.number, coordinates))

    def integer(self, n: int) -> Any:
        return pari(n)

    def fraction(self, p: int, q: int) -> Any:
        return pari(p) / q

    def generator(self, discriminant: int) -> Any:
        root = self.root
        if discriminant == 0:
            return pari("'a").Mod(pari.Polrev(self.modulus, "a")) if root is None else root
        if root is not None:
            # 2·root − trace is a square root of d, and the one that `write_algebraic` meant.
            d = root.trace() ** 2 - 4 * root.norm()
            if (square := discriminant / d).issquare():
                factor = square.numerator().sqrtint() / square.denominator().sqrtint()
                return (discriminant % 2 + factor * (2 * root - root.trace())) / 2
        return pari("I") if discriminant == -4 else pari.quadgen(discriminant)

    def square_root(self, m: int) -> Any:
        """PARI has no exact type for sums of several roots."""
        return pari("I") if m == -1 else pari(1) if m == 1 else pari(m).sqrt()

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
