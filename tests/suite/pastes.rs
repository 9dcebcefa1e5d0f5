//! What other systems and published tables print gives the result of the plain spelling, or a
//! message that says what to write.

use crate::common::{results, sl2red, sl2red_reading};
use serde_json::{Value, json};

/// Each paste is tried as an argument, and in a file between two plain items.
#[track_caller]
fn assert_same(command: &[&str], plain: &str, pastes: &[&str]) {
    let run = |item| sl2red(&[command, &["--json", item]].concat());
    let expected = results(&run(plain)).remove(0);
    assert!(expected["error"].is_null(), "{expected}");
    let mut wrong = String::new();
    for paste in pastes {
        let file = format!("{paste}\n{plain}\n{paste}\n");
        let batch = sl2red_reading(&[command, &["--json", "--input", "-"]].concat(), file);
        for (run, count) in [(run(paste), 1), (batch, 3)] {
            if results(&run) != vec![expected.clone(); count] {
                wrong += &format!("{paste}\n{:.900}{}\n", run.stdout, run.stderr);
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn curves() {
    assert_same(
        &["curve"],
        "[[7,-3,0,2,0,-1,4],[]]",
        &[
            "[7, -3, 0, 2, 0, -1, 4]",
            "7 -3 0 2 0 -1 4",
            "Hyperelliptic Curve over Integer Ring defined by y^2 = 4*x^6 - x^5 + 2*x^3 - 3*x + 7",
            r"\text{Hyperelliptic Curve over $\Bold{Q}$ defined by $y^{2} = 4 x^{6} - x^{5} + 2 x^{3} - 3 x + 7$}",
            "Hyperelliptic Curve defined by y^2 = 4*x^6 - x^5 + 2*x^3 - 3*x + 7\nover Rational Field",
            "Hyperelliptic Curve defined by y^2 = 4*x^6 - x^5 + 2*x^3\n- 3*x + 7 over Rational\nField",
            "R.<x> = QQ[]; C = HyperellipticCurve(4*x^6 - x^5 + 2*x^3 - 3*x + 7)  # a remark",
            "sage: HyperellipticCurve(4*t^6 - t^5 + 2*t^3 - 3*t + 7)",
            "P.<t> = ZZ[]; f = P([7, -3, 0, 2, 0, -1, 4]); HyperellipticCurve(f)",
            "_<x> := PolynomialRing(Rationals()); f := 4*x^6 - x^5; g := 2*x^3 - 3*x + 7; f + g;",
            "HyperellipticCurve(Polynomial([RationalField() | 7, -3, 0, 2, 0, -1, 4]))",
            "HyperellipticCurve([Polynomial(Integers(), [7, -3, 0, 2, 0, -1, 4]), Rationals()!0])",
            "C := HyperellipticCurve(4*P.1^6 - P.1^5 + 2*P.1^3 - 3*P.1 + 7); // 1st of 2",
            "\\begin{equation}\\label{c}\ny^2 = 4x^6 - x^5 + 2x^3 - 3x + 7.\n\\end{equation}",
        ],
    );
    assert_same(
        &["curve"],
        "y^2 + y = x^3 - x",
        &[
            "EllipticCurve([0, 0, 1, -1, 0])",
            "ellinit([0,0,1,-1,0])",
            "Elliptic Curve defined by y^2 + y = x^3 - x over Rational Field",
        ],
    );
}

#[test]
fn forms() {
    assert_same(
        &["reduce"],
        "[31,-26,17,-5]",
        &[
            "31 -26 17 -5",
            "31,-26,17,-5",
            "+31\t-26\t17.0\t-10/2",
            "( 31 -26  17  -5)",
            "vector(ZZ, [0x1f, -0x1A, 17, -0x5])",
            "31\\*x^3\n - 26\\*y\\*x^2\n + 17\\*y^2\\*x\n - 5\\*y^3",
            "\\begin{align*}\nF &= 31x^3 - 26x^2y \\nonumber \\\\[2pt]\n&{}+ 17xy^2 \\\\ % the rest\n&\\quad - 5y^3\n\\end{align*}",
            "\\[\n31x^3 - 26x^2y + 17xy^2 - 5y^3\n\\]",
            "F = ZZ(31)*x^3 - 26*x^2*y + 17*x*y^2 - 5*y^3",
            "S.<x,y> = QQ[]; c = QQ(31); S(c*x^3 - 26*x^2*y + 17*x*y^2 - 5*y^3)",
            "R.<t,s> = ZZ[]; 31*t^3 - 26*t^2*s + 17*t*s^2 - 5*s^3",
            "31*x^3 - 26*x^2*y + 17*x*y^2 - 5*y^3 \\\\ my form",
        ],
    );
    assert_same(&["reduce"], "[0,1,0,2]", &["0x^3+x^2y+2y^3", "0x0*x1^2+x0^2*x1+2x1^3+0x1*x0^2"]);
}

#[test]
fn generators() {
    assert_same(
        &["reduce", "--ring", "-20"],
        "[1,0,w,3+2w]",
        &["x^3 + K.1*x*y^2 + (2*K.1 + 3)*y^3", "x^3 + θx + 3 + 2θ", "[1, 0, \\theta, 3+2\\theta]"],
    );
    assert_same(
        &["reduce", "--ring", "-19"],
        "[1,0,0,2w-1]",
        &[
            "x^3 + (2θ-1)y^3",
            "K<a> := QuadraticField(-19); x^3 + a*y^3;",
            "K.<b> = NumberField(t^2 - t + 5); x^3 + (2*K.1 - 1)*y^3",
        ],
    );
    assert_same(&["reduce", "--ring", "-4"], "[1,0,0,2]", &["x^3 + 2θ^3"]);
    let over_field = ["reduce", "--field", "5", "--by", "covariant"];
    assert_same(&over_field, "[1,0,0,3+a]", &["x^3 + (K.1 + 3)*y^3"]);
}

#[test]
fn matrices() {
    assert_same(
        &["matrix"],
        "[[-7,3],[16,-7]]",
        &[
            "[-7  3]\n[16 -7]",
            "%3 =\n[-7  3]\n\n[16 -7]",
            "-7 3 16 -7",
            "\\left(\\begin{array}{rr}\n-7 & 3 \\\\\n16 & -7\n\\end{array}\\right)",
            "M = \\left[\n\\begin{array}{c|c}\n-7 & 3\\\\\n16 & -7\\\\\n\\end{array}\n\\right]",
            "\\begin{pmatrix}\n-7 & 3\n\\\\\n16 & -7\n\\end{pmatrix}",
            "\\bigl(\\begin{smallmatrix} -7 & 3 \\\\ 16 & -7 \\end{smallmatrix}\\bigr)",
            "\\pmatrix{\n -7&3\\cr\n 16&-7\\cr\n }",
            "Matrix(K, 2, 2, [K | -7, 3, 16, -7])",
            "[1, [-7, 3; 16, -7], x^3 + x]",
        ],
    );
    assert_same(
        &["matrix", "--ring", "-20"],
        "[[4w+3,w-1],[-w+3,1]]",
        &[
            "[4*w + 3   w - 1]\n[ -w + 3       1]",
            "[Mod(4*t + 3, t^2 + 5) Mod(t - 1, t^2 + 5)]\n[Mod(-t + 3, t^2 + 5) 1]",
        ],
    );
    let lists = sl2red_reading(&["curve", "--input", "-", "--json"], "[x^5 -1]\n[x^5 -2]\n");
    assert_eq!((lists.code, lists.json().len()), (0, 2));
}

#[test]
fn maps_points_and_fields() {
    assert_same(
        &["map"],
        "[5x^2+2y^2 : xy+y^2]",
        &[
            "Dynamical System of Projective Space of dimension 1 over Rational Field\n  \
         Defn: Defined on coordinates by sending (t : s) to\n        (5*t^2 + 2*s^2 : t*s + s^2)",
            "Dynamical System of Affine Space of dimension 1 over Rational Field\n  \
         Defn: Defined on coordinates by sending (z) to\n        ((5*z^2 + 2)/(z + 1))",
            "(x : y) \\longmapsto (5 x^{2} + 2 y^{2} : x y + y^{2})",
            "[Z : H] ↦ [5Z^2 + 2H^2 : ZH + H^2]",
            "P.<v,u> = ProjectiveSpace(QQ, 1); DynamicalSystem([5*v^2 + 2*u^2, v*u + u^2])",
        ],
    );
    assert_same(
        &["point"],
        "0.7+0.01*i",
        &[
            "CC(0.7, 0.01)",
            "CC![0.7, 0.01]",
            "0.700? + 0.0100?*I",
            r"\left(\frac{7}{10} + 0.01i\right)",
        ],
    );
    let point = "[CC(0.7, 0.5), complex(1, 0.25)]";
    let expected = sl2red(&["hilbert", "[0.7+0.5i, 1+0.25i]", "--field", "10"]).stdout;
    for field in [
        "QuadraticField(10)",
        "K.<a> = QuadraticField(10, names='a')",
        "NumberField(x^2 - 10, 'a')",
        r"\Bold{Q}[b]/(b^{2} - 10)",
        "Number Field in a with defining polynomial x^2 - 10 with a = 3.162277660168380?",
    ] {
        assert_eq!(sl2red(&["hilbert", point, "--field", field]).stdout, expected, "{field}");
    }
}

#[test]
fn cusps() {
    let cusp = |text| sl2red(&["hilbert", "2i", "--field", "5", "--cusp", text]).stdout;
    let field = "Number Field in a with defining polynomial x^2 - 5";
    let described = ["[a: 2]", "Infinity"].map(|cusp| format!("Cusp {cusp} of {field}"));
    assert!(
        cusp(&described[0]).contains("(a : 2) at") && cusp(&described[1]).contains("(1 : 0) at")
    );
}

#[test]
fn the_change_of_hyperellred_serves_as_a_matrix() {
    let check = |matrix| {
        let claim = "(x+1)^6 + 2*(x+1) + 3";
        sl2red(&["check", "y^2 = x^6+2*x+3", "--claim", claim, "--by", "orbit", "--matrix", matrix])
    };
    assert_eq!([check("[1, [1, 1; 0, 1], 0]").code, check("[1, [1, 2; 0, 1], x]").code], [0, 1]);
    let whole = ["--claim", "(x+1)^6+2*x+5", "--by", "orbit", "--change", "[1, [1, 1; 0, 1], 0]"];
    assert_eq!(sl2red(&[&["check", "y^2 = x^6+2*x+3"], &whole[..]].concat()).code, 0);
}

#[test]
fn what_is_unclear_is_refused_with_what_to_write() {
    for (arguments, advice) in [
        (&["reduce", "x^3 + a*y^3", "--ring", "-19"][..], "write `w` for (1+sqrt(-19))/2"),
        (&["reduce", "x^3 + a*x + 1", "--ring", "-20"], "write `w` for sqrt(-5)"),
        (&["matrix", "[[1,ω],[0,1]]", "--ring", "-3"], "write `w`"),
        (&["reduce", "x^3 + K.1*y^3", "--ring", "-19"], "use `sqrt(-19)`"),
        (&["reduce", "[1,0,0,θ]"], "give --ring"),
        (&["curve", "[0,0,1,-1,0]"], "EllipticCurve([a1,a2,a3,a4,a6])"),
        (&["curve", "R.<x> = GF(7)[]; x^5+1"], "finite"),
        (&["curve", "Polynomial([Integers(9) | 1,0,0,0,0,1])"], "finite"),
        (
            &["curve", "Hyperelliptic Curve over Finite Field of size 7 defined by y^2 = x^5+1"],
            "finite",
        ),
        (&["curve", "f := x^5+1; g := x^5+2;"], "one item at a time"),
        (&["reduce", "x^3 + 7//2"], "found `/`"),
    ] {
        let run = sl2red(arguments);
        assert!(run.code == 2 && run.stderr.contains(advice), "{arguments:?}: {}", run.stderr);
    }
    let doubling: String = (0..60).map(|k| format!("f{} := f{k}+f{k}; ", k + 1)).collect();
    assert_eq!(sl2red(&["reduce", &format!("f0 := x; {doubling} f60")]).code, 3);
}

#[test]
fn a_message_advises_only_options_that_the_command_has() {
    let items = ["[x^3 : w*y^3]", "x^5+w", "[w,1]", "w+i", "[[1,w],[0,1]]", "Mod(t,t^3-2)", "θ+i"];
    for command in ["reduce", "curve", "covariant", "point", "matrix", "map", "hilbert", "check"] {
        let help = sl2red(&[command, "--help"]).stdout;
        let field: &[&str] = if command == "hilbert" { &["--field", "5"] } else { &[] };
        let arguments = [&[command, "--input", "-"], field].concat();
        let messages = sl2red_reading(&arguments, items.join(";\n")).stderr;
        assert!(messages.contains("error"));
        let words = messages.split(|c: char| !c.is_alphanumeric() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(help.contains(&format!("  {option}")), "{command}: {messages}");
        }
    }
}

#[test]
fn advice_about_a_second_file_names_its_own_option() {
    let table = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&table, "a;[1,0,0,3];[1,0,0,2]\n").unwrap();
    for (command, option) in [("check", "--claims"), ("equivalent", "--with")] {
        let arguments = [command, "--input", "-", option, table.path().to_str().unwrap()];
        let column = format!("{option}-column");
        assert!(sl2red_reading(&arguments, "[1,0,0,2]\n").stderr.contains(&column));
        let run = sl2red_reading(&[&arguments[..], &[&column, "3"]].concat(), "[1,0,0,2]\n");
        assert_eq!(run.code, 0, "{}", run.stderr);
    }
}

#[test]
fn a_result_says_which_variables_were_renamed() {
    for (arguments, renamed) in [
        (&["reduce", "t^3 + 2*s^3"][..], json!({"x": "s", "y": "t"})),
        (&["reduce", "F(z, h) = z^3 + 2*h^3"], json!({"x": "z", "y": "h"})),
        (&["covariant", "x^3 + 2*z^3"], json!({"y": "z"})),
        (&["reduce", "y^3 + 2"], json!({"x": "y"})),
        (&["curve", "x^2 = y^5 + 1"], json!({"x": "y", "y": "x"})),
        (&["curve", "t^5 + 1", "--max-nesting", "200"], json!({"x": "t"})),
        (&["map", "[z^2 : 2*h^2]"], json!({"x": "h", "y": "z"})),
        (&["reduce", "x^3 + 2*y^3"], Value::Null),
    ] {
        let run = sl2red(&[arguments, &["--json", "--certificate", "-"]].concat());
        let result: Value = serde_json::from_str(&run.stderr).unwrap();
        assert_eq!(result["renamed"], renamed, "{arguments:?}");
        assert_eq!(sl2red_reading(&["verify", "-"], run.stdout).code, 0);
    }
    let run = sl2red(&["equivalent", "x^3 + 2*z^3", "v^3 + 2*u^3"]);
    assert!(
        run.stdout.contains("z to y\n") && run.stdout.contains("u to x and v to y, in the other")
    );
    let batch = sl2red_reading(&["reduce", "--input", "-", "--json"], "t^3+2\nx^3+2\n").json();
    assert_eq!([&batch[0]["renamed"], &batch[1]["renamed"]], [&json!({"x": "t"}), &Value::Null]);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_pastes_and_tables_are_read() {
    for line in crate::common::reference_cases("pastes.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let [pasted, plain] =
            [("args", &case["file"]), ("same_as", &Value::Null)].map(|(key, file)| {
                let words = case[key].as_array().unwrap().iter().filter_map(Value::as_str);
                let run = sl2red_reading(
                    &Vec::from_iter(words.chain(["--json"])),
                    file.as_str().unwrap_or(""),
                );
                assert_eq!(run.code, 0, "{line}: {}", run.stdout);
                results(&run).remove(0)
            });
        assert_eq!(pasted, plain, "{line}");
    }
    for (name, count) in [("EulerFactorHardCases.txt", 244), ("genus-2-curves_big-list.m", 1051)] {
        let table = crate::common::reference_cases(&format!("outside/{name}"));
        let run = sl2red_reading(&["curve", "--input", "-", "--column", "3", "--json"], table);
        assert_eq!((run.code, run.json().len()), (0, count), "{name}");
    }
}
