"""SymPy's objects. This module is imported only when one of them is given."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

import sympy
from sympy.ntheory.factor_ import core
from sympy.polys.polyerrors import BasePolynomialError

from . import _native
from ._dialect import Algebra
from ._errors import InputError
from ._text import decimal, in_powers, listed, ratio, shortest_decimal


def exact(expression: Any) -> Any:
    """With a rational for each float, so that multiplying out rounds nothing."""

    def rational(x: Any) -> Any:
        sign, mantissa, exponent, _ = x._mpf_
        shortest = shortest_decimal(int(-mantissa if sign else mantissa), int(exponent), x._prec)
        return sympy.Rational(*shortest.as_integer_ratio())

    return expression.xreplace({x: rational(x) for x in expression.atoms(sympy.Float)})


def coordinates(element: Any) -> list[Any]:
    """Of an element of an algebraic field, or of its modulus, with the constant term first."""
    return [sympy.Rational(int(c.numerator), int(c.denominator)) for c in element.to_list()[::-1]]


def in_y(equation: Any, y: Any) -> list[Any]:
    """The coefficients of the powers of y in the difference of the sides, the highest first."""
    left, right = (exact(side.as_expr()) for side in equation.args)
    return list(sympy.Poly(left - right, y).all_coeffs())


def polys(values: list[Any]) -> list[Any]:
    """The values that are a `Poly`, and the sides of equations that are."""
    sides = (x for y in values for x in (y.args if isinstance(y, sympy.Equality) else [y]))
    return [x for x in sides if isinstance(x, sympy.Poly)]


class SymPy(Algebra):
    system = "sympy"
    #: The algebraic field whose generator is the a of the command.
    domain: Any = None

    def __init__(self) -> None:
        super().__init__()
        #: The a of the command, if the domains say which number it is.
        self.root: Any = None
        #: The y of an equation.
        self.ordinate: Any = None

    def forget_item(self) -> None:
        super().forget_item()
        self.ordinate = None

    def is_constant(self, symbol: Any) -> bool:
        """Whether it is the name of the generator of the field or the order that the user named."""
        name = (
            "a" if "field" in self.chosen else "w" if self.chosen.get("ring", "Z") != "Z" else None
        )
        return bool(getattr(symbol, "name", "") == name)

    def field_of(self, polynomial: Any) -> Any:
        """The domain, if that is a number field other than Q. Refuses one that holds no numbers."""
        domain = polynomial.domain
        if constant := next((x for x in polynomial.gens if x.is_number), None):
            raise InputError(
                f"the number {constant} is a generator of {polynomial}: name the variables"
            )
        if any(map(self.is_constant, polynomial.gens)):
            raise InputError(
                f"a variable of {polynomial} has the name of the generator of the base"
            )
        if domain.is_Composite and all(map(self.is_constant, domain.symbols)):
            domain = domain.domain
        if domain.is_AlgebraicField:
            return domain
        if domain.is_ZZ_I or domain.is_QQ_I:
            return sympy.QQ.algebraic_field(sympy.I)
        if (
            domain.is_ZZ
            or domain.is_QQ
            or domain.is_RR
            or domain.is_CC
            or domain.is_EX
            or domain.is_EXRAW
        ):
            return None
        raise InputError(f"cannot read a polynomial over {domain}")

    def choose_base(self, items: list[Any], options: list[Any]) -> None:
        fields = [x for x in map(self.field_of, polys(items + options)) if x is not None]
        self.has_floats = any(isinstance(x, sympy.Basic) and x.has(sympy.Float) for x in items)
        if not fields:
            return
        field = reduce(lambda x, y: x.unify(y), fields)
        modulus, root = (
            sympy.Poly(coordinates(field.mod)[::-1], sympy.Dummy()).monic(),
            field.ext.as_expr(),
        )
        if modulus.degree() == 2 and (d := modulus.discriminant()) < 0:
            squarefree = -core(-d.p * d.q)
            self.imply("ring", decimal(int(squarefree if squarefree % 4 == 1 else 4 * squarefree)))
        elif modulus.degree() > 1 and (root.is_real or self.needs_domain(polys(items))):
            integers = modulus.clear_denoms()[1].all_coeffs()[::-1]
            self.imply("field", in_powers("x", map(self.number, integers)))
        if text := (self.chosen or self.implied).get("field"):
            named = sympy.Poly(_native.field_polynomial(text)[::-1], modulus.gen).monic()
            if named == modulus and (root.is_real or named.degree() > 2):
                self.domain, self.root = field, root
                self.is_conjugate = named.degree() == 2 and bool(2 * root < -named.nth(1))
            elif named.degree() == 2 and sympy.sqrt(named.discriminant()) in field:
                self.root = (sympy.sqrt(named.discriminant()) - named.nth(1)) / 2

    def needs_domain(self, polynomials: list[Any]) -> bool:
        """Whether the coefficients cannot stand for a larger complex domain, as for √−19 in Q(√19, i)."""
        is_rational = all(c.is_Rational for x in polynomials for c in x.coeffs())
        return self.command in ("isomorphic", "automorphisms") or (
            is_rational and not self.takes_radicals
        )

    def identity(self, variable: Any) -> Any:
        return variable

    def variables_in(self, parts: list[Any]) -> Sequence[Any]:
        """Those of a `Poly`; or as the command line orders them, x first and then by the alphabet."""
        for polynomial in polys(parts):
            self.field_of(polynomial)
        given = max((list(x.gens) for x in polys(parts)), key=len, default=[])
        free = {x for part in parts for x in getattr(part, "free_symbols", ())}
        free = {x for x in free if not self.is_constant(x)} | {
            x for p in polys(parts) for x in p.gens
        }
        if len({*map(str, free)}) < len(free):
            raise InputError("two different symbols have the same name")
        if others := free - {*given} - {x for y in given for x in y.free_symbols}:
            if any(isinstance(part, sympy.Poly) for part in parts) and len(given) == 1:
                raise InputError(f"the variable is {given[0]}, so {others.pop()} is a parameter")
            given = sorted(free, key=lambda x: (str(x).lower() != "x", str(x).lower(), str(x)))
        if any(isinstance(part, sympy.Equality) for part in parts):
            if len(parts) > 1:
                raise InputError("an equation is a whole item")
            return [self.abscissa(parts[0], given)]
        is_y_alone = given and not polys(parts) and list(given) == self.variables[1:]
        return self.variables if is_y_alone else list(given)

    def foreign(self, value: Any) -> str:
        if isinstance(value, sympy.MatrixBase):
            return self.write(value.tolist())
        if isinstance(value, sympy.Poly):
            return self.write_polynomial(value)
        if isinstance(value, sympy.Equality):
            (y,) = (x for x in value.free_symbols - {*self.frame} if not self.is_constant(x))
            self.ordinate = self.ordinate or y
            sign, h, f = in_y(value, y)
            return listed(self.write_polynomial(sympy.Poly(p * sign, *self.frame)) for p in (-f, h))
        if not isinstance(value, sympy.Expr):
            raise self.refusal(value)
        value, variables = exact(value), self.frame
        if not value.has(*variables):
            return self.number(value)
        try:
            if value.is_polynomial(*variables):
                return self.write_polynomial(sympy.Poly(value, *variables))
            above, below = (sympy.Poly(x, *variables) for x in sympy.fraction(sympy.cancel(value)))
        except BasePolynomialError:
            raise InputError(f"{value} is not a polynomial or a quotient of two") from None
        return f"({self.write_polynomial(above)})/({self.write_polynomial(below)})"

    def abscissa(self, equation: Any, variables: Sequence[Any]) -> Any:
        if len(variables) == 2 and all(side.as_expr().is_polynomial() for side in equation.args):
            for x, y in (variables, variables[::-1]):
                sides = in_y(equation, y)
                if len(sides) == 3 and sides[0] in (1, -1):
                    return x
        raise InputError("the equation must have the shape y^2 + h(x)*y = f(x)")

    def write_polynomial(self, polynomial: Any) -> str:
        if polynomial.domain == self.domain:
            terms = {e: self.write_element(c) for e, c in polynomial.as_dict(native=True).items()}
        else:
            terms = {e: self.number(exact(c)) for e, c in polynomial.as_dict().items()}
        return self.write_terms(terms, list(polynomial.gens))

    def write_element(self, element: Any) -> str:
        return in_powers("a", map(self.number, coordinates(element)))

    def number(self, x: Any) -> str:
        if x.is_Rational:
            return ratio(x.p, x.q)
        if self.domain is not None and x.is_number and not self.is_point:
            try:
                return self.write_element(self.domain.from_sympy(x))
            except BasePolynomialError:
                raise InputError(f"{x} does not lie in {self.domain}") from None
        if x is sympy.I or (x.is_Symbol and self.is_constant(x)):
            return "i" if x is sympy.I else str(x.name)
        if x.is_Symbol:
            raise InputError(f"a coefficient has the parameter {x}")
        if isinstance(x, sympy.AlgebraicNumber):
            return self.number(x.as_expr())
        if x.is_Mul and sympy.I in x.args and (x**2).is_Rational:
            # SymPy writes sqrt(-19) as sqrt(19)*I, whose factors lie in other fields.
            factor, root = x.as_coeff_Mul()
            return f"({self.number(factor)})*sqrt({self.number(root**2)})"
        if x.is_Add or x.is_Mul:
            return ("+" if x.is_Add else "*").join(f"({self.number(y)})" for y in x.args)
        if x.is_Pow and x.exp.is_Rational and x.exp.q <= 2:
            return f"{'sqrt' if x.exp.q == 2 else ''}({self.number(x.base)})^({decimal(x.exp.p)})"
        raise InputError(f"cannot read the number {x}")

    def integer(self, n: int) -> Any:
        return sympy.Integer(n)

    def fraction(self, p: int, q: int) -> Any:
        return sympy.Rational(p, q)

    def generator(self, discriminant: int) -> Any:
        if discriminant:
            return (discriminant % 2 + sympy.sqrt(discriminant)) / 2
        if self.root is not None:
            return self.root
        if self.modulus[1:] == [0, 1] and not self.mentions_generator():
            return sympy.sqrt(-self.modulus[0])
        return sympy.Symbol("a")

    def square_root(self, m: int) -> Any:
        return sympy.sqrt(m)

    def mentions_generator(self) -> bool:
        parts = self.item if isinstance(self.item, (list, tuple)) else [self.item]
        return any(x.name == "a" for part in parts for x in getattr(part, "free_symbols", ()))

    def matrix(self, entries: list[Any]) -> Any:
        return sympy.Matrix(2, 2, [self.read(x) for x in entries])

    def from_terms(self, terms: dict[tuple[int, ...], Any], variables: Sequence[Any]) -> Any:
        def monomial(exponents: tuple[int, ...]) -> Any:
            return sympy.Mul(*(x**k for x, k in zip(variables, exponents, strict=True)))

        expression = sympy.Add(*(c * monomial(exponents) for exponents, c in terms.items()))
        first = self.item[0] if isinstance(self.item, (list, tuple)) else self.item
        if not isinstance(first, sympy.Poly):
            return expression
        try:
            return sympy.Poly(expression, *variables, domain=first.domain)
        except (BasePolynomialError, ValueError):
            return sympy.Poly(expression, *variables)

    def curve(self, f: Any, h: Any) -> Any:
        y = self.ordinate
        return super().curve(f, h) if y is None else sympy.Eq(y**2 + h * y, f)

    def map(self, f: Any, g: Any) -> Any:
        return f / g if isinstance(self.item, (sympy.Expr, sympy.Poly)) else super().map(f, g)


DIALECT = SymPy
