//! Least forms over Z and over imaginary quadratic orders.

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, random_form, random_matrix,
    ring,
};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::Reduction;
use sl2red::rug::ops::Pow;
use sl2red::rug::{Integer, Rational};
use sl2red::{Element, ErrorKind, Form, Limits, Matrix, Measure, Ring, reduce, verify};

const MEASURES: [Measure; 2] = [Measure::Size, Measure::Height];
/// Z, and Euclidean, principal, non-principal and non-maximal orders.
const RINGS: [i64; 8] = [0, -3, -4, -7, -19, -20, -23, -16];

fn cost(form: &Form, by: Measure) -> Rational {
    if by == Measure::Size { form.size() } else { form.height_squared() }
}

fn integral<const N: usize>(coefficients: [i64; N]) -> Form {
    Form::from_integers(coefficients).unwrap()
}

/// Reduces, and checks the matrix and the certificate.
fn least(form: &Form, by: Measure) -> Reduction {
    let reduction = reduce(form, by, &Limits::default()).unwrap();
    assert_eq!(reduction.matrix().determinant(form.ring()), Element::from(1));
    assert_eq!(&form.act(reduction.matrix()).unwrap(), reduction.form());
    assert_verifies(&reduction.certificate());
    reduction
}

fn stable_form(rng: &mut Rng, ring: Ring, degree: usize, bound: i64) -> Form {
    let mut no_search = Limits::default();
    no_search.effort = 0;
    std::iter::repeat_with(|| random_form(rng, ring, degree, bound))
        .find(|form| reduce(form, Measure::Size, &no_search).is_ok())
        .unwrap()
}

/// Every matrix of determinant 1 whose entries have coordinates up to `bound`.
fn small_matrices(ring: Ring, bound: i64) -> Vec<Matrix> {
    let across = if ring == Ring::INTEGERS { 0 } else { 1 };
    let elements: Vec<Element> = (-bound..=bound)
        .flat_map(|a| (-across..=across).map(move |b| Element::new(a, b)))
        .collect();
    let pairs: Vec<_> = elements
        .iter()
        .flat_map(|x| elements.iter().map(move |y| (x, y, ring.mul(x, y))))
        .collect();
    let mut matrices = Vec::new();
    for &(a, d, ref product) in &pairs {
        let wanted = product.clone() - &1.into();
        for &(b, c, _) in pairs.iter().filter(|pair| pair.2 == wanted) {
            matrices.push(Matrix { a: a.clone(), b: b.clone(), c: c.clone(), d: d.clone() });
        }
    }
    matrices
}

#[test]
fn hutz_and_stoll_example_5_2() {
    let cubic = integral([-2, 2, 3, 127]);
    // The paper's forms, up to the sign and the order that break ties.
    assert_eq!(least(&cubic, Measure::Size).form(), &integral([2, 22, 77, -43]));
    assert_eq!(least(&cubic, Measure::Height).form(), &integral([43, -52, -47, 58]));
}

#[test]
fn scrambling_never_changes_the_result() {
    let mut rng = Rng::with_seed(10);
    for discriminant in RINGS {
        for round in 0..if discriminant == 0 { 120 } else { 2 } {
            let (degree, bound) = if discriminant == 0 {
                (rng.usize(3..10), 1 << rng.u32(0..40))
            } else {
                (5 + round, 4)
            };
            let form = stable_form(&mut rng, ring(discriminant), degree, bound);
            let factors = rng.usize(1..30);
            let scrambled = form.act(&random_matrix(&mut rng, form.ring(), factors)).unwrap();
            let by = MEASURES[round % 2];
            assert_eq!(
                least(&scrambled, by).form(),
                reduce(&form, by, &Limits::default()).unwrap().form(),
                "{form:?}"
            );
        }
    }
}

#[test]
fn brute_force_never_wins() {
    let mut rng = Rng::with_seed(11);
    for discriminant in RINGS {
        let matrices = small_matrices(ring(discriminant), if discriminant == 0 { 7 } else { 2 });
        for _ in 0..if discriminant == 0 { 60 } else { 3 } {
            let degree = rng.usize(3..7);
            let form = stable_form(&mut rng, ring(discriminant), degree, 30);
            for by in MEASURES {
                let reduction = reduce(&form, by, &Limits::default()).unwrap();
                let found = matrices
                    .iter()
                    .map(|matrix| cost(&reduction.form().act(matrix).unwrap(), by))
                    .min();
                assert_eq!(found, Some(cost(reduction.form(), by)), "{form:?}");
            }
        }
    }
}

#[test]
fn repeated_roots_roots_at_infinity_and_fractions() {
    let mut rng = Rng::with_seed(12);
    let thirds =
        Form::new(Ring::INTEGERS, [1, 5, -7, 30].map(Element::from).to_vec(), 3.into()).unwrap();
    for form in [
        integral([0, 0, 1, 0, -2, 7]),
        integral([1, -3, 3, -1, 5, -15, 15, -5]),
        integral([1, 0, 2, 0, 1]),
        thirds,
    ] {
        let scrambled = form.act(&random_matrix(&mut rng, Ring::INTEGERS, 9)).unwrap();
        for by in MEASURES {
            assert_eq!(least(&scrambled, by).form(), least(&form, by).form());
        }
    }
}

/// The minimum lies far up a cusp or along a thin tube, and the scrambling may aim at a root.
#[test]
fn long_coefficients_take_few_boxes() {
    let mut rng = Rng::with_seed(13);
    let n = Integer::from(10).pow(60u32);
    let [zero, one] = [0, 1].map(Integer::from);
    let forms = [
        vec![one.clone(), zero.clone(), zero.clone(), n.clone() * 2 + 1],
        vec![one.clone(), zero.clone(), zero.clone(), zero.clone(), n.clone() + 7],
        vec![one.clone(), one.clone(), n.clone() + 3, zero.clone(), one.clone() * 2],
        vec![one.clone(), zero.clone(), zero.clone(), -n.clone()],
        // N·(x + y)²(x − y) + 2x³ + y³, which is least at the mouth of the cusp −1.
        vec![n.clone() + 2, n.clone(), -n.clone(), 1 - n.clone()],
        vec![zero, one.clone(), one, n],
    ];
    let mut limits = Limits::default();
    limits.effort = 40_000;
    for form in forms.map(|coefficients| Form::from_integers(coefficients).unwrap()) {
        for by in MEASURES {
            let reduction = least(&form, by);
            for factors in [1, 60] {
                let scrambled = reduction
                    .form()
                    .act(&random_matrix(&mut rng, Ring::INTEGERS, factors))
                    .unwrap();
                let again = reduce(&scrambled, by, &limits).unwrap();
                assert!(again.is_minimal(), "{form:?}");
                assert_eq!(again.form(), reduction.form());
            }
        }
    }
}

#[test]
fn unstable_forms_are_refused_with_the_multiplicity() {
    let refusal = |form: Form| reduce(&form, Measure::Size, &Limits::default()).unwrap_err();
    assert!(
        refusal(integral([4, -4, 1, 0]))
            .message()
            .contains("the root x/y = 1/2 has multiplicity 2")
    );
    assert!(refusal(integral([0, 0, 1, 0, 1])).message().contains("infinity has multiplicity 2"));
    assert!(
        refusal(integral([1, 0, -4, 0, 4]))
            .message()
            .contains("each of two roots has multiplicity 2")
    );
    assert_eq!(refusal(integral([1, 0, 2, 0, 1]).over(ring(-7)).unwrap()).kind(), ErrorKind::Input);
    assert!(refusal(integral([1, 2])).message().contains("degree 1"));
}

/// z(F) is (1 + √−5)/2 + 10⁻¹²j, above a cusp that no matrix takes to ∞.
#[test]
fn a_form_deep_in_a_singular_cusp_is_marked_unproved() {
    let cusp = Matrix { a: 2.into(), b: Element::new(-1, -1), c: 0.into(), d: 1.into() };
    let cubic =
        Form::from_integers([Integer::from(10).pow(36u32), 0.into(), 0.into(), 1.into()]).unwrap();
    let form = cubic.over(ring(-20)).unwrap().act(&cusp).unwrap();
    let mut limits = Limits::default();
    limits.effort = 1500;
    let reduction = reduce(&form, Measure::Size, &limits).unwrap();
    assert!(!reduction.is_minimal() && reduction.form().size() <= form.size());
    assert_eq!(
        verify(&reduction.certificate(), &limits).unwrap().unproved(),
        ["that its size is the least"]
    );
    assert_forgery_fails(&reduction.certificate(), |json| json["claim"]["minimal"] = true.into());
}

#[test]
fn a_form_that_is_both_long_and_of_high_degree_is_refused() {
    let form = Form::from_integers((0..=500).map(|k| Integer::from(10).pow(5000u32) + k)).unwrap();
    let refusal = reduce(&form, Measure::Size, &Limits::default()).unwrap_err();
    assert!(refusal.kind() == ErrorKind::Limit && refusal.message().contains("Limits::digits"));
}

#[test]
fn every_field_of_the_claim_is_checked() {
    let gaussian = Form::integral(
        ring(-4),
        [(1, 2), (0, 3), (5, -1), (2, 2), (7, 0), (1, 1)].map(|(a, b)| Element::new(a, b)).to_vec(),
    );
    for form in [integral([-2, 2, 3, 127]), gaussian.unwrap()] {
        assert_claim_is_checked(&least(&form, Measure::Height).certificate(), &[]);
    }
    let by_size = least(&integral([-2, 2, 3, 127]), Measure::Size).certificate();
    assert_forgery_fails(&by_size, |json| json["claim"]["by"] = "height".into());
    assert_forgery_fails(&by_size, |json| json["claim"]["genus"] = 1.into());
    assert_forgery_fails(&by_size, |json| json["kind"] = "curve-minimum".into());
    assert_forgery_fails(&by_size, |json| json["version"] = 2.into());
}

#[test]
fn a_damaged_cover_fails() {
    let mut rng = Rng::with_seed(14);
    for round in 0..24 {
        let form = stable_form(&mut rng, ring(if round < 22 { 0 } else { -19 }), 5 + round % 2, 9);
        let certificate = least(&form, MEASURES[round % 2]).certificate();
        let cover = serde_json::to_value(&certificate).unwrap()["evidence"]["cover"].take();
        let (tree, outer) = (cover["tree"].as_str().unwrap(), cover["outer"].as_u64().unwrap());
        let with_tree = |tree: String| {
            assert_forgery_fails(&certificate, |json| {
                json["evidence"]["cover"]["tree"] = tree.into()
            })
        };
        let place = rng.usize(..tree.len());
        with_tree([&tree[..place], &tree[place + 1..]].concat());
        if tree.contains('l') {
            with_tree(tree.replace('l', "d"));
        }
        assert!(with_tree(tree[..tree.len() - 1].into()).contains("gap"));
        assert!(with_tree(format!("{tree}d")).contains("after its last box"));
        assert!(with_tree("d".into()).contains("not above"));
        assert!(outer > 0);
        let reason = assert_forgery_fails(&certificate, |json| {
            json["evidence"]["cover"]["outer"] = 0.into()
        });
        assert!(reason.contains("outer bound"), "{reason}");
    }
}

/// The forger keeps the cover, and makes every other field fit a form that is not the first.
#[test]
fn a_larger_or_later_form_as_the_claim_fails() {
    let input = integral([-2, 2, 3, 127]);
    let reduction = least(&input, Measure::Size);
    let numbers = |list: &[&Element]| list.iter().map(|x| x.a.to_string()).collect::<Value>();
    let rows = |m: &Matrix| json!([numbers(&[&m.a, &m.b]), numbers(&[&m.c, &m.d])]);
    for (step, expected) in [
        ([[1, -1], [0, 1]], None),
        ([[0, -1], [1, 0]], Some("comes first")),
        ([[-1, 0], [0, -1]], Some("comes first")),
    ] {
        let matrix = reduction.matrix().mul(&step.into(), Ring::INTEGERS);
        let form = input.act(&matrix).unwrap();
        let reason = assert_forgery_fails(&reduction.certificate(), |json| {
            let entry = |i: usize, j: usize| {
                json["evidence"]["moves"][1][i][j].as_str().unwrap().parse().unwrap()
            };
            let onward = Matrix::from([[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]]);
            json["evidence"]["moves"][1] = rows(&onward.mul(&step.into(), Ring::INTEGERS));
            json["claim"]["matrix"] = rows(&matrix);
            json["claim"]["form"] = numbers(&form.numerators().iter().collect::<Vec<_>>());
            json["claim"]["size"] = form.size().to_string().into();
            json["claim"]["height_squared"] = form.height_squared().to_string().into();
        });
        assert!(reason.contains(expected.unwrap_or("of the cover")), "{reason}");
    }
}
