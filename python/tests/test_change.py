"""Changes of variables, and the commands over every base, against SageMath's own arithmetic."""

import pickle
from fractions import Fraction

import pytest
import sl2red
import sympy
from sage.all import (
    QQ,
    RR,
    ZZ,
    HyperellipticCurve,
    NumberField,
    ProjectiveSpace,
    QuadraticField,
    matrix,
    pari,
    vector,
)

T = QQ["T"].gen()
FIELDS = {
    "Q": QQ,
    "gaussian": QuadraticField(-1, "i"),
    "eisenstein": QuadraticField(-3, "r"),
    "golden": NumberField(T**2 - T - 1, "g"),
    "smaller root": NumberField(T**2 - 2, "s", embedding=RR(-1.4)),
}
every_field = pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)


def moved(form, by):
    return form(*(by * vector(form.parent().gens())))


def cubic(field):
    u, v = field["u,v"].gens()
    return moved(u**3 + field.gen() * u * v**2 + 3 * v**3, matrix([[2, 5], [1, 3]]))


def quintic(field, k=1):
    """A curve with the point (-3k, 1)."""
    t = field["t"].gen() / k + 3
    return HyperellipticCurve(t**5 + field.gen() * t + 2, t**2 + 1)


@every_field
@pytest.mark.parametrize("options", [{}, {"by": "covariant"}, {"minimise": True}], ids=str)
def test_a_change_of_forms_is_its_scale_and_matrix(field, options):
    form = cubic(field) * (6 if "minimise" in options else 1)
    r = sl2red.reduce(form, **options)
    c = r.change
    assert c(form) == r.form and c(form).parent() is form.parent() and (~c)(r.form) == form
    assert c.matrix == r.matrix and (c.twist, c.y_scale, c.y_shift, c.y_offset) == (None,) * 4
    p, q = field["p,q"].gens()
    other = (p - field.gen() * q) * (p**2 + q**2 / 7)
    assert c(other) == c.scale * moved(other, c.matrix)
    root = c.apply_to_point((field.gen(), 1))
    line = ProjectiveSpace(field, 1)
    assert c(other)(*root) == 0 and c(line(field.gen(), 1)) == line(root)
    rational = QQ["p,q"].gen() ** 3
    assert c(rational) == c.scale * moved(p**3, c.matrix)
    copy = pickle.loads(pickle.dumps(r)).change
    assert copy == c == ~~c and hash(copy) == hash(c) and copy(form) == r.form and c != ~c
    assert sl2red.check(form, r.form, c, **options).proved


@every_field
@pytest.mark.parametrize("options", [{}, {"by": "covariant"}, {"minimise": True}], ids=str)
def test_a_change_of_curves_moves_models_and_points(field, options):
    k = 2 if "minimise" in options else 1
    curve = quintic(field, k)
    r = sl2red.curve(curve, **options)
    c = r.change
    assert r.curve.base_ring() is field and c(curve) == r.curve and (~c)(r.curve) == curve
    (f, h), (a, b, p, q) = r.curve.hyperelliptic_polynomials(), c.matrix.list()
    for x, y, z in (c.apply_to_point((-3 * k, y, 1)) for y in (1, -2)):
        assert y**2 + y * sum(h[j] * x**j * z ** (3 - j) for j in range(4)) == sum(
            f[j] * x**j * z ** (6 - j) for j in range(7)
        )
        assert a * x + b * z == -3 * k * (p * x + q * z)
        if z:
            assert (c.y_scale * y + c.y_shift(x)) / (p * x + q) ** 3 + c.y_offset(-3 * k) in (1, -2)
            assert c(curve(-3 * k, 1)) == r.curve(*c.apply_to_point((-3 * k, 1)))
    infinity = curve(0, 1, 0)
    assert c(infinity).codomain() == r.curve and (~c)(c(infinity)) == infinity
    assert sl2red.check(curve, r.curve, c, **options).proved
    assert sl2red.check(curve, r.curve, change=c.to_json(), **options).proved
    assert not sl2red.check(curve, r.curve, c * c, **options)


def test_changes_multiply_as_functions():
    form = cubic(ZZ)
    c, d = sl2red.reduce(form).change, sl2red.reduce([6, 0, 0, 324], minimise=True).change
    assert (d * c)(form) == d(c(form)) != c(d(form)) and d * c == c.then(d)
    assert (d * c).matrix == c.matrix * matrix(d.matrix)
    assert repr(sl2red.reduce([-2, 2, 3, 127]).change) == "matrix  [[-1, -4], [0, -1]]\nscale   1"


def test_twists_and_long_h():
    old, new = HyperellipticCurve(T**5 + 1), HyperellipticCurve(T**5 + 243)
    c = sl2red.isomorphic(old, new, twist=True).change
    assert c.twist == 3 and c(old) == new and (~c)(new) == old
    with pytest.raises(sl2red.InputError, match="no isomorphism"):
        c(old(0, 1))
    pair = [T**5 + 1 - T**8, 2 * T**4]
    r = sl2red.curve(pair)
    assert r.change.y_offset == -(T**4) and r.change(pair) == r.curve


def test_points_at_infinity_of_an_even_model():
    t = T + 9
    curve = HyperellipticCurve(T**6 + T + 1)
    c = sl2red.isomorphic(HyperellipticCurve(t**6 + t**5 + 1), curve).change
    assert c.apply_to_point((-9, 1)) in [(1, 1, 0), (1, -1, 0)]
    assert (~c).apply_to_point(c.apply_to_point((-9, 1))) == (-9, 1, 1)
    assert c.apply_to_point((-9, None, 1)) == (1, None, 0)
    with pytest.raises(sl2red.InputError, match="two points at infinity"):
        (~c)(curve(0, 1, 0))


def test_a_change_answers_in_the_kind_of_its_argument():
    c = sl2red.reduce([-2, 2, 3, 127]).change
    assert c([0, 0, 0, Fraction(1, 2)]) == [0, 0, 0, Fraction(-1, 2)]
    assert c("s^3 + t^3") == "-s^3 - 12*s^2*t - 48*s*t^2 - 65*t^3"
    p, q = sympy.symbols("p q")
    assert c(p**3 + q**3) == sympy.expand(-((p + 4 * q) ** 3) - q**3)
    assert c(pari("x^3 + 1")) == pari("-(x + 4)^3 - 1") and c(T**2) == -((T + 4) ** 2)
    assert c.apply_to_point((1, 2)) == (Fraction(-7, 2), 1)
    equation = sympy.Eq(q**2, sympy.expand(9 * (p + sympy.sqrt(-1)) ** 5 + 9))
    r = sl2red.curve(equation, minimise=True)
    assert r.change(equation) == r.curve
    w, z = sympy.symbols("w z")
    r = sl2red.reduce(form := sympy.expand((w + 9 * z) ** 3 + sympy.I * z**3))
    assert r.change(form) == r.form
    curve = pari("[(x + 7*Mod(t, t^2 - 2))^5 + 4, 0]")
    r = sl2red.curve(curve)
    assert r.change(curve) == r.curve and (~r.change)(r.curve) == curve
    x, y = r.change.apply_to_point(pari("[-7*Mod(t, t^2 - 2), 2]"))
    assert y**2 + y * r.curve[1].subst("x", x) == r.curve[0].subst("x", x)
    text = "(x + 9t*y)^3 + t*y^3"
    r = sl2red.reduce(text, field="t^2 - 5")
    assert r.change(text) == r.form


def test_check_takes_the_change_of_pari():
    curve = pari("[(x + 9)^5 + 3, x]")
    claim, change = pari(f"my(m, c = hyperellred({curve}, &m)); [c, m]")
    assert sl2red.check(curve, claim, change, by="orbit").proved
    change[2] += 1
    assert not sl2red.check(curve, claim, change=change, by="orbit")


def test_automorphisms_are_changes():
    u, v = ZZ["u,v"].gens()
    for item in (u**4 + v**4, HyperellipticCurve(T**6 + 1, T**3), quintic(FIELDS["golden"])):
        r = sl2red.equivalent(item)
        assert len(set(r.automorphism_changes)) == r.automorphism_count
        assert all(c(item) == item for c in r.automorphism_changes)


def test_what_has_no_change_says_why():
    for result, reason in [
        (sl2red.reduce("[1.5,sqrt(2),3,70]"), "outside the ring's field"),
        (sl2red.map(T**2 - 2), "map gives no change"),
        (sl2red.equivalent([1, 0, 0, 2], [1, 0, 0, 3]), "has no 'matrix'"),
    ]:
        with pytest.raises(AttributeError, match=reason):
            _ = result.change
        assert "change" not in dir(result)


def test_a_change_refuses_what_it_is_not_for():
    c = sl2red.reduce(cubic(FIELDS["smaller root"])).change
    larger = QuadraticField(2, "s")
    other = sl2red.reduce(cubic(larger))
    for misuse in [
        lambda: c([1, 0, 0, 0, 1]),
        lambda: c(cubic(FIELDS["gaussian"])),
        lambda: c(cubic(FIELDS["golden"])),
        lambda: c(pari("x^3 + Mod(t, t^2 - 2)")),
        lambda: c.apply_to_point((0, 0)),
        lambda: c.apply_to_point((1, 2, 3)),
        lambda: c.apply_to_point(5),
        lambda: c * sl2red.reduce(cubic(ZZ)).change,
        lambda: c * other.change,
        lambda: sl2red.check(cubic(larger), other.form, c),
    ]:
        with pytest.raises(sl2red.InputError):
            misuse()


def check_of_a_curve(field):
    curve = quintic(field)
    assert not sl2red.check(curve)
    return sl2red.check(curve, sl2red.curve(curve).curve)


def check_with_a_matrix_of_fractions(field):
    r = sl2red.reduce(6 * cubic(field), minimise=True)
    return sl2red.check(r.input, r.form, r.matrix / 2, minimise=True)


def check_of_a_whole_change(field):
    r = sl2red.curve(quintic(field, 2), minimise=True)
    return sl2red.check(r.input_curve, r.curve, r.change, minimise=True)


def equivalent_curves(field):
    t = field["t"].gen()
    f = t**5 + field.gen() * t + 2
    r = sl2red.equivalent(f, f(t + 3), curve=True)
    assert r.change(f) == [f(t + 3), 0] and r.second_f.parent() is f.parent()
    return r


def curve_by_covariant(field):
    return sl2red.curve(quintic(field), by="covariant")


def covariant(field):
    return sl2red.covariant(cubic(field), field=field if field is FIELDS["golden"] else None)


def check_by_covariant(field):
    r = sl2red.reduce(cubic(field), by="covariant")
    return sl2red.check(r.input, r.form, r.matrix, by="covariant")


@pytest.mark.parametrize("name", ["Q", "gaussian", "golden"])
@pytest.mark.parametrize(
    "call",
    [
        check_of_a_curve,
        check_with_a_matrix_of_fractions,
        check_of_a_whole_change,
        equivalent_curves,
        curve_by_covariant,
        covariant,
        check_by_covariant,
    ],
)
def test_every_base_has_every_command(call, name):
    r = call(FIELDS[name])
    assert r and r.proved
    assert sl2red.verify(r.certificate)


def test_both_measures_at_once():
    r = sl2red.check([1, 0, 0, 54], [1, 0, 0, 2], by=["size", "height"], minimise=True)
    assert r.proved and len(r.parts.keys()) == 4
    assert sl2red.verify(r.certificate)


def test_a_named_field_has_a_covariant_at_each_embedding():
    z = sl2red.covariant("x^3 + (1 + a)*y^3", field=2).z
    assert [round(float(x.im) ** 3, 9) for x in z] == [round(2**0.5 + k, 9) for k in (-1, 1)]
    u, v = FIELDS["smaller root"]["u,v"].gens()
    real = u**3 + (1 + u.base_ring().gen()) * v**3
    assert sl2red.covariant(real).z.u.overlaps(sl2red.covariant(real, field=2).z[0].im)
    assert not sl2red.check("(x + 9y)^3 + a*y^3", by="covariant", field=2)


DECLARED = [
    ("(x + 9a*y)^3 + a*y^3 : a^2 - 5", " : a^2 - 5"),
    ("(x + 9t*y)^3 + t*y^3 : t^3 - 4t - 1", " : a^3 - 4*a - 1"),
    ("(x + 9w*y)^3 + w*y^3 : w^2 + 3", " : Z[(1+sqrt(-3))/2]"),
    ("(x + 9w*y)^3 + w*y^3 : Z[sqrt(-3)]", " : Z[sqrt(-3)]"),
    ("(x + 9t*y)^3 + t*y^3 : t^2 + 1", " : Z[sqrt(-1)]"),
    (
        "K<t> := QuadraticField(5); P<u,v> := PolynomialRing(K, 2); (u + 9*t*v)^3 + t*v^3",
        " : a^2 - 5",
    ),
    ("K.<t> = QuadraticField(5); R.<a,b> = K[]; (a + 9*t*b)^3 + t*b^3", " : a^2 - 5"),
    (
        "K<b> := QuadraticField(3); R<x> := PolynomialRing(K); HyperellipticCurve((x+5)^5 + b)",
        " : a^2 - 3",
    ),
]


@pytest.mark.parametrize(("item", "declaration"), DECLARED)
def test_a_declared_field_comes_back_with_the_result(item, declaration):
    is_curve = "Curve" in item
    function = sl2red.curve if is_curve else sl2red.reduce
    r = function(item)
    new = r.curve if is_curve else r.form
    assert new.endswith(declaration) and r.change(item) == new
    assert function(new).input_size == r.size < r.input_size
    assert sl2red.check(item, new, r.change).proved
    assert is_curve or sl2red.check(item, new, r.matrix).proved


def test_a_variable_is_not_taken_for_the_generator():
    item = "K.<t> = QuadraticField(-2); R.<w,z> = K[]; (w + 9*t*z)^3 + t*z^3"
    r = sl2red.reduce(item)
    assert r.form == r.change(item) == "x^3 + w*y^3" and sl2red.check(item, r.form, r.change).proved
