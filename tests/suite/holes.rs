//! Least forms whose covariant lies in a large hole of the orbit of j: deep in a singular cusp, or
//! over a large discriminant. Their covers are of version 2.

use crate::common::{
    assert_forgery_fails, assert_verifies, random_element, random_matrix, ring, sl2red,
};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::check::{Claim, Verdict};
use sl2red::rug::Integer;
use sl2red::rug::ops::Pow;
use sl2red::{
    Certificate, Element, Form, Group, Limits, Matrix, Measure, Reduction, equivalent, reduce,
    verify,
};

const MEASURES: [Measure; 2] = [Measure::Size, Measure::Height];

/// A discriminant, and a singular cusp (a + b·w)/q over it. Those over −12 and −36 have ideals that
/// are not invertible.
const CUSPS: [(i64, [i64; 3]); 7] = [
    (-20, [1, 1, 2]),
    (-23, [0, 1, 2]),
    (-24, [0, 1, 3]),
    (-15, [1, 1, 2]),
    (-12, [1, 1, 2]),
    (-36, [0, 1, 3]),
    (-56, [1, 1, 3]),
];

/// 10^digits·Xⁿ + (lower terms in X and y), where X = qx − (a + b·w)y.
fn in_cusp(discriminant: i64, [a, b, q]: [i64; 3], digits: u32, lower: Vec<Element>) -> Form {
    let lead = Element::from(Integer::from(10).pow(digits));
    let form = Form::integral(ring(discriminant), [vec![lead], lower].concat()).unwrap();
    form.act(&Matrix { a: q.into(), b: Element::new(-a, -b), c: 0.into(), d: 1.into() }).unwrap()
}

/// Nothing but yⁿ.
fn power_of_y(degree: usize) -> Vec<Element> {
    (1..=degree).map(|k| i64::from(k == degree).into()).collect()
}

fn as_json(certificate: &Certificate) -> Value {
    serde_json::to_value(certificate).unwrap()
}

fn cover(reduction: &Reduction) -> Value {
    as_json(&reduction.certificate())["evidence"]["cover"].take()
}

fn boxes(reduction: &Reduction) -> usize {
    cover(reduction)["tree"].as_str().unwrap().len()
}

/// Reduces, and checks the matrix and the certificate.
#[track_caller]
fn least(form: &Form, by: Measure) -> Reduction {
    let reduction = reduce(form, by, &Limits::default()).unwrap();
    assert!(reduction.is_minimal(), "{form:?}");
    assert_eq!(&form.act(reduction.matrix()).unwrap(), reduction.form());
    assert_verifies(&reduction.certificate());
    reduction
}

fn at_singular_cusp() -> Reduction {
    least(&in_cusp(-20, [1, 1, 2], 18, power_of_y(3)), Measure::Size)
}

fn with_flat_boxes() -> Reduction {
    least(&in_cusp(-1003, [3, 2, 7], 3, vec![0.into(), 1.into(), 9.into()]), Measure::Size)
}

/// The file has what the first release proved, with plain boxes alone.
#[test]
fn the_results_are_those_of_the_plain_search() {
    for line in include_str!("../data/holes.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let [form, ring, by] = ["input", "ring", "by"].map(|name| case[name].as_str().unwrap());
        let run = sl2red(&["reduce", form, "--ring", ring, "--by", by, "--certificate", "-"]);
        let certificate: Certificate = run.stdout.parse().unwrap();
        assert_verifies(&certificate);
        let json = as_json(&certificate);
        assert_eq!(json["version"], 2, "{line}");
        assert_eq!(
            [&json["claim"]["form"], &json["claim"]["matrix"]],
            [&case["form"], &case["matrix"]]
        );
    }
}

#[test]
fn the_boxes_grow_linearly_with_the_depth_of_a_singular_cusp() {
    for (discriminant, cusp) in &CUSPS[..3] {
        let [short, long] = [30, 120].map(|digits| {
            least(&in_cusp(*discriminant, *cusp, digits, power_of_y(3)), Measure::Size)
        });
        assert!(cover(&long).get("singular_cusp").is_some());
        assert!(boxes(&long) < 4 * boxes(&short), "{} {}", boxes(&short), boxes(&long));
    }
}

#[test]
fn scrambling_never_changes_the_result_in_a_singular_cusp() {
    let mut rng = Rng::with_seed(30);
    for (round, (discriminant, cusp)) in CUSPS.into_iter().enumerate() {
        let (ring, by) = (ring(discriminant), MEASURES[round % 2]);
        let lower = (0..3 + round % 3).map(|_| random_element(&mut rng, ring, 9)).collect();
        let form = in_cusp(discriminant, cusp, rng.u32(25..35), lower);
        let scrambled = least(&form.act(&random_matrix(&mut rng, ring, 6)).unwrap(), by);
        assert!(cover(&scrambled).get("singular_cusp").is_some());
        assert_eq!(scrambled.form(), reduce(&form, by, &Limits::default()).unwrap().form());
    }
}

/// At the top of this cusp the size is about 2ⁿ times the Bombieri norm.
#[test]
fn a_high_degree_in_a_singular_cusp_takes_few_boxes() {
    let reduction = least(&in_cusp(-15, [1, 1, 2], 60, power_of_y(14)), Measure::Size);
    assert!(boxes(&reduction) < 30_000, "{}", boxes(&reduction));
}

#[test]
fn a_translate_has_the_same_result_over_a_large_discriminant() {
    let (mut rng, mut flat) = (Rng::with_seed(31), 0);
    for (round, discriminant) in [-1_555, -1_204].into_iter().enumerate() {
        let (ring, by) = (ring(discriminant), MEASURES[round % 2]);
        let lower = (0..3 + round % 2).map(|_| random_element(&mut rng, ring, 9)).collect();
        let form = in_cusp(discriminant, [rng.i64(1..40), rng.i64(15..25), 41], 0, lower);
        let step = Matrix {
            a: random_element(&mut rng, ring, 9),
            b: (-1).into(),
            c: 1.into(),
            d: 0.into(),
        };
        let moved = least(&form.act(&step).unwrap(), by);
        assert_eq!(moved.form(), reduce(&form, by, &Limits::default()).unwrap().form());
        flat += usize::from(cover(&moved).get("flatness").is_some());
    }
    assert!(flat > 0);
}

#[test]
#[ignore = "takes a minute without optimisation"]
fn a_discriminant_of_a_million_is_proved_and_verified() {
    let form = "(7x-(3+2w)y)^3*1000+(x+y)*y^2+5y^3";
    let run = sl2red(&["reduce", form, "--ring", "-1000003", "--certificate", "-"]);
    assert_eq!(run.code, 0);
    assert_verifies(&run.stdout.parse().unwrap());
}

#[test]
fn ordinary_forms_keep_covers_of_version_1() {
    let mut rng = Rng::with_seed(32);
    for discriminant in [-4, -19, -20, -23, -163] {
        let ring = ring(discriminant);
        for degree in [3, 6] {
            let coefficients = (0..=degree).map(|_| random_element(&mut rng, ring, 50)).collect();
            let form = Form::integral(ring, coefficients).unwrap();
            let reduction = reduce(&form, Measure::Size, &Limits::default()).unwrap();
            assert_eq!(as_json(&reduction.certificate())["version"], 1);
        }
    }
}

/// The verifier counts the automorphisms itself, so this also shows that it lists every minimiser.
#[test]
fn equivalence_and_automorphisms() {
    let (mut rng, limits) = (Rng::with_seed(33), Limits::default());
    // X ↦ −X is x ↦ −x + (1 + w)y, which has determinant −1.
    let even = in_cusp(-20, [1, 1, 2], 24, power_of_y(4));
    let other = in_cusp(-20, [1, 1, 2], 24, [0, 0, 0, 3].map(Element::from).into());
    let scrambled = even.act(&random_matrix(&mut rng, even.ring(), 4)).unwrap();
    for (second, group, order) in [(&scrambled, Group::General, 4), (&other, Group::Special, 2)] {
        let answer = equivalent(&even, second, group, &limits).unwrap();
        assert_eq!(
            answer.matrix().map(|m| even.act(m).unwrap()),
            (order == 4).then(|| second.clone())
        );
        assert_eq!(answer.automorphisms().unwrap().len(), order);
        assert_eq!(as_json(&answer.certificate())["version"], 2);
        assert_verifies(&answer.certificate());
    }
}

#[test]
fn claims_are_judged() {
    for reduction in [at_singular_cusp(), with_flat_boxes()] {
        for (claimed, verdict) in
            [(reduction.form(), Verdict::Proved), (reduction.input(), Verdict::Refuted)]
        {
            let claim = Claim::forms(reduction.input().clone(), claimed.clone()).unwrap();
            let judgement = claim.least(Measure::Size).judge(&Limits::default()).unwrap();
            assert_eq!(judgement.verdict(), verdict);
            assert_verifies(&judgement.certificate());
        }
    }
}

#[test]
fn a_low_limit_gives_an_unproved_result() {
    let mut limits = Limits::default();
    limits.effort = 5000;
    let form = in_cusp(-1_000_003, [3, 2, 7], 3, power_of_y(3));
    let reduction = reduce(&form, Measure::Size, &limits).unwrap();
    assert!(!reduction.is_minimal() && reduction.form().size() <= form.size());
    assert_eq!(verify(&reduction.certificate(), &limits).unwrap().unproved().len(), 1);
}

#[test]
fn a_forged_cusp_fails() {
    let certificate = at_singular_cusp().certificate();
    let number = |a: i64, b: i64| json!([a.to_string(), b.to_string()]);
    let forge = |rows: [[(i64, i64); 2]; 2], ideal: [(i64, i64); 2]| {
        let pair = |row: [(i64, i64); 2]| row.map(|(a, b)| number(a, b));
        let cusp = json!({"matrix": rows.map(pair), "ideal": pair(ideal)});
        assert_forgery_fails(&certificate, |json| json["evidence"]["cover"]["singular_cusp"] = cusp)
    };
    // The ideal of (1 + w, 2) has the basis 2, 1 + w. Each lie would lower the top of the orbit.
    let with_determinant = |half: i64| [[(1, 1), (-half, 0)], [(2, 0), (0, 0)]];
    assert!(forge(with_determinant(9), [(2, 0), (3, 1)]).contains("not reduced"));
    assert!(forge(with_determinant(5), [(1, 1), (2, 0)]).contains("not reduced"));
    assert!(forge(with_determinant(0), [(0, 0), (0, 0)]).contains("not reduced"));
    assert!(forge(with_determinant(20), [(4, 0), (2, 2)]).contains("not in the span"));
    assert!(forge(with_determinant(6), [(2, 0), (1, 1)]).contains("determinant"));
    assert!(forge([[(1, 0), (0, 0)], [(0, 0), (6, 0)]], [(1, 0), (0, 1)]).contains("singular"));
    assert!(forge([[(2, 0), (0, 0)], [(0, 0), (12, 0)]], [(2, 0), (0, 2)]).contains("singular"));
    // A true cusp, but not the one that the boxes are about.
    forge([[(2, 0), (0, 0)], [(1, 1), (5, 0)]], [(2, 0), (1, 1)]);
    assert_forgery_fails(&certificate, |json| {
        json["version"] = 1.into();
        json["evidence"]["cover"].as_object_mut().unwrap().remove("singular_cusp");
    });
}

#[test]
fn a_damaged_cover_fails() {
    for reduction in [at_singular_cusp(), with_flat_boxes()] {
        let (certificate, cover) = (reduction.certificate(), cover(&reduction));
        let with = |name: &str, value: Value| {
            assert_forgery_fails(&certificate, |json| json["evidence"]["cover"][name] = value)
        };
        let tree = cover["tree"].as_str().unwrap();
        assert!(with("tree", tree.replace('l', "d").into()).contains("not above"));
        assert!(with("tree", tree.replacen("sdddd", "d", 1).into()).contains("not above"));
        assert!(with("tree", tree[..tree.len() - 1].into()).contains("gap"));
        // The column of the root would stop below u = 1.
        assert!(
            with("flatness", (cover["outer"].as_u64().unwrap() + 2).into()).contains("too flat")
        );
        assert!(with("flatness", u32::MAX.into()).contains("too flat"));
        if let Some(flatness) = cover["flatness"].as_u64() {
            assert!(with("flatness", (flatness - 1).into()).contains("not above"));
        }
        for version in [0, 1, 3] {
            let reason =
                assert_forgery_fails(&certificate, |json| json["version"] = version.into());
            assert!(reason.contains("version"));
        }
    }
    let over_z = least(&Form::from_integers([-2, 2, 3, 127]).unwrap(), Measure::Size);
    let reason = assert_forgery_fails(&over_z.certificate(), |json| {
        json["version"] = 2.into();
        json["evidence"]["cover"]["flatness"] = 1.into();
    });
    assert!(reason.contains("over Z"));
}

/// The forger keeps the cover, and makes every other field fit a neighbour of the least form.
#[test]
fn a_larger_form_as_the_claim_fails() {
    for reduction in [at_singular_cusp(), with_flat_boxes()] {
        let ring = reduction.form().ring();
        let number = |x: &Element| json!([x.a.to_string(), x.b.to_string()]);
        let rows = |m: &Matrix| json!([[number(&m.a), number(&m.b)], [number(&m.c), number(&m.d)]]);
        let step = Matrix::from([[1, 1], [0, 1]]);
        let form = reduction.form().act(&step).unwrap();
        let reason = assert_forgery_fails(&reduction.certificate(), |json| {
            let entry = |i: usize, j: usize| {
                let part = |k: usize| {
                    json["evidence"]["moves"][1][i][j][k].as_str().unwrap().parse::<Integer>()
                };
                Element::new(part(0).unwrap(), part(1).unwrap())
            };
            let onward = Matrix { a: entry(0, 0), b: entry(0, 1), c: entry(1, 0), d: entry(1, 1) };
            json["evidence"]["moves"][1] = rows(&onward.mul(&step, ring));
            json["claim"]["matrix"] = rows(&reduction.matrix().mul(&step, ring));
            json["claim"]["form"] = form.numerators().iter().map(number).collect();
            json["claim"]["size"] = form.size().to_string().into();
            json["claim"]["height_squared"] = form.height_squared().to_string().into();
        });
        assert!(reason.contains("of the cover") || reason.contains("outer bound"), "{reason}");
    }
}
