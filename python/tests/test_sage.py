"""SageMath gets answers in the parents that it gave, and confirms them."""

import doctest
import json
import pickle
import random

import pytest
import sage.all
import sl2red
from sage.all import (
    CC,
    GF,
    QQ,
    RR,
    ZZ,
    AffineSpace,
    BinaryQF,
    CyclotomicField,
    DynamicalSystem,
    HyperellipticCurve,
    NumberField,
    ProjectiveSpace,
    QuadraticField,
    matrix,
    var,
    vector,
)
from sage.repl.preparse import preparse, preparse_file

NAMES = ["x,y", "t,s", "z,h"]
T = QQ["T"].gen()


def moved(form, by):
    return form(*(by * vector(form.parent().gens())))


def cubic(ring, last=127):
    u, v = ring.gens()
    return -2 * u**3 + 2 * u**2 * v + 3 * u * v**2 + last * v**3


@pytest.mark.parametrize("base", [ZZ, QQ])
@pytest.mark.parametrize("names", NAMES)
def test_forms_keep_their_parent_and_their_orbit(base, names):
    ring, rng = base[names], random.Random(names)
    u, v = ring.gens()
    assert sl2red.reduce(cubic(ring)).form == 2 * u**3 + 22 * u**2 * v + 77 * u * v**2 - 43 * v**3
    for n in range(3, 9):
        small = sum(rng.randint(1, 9) * u**k * v ** (n - k) for k in range(n + 1))
        form = moved(small, matrix([[17, 29], [7, 12]]))
        r = sl2red.reduce(form, by=rng.choice(["size", "height", "covariant"]))
        assert r.form.parent() is ring and r.matrix.base_ring() is ZZ and r.matrix.det() == 1
        assert moved(form, r.matrix) == r.form and r.size.parent() is ZZ
        assert pickle.loads(pickle.dumps(r)).form == r.form


def test_it_agrees_with_reduced_form():
    form = cubic(QQ["x,y"])
    theirs, by = form.reduced_form()
    assert sl2red.check(form, theirs, by).proved
    assert sum(c**2 for c in theirs.coefficients()) == sl2red.reduce(form).size


def test_other_shapes_of_polynomial():
    t = ZZ["t"].gen()
    assert sl2red.reduce(cubic(ZZ["x,y"])(t, 1)).form == 2 * t**3 + 22 * t**2 + 77 * t - 43
    assert sl2red.reduce((t + 9) ** 3 + 2, degree=ZZ(4)).size == 5
    p, q, r = QQ["p,q,r"].gens()
    assert sl2red.reduce(cubic(ZZ["x,y"])(p, r)).form == sl2red.reduce(cubic(ZZ["x,y"])).form(p, r)
    real = sl2red.reduce(cubic(RR["x,y"]) / 2).form
    assert real.parent() is RR["x,y"] and 2 * real == sl2red.reduce(cubic(ZZ["x,y"])).form
    assert sl2red.reduce([ZZ(-2), 2, 3, QQ(127)]).form == [2, 22, 77, -43]
    big = ZZ(10) ** 5000
    assert sl2red.reduce((t + big) ** 3 + 2).matrix.height() == big
    x, y = QQ["x,y"].gens()
    for bad in [p * q * r, x**3 + y, y**3 + 2, cubic(GF(7)["x,y"]), var("u") ** 3 + 2, x - x]:
        with pytest.raises(ValueError) as caught:
            sl2red.reduce(bad)
        assert caught.value.column is None


BASES = [
    QuadraticField(-1),
    QuadraticField(-19),
    QuadraticField(-19).ring_of_integers(),
    QuadraticField(-3).order(QuadraticField(-3).gen()),
    CyclotomicField(3),
    NumberField(3 * T**2 + T + 5, "b"),
    NumberField(T**2 + 2, "b", embedding=CC(0, -1)),
    QuadraticField(5, "r"),
    QuadraticField(5).ring_of_integers(),
    NumberField(T**2 - T - QQ("1/2"), "b"),
    NumberField(T**3 - 4 * T - 1, "b"),
]


@pytest.mark.parametrize("base", BASES, ids=str)
def test_the_ring_or_field_is_the_parents(base):
    ring = base["t,s"]
    g = base(6 * base.fraction_field().gen())
    form = moved(cubic(ring, 127 + g), matrix([[1, g], [0, 1]]) * matrix([[1, 0], [g + 2, 1]]))
    r = sl2red.reduce(form, by="covariant")
    assert r.form.parent() is ring and r.matrix.base_ring() is base
    assert moved(form, r.matrix) == r.form != form and r.matrix.det() == 1
    if "ring" in r:
        assert r.ring == base.discriminant()
    assert sl2red.verify(r)


def test_the_embedding_of_the_parent_is_respected():
    for sign in [1, -1]:
        field = NumberField(T**2 + 2, "b", embedding=CC(0, sign))
        t = field["t"].gen()
        z = sl2red.covariant((t - field.gen()) ** 3 + 8).z
        assert 2 in z.u and 2 in z.im**2 and sign * z.im > 0


def test_a_ring_or_field_can_be_named():
    form, field = cubic(ZZ["x,y"]), QuadraticField(-19, "r")
    for ring in [-19, ZZ(-19), field, field.ring_of_integers(), "Z[(1+sqrt(-19))/2]"]:
        r = sl2red.reduce(form, ring=ring)
        assert r.ring == -19 and moved(form.change_ring(r.matrix.base_ring()), r.matrix) == r.form
    real = QuadraticField(10, "r")
    for name in [ZZ(10), real, T**2 - 10]:
        assert sl2red.hilbert(field=name).units[0].minpoly().list() == [-1, -6, 1]
    assert sl2red.hilbert([CC(2.58, 0.5), CC(0.5, 0.5)], field=real).cusp == [5 - real.gen(), 3]
    assert sl2red.ring(field).class_number == 1
    with pytest.raises(ValueError, match="no fundamental domain"):
        sl2red.reduce(cubic(NumberField(T**3 - 2, "b")["x,y"]), by="covariant")


@pytest.mark.parametrize("name", ["x", "t"])
def test_curves_come_back_isomorphic(name):
    ring = QQ[name]
    f, h = ring([-5, 61, -303, 766, -1065, 776, -234]), ring([-1, 0, -1, -1])
    r = sl2red.curve(HyperellipticCurve(f, h))
    assert r.curve == HyperellipticCurve(r.f, r.h) and r.f.parent() is ring and r.size == 343
    # The change of variables takes the one equation to the other.
    X, Y = QQ["X,Y"].gens()
    (a, b), (c, d) = r.matrix
    x, y = (a * X + b) / (c * X + d), (Y + r.y_shift(X)) / (c * X + d) ** 3
    assert (y**2 + h(x) * y - f(x)) * (c * X + d) ** 6 == Y**2 + r.h(X) * Y - r.f(X)
    assert sl2red.curve([f, h]).curve == [r.f, r.h]
    assert sl2red.check(HyperellipticCurve(f, h), r.curve).proved


def assert_isomorphism(r, first, second):
    """The change of variables of the result takes the one equation to the other."""
    (f, h), (new_f, new_h) = (curve.hyperelliptic_polynomials() for curve in (first, second))
    X, Y = f.base_ring()["X,Y"].gens()
    (a, b), (c, d) = r.matrix
    x, y = (a * X + b) / (c * X + d), (r.y_scale * Y + r.y_shift(X)) / (c * X + d) ** 3
    image = (y**2 + h(x) * y - f(x)) * (c * X + d) ** 6
    assert image == r.y_scale**2 * (Y**2 + new_h(X) * Y - new_f(X))


@pytest.mark.parametrize(
    "field",
    [
        QQ,
        QuadraticField(-1),
        QuadraticField(-19, "r"),
        QuadraticField(5),
        NumberField(T**2 - 2, "b"),
    ],
    ids=str,
)
def test_disguised_curves_come_back_to_one_minimal_model(field):
    t, g = field["t"].gen(), field.gen()
    f = t**6 + 4 * g * t**3 - 8 * t + 5
    disguise = f.parent()(f((3 * t + g) / (2 * t + 7)) * (2 * t + 7) ** 6) * ((g + 4) / 3) ** 2
    first, second = HyperellipticCurve(f), HyperellipticCurve(disguise)
    r = sl2red.curve(second, minimise=True)
    assert r.proved and r.f.parent() is t.parent() and sl2red.verify(r)
    assert r.curve == sl2red.curve(first, minimise=True, primes=[2, 3]).curve
    assert_isomorphism(r, second, r.curve)
    assert_isomorphism(sl2red.isomorphic(first, second), first, second)
    twist = HyperellipticCurve(7 * disguise)
    assert not sl2red.isomorphic(first, twist)
    if field is QQ:
        assert sl2red.isomorphic(first, twist, twist=True)
        twists = sl2red.many(sl2red.curve, [first, twist], minimise=True, twist=True)
        assert twists[0].curve == twists[1].curve
    assert sl2red.check(second, r.curve, minimise=True).proved
    assert sl2red.check(second, minimise=True).verdict == "refuted"
    assert sl2red.curve(first).curve.base_ring() is field


@pytest.mark.parametrize("names", NAMES)
def test_forms_are_scaled_as_the_result_says(names):
    field = QuadraticField(13, "r")
    for base, by in [
        (QQ, matrix([[6, 1], [0, 5]])),
        (field, matrix([[1, 9 * field.gen()], [0, 1]])),
    ]:
        small = cubic(base[names])
        form = moved(small, by)
        r = sl2red.reduce(form, minimise=base is QQ)
        assert r.proved and r.form.parent() is form.parent()
        assert r.scale * moved(form, r.matrix) == r.form
        assert sl2red.check(form, r.form, minimise=True if base is QQ else None).proved
        same = sl2red.equivalent(small, form, rational=base is QQ)
        assert same and same.scale * moved(small, same.matrix) == form


def test_hilbert_points_with_algebraic_coordinates_and_cusps():
    field, zeta = QuadraticField(5, "r"), sage.all.QQbar.zeta
    r = sl2red.hilbert([zeta(6), zeta(6)], field=field)
    assert r.stabiliser_order == 3 and (r.stabiliser_generator**6).is_one()
    assert r.stabiliser_generator.base_ring() is field
    cusps = [sage.all.oo, (field.gen(), 2), field.gen() / 2, sage.all.NFCusp(field, field.gen(), 2)]
    found = sl2red.hilbert([2 * sage.all.I] * 2, field=field, cusp=cusps).cusp_distances
    assert QQ("1/2") in found[0].distance and found[1].cusp == found[2].cusp == found[3].cusp


@pytest.mark.parametrize(
    ("base", "ring"),
    [("AA", None), ("SR", None), ("QQbar", -19), ("RR", None), ("CC", None), ("CC", -19), (2, "Z")],
)
def test_coefficients_outside_the_field_of_the_ring(base, ring):
    base = QuadraticField(2) if base == 2 else getattr(sage.all, base)
    root = base(2).sqrt() if base is not CC else CC(0.25, 1)
    form = moved(cubic(base["t,s"], 127 + root), matrix([[1, 5], [0, 1]]))
    r = sl2red.reduce(form, ring=ring)
    assert r.proved and r.form.parent() is form.parent() and sl2red.verify(r)
    error = moved(form, r.matrix.apply_map(base)) - r.form
    assert r.form != form and all(abs(CC(c)) < 1e-9 for c in error.coefficients())
    assert error == 0 or base in (RR, CC)


def test_the_points_of_an_orbit():
    r = sl2red.covariant(cubic(ZZ["t,s"]), within=RR(14.3415))
    assert r.point_count == len(r.points) == 88 and r.points[0].matrix.det() == 1
    assert all(p.cosh_distance < QQ("143415/10000") for p in r.points)


@pytest.mark.parametrize("names", NAMES)
def test_maps_come_back_conjugate(names):
    space = ProjectiveSpace(QQ, 1, names)
    u, v = space.gens()
    system = DynamicalSystem([u**3 - 36 * v**3, u * v**2], domain=space)
    system = system.conjugate(matrix([[3, 1], [5, 7]]))
    r = sl2red.map(system, all_models=True, primes=[ZZ(2), 3], period=2)
    assert r.map.domain() is space and system.conjugate(r.matrix) == r.map
    assert [system.conjugate(model.matrix) == model.map for model in r.models] == [True] * 4
    assert r.periodic.dynatomic_form == r.map.dynatomic_polynomial(2)
    assert sl2red.check(system, r.map).proved


def test_affine_maps_and_rational_functions():
    line = AffineSpace(QQ, 1, "z")
    z = line.gen()
    r = sl2red.map(DynamicalSystem([z**2 - QQ("29/16")], domain=line))
    assert r.map == DynamicalSystem([(z**2 - 3 * z - 2) / 2], domain=line)
    assert sl2red.map(T**2 - QQ("29/16")).map == (T**2 - 3 * T - 2) / 2
    assert sl2red.map((T**2 - 7) / T).map.parent() is T.parent().fraction_field()


def test_quadratic_forms_matrices_and_points():
    form = BinaryQF(5, 14, 11)
    r = sl2red.reduce(form)
    assert r.form == form.reduced_form() == form * r.matrix and isinstance(r.form, BinaryQF)
    assert sl2red.equivalent(BinaryQF(1, 0, -7), BinaryQF(2, 2, -3))
    field = QuadraticField(-19)
    w = (1 + field.gen()) / 2
    given = matrix(field, [[3 - w, 2 + w], [-3 - 2 * w, 5 - 2 * w]])
    r = sl2red.matrix(given)
    assert not r.elementary and r.matrix == given and r.determinant == 1
    assert sl2red.matrix(vector([4 + w, 1 - 3 * w])).row == [4 + w, 1 - 3 * w]
    i = sage.all.I
    for z in [CC(0.7, 0.01), QQ("7/10") + i / 100, sage.all.SR(QQ("7/10") + i / 100)]:
        assert sl2red.point(z).matrix == matrix([[3, -2], [-10, 7]])
    for z in [(1 + i * sage.all.sqrt(ZZ(3))) / 2, sage.all.QQbar.zeta(3), CyclotomicField(6).gen()]:
        assert sl2red.point(z).stabiliser_order == 3


def test_many_takes_items_over_several_rings():
    forms = [cubic(base["x,y"]) for base in [ZZ, QuadraticField(-1), GF(5), QQ]]
    results = sl2red.many(sl2red.reduce, forms)
    assert isinstance(results.pop(2), ValueError) and forms.pop(2)
    assert [r.form.parent() for r in results] == [form.parent() for form in forms]


def test_the_manual_shows_the_real_output(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for page in ["docs/python.md", "README.md"]:
        text = (root / page).read_text().replace("sage: ", ">>> ").replace("```", "")
        examples = doctest.DocTestParser().get_doctest(text, dict(vars(sage.all)), page, page, 0)
        for example in examples.examples:
            example.source = preparse(example.source) + "\n"
        failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
        assert not failed and (tried or page == "README.md")


def test_the_notebook_runs(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = json.loads((root / "examples/mestre.ipynb").read_text())["cells"]
    names = dict(vars(sage.all))
    for cell in cells:
        if cell["cell_type"] == "code":
            exec(preparse_file("".join(cell["source"]), numeric_literals=False), names)
    assert names["r"].proved and names["r"].size < 10**4
