//! All the isomorphisms over any number field, automorphism groups, and tables sorted into classes.

use std::collections::HashMap;

use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::field::Number;
use sl2red::model::{
    Base, Change, Classes, Model, Options, ReducedType, automorphisms, isomorphism, isomorphisms,
    minimise,
};
use sl2red::rug::{Integer, Rational};
use sl2red::syntax::{parse_change, parse_curve_over};
use sl2red::{Certificate, ErrorKind, Limits};

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, reference_cases, sl2red,
    sl2red_reading,
};

/// Q, and fields of each signature up to the degree 4, with the constant terms first. One polynomial is not
/// monic, and one has a discriminant of 61 digits.
const FIELDS: [&[i128]; 10] = [
    &[],
    &[-10, 0, 1],
    &[5, 0, 1],
    &[-(10i128.pow(30) + 57), 10i128.pow(30) + 1, 1],
    &[-1, -3, 0, 1],
    &[7, 1, 3, 6],
    &[1, 0, -10, 0, 1],
    &[-1, -1, 0, 0, 1],
    &[1, 0, 0, 0, 1],
    &[-2, 0, 0, 0, 0, 1],
];

fn base(polynomial: &[i128]) -> Base {
    let list = Vec::from_iter(polynomial.iter().map(|&x| Integer::from(x)));
    if list.is_empty() { Base::default() } else { Base::of_polynomial(&list, &limits()).unwrap() }
}

fn limits() -> Limits {
    Limits::default()
}

fn options(twist: bool) -> Options {
    let mut options = Options::default();
    options.twist = twist;
    options
}

fn curve(text: &str, field: &[i128]) -> Model {
    parse_curve_over(text, Some(&base(field)), &limits()).unwrap()
}

/// The form of degree 2g + 2 that a polynomial gives.
fn form(text: &str, field: &[i128]) -> Model {
    Model::form(base(field), &curve(text, field).coefficients()).unwrap()
}

fn rank(base: &Base) -> usize {
    let (real, complex) = base.signature();
    real + 2 * complex
}

fn random_number(rng: &mut Rng, base: &Base) -> Number {
    Number::new((0..rank(base)).map(|_| rng.i32(-9..10)))
}

/// A random change of such a model. That of a curve has this twist.
fn random_change(rng: &mut Rng, model: &Model, twist: Option<&Number>) -> Change {
    let base = model.base();
    let written = |x: &Number| match base.polynomial() {
        Some(_) => json!(Vec::from_iter(x.coefficients().iter().map(ToString::to_string))),
        None => json!(x.coefficients()[0].to_string()),
    };
    loop {
        let [a, b, c, d, e, f] = [(); 6].map(|()| written(&random_number(rng, base)));
        let mut json = json!({"degree": model.degree(), "matrix": [[a, b], [c, d]]});
        match base.polynomial() {
            Some(list) => {
                json["field"] =
                    json!({"polynomial": Vec::from_iter(list.iter().map(ToString::to_string))})
            }
            None => json["ring"] = "Z".into(),
        }
        if model.genus().is_some() {
            (json["y_scale"], json["y_shift"]) = (e, json!([f]));
            twist.into_iter().for_each(|twist| json["twist"] = written(twist));
        } else {
            json["scale"] = e;
        }
        if let Ok(change) = parse_change(&json.to_string(), Some(base), &limits()) {
            return change;
        }
    }
}

fn random_curve(rng: &mut Rng, base: &Base, degree: usize) -> Model {
    loop {
        let f = Vec::from_iter((0..=degree).map(|_| random_number(rng, base)));
        let curve = Model::curve(base.clone(), &f, &[random_number(rng, base)]);
        if let Some(curve) = curve.ok().filter(|x| Classes::default().insert(x, &limits()).is_ok())
        {
            return curve;
        }
    }
}

/// Whether two changes are the same map: the one, followed by the inverse of the other, moves no point.
fn are_same(one: &Change, other: &Change) -> bool {
    let both = one.then(&other.inverse()).unwrap();
    let y = both.y_scale().map(|_| Number::new([1]));
    let point =
        |x: i32| sl2red::model::Point { x: Number::new([x]), y: y.clone(), z: Number::new([1]) };
    (0..3).all(|x| both.apply_to_point(&point(x)).unwrap() == point(x))
}

#[track_caller]
fn all(first: &Model, second: &Model, twist: bool) -> Vec<Change> {
    let answer = isomorphisms(first, second, &options(twist), &limits()).unwrap();
    assert_verifies(&answer.certificate());
    assert_eq!(answer.change(), answer.all().unwrap().first());
    answer.all().unwrap().to_vec()
}

#[test]
fn a_planted_isomorphism_of_curves_is_found() {
    let mut rng = Rng::with_seed(1);
    for (k, base) in FIELDS.map(base).iter().enumerate() {
        let first = random_curve(&mut rng, base, 3 + k % 4);
        let change = random_change(&mut rng, &first, None);
        let second = change.apply(&first).unwrap();
        let found = all(&first, &second, false);
        assert!(found.iter().all(|x| x.apply(&first).unwrap() == second));
        assert_eq!(found.iter().filter(|x| are_same(x, &change)).count(), 1, "{first} {second}");
    }
}

#[test]
fn a_planted_change_of_a_form_with_repeated_roots_is_found() {
    let mut rng = Rng::with_seed(2);
    let texts =
        ["x^2*(x^3 + x + 3)", "(x^2 + 2)^2*(x - 5)", "x^4*(x - 1)", "(x^3 - 2)^2", "x^2*(x + 1)"];
    for (field, text) in FIELDS.iter().zip(texts.iter().cycle()) {
        let first = form(text, field);
        let change = random_change(&mut rng, &first, None);
        let second = change.apply(&first).unwrap();
        for (found, change) in [
            (all(&first, &second, false), change.clone()),
            (all(&second, &first, false), change.inverse()),
        ] {
            assert_eq!(
                found.iter().filter(|x| are_same(x, &change)).count(),
                1,
                "{first} {second}"
            );
        }
    }
}

#[test]
fn a_planted_twist_is_found_over_any_field() {
    let mut rng = Rng::with_seed(3);
    for field in FIELDS.iter().step_by(2) {
        let first = curve("y^2 = x^6 + x + 3", field);
        let twist = Number::new([7, 1].into_iter().take(rank(first.base())));
        let second = random_change(&mut rng, &first, Some(&twist)).apply(&first).unwrap();
        assert!(all(&first, &second, false).is_empty());
        let found = all(&first, &second, true);
        assert_eq!(found.len(), 2);
        assert_eq!(found[0].apply(&first).unwrap(), second);
        assert_eq!(found[0].inverse().apply(&second).unwrap(), first);
        assert_eq!(
            parse_change(&found[0].to_json(), Some(first.base()), &limits()).unwrap(),
            found[0]
        );
        assert_ne!(found[0].twist_in_field().unwrap(), Number::new([1]));
    }
}

#[test]
fn the_automorphisms_are_the_known_groups() {
    use ReducedType::*;
    let icosahedron = "x*(x^10 + 11x^5 - 1)";
    for (model, expected) in [
        (curve("x^6 + x + 3", &[]), (2, 1, Cyclic)),
        (curve("x^5 + 1", &[1, 1, 1, 1, 1]), (10, 5, Cyclic)),
        (curve("y^2 + y = x^6", &[]), (4, 2, Cyclic)),
        (curve("x^6 + 1", &[]), (8, 4, Dihedral)),
        (curve("x^6 + 1", &[1, 1, 1]), (24, 12, Dihedral)),
        (curve("x^5 - x", &[1, 0, 0, 0, 1]), (48, 24, S4)),
        (form("x^5 - x", &[1, 0, 1]), (24, 24, S4)),
        (form("x^4 + x", &[1, 1, 1]), (12, 12, A4)),
        (form(icosahedron, &[1, 1, 1, 1, 1]), (60, 60, A5)),
        ("x^3 - 3x*y^2 - y^3".parse().unwrap(), (3, 3, Cyclic)),
    ] {
        let group = automorphisms(&model, &limits()).unwrap();
        assert_eq!(
            (group.order(), group.reduced_order(), group.reduced_type()),
            expected,
            "{model}"
        );
        assert_verifies(&group.certificate());
        let elements = group.elements();
        assert!(are_same(&elements[0], &elements[0].then(&elements[0]).unwrap()));
    }
}

#[test]
fn the_automorphisms_are_closed_under_composition() {
    let mut rng = Rng::with_seed(4);
    for model in
        [curve("x^6 + 1", &[]), curve("x^5 + 1", &[1, 1, 1, 1, 1]), form("x^4 + x", &[1, 1, 1])]
    {
        let disguised = random_change(&mut rng, &model, None).apply(&model).unwrap();
        let [plain, group] = [&model, &disguised].map(|x| automorphisms(x, &limits()).unwrap());
        assert_eq!((group.order(), group.reduced_type()), (plain.order(), plain.reduced_type()));
        let elements = group.elements();
        for (one, other) in elements.iter().zip(elements.iter().cycle().skip(3)) {
            let product = one.then(other).unwrap();
            assert_eq!(elements.iter().filter(|x| are_same(x, &product)).count(), 1);
        }
    }
}

/// Few small curves, so that many are isomorphic, or twists of each other.
fn crowd(rng: &mut Rng, count: usize) -> Vec<Model> {
    let mut member = || {
        let [a, b, c] = [(); 3].map(|()| rng.choice([-4, -1, 1, 2, 4]).unwrap());
        let plain = curve(&format!("y^2 = {a}*x^6 + {b}*x^{} + {c}", rng.usize(1..4)), &[]);
        let disguised = random_change(rng, &plain, None).apply(&plain).unwrap();
        minimise(&disguised, &options(false), &limits()).is_ok().then_some(disguised)
    };
    (0..count).filter_map(|_| member()).collect()
}

#[test]
fn the_classes_are_those_of_the_best_models() {
    let curves = crowd(&mut Rng::with_seed(5), 150);
    for twist in [false, true] {
        let mut classes = if twist { Classes::up_to_twist() } else { Classes::default() };
        let mut by_models = HashMap::new();
        for curve in &curves {
            let (best, count) =
                (minimise(curve, &options(twist), &limits()).unwrap(), by_models.len());
            assert!(best.is_minimal());
            let (class, change) = classes.insert(curve, &limits()).unwrap();
            assert_eq!(
                class,
                *by_models.entry(best.model().to_string()).or_insert(count),
                "{curve}"
            );
            assert_eq!(change.apply(curve).unwrap(), classes.representatives()[class]);
        }
        assert!((20..curves.len() - 20).contains(&by_models.len()));
    }
}

#[test]
fn the_answer_agrees_with_the_best_models() {
    let mut rng = Rng::with_seed(6);
    for ring in ["", " : Z[i]", " : a^2 - 2"] {
        let mut member = || {
            let [a, b] = [(); 2].map(|()| rng.choice([-1, 1, 2]).unwrap());
            format!("y^2 = {a}*x^6 + {b}{ring}").parse::<Model>().unwrap()
        };
        for [first, second] in [(); 6].map(|()| [member(), member()]) {
            let best = [&first, &second].map(|x| minimise(x, &options(false), &limits()).unwrap());
            assert!(best.iter().all(|x| x.is_minimal()));
            assert_eq!(all(&first, &second, false).is_empty(), best[0].model() != best[1].model());
        }
    }
}

#[test]
fn a_curve_that_is_singular_at_the_first_places_finds_its_class() {
    let primes = "307*311*313*317*331";
    let table = format!(
        "a: y^2 = x^5 + x + 3\nb: y^2 = ({primes}*x)^5 + 2\nc: y^2 = x^5 + 3\nd: y^2 = x^5 + 2\n\
         e: y^2 = x^4*(x + 1)\nf: y^2 = ({primes})^2*(x^5 + x + 3)\ng: y^2 = x^5 + 2 : a^2 - 10\n"
    );
    let run = sl2red_reading(&["isomorphic", "--input", "-", "--classes", "--json"], table);
    let found = Vec::from_iter(run.json().iter().map(|x| json!([x["class"], x["representative"]])));
    let expected =
        json!([[1, "a"], [2, "b"], [3, "c"], [2, "b"], [null, null], [1, "a"], [4, "g"]]);
    assert_eq!((json!(found), run.code), (expected, 2), "{}", run.stdout);
}

#[test]
fn the_commands_set_up_no_field() {
    let large = "a^3 - 10^40*a - 1";
    for (arguments, code, row) in [
        (
            &["isomorphic", "y^2 = x^5 + a", "y^2 = (x + a)^5 + a", "--field", large][..],
            0,
            "x = X + a",
        ),
        (&["isomorphic", "y^2 = x^5 + a : a^2 + 10^40 + 1", "y^2 = x^5 + 1"], 1, "not isomorphic"),
        (&["equivalent", "--rational", "--all", "x^3 + a*y^3", "--field", large], 0, "list of 1"),
        (&["automorphisms", "y^2 = x^6 + a", "--field", large], 0, "cyclic"),
    ] {
        let run =
            sl2red(&[arguments, &["--max-factor-effort", "0", "--certificate", "-"]].concat());
        assert!(run.code == code && run.stderr.contains(row), "{arguments:?}: {}", run.stderr);
        assert_verifies(&run.stdout.parse().unwrap());
    }
}

#[test]
fn no_limit_on_factoring_or_search_leaves_it_open() {
    let mut none = limits();
    (none.effort, none.factor_effort) = (0, 0);
    let long =
        "y^2 = 83619572046193750281x^4 + 19283746556473829101x^3 + 7x + 56473829100192837461";
    for (first, second, expected) in [
        ("y^2 = x^4 + x + 1", long, false),
        ("y^2 = 2x^6 + 1459x^3 + 729", "y^2 = 1458x^6 + 1459x^3 + 1", true),
        ("y^2 = x^5 + 1 : a^2 - 10", "y^2 = (x + 1)^5 + 1 : a^2 - 10", true),
        ("y^2 = x^5 + 1 : Z[sqrt(-5)]", "y^2 = 2x^5 + 2 : Z[sqrt(-5)]", false),
    ] {
        let [first, second] = [first, second].map(|text| text.parse().unwrap());
        let answer = isomorphism(&first, &second, &options(false), &none).unwrap();
        assert_eq!((answer.change().is_some(), answer.all()), (expected, None));
        assert_verifies(&answer.certificate());
    }
}

#[test]
fn what_has_no_finite_group_or_no_field_is_refused() {
    for polynomial in [&[4, 0, 0, 0, 1][..], &[1, 2, 1], &[0, 1, 1], &[6, 0, -5, 0, 1], &[-1, 0, 4]]
    {
        let list = Vec::from_iter(polynomial.iter().map(|&x| Integer::from(x)));
        assert!(Base::of_polynomial(&list, &limits()).unwrap_err().message().contains("reducible"));
    }
    for text in
        ["x^3*y^2", "(x^2 + y^2)^3", "x^2 + y^2", "(x + y)^4", "y^2 = x^2*(x^4 + 1) : a^2 - 2"]
    {
        let error = automorphisms(&text.parse().unwrap(), &limits()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{text}");
    }
    let bare = curve("x^5 + 1", &[-2, 0, 1]);
    assert!(
        minimise(&bare, &options(false), &limits()).unwrap_err().message().contains("not set up")
    );
    assert!(sl2red::model::reduce_by_covariant(&bare, &limits()).is_err());
    assert!(
        isomorphism(&bare, &"y^2 = x^5 + 1 : a^2 - 2".parse().unwrap(), &options(false), &limits())
            .is_err()
    );
}

fn certificate(first: &Model, second: &Model, twist: bool) -> Certificate {
    isomorphisms(first, second, &options(twist), &limits()).unwrap().certificate()
}

fn list<'a>(json: &'a mut Value, path: &str) -> &'a mut Vec<Value> {
    json.pointer_mut(path).unwrap().as_array_mut().unwrap()
}

#[test]
fn a_list_with_an_isomorphism_left_out_is_rejected() {
    for (model, twist, signs) in [
        (curve("x^6 + 1", &[]), false, 2),
        (curve("x^5 - x", &[-2, 0, 1]), true, 2),
        (form("x^3*(x - 1)^2", &[-2, 0, 0, 1]), false, 1),
        (form("x^4 + x", &[1, 1, 1]), false, 1),
    ] {
        let (honest, path) = (certificate(&model, &model, twist), "/claim/isomorphisms");
        let mut json = serde_json::to_value(&honest).unwrap();
        let (count, roots) =
            (list(&mut json, path).len(), list(&mut json, "/evidence/fibre/roots/found").len());
        for k in (0..count).step_by(signs) {
            assert_forgery_fails(&honest, |json| drop(list(json, path).drain(k..k + signs)));
            assert_forgery_fails(&honest, |json| list(json, path).extend_from_within(k..k + signs));
            assert_forgery_fails(&honest, |json| drop(list(json, path).remove(k)));
        }
        for k in 0..roots {
            let path = "/evidence/fibre/roots/found";
            let reason = assert_forgery_fails(&honest, |json| drop(list(json, path).remove(k)));
            assert!(reason.contains("accounted"), "{reason}");
        }
        // A no, with the same evidence.
        let reason = assert_forgery_fails(&honest, |json| {
            let claim = json["claim"].as_object_mut().unwrap();
            claim.retain(|name, _| {
                !["matrix", "scale", "twist", "y_scale", "y_shift", "isomorphisms"]
                    .contains(&&**name)
            });
            claim[if signs == 2 { "isomorphic" } else { "equivalent" }] = false.into();
        });
        assert!(reason.contains("left out") || reason.contains("no square"), "{reason}");
    }
}

#[test]
fn every_field_of_a_claim_is_checked() {
    let [first, second] =
        ["y^2 = x^6 + x + a", "y^2 = (x + 1)^6 + x + 1 + a"].map(|text| curve(text, &[-10, 0, 1]));
    assert_claim_is_checked(&certificate(&first, &second, true), &[]);
    for model in [curve("y^2 + y = x^6", &[]), form("y^2 = x^4 + a*x", &[1, 1, 1])] {
        let honest = automorphisms(&model, &limits()).unwrap().certificate();
        // Other forms have the same group.
        assert_claim_is_checked(&honest, if model.genus().is_some() { &[] } else { &["input"] });
        assert_forgery_fails(&honest, |json| json["claim"]["reduced_type"] = "dihedral".into());
    }
}

/// These are isomorphic in every completion of Q(√79), so no place tells them apart by itself.
#[test]
fn a_root_that_is_everywhere_local_is_excluded_by_its_size() {
    let [first, second] = ["x^8 + 1", "x^8 + 16"].map(|text| curve(text, &[-79, 0, 1]));
    let honest = certificate(&first, &second, false);
    assert_verifies(&honest);
    assert!(honest.claim().contains(r#""isomorphic":false"#));
    let path = "/evidence/fibre/roots/excluded";
    assert_forgery_fails(&honest, |json| drop(list(json, path).pop().unwrap()));
    assert_forgery_fails(&honest, |json| list(json, path).extend_from_within(..1));
    assert_forgery_fails(&honest, |json| list(json, path)[0][1] = "1".into());
    assert_forgery_fails(&honest, |json| {
        json["evidence"]["fibre"]["roots"]["place"]["exponent"] = 1.into()
    });
    assert_forgery_fails(&honest, |json| {
        list(json, "/evidence/fibre/divisor").push(json!(["1", "0"]))
    });
}

/// The root that the identity gives cannot be excluded, whatever the precision and the multiplier.
#[test]
fn a_root_in_the_field_is_not_excluded() {
    let model = curve("x^6 + x + 3", &[]);
    let honest = certificate(&model, &model, false);
    for multiplier in ["1", "0", "-1", "1000000007", &"7".repeat(70)] {
        let reason = assert_forgery_fails(&honest, |json| {
            let roots = &mut json["evidence"]["fibre"]["roots"];
            let root: Rational = list(roots, "/found").remove(0).as_str().unwrap().parse().unwrap();
            list(roots, "/excluded").push(json!([root.numer().to_string(), multiplier]));
            roots["place"]["exponent"] = 40.into();
        });
        assert!(reason.contains("outside the field"), "{reason}");
    }
}

#[test]
fn a_reducible_polynomial_is_no_field() {
    let honest =
        automorphisms(&curve("x^6 + x + 3", &[-2, 0, 1]), &limits()).unwrap().certificate();
    for (root, multipliers) in [("2", ["1", "2"]), ("2", ["1", "1"]), ("2", ["0", "0"])] {
        let reason = assert_forgery_fails(&honest, |json| {
            json["claim"]["field"]["polynomial"] = json!(["-4", "0", "1"]);
            let place = json!({"prime": 101, "exponent": 9, "root": root});
            json["evidence"]["irreducibility"] =
                json!({"place": place, "multipliers": multipliers});
        });
        assert!(reason.contains("irreducible"), "{reason}");
    }
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_counts_are_met() {
    for line in reference_cases("isomorphisms.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let [first, second] = ["first", "second"].map(|name| case[name].as_str().unwrap());
        let field = case["field"].as_str().into_iter().flat_map(|field| ["--field", field]);
        let arguments = Vec::from_iter(
            ["isomorphic", first, second, "--certificate", "-"].into_iter().chain(field),
        );
        for all in [&["--all"][..], &[]] {
            let run = sl2red(&[&arguments, all].concat());
            assert_eq!(run.code, i32::from(case["count"] == 0), "{line}\n{}", run.stderr);
            assert_verifies(&run.stdout.trim().parse().unwrap());
            let count = run.json()[0]["claim"]["isomorphisms"].as_array().map(Vec::len);
            assert_eq!(
                count.map(Value::from),
                all.first().map(|_| case["count"].clone()),
                "{line}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared/cases"]
fn a_sample_of_the_reference_curves_is_sorted_as_by_the_best_models() {
    let (mut rng, table) = (Rng::with_seed(7), reference_cases("curves.txt"));
    let mut curves = Vec::new();
    for line in table.lines().take(2000) {
        let plain = curve(line.split_once(':').unwrap().1, &[]);
        curves.extend([random_change(&mut rng, &plain, None).apply(&plain).unwrap(), plain]);
    }
    rng.shuffle(&mut curves);
    let (mut classes, mut by_models) = (Classes::default(), HashMap::new());
    for curve in &curves {
        let (best, count) = (minimise(curve, &options(false), &limits()).unwrap(), by_models.len());
        let class = classes.insert(curve, &limits()).unwrap().0;
        assert_eq!(class, *by_models.entry(best.model().to_string()).or_insert(count), "{curve}");
    }
}
