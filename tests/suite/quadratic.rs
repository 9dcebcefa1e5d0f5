//! Quadratic forms over Z: reduction, least values and equivalence.

use crate::common::*;
use fastrand::Rng;
use serde_json::json;
use sl2red::form::quadratic::{Equivalence, Signature, equivalent, reduce};
use sl2red::rug::{Integer, Rational};
use sl2red::{ErrorKind, Form, Group, Limits, Matrix, Ring};

fn form(coefficients: [i64; 3]) -> Form {
    Form::from_integers(coefficients).unwrap()
}

fn coefficients(form: &Form) -> [Integer; 3] {
    [0, 1, 2].map(|k| form.numerators()[k].a.clone())
}

fn discriminant(form: &Form) -> Integer {
    let [a, b, c] = coefficients(form);
    b.square() - a * c * 4
}

fn nondegenerate(rng: &mut Rng, bound: i64) -> Form {
    let mut forms = std::iter::repeat_with(|| random_form(rng, Ring::INTEGERS, 2, bound));
    forms.find(|f| discriminant(f) != 0).unwrap()
}

fn scrambled(rng: &mut Rng, form: &Form) -> Form {
    form.act(&random_matrix(rng, Ring::INTEGERS, 12)).unwrap()
}

fn compare(first: &Form, second: &Form, group: Group) -> Equivalence {
    equivalent(first, second, group, &Limits::default()).unwrap()
}

/// The matrices of GL2(Z) with entries up to 4, each with its determinant.
fn small_matrices() -> Vec<(Matrix, i64)> {
    let all = (0..9i64.pow(4)).map(|k| [1, 9, 81, 729].map(|place| k / place % 9 - 4));
    let with_determinant = all.map(|[a, b, c, d]| ([[a, b], [c, d]], a * d - b * c));
    with_determinant.filter(|x| x.1.abs() == 1).map(|(m, d)| (m.into(), d)).collect()
}

#[test]
fn scrambling_changes_nothing_and_every_result_verifies() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..400 {
        let f = nondegenerate(&mut rng, 7);
        let g = scrambled(&mut rng, &f);
        let (plain, result) = (reduce(&f).unwrap(), reduce(&g).unwrap());
        assert_eq!(g.act(result.matrix()).unwrap(), *result.form());
        assert_eq!(result.word().product(), *result.matrix());
        assert_verifies(&result.certificate());
        if result.signature() != Signature::Indefinite {
            assert_eq!(plain.form(), result.form());
        }
        assert!(reduce(result.form()).unwrap().word().letters().is_empty());
    }
}

#[test]
#[ignore = "needs gp"]
fn reduced_forms_agree_with_pari() {
    let mut rng = Rng::with_seed(2);
    let forms = (0..600).map(|_| {
        let f = nondegenerate(&mut rng, 40);
        scrambled(&mut rng, &f)
    });
    let known = [Signature::PositiveDefinite, Signature::Indefinite];
    let forms: Vec<_> = forms.filter(|f| known.contains(&reduce(f).unwrap().signature())).collect();
    let line = |f: &Form| {
        let [a, b, c] = coefficients(f);
        format!("print(Vec(qfbred(Qfb({a}, {b}, {c})))[1..3])\n")
    };
    let output = gp(&forms.iter().map(line).collect::<String>());
    assert_eq!(output.lines().count(), forms.len());
    for (f, line) in forms.iter().zip(output.lines()) {
        let (ours, theirs) = (reduce(f).unwrap(), line.parse::<Form>().unwrap());
        if ours.signature().is_definite() {
            assert_eq!(*ours.form(), theirs);
        } else {
            // The two programs may enter the cycle at different forms.
            assert_eq!(*reduce(&theirs).unwrap().form(), theirs);
            assert!(compare(ours.form(), &theirs, Group::Special).matrix().is_some());
        }
    }
}

#[test]
fn brute_force_finds_no_smaller_values_or_forms() {
    let (mut rng, matrices) = (Rng::with_seed(3), small_matrices());
    for _ in 0..120 {
        let result = reduce(&nondegenerate(&mut rng, 6)).unwrap();
        if !result.signature().is_definite() {
            continue;
        }
        let [a, b, c] = coefficients(result.form()).map(|x| x.to_i64().unwrap());
        let vectors = (0..=6i64).flat_map(|x| (-6..=6i64).map(move |y| (x, y)));
        let primitive =
            vectors.filter(|&(x, y)| (x, y) > (0, 0) && Integer::from(x).gcd(&y.into()) == 1);
        let mut values: Vec<_> =
            primitive.map(|(x, y)| a * x * x + b * x * y + c * y * y).collect();
        values.sort_by_key(|value| value.abs());
        assert!(
            result.least_values().iter().zip(values).all(|(least, value)| least.value == value)
        );
        for (matrix, _) in &matrices {
            let other = result.form().act(matrix).unwrap();
            assert!(other.size() >= result.form().size());
            assert!(other.height_squared() >= result.form().height_squared());
        }
    }
}

#[test]
fn square_roots_of_long_discriminants_are_exact() {
    for bits in [100u32, 107, 521, 4000] {
        let root = (Integer::from(1) << (bits / 2)) + 12345u32;
        for offset in [-1i32, 0, 1] {
            let n: Integer = root.clone().square() + offset;
            let result =
                reduce(&Form::from_integers([1.into(), Integer::new(), -n]).unwrap()).unwrap();
            assert_eq!(result.signature() == Signature::Split, offset == 0);
            assert_eq!(coefficients(result.form())[1], (root.clone() + offset.min(0)) * 2);
            assert_verifies(&result.certificate());
        }
    }
}

#[test]
fn fractions_are_kept_and_degenerate_forms_refused() {
    let f =
        Form::new(Ring::INTEGERS, form([458, 214, 25]).numerators().to_vec(), 6.into()).unwrap();
    let result = reduce(&f).unwrap();
    assert_eq!(*result.discriminant(), Rational::from((-1, 9)));
    assert_eq!(result.least_values()[2].value, Rational::from((1, 3)));
    assert_verifies(&result.certificate());
    assert!(reduce(&form([4, -12, 9])).unwrap_err().message().contains("degenerate"));
    assert!(reduce(&Form::from_integers([1, 0, 0, 1]).unwrap()).is_err());
}

#[test]
fn equivalence_and_automorphisms_agree_with_brute_force() {
    let (mut rng, matrices) = (Rng::with_seed(4), small_matrices());
    for _ in 0..100 {
        let f = nondegenerate(&mut rng, 3);
        for group in [Group::Special, Group::General] {
            let in_group = || matrices.iter().filter(|x| x.1 == 1 || group == Group::General);
            let (matrix, _) = in_group().nth(rng.usize(..100)).unwrap();
            let g = scrambled(&mut rng, &f.act(matrix).unwrap());
            let answer = compare(&f, &g, group);
            assert_eq!(f.act(answer.matrix().unwrap()).unwrap(), g);
            assert_verifies(&answer.certificate());
            let automorphisms = answer.automorphisms().unwrap();
            assert!(automorphisms.generators.iter().all(|m| f.act(m).unwrap() == f));
            if discriminant(&f) < 0 {
                let fixing = in_group().filter(|x| f.act(&x.0).unwrap() == f).count();
                assert_eq!(automorphisms.order, Some(fixing));
            }
        }
    }
}

#[test]
#[ignore = "needs gp"]
fn classes_and_fundamental_automorphisms_agree_with_pari() {
    let discriminants = [-23, -84, -108, 5, 12, 40, 60, 136, 145, 229, 316, 376, 1300];
    let script = discriminants.map(|d| {
        let unit = format!("u=quadunit({d}); if(norm(u)<0,u=u^2); print(qfbclassno({d})*(1+(norm(quadunit({d}))>0)),\" \",trace(u))\n");
        if d < 0 { format!("print(qfbclassno({d}),\" 0\")\n") } else { unit }
    });
    let output = gp(&script.concat());
    for (d, line) in discriminants.into_iter().zip(output.lines()) {
        let mut classes: Vec<Form> = Vec::new();
        for (a, b) in (-20..=20i64).flat_map(|a| (-20..=20i64).map(move |b| (a, b))) {
            if a == 0 || (a < 0 && d < 0) || (b * b - d) % (4 * a) != 0 {
                continue;
            }
            let f = form([a, b, (b * b - d) / (4 * a)]);
            let is_new = |other: &Form| {
                let answer = compare(other, &f, Group::Special);
                assert_verifies(&answer.certificate());
                answer.matrix().is_none()
            };
            let content = coefficients(&f).iter().fold(Integer::new(), |g, x| g.gcd(x));
            if content == 1 && classes.iter().all(is_new) {
                classes.push(f);
            }
        }
        let answer = compare(&classes[0], &classes[0], Group::Special);
        let unit = answer.automorphisms().unwrap().generators.get(1);
        let trace = unit.map_or(Integer::new(), |m| Integer::from(&m.a.a + &m.d.a).abs());
        assert_eq!(format!("{} {trace}", classes.len()), line, "{d}");
    }
}

#[test]
fn a_long_cycle_stops_only_what_needs_all_of_it() {
    let n: Integer = (Integer::from(1) << 127) - 12345;
    let f = Form::from_integers([1.into(), Integer::new(), -n.clone()]).unwrap();
    let mut limits = Limits::default();
    limits.effort = 2000;
    let mut rng = Rng::with_seed(5);
    let near = equivalent(&scrambled(&mut rng, &f), &f, Group::General, &limits).unwrap();
    assert!(near.matrix().is_some() && near.automorphisms().is_none());
    assert_verifies(&near.certificate());
    let far = Form::from_integers([(-1).into(), Integer::new(), n]).unwrap();
    assert_eq!(equivalent(&f, &far, Group::Special, &limits).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn forged_certificates_fail() {
    for f in [[458, 214, 25], [-31, 44, -17], [17, 51, 30], [6, 31, 35]] {
        assert_claim_is_checked(&reduce(&form(f)).unwrap().certificate(), &[]);
    }
    // A true matrix and word, but the form is on the wrong side of the boundary.
    assert_forgery_fails(&reduce(&form([2, 2, 3])).unwrap().certificate(), |json| {
        json["claim"]["input"][1] = "-2".into();
        json["claim"]["form"][1] = "-2".into();
    });
    let pairs = [([2, 1, 3], [3, 1, 2]), ([1, 0, -3], [-1, 0, 3]), ([1, 0, -10], [-1, 0, 10])];
    for (f, g) in pairs {
        // A change of the second form may leave a true claim that they are not equivalent.
        let certificate = compare(&form(f), &form(g), Group::General).certificate();
        assert_claim_is_checked(&certificate, &["second", "automorphism_generators"]);
    }
    let yes = compare(&form([1, 0, -10]), &form([-1, 0, 10]), Group::Special).certificate();
    let reason = assert_forgery_fails(&yes, |json| {
        json["claim"]["equivalent"] = false.into();
        json["claim"].as_object_mut().unwrap().remove("matrix");
    });
    assert_eq!(reason, "the forms are equivalent");
    // The square of the fundamental automorphism fixes the form, but does not generate.
    assert_forgery_fails(&yes, |json| {
        json["claim"]["automorphism_generators"][1] = json!([["721", "2280"], ["228", "721"]]);
    });
    let no = compare(&form([2, 1, 3]), &form([2, -1, 3]), Group::Special).certificate();
    assert_forgery_fails(&no, |json| json["claim"]["group"] = "GL2".into());
}
