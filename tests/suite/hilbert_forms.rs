//! Binary forms over totally real fields.

use crate::common::{assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::Limits;
use sl2red::field::{Field, Number};
use sl2red::hilbert::{FormReduction, Position, reduce_form};
use sl2red::rug::{Integer, Rational};
use sl2red::syntax::parse_field_form;

fn field(descending: &[i32]) -> Field {
    let polynomial: Vec<Integer> = descending.iter().rev().map(|&c| c.into()).collect();
    Field::new(&polynomial, &Limits::default()).unwrap()
}

fn proved(field: &Field, form: &[Number]) -> FormReduction {
    let reduction = reduce_form(field, form, 20, &Limits::default()).unwrap();
    assert_verifies(&reduction.certificate());
    reduction
}

fn random_element(rng: &mut Rng, field: &Field) -> Number {
    Number::new((0..field.degree()).map(|_| rng.i32(-4..5)))
}

/// The form after so many steps F(x, y) ↦ F(−y + αx, x).
fn scrambled(rng: &mut Rng, field: &Field, form: &[Number], steps: usize) -> Vec<Number> {
    let mut form = form.to_vec();
    for _ in 0..steps {
        let alpha = random_element(rng, field);
        for end in (1..form.len()).rev() {
            for k in 1..=end {
                let term = field.mul(&form[k - 1], &alpha);
                let sums = term.coefficients().iter().zip(form[k].coefficients());
                form[k] = Number::new(sums.map(|(x, y)| Rational::from(x + y)));
            }
        }
        let sign = |(k, x): (usize, &Number)| field.mul(x, &Number::new([1 - 2 * (k as i32 % 2)]));
        form = form.iter().rev().enumerate().map(sign).collect();
    }
    form
}

#[test]
fn an_orbit_of_sextics_has_one_reduced_form() {
    let mut rng = Rng::with_seed(1);
    for polynomial in [&[1, 0, -5][..], &[1, 0, -10], &[1, 0, -29], &[1, -1, -2, 1]] {
        let field = field(polynomial);
        for steps in [1, 4, 25] {
            let form: Vec<Number> = (0..7).map(|_| random_element(&mut rng, &field)).collect();
            let first = proved(&field, &form);
            let second = proved(&field, &scrambled(&mut rng, &field, &form, steps));
            assert_eq!(first.placement().position(), Position::Interior);
            assert_eq!(first.form(), second.form());
            assert_eq!(proved(&field, first.form()).form(), first.form());
        }
    }
}

#[test]
fn a_rational_form_keeps_the_covariant_that_hutz_and_stoll_give() {
    let form = [-2, 2, 3, 127].map(|c| Number::new([c, 0]));
    let field = field(&[1, 0, -5]);
    let reduction = proved(&field, &scrambled(&mut Rng::with_seed(2), &field, &form, 6));
    for z in reduction.placement().point() {
        assert!((z.re.to_f64() - 0.17501).abs() < 1e-5 && (z.im.to_f64() - 3.99543).abs() < 1e-5);
    }
}

#[test]
#[ignore = "needs gp"]
fn repeated_roots_fractions_and_roots_at_infinity() {
    let input = "y^2*(x-(20+7*a)*y)^3*(x^2-a*y^2)*(3*x+y)/2";
    let field = field(&[1, 0, -13]);
    let form = parse_field_form(input, &field, None, &Limits::default()).unwrap();
    let result: Value = serde_json::from_str(proved(&field, &form).certificate().claim()).unwrap();
    let list = |name: &str| result[name].to_string().replace('"', "");
    let script = format!(
        "x; y; e(v) = Mod(Polrev(v, a), a^2 - 13);\n\
         M = [[e(v) | v <- row] | row <- {}]; G = {};\n\
         F = substvec({input}, [x, y, a], [M[1][1]*x + M[1][2]*y, M[2][1]*x + M[2][2]*y, e([0, 1])]);\n\
         print(F == sum(k = 0, 8, e(G[k + 1]) * x^(8 - k) * y^k));",
        list("matrix"),
        list("form")
    );
    assert_eq!(gp(&script), "1\n");
}

#[test]
fn a_form_on_the_boundary_is_reported_near_it_and_left_alone() {
    let form = [1, 0, 0, 0, 0, 0, 1].map(|c| Number::new([c, 0]));
    let reduction = proved(&field(&[1, 0, -5]), &form);
    assert_eq!(reduction.placement().position(), Position::NearBoundary);
    assert_eq!(reduction.placement().closest().near_ties()[0].to_string(), "(0 : 1)");
    assert_eq!(reduction.form(), form);
}

#[test]
fn unstable_forms_are_refused() {
    let (field, limits) = (field(&[1, 0, -5]), Limits::default());
    for (form, cause) in [
        ("(x-a*y)^2*(x^2+y^2)", "multiplicity 2"),
        ("(x^2-2*a*x*y+5*y^2)*(x+y)", "multiplicity 2"),
        ("y^3*(x^3+a*y^3)", "multiplicity 3"),
        ("x^2+a*y^2", "degree 2"),
    ] {
        let form = parse_field_form(form, &field, None, &limits).unwrap();
        let error = reduce_form(&field, &form, 20, &limits).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
    let zero = vec![Number::new([0]); 4];
    assert!(reduce_form(&field, &zero, 20, &limits).is_err());
}

#[test]
fn forged_forms_fail() {
    let form = [[1, 1], [40, -3], [7, 90], [500, 2]].map(Number::new);
    let certificate = proved(&field(&[1, 0, -2]), &form).certificate();
    assert_claim_is_checked(&certificate, &["field"]);
    assert_forgery_fails(&certificate, |json| json["claim"]["z"][0]["im"] = json!(["50", "60"]));
    assert_forgery_fails(&certificate, |json| {
        json["evidence"]["covariants"]["factors"][0][0][1][0] = "41".into()
    });
    assert_forgery_fails(&certificate, |json| {
        json["evidence"]["covariants"]["balls"].as_array_mut().unwrap().swap(0, 1);
    });
    assert_forgery_fails(&certificate, |json| json["kind"] = "hilbert-point".into());
}
