"""A function for each command. Each only names its items and options; `command` does the rest."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal

from ._batch import command
from ._request import Request

By = Literal["size", "height", "covariant"]
Quality = Literal["orbit", "size", "height", "resultant", "covariant"]


@command
def reduce(
    form: Any,
    /,
    by: By = "size",
    *,
    ring: Any = None,
    field: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """The least form in the orbit of a binary form, with ``form`` = F·``matrix``.

    The form is a homogeneous polynomial in two variables, a polynomial in one, which is homogenised
    to ``degree``, a list of coefficients with that of xⁿ first, or a string. ``ring`` is an imaginary
    quadratic order and ``field`` a totally real field; a parent that is one of those implies it.

    >>> reduce("-2x^3 + 2x^2y + 3xy^2 + 127y^3", by="height").form
    '43*x^3 - 52*x^2*y - 47*x*y^2 + 58*y^3'
    >>> reduce([1, "3+w", 7, "40*w"], ring=-19).proved
    True
    """
    return Request("reduce", [form], limits, by=by, ring=ring, field=field, degree=degree)


@command
def curve(curve: Any, /, by: By = "size", **limits: int) -> Request:
    """The least model ``curve`` of y² + h·y = f in one orbit of GL2(Z), measured on 4f + h².

    The curve is a ``HyperellipticCurve``, a polynomial f, a pair ``[f, h]`` of polynomials or of lists
    with the constant terms first, or an equation.

    >>> curve([[-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]]).curve
    [[-2, -3, -3, -1, 0, 2], [1, 1, 0, 1]]
    """
    return Request("curve", [curve], limits, by=by)


@command
def covariant(
    form: Any,
    /,
    *,
    digits: int | None = None,
    bounds: bool = True,
    ring: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """Enclosures of the covariants ``z`` and ``z0``, of ``theta``, and of the Hutz-Stoll ``bounds``.

    >>> round(float(covariant([-2, 2, 3, 127]).z.u), 5)
    3.99543
    """
    options = dict(digits=digits, no_bounds=not bounds, ring=ring, degree=degree)
    return Request("covariant", [form], limits, **options)


@command
def equivalent(
    first: Any,
    second: Any = None,
    /,
    *,
    gl2: bool = False,
    ring: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """Whether two forms share an orbit; if so, second = first·``matrix``. Also ``automorphisms``.

    >>> bool(equivalent([-2, 2, 3, 127], [43, -52, -47, 58]))
    True
    >>> equivalent("x^4 + y^4", gl2=True).automorphism_count
    8
    """
    return Request("equivalent", [first, second], limits, gl2=gl2, ring=ring, degree=degree)


@command
def check(
    item: Any,
    claim: Any = None,
    matrix: Any = None,
    /,
    *,
    by: Quality | Sequence[Quality] | None = None,
    z: Any = None,
    theta: Any = None,
    curve: bool = False,
    map: bool = False,
    minimise: bool | None = None,
    primes: Sequence[int] | None = None,
    ring: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """Proves or refutes that another program reduced a form, curve or map to ``claim``, by ``matrix``.

    ``z`` and ``theta`` are printed values, which are checked to their last digit. ``curve`` and
    ``map`` say what a lone polynomial is. For a map, ``minimise=False`` means conjugates under SL2(Z).

    >>> r = check([-2, 2, 3, 127], [-2, -22, -77, 43], by="height")
    >>> r.verdict, r.witness.form
    ('refuted', [43, -52, -47, 58])
    """
    z, theta = (None if printed is None else str(printed) for printed in (z, theta))
    options = dict(by=by, z=z, theta=theta, curve=curve, map=map, no_minimise=minimise is False)
    options.update(claim=claim, matrix=matrix, primes=primes, ring=ring, degree=degree)
    return Request("check", [item], limits, **options)


@command
def map(
    map: Any,
    /,
    *,
    minimise: bool = True,
    all_models: bool = False,
    primes: Sequence[int] | None = None,
    bad_primes: bool = False,
    period: int | None = None,
    **limits: int,
) -> Request:
    """The minimal model ``map`` of least height of a map of P¹ over Q: its conjugate by ``matrix``.

    The map is a ``DynamicalSystem``, a rational function, or a pair ``[F, G]`` of forms. ``primes``
    are hints for factoring the resultant.

    >>> map("z^2 - 29/16").map
    '(z^2 - 3*z - 2)/2'
    """
    options = dict(all_models=all_models, primes=primes, bad_primes=bad_primes, period=period)
    return Request("map", [map], limits, no_minimise=not minimise, **options)


@command
def point(point: Any, /, *, ring: Any = None, digits: int | None = None, **limits: int) -> Request:
    """Moves a point of H² or H³, or a definite Hermitian matrix, into the fundamental domain.

    >>> point(0.7 + 0.01j).matrix
    [[3, -2], [-10, 7]]
    >>> point("0.3 + 0.2*i + 0.1*j", ring=-19).position
    'interior'
    """
    return Request("point", [point], limits, ring=ring, digits=digits)


@command
def matrix(matrix: Any, /, *, ring: Any = None, **limits: int) -> Request:
    """A matrix as a ``word`` in the generators, or the proof that it is not ``elementary``.

    Given one row, it reduces that row.

    >>> matrix([[1, 5], [0, 1]]).word
    [['T', 5]]
    >>> matrix([["3-w", "2+w"], ["-3-2*w", "5-2*w"]], ring=-19).elementary
    False
    """
    return Request("matrix", [matrix], limits, ring=ring)


@command
def ring(ring: Any, /, *, digits: int | None = None, **limits: int) -> Request:
    """Facts about Z or an imaginary quadratic order: its units, class number and generators.

    >>> ring(-23).class_number
    3
    """
    return Request("ring", [ring], limits, digits=digits)


@command
def hilbert(
    point: Any = None, /, *, field: Any, digits: int | None = None, **limits: int
) -> Request:
    """Reduces a point of Hⁿ under SL2 of a totally real field; with no point, describes the field.

    The coordinates are in the order of the increasing roots of the field's polynomial.

    >>> hilbert([2.58 + 0.5j, 0.5 + 0.5j], field=10).cusp
    [-a + 5, 3]
    >>> hilbert(field="x^2 - 10").class_number
    2
    """
    return Request("hilbert", [point], limits, field=field, digits=digits)
