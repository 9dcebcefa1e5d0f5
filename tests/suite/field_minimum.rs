//! The least form over a totally real field, equivalence, and the verdicts that rest on them.

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, reference_cases, sl2red,
};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::check::{FieldClaim, Part, Verdict};
use sl2red::field::{Field, Number};
use sl2red::hilbert::{LeastForm, equivalent, least_form};
use sl2red::rug::Rational;
use sl2red::syntax::parse_field_form;
use sl2red::{Certificate, ErrorKind, Limits, Rejection, explain, verify};

fn field(text: &str) -> Field {
    text.parse().unwrap()
}

fn form(field: &Field, text: &str) -> Vec<Number> {
    parse_field_form(text, field, None, &Limits::default()).unwrap()
}

fn proved(field: &Field, form: &[Number]) -> LeastForm {
    let least = least_form(field, form, &Limits::default()).unwrap();
    assert_verifies(&least.certificate());
    least
}

fn json(certificate: &Certificate) -> Value {
    serde_json::to_value(certificate).unwrap()
}

fn random_element(rng: &mut Rng, field: &Field) -> Number {
    let term = |w: &Number| field.mul(w, &Number::new([rng.i32(-3..4)]));
    field.integral_basis().iter().map(term).reduce(|x, y| field.add(&x, &y)).unwrap()
}

fn random_unit(rng: &mut Rng, field: &Field) -> Number {
    let start = Number::new([[1, -1][rng.usize(..2)]]);
    let units = field.fundamental_units().iter().cycle().take(2 * field.degree());
    units.filter(|_| rng.bool()).fold(start, |product, unit| field.mul(&product, unit))
}

/// The form after so many steps F(x, y) ↦ λ·F(αx + εy, x), for units λ and ε.
fn disguised(rng: &mut Rng, field: &Field, form: &[Number], steps: usize) -> Vec<Number> {
    let mut form = form.to_vec();
    for _ in 0..steps {
        let alpha = random_element(rng, field);
        for end in (1..form.len()).rev() {
            for k in 1..=end {
                form[k] = field.add(&form[k], &field.mul(&form[k - 1], &alpha));
            }
        }
        form.reverse();
        let (mut factor, unit) = (random_unit(rng, field), random_unit(rng, field));
        for x in &mut form {
            *x = field.mul(x, &factor);
            factor = field.mul(&factor, &unit);
        }
    }
    form
}

#[test]
fn a_disguise_never_changes_the_result() {
    let mut rng = Rng::with_seed(1);
    for (name, degrees) in [
        ("x-1", &[3, 4][..]),
        ("5", &[3, 4, 5, 9]),
        ("3", &[6]),
        ("10", &[3, 6]),
        ("97", &[4, 6]),
        ("2x^2-3x-7", &[5]),
        ("x^3-x^2-2x+1", &[6]),
    ] {
        let field = field(name);
        for &degree in degrees {
            let form: Vec<Number> =
                (0..=degree).map(|_| random_element(&mut rng, &field)).collect();
            let least = least_form(&field, &form, &Limits::default()).unwrap();
            assert_eq!(proved(&field, &disguised(&mut rng, &field, &form, 5)).form(), least.form());
            let again = least_form(&field, least.form(), &Limits::default()).unwrap();
            let [zero, one] = [0, 1].map(|k| Number::new([k]).to_string());
            assert_eq!(again.form(), least.form());
            assert_eq!(
                again.matrix().as_flattened().iter().map(Number::to_string).collect::<Vec<_>>(),
                [&*one, &zero, &zero, &one]
            );
            assert_eq!(again.scale().to_string(), one);
        }
    }
}

#[test]
fn symmetric_and_degenerate_forms_are_canonical_too() {
    let mut rng = Rng::with_seed(2);
    for (name, text) in [
        ("2", "x^4+y^4"),
        ("2", "x*y*(x^4-y^4)"),
        ("5", "x*y*(x+y)"),
        ("3", "x^2*y^2*(x-a*y)"),
        ("5", "x^3/2+a*y^3/3"),
        ("2", "x^4+10^3*x^2*y^2+a*y^4"),
        ("5", "x^3+1001*y^3"),
        ("5", "x^3+1000*y^3"),
        ("5", "x^4+(10^20+1)*y^4"),
        ("2", "x^4+10^12*a*y^4"),
        ("2", "x^6+10^30*(1+a)*y^6"),
        ("2", "(x^2-10^6*y^2)^2+(10^11+a)*y^4"),
        ("10", "(a*x-2*y)^3+100*(5*x-a*y)^3+x^3"),
    ] {
        let field = field(name);
        let form = form(&field, text);
        let other = proved(&field, &disguised(&mut rng, &field, &form, 3));
        let least = least_form(&field, &form, &Limits::default()).unwrap();
        assert_eq!(least.form(), other.form(), "{text}");
    }
}

#[test]
fn a_huge_unit_or_a_deep_cusp_is_no_obstacle() {
    for (name, text) in [("999999937", "[1,a,2,3]"), ("5", "x^4+(10^300+3)*y^4")] {
        let field = field(name);
        assert!(proved(&field, &form(&field, text)).is_minimal());
    }
}

/// Z\[√d\] in machine integers.
#[derive(Clone, Copy)]
struct Quadratic(i128);

impl Quadratic {
    fn mul(self, x: [i128; 2], y: [i128; 2]) -> [i128; 2] {
        [x[0] * y[0] + self.0 * x[1] * y[1], x[0] * y[1] + x[1] * y[0]]
    }

    fn dot(self, pairs: impl IntoIterator<Item = [[i128; 2]; 2]>) -> [i128; 2] {
        pairs
            .into_iter()
            .map(|[x, y]| self.mul(x, y))
            .fold([0; 2], |x, y| [x[0] + y[0], x[1] + y[1]])
    }

    fn norm(self, x: [i128; 2]) -> i128 {
        self.mul(x, [x[0], -x[1]])[0]
    }

    fn size(self, form: &[[i128; 2]], [a, b, c, d]: [[i128; 2]; 4]) -> i128 {
        let times = |g: &[[i128; 2]], p, q| -> Vec<[i128; 2]> {
            let padded = [&[[0; 2]], g, &[[0; 2]]].concat();
            padded.windows(2).map(|x| self.dot([[x[1], p], [x[0], q]])).collect()
        };
        let (mut moved, mut power) = (form[..1].to_vec(), vec![[1, 0]]);
        for &coefficient in &form[1..] {
            power = times(&power, c, d);
            let terms = times(&moved, a, b).into_iter().zip(&power);
            moved = terms.map(|(x, &y)| self.dot([[x, [1, 0]], [y, coefficient]])).collect();
        }
        self.norm(self.dot(moved.iter().map(|&x| [x, x])))
    }
}

#[test]
fn brute_force_over_small_matrices_agrees() {
    let mut rng = Rng::with_seed(3);
    for d in [2, 10] {
        let (ring, field) = (Quadratic(d), field(&d.to_string()));
        let element = |k: i128| [k % 5 - 2, k / 5 - 1];
        let all =
            (0..15i128.pow(4)).map(|k| [1, 15, 225, 3375].map(|place| element(k / place % 15)));
        let is_invertible = |&[a, b, c, d]: &[[i128; 2]; 4]| {
            a >= [0; 2]
                && b >= [0; 2]
                && ring.norm(ring.dot([[a, d], [b, c.map(|x| -x)]])).abs() == 1
        };
        let matrices: Vec<_> = all.filter(is_invertible).collect();
        for degree in [3, 4, 4, 5, 6] {
            let form: Vec<[i128; 2]> =
                (0..=degree).map(|k| [rng.i128(-2..3) << k, rng.i128(1..4)]).collect();
            let numbers: Vec<Number> = form.iter().map(|&x| Number::new(x)).collect();
            let least = proved(&field, &disguised(&mut rng, &field, &numbers, 2));
            let whole = |x: &Number| {
                [0, 1].map(|k| x.coefficients().get(k).map_or(0, |c| c.numer().to_i128().unwrap()))
            };
            let result: Vec<_> = least.form().iter().map(whole).collect();
            let best = |form: &[[i128; 2]]| {
                matrices.iter().map(|&matrix| ring.size(form, matrix)).min().unwrap()
            };
            assert_eq!(*least.size(), best(&result));
            assert!(*least.size() <= best(&form));
        }
    }
}

#[test]
fn over_the_rationals_the_size_is_that_of_the_box_search() {
    let (mut rng, field, limits) = (Rng::with_seed(4), field("x"), Limits::default());
    for round in 0..20 {
        let list: Vec<i64> =
            (0..4 + round % 4).map(|k| rng.i64(1..9) << (k * (round % 5))).collect();
        let form = sl2red::Form::from_integers(list.iter().copied()).unwrap();
        let Ok(expected) = sl2red::reduce(&form, sl2red::Measure::Size, &limits) else { continue };
        let least = proved(&field, &list.iter().map(|&x| Number::new([x])).collect::<Vec<_>>());
        assert_eq!(*least.size(), expected.form().size(), "{list:?}");
    }
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_sizes_are_met() {
    for line in reference_cases("field-forms.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let text = |name: &str| case[name].as_str().unwrap();
        let field = field(text("field"));
        assert_eq!(
            proved(&field, &form(&field, text("form"))).size().to_string(),
            text("size"),
            "{line}"
        );
    }
}

#[test]
#[ignore = "needs gp"]
fn pari_confirms_the_result_and_its_size() {
    let run = sl2red(&[
        "reduce",
        "(x+7*a*y)^5+(a^2+40)*x*y^4-a*y^5",
        "--field",
        "x^3-4x-1",
        "--format",
        "gp",
    ]);
    let script = "print([form == scale*substvec(input_, [x, y], Vec(matrix_*[x, y]~)), abs(norm(scale*matdet(matrix_))), \
        norm(sum(k = 0, 5, polcoef(subst(form, y, 1), k, x)^2)) == size])";
    assert_eq!(gp(&format!("{}\n{script}", run.stdout)).trim(), "[1, 1, 1]");
}

#[test]
fn the_limit_leaves_the_orbit_proved_and_no_more() {
    let (field, mut limits) = (field("5"), Limits::default());
    let form = form(&field, "x^3+(10^6+1)*y^3");
    limits.effort = 300;
    let least = least_form(&field, &form, &limits).unwrap();
    assert!(!least.is_minimal() && least.size() >= proved(&field, &form).size());
    assert_eq!(verify(&least.certificate(), &Limits::default()).unwrap().unproved().len(), 1);
    assert_forgery_fails(&least.certificate(), |json| json["claim"]["minimal"] = true.into());
    let other = self::form(&field, "x^3+(10^6+2)*y^3");
    assert_eq!(equivalent(&field, &form, &other, &limits).unwrap_err().kind(), ErrorKind::Limit);
    let run = sl2red(&["reduce", "x^3+(10^6+1)*y^3", "--field", "5", "--max-effort", "300"]);
    assert!(run.code == 3 && run.stdout.contains("NOT proved"), "{}", run.stdout);
}

#[test]
fn bad_input_is_refused() {
    for (arguments, cause) in [
        (&["reduce", "(x-a*y)^2*(x^2+y^2)"][..], "unstable"),
        (&["reduce", "x^2+a*y^2"], "degree 2"),
        (&["reduce", "x^3+a*y^3", "--by", "height"], "no height"),
        (&["equivalent", "x^3+a*y^3", "x^2*y"], "second form: the form is unstable"),
        (&["check", "x^3+a*y^3", "--by", "height"], "no height"),
        (&["check", "x^3+a*y^3", "--matrix", "[1,a]"], "2x2 matrix"),
    ] {
        let run = sl2red(&[arguments, &["--field", "2"]].concat());
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}

#[test]
fn equivalence_is_decided_with_the_automorphisms() {
    let (mut rng, limits) = (Rng::with_seed(5), Limits::default());
    // Rotations by 2π/n are defined over a field that holds 2·cos(2π/n), and need a unit determinant.
    for (name, text, count) in [
        ("5", "x*y*(x+y)", 6),
        ("2", "x^4+y^4", 4),
        ("2", "[1,a,3,7,1]", 1),
        ("x^2+x-1", "x*y*(x+a*y)*(x-y)*(a*x+y)", 10),
    ] {
        let field = field(name);
        let first = form(&field, text);
        let second = disguised(&mut rng, &field, &first, 3);
        let answer = equivalent(&field, &second, &first, &limits).unwrap();
        assert_verifies(&answer.certificate());
        assert!(answer.transformation().is_some());
        assert_eq!(answer.automorphisms().unwrap().len(), count, "{text}");
        let doubled: Vec<Number> = first.iter().map(|x| field.add(x, x)).collect();
        for other in [doubled, form(&field, "x^7+y^7")] {
            let answer = equivalent(&field, &first, &other, &limits).unwrap();
            assert_verifies(&answer.certificate());
            assert!(answer.transformation().is_none());
        }
    }
}

#[test]
fn claims_are_judged() {
    for (claim, matrix, code, failed) in [
        ("[1,0,0,1]", None, 0, None),
        ("[1+a,0,0,1+a]", Some("[1,0;0,a-1]"), 0, None),
        ("[1,0,0,7+5a]", None, 1, Some("size")),
        ("[1,0,0,1]", Some("[1,0;0,1]"), 1, Some("matrix")),
        ("[1,0,0,1]", Some("[1/2,0;0,2]"), 1, Some("matrix")),
        ("[2,0,0,2]", Some("[1,0;0,a-1]"), 1, Some("orbit")),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("check.jsonl");
        let mut arguments =
            vec!["check", "[1,0,0,7+5a]", "--field", "2", "--claim", claim, "--json"];
        arguments.extend(["--certificate", path.to_str().unwrap()]);
        arguments.extend(matrix.into_iter().flat_map(|matrix| ["--matrix", matrix]));
        let run = sl2red(&arguments);
        assert_eq!((run.code, run.json()[0]["failed"].as_str()), (code, failed), "{claim}");
        let certificate: Certificate = std::fs::read_to_string(path).unwrap().parse().unwrap();
        assert_verifies(&certificate);
        let other = if code == 0 { "refuted" } else { "proved" };
        assert_forgery_fails(&certificate, |json| {
            json["claim"]["parts"][failed.unwrap_or("size")] = other.into()
        });
    }
}

#[test]
fn every_field_of_each_claim_is_checked() {
    let quadratic = field("2");
    let least = proved(&quadratic, &form(&quadratic, "[1,3a,9,40+a]"));
    assert_claim_is_checked(&least.certificate(), &["field"]);
    let (field, limits) = (field("x"), Limits::default());
    let [first, second, third] =
        ["[1,3,9,40]", "[40,9,3,1]", "[1,0,0,3]"].map(|text| form(&field, text));
    assert_claim_is_checked(
        &equivalent(&field, &first, &second, &limits).unwrap().certificate(),
        &["field"],
    );
    assert_claim_is_checked(
        &equivalent(&field, &first, &third, &limits).unwrap().certificate(),
        &["field"],
    );
    let judgement = FieldClaim::new(&field, &first, &second).least().judge(&limits).unwrap();
    assert_eq!(
        judgement.parts().collect::<Vec<_>>(),
        [(Part::Orbit, Verdict::Proved), (Part::Size, Verdict::Refuted)]
    );
    assert_claim_is_checked(&judgement.certificate(), &[]);
}

/// Makes a certificate claim that its input is the result.
fn claim_the_input(json: &mut Value) {
    let [zero, one] = [json!(["0", "0"]), json!(["1", "0"])];
    let claim = &mut json["claim"];
    (claim["form"], claim["size"]) = (claim["input"].clone(), claim["input_size"].clone());
    (claim["matrix"], claim["scale"]) = (json!([[one, zero], [zero, one]]), one);
}

#[test]
fn a_form_that_is_not_the_first_cannot_be_passed_off() {
    let field = field("2");
    for (text, reason) in [
        ("[1,1000,1000,0]", "smaller form"),
        ("[1,0,0,0,10^9*(3+2a)^2]", "smaller form"),
        ("[3,0,0,1]", "not the first"),
        ("[1,0,0,-3]", "not the first"),
        ("[-1,0,0,0,-3]", "not the first"),
        ("[1+a,0,0,3+3a]", "not the first"),
    ] {
        let found = assert_forgery_fails(
            &proved(&field, &form(&field, text)).certificate(),
            claim_the_input,
        );
        assert!(found.contains(reason), "{text}: {found}");
    }
}

#[test]
fn a_damaged_cover_by_planes_is_refused() {
    let (field, released) = (field("10"), include_str!("../certificates/v1/field-minimum.jsonl"));
    let certificate: Certificate = released.lines().nth(1).unwrap().parse().unwrap();
    let steps = json(&certificate)["evidence"]["cover"]["listing"]["balls"]["steps"]
        .as_array()
        .unwrap()
        .clone();
    let list = steps.iter().position(|step| step.get("list").is_some()).unwrap();
    assert!(steps[0].get("split").is_some());
    for (path, value, reason) in [
        ("/listing/balls/steps".to_owned(), json!(["drop"]), "dropped"),
        ("/listing/balls/steps".into(), json!([]), "too few steps"),
        ("/listing/balls/steps".into(), json!(steps[..steps.len() - 1]), "too few steps"),
        (
            "/listing/balls/steps".into(),
            json!([&steps[..], &[json!("drop")]].concat()),
            "too many steps",
        ),
        (format!("/listing/balls/steps/{list}"), json!("drop"), "dropped"),
        (format!("/listing/balls/steps/{list}/list"), json!([0]), "one centre"),
        (format!("/listing/balls/steps/{list}/list/0"), json!(1 << 30), "outside the tree"),
        ("/listing/balls/steps/0/split/plane".into(), json!(2), "no such plane"),
        ("/listing/balls/slope".into(), json!(4), "slope"),
        ("/listing".into(), json!("triangular"), "not triangular"),
        ("/planes/0/tree".into(), json!("t."), "too few letters"),
        ("/planes/0/tree".into(), json!(".."), "too many letters"),
        ("/planes/0/tree".into(), json!("x"), "unknown letter"),
        ("/planes/0/tree".into(), json!("."), ""),
        ("/planes/0/outer".into(), json!(-40), ""),
        ("/planes".into(), json!([]), "one plane"),
        ("/class".into(), json!(2), "no such class"),
        ("/start/0/0/0".into(), json!("77"), "not a unit"),
    ] {
        let damage =
            |json: &mut Value| *json["evidence"]["cover"].pointer_mut(&path).unwrap() = value;
        let found = assert_forgery_fails(&certificate, damage);
        assert!(found.contains(reason), "{path}: {found}");
    }

    let certificate = proved(&field, &form(&field, "x^4+10^20*y^4")).certificate();
    assert_eq!(json(&certificate)["evidence"]["cover"]["listing"], "triangular");
    for (path, value) in
        [("/class", json!(1)), ("/planes/0/tree", json!(".")), ("/planes/0/outer", json!(0))]
    {
        assert_forgery_fails(&certificate, |json| {
            *json["evidence"]["cover"].pointer_mut(path).unwrap() = value
        });
    }
}

#[test]
fn an_automorphism_cannot_be_left_out_or_counted_twice() {
    let field = field("5");
    let cubic = form(&field, "x*y*(x+y)");
    let certificate = equivalent(&field, &cubic, &cubic, &Limits::default()).unwrap().certificate();
    assert_forgery_fails(&certificate, |json| {
        json["claim"]["automorphisms"].as_array_mut().unwrap().pop();
        json["claim"]["automorphism_count"] = 5.into();
    });
    let negated = json!({"matrix": [[["-1", "0"], ["0", "0"]], [["0", "0"], ["-1", "0"]]], "scale": ["-1", "0"]});
    let reason =
        assert_forgery_fails(&certificate, |json| json["claim"]["automorphisms"][1] = negated);
    assert!(reason.contains("twice"), "{reason}");
}

#[test]
fn a_field_that_was_proved_before_changes_no_outcome() {
    let (field, mut limits) = (field("79"), Limits::default());
    let certificate =
        least_form(&field, &form(&field, "[1,a,2,3]"), &limits).unwrap().certificate();
    assert_eq!(explain(&certificate, &limits).unwrap(), explain(&certificate, &limits).unwrap());
    // Were the square of the unit accepted, half of the determinants would be missed.
    let unit = &field.fundamental_units()[0];
    let square: Vec<String> =
        field.mul(unit, unit).coefficients().iter().map(Rational::to_string).collect();
    assert_forgery_fails(&certificate, |json| json["claim"]["field"]["units"][0] = json!(square));
    limits.field_discriminant = 100;
    assert!(matches!(verify(&certificate, &limits), Err(Rejection::Limit(_))));
}
