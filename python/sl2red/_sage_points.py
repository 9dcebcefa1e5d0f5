"""The points of SageMath's projective line and hyperelliptic curves, under a change."""

from __future__ import annotations

from typing import Any

from sage.structure.sequence import Sequence

from ._errors import InputError


def point_on(scheme: Any, coordinates: list[Any]) -> Any:
    """Over a larger ring, if the coordinates need that."""
    if any(x not in scheme.base_ring() for x in coordinates):
        scheme = scheme.change_ring(Sequence(coordinates).universe().fraction_field())
    return scheme.point(coordinates)


def require_one_at_infinity(curve: Any) -> None:
    f, h = curve.hyperelliptic_polynomials()
    if (4 * f + h**2).degree() % 2 == 0:
        raise InputError(
            f"SageMath does not tell apart the two points at infinity of {curve}: "
            "give the point as a tuple (x, y, z)"
        )


def moved_point(change: Any, point: Any) -> Any:
    """The image under a `Change`. SageMath's curves lie in P², where (0 : 1 : 0) is all of infinity."""
    scheme, given = point.codomain(), list(point)
    if not hasattr(scheme, "hyperelliptic_polynomials"):
        if len(given) != 2 or not scheme.is_projective():
            raise InputError("the point must be on a hyperelliptic curve or the projective line")
        x, _, z = change.apply_to_point((given[0], None, given[1]))
        return point_on(scheme, [x, z])
    if change.y_scale is None or change.twist not in (None, 1):
        raise InputError("the change is no isomorphism of curves, so it does not move their points")
    curve, (x, y, z) = change.apply(scheme), given
    if z == 0:
        require_one_at_infinity(scheme)
        h = scheme.hyperelliptic_polynomials()[1]
        x, y, z = change.apply_to_point((1, -h[scheme.genus() + 1] / 2, 0))
    else:
        x, y, z = change.apply_to_point((x / z, y / z, 1))
    if z == 0:
        require_one_at_infinity(curve)
    return point_on(curve, [0, 1, 0] if z == 0 else [x, y, z])
