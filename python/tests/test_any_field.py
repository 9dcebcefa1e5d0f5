"""Number fields of every signature go in and come out, and their own systems confirm the results."""

import cypari2
import pytest
import sl2red
import sympy
from sage.all import (
    CC,
    QQ,
    CyclotomicField,
    HyperellipticCurve,
    NumberField,
    QQbar,
    QuadraticField,
    matrix,
    vector,
)

pari = cypari2.Pari()
T = QQ["T"].gen()

FIELDS = [
    NumberField(T**3 - 2, "b"),
    NumberField(T**3 - T + 1, "b", embedding=CC(0.7, -0.6)),
    NumberField(2 * T**3 + T + 1, "b"),
    NumberField(T**4 - T - 1, "b"),
    CyclotomicField(5),
]


def moved(form, by):
    return form(*(by * vector(form.parent().gens())))


def disguised(base):
    u, v = base["t,s"].gens()
    g = base(2 * base.fraction_field().gen())
    return moved(u**3 + u * v**2 + (2 + g) * v**3, matrix([[1, g], [g + 2, g**2 + 2 * g + 1]]))


@pytest.mark.parametrize("base", [*FIELDS, FIELDS[0].ring_of_integers()], ids=str)
def test_a_form_stays_in_its_parent(base):
    form, field = disguised(base), base.fraction_field()
    r = sl2red.reduce(form)
    assert r.form.parent() is form.parent() and r.matrix.base_ring() is base
    assert base(r.scale) * moved(form, r.matrix) == r.form == r.change(form)
    assert sl2red.verify(r)
    assert tuple(r.field.signature) == field.signature()
    assert r.field.roots_of_unity == field.number_of_roots_of_unity()
    size = 1
    for embedding in field.embeddings(QQbar):
        size *= sum(CC(embedding(field(c))).norm() for c in r.form.coefficients())
    assert abs(r.size.center() / size - 1) < 1e-12 and r.size < r.input_size


@pytest.mark.parametrize("field", [FIELDS[0], QuadraticField(-5), QuadraticField(10)], ids=str)
def test_a_curve_is_minimised_for_any_class_number(field):
    x = field["x"].gen()
    least = sl2red.curve(HyperellipticCurve(x**5 + x + 1), minimise=True)
    given = HyperellipticCurve(9 * (x**5 + x + 1)(3 * x + field.gen()))
    r = sl2red.curve(given, minimise=True)
    assert r.curve == least.curve == r.change(given) and r.curve.base_ring() is field
    assert r.discriminant_norm == abs(r.discriminant.norm()) >= r.minimal_ideal_norm
    assert sl2red.isomorphic(given, r.curve) and sl2red.verify(r)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_the_covariant_says_which_place_is_which(field):
    t = field["t"].gen()
    r = sl2red.covariant((t - field.gen()) ** 3 + 8, field=field)
    assert len(r.roots) == len(r.z) == sum(field.signature()) and sl2red.verify(r)
    roots = field.polynomial().roots(QQbar, multiplicities=False)
    for root, z in zip(r.roots, r.z, strict=True):
        (own,) = (x for x in roots if abs(CC(x) - CC(root.re.center(), root.im.center())) < 1e-9)
        assert abs(CC(own) - CC(z.re.center(), z.im.center())) < 1e-9 and 2 in z.u


def test_a_field_can_be_named():
    u, v = QQ["u,v"].gens()
    for name in [FIELDS[0], T**3 - 2, "a^3-2", [-2, 0, 0, 1], pari("nfinit(t^3-2)")]:
        r = sl2red.reduce(u**3 + 2 * v**3, field=name)
        assert r.field.polynomial.list() == [-2, 0, 0, 1]
        assert (
            r.scale * moved((u**3 + 2 * v**3).change_ring(r.form.base_ring()), r.matrix) == r.form
        )
    # The parent is isomorphic to the named field, by another generator.
    form = disguised(NumberField(T**3 - 16, "c"))
    r = sl2red.reduce(form, field="a^3-2")
    assert r.form.parent() is form.parent() and r.scale * moved(form, r.matrix) == r.form


@pytest.mark.parametrize("sign", [1, -1])
def test_an_imaginary_quadratic_field_can_be_named(sign):
    field = NumberField(T**2 + T + 10, "b", embedding=CC(0, sign))
    form = disguised(field)
    own = sl2red.reduce(form)
    for name in [field, field.ring_of_integers(), -39, T**2 + T + 10]:
        r = sl2red.reduce(form, field=name)
        assert (r.ring, r.form, r.matrix) == (-39, own.form, own.matrix)
    t = field["t"].gen()
    assert sl2red.equivalent(t**3 + field.gen(), "x^3 + a", field=field).matrix.is_scalar()


def test_a_string_over_an_imaginary_quadratic_field_comes_back_in_w():
    r = sl2red.reduce("(s + 3a*t)^3 + (2 + a)*t^3", field="a^2+a+10")
    assert r.renamed.w == "a + 1" and "w" in r.form and "a" not in r.form
    assert r.change("(s + 3a*t)^3 + (2 + a)*t^3") == r.form
    assert sl2red.reduce(r.form, field="a^2+a+10").form == r.form


@pytest.mark.parametrize("modulus", ["t^3-2", "t^4+1", "t^2+t+10"])
def test_pari_confirms_its_forms(modulus):
    form = pari(f"(x + 9*Mod(t, {modulus})*y)^3 + x*y^2 + 3*y^3")
    for name in [None, pari(f"nfinit({modulus})"), pari(f"bnfinit({modulus})")]:
        r = sl2red.reduce(form, field=name)
        images = (r.matrix * pari("[x, y]~")).Vec()
        assert r.change.scale * form.substvec(pari("[x, y]"), images) == r.form != form


def test_sympy_confirms_its_forms():
    x, y = sympy.symbols("x y")
    root = sympy.cbrt(2)
    given = sympy.Poly((x + 9 * root * y) ** 3 + 3 * y**3, x, y, extension=root)
    r = sl2red.reduce(given)
    images = zip((x, y), r.matrix * sympy.Matrix([x, y]), strict=True)
    image = r.scale * given.as_expr().subs(images, simultaneous=True)
    assert sympy.expand(image - r.form.as_expr()) == 0 and r.form != given
    assert r.form.domain == given.domain and isinstance(r.size, sl2red.Enclosure)
