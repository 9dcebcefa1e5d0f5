"""SageMath's objects. This module is imported only when one of them is given."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from sage.matrix.matrix_space import MatrixSpace
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Matrix, MultiplicativeGroupElement, RingElement, Vector
from sage.structure.parent import Parent

from ._errors import InputError
from ._sage_numbers import SageNumbers
from ._text import listed

POLYNOMIALS = (Polynomial, MPolynomial)


@lru_cache(maxsize=64)
def matrices(ring: Any) -> Any:
    return MatrixSpace(ring, 2)


def is_quadratic_form(value: Any) -> bool:
    """A `BinaryQF` or a `QuadraticForm`."""
    return hasattr(value, "is_positive_definite") and hasattr(value, "polynomial")


def unpacked(value: Any) -> tuple[str, list[Any]] | None:
    """The layout of an object as text, and its parts; or None for a polynomial, a number or a ring."""
    if isinstance(value, POLYNOMIALS):
        return None
    if isinstance(value, FractionFieldElement):
        return "({})/({})", [value.numerator(), value.denominator()]
    if isinstance(value, Matrix):
        return "list", [list(row) for row in value.rows()]
    if isinstance(value, Vector):
        return "list", list(value)
    if isinstance(value, RingElement):
        return None
    if isinstance(value, MultiplicativeGroupElement) and hasattr(value, "matrix"):
        return unpacked(value.matrix())
    if hasattr(value, "hyperelliptic_polynomials"):
        return "list", list(value.hyperelliptic_polynomials())
    if hasattr(value, "defining_polynomials") and hasattr(value, "domain"):
        space = value.domain()
        is_line = hasattr(space, "gens") and space.dimension_relative() == 1 and space.ngens() <= 2
        if not is_line or value.codomain() != space:
            raise InputError("the map must be one of the projective or the affine line to itself")
        system = value if space.ngens() == 2 else value.homogenize(1)
        return "[{} : {}]", list(system.defining_polynomials())
    if is_quadratic_form(value):
        if not hasattr(value, "dim"):
            return "list", [value[k] for k in range(3)]
        if value.dim() != 2:
            raise InputError(f"the quadratic form must be binary, not in {value.dim()} variables")
        return "list", list(value.coefficients())
    return None


def pieces(values: Sequence[Any]) -> list[Any]:
    """The polynomials and the numbers that objects are made of."""
    found = []
    for value in values:
        layout = ("list", value) if isinstance(value, list) else unpacked(value)
        found += [value] if layout is None else pieces(layout[1])
    return found


def rings_of(values: Sequence[Any]) -> list[Any]:
    """Those of the coefficients."""
    numbers = (x for x in pieces(values) if isinstance(x, RingElement))
    return [x.base_ring() if isinstance(x, POLYNOMIALS) else x.parent() for x in numbers]


class Sage(SageNumbers):
    def __init__(self) -> None:
        super().__init__()
        #: The ring of the first polynomial.
        self.parent: Any = None

    def forget_item(self) -> None:
        super().forget_item()
        self.parent = None

    def choose_base(self, items: list[Any], options: list[Any]) -> None:
        self.unite(rings_of(items), rings_of(options))

    def variables_in(self, parts: list[Any]) -> Sequence[Any]:
        """The generators of the parent; of more than two, those that occur."""
        polynomials = [x for x in pieces(parts) if isinstance(x, POLYNOMIALS)]
        if not polynomials:
            return ()
        parent = max((x.parent() for x in polynomials), key=lambda x: x.ngens())
        names = parent.variable_names()
        for other in (x.parent() for x in polynomials):
            if not set(other.variable_names()) <= set(names):
                raise InputError(f"one item has polynomials in both {parent} and {other}")
        if self.parent is None:
            self.parent = parent
        if len(names) <= 2:
            return list(parent.gens())
        used = sorted({names.index(str(v)) for x in polynomials for v in x.variables()})
        return [parent.gen(k) for k in (used if len(used) > 1 else [0, max([1, *used])])]

    def foreign(self, value: Any) -> str:
        if isinstance(value, Polynomial):
            terms: dict[tuple[int, ...], str] = {
                (int(k),): self.number(c) for k, c in value.dict().items()
            }
            return self.write_terms(terms, value.parent().gens())
        if isinstance(value, MPolynomial):
            pairs = zip(value.exponents(as_ETuples=False), value.coefficients(), strict=True)
            return self.write_terms({e: self.number(c) for e, c in pairs}, value.parent().gens())
        if (layout := unpacked(value)) is not None:
            texts = map(self.write, layout[1])
            return listed(texts) if layout[0] == "list" else layout[0].format(*texts)
        return self.write_ring(value) if isinstance(value, Parent) else self.number(value)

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
        if not self.variables and len(coefficients) == 3 and is_quadratic_form(self.item):
            numbers = [self.read(c) for c in coefficients]
            if not hasattr(self.item, "dim"):
                return type(self.item)(numbers)
            return type(self.item)(self.ring_of(numbers, self.item.base_ring()), 2, numbers)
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
