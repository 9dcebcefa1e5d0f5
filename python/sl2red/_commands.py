"""A function for each command. Each only names its items and options; `command` does the rest."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, Literal

from ._batch import command, many
from ._change import Change, is_change
from ._errors import Error, InputError
from ._request import Request, cusps
from ._results import Result

By = Literal["size", "height", "f-height", "trace", "covariant"]
Quality = Literal["orbit", "discriminant", "resultant"] | By


@command
def reduce(
    form: Any,
    /,
    by: By = "size",
    *,
    minimise: bool = False,
    any_discriminant: bool = False,
    all_models: bool = False,
    primes: Sequence[int] | None = None,
    ring: Any = None,
    field: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """The least form in the orbit of a binary form F, with ``form`` = F·``matrix``.

    F is a homogeneous polynomial in two variables, a polynomial in one, which is homogenised to
    ``degree``, a list of coefficients with that of xⁿ first, or a string. ``ring`` is an imaginary
    quadratic order and ``field`` any number field; a parent that is one of those implies it.
    The coefficients may also be made of decimals, i and square roots of rationals.

    With ``minimise`` it is least among the integral forms of least discriminant that any matrix and
    any scaling reach, and ``primes`` are hints for factoring. Then, and over a field that is not
    imaginary quadratic, ``form`` = ``scale``·F·``matrix``. Over Q, ``any_discriminant`` admits all the
    integral forms. ``all_models`` lists the least of each minimal lattice as ``models``.

    >>> reduce("-2x^3 + 2x^2y + 3xy^2 + 127y^3", by="height").form
    '43*x^3 - 52*x^2*y - 47*x*y^2 + 58*y^3'
    >>> reduce([1, "3+w", 7, "40*w"], ring=-19).proved
    True
    >>> reduce([1, 0, 0, 54], minimise=True).size
    5
    """
    options = dict(by=by, minimise=minimise, primes=primes, ring=ring, field=field, degree=degree)
    options.update(any_discriminant=any_discriminant, all_models=all_models)
    return Request("reduce", [form], limits, **options)


@command
def curve(
    curve: Any,
    /,
    by: By = "size",
    *,
    minimise: bool = False,
    any_discriminant: bool = False,
    all_models: bool = False,
    twist: bool = False,
    primes: Sequence[int] | None = None,
    ring: Any = None,
    field: Any = None,
    **limits: int,
) -> Request:
    """The least model ``curve`` of y² + h·y = f, measured on 4f + h².

    With ``minimise`` it is least among all the integral models of least discriminant, and with
    ``twist`` among those of all quadratic twists; ``primes`` are hints for factoring. Otherwise it
    is least in one orbit of GL2 of the ring. Over Q, ``any_discriminant`` admits all the integral models,
    and ``by="f-height"`` measures f itself. Over a number field ``by="trace"`` gives short coefficients.
    ``all_models`` lists the least model of each minimal lattice as ``models``.

    The curve is a ``HyperellipticCurve``, a polynomial f, an equation, or a pair ``[f, h]`` of
    polynomials or of lists with the constant terms first.

    >>> curve([[-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]]).curve
    [[-2, -3, -3, -1, 0, 2], [1, 1, 0, 1]]
    >>> curve("y^2 = x^5 + 1024", minimise=True).discriminant
    800000
    >>> curve("y^2 = x^6 + 9081", minimise=True, any_discriminant=True).curve
    'y^2 = 81*x^6 + 1009'
    >>> [model.size for model in curve("y^2 = 1458x^6 + 1459x^3 + 1", all_models=True).models]
    [42562016, 68071136]
    """
    options = dict(by=by, minimise=minimise, twist=twist, primes=primes, ring=ring, field=field)
    options.update(any_discriminant=any_discriminant, all_models=all_models)
    return Request("curve", [curve], limits, **options)


@command
def isomorphic(
    first: Any,
    second: Any,
    /,
    *,
    twist: bool = False,
    all: bool = False,
    primes: Sequence[int] | None = None,
    ring: Any = None,
    field: Any = None,
    **limits: int,
) -> Request:
    """Whether two hyperelliptic curves are isomorphic, or with ``twist`` twists y^2 = t*F.

    It is always decided, over Q or any number field. With ``all``, ``isomorphism_changes`` has every
    isomorphism. In genus 1 this compares the quartic models, not the abstract curves.

    >>> bool(isomorphic("y^2 = x^5 + 1", "y^2 = x^5 + 243"))
    False
    >>> bool(isomorphic("y^2 = x^5 + 1", "y^2 = x^5 + 243", twist=True))
    True
    >>> len(isomorphic("y^2 = x^6 + 1", "y^2 = x^6 + 1000", field=10, all=True).isomorphism_changes)
    8
    """
    options = dict(twist=twist, all=all, primes=primes, ring=ring, field=field)
    return Request("isomorphic", [first, second], limits, **options)


@command
def automorphisms(
    item: Any,
    /,
    *,
    curve: bool = False,
    ring: Any = None,
    field: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """The group of a curve or a form over its field: its ``order``, and ``automorphism_changes``.

    Its image in PGL2 has the ``reduced_order``, and the ``reduced_type`` "cyclic", "dihedral", "A4",
    "S4" or "A5". ``curve`` reads a lone polynomial f as y² = f.

    >>> group = automorphisms("y^2 = x^5 - x", field="a^4 + 1")
    >>> group.order, group.reduced_type
    (48, 'S4')
    """
    options = dict(curve=curve, ring=ring, field=field, degree=degree)
    return Request("automorphisms", [item], limits, **options)


@command
def member(curve: Any, /, *, twist: bool, ring: Any, field: Any, **limits: int) -> Request:
    """One curve of `isomorphism_classes`."""
    return Request("isomorphic", [curve], limits, classes=True, twist=twist, ring=ring, field=field)


def isomorphism_classes(
    curves: Iterable[Any],
    /,
    *,
    twist: bool = False,
    ring: Any = None,
    field: Any = None,
    **limits: int,
) -> list[list[tuple[int, Result]]]:
    """Sorts curves over one field into their isomorphism classes, or with ``twist`` up to twists.

    A class has a pair for each of its curves: its index, and a result whose ``change`` takes it to the
    first curve of the class.

    >>> classes = isomorphism_classes(["y^2 = x^5 + 1", "y^2 = x^5 + 2", "y^2 = x^6 + x"])
    >>> [[index for index, _ in members] for members in classes]
    [[0, 2], [1]]
    """
    classes: dict[int, list[tuple[int, Result]]] = {}
    options: dict[str, Any] = dict(twist=twist, ring=ring, field=field, **limits)
    for index, result in enumerate(many(member, curves, **options)):
        if isinstance(result, Error):
            raise type(result)(f"curve {index}: {result.message}", result.column)
        if classes and result._request.arguments != classes[1][0][1]._request.arguments:
            raise InputError(f"curve {index} has another parent than curve 0: give ring or field")
        classes.setdefault(result["class"], []).append((index, result))
    return list(classes.values())


@command
def covariant(
    form: Any,
    /,
    *,
    digits: int | None = None,
    bounds: bool = True,
    within: Any = None,
    ring: Any = None,
    field: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """Enclosures of the covariants ``z`` and ``z0``, of ``theta``, and of the Hutz-Stoll ``bounds``.

    With ``within``, it lists the ``points`` of the orbit of z whose cosh distance from j is at most that.
    With a ``field`` that is not imaginary quadratic there are only ``z``, ``z0`` and ``theta``, with an
    entry for each place; if one is complex, ``roots`` has the generator's value at each. Without
    ``field``, the coefficients of an embedded parent are real or complex numbers.

    >>> round(float(covariant([-2, 2, 3, 127]).z.u), 5)
    3.99543
    """
    options = dict(digits=digits, no_bounds=not bounds, within=within, degree=degree)
    base = {"ring": ring} if field is None else {"ring": ring, "field": field}
    return Request("covariant", [form], limits, **base, **options)


@command
def equivalent(
    first: Any,
    second: Any = None,
    /,
    *,
    gl2: bool = False,
    rational: bool = False,
    all: bool = False,
    curve: bool = False,
    primes: Sequence[int] | None = None,
    ring: Any = None,
    field: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """Whether two forms or curves share an orbit, with the ``change`` and the ``automorphisms``.

    For forms second = first·``matrix``. ``rational`` allows any invertible matrix and any scaling. Then,
    and over a field, second = ``scale``·first·``matrix``. ``curve`` reads a lone
    polynomial f as y² = f. Curves are compared by their forms 4f + h². With ``rational``, ``all``
    lists every change as ``isomorphism_changes``.

    >>> bool(equivalent([-2, 2, 3, 127], [43, -52, -47, 58]))
    True
    >>> equivalent("x^4 + y^4", gl2=True).automorphism_count
    8
    """
    options = dict(gl2=gl2, rational=rational, primes=primes, ring=ring, field=field, degree=degree)
    return Request("equivalent", [first, second], limits, curve=curve, all=all, **options)


@command
def check(
    item: Any,
    claim: Any = None,
    matrix: Any = None,
    /,
    *,
    change: Any = None,
    by: Quality | Sequence[Quality] | None = None,
    z: Any = None,
    theta: Any = None,
    curve: bool = False,
    map: bool = False,
    minimise: bool | None = None,
    any_discriminant: bool = False,
    twist: bool = False,
    primes: Sequence[int] | None = None,
    ring: Any = None,
    field: Any = None,
    degree: int | None = None,
    **limits: int,
) -> Request:
    """Proves or refutes that another program reduced a form, curve or map to ``claim``, by ``matrix``.

    In place of the matrix, or as ``change``, it takes a whole `Change`, its JSON, or PARI's [e, M, H].
    ``z`` and ``theta`` are printed values, which are checked to their last digit. ``curve`` and
    ``map`` say what a lone polynomial is. For a form or a curve, ``minimise=True`` and ``twist`` make
    the claim one about the minimal models, or with ``any_discriminant`` about all the integral ones.
    For a map, ``minimise=False`` makes it one about SL2(Z) only.

    >>> r = check([-2, 2, 3, 127], [-2, -22, -77, 43], by="height")
    >>> r.verdict, r.witness.form
    ('refuted', [43, -52, -47, 58])
    """
    if is_change(matrix):
        if change is not None:
            raise TypeError("there are two changes")
        matrix, change = None, matrix
    z, theta = (None if printed is None else str(printed) for printed in (z, theta))
    options = dict(by=by, z=z, theta=theta, curve=curve, map=map, claim=claim, matrix=matrix)
    options.update(minimise=minimise, no_minimise=minimise is False, twist=twist, primes=primes)
    options.update(ring=ring, field=field, degree=degree, any_discriminant=any_discriminant)
    if not isinstance(change, Change):
        return Request("check", [item], limits, change=change, **options)
    request = Request("check", [item], limits, change=change.to_json(), **options)
    change._dialect.require_generator_of(request.dialect)
    return request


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
def point(
    point: Any, /, *, ring: Any = None, within: Any = None, digits: int | None = None, **limits: int
) -> Request:
    """Moves a point of H² or H³, or a definite Hermitian matrix, into the fundamental domain.

    With ``within``, it lists the ``points`` of the orbit whose cosh distance from j is at most that.

    >>> point(0.7 + 0.01j).matrix
    [[3, -2], [-10, 7]]
    >>> point("0.3 + 0.2*i + 0.1*j", ring=-19).position
    'interior'
    """
    # A lone imaginary quadratic number is a point of H², so its parent implies no ring.
    base = {"ring": ring} if ring is not None or hasattr(point, "rows") else {}
    return Request("point", [point], limits, within=within, digits=digits, **base)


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
    point: Any = None, /, *, field: Any, cusp: Any = None, digits: int | None = None, **limits: int
) -> Request:
    """Reduces a point of Hⁿ under SL2 of a totally real field; with no point, describes the field.

    The coordinates are in the order of the increasing roots of the field's polynomial. ``cusp`` is a
    number of the field, a tuple (ρ, σ) or infinity, or a list of those, for ``cusp_distances``.

    >>> hilbert([2.58 + 0.5j, 0.5 + 0.5j], field=10).cusp
    [-a + 5, 3]
    >>> hilbert("(1 + sqrt(-3))/2", field=5).stabiliser_order
    3
    >>> hilbert(field="x^2 - 10").class_number
    2
    """
    return Request("hilbert", [point], limits, field=field, cusp=cusps(cusp), digits=digits)
