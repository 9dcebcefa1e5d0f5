"""SymPy's objects. This module is imported only when one of them is given."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy

from ._dialect import Algebra, decimal, in_powers, in_two_variables, listed, ratio
from ._errors import InputError


class SymPy(Algebra):
    system = "sympy"

    def __init__(self) -> None:
        super().__init__()
        #: The generator of a totally real domain.
        self.root: Any = None
        #: The y of an equation.
        self.ordinate: Any = None

    def foreign(self, value: Any) -> str:
        if isinstance(value, sympy.MatrixBase):
            return self.write(value.tolist())
        if isinstance(value, sympy.Poly):
            return self.write_polynomial(value)
        if isinstance(value, sympy.Equality):
            return self.write_equation(value.lhs - value.rhs)
        if not isinstance(value, sympy.Expr):
            raise self.refusal(value)
        variables = self.variables_of(value)
        if not variables:
            return self.number(value)
        if self.variables and set(variables) <= set(self.variables):
            variables = self.variables
        try:
            if value.is_polynomial(*variables):
                return self.write_polynomial(sympy.Poly(value, *variables))
            above, below = (sympy.Poly(x, *variables) for x in sympy.fraction(sympy.cancel(value)))
        except sympy.PolynomialError:
            raise InputError(f"{value} is not a polynomial or a quotient of two") from None
        return f"({self.write_polynomial(above)})/({self.write_polynomial(below)})"

    def variables_of(self, expression: Any) -> Sequence[Any]:
        """As the command line orders them: x first, and then by the alphabet."""
        constant = "a" if "field" in self.chosen else "w" if "ring" in self.chosen else None
        symbols = (x for x in expression.free_symbols if x.name != constant)
        return sorted(symbols, key=lambda x: (x.name.lower() != "x", x.name.lower(), x.name))

    def write_equation(self, difference: Any) -> str:
        variables = self.variables_of(difference)
        if len(variables) == 2 and difference.is_polynomial(*variables):
            for x, y in (variables, variables[::-1]):
                sides = sympy.Poly(difference, y).all_coeffs()
                if len(sides) == 3 and sides[0] in (1, -1):
                    self.ordinate, (sign, h, f) = self.ordinate or y, sides
                    return listed(self.foreign(sympy.Poly(p * sign, x)) for p in (-f, h))
        raise InputError("the equation must have the shape y^2 + h(x)*y = f(x)")

    def write_polynomial(self, polynomial: Any) -> str:
        self.note(polynomial.gens)
        domain = polynomial.domain
        may_imply = "field" in self.bases and not self.chosen
        if may_imply and domain.is_AlgebraicField and domain.ext.as_expr().is_real:
            modulus = domain.ext.minpoly.clear_denoms()[1].all_coeffs()[::-1]
            self.imply("field", in_powers("x", map(self.number, modulus)))
            self.root = domain.ext.as_expr()
            terms = {
                exponents: in_powers(
                    "a", (ratio(int(r.numerator), int(r.denominator)) for r in c.to_list()[::-1])
                )
                for exponents, c in polynomial.as_dict(native=True).items()
            }
        else:
            terms = {exponents: self.number(c) for exponents, c in polynomial.as_dict().items()}
        if len(polynomial.gens) == 2:
            return in_two_variables(terms)
        return "".join(f"({c})*x^{k}+" for (k,), c in terms.items()) + "0"

    def number(self, x: Any) -> str:
        if x.is_Rational:
            return ratio(x.p, x.q)
        if x.is_Float:
            return repr(float(x)) if sympy.Float(float(x)) == x else str(x)
        if x is sympy.I or x.is_Symbol:
            return str(x)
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
        except sympy.polys.CoercionFailed:
            return sympy.Poly(expression, *variables)

    def curve(self, f: Any, h: Any) -> Any:
        y = self.ordinate
        return super().curve(f, h) if y is None else sympy.Eq(y**2 + h * y, f)

    def map(self, f: Any, g: Any) -> Any:
        return f / g if isinstance(self.item, (sympy.Expr, sympy.Poly)) else super().map(f, g)


DIALECT = SymPy
