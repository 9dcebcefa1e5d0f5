"""SageMath's numbers and fields: the one base of a call, and the coercions into it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from sage.rings import abc
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ
from sage.structure.element import coercion_model

from . import _native
from ._dialect import Algebra
from ._errors import InputError
from ._text import decimal, double, in_powers, not_finite, ratio, shortest_decimal

FLOATS = (abc.RealField, abc.RealDoubleField, abc.ComplexField, abc.ComplexDoubleField)
#: The rings whose exact elements are complex numbers.
EMBEDDED = (abc.AlgebraicField_common, abc.SymbolicRing)


def field_of(ring: Any) -> Any:
    """The number field of a number field or an order, and otherwise None."""
    if isinstance(ring, abc.Order):
        return ring.number_field()
    return ring if isinstance(ring, NumberField) and ring is not QQ else None


def is_imaginary_quadratic(field: Any) -> bool:
    """For a field, or for its polynomial."""
    polynomial = field.polynomial() if isinstance(field, NumberField) else field
    return bool(polynomial.degree() == 2 and polynomial.discriminant() < 0)


def integral_polynomial(field: Any) -> list[int]:
    polynomial = field.polynomial()
    return [int(c) for c in polynomial * polynomial.denominator()]


def algebraic_number(x: Any) -> Any:
    """x in QQbar, or None if it is not exact, not algebraic, or in a field with no complex embedding."""
    from sage.rings.qqbar import QQbar

    # A symbolic expression that holds a float of Python's raises AttributeError.
    with suppress(TypeError, ValueError, NotImplementedError, ArithmeticError, AttributeError):
        if not isinstance(x.parent(), abc.SymbolicRing) or x.is_exact():
            return QQbar(x)
    return None


@lru_cache(maxsize=64)
def embedding(field: Any) -> Any:
    """The image of the generator in QQbar, if the field has one."""
    return None if field.coerce_embedding() is None else algebraic_number(field.gen())


def rank_of_root(x: Any) -> tuple[Any, ...]:
    """The last of some numbers of QQbar is the largest real one, or else goes by Re and then Im."""
    return x.imag() == 0, x.real(), x.imag()


@lru_cache(maxsize=64)
def some_embedding(field: Any) -> Any:
    """The field's own, or else the last root."""
    from sage.rings.qqbar import AA, QQbar

    if (own := embedding(field)) is not None:
        return own
    real = field.polynomial().roots(AA, multiplicities=False)
    return max(real or field.polynomial().roots(QQbar, multiplicities=False), key=rank_of_root)


@lru_cache(maxsize=64)
def square_root(field: Any) -> tuple[Any, Any]:
    """For a quadratic field, an integer d and √d: under its embedding, the principal root."""
    c, b, a = map(Integer, integral_polynomial(field))
    root = 2 * a * field.gen() + b
    if embedding(field) is not None:
        image = 2 * a * embedding(field) + b
        root = root if image.real() + image.imag() > 0 else -root
    return b * b - 4 * a * c, root


@lru_cache(maxsize=64)
def named_polynomial(text: str) -> Any:
    """That of ``--field TEXT``."""
    polynomial = QQ["x"](_native.field_polynomial(text))
    if not polynomial.is_irreducible():
        raise InputError("the field's polynomial is reducible over Q")
    return polynomial


@lru_cache(maxsize=64)
def named_root(field: Any, text: str) -> Any:
    """The generator of ``--field TEXT`` in an isomorphic field; or None if this is another field."""
    named = named_polynomial(text)
    if not field.is_absolute() or field.degree() != named.degree():
        return None
    if named(field.gen()) == 0:
        return field.gen()
    roots, image = named.roots(field, multiplicities=False), some_embedding(field)
    return max(roots, key=lambda x: rank_of_root(x.polynomial()(image)), default=None)


@lru_cache(maxsize=64)
def is_smaller_root(root: Any, field: Any) -> bool:
    """Whether the embedding of a real quadratic field takes the number below its conjugate."""
    image = embedding(field)
    return image is not None and bool(2 * root.polynomial()(image) < root.trace())


@lru_cache(maxsize=64)
def in_powers_of(root: Any, field: Any) -> Any:
    """The function that gives coordinates on 1, root, root², …. Equal roots may be of two fields."""
    return list if root == field.gen() else root.coordinates_in_terms_of_powers()


@lru_cache(maxsize=64)
def base_option(ring: Any) -> tuple[str, str]:
    """The option that names a number field or an order, and its value."""
    field = field_of(ring)
    if not field.is_absolute():
        raise InputError("the number field is relative: pass to its absolute_field() first")
    if is_imaginary_quadratic(field):
        return "ring", decimal(int(ring.discriminant()))
    if ring is not field and not ring.is_maximal():
        raise InputError("only an imaginary quadratic order need not be the maximal order")
    return "field", in_powers("x", map(decimal, integral_polynomial(field)))


@lru_cache(maxsize=64)
def new_field(coefficients: tuple[int, ...], name: str) -> Any:
    from sage.rings.number_field.number_field import NumberField as make

    polynomial = QQ["x"](coefficients)
    if name == "a":
        return make(polynomial, name)
    from sage.rings.cc import CC

    return make(polynomial, name, embedding=CC(0, 1))


def real_number(x: Any) -> str:
    """The shortest decimal that the parent of x reads back as x."""
    ring = x.parent()
    if isinstance(ring, abc.RealDoubleField):
        return double(float(x))
    if x.is_NaN() or x.is_infinity():
        raise not_finite(x)
    sign, mantissa, exponent = map(int, x.sign_mantissa_exponent())
    if ring.precision() == 53 and ring.rounding_mode() == "RNDN" and abs(exponent) < 900:
        return double(float(x))

    def gives_back(y: Fraction) -> bool:
        return bool(ring(Rational(y.as_integer_ratio())).exact_rational() == x.exact_rational())

    shortest = shortest_decimal(sign * mantissa, exponent, int(ring.precision()), gives_back)
    return ratio(*shortest.as_integer_ratio())


def common_ring(rings: Sequence[Any]) -> Any:
    """The number field or order into which SageMath coerces them all, or None."""
    with suppress(TypeError, ValueError, NotImplementedError):
        if field_of(ring := coercion_model.common_parent(*rings)) is not None:
            return ring
    return None


class SageNumbers(Algebra):
    system = "sage"
    #: The a of the command, in the field of `base`.
    root: Any = None
    #: Whether a is the last root even with no embedding: if no item lies in the named field, or if
    #: that is the field in which answers come back.
    is_named = False

    def __init__(self) -> None:
        super().__init__()
        #: The number field or order of the call.
        self.base: Any = None

    def is_settled(self) -> bool:
        return self.base is not None

    def write_ring(self, ring: Any) -> str:
        if ring is ZZ or ring is QQ:
            return "Z"
        if field_of(ring) is None:
            raise InputError(f"{ring} is not ZZ, a number field or an order")
        option, text = base_option(ring)
        self.base, self.root = ring, field_of(ring).gen() if option == "field" else None
        return text

    def write_field(self, ring: Any) -> str | None:
        if field_of(ring) is None:
            return None
        text = self.write_ring(ring)
        if not is_imaginary_quadratic(field := field_of(ring)):
            return text
        if ring is not field and not ring.is_maximal():
            raise InputError("an order that is not maximal goes in ring, not in field")
        side = "I" if square_root(field)[1][1] > 0 else "-I"
        polynomial = in_powers("x", map(decimal, integral_polynomial(field)))
        return f"NumberField({polynomial}, embedding={side})"

    def unite(self, of_items: list[Any], of_options: list[Any]) -> None:
        """Settles the base, from the rings of the coefficients of the items and of the options."""
        rings = [x for x in of_items + of_options if x is not ZZ and x is not QQ]
        self.has_floats = any(isinstance(x, FLOATS) for x in of_items)
        if not rings:
            return
        for ring in rings:
            if field_of(ring) is not None:
                continue
            if not isinstance(ring, FLOATS + EMBEDDED):
                raise InputError(f"cannot read an element of {ring}")
            if self.command in ("isomorphic", "automorphisms") and not (
                self.chosen or isinstance(ring, abc.SymbolicRing)
            ):
                raise InputError(f"isomorphism is not decided over {ring}: give ring or field")
        fields = [
            x for x in dict.fromkeys(rings) if field_of(x) and field_of(x).absolute_degree() > 1
        ]
        if fields and (self.command == "check" or fields[0] not in of_items):
            # An answer over an order may have come back over its field.
            fields = [fields[0], *(x for x in fields[1:] if x is not field_of(fields[0]))]
        text = self.chosen.get("field")
        if fields and self.base is None:
            self.base = common_ring(fields)
            if self.base is None and not self.chosen:
                raise InputError(
                    f"no number field is known to hold both {fields[0]} and {fields[1]}"
                )
            if self.base is not None and not self.chosen:
                self.imply(*base_option(self.base))
                text = self.implied.get("field")
        if text is None or is_imaginary_quadratic(named_polynomial(text)):
            return
        ours = new_field(tuple(map(int, named_polynomial(text))), "a")
        self.root = named_root(field_of(self.base), text) if self.base else None
        if self.root is None and (fields or any(isinstance(x, EMBEDDED) for x in rings)):
            self.base, self.root = ours, ours.gen()
        if self.root is not None and (field := self.root.parent()).degree() == 2:
            self.is_conjugate = is_smaller_root(self.root, field)
        is_apart = all(field_of(x) is not field_of(self.base) for x in fields)
        self.is_named = is_apart or bool(self.chosen and self.base is ours)

    def number(self, x: Any) -> str:
        if isinstance(x, (Integer, Rational)):
            return str(x)
        ring: Any = x.parent() if hasattr(x, "parent") else None
        if (field := field_of(ring)) is not None:
            return self.write_algebraic(field(x), field)
        if isinstance(ring, (abc.RealField, abc.RealDoubleField)):
            return real_number(x)
        if isinstance(ring, FLOATS):
            return f"({real_number(x.real())})+({real_number(x.imag())})*i"
        if isinstance(ring, EMBEDDED):
            number = algebraic_number(x)
            if number is None or self.root is None or self.is_point:
                return self.write_radicals(x, number)
            return self.write_in_base(self.preimage(number))
        raise self.refusal(x) if ring is None else InputError(f"cannot read an element of {ring}")

    def write_algebraic(self, x: Any, field: Any) -> str:
        if x.is_rational():
            return self.number(QQ(x))
        base, is_embedded = field_of(self.base), embedding(field) is not None
        if base is not None and base.has_coerce_map_from(field):
            if self.root is not None and not (self.is_point and is_embedded):
                return self.write_in_base(base(x))
            if base.is_absolute() and is_imaginary_quadratic(base):
                return self.write_quadratic(base(x), base)
        is_quadratic = field.is_absolute() and field.degree() == 2
        if self.is_point and is_quadratic and is_imaginary_quadratic(field):
            return self.write_quadratic(x, field)
        if not is_embedded:
            raise InputError(f"{field} has no embedding, so nothing says which number {x} is here")
        if self.root is not None and not self.is_point:
            return self.write_in_base(self.preimage(algebraic_number(x)))
        return self.write_quadratic(x, field) if is_quadratic else self.number(algebraic_number(x))

    def preimage(self, number: Any) -> Any:
        """The element of the field that is this number of QQbar."""
        field = field_of(self.base)
        if number.degree() == 1:
            return field(QQ(number))
        if embedding(field) is None and not self.is_named:
            raise InputError(f"{field} has no embedding, so nothing says which element {number} is")
        for root in number.minpoly().roots(field, multiplicities=False):
            if root.polynomial()(some_embedding(field)) == number:
                return root
        raise InputError(f"{number} does not lie in {field}, the field of this call")

    def write_in_base(self, x: Any) -> str:
        return in_powers("a", map(self.number, in_powers_of(self.root, x.parent())(x)))

    def write_quadratic(self, x: Any, field: Any) -> str:
        d, root = square_root(field)
        v = x[1] / root[1]
        return f"{self.number(x[0] - v * root[0])}+({self.number(v)})*sqrt({self.number(d)})"

    def write_radicals(self, x: Any, number: Any) -> str:
        """A quadratic number with one square root, so that it implies its field; or else as it is."""
        if number is None or number.degree() > 2:
            is_symbolic = isinstance(x.parent(), abc.SymbolicRing)
            if not is_symbolic and x.imag() != 0:
                return f"({self.number(x.real())})+({self.number(x.imag())})*i"
            return self.write_symbolic(x if is_symbolic else x.radical_expression())
        if number.degree() == 1:
            return self.number(QQ(number))
        c, b, _ = number.minpoly()
        offset = number + b / 2
        sign = "+" if offset.real() + offset.imag() > 0 else "-"
        return f"{self.number(-b / 2)}{sign}sqrt({self.number(b**2 / 4 - c)})"

    def write_symbolic(self, x: Any) -> str:
        """A constant made of numbers by sums, products and square roots."""
        if not isinstance(x.parent(), abc.SymbolicRing):
            raise InputError(f"{x} cannot be written with square roots")
        if x.is_numeric():
            return self.write(x.pyobject())
        if self.root is not None and not self.is_point and algebraic_number(x) is not None:
            return self.number(x)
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
        if discriminant == 0:
            return new_field(tuple(self.modulus), "a").gen() if self.root is None else self.root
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
        field = max(fields, key=lambda x: isinstance(x, abc.SymbolicRing), default=None)
        if field is not None and field is not field_of(wanted):
            return field
        return (
            wanted
            if wanted.is_field() or all(x in wanted for x in numbers)
            else wanted.fraction_field()
        )
