//! Least models of hyperelliptic curves.

use std::fmt::Write;

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, random_matrix,
};
use fastrand::Rng;
use sl2red::CurveReduction;
use sl2red::rug::Integer;
use sl2red::{Curve, Limits, Matrix, Measure, Ring, reduce_curve};

fn least(curve: &Curve, by: Measure) -> CurveReduction {
    let reduction = reduce_curve(curve.clone(), by, &Limits::default()).unwrap();
    assert_verifies(&reduction.certificate());
    reduction
}

fn random_curve(rng: &mut Rng, genus: usize) -> Curve {
    loop {
        let lengths = [2 * genus + rng.usize(2..4), rng.usize(..=genus + 2)];
        let [f, h] =
            lengths.map(|length| (0..length).map(|_| rng.i64(-200..200)).collect::<Vec<_>>());
        if let Some(curve) = Curve::from_integers(f, h).ok().filter(|curve| curve.genus() == genus)
        {
            return curve;
        }
    }
}

#[test]
fn the_result_depends_only_on_the_orbit_under_gl2() {
    let mut rng = Rng::with_seed(20);
    for round in 0..40 {
        let form = random_curve(&mut rng, 1 + round % 4).form().clone();
        let reflection = Matrix::from([[1, 0], [0, if rng.bool() { 1 } else { -1 }]]);
        let moved = form
            .act(&random_matrix(&mut rng, Ring::INTEGERS, 8).mul(&reflection, Ring::INTEGERS))
            .unwrap();
        let [one, other] = [form, moved].map(|form| {
            Curve::new(form.numerators().iter().rev().map(|x| x.a.clone()).collect(), vec![])
                .unwrap()
        });
        for by in [Measure::Size, Measure::Height] {
            assert_eq!(least(&one, by).curve(), least(&other, by).curve());
        }
    }
}

#[test]
#[ignore = "needs gp"]
fn pari_agrees_with_the_change_of_variables_and_does_no_better() {
    let mut rng = Rng::with_seed(21);
    let polynomial = |list: &[Integer]| format!("Polrev({list:?})");
    let model = |curve: &Curve| format!("[{}, {}]", polynomial(curve.f()), polynomial(curve.h()));
    let mut script = String::from("size(C) = norml2(Vec(4*C[1] + C[2]^2));\n");
    for round in 0..60 {
        let curve = random_curve(&mut rng, 1 + round % 3);
        let reduction = least(&curve, Measure::Size);
        let Matrix { a, b, c, d } = reduction.change().matrix();
        let [a, b, c, d] = [a, b, c, d].map(|x| &x.a);
        let (old, new, shift) =
            (model(&curve), model(reduction.curve()), polynomial(reduction.change().y_shift()));
        writeln!(
            script,
            "C = {old}; E = {new}; print([hyperellchangecurve(C, [1, [{a}, {b}; {c}, {d}], {shift}]) == E, \
             hyperelldisc(C) == hyperelldisc(E), size(hyperellred(C)) >= size(E)])"
        )
        .unwrap();
    }
    assert_eq!(gp(&script), "[1, 1, 1]\n".repeat(60));
}

#[test]
fn an_h_of_high_degree_is_lowered() {
    // y² = x⁵ + 1 with y + x⁴ in place of y.
    let curve = Curve::from_integers([1, 0, 0, 0, 0, 1, 0, 0, -1], [0, 0, 0, 0, 2]).unwrap();
    let reduction = least(&curve, Measure::Size);
    assert_eq!(reduction.curve().to_string(), "y^2 = x^5 + 1");
    assert_eq!(reduction.change().y_offset(), [0, 0, 0, 0, -1]);
    assert_claim_is_checked(&reduction.certificate(), &[]);
}

#[test]
fn singular_curves_and_conics_are_refused() {
    let refusal = |f: &[i64], h: &[i64]| {
        Curve::from_integers(f.to_vec(), h.to_vec()).unwrap_err().to_string()
    };
    assert!(
        refusal(&[0, 0, 1, 0, 0, 1], &[])
            .contains("singular: 4f + h^2 has a root of multiplicity 2")
    );
    assert!(refusal(&[0, 0, -1], &[0, 2]).contains("is zero"));
    assert!(refusal(&[1, 0, 1], &[1]).contains("degree 2"));
    // The quick test is modulo this prime, and must not be taken for a proof of singularity.
    assert!(Curve::from_integers([(1i64 << 31) - 1, 0, 0, 0, 0, 1], [0]).is_ok());
}

#[test]
fn every_field_of_the_claim_is_checked() {
    let curve =
        Curve::from_integers([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]).unwrap();
    let certificate = least(&curve, Measure::Size).certificate();
    assert_claim_is_checked(&certificate, &[]);
    assert_forgery_fails(&certificate, |json| json["kind"] = "form-minimum".into());
}
