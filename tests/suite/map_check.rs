//! Judging other programs' models of maps.

use crate::common::{assert_claim_is_checked, assert_forgery_fails, assert_verifies, sl2red};
use serde_json::{Value, json};
use sl2red::check::{Judgement, MapClaim, Part, Verdict};
use sl2red::map::Map;
use sl2red::{Limits, Matrix};

const INPUT: &str = "(z^3-36)/z";

fn claim(input: &str, claimed: &str) -> MapClaim {
    MapClaim::new(input.parse().unwrap(), claimed.parse().unwrap()).least_height()
}

#[track_caller]
fn judged(claim: MapClaim) -> Judgement {
    let judgement = claim.judge(&Limits::default()).unwrap();
    assert_verifies(&judgement.certificate());
    if let Some(witness) = judgement.witness() {
        assert_verifies(&witness);
    }
    assert_eq!(judgement.witness().is_some(), judgement.verdict() == Verdict::Refuted);
    judgement
}

#[test]
fn each_part_can_fail() {
    let cases = [
        ("(3z^3-4)/z", None),
        ("-(3z^3+4)/z", None),
        ("(2z^3-9)/z", Some(Part::Height)),
        ("(125z^3-36)/(25z)", Some(Part::Resultant)),
        ("(z^3-35)/z", Some(Part::Orbit)),
        ("(z^2-36)/z", Some(Part::Orbit)),
    ];
    for (claimed, failed) in cases {
        let judgement = judged(claim(INPUT, claimed));
        assert_eq!(judgement.failed(), failed, "{claimed}");
        assert_eq!(judgement.verdict() == Verdict::Proved, failed.is_none());
    }
}

#[test]
fn a_wrong_matrix_is_answered_with_a_right_one() {
    let with =
        |matrix| judged(claim(INPUT, "(3z^3-4)/z").with_matrix(Matrix::from(matrix)).unwrap());
    assert_eq!(with([[-6, 0], [0, -2]]).verdict(), Verdict::Proved);
    for wrong in [[[1, 0], [0, 3]], [[0, 0], [0, 0]]] {
        let judgement = with(wrong);
        assert_eq!(judgement.failed(), Some(Part::Matrix));
        let witness: Value = serde_json::from_str(judgement.witness().unwrap().claim()).unwrap();
        assert_eq!(witness["matrix"], json!([["3", "0"], ["0", "1"]]));
    }
}

#[test]
fn a_claim_under_sl2_is_judged_there() {
    let least = "(z^2+49)/z";
    let moved =
        least.parse::<Map>().unwrap().conjugate(&[[2, 1], [5, 3]].into()).unwrap().to_string();
    assert_eq!(judged(claim(&moved, least)).failed(), Some(Part::Resultant));
    assert_eq!(judged(claim(&moved, least).under_sl2()).verdict(), Verdict::Proved);
    assert_eq!(judged(claim(least, &moved).under_sl2()).failed(), Some(Part::Height));
    assert_eq!(judged(claim(least, "(z^2+1)/z").under_sl2()).failed(), Some(Part::Orbit));
}

#[test]
fn an_unfactored_number_leaves_a_claim_undecided() {
    let input = "(z^2-1000003^2*1000033)/z";
    let mut limits = Limits::default();
    limits.factor_effort = 0;
    for claimed in [input, "(z^2-1000033)/z"] {
        let judgement = claim(input, claimed).judge(&limits).unwrap();
        assert_eq!(judgement.verdict(), Verdict::Undecided);
        assert!(!sl2red::verify(&judgement.certificate(), &limits).unwrap().unproved().is_empty());
    }
    let code = |claimed| {
        sl2red(&[
            "check",
            input,
            "--claim",
            claimed,
            "--max-factor-effort",
            "0",
            "--primes",
            "1000003",
        ])
        .code
    };
    assert_eq!([code(input), code("(z^2-1000033)/z")], [1, 0]);
}

#[test]
fn the_command_reads_polynomials_as_maps_when_told_to() {
    let code = |more: &[&str]| {
        sl2red(&[&["check", "9z^2+12z+3", "--claim", "z^2-3", "--map"], more].concat()).code
    };
    assert_eq!(
        [
            code(&["--by", "orbit"]),
            code(&["--by", "resultant"]),
            code(&[]),
            code(&["--by", "size"])
        ],
        [0, 0, 1, 2]
    );
}

#[test]
fn forged_verdicts_fail() {
    for claimed in ["(3z^3-4)/z", "(2z^3-9)/z", "(z^3-35)/z"] {
        let judgement = judged(claim(INPUT, claimed));
        assert_claim_is_checked(&judgement.certificate(), &[]);
        judgement.witness().inspect(|witness| assert_claim_is_checked(witness, &[]));
    }
    let refuted = judged(claim(INPUT, "(2z^3-9)/z")).certificate();
    let proved = serde_json::to_value(judged(claim(INPUT, "(3z^3-4)/z")).certificate()).unwrap();
    let whitewash = |json: &mut Value| {
        let claim = json["claim"].as_object_mut().unwrap();
        claim.retain(|name, _| name != "failed" && name != "witness");
        (claim["verdict"], claim["parts"]) = (json!("proved"), proved["claim"]["parts"].clone());
    };
    assert!(assert_forgery_fails(&refuted, whitewash).contains("does not follow"));
    let borrowed = assert_forgery_fails(&refuted, |json| {
        whitewash(json);
        json["evidence"]["grounds"]["height"] = proved["evidence"]["grounds"]["height"].clone();
    });
    assert!(borrowed.contains("another map"));
}
