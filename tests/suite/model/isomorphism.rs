//! Isomorphism, and claims about models.

use super::*;

#[test]
fn isomorphism_is_proved_or_refuted() {
    let limits = Limits::default();
    for (first, second, twist, expected) in [
        (curve(TWO_ORBITS[0]), curve(TWO_ORBITS[1]), false, true),
        (curve("y^2 + x^4*y = x^5 - x^8/4 + 1"), curve("y^2 + y = x^5/4"), false, true),
        (curve("y^2 = x^6 + x + 1"), curve("y^2 = -x^6 - x - 1"), false, false),
        (curve("y^2 = x^6 + x + 1"), curve("y^2 = -12x^6 - 12x - 12"), true, true),
        (curve("y^2 = x^6 + x + 1"), curve("y^2 = x^6 + x + 2"), true, false),
        (curve("y^2 = x^6 + x + 1"), curve("y^2 = x^8 + x + 1"), false, false),
        (curve("y^2 = x^6 + x + i"), curve("y^2 = -x^6 - x - i"), false, true),
        (curve("y^2 = x^6 + x + i"), curve("y^2 = i*x^6 + i*x - 1"), false, false),
        (form("x^3 + 2y^3"), form("5x^3 + 20y^3"), false, true),
        (form("x^3 + 2y^3"), form("x^3 + 3y^3"), false, false),
    ] {
        let answer = isomorphism(&first, &second, &options(Measure::Size, twist), &limits).unwrap();
        assert_eq!(answer.change().is_some(), expected, "{}", answer.to_json());
        // The claim that two curves of different genera differ stays true when one is changed.
        let spared = if first.degree() == second.degree() { &[][..] } else { &["twists"] };
        assert_claim_is_checked(&answer.certificate(), spared);
    }
    let run = sl2red(&["isomorphic", "y^2 = x^3 + 1", "y^2 = x^4 + 2"]);
    assert!(run.code == 1 && run.stdout.contains("not the abstract curves"), "{}", run.stdout);
    assert_eq!(sl2red(&["equivalent", "--rational", "x^3 + 2y^3", "x^3/4 + y^3"]).code, 0);
    assert_eq!(sl2red(&["equivalent", "x^3 + 2y^3", "x^3/4 + y^3"]).code, 1);
}

#[test]
fn a_claim_is_judged_part_by_part() {
    use Verdict::{Proved, Refuted};
    let limits = Limits::default();
    let least = best(&curve(TWO_ORBITS[0])).model().clone();
    for (claimed, expected) in [
        (least, [Proved, Proved, Proved]),
        (curve(TWO_ORBITS[1]), [Proved, Proved, Refuted]),
        (curve("y^2 = 25*(1458x^6 + 1459x^3 + 1)"), [Proved, Refuted, Refuted]),
        (curve("y^2 = (1458x^6 + 1459x^3 + 1)/10^8"), [Proved, Refuted, Proved]),
        (curve("y^2 + y = x^5"), [Refuted, Proved, Proved]),
    ] {
        let claim =
            ModelClaim::new(curve(TWO_ORBITS[0]), claimed).unwrap().minimal().least(Measure::Size);
        let judgement = claim.judge(&limits).unwrap();
        let parts = [Part::Isomorphic, Part::Minimal, Part::Least].into_iter().zip(expected);
        assert_eq!(judgement.parts().collect::<Vec<_>>(), parts.collect::<Vec<_>>());
        assert_claim_is_checked(&judgement.certificate(), &[]);
        let flipped = if expected[2] == Proved { "refuted" } else { "proved" };
        assert_forgery_fails(&judgement.certificate(), |json| {
            json["claim"]["parts"]["least"] = flipped.into()
        });
    }
    for (claimed, twist, works) in [
        ("y^2 = 9*(x^5 + 1024)", false, true),
        ("y^2 = 3*(x^5 + 1024)", false, false),
        ("y^2 = 3*(x^5 + 1024)", true, true),
    ] {
        let claim = ModelClaim::new(curve("y^2 = x^5 + 1"), curve(claimed)).unwrap();
        let claim = if twist { claim.up_to_twist() } else { claim };
        let judgement =
            claim.with_matrix(Matrix::from([[1, 0], [0, 4]])).unwrap().judge(&limits).unwrap();
        assert_eq!(
            judgement.parts().nth(1),
            Some((Part::Matrix, if works { Proved } else { Refuted }))
        );
        assert_verifies(&judgement.certificate());
    }
}

#[test]
fn a_matrix_proves_an_isomorphism_only_with_a_square_scale() {
    // The sum of the squared coefficients of this form is not a square.
    let judged = |claimed: &str| {
        let claim = ModelClaim::new(curve("y^2 = x^6 + x + 1"), curve(claimed)).unwrap();
        claim.with_matrix(Matrix::identity()).unwrap().judge(&Limits::default()).unwrap()
    };
    let honest = judged("y^2 = 4x^6 + 4x + 4").certificate();
    assert_verifies(&honest);
    assert_verifies(&judged("y^2 = 3x^6 + 3x + 3").certificate());
    assert_forgery_fails(&honest, |json| {
        json["claim"]["claim"] = json!(["12", "0", "0", "0", "0", "12", "12"])
    });
    let reason = assert_forgery_fails(&honest, |json| {
        for name in ["input", "claim"] {
            json["claim"][name] = json!(["1", "0", "0", "0", "0"]);
        }
    });
    assert!(reason.contains("smooth curve"), "{reason}");
}
