//! Formulas are right in text, in LaTeX, in pictures and in the statements for other systems.

use crate::common::{sl2red, sl2red_reading};

const MATRIX: [&str; 4] = ["matrix", "[[3-w,2+w],[-3-2*w,5-2*w]]", "--ring", "-19"];
const OVER_A_FIELD: [&str; 6] =
    ["reduce", "[1,30a,450+a,999]", "--field", "5", "--by", "covariant"];

#[track_caller]
fn assert_prints(arguments: &[&str], format: &str, expected: &str) {
    let run = sl2red(&[arguments, &["--format", format]].concat());
    assert!(run.stdout.contains(expected), "{}{}", run.stdout, run.stderr);
}

#[test]
fn a_change_of_variables_has_no_idle_brackets_or_denominators() {
    for (curve, text, latex) in [
        ("y^2=x^6-3*x+1", "x = -X, y = -Y\n", r"$x = -X,\quad\allowbreak y = -Y$"),
        ("y^2=x^8-3*x+1", "x = -X, y = Y\n", r"$x = -X,\quad\allowbreak y = Y$"),
        ("y^2=x^6+3*x+1", "x = X, y = Y\n", r"$x = X,\quad\allowbreak y = Y$"),
        ("y^2=5*x^6+3*x^5+1", "x = 1/X, y = Y/X^3\n", r"y = \frac{Y}{X^{3}}$"),
        (
            "[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]",
            "x = (X - 1)/(2*X - 1), y = (Y + 6*X^3 - 10*X^2 + 7*X - 1)/(2*X - 1)^3\n",
            r"y = \frac{Y + 6 X^{3} - 10 X^{2} + 7 X - 1}{(2 X - 1)^{3}}$",
        ),
    ] {
        assert_prints(&["curve", curve], "text", text);
        assert_prints(&["curve", curve], "latex", latex);
    }
    assert_prints(&["curve", "[x^5+1, -x]"], "text", "y^2 - x*y = x^5 + 1\n");
    assert_prints(&["curve", "[x^5+1, -1]"], "latex", "$y^{2} - y = x^{5} + 1$");
}

#[test]
fn latex_sets_formulas_from_their_types() {
    assert_prints(&MATRIX, "latex", r"with $b \ne 0$,");
    let word = ["matrix", "[[1,2-3w],[0,1]]", "--ring", "-19"];
    assert_prints(&word, "latex", r"\item[{word}] $T^{2} T_w^{-3}$");
    assert_prints(&word, "latex", r"$T_w = \begin{pmatrix} 1 & w \\ 0 & 1 \end{pmatrix}$");
    assert_prints(&word, "text", "T^2*Tw^-3\n");
    let point = ["point", "1/2+w/2+sqrt(6)/5*j", "--ring", "-20"];
    assert_prints(&point, "latex", r"\frac{1}{5} \sqrt{6} j$");
    assert_prints(&point, "text", "1/5*sqrt(6)*j\n");
    assert_prints(
        &OVER_A_FIELD,
        "latex",
        r"$x^{3} + 30 a x^{2} y + (a + 450) x y^{2} + 999 y^{3}$",
    );
    assert_prints(&OVER_A_FIELD, "latex", r"$\mathbf{Q}(a),\ a^{2} - 5 = 0$");
    assert_prints(&["reduce", "[0,3,5]"], "latex", r"with $0 \le c < n$");
}

#[test]
fn latex_shows_words_as_they_are() {
    let check = ["check", "[-2,2,3,127]", "--claim", "[43,-52,-47,58]", "--by", "height"];
    assert_prints(&check, "latex", r"has height\textsuperscript{2} below 3364");
    let unfinished = ["reduce", "[1,0,0,0,0,0,1000001]", "--max-effort", "1"];
    assert_prints(&unfinished, "latex", r"(-\kern0pt-max-effort)");
    let rows = "Жé曲<x^2>: [1,0,0,2]\n";
    let latex = sl2red_reading(&["reduce", "--input", "-", "--format", "latex"], rows).stdout;
    let label = r"{\font\cyr=wncyb10 \cyr\char17}\'{e}[U+66F2]\ensuremath{<}x\textasciicircum{}2";
    assert!(latex.contains(label), "{latex}");
}

#[test]
fn forms_over_a_field_are_polynomials_in_every_system() {
    let input = "x^3 + 30*a*x^2*y + (a + 450)*x*y^2 + 999*y^3";
    assert_prints(&OVER_A_FIELD, "gp", &format!("x = 'x; y = 'y;\ninput_ = {input};"));
    assert_prints(&OVER_A_FIELD, "sage", &format!("R.<x,y> = K[]\ninput_ = {input}\n"));
    assert_prints(&OVER_A_FIELD, "magma", &format!("PolynomialRing(K, 2);\ninput_ := {input};"));
    assert_prints(
        &OVER_A_FIELD,
        "json",
        r#""input":[["1","0"],["0","30"],["450","1"],["999","0"]]"#,
    );
}

#[test]
fn x_is_bound_once() {
    let curve = ["curve", "x^5+1"];
    assert_prints(&curve, "sage", "S = QQ['x']\ninput_f = S(x^5 + 1)\ninput_h = S(0)\n");
    assert_prints(&curve, "magma", "S := PolynomialRing(Rationals());\ninput_f := S!(S.1^5 + 1);");
    assert_prints(&["hilbert", "--field", "2"], "magma", "S<x> := PolynomialRing(Rationals());");
}

#[test]
fn a_variable_must_be_a_free_name_in_code() {
    let arguments = ["reduce", "[1,0,0,2]", "--variable"];
    assert_prints(&[&arguments[..], &["r"]].concat(), "magma", "r := (function() R<x,y> := ");
    for (name, format) in [("r", "text"), ("r", "json"), ("matrix", "sage"), ("r;quit", "gp")] {
        let run = sl2red(&[&arguments[..], &[name, "--format", format]].concat());
        assert_eq!((run.code, &*run.stdout), (2, ""), "{name} in {format}");
    }
}

#[test]
fn the_primes_of_a_model_are_not_called_those_of_the_map() {
    let map = ["map", "z^2-29/16", "--bad-primes"];
    assert_prints(&map, "text", "\nbad primes  ");
    assert_prints(&[&map[..], &["--no-minimise"]].concat(), "text", "\nbad primes of this model  ");
}

#[test]
fn a_picture_has_typeset_titles_or_none() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.svg");
    let draw = |more: &[&str]| {
        let arguments = ["reduce", "[1/2,-3,0,70]", "--plot", path.to_str().unwrap()];
        assert_eq!(sl2red(&[&arguments, more].concat()).code, 0);
        std::fs::read_to_string(&path).unwrap()
    };
    let (full, bare) = (draw(&[]), draw(&["--bare"]));
    assert!(full.contains(">(1/2)x³ − 3x²y + 70y³<") && full.contains(">the minimum<"));
    assert!(
        !["x³", "reduces", "The search", "the minimum"].iter().any(|word| bare.contains(word)),
        "{bare}"
    );
    assert_eq!(bare.matches("<polygon").count(), full.matches("<polygon").count());
    assert_eq!(sl2red(&["reduce", "[1,0,0,2]", "--bare"]).code, 2);
}
