//! Verdicts on other programs' claims.

use std::fs;

use crate::common::{assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, sl2red};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::check::{Claim, Judgement, Part, Verdict};
use sl2red::{Curve, Limits, Matrix, Measure};

const CUBIC: &str = "[-2,2,3,127]";
const LEAST_SIZE: &str = "[-2,-22,-77,43]";

fn claim(claimed: &str) -> Claim {
    Claim::forms(CUBIC.parse().unwrap(), claimed.parse().unwrap()).unwrap()
}

fn judge(claim: Claim) -> Judgement {
    let judgement = claim.judge(&Limits::default()).unwrap();
    assert_verifies(&judgement.certificate());
    judgement
}

fn witness(judgement: &Judgement) -> Value {
    serde_json::from_str(judgement.witness().unwrap().claim()).unwrap()
}

#[test]
fn a_true_minimum_is_proved_whichever_way_its_ties_fall() {
    assert_eq!(judge(claim(LEAST_SIZE).least(Measure::Size)).verdict(), Verdict::Proved);
    let with_matrix = claim("[43,-52,-47,58]").with_matrix([[4, -5], [1, -1]].into()).unwrap();
    let parts: Vec<_> = judge(with_matrix.least(Measure::Height)).parts().collect();
    assert_eq!(
        parts,
        [Part::Orbit, Part::Matrix, Part::Height].map(|part| (part, Verdict::Proved))
    );
}

#[test]
fn each_refutation_names_its_part_and_has_a_witness() {
    let larger = judge(claim(CUBIC).least(Measure::Size).reduced());
    assert_eq!((larger.failed(), &witness(&larger)["size"]), (Some(Part::Size), &json!("8266")));
    let outside = judge(claim(LEAST_SIZE).reduced());
    assert_eq!(
        (outside.failed(), &witness(&outside)["position"]),
        (Some(Part::Covariant), &json!("interior"))
    );
    let wrong_way = judge(claim(LEAST_SIZE).with_matrix([[1, -4], [0, 1]].into()).unwrap());
    assert_eq!(
        (wrong_way.failed(), &witness(&wrong_way)["matrix"]),
        (Some(Part::Matrix), &json!([["1", "4"], ["0", "1"]]))
    );
    for elsewhere in ["[-2,-22,-77,44]", "[1,0,0,0]", "[1,0,0,0,1]"] {
        let judgement = judge(claim(elsewhere).least(Measure::Size));
        assert_eq!(
            (judgement.failed(), &witness(&judgement)["equivalent"]),
            (Some(Part::Orbit), &json!(false))
        );
    }
}

#[test]
fn indefinite_quadratic_forms_have_their_orbits_judged() {
    let verdict = |claimed: &str| {
        judge(Claim::forms("[1,0,-7]".parse().unwrap(), claimed.parse().unwrap()).unwrap())
            .verdict()
    };
    assert_eq!(["[1,4,-3]", "[-1,0,7]"].map(verdict), [Verdict::Proved, Verdict::Refuted]);
}

#[test]
fn a_reflection_serves_for_curves_but_not_for_forms() {
    let reflection = || Matrix::from([[-1, 0], [0, 1]]);
    assert_eq!(
        judge(claim("[2,2,-3,127]").with_matrix(reflection()).unwrap()).failed(),
        Some(Part::Orbit)
    );
    let [one, other]: [Curve; 2] = ["y^2=x^6+x+3", "y^2=x^6-x+3"].map(|text| text.parse().unwrap());
    assert_eq!(
        judge(Claim::curves(one, other).with_matrix(reflection()).unwrap().least(Measure::Size))
            .verdict(),
        Verdict::Proved
    );
}

/// Hutz and Stoll print z as 0.17501 + 3.99543j.
#[test]
fn printed_digits_are_rounded_or_cut_off() {
    let limits = Limits::default();
    for (printed, verdict) in [
        ("0.17501 + 3.99543*I", Verdict::Proved),
        ("0.175 + 3.995j", Verdict::Proved),
        ("0.18 + 4.00*j", Verdict::Proved),
        ("0.17 + 3.99*j", Verdict::Proved),
        ("0.17502 + 3.99543*I", Verdict::Refuted),
        ("0.17501 + 3.99541*I", Verdict::Refuted),
        ("0.17501 + 0.01*i + 3.99543*j", Verdict::Refuted),
    ] {
        assert_eq!(
            judge(claim(CUBIC).with_z(printed, &limits).unwrap()).verdict(),
            verdict,
            "{printed}"
        );
    }
    // θ(x³ + y³) = 8 exactly, which is the very edge of what can print as 7.9.
    let theta = |printed| {
        let form: sl2red::Form = "x^3+y^3".parse().unwrap();
        Claim::forms(form.clone(), form)
            .unwrap()
            .with_theta(printed, &limits)
            .unwrap()
            .judge(&limits)
            .unwrap()
            .verdict()
    };
    assert_eq!(
        ["8.0000", "8.0001", "7.9"].map(theta),
        [Verdict::Proved, Verdict::Refuted, Verdict::Undecided]
    );
}

#[test]
fn forged_verdicts_fail() {
    let refuted = judge(claim(CUBIC).with_matrix(Matrix::identity()).unwrap().least(Measure::Size))
        .certificate();
    assert_claim_is_checked(&refuted, &[]);
    let absolve = |json: &mut Value, part: &str| {
        json["claim"]["parts"][part] = "proved".into();
        json["claim"]["verdict"] = "proved".into();
        json["claim"]
            .as_object_mut()
            .unwrap()
            .retain(|name, _| name != "failed" && name != "witness");
        json["evidence"].as_object_mut().unwrap().remove("witness");
    };
    assert_forgery_fails(&refuted, |json| absolve(json, "size"));
    assert_forgery_fails(&refuted, |json| json["claim"]["verdict"] = "proved".into());
    assert_forgery_fails(&judge(claim(LEAST_SIZE).reduced()).certificate(), |json| {
        absolve(json, "covariant")
    });
    assert_forgery_fails(&judge(claim("[1,0,0,2]")).certificate(), |json| absolve(json, "orbit"));
    let digits =
        judge(claim(CUBIC).with_z("0.17502+3.99543j", &Limits::default()).unwrap()).certificate();
    assert_forgery_fails(&digits, |json| absolve(json, "z"));

    // A witness must be certified, and must bear on the part that failed.
    let wrong_matrix =
        judge(claim(LEAST_SIZE).with_matrix(Matrix::identity()).unwrap()).certificate();
    assert_forgery_fails(&wrong_matrix, |json| {
        json["evidence"]["grounds"]["matrix"] =
            json["evidence"].as_object_mut().unwrap().remove("witness").unwrap();
    });
    let reduced = judge(claim(LEAST_SIZE).reduced()).witness().unwrap();
    assert_forgery_fails(&refuted, |json| {
        json["evidence"]["witness"] = serde_json::to_value(&reduced).unwrap();
        json["claim"]["witness"] = json["evidence"]["witness"]["claim"].clone();
    });

    // The least size does not show that the same form has the least height.
    let proved = judge(claim(LEAST_SIZE).least(Measure::Size)).certificate();
    assert_claim_is_checked(&proved, &[]);
    assert_forgery_fails(&proved, |json| {
        json["claim"]["parts"]["height"] = "proved".into();
        json["evidence"]["grounds"]["height"] = json["evidence"]["grounds"]["size"].clone();
    });
    assert_forgery_fails(&proved, |json| json["evidence"]["grounds"]["size"] = json.clone());
}

#[test]
fn exit_codes_can_gate_a_job() {
    let code = |more: &[&str]| sl2red(&[&["check", CUBIC], more].concat()).code;
    assert_eq!(code(&["--claim", LEAST_SIZE]), 0);
    assert_eq!(code(&["--claim", LEAST_SIZE, "--by", "size,height"]), 1);
    assert_eq!(code(&["--claim", "x^3+"]), 2);
    assert_eq!(code(&["--claim", LEAST_SIZE, "--matrix", "[1,4;0,1]", "--max-effort", "6"]), 3);
}

#[test]
fn parallel_files_end_with_a_tally_and_lose_no_line() {
    let folder = tempfile::tempdir().unwrap();
    let [input, claims, matrices] = ["input", "claims", "matrices"]
        .map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&input, format!("a:{CUBIC}\nb:{CUBIC}\nc:{CUBIC}\nd:{CUBIC}\n")).unwrap();
    fs::write(&claims, format!("{LEAST_SIZE}\nb:{CUBIC}\nd:{CUBIC}\n")).unwrap();
    fs::write(&matrices, "[1,4;0,1]\n[[1,0],[0,1]]\n[1,0;0,1]\n").unwrap();
    let run = sl2red(&[
        "check",
        "--input",
        &input,
        "--claims",
        &claims,
        "--matrices",
        &matrices,
        "--json",
    ]);
    assert_eq!(
        (run.code, run.stderr.as_str()),
        (2, "1 proved, 1 refuted, 0 undecided, 2 not read\n")
    );
    let results = run.json();
    assert_eq!(results[0]["parts"]["matrix"], "proved");
    assert!(results[2]["error"].as_str().unwrap().contains("out of step"));
    assert!(results[3]["error"].as_str().unwrap().contains("has ended"));
}

#[test]
#[ignore = "needs gp"]
fn hyperellred_keeps_the_orbit_but_often_misses_the_minimum() {
    let mut rng = Rng::with_seed(40);
    let lists: Vec<Vec<i64>> =
        (0..40).map(|_| (0..7).map(|_| rng.i64(1..5000) - 2000).collect()).collect();
    let script: String =
        lists.iter().map(|f| format!("print(hyperellred([Polrev({f:?}), x]))\n")).collect();
    let output = gp(&script);
    let mut refuted = 0;
    for (f, printed) in lists.iter().zip(output.lines()) {
        let input = Curve::from_integers(f.clone(), [0, 1]).unwrap();
        let judgement = judge(Claim::curves(input, printed.parse().unwrap()).least(Measure::Size));
        assert_eq!(judgement.parts().next(), Some((Part::Orbit, Verdict::Proved)));
        refuted += usize::from(judgement.failed() == Some(Part::Size));
    }
    assert!((1..40).contains(&refuted), "{refuted}");
}
