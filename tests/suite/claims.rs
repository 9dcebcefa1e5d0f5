//! A result says no more than is proved, and one that stops at a limit is no worse than its input.

use crate::common::{Run, sl2red, sl2red_reading};
use fastrand::Rng;
use serde_json::Value;
use sl2red::rug::Integer;

/// What the result says, and what the verifier says of its certificate.
fn sentences(arguments: &[&str]) -> [String; 2] {
    let certified = sl2red(&[arguments, &["--certificate", "-"]].concat()).stdout;
    let certificate = certified.lines().find(|line| line.starts_with("{\"version\"")).unwrap();
    [sl2red(arguments).stdout, sl2red_reading(&["verify", "-"], certificate).stdout]
}

/// These are one elliptic curve, both minimal. Their quartics are not equivalent.
const QUARTICS: [&str; 2] = ["y^2+y=x^3+x^2", "y^2+(x^2+1)y=-x^2+x"];

#[test]
fn in_genus_one_the_claim_is_about_quartic_models() {
    let best = QUARTICS.map(|x| sl2red(&["curve", "--minimise", x, "--json"]).json().remove(0));
    assert_eq!([&best[0]["size"], &best[1]["size"]], ["33", "22"]);
    assert_eq!(best[0]["discriminant"], best[1]["discriminant"]);
    for command in [&["curve", "--minimise"][..], &["curve", "--minimise", "--twist"]] {
        for sentence in sentences(&[command, &QUARTICS[..1]].concat()) {
            assert!(sentence.contains("quartic model"), "{sentence}");
            assert!(!sentence.contains("of the curve"), "{sentence}");
        }
    }
    let [judged, verified] = sentences(&["check", "--minimise", QUARTICS[0]]);
    for part in ["minimal ", "least "] {
        let row = judged.lines().find(|row| row.starts_with(part)).unwrap();
        assert!(row.contains("equivalent quartic model"), "{row}");
    }
    assert!(verified.contains("quartic model"), "{verified}");

    let limits = sl2red::Limits::default();
    let curve = QUARTICS[0].parse::<sl2red::Curve>().unwrap().into();
    let best = sl2red::model::minimise(&curve, &Default::default(), &limits).unwrap();
    let export = sl2red::coq::theorem(&best.certificate(), 1, &limits).unwrap();
    assert!(export.contains("quartic models equivalent to the input"));
}

#[test]
fn a_twist_is_one_by_the_hyperelliptic_involution() {
    for second in ["y^2 = 3x^6 + 3", "y^2 = x^6 + 8x + 1"] {
        for sentence in sentences(&["isomorphic", "--twist", "y^2 = x^6 + 1", second]) {
            assert!(sentence.contains("y^2 = t*F"), "{sentence}");
        }
    }
}

#[test]
fn best_models_are_not_called_least_in_an_orbit() {
    let curves = ["check", "--minimise", "y^2 = 81x^6 + 1009", "--claim", "y^2 = x^6 + 2"];
    for arguments in [&curves[..], &["check", "(z^3-36)/z", "--claim", "z^3+1"]] {
        let Run { stdout, code, .. } = sl2red(arguments);
        assert!(code == 1 && stdout.contains("best model of the input"), "{stdout}");
        assert!(!stdout.contains("least in"), "{stdout}");
    }
}

/// Runs a command on a file with so little effort that it stops, and verifies what it does claim.
fn cut_short(arguments: &[&str], items: &str, effort: &str) -> Vec<Value> {
    let options = ["--input", "-", "--max-effort", effort, "--json", "--certificate", "-"];
    let lines = sl2red_reading(&[arguments, &options].concat(), items).json();
    let certificates = lines.into_iter().filter(|line| line.get("claim").is_some());
    let certificates: Vec<Value> = certificates.collect();
    let text: String = certificates.iter().map(|line| format!("{line}\n")).collect();
    let verified = sl2red_reading(&["verify", "-"], text);
    assert!(!verified.stdout.contains("INVALID") && verified.code != 1, "{}", verified.stdout);
    certificates.into_iter().map(|mut line| line["claim"].take()).collect()
}

fn integer(value: &Value) -> Integer {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn a_result_at_a_limit_is_no_larger_than_an_input_that_qualifies() {
    let mut rng = Rng::with_seed(5);
    let mut polynomial = |degree: usize| {
        let terms = (0..degree).map(|k| format!("({})*x^{k} + ", rng.i32(-3..4) << rng.u8(..3)));
        terms.collect::<String>() + &format!("{}*x^{degree}", rng.i32(1..5))
    };
    let curves: String = (0..60).map(|k| format!("y^2 = {}\n", polynomial(3 + k % 4))).collect();
    let maps: String =
        (0..60).map(|_| format!("({})/({})\n", polynomial(3), polynomial(2))).collect();
    let (mut stopped, mut moved) = (0, 0);
    let mut compare = |claims: Vec<Value>, [level, cost, flag]: [&str; 3]| {
        for claim in claims.iter().filter(|x| x[level] == x[format!("input_{level}")]) {
            let [before, after] = [&format!("input_{cost}"), cost].map(|x| integer(&claim[x]));
            assert!(after <= before, "{claim}");
            stopped += usize::from(claim[flag] == false);
            moved += usize::from(claim[flag] == false && after < before);
        }
    };
    let of_curves = ["discriminant", "size", "minimal"];
    for base in [&[][..], &["--ring", "-4"]] {
        let arguments = [&["curve", "--minimise"], base].concat();
        compare(cut_short(&arguments, &curves, "0"), of_curves);
    }
    compare(cut_short(&["curve", "--ring", "-20"], &curves, "0"), of_curves);
    compare(cut_short(&["map"], &maps, "0"), ["resultant", "height", "proved"]);
    assert!(stopped > 100 && moved > 10, "{stopped}, {moved}");

    let cubic = ["curve", "--minimise", "--field", "a^3-a^2-2*a+1"];
    let claim = cut_short(&cubic, "y^2=x^3-x^2-2*x+1", "1000").remove(0);
    assert!(claim["minimal"] == false && claim["discriminant_minimal"] == true, "{claim}");
    assert!(integer(&claim["size"]) <= integer(&claim["input_size"]), "{claim}");
}
