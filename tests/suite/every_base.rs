//! Each command on each kind of base: the table of the manual, and the answers that only the one pipeline gives.

use serde_json::{Value, json};
use sl2red::Certificate;

use crate::common::{assert_verifies, sl2red};

/// A column of the table, the options of a base, and a number of it that is not rational.
const BASES: [(usize, &[&str], &str); 8] = [
    (0, &[], "3"),
    (1, &["--ring", "-7"], "w"),
    (1, &["--ring", "-20"], "w"),
    (2, &["--ring", "-12"], "w"),
    (3, &["--field", "5"], "a"),
    (3, &["--field", "10"], "a"),
    (4, &["--field", "a^3-2"], "a"),
    (5, &[], "sqrt(2)"),
];

#[test]
fn the_table_of_commands_by_base_is_true() {
    let page = include_str!("../../docs/bases.md").lines();
    let rows: Vec<&str> = page
        .skip_while(|line| !line.starts_with("| Command |"))
        .skip(2)
        .take_while(|line| line.starts_with('|'))
        .collect();
    let mut certificates = String::new();
    for row in &rows {
        let cells: Vec<&str> = row.split('|').map(str::trim).collect();
        for command in cells[1].split('`').skip(1).step_by(2) {
            for (column, options, number) in BASES {
                let cell = &cells[2 + column];
                let item = |word: &str| match word {
                    "F" => format!("x^3 + x*y^2 + (7 + {number})*y^3"),
                    "C" => format!("y^2 = x^5 + x + 7 + {number}"),
                    "MAP" => format!("(z^2 + 7 + {number})/z"),
                    "M" => "[1,0;0,1]".into(),
                    _ => word.into(),
                };
                let mut words: Vec<String> = command.split(' ').map(item).collect();
                words.extend(options.iter().chain(&["--certificate", "-"]).map(|x| x.to_string()));
                let run = sl2red(&Vec::from_iter(words.iter().map(String::as_str)));
                assert_eq!(run.code <= 1, *cell == "yes", "{words:?}: {}", run.stderr);
                assert!(run.code <= 2 && ["yes", ""].contains(cell), "{words:?}: {}", run.stderr);
                certificates += &run.stdout;
            }
        }
    }
    assert!(rows.len() > 10);
    certificates.lines().for_each(|line| assert_verifies(&line.parse().unwrap()));
}

/// The claim of a command's certificate, which is verified.
#[track_caller]
fn certified(arguments: &[&str]) -> Value {
    let run = sl2red(&[arguments, &["--certificate", "-"]].concat());
    let certificate: Certificate = run.stdout.parse().unwrap_or_else(|_| panic!("{}", run.stderr));
    let outcome = sl2red::verify(&certificate, &Default::default());
    assert!(outcome.is_ok(), "{arguments:?}: {outcome:?}");
    serde_json::from_str(certificate.claim()).unwrap()
}

#[test]
fn curves_are_equivalent_under_the_squares_of_units_only() {
    for (base, square, other) in [
        (["--ring", "-4"], "-1", "w"),
        (["--ring", "-3"], "(w-1)", "-1"),
        (["--field", "2"], "(3+2a)", "(1+a)"),
    ] {
        let answer = |unit: &str| {
            let second = format!("y^2 = {unit}*((x+5)^6 + (x+5) + 3)");
            certified(&[&["equivalent", "y^2 = x^6 + x + 3", &second], &base[..]].concat())["equivalent"].clone()
        };
        assert_eq!([answer(square), answer(other)], [true, false], "{base:?}");
    }
    for (base, curve, count) in [
        ("Z", "y^2 = x^6 + 1", 4),
        ("-3", "y^2 = x^6 + 1", 12),
        ("-4", "y^2 = x^5 + x", 4),
        ("-20", "y^2 = x^5 + w", 1),
    ] {
        assert_eq!(
            certified(&["equivalent", curve, "--ring", base])["automorphism_count"],
            count,
            "{base}"
        );
    }
    assert_eq!(certified(&["equivalent", "y^2 = x^5 + 1", "y^2 = x^7 + 1"])["equivalent"], false);
}

#[test]
fn a_curve_is_checked_over_any_base() {
    for (base, g) in [(["--ring", "-12"], "w"), (["--ring", "-19"], "w"), (["--field", "10"], "a")]
    {
        let (far, near) = (format!("y^2 = (x + 9{g})^5 + (x + 9{g}) + 7"), "y^2 = x^5 + x + 7");
        let parts = |input: &str, claim: &str, more: &[&str]| {
            certified(
                &[&["check", input, "--claim", claim, "--by", "size,covariant"], &base[..], more]
                    .concat(),
            )["parts"]
                .clone()
        };
        let all =
            |orbit: &str, rest: &str| json!({"orbit": orbit, "size": rest, "covariant": rest});
        assert_eq!(parts(&far, near, &[]), all("proved", "proved"));
        assert_eq!(parts(near, &far, &[]), all("proved", "refuted"));
        assert_eq!(parts(near, "y^2 = x^5 + x + 8", &[]), json!({"orbit": "refuted"}));
        for (matrix, verdict) in [
            (format!("[1,-9{g};0,1]"), "proved"),
            (format!("[1,9{g};0,1]"), "refuted"),
            ("[1/2,0;0,2]".into(), "refuted"),
        ] {
            assert_eq!(parts(&far, near, &["--matrix", &matrix])["matrix"], verdict);
        }
    }
    // −1 is a square in the field of Z[2i], but that of no unit.
    let arguments = [
        "check",
        "y^2 = x^6 + x + 3",
        "--claim",
        "y^2 = -x^6 - x - 3",
        "--matrix",
        "[1,0;0,1]",
        "--ring",
    ];
    let verdict = |ring| certified(&[&arguments[..], &[ring]].concat())["parts"]["matrix"].clone();
    assert_eq!([verdict("-4"), verdict("-16")], ["proved", "refuted"]);
}

#[test]
fn a_matrix_over_the_field_needs_a_square_scale() {
    for (base, squares, others) in [
        (&[][..], ["9/4", "1"], ["-1", "2"]),
        (&["--ring", "-3"], ["-3", "(2+w)^2/4"], ["-1", "(2+w)"]),
        (&["--ring", "-8"], ["-1/2", "(1+w)^2"], ["2", "w"]),
        (&["--field", "5"], ["5", "(3+a)/2"], ["-1", "(5+a)/2"]),
        (&["--field", "a^3-a^2-2a+1"], ["a^2", "(a+3)^2/9"], ["2", "(a+2)"]),
    ] {
        let verdict = |scale: &str| {
            let claim = format!("y^2 = {scale}*((x/2 + 1)^6 + (x/2 + 1) + 3)");
            let arguments = [
                "check",
                "--minimise",
                "y^2 = x^6 + x + 3",
                "--claim",
                &claim,
                "--matrix",
                "[1/2,1;0,1]",
                "--by",
                "orbit",
            ];
            certified(&[&arguments, base].concat())["parts"]["matrix"].clone()
        };
        assert_eq!(
            (squares.map(verdict), others.map(verdict)),
            (["proved"; 2].map(Value::from), ["refuted"; 2].map(Value::from)),
            "{base:?}"
        );
    }
}

#[test]
fn both_measures_of_a_minimal_model_are_judged() {
    // Of these two models of one form, the first has the least size and the second the least height.
    let parts =
        |claim| certified(&["check", "--minimise", claim, "--by", "size,height"])["parts"].clone();
    let expected = |size, height| json!({"isomorphic": "proved", "minimal": "proved", "least_size": size, "least_height": height});
    assert_eq!(parts("[2,22,77,-43]"), expected("proved", "refuted"));
    assert_eq!(parts("[43,-52,-47,58]"), expected("refuted", "proved"));
}

#[test]
fn a_curve_reduced_by_its_covariant_depends_on_its_orbit_alone() {
    for (base, g, unit) in [
        (["--ring", "-4"], "w", "w"),
        (["--ring", "-3"], "w", "w"),
        (["--ring", "-23"], "w", "-1"),
        (["--field", "10"], "a", "1"),
    ] {
        let reduced = |x: &str, z: &str| {
            let curve = format!("y^2 = ({x})^6 + {g}*({x})*({z})^5 + 17*({z})^6");
            certified(&[&["curve", &curve, "--by", "covariant"], &base[..]].concat())
        };
        let [plain, disguised] = [
            reduced("x", "1"),
            reduced(&format!("{unit}*x*(1 + 5{g}) + 5"), &format!("{unit}*{g}*x + 1")),
        ];
        assert_eq!(plain["position"], "interior");
        assert_eq!([&plain["f"], &plain["h"]], [&disguised["f"], &disguised["h"]], "{base:?}");
    }
}

#[test]
fn covariants_over_a_field_are_those_of_the_conjugate_forms() {
    let found =
        certified(&["covariant", "[1/3, 2 - a, 5, 7 + 4a, 1]", "--field", "3", "--digits", "30"]);
    let digits = |x: &Value| x[0].as_str().unwrap()[..24].to_owned();
    for (place, root) in ["(-sqrt(3))", "sqrt(3)"].iter().enumerate() {
        let form = format!("[1/3, 2 - {root}, 5, 7 + 4*{root}, 1]");
        let own = certified(&["covariant", &form, "--no-bounds", "--digits", "30"]);
        assert_eq!(digits(&found["theta"][place]), digits(&own["theta"]));
        for name in ["z", "z0"] {
            assert_eq!(
                [&found[name][place]["re"], &found[name][place]["im"]].map(digits),
                [&own[name]["re"], &own[name]["u"]].map(digits)
            );
        }
    }
    assert!(
        certified(&["covariant", "(x^2 + y^2)^2*(x + a*y)", "--field", "3"]).get("z0").is_none()
    );
}

#[test]
fn the_position_of_a_form_over_a_field_is_judged() {
    let verdict = |form| {
        certified(&["check", form, "--field", "10", "--by", "covariant"])["parts"]["covariant"]
            .clone()
    };
    let forms = ["x^3 + 2y^3", "(x + y)^3 + 2y^3", "2x^3 + y^3", "(x + 100y)^3 + y^3", "x^3 + y^3"];
    assert_eq!(forms.map(verdict), ["proved", "refuted", "refuted", "refuted", "undecided"]);
}
