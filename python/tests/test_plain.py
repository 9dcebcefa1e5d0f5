"""Strings and lists; results, certificates and refusals, against the command line."""

import doctest
import inspect
import json
import math
import pickle
import random
import subprocess
import sys
from fractions import Fraction
from importlib import import_module, metadata
from xml.etree import ElementTree

import pytest
import sl2red
from sl2red._text import shortest_decimal

CUBIC = [-2, 2, 3, 127]
CURVE = [[-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]]

# A function, its items and its options, which the command line takes under the same names.
CALLS = [
    ("reduce", [CUBIC], {}),
    ("reduce", [CUBIC], {"by": "covariant"}),
    ("reduce", [[5, 14, 11]], {}),
    ("reduce", ["x^3 + 30x + 7"], {"degree": 4, "by": "height"}),
    ("reduce", ["[1,3+w,7,40w]"], {"ring": -19}),
    ("reduce", ["[1,30a,450+a,999]"], {"field": 5, "by": "covariant"}),
    ("reduce", ["[1,30a,450+a,999]"], {"field": 5}),
    ("reduce", [[1, 0, 0, 54]], {"minimise": True}),
    ("reduce", ["[1.5,sqrt(2),3,70]"], {}),
    ("covariant", ["[1,0.3+i,3,70]"], {"ring": -19}),
    ("curve", [CURVE], {}),
    ("curve", ["7/9x^6 - 21x + 7/4"], {"minimise": True, "twist": True}),
    ("curve", ["x^5 + 80a*x + 32"], {"minimise": True, "field": 5}),
    ("curve", [CURVE], {"by": "f-height"}),
    ("curve", ["x^6 + 9081"], {"minimise": True, "any_discriminant": True}),
    ("curve", ["x^6 + x^3 + 64a"], {"all_models": True, "field": "a^3-2", "by": "trace"}),
    ("reduce", [[1, 0, 0, 54]], {"all_models": True}),
    ("check", [[1, 0, 0, 2]], {"minimise": True, "any_discriminant": True}),
    ("curve", ["x^5 + 80i*x + 32"], {"ring": -4}),
    ("isomorphic", ["1458x^6 + 1459x^3 + 1", "2x^6 + 1459x^3 + 729"], {}),
    ("equivalent", [[1, 0, 0, 2], [1, 0, 0, 4]], {"rational": True}),
    ("equivalent", ["[1,0,0,1]", "[1,0,0,7+5a]"], {"field": 2}),
    ("covariant", [CUBIC], {"within": 14.3415}),
    ("point", ["-2/5+3/10*w+3/10*j"], {"ring": -43, "within": 3}),
    ("hilbert", ["(1+sqrt(-3))/2"], {"field": 5, "cusp": "(1 : 1)"}),
    ("covariant", [CUBIC], {"digits": 30}),
    ("equivalent", [CUBIC, [43, -52, -47, 58]], {"gl2": True}),
    ("equivalent", [CUBIC, [1, 0, 0, 2]], {}),
    ("check", [CUBIC], {"theta": "2050.14"}),
    ("map", ["(z^3-36)/z"], {"all_models": True, "bad_primes": True, "period": 2}),
    ("point", ["0.3+0.2*i+0.1*j"], {"ring": -19}),
    ("matrix", [[[17, 29], [7, 12]]], {}),
    ("hilbert", ["[2.58+0.5*i, 0.5+0.5*i]"], {"field": 10}),
    ("hilbert", [], {"field": "x^3-4x-1"}),
]


def flags(options):
    for name, value in options.items():
        yield "--" + name.replace("_", "-") + ("" if value is True else f"={value}")


def leaves(value):
    if isinstance(value, sl2red.Record):
        value = [value[name] for name in value]
    return [x for part in value for x in leaves(part)] if isinstance(value, list) else [value]


@pytest.mark.parametrize(("name", "items", "options"), CALLS)
def test_results_and_certificates_are_the_command_lines(cli, tmp_path, name, items, options):
    result = getattr(sl2red, name)(*items, **options)
    arguments = [name, *map(str, items), *flags(options)]
    run = cli(*arguments, "--json", "--certificate", tmp_path / "theirs.jsonl")
    assert run.stdout == result.to_json() + "\n"
    assert cli(*arguments).stdout == f"{result}\n"
    result.certificate.save(tmp_path / "ours.jsonl")
    assert (tmp_path / "ours.jsonl").read_bytes() == (tmp_path / "theirs.jsonl").read_bytes()
    assert result.proved and sl2red.verify(sl2red.Certificate.load(tmp_path / "theirs.jsonl"))
    kinds = (int, Fraction, str, sl2red.Element, sl2red.Enclosure)
    assert all(isinstance(x, kinds) for x in leaves(result))
    assert leaves(pickle.loads(pickle.dumps(result))) == leaves(result)


def test_every_command_and_option_has_its_function_and_keyword():
    of_files = "input column claims claims_column matrices matrices_column with with_column certificate plot"
    of_files += " coq coq_folder"
    spared = f"{of_files} field_column classes bare variable format json threads quiet help".split()
    for name, options in sl2red._native.commands_and_options():
        if name != "completions":
            parameters = inspect.signature(getattr(sl2red, name)).parameters
            keywords = {option.replace("-", "_").removeprefix("no_") for option in options}
            assert {x for x in keywords - {*parameters, *spared} if x[:4] != "max_"} == set(), name


def test_a_list_comes_back_as_a_list_and_a_string_as_a_string():
    halves = sl2red.reduce([Fraction(a, 2) for a in CUBIC])
    assert halves.form == [1, 11, Fraction(77, 2), Fraction(-43, 2)]
    assert sl2red.reduce("-2s^3 + 2s^2t + 3st^2 + 127t^3").form == (
        "2*s^3 + 22*s^2*t + 77*s*t^2 - 43*t^3"
    )
    assert sl2red.curve("v^2 = u^6 - 3u + 1").curve == "v^2 = u^6 + 3*u + 1"
    assert sl2red.map("(y^2 - 7)/y").map.count("x") == 0
    assert sl2red.map([[16, 0, -29], [0, 0, 16]]).map == [[1, -3, -2], [0, 0, 2]]
    least = sl2red.reduce([1, "30+w", 7, "400*w"], ring=-19)
    assert sl2red.reduce(least.form, ring=-19).form == least.form


def test_real_and_complex_coefficients_in_a_list():
    r = sl2red.reduce([1.5, "sqrt(2)", 3, 70])
    assert r.input[1].coordinates == ((1, 2),) and Fraction(3, 2) in r.form[0]
    assert sl2red.reduce(r.exact_form).exact_form == r.exact_form
    assert sl2red.reduce([1, 0.3 + 1j, 3, 70], ring=-19).proved


def test_a_near_tie_is_not_called_proved():
    root = "1.4142135623730950488016887242096980785696718753769"
    form = f"(2x+y)^4 + 16y^4 + (sqrt(2)-{root})*x*y^3"
    assert sl2red.reduce(form).proved and not sl2red.reduce(form, max_precision=128).proved


def test_hints_for_factoring_are_passed():
    p, q = 10**39 + 3, 2 * 10**39 + 11
    hard = [[1, 0, 1], [0, p * q, 0]]
    for primes, left in [(None, [p * q]), ([p], [])]:
        r = sl2red.map(hard, bad_primes=True, primes=primes, max_factor_effort=1000)
        assert r.bad_reduction.unfactored == left


def test_answers_to_questions_are_true_or_false():
    apart = sl2red.equivalent(CUBIC, [1, 0, 0, 2])
    assert not apart and apart.proved
    refuted = sl2red.check(CUBIC)
    assert not refuted and not refuted.proved and refuted.failed == "size"
    least = sl2red.reduce(CUBIC)
    assert sl2red.check(CUBIC, least.form, least.matrix, by=["orbit", "size"]).proved
    undecided = sl2red.check([1, 0, 0, 0, 0, 0, 1000001], max_effort=1)
    with pytest.raises(sl2red.LimitError):
        bool(undecided)


def test_integers_pass_whatever_the_limit_on_digits():
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        n = 10**2000 + 1
        form = [1, 3 * n, 3 * n**2, n**3 + 2]
        result = sl2red.reduce([Fraction(a, n) for a in form])
        assert [a * n for a in result.input] == form
        assert result.size * n**2 == 5 and n in map(abs, leaves(result.matrix))
        assert sl2red.verify(result.certificate) and result.certificate.kind == "form-minimum"
        assert 2 in sl2red.covariant([1, 0, 0, 8], digits=1000, bounds=False).z.u
    finally:
        sys.set_int_max_str_digits(before)


@pytest.mark.parametrize(
    ("name", "item"),
    [("reduce", "x^3 + * y^3"), ("reduce", [0, 0, 0, 0]), ("curve", "x^4 + x^2"), ("ring", -5)],
)
def test_bad_input_raises_the_command_lines_message(cli, name, item):
    with pytest.raises(ValueError) as caught:
        getattr(sl2red, name)(item)
    assert cli(name, str(item)).stderr.splitlines()[0] == f"error: {caught.value}"
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    "item",
    [None, {}, object(), b"[1,0,0,2]", [1, None, 0, 2], [1, float("nan"), 0, 2], [], "\ud800"],
)
def test_what_is_no_form_is_refused(item):
    with pytest.raises(ValueError):
        sl2red.reduce(item)


def test_options_are_checked():
    with pytest.raises(ValueError, match="possible values: size, height, f-height, trace"):
        sl2red.reduce(CUBIC, by="weight")
    for option in ["max_fun", "certificate", "input"]:
        with pytest.raises(TypeError, match=option):
            sl2red.reduce(CUBIC, **{option: 1})
    with pytest.raises(ValueError):
        sl2red.reduce("--help")


def test_a_limit_has_its_own_exception_or_leaves_the_result_unproved():
    with pytest.raises(sl2red.LimitError, match="--max-degree") as caught:
        sl2red.reduce(CUBIC, max_degree=2)
    assert not isinstance(caught.value, ValueError)
    partial = sl2red.reduce([1, 0, 0, 0, 0, 0, 1000001], max_effort=1)
    assert not partial.proved and "NOT proved" in repr(partial)
    verified = sl2red.verify(partial.certificate)
    assert not verified and verified.unproved


def test_a_forged_certificate_is_refused(tmp_path):
    certificate = sl2red.reduce(CUBIC).certificate
    assert certificate.verify(explain=True).steps
    for forged in [certificate.text.replace('"8266"', '"8265"'), "{}", ""]:
        with pytest.raises(sl2red.InvalidCertificate):
            sl2red.verify(forged)
    with pytest.raises(sl2red.LimitError):
        sl2red.verify(certificate, max_verifier_work=0)
    sl2red.Certificate.save_all([certificate] * 2, tmp_path / "two.jsonl")
    assert sl2red.Certificate.load_all(tmp_path / "two.jsonl") == [certificate] * 2
    with pytest.raises(ValueError, match="holds 2"):
        sl2red.Certificate.load(tmp_path / "two.jsonl")
    with pytest.raises(OSError):
        certificate.save(tmp_path / "absent" / "proof.jsonl")


def test_save_all_takes_results_and_spares_the_file_on_an_error(cli, tmp_path):
    path, results = tmp_path / "proofs.jsonl", sl2red.many(sl2red.reduce, [CUBIC, [1, 6, 12, 10]])
    spread = json.dumps(json.loads(results[0].certificate.text), indent=2)
    sl2red.Certificate.save_all([*results, spread], path)
    saved = sl2red.Certificate.load_all(path)
    assert saved[:2] == [r.certificate for r in results] and len(saved) == 3
    assert all(map(sl2red.verify, saved)) and cli("verify", path).returncode == 0
    failure = sl2red.many(sl2red.reduce, [[0, 0, 0, 0]])[0]
    for bad in [failure, None, sl2red.ring(-4), str(results[0]), results[0].to_json(), CUBIC]:
        with pytest.raises(sl2red.InputError, match="entry 1"):
            sl2red.Certificate.save_all([results[1], bad], path)
    with pytest.raises(sl2red.InputError):
        sl2red.Certificate.save_all(results[0], path)
    assert sl2red.Certificate.load_all(path) == saved


def test_minimize_is_minimise():
    assert sl2red.reduce([1, 0, 0, 54], minimize=True).size == 5
    assert sl2red.many(sl2red.curve, ["x^5 + 1024"], minimize=True)[0].discriminant == 800000
    assert not sl2red.check("y^2 = x^5 + 1024", minimize=True)
    unminimised = sl2red.map("z^2 - 29/16", minimise=False).to_json()
    assert sl2red.map("z^2 - 29/16", minimize=False).to_json() == unminimised
    with pytest.raises(TypeError, match="one keyword"):
        sl2red.reduce(CUBIC, minimise=False, minimize=True)
    with pytest.raises(TypeError, match="minimize"):
        sl2red.covariant(CUBIC, minimize=True)


def test_the_shortest_decimal_of_a_double_is_pythons():
    rng = random.Random(1)
    doubles = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-40, 40) for _ in range(300)]
    for x in [*doubles, *(2.0**k for k in range(-200, 200)), 0.1, 1e23, 0.0, 9.999999999999999e22]:
        mantissa, exponent = math.frexp(x)
        assert shortest_decimal(int(mantissa * 2**53), exponent - 53, 53) == Fraction(repr(x))


def test_jupyter_gets_formulas_and_pictures(cli, tmp_path):
    result = sl2red.reduce(CUBIC)
    assert r"\text{result} & 2 x^{3} + 22 x^{2} y + 77 x y^{2} - 43 y^{3}" in result._repr_latex_()
    assert r"\text{cosh}\_\text{distance}" in sl2red.covariant(CUBIC)._repr_latex_()
    for bare in [False, True]:
        cli("reduce", str(CUBIC), "--plot", tmp_path / "theirs.svg", *["--bare"] * bare)
        assert result.plot(bare=bare)._repr_svg_() == (tmp_path / "theirs.svg").read_text()
    result.plot().save(tmp_path / "ours.svg")
    assert ElementTree.parse(tmp_path / "ours.svg").getroot().tag.endswith("svg")
    with pytest.raises(ValueError, match="nothing to draw"):
        sl2red.equivalent(CUBIC).plot()


def test_no_other_system_is_imported():
    script = """if True:
        import sys, sl2red
        sl2red.verify(sl2red.reduce([1, 2, 3, 40]))
        assert not {"sage", "sympy", "cypari2"} & set(sys.modules)
        import sympy
        sl2red.reduce(sympy.Symbol("x") ** 3 + 2).form
        assert not {"sage", "cypari2"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_wheel_has_its_types_and_notices():
    names = {file.name for file in metadata.files("sl2red")}
    assert {"py.typed", "_native.pyi", "NOTICE", "LGPL-3.0", "GPL-3.0", "LICENSE-MIT"} <= names
    assert "-abi3-" in metadata.distribution("sl2red").read_text("WHEEL")


@pytest.mark.parametrize(
    "name",
    ["", "._batch", "._certificate", "._change", "._commands", "._numbers", "._results", "._text"],
)
def test_the_docstrings_show_the_real_output(name):
    failed, tried = doctest.testmod(import_module("sl2red" + name))
    assert tried and not failed
