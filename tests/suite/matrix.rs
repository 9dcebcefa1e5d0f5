//! Rows and matrices: reduction elements, nearly standard forms, words and obstructions.

use crate::common::*;
use fastrand::Rng;
use serde_json::json;
use sl2red::matrix::{decompose, reduce_row, reduction_elements};
use sl2red::{Element, Matrix, Ring};

const RINGS: [i64; 13] = [0, -3, -4, -7, -8, -11, -12, -15, -16, -19, -20, -27, -163];

fn elements<const N: usize>(list: [(i64, i64); N]) -> [Element; N] {
    list.map(|(a, b)| Element::new(a, b))
}

fn cohn() -> Matrix {
    let [a, b, c, d] = elements([(3, -1), (2, 1), (-3, -2), (5, -2)]);
    Matrix { a, b, c, d }
}

/// A product of transvections and of diagonal matrices.
fn elementary(rng: &mut Rng, ring: Ring, factors: usize) -> Matrix {
    (0..factors).fold(Matrix::identity(), |product, _| {
        let (r, one) = (random_element(rng, ring, 2), Matrix::identity());
        let factor = match rng.u8(..6) {
            0 => Matrix { a: rng.choice(ring.units()).unwrap(), ..one },
            1 => Matrix { d: rng.choice(ring.units()).unwrap(), ..one },
            2 | 3 => Matrix { b: r, ..one },
            _ => Matrix { c: r, ..one },
        };
        product.mul(&factor, ring)
    })
}

#[test]
fn example_1_of_kures_and_skula() {
    let run = sl2red(&["matrix", "[4+w, 1-3*w]", "--ring", "-3", "--json"]);
    let result = &run.json()[0];
    assert_eq!(result["centre"], json!(["-11/7", "13/7"]));
    assert_eq!(result["fractional_centre"], json!(["3/7", "6/7"]));
    // R = 7, α = 9/2, β = −15/2 and γ = 14.
    assert_eq!(result["ellipse"], json!(["7", "7", "7", "9", "-15", "14"]));
    // −1 + √−3, −1 + θ and √−3.
    assert_eq!(result["reduction_elements"], json!([["-2", "2"], ["-1", "1"], ["-1", "2"]]));
    let rests = result["reduced_rows"].as_array().unwrap().iter().map(|row| row[1].clone());
    assert_eq!(json!(rests.collect::<Vec<_>>()), json!([["0", "1"], ["-2", "0"], ["1", "-2"]]));
    // The paper goes on from the second, by θ and then by the only element, 1 + √−3.
    let ring = ring(-3);
    let second = reduction_elements(ring, &elements([(1, -3), (-2, 0)])).unwrap();
    assert!(second.contains(&Element::new(0, 1)));
    let third = reduce_row(ring, &elements([(-2, 0), (-1, 1)])).unwrap();
    assert_eq!(third.reduction_elements(), [Element::new(0, 2)]);
    assert_eq!(*third.remainder(), elements([(-1, 1), (0, 0)]));
    let whole = sl2red(&["matrix", "[[4+w, 1-3*w], [29, 3-18*w]]", "--ring", "-3", "--json"]);
    assert_eq!(whole.json()[0]["elementary"], true);
}

#[test]
fn the_matrices_of_cohn_and_tuler_are_not_elementary() {
    let [a, b, c, d] = elements([(29, 0), (7, -1), (7, 1), (3, 0)]);
    for (d, matrix, sigma) in
        [(-19, cohn(), ["4/11", "6/11"]), (-148, Matrix { a, b, c, d }, ["31/86", "29/86"])]
    {
        let result = decompose(ring(d), &matrix).unwrap();
        assert_eq!(result.obstruction(), Some(&[matrix.a, matrix.b]));
        let record: serde_json::Value = serde_json::from_str(&result.to_json()).unwrap();
        assert_eq!(record["first_row"]["fractional_centre"], json!(sigma));
        assert_claim_is_checked(&result.certificate(), &[]);
    }
}

#[test]
fn elementary_matrices_get_words_that_multiply_back() {
    let mut rng = Rng::with_seed(1);
    for ring in RINGS.map(ring) {
        for factors in 0..40 {
            let matrix = elementary(&mut rng, ring, factors);
            let result = decompose(ring, &matrix).unwrap();
            assert_eq!(result.word().unwrap().product(), matrix);
            assert_verifies(&result.certificate());
        }
    }
}

#[test]
fn elementary_factors_never_change_the_verdict() {
    let mut rng = Rng::with_seed(2);
    for d in RINGS {
        let (ring, mut obstructed) = (ring(d), 0);
        for _ in 0..25 {
            let matrix = random_matrix(&mut rng, ring, if d == -163 { 1 } else { 3 });
            let [left, right] = [(); 2].map(|()| elementary(&mut rng, ring, 8));
            let disguised = decompose(ring, &left.mul(&matrix, ring).mul(&right, ring)).unwrap();
            assert_eq!(
                disguised.word().is_some(),
                decompose(ring, &matrix).unwrap().word().is_some()
            );
            assert_verifies(&disguised.certificate());
            obstructed += usize::from(disguised.word().is_none());
        }
        assert!(d <= -15 || obstructed == 0);
        assert!(d != -20 || obstructed > 0);
    }
}

#[test]
fn reduction_elements_agree_with_brute_force() {
    let mut rng = Rng::with_seed(3);
    for ring in RINGS.map(ring) {
        for _ in 0..30 {
            let [a, b] = [(); 2].map(|()| random_element(&mut rng, ring, 2));
            let rows = if ring == Ring::INTEGERS { 0 } else { 4 };
            let all = (-16..=16).flat_map(|x| (-rows..=rows).map(move |y| Element::new(x, y)));
            let expected: Vec<_> =
                all.filter(|q| ring.norm(&(ring.mul(&b, q) - &a)) < ring.norm(&b)).collect();
            let result = reduce_row(ring, &[a, b]).unwrap();
            assert_eq!(result.reduction_elements(), expected);
            assert_eq!(result.quotients().is_empty(), expected.is_empty());
            assert_verifies(&result.certificate());
        }
    }
}

#[test]
fn powers_stay_exponents() {
    let word = |text: &str| sl2red(&["matrix", text, "--json"]).json()[0]["word"].clone();
    assert_eq!(word("[[1,10^30],[0,1]]"), json!([["T", format!("1{:030}", 0)]]));
    assert_eq!(word("[[-1,-7],[0,-1]]"), json!([["S", "2"], ["T", "7"]]));
    assert_eq!(word("[[1,0],[0,1]]"), json!([]));
    assert_eq!(word("[[0,1],[-1,0]]"), json!([["S", "-1"]]));
    assert_eq!(word("[[i,0],[0,-i]]"), json!([["U", "1"]]));
    assert_eq!(word("[[-1,0],[0,1]]"), json!([["J", "1"]]));
}

#[test]
fn a_matrix_that_is_not_invertible_is_refused() {
    let run = sl2red(&["matrix", "[[2,1],[1,3]]"]);
    assert!(run.code == 2 && run.stderr.contains("its determinant is 5"), "{}", run.stderr);
    assert!(reduce_row(Ring::INTEGERS, &elements([(1, 1), (2, 0)])).is_err());
}

#[test]
fn forged_certificates_fail() {
    let matrix = elementary(&mut Rng::with_seed(4), ring(-3), 12);
    assert_claim_is_checked(&decompose(ring(-3), &matrix).unwrap().certificate(), &[]);
    let row = reduce_row(ring(-7), &elements([(40, 13), (9, -5)])).unwrap().certificate();
    assert_claim_is_checked(&row, &[]);
    // An elementary matrix passed off as not, by stopping early or by naming the last row.
    let honest = decompose(ring(-19), &Matrix::from([[5, 2], [2, 1]])).unwrap().certificate();
    for stop_early in [true, false] {
        assert_forgery_fails(&honest, |json| {
            let claim = &mut json["claim"];
            claim.as_object_mut().unwrap().remove("word");
            claim["elementary"] = false.into();
            if stop_early {
                claim["first_row"]["quotients"] = json!([]);
                claim["first_row"]["remainder"] = claim["first_row"]["row"].clone();
            }
            claim["obstruction"] = claim["first_row"]["remainder"].clone();
        });
    }
    // U is not a matrix over this ring.
    assert_forgery_fails(&honest, |json| {
        json["claim"]["word"].as_array_mut().unwrap().push(json!(["U", "0"]));
    });
}
