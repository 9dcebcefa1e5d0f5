"""SageMath's objects. This module is imported only when one of them is given."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.abc import (
    AlgebraicField_common,
    ComplexDoubleField,
    ComplexField,
    Order,
    RealDoubleField,
    RealField,
    SymbolicRing,
)
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import Matrix, Vector
from sage.structure.parent import Parent

from ._dialect import Algebra, decimal, in_powers, in_two_variables, listed, ratio
from ._errors import InputError


def field_of(ring: Any) -> Any:
    """The number field of a number field or an order, and otherwise None."""
    if isinstance(ring, Order):
        return ring.number_field()
    return ring if isinstance(ring, NumberField) and ring is not QQ else None


def is_imaginary_quadratic(field: Any) -> bool:
    return bool(field.degree() == 2 and field.polynomial().discriminant() < 0)


def integral_polynomial(field: Any) -> list[int]:
    polynomial = field.polynomial()
    return [int(c) for c in polynomial * polynomial.denominator()]


@lru_cache(maxsize=64)
def square_root(field: Any) -> tuple[Any, Any]:
    """For a quadratic field, an integer d and √d: under its embedding, the principal root."""
    c, b, a = map(Integer, integral_polynomial(field))
    root = 2 * a * field.gen() + b
    if field.coerce_embedding() is not None:
        image = complex(2 * a * field.gen_embedding() + b)
        root = root if image.real + image.imag > 0 else -root
    return b * b - 4 * a * c, root


@lru_cache(maxsize=64)
def base_option(ring: Any) -> tuple[str, str]:
    """The option that names a number field or an order, and its value."""
    field = field_of(ring)
    if not field.is_absolute():
        raise InputError("the number field is relative: pass to its absolute_field() first")
    if is_imaginary_quadratic(field):
        return "ring", decimal(int(ring.discriminant()))
    if ring is not field and not ring.is_maximal():
        raise InputError("over a totally real field the ring must be the maximal order")
    return "field", in_powers("x", map(decimal, integral_polynomial(field)))


@lru_cache(maxsize=64)
def new_field(coefficients: tuple[int, ...], name: str) -> Any:
    from sage.rings.number_field.number_field import NumberField as make

    polynomial = QQ["x"](coefficients)
    if name == "a":
        return make(polynomial, name)
    from sage.rings.cc import CC

    return make(polynomial, name, embedding=CC(0, 1))


@lru_cache(maxsize=64)
def matrices(ring: Any) -> Any:
    return MatrixSpace(ring, 2)


class Sage(Algebra):
    system = "sage"

    def __init__(self) -> None:
        super().__init__()
        #: The number field or order that was first met.
        self.base: Any = None
        #: The ring of the first polynomial.
        self.parent: Any = None

    def foreign(self, value: Any) -> str:
        if isinstance(value, Integer):
            return decimal(int(value))
        if isinstance(value, Rational):
            return ratio(int(value.numerator()), int(value.denominator()))
        if isinstance(value, MPolynomial):
            return self.write_form(value)
        if isinstance(value, Polynomial):
            self.meet_polynomial(value.parent(), value.parent().gens())
            return in_powers("x", map(self.number, value.list()))
        if isinstance(value, Matrix):
            return listed(listed(map(self.number, row)) for row in value.rows())
        if isinstance(value, Vector):
            return listed(map(self.number, value))
        if isinstance(value, FractionFieldElement):
            return f"({self.foreign(value.numerator())})/({self.foreign(value.denominator())})"
        if hasattr(value, "hyperelliptic_polynomials"):
            return listed(map(self.foreign, value.hyperelliptic_polynomials()))
        if hasattr(value, "defining_polynomials") and hasattr(value, "domain"):
            return self.write_map(value)
        if hasattr(value, "is_positive_definite") and hasattr(value, "polynomial"):  # a BinaryQF
            return listed(self.number(value[k]) for k in range(3))
        if isinstance(value, Parent):
            return self.write_ring(value)
        return self.number(value)

    def write_ring(self, ring: Any) -> str:
        if ring is ZZ or ring is QQ:
            return "Z"
        if field_of(ring) is None:
            raise InputError(f"{ring} is not ZZ, a number field or an order")
        self.base = self.base or ring
        return base_option(ring)[1]

    def meet_polynomial(self, parent: Any, variables: Sequence[Any]) -> None:
        self.note(variables)
        if self.parent is None:
            self.parent = parent
        self.meet_ring(parent.base_ring())

    def meet_ring(self, ring: Any) -> None:
        field = None if ring is ZZ or ring is QQ else field_of(ring)
        if field is not None and field.absolute_degree() > 1:
            self.base = self.base or ring
            if not self.chosen:
                self.imply(*base_option(self.base if field is field_of(self.base) else ring))

    def write_form(self, form: Any) -> str:
        parent = form.parent()
        variables, places = parent.gens(), [0, 1]
        if len(variables) == 1:
            self.meet_polynomial(parent, variables)
            return in_powers("x", map(self.number, form.univariate_polynomial().list()))
        if len(variables) > 2:
            used = [k for k, degree in enumerate(form.degrees()) if degree > 0]
            places = used if len(used) > 1 else sorted({0, max([1, *used])})
            variables = [variables[k] for k in places]
        self.meet_polynomial(parent, variables)
        i, j = places
        terms = {(e[i], e[j]): self.number(c) for e, c in form.dict().items()}
        if self.takes_forms and form is self.item and len(degrees := set(map(sum, terms))) == 1:
            # A list is read much faster than a polynomial.
            n = degrees.pop()
            return listed(terms.get((n - k, k), "0") for k in range(n + 1))
        return in_two_variables(terms)

    def write_map(self, system: Any) -> str:
        space = system.domain()
        if not hasattr(space, "gens") or space.dimension_relative() != 1 or space.ngens() > 2:
            raise InputError("the map must be one of the projective or the affine line")
        f, g = (system if space.ngens() == 2 else system.homogenize(1)).defining_polynomials()
        return f"[{self.foreign(f)} : {self.foreign(g)}]"

    def number(self, x: Any) -> str:
        if isinstance(x, (Integer, Rational)):
            return self.foreign(x)
        ring: Any = x.parent() if hasattr(x, "parent") else None
        if (field := field_of(ring)) is not None:
            self.meet_ring(ring)
            return self.write_algebraic(field(x), field)
        if isinstance(ring, (RealField, RealDoubleField)):
            # A decimal of the fewest digits that is read back as x.
            return repr(float(x)) if x.prec() <= 53 and x == float(x) else str(x.str())
        if isinstance(ring, (ComplexField, ComplexDoubleField)):
            return f"({self.number(x.real())})+({self.number(x.imag())})*i"
        if isinstance(ring, (AlgebraicField_common, SymbolicRing)):
            return self.write_radicals(x)
        raise self.refusal(x) if ring is None else InputError(f"cannot read an element of {ring}")

    def write_algebraic(self, x: Any, field: Any) -> str:
        if x.is_rational():
            return self.foreign(QQ(x))
        if field.degree() == 2 and field.is_absolute() and not self.is_the_field(field):
            d, root = square_root(field)
            v = x[1] / root[1]
            return f"{self.foreign(x[0] - v * root[0])}+({self.foreign(v)})*sqrt({self.foreign(d)})"
        if not self.is_the_field(field):
            raise InputError(
                f"the coefficients lie in {field}, which is not the field of this call"
            )
        return in_powers("a", map(self.foreign, x.list()))

    def is_the_field(self, field: Any) -> bool:
        """Whether the generator of the field is the a of the command."""
        option, text = base_option(field)
        return option == "field" and (self.chosen or self.implied).get("field") == text

    def write_radicals(self, x: Any) -> str:
        """A quadratic number with one square root, so that it implies its field; or else as it is."""
        from sage.rings.qqbar import QQbar

        try:
            number = QQbar(x) if not isinstance(x.parent(), SymbolicRing) or x.is_exact() else None
        except (TypeError, ValueError, NotImplementedError):
            number = None
        if number is None or number.degree() > 2:
            is_symbolic = isinstance(x.parent(), SymbolicRing)
            return self.write_symbolic(x if is_symbolic else x.radical_expression())
        if number.degree() == 1:
            return self.foreign(QQ(number))
        c, b, _ = number.minpoly()
        offset = number + b / 2
        sign = "+" if offset.real() + offset.imag() > 0 else "-"
        return f"{self.foreign(-b / 2)}{sign}sqrt({self.foreign(b**2 / 4 - c)})"

    def write_symbolic(self, x: Any) -> str:
        """A constant made of numbers by sums, products and square roots."""
        if not isinstance(x.parent(), SymbolicRing):
            raise InputError(f"{x} cannot be written with square roots")
        if x.is_numeric():
            number = x.pyobject()
            if (field := field_of(getattr(number, "parent", lambda: None)())) is not None:
                return self.write_algebraic(number, field)
            return self.write(number)
        name, operands = getattr(x.operator(), "__name__", ""), x.operands()
        if name == "pow" and (2 * operands[1]).is_integer():
            base, twice = self.write_symbolic(operands[0]), int(2 * operands[1])
            return f"sqrt({base})^({twice})" if twice % 2 else f"({base})^({twice // 2})"
        if sign := {"add_vararg": "+", "mul_vararg": "*"}.get(name):
            return sign.join(f"({self.write_symbolic(y)})" for y in operands)
        raise InputError(
            f"cannot read the symbolic expression {x}; a polynomial must be in a ring like QQ[x,y]"
        )

    def integer(self, n: int) -> Any:
        return Integer(n)

    def fraction(self, p: int, q: int) -> Any:
        return Rational((p, q))

    def generator(self, discriminant: int) -> Any:
        field = field_of(self.base)
        if discriminant == 0:
            is_ours = field is not None and self.is_the_field(field)
            return (field if is_ours else new_field(tuple(self.modulus), "a")).gen()
        trace = discriminant % 2
        if (root := self.root_in_base(discriminant)) is not None:
            return (trace + root) / 2
        return new_field(((trace - discriminant) // 4, -trace, 1), "w").gen()

    def root_in_base(self, m: int) -> Any:
        """√m, if the base is a quadratic field that has it."""
        field = field_of(self.base)
        if field is None or field.degree() != 2 or not field.is_absolute():
            return None
        d, root = square_root(field)
        return (m / d).sqrt() * root if (m / d).is_square() else None

    def square_root(self, m: int) -> Any:
        root = self.root_in_base(m)
        return Integer(m).sqrt() if root is None else root

    def field(self, coefficients: list[int], text: str) -> Any:
        return QQ["x"](coefficients)

    def enclosure(self, lower: str, upper: str) -> Any:
        from sage.rings.real_mpfi import RealIntervalField

        exact = super().enclosure(lower, upper)
        intervals = RealIntervalField(max(53, 4 * len(lower), 4 * len(upper)))
        ends = (Rational(Fraction(end).as_integer_ratio()) for end in (exact.lower, exact.upper))
        return intervals(*ends)

    def ring_of(self, numbers: Sequence[Any], wanted: Any) -> Any:
        """The ring that is wanted, if it holds the numbers; or else their field."""
        if all(type(x) is Integer for x in numbers):
            return wanted
        if wanted not in (ZZ, QQ) and field_of(wanted) is None:  # such as RR, QQbar or SR
            with suppress(TypeError, ValueError):
                for x in numbers:
                    wanted(x)
                return wanted
        fields = (x.parent() for x in numbers if not isinstance(x, (Integer, Rational)))
        field = max(fields, key=lambda x: isinstance(x, SymbolicRing), default=None)
        if field is not None and field is not field_of(wanted):
            return field
        return (
            wanted
            if wanted.is_field() or all(x in wanted for x in numbers)
            else wanted.fraction_field()
        )

    def matrix(self, entries: list[Any]) -> Any:
        numbers = [self.read(x) for x in entries]
        is_rational = all(type(x) is int or x[0] == "fraction" for x in entries)
        return matrices(self.ring_of(numbers, ZZ if is_rational else self.base or ZZ))(numbers)

    def from_terms(self, terms: dict[tuple[int, ...], Any], variables: Sequence[Any]) -> Any:
        parent = self.parent
        base = self.ring_of(list(terms.values()), parent.base_ring())
        if base is not parent.base_ring():
            parent = parent.change_ring(base)
        if isinstance(parent.gen(), Polynomial):
            return parent({k: base(c) for (k,), c in terms.items()})
        if len(variables) == parent.ngens():
            return parent({exponents: base(c) for exponents, c in terms.items() if c})
        places = [self.parent.gens().index(x) for x in variables]

        def spread(exponents: tuple[int, ...]) -> tuple[int, ...]:
            return tuple(
                dict(zip(places, exponents, strict=True)).get(k, 0) for k in range(parent.ngens())
            )

        return parent({spread(exponents): base(c) for exponents, c in terms.items() if c})

    def form(self, coefficients: list[Any], text: str) -> Any:
        if not self.variables and len(coefficients) == 3 and hasattr(self.item, "polynomial"):
            return type(self.item)([self.read(c) for c in coefficients])
        return super().form(coefficients, text)

    def curve(self, f: Any, h: Any) -> Any:
        if not hasattr(self.item, "hyperelliptic_polynomials"):
            return super().curve(f, h)
        from sage.schemes.hyperelliptic_curves.constructor import HyperellipticCurve

        if f.parent() is not h.parent():
            parent = (f + h).parent()
            f, h = parent(f), parent(h)
        # The engine has refused any singular curve.
        return HyperellipticCurve(f, h, check_squarefree=False)

    def map(self, f: Any, g: Any) -> Any:
        if hasattr(self.item, "defining_polynomials"):
            from sage.dynamics.arithmetic_dynamics.projective_ds import DynamicalSystem_projective

            space = self.item.domain()
            if space.ngens() == 2:
                return DynamicalSystem_projective([f, g], domain=space)
            from sage.dynamics.arithmetic_dynamics.affine_ds import DynamicalSystem_affine

            z = space.coordinate_ring().gen()
            return DynamicalSystem_affine([f(z, 1) / g(z, 1)], domain=space)
        if isinstance(self.item, (Polynomial, FractionFieldElement)):
            return f / g
        return super().map(f, g)


DIALECT = Sage
