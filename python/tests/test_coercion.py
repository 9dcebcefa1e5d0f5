"""Each number means what it means in its own system, or is refused."""

import json
import pickle
import random
import subprocess
import sys
import warnings
from fractions import Fraction

import cypari2
import pytest
import sage.all
import sl2red
import sympy
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RR,
    SL2Z,
    SR,
    ZZ,
    ComplexField,
    DynamicalSystem,
    HyperellipticCurve,
    NumberField,
    ProjectiveSpace,
    QQbar,
    QuadraticField,
    QuadraticForm,
    RealField,
    matrix,
)
from sympy import Poly, sqrt

pari = cypari2.Pari()
T = QQ["T"].gen()
x, y, t, a = sympy.symbols("x y t a")
PLUS, MINUS = (
    NumberField(T**2 - 5, name, embedding=RR(e)) for name, e in [("p", 2.2), ("m", -2.2)]
)


def cubic(c):
    """It is not equivalent to its conjugates."""
    u, v = c.parent()["u,v"].gens()
    return u**3 + c * u * v**2 + 3 * v**3


def quintic(c):
    z = c.parent()["z"].gen()
    return z**5 + c * z + 1


def last_input(result):
    """The last coefficient of the form that was read, as a fraction."""
    last = json.loads(result.to_json())["input"][-1]
    return Fraction(last if isinstance(last, str) else last[0])


@pytest.mark.parametrize(
    ("source", "target"),
    [
        (MINUS, PLUS),
        (PLUS, MINUS),
        (MINUS, NumberField(T**2 - T - 1, "g", embedding=RR(1.6))),
        (PLUS, NumberField(T**2 - T - 1, "g", embedding=RR(-0.6))),
        (MINUS, AA),
        (MINUS, SR),
        (NumberField(T**2 + 2, "m", embedding=CC(0, -1)), QuadraticField(-2)),
        (NumberField(T**2 + 2, "m", embedding=CC(0, -1)), QQbar),
        tuple(NumberField(T**3 - 3 * T - 1, "c", embedding=RR(e)) for e in (1.9, -1.5)),
    ],
    ids=str,
)
def test_two_items_are_coerced_as_sage_does(source, target):
    c = source.gen() + 1
    image, conjugate = target(c), target(next(s(c) for s in source.automorphisms() if s(c) != c))
    assert sl2red.equivalent(cubic(c), cubic(image)) and sl2red.equivalent(cubic(image), cubic(c))
    assert not sl2red.equivalent(cubic(c), cubic(conjugate))
    assert sl2red.check(cubic(c), cubic(image), by="orbit")
    if source.degree() == 2 and target not in (AA, QQbar):
        assert sl2red.isomorphic(quintic(c), quintic(image))
        assert not sl2red.isomorphic(quintic(c), quintic(conjugate))


def test_a_subfield_is_coerced_into_the_field():
    large = NumberField(T**4 - 10 * T**2 + 1, "b", embedding=RR(3.1))
    c = QuadraticField(2).gen()
    for field in [large, T**4 - 10 * T**2 + 1]:
        read = sl2red.reduce(cubic(c), by="covariant", field=field).input
        assert read.coefficients()[1].polynomial()(AA(large.gen())) == AA(c)


def test_an_answer_over_the_named_field_can_be_given_back():
    for c, name in [(-AA(5).sqrt(), 5), (QuadraticField(2).gen(), T**4 - 10 * T**2 + 1)]:
        r = sl2red.reduce(cubic(c), field=name, by="covariant")
        assert sl2red.check(cubic(c), r.form, r.matrix, field=name, by="orbit")


def test_fields_with_no_coercion_are_refused():
    one, other = (NumberField(T**2 - 5, name).gen() for name in "rs")
    i, j = (NumberField(T**2 + 1, name).gen() for name in "ij")
    pairs = [(one, other), (one, PLUS.gen()), (one, AA(5).sqrt()), (i, j)]
    for c, d in [*pairs, (PLUS.gen(), QuadraticField(2).gen()), (PLUS.gen(), AA(2).sqrt())]:
        for named in [{}, {"field": 5}] if c != i else [{}, {"ring": -4}]:
            with pytest.raises(sl2red.InputError):
                sl2red.equivalent(cubic(c), cubic(d), **named)
    for named in [{"field": PLUS}, {"ring": ZZ}]:
        with pytest.raises(sl2red.InputError, match="no embedding"):
            sl2red.reduce(cubic(one), **named)


def test_square_roots_of_other_systems_are_not_guessed():
    given = cubic(MINUS.gen())
    for other in [x**3 - sqrt(5) * x + 3, "x^3 - sqrt(5)*x + 3", pari("x^3 + Mod(t, t^2-5)*x + 3")]:
        with pytest.raises(sl2red.InputError, match="no coercion|not in a string"):
            sl2red.equivalent(given, other)
    assert sl2red.equivalent(given, "x^3 + a*x + 3") and not sl2red.equivalent(given, x**3 + 3)
    assert sl2red.equivalent(cubic(PLUS.gen()), "x^3 + sqrt(5)*x + 3")


def test_a_base_of_the_wrong_kind_is_refused():
    for named, cause in [
        ({"field": "x^2-4"}, "reducible"),
        ({"field": QuadraticField(-1).order(2 * QuadraticField(-1).gen())}, "goes in ring"),
        ({"ring": PLUS}, "goes in field"),
        ({"field": (T**2 - 3).change_ring(PLUS)}, "does not work over"),
    ]:
        with pytest.raises(sl2red.InputError, match=cause):
            sl2red.reduce(cubic(PLUS.gen()), **named)


def test_an_embedded_field_gives_complex_coefficients():
    zeta = sage.all.CyclotomicField(8).gen()
    read = sl2red.reduce(cubic(zeta), ring=-4).input
    assert QQbar(read.coefficients()[1]) == QQbar(zeta)
    assert sl2red.reduce([1, 0, 9, SR(0.1) + SR(2).sqrt()]).input[3] == QQ(1) / 10 + SR(2).sqrt()


def test_two_orders_meet_in_the_larger():
    field = QuadraticField(-3)
    small = cubic(field.order(field.gen())(1))
    assert sl2red.equivalent(small, small).ring == -12
    assert sl2red.check(small, small, matrix(field, 2, 2, 1), by="orbit").ring == -12
    for pair in [(small, cubic(field(1))), (cubic(field(1)), small)]:
        assert sl2red.equivalent(*pair).ring == -3


@pytest.mark.parametrize("name", [5, "x^2-5", "x^2-x-1", [-20, 0, 1], T**2 - 5], ids=str)
@pytest.mark.parametrize("field", [PLUS, MINUS, NumberField(T**2 + T - 1, "g")], ids=str)
def test_a_named_field_that_is_the_parents_is_answered_in(field, name):
    f = quintic(field.gen())
    given = HyperellipticCurve(f(f.parent().gen() + 9 * field.gen()))
    r = sl2red.curve(given, field=name)
    assert r.curve.base_ring() is field and r.matrix.base_ring() is field
    assert r.input_curve == given == pickle.loads(pickle.dumps(r)).input_curve
    assert sl2red.isomorphic(given, r.curve)


def test_a_named_parent_takes_the_item_by_its_embedding():
    for c in [MINUS.gen(), -AA(5).sqrt(), -SR(5).sqrt()]:
        for field in [PLUS, MINUS]:
            read = sl2red.reduce(cubic(c), field=field, by="covariant").input
            assert AA(read.coefficients()[1]) == -AA(5).sqrt()
    cusp = sl2red.hilbert("[i,i]", field="x^2-5", cusp="-a/3").cusp_distances[0].distance
    found = sl2red.hilbert([CC(0, 1)] * 2, field=PLUS, cusp=MINUS.gen() / 3).cusp_distances[0]
    assert found.cusp[0] / found.cusp[1] == -PLUS.gen() / 3 and float(
        found.distance.center()
    ) == pytest.approx(float(cusp))


def test_rational_coefficients_over_a_field_are_over_that_field():
    f = T**5 + T + 1
    for d in [5, -1, -19]:
        one = pari(f"Mod(1, t^2 - ({d}))")
        for convert in [
            lambda f, d=d: HyperellipticCurve(f.change_ring(QuadraticField(d))),
            lambda f, one=one: pari.Polrev(f.list()) * one,
            lambda f, d=d: Poly(
                [int(c) for c in f.list()[::-1]], x, domain=sympy.QQ.algebraic_field(sqrt(d))
            ),
        ]:
            assert sl2red.isomorphic(convert(f), convert(d * f))
        assert not sl2red.isomorphic(f, d * f)
    assert sl2red.isomorphic(Poly(x**5 + x + 1, gaussian=True), -(x**5) - x - 1)
    with pytest.raises(sl2red.InputError, match="not decided over"):
        sl2red.isomorphic(f.change_ring(QQbar), 2 * f)


def test_a_field_that_the_function_cannot_work_over_is_refused():
    for field in [PLUS, QuadraticField(-1)]:
        u, v = ProjectiveSpace(field, 1).gens()
        with pytest.raises(sl2red.InputError, match="map does not work over"):
            sl2red.map(DynamicalSystem([u**2 + 5 * v**2, v**2]))
    for given in [Poly(x**2 + 5, x, extension=sqrt(5)), pari("Mod(1, t^2+1)*(x^2+5)")]:
        with pytest.raises(sl2red.InputError, match="map does not work over"):
            sl2red.map(given)
    with pytest.raises(sl2red.InputError, match="matrix does not work over"):
        sl2red.matrix(matrix(PLUS, [[1, 5], [0, 1]]))


def test_sympy_domains_are_unified():
    form = x**3 + (1 + sqrt(2)) * x + 3
    domains = [sympy.QQ.algebraic_field(g) for g in (sqrt(2), -sqrt(2), 1 - sqrt(2))]
    for first in domains:
        given = Poly(form, x, domain=first)
        for second in [form, *(Poly(form, x, domain=domain) for domain in domains)]:
            assert sl2red.equivalent(given, second)
        assert not sl2red.equivalent(given, form.subs(sqrt(2), -sqrt(2)))
        for name in [2, "x^2-2x-1", 8]:
            assert sl2red.reduce(given, field=name, by="covariant").input == given
    with pytest.raises(sl2red.InputError, match="does not lie in"):
        sl2red.equivalent(given, x**3 + sqrt(3))


def test_pari_fields():
    for c in ["Mod(t, t^2-5)", "Mod(t, t^2-t-1)", "quadgen(5)"]:
        given = pari(f"x^5 + {c}*x + 1")
        for name in [5, "x^2+x-1"]:
            assert sl2red.curve(given, field=name).input_f == given
    pairs = [("t^2-5", "Mod(u, u^2-5)"), ("t^2+1", "I"), ("t^2+1", "Mod(t, t^2+4)")]
    for modulus, other in pairs:
        with pytest.raises(sl2red.InputError, match="no field that holds both"):
            sl2red.equivalent(pari(f"x^3 + Mod(t, {modulus})"), pari(f"x^3 + {other}"))
    for name in ["a", "late"]:
        r = sl2red.reduce(pari(f"{name}^3 + 7"), field=5)
        assert r.input.type() == "t_POL" and r.input == pari(f"{name}^3 + 7")


def test_variables_are_matched_by_name():
    u, v = QQ["u,v"].gens()
    form = u**3 + 2 * u * v**2 + 7 * v**3
    assert sl2red.check(form, QQ["v,u"](form), [[1, 0], [0, 1]], by="orbit")
    form = x**3 + 2 * x * y**2 + 7 * y**3
    assert sl2red.check(form, Poly(form, y, x), [[1, 0], [0, 1]], by="orbit")
    for pair in [[y**2, x**2 + 3 * y**2], [x**2, x**2 + 3 * y**2]]:
        assert sl2red.map(pair).input_map == pair
        assert sl2red.map(pari(str(pair).replace("**", "^"))).input_map[0] == pari(
            str(pair[0]).replace("**", "^")
        )
    for pair in [[x**5 + 1, t], [Poly(x**5 + 1), t], pari("[x^5+1, t]"), [T**5 + 1, QQ["s"].gen()]]:
        with pytest.raises(sl2red.InputError):
            sl2red.curve(pair)


@pytest.mark.parametrize("bits", [10, 24, 53, 54, 100, 300])
def test_a_real_is_the_shortest_decimal_that_gives_it_back(bits):
    def read(c):
        return last_input(sl2red.reduce([1, 0, 1, c], by="covariant"))

    for ring in [RealField(bits), RealField(bits, rnd="RNDZ"), ComplexField(bits)]:
        assert read(ring("0.1")) == Fraction(1, 10) and read(ring("-2.5e30")) == -25 * 10**29
    assert read(sympy.Float("0.1", precision=bits)) == Fraction(1, 10)
    ring, rng = RealField(bits), random.Random(bits)
    for _ in range(5):
        c = ring(rng.randint(2, 99)).log()
        found = read(c)
        places = next(k for k in range(200) if 10**k % found.denominator == 0)
        shorter = (c.exact_rational() * 10 ** (places - 1)).floor()
        assert ring(QQ(found)) == c
        assert all(ring(n / ZZ(10) ** (places - 1)) != c for n in (shorter, shorter + 1))
        assert read(sympy.Float(sympy.Rational(*found.as_integer_ratio()), precision=bits)) == found


def test_pari_reals_keep_all_their_digits():
    long = "1.2345678901234567890123456789012345678901234567"
    for text in [long, "0.1", "-7.25e-40", "1e30", "0."]:
        assert last_input(sl2red.reduce(pari(f"[1, 0, 1, {text}]"), by="covariant")) == Fraction(
            text
        )
    assert last_input(sl2red.reduce([1, 0, 1, pari(0.1)])) == Fraction(1, 10)
    root = last_input(sl2red.reduce([1, 0, 1, pari(2).sqrt(precision=256)]))
    assert abs(root**2 - 2) < Fraction(1, 2**252)


def test_a_sympy_float_rounds_nothing_else():
    given = x**3 / 3 + 0.1 * x + 10**30 + 1
    assert sl2red.reduce(given).input == x**3 / 3 + x / 10 + 10**30 + 1


def test_a_no_that_rounding_may_cause_says_so():
    with pytest.warns(UserWarning, match="rounding"):
        assert not sl2red.equivalent(cubic(QQ(1) / 3), cubic(RR(1) / 3))


SAGE_RINGS = "RIF CIF RBF CBF Qp(5) Zp(5) GF(7) GF(49) Integers(12) QQ['s'] QQ[['s']] GF(7)['s']"


@pytest.mark.parametrize("ring", SAGE_RINGS.split())
def test_sage_rings_of_other_things_are_refused(ring):
    one = eval(ring, vars(sage.all))(1)
    calls = [(sl2red.reduce, cubic(one)), (sl2red.curve, quintic(one))]
    for function, given in [*calls, (sl2red.matrix, matrix([[1, one], [0, 1]]))]:
        with pytest.raises(sl2red.InputError, match="cannot read an element|has no value"):
            function(given)


def test_other_things_that_are_no_numbers_are_refused():
    f = x**5 + x + 1
    of_sympy = [
        Poly(f, modulus=7),
        Poly(f, x, domain="QQ[t]"),
        Poly(x**3 + t**3, x),
        Poly(x**3 + sympy.pi**3),
    ]
    of_sympy += [Poly(x**3 + t**3, x, domain="EX"), Poly(f, x, domain=sympy.GF(7)[t]), f + sympy.oo]
    texts = [
        "x^5 + x + 1 + O(5^9)",
        "x^5 + O(5^9)*x + 1",
        "x^5 + Mod(0, 7)*x + 1",
        "x^5 + ffgen(9)",
    ]
    texts += ["x^5 + Mod(t, Mod(1, 7)*(t^2 + 1))", "x^5 + 1 + O(x^9)", "x^5 + Mod(1, 7)*I"]
    of_sage = [[T**5 + 1, GF(7)["T"](0)], quintic(RR("NaN")), quintic(RealField(99)("inf"))]
    for given in [*of_sympy, *map(pari, texts), *of_sage, sympy.Eq(y**2, f + t)]:
        for function in [sl2red.reduce, sl2red.curve]:
            with pytest.raises(sl2red.InputError):
                function(given)
    with pytest.raises(sl2red.LimitError):
        sl2red.reduce(quintic(RealField(99)(2) ** 10**9))


@pytest.mark.parametrize(
    "convert",
    [
        QQ["z"],
        ZZ["z"],
        PLUS["z"],
        pari.Polrev,
        lambda c: Poly(c[::-1], t),
        lambda c: Poly(c[::-1], t).as_expr(),
    ],
)
@pytest.mark.parametrize("coefficients", [[-1, -2, 0, 1], [-1, 0, 1], [0, 1, 50, 0, 0, 7]])
def test_our_own_answer_holds_though_its_degree_is_hidden(convert, coefficients):
    given, n = convert(coefficients), len(coefficients) - 1
    if n == 2 and convert is PLUS["z"]:
        given = ZZ["z"](coefficients)
    r = sl2red.reduce(given)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        form = r.form
    is_hidden = '"form":["0"' in r.to_json() or '"form":[["0","0"]' in r.to_json()
    assert [f"degree={n}" in str(note.message) for note in notes] == [True] * is_hidden
    assert is_hidden or n != 3 or convert is PLUS["z"]
    assert type(form) is type(given) or isinstance(given, sympy.Expr)
    assert sl2red.check(given, form, r.matrix, by="size" if n > 2 else "orbit").proved
    assert sl2red.equivalent(given, form) and sl2red.equivalent(form, given)
    assert sl2red.equivalent(coefficients[::-1], form)
    assert sl2red.reduce(form, degree=n).form == form


def test_degrees_that_no_orbit_joins_stay_apart():
    assert not sl2red.equivalent(T**5 + 1, T**2 + 1)
    assert sl2red.equivalent(T**3 - 2 * T - 1, [1, 1, -1]).second.degree() == 2
    assert sl2red.check(T**6 + T, T**5 + 1, curve=True, by="orbit")


def test_group_elements_and_quadratic_forms():
    assert sl2red.matrix(SL2Z([17, 29, 7, 12])).matrix == matrix([[17, 29], [7, 12]])
    assert sl2red.matrix(sage.all.SL(2, ZZ)([1, 5, 0, 1])).word == [["T", 5]]
    given = QuadraticForm(ZZ, 2, [5, 14, 11])
    r = sl2red.reduce(given)
    assert r.form == given(r.matrix) == QuadraticForm(ZZ, 2, [2, 0, 3])
    assert sl2red.check(given, r.form, SL2Z(r.matrix), by="orbit")
    assert sl2red.reduce(sage.all.Sequence([-2, 2, 3, 127])).form == [2, 22, 77, -43]
    for bad in [QuadraticForm(ZZ, 3, range(6)), QuadraticForm(GF(7), 2, [1, 0, 1])]:
        with pytest.raises(sl2red.InputError):
            sl2red.reduce(bad)


def test_the_defaults_of_pari_stay():
    script = """if True:
        import cypari2, sl2red
        pari = cypari2.Pari(size=20_000_000, maxprime=2_000_000)
        pari.default("realprecision", 70)
        names = "primelimit parisize parisizemax realbitprecision debugmem".split()
        before = [pari.default(name) for name in names]
        assert sl2red.reduce(pari("(x + 5)^3 + 2.")).form == pari("x^3 + 2")
        assert before == [pari.default(name) for name in names] and before[0] == 2_000_000
    """
    subprocess.run([sys.executable, "-c", script], check=True)
