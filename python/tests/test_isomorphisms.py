"""All the isomorphisms, automorphism groups and classes, on SageMath's curves and points."""

import pickle

import pytest
import sl2red
from sage.all import QQ, CyclotomicField, HyperellipticCurve, NumberField, polygen

t = polygen(QQ)

FIELDS = [t**2 - 10, t**2 + 5, t**3 - 2, t**4 - t - 1, t**2 - 10**40 - 121]


@pytest.mark.parametrize("polynomial", FIELDS, ids=str)
def test_every_isomorphism_maps_points(polynomial):
    field = NumberField(polynomial, "b")
    b, x = field.gen(), polygen(field)
    first = HyperellipticCurve(x**5 + b * x + 1)
    second = HyperellipticCurve(b**2 * ((b * x + 3) ** 5 + b * (b * x + 3) + 1))
    result = sl2red.isomorphic(first, second, all=True)
    assert result and sl2red.verify(result.certificate)
    images = {change(first(0, 1)) for change in result.isomorphism_changes}
    assert images == {second(-3 / b, b), second(-3 / b, -b)}
    change = sl2red.isomorphic(first, second).change
    assert change(first) == second and (~change)(change(first(0, 1))) == first(0, 1)
    assert pickle.loads(pickle.dumps(change)) == change


def test_a_twist_lies_in_the_field():
    field = NumberField(t**3 - 2, "b")
    b, x = field.gen(), polygen(field)
    first, second = HyperellipticCurve(x**6 + x + 1), HyperellipticCurve((b + 3) * (x**6 - x + 1))
    assert not sl2red.isomorphic(first, second)
    change = sl2red.isomorphic(first, second, twist=True).change
    assert (change.twist / (b + 3)).is_square() and change(first) == second


def test_the_automorphisms_move_a_point_round_its_orbit():
    field = CyclotomicField(5)
    x = polygen(field)
    curve = HyperellipticCurve(x**5 + 3)
    group = sl2red.automorphisms(curve)
    assert (group.order, group.reduced_order, group.reduced_type) == (10, 5, "cyclic")
    assert len({change(curve(1, 2)) for change in group.automorphism_changes}) == 10
    assert sl2red.verify(group.certificate)


def test_an_automorphism_composes_with_a_reduction():
    x = polygen(NumberField(t**2 - 5, "b"))
    curve = HyperellipticCurve((x + 20) ** 6 + 1)
    best, group = sl2red.curve(curve, minimise=True), sl2red.automorphisms(curve)
    for change in group.automorphism_changes:
        assert (best.change * change)(curve) == best.curve
        assert (change * ~best.change)(best.curve) == curve


def test_the_changes_of_a_form():
    _, (x, y) = QQ["x, y"].objgens()
    form = x**3 - 3 * x * y**2 - y**3
    assert sl2red.automorphisms(form).order == 3
    result = sl2red.equivalent(form, form(2 * x + y, y), rational=True, all=True)
    assert [change(form) for change in result.isomorphism_changes] == [form(2 * x + y, y)] * 3


def test_curves_are_sorted_into_classes():
    curves = [HyperellipticCurve(f) for f in (t**5 + 1, 2 * t**5 + 2, t**6 + t, t**5 + t + 3)]
    for twist, expected in (False, [[0, 2], [1], [3]]), (True, [[0, 1, 2], [3]]):
        classes = sl2red.isomorphism_classes(curves, twist=twist)
        assert [[index for index, _ in members] for members in classes] == expected
        for members in classes:
            assert all(r.change(curves[k]) == curves[members[0][0]] for k, r in members)
    with pytest.raises(sl2red.InputError, match=r"curve 1: .*singular"):
        sl2red.isomorphism_classes(["y^2 = x^5 + 1", "y^2 = x^5"])
    with pytest.raises(sl2red.InputError, match="another parent"):
        sl2red.isomorphism_classes([curves[0], curves[0].change_ring(NumberField(t**2 - 2, "b"))])
