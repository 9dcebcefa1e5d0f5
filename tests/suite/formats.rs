//! The output formats. GP runs what is printed for it, and the parser reads back text and LaTeX.

use crate::common::{gp, sl2red, sl2red_reading};
use sl2red::syntax::{parse_form, parse_matrix};
use sl2red::{Curve, Limits};

const CUBIC: &str = "-2x^3+2x^2y+3xy^2+127y^3";
const FORMS: [(&str, &str); 4] = [
    ("Z", CUBIC),
    ("-4", "[1/2, 3+7i, 40i, 100-9i]"),
    ("-19", "[w, 30, 1-20w, 300, 5/3]"),
    ("-20", "[1, 3w, -14, 7]"),
];
const HOSTILE_LABELS: [&str; 4] =
    ["a\"); print(666); (\"b", "tail\\", "{ /* \\\" $x_1^2% &~", "é\u{2028}\u{1b}c"];

fn printed(arguments: &[&str], format: &str) -> String {
    let run = sl2red(&[arguments, &["--format", format]].concat());
    assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
    run.stdout
}

fn batch(format: &str) -> String {
    let rows =
        HOSTILE_LABELS.map(|label| format!("{label}: {CUBIC}\n")).concat() + "bad: x^3 + \\q\n";
    let run = sl2red_reading(&["reduce", "--input", "-", "--format", format], rows);
    assert_eq!(run.code, 2);
    run.stdout
}

/// What follows the start of a line.
fn row<'a>(output: &'a str, start: &str) -> &'a str {
    output.lines().find_map(|line| line.strip_prefix(start)).expect(output).trim()
}

#[test]
fn text_and_latex_can_be_pasted_back() {
    let limits = Limits::default();
    for (name, text) in FORMS {
        let ring = Some(name.parse().unwrap());
        for (format, [open, close]) in [("text", ["", " "]), ("latex", ["\\item[{", "}]"])] {
            let output = printed(&["reduce", text, "--ring", name], format);
            let value = |name: &str| row(&output, &[open, name, close].concat());
            let form = |text| parse_form(text, ring, None, &limits).unwrap();
            let (matrix, _) = parse_matrix(value("matrix"), ring, &limits).unwrap();
            assert_eq!(form(value("input")), form(text));
            assert_eq!(form(text).act(&matrix).unwrap(), form(value("result")));
        }
    }
    let curve = "[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]";
    let [text, latex] = ["text", "latex"].map(|format| printed(&["curve", curve], format));
    let result: Curve = row(&text, "result").parse().unwrap();
    assert_eq!(row(&latex, "\\item[{result}]").parse(), Ok(result));
    assert_eq!(row(&latex, "\\item[{input}]").parse::<Curve>(), curve.parse());
}

#[test]
#[ignore = "needs gp"]
fn gp_confirms_the_forms_printed_for_it() {
    for (ring, form) in FORMS {
        // The user's own x, y and w must do no harm.
        let script = "x = 1; y = 2; w = 3;\n".to_owned()
            + &printed(&["reduce", form, "--ring", ring], "gp")
            + "print(substvec(input_, [x, y], Vec(matrix_ * [x, y]~)) == form, matdet(matrix_) == 1, \
               norml2(Vec(subst(form, y, 1))) == size)\n";
        let answer = gp(&script);
        assert_eq!(answer, "111\n", "{script}");
    }
}

#[test]
#[ignore = "needs gp"]
fn gp_confirms_the_curves_printed_for_it() {
    let script = printed(&["curve", "[[-5,61,-303,766,-1065,776,-234],[-1,0,-1,-1]]"], "gp")
        + "print(hyperelldisc([f, h]) == hyperelldisc([input_f, input_h]), \
           4*f + h^2 == subst(form, y, 1))\n";
    let answer = gp(&script);
    assert_eq!(answer, "11\n");
}

/// A command of each kind, and what GP should find true of its result.
const COMMANDS: [(&[&str], &str); 13] = [
    (&["reduce", CUBIC, "--by", "covariant"], "vecsort(mapget(z, \"u\")) == mapget(z, \"u\")"),
    (&["reduce", "[5,14,11]"], "poldisc(subst(form, y, 1)) == -24"),
    (&["curve", "x^5+3x+7", "--by", "covariant"], "poldegree(f) >= 5"),
    (
        &["covariant", CUBIC],
        "abs(mapget(z, \"re\")[1] - 0.17501) < 1e-5 && type(theta_[2]) == \"t_FRAC\"",
    ),
    (&["equivalent", CUBIC, "[43,-52,-47,58]"], "equivalent && matdet(matrix_) == 1"),
    (&["point", "0.3+0.2*i+0.1*j", "--ring", "-19"], "matdet(matrix_) == 1"),
    (&["matrix", "[[3-w,2+w],[-3-2*w,5-2*w]]", "--ring", "-19"], "!elementary"),
    (&["matrix", "[[17,29],[7,12]]"], "elementary && #word > 2"),
    (
        &["hilbert", "[2.58+0.5*i, 0.1+0.03*i]", "--field", "10"],
        "matdet(matrix_) == 1 && a^2 == 10",
    ),
    (&["hilbert", "--field", "x^3-4x-1"], "abs(norm(units[1])) == 1"),
    (
        &["reduce", "[1, 30a, 450+a, 999]", "--field", "5", "--by", "covariant"],
        "matdet(matrix_) == 1",
    ),
    (&["ring", "-23"], "class_number == qfbclassno(-23)"),
    (
        &["map", "(z^3-36)/z", "--all-models", "--bad-primes", "--period", "2"],
        "abs(polresultant(subst(F, y, 1), subst(G, y, 1))) > 0 && orbits == #models",
    ),
];

#[test]
#[ignore = "needs gp"]
fn gp_reads_the_result_of_every_command() {
    for (arguments, fact) in COMMANDS {
        let script = format!("{}print({fact})\n", printed(arguments, "gp"));
        let answer = gp(&script);
        assert_eq!(answer, "1\n", "{script}");
    }
}

#[test]
fn the_latex_of_every_command_is_ascii_and_balanced() {
    for (arguments, _) in COMMANDS {
        for line in printed(arguments, "latex").lines() {
            let count = |text| line.matches(text).count();
            let has_stray_script =
                line.split('$').step_by(2).any(|text| text.replace("\\_", "").contains(['^', '_']));
            assert!(
                line.is_ascii()
                    && count("$") % 2 == 0
                    && count("{") == count("}")
                    && !has_stray_script,
                "{line}"
            );
        }
    }
}

#[test]
#[ignore = "needs gp"]
fn labels_stay_text_in_gp() {
    let script =
        batch("gp") + "foreach(results, r, print(mapget(r, \"label\"), mapget(r, \"size\")))\n";
    let answer = gp(&script);
    let plain = HOSTILE_LABELS.map(|label| label.replace(['\u{2028}', '\u{1b}'], " ") + "8266\n");
    assert_eq!(answer, plain.concat());
}

#[test]
fn labels_stay_text_in_the_other_formats() {
    assert!(batch("sage").starts_with("label = \"a\\\"); print(666); (\\\"b\"\n"));
    assert!(batch("magma").contains("label := \"tail\\\\\";\n"));
    let escaped =
        "\\textbf{\\{ /* \\textbackslash{}\\texttt{\\char34}{} \\$x\\_1\\textasciicircum{}2\\% \\&";
    assert!(batch("latex").contains(escaped));
    for format in ["text", "sage", "magma", "latex"] {
        assert!(!batch(format).contains(['\u{2028}', '\u{1b}']), "{format}");
    }
}

#[test]
fn sage_and_magma_get_their_rings_before_their_polynomials() {
    let arguments = ["reduce", "x^3+w*y^3", "--ring", "-19"];
    let sage = "K.<w> = NumberField(QQ['t']([5, -1, 1]), embedding=CC(0, 1))\n\
                R.<x,y> = K[]\ninput_ = x^3 + w*y^3\n";
    assert!(printed(&arguments, "sage").contains(sage));
    let magma = "K<w> := NumberField(Polynomial([5, -1, 1]));\n\
                 R<x,y> := PolynomialRing(K, 2);\ninput_ := x^3 + w*y^3;\n";
    assert!(printed(&arguments, "magma").contains(magma));
    let curve = printed(&["curve", "x^5+1"], "sage");
    assert!(curve.contains("S = QQ['x']\ninput_f = S(x^5 + 1)\ninput_h = S(0)\n"), "{curve}");
}
