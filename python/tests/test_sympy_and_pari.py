"""SymPy and cypari2 get answers in kind, which they confirm."""

import cypari2
import pytest
import sl2red
import sympy
from sympy import I, Poly, Rational, expand, sqrt

pari = cypari2.Pari()
s, t, x, y, a = sympy.symbols("s t x y a")


def moved(form, matrix, u, v):
    return form.subs(zip((u, v), matrix * sympy.Matrix([u, v]), strict=True), simultaneous=True)


@pytest.mark.parametrize(
    "c", [127, Rational(255, 2), 127 + 3 * I, 100 + sqrt(-19), 100 + sqrt(2) + sqrt(3), 10**5000]
)
def test_sympy_forms(c):
    form = (t + 7 * s) ** 3 + c * s**3 if c == 10**5000 else -2 * t**3 + 2 * t**2 * s + c * s**3
    r = sl2red.reduce(form, by="covariant")
    assert expand(moved(form, r.matrix, s, t) - r.form) == 0
    r = sl2red.reduce(Poly(form, t, s), by="covariant")
    assert r.form.gens == (t, s)
    assert expand(moved(form, r.matrix, t, s) - r.form.as_expr()) == 0


def test_sympy_forms_over_a_real_field():
    form = (x + 10 * sqrt(2) * y) ** 3 + 5 * y**3
    given = Poly(form, x, y, extension=sqrt(2))
    r = sl2red.reduce(given, by="covariant")
    assert r.form == Poly(x**3 + 5 * y**3, x, y, domain=given.domain)
    assert expand(moved(form, r.matrix, x, y)) == x**3 + 5 * y**3
    assert sl2red.reduce(form, by="covariant", field=2).matrix == r.matrix
    named = sl2red.reduce(form.subs(sqrt(2), a), by="covariant", field=t**2 - 2)
    assert named.matrix.subs(a, sqrt(2)) == r.matrix


def test_sympy_curves_maps_and_matrices():
    assert sl2red.curve(sympy.Eq(s**2, t**6 - 3 * t + 1)).curve == sympy.Eq(s**2, t**6 + 3 * t + 1)
    assert sl2red.curve([t**6 - 3 * t + 1, 0]).curve == [t**6 + 3 * t + 1, 0]
    assert expand(sl2red.map(t**2 - Rational(29, 16)).map) == (t**2 - 3 * t - 2) / 2
    assert sl2red.map(t - 36 / t**2).proved
    assert sl2red.matrix(sympy.Matrix([[17, 29], [7, 12]])).matrix == sympy.Matrix(
        [[17, 29], [7, 12]]
    )
    for bad in [sympy.sin(x), x**3 + sympy.pi, x * y * t, x**3 + y]:
        with pytest.raises(ValueError):
            sl2red.reduce(bad)


@pytest.mark.parametrize(
    "c",
    ["127", "255/2", "127+3*I", "100+quadgen(-76)", "100+Mod(t,t^2+19)", "100+Mod(t,t^3-4*t-1)"],
)
def test_pari_forms(c):
    form = pari(f"-2*x^3 + 2*x^2*y + 3*x*y^2 + ({c})*y^3").subst("x", "x + 9*y")
    r = sl2red.reduce(form, by="covariant")
    images = (r.matrix * pari("[x, y]~")).Vec()
    assert form.substvec(pari("[x, y]"), images) == r.form != form
    assert sl2red.reduce(form.subst("y", 1), by="covariant").form == r.form.subst("y", 1)


def test_pari_curves_maps_and_quadratic_forms():
    given = pari("[-234*z^6+776*z^5-1065*z^4+766*z^3-303*z^2+61*z-5, -z^3-z^2-1]")
    least = sl2red.curve(given).curve
    assert least == pari("[2*z^5-z^3-3*z^2-3*z-2, z^3+z+1]")
    assert least.hyperelldisc() == given.hyperelldisc()
    assert sl2red.map(pari("z^2-29/16")).map == pari("(z^2-3*z-2)/2")
    assert sl2red.reduce(pari("Qfb(5,14,11)")).form == pari("qfbred(Qfb(5,14,11))")
    assert sl2red.reduce(pari("[-2,2,3,127]")).form == pari("[2,22,77,-43]")
    assert sl2red.matrix(pari("[17,29;7,12]")).matrix == pari("[17,29;7,12]")
    with pytest.raises(ValueError):
        sl2red.reduce(pari("x^3+Mod(2,7)"))
