//! The best model over Q, and over rings of class number 1.

mod common;

use std::fmt::Write;

use common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, gp, reference_cases, sl2red,
    sl2red_reading,
};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::check::{ModelClaim, Part, Verdict};
use sl2red::field::Number;
use sl2red::model::{Base, Model, Options, Reduction, isomorphism, minimise, reduce};
use sl2red::rug::ops::Pow;
use sl2red::rug::{Integer, Rational};
use sl2red::syntax::{parse_curve_over, parse_field};
use sl2red::{Certificate, Curve, ErrorKind, Form, Limits, Matrix, Measure, Ring};

/// One curve, with a minimal model in each of its two orbits. The first is the better.
const TWO_ORBITS: [&str; 2] = ["y^2 = 2x^6 + 1459x^3 + 729", "y^2 = 1458x^6 + 1459x^3 + 1"];

fn options(by: Measure, twist: bool) -> Options {
    let mut options = Options::default();
    (options.by, options.twist) = (by, twist);
    options
}

fn curve(text: &str) -> Model {
    parse_curve_over(text, None, &Limits::default()).unwrap()
}

fn form(text: &str) -> Model {
    text.parse::<Form>().unwrap().into()
}

#[track_caller]
fn best_by(model: &Model, options: &Options) -> Reduction {
    let best = minimise(model, options, &Limits::default()).unwrap();
    assert!(best.is_minimal(), "{}", best.to_json());
    assert_verifies(&best.certificate());
    best
}

#[track_caller]
fn best(model: &Model) -> Reduction {
    best_by(model, &Options::default())
}

fn rational(x: Number) -> Rational {
    x.coefficients()[0].clone()
}

/// A polynomial in x of this degree, with coefficients in 1 and the `generator`. Their powers of small
/// primes make several minimal lattices likely.
fn random_polynomial(rng: &mut Rng, degree: usize, generator: &str) -> Vec<String> {
    let p = rng.choice([2i64, 2, 3, 5]).unwrap();
    let (slope, corner) = (rng.usize(..3), rng.usize(degree / 2..=degree / 2 + 1));
    let coefficient = |k: usize| {
        let power = p.pow((slope * corner.saturating_sub(k)).min(8) as u32);
        let lead = if k == degree { rng.i64(1..5) } else { rng.i64(-4..5) };
        format!("{power}*({lead} + {}*{generator})", rng.i64(0..2))
    };
    (0..=degree).map(coefficient).collect()
}

/// λ·F(ax + b, cx + d), for a form of degree n that is given with its constant term first.
fn disguised(coefficients: &[String], n: usize, [a, b, c, d]: &[String; 4], scale: &str) -> String {
    let term =
        |(k, x): (usize, &String)| format!("{x}*(({a})*x + ({b}))^{k}*(({c})*x + ({d}))^{}", n - k);
    format!(
        "({scale})*({})",
        coefficients.iter().enumerate().map(term).collect::<Vec<_>>().join(" + ")
    )
}

/// Random curves, each as it is and in a disguise over the field.
fn pairs(seed: u64, base: &Base, generator: &str, genera: &[usize], twist: i64) -> Vec<[Model; 2]> {
    let (mut rng, limits) = (Rng::with_seed(seed), Limits::default());
    let mut pair = |genus: usize| loop {
        let n = 2 * genus + 2;
        let degree = n - rng.usize(..2);
        let f = random_polynomial(&mut rng, degree, generator);
        let mut entry = || format!("{} + {}*{generator}", rng.i64(-9..10), rng.i64(-2..3));
        let (matrix, root) = ([(); 4].map(|()| entry()), entry());
        let scale = format!("{twist}*(({root})/{})^2", rng.i64(1..13));
        let identity = ["1", "0", "0", "1"].map(String::from);
        let texts = [disguised(&f, n, &identity, "1"), disguised(&f, n, &matrix, &scale)];
        let read = |text: &String| {
            let curve = parse_curve_over(&format!("y^2 = {text}"), Some(base), &limits).ok()?;
            let is_singular = |error: sl2red::Error| error.message().contains("singular");
            let is_smooth = !minimise(&curve, &Options::default(), &limits).is_err_and(is_singular);
            (is_smooth && curve.genus() == Some(genus)).then_some(curve)
        };
        if let [Some(one), Some(other)] = texts.each_ref().map(read) {
            return [one, other];
        }
    };
    genera.iter().map(|&genus| pair(genus)).collect()
}

fn genera(count: usize) -> Vec<usize> {
    (0..count).map(|k| 1 + k % 5).collect()
}

#[test]
fn one_curve_in_two_orbits_gets_one_model() {
    let [one, other] = TWO_ORBITS.map(|text| best(&curve(text)));
    assert_eq!(one.model(), other.model());
    assert_eq!(one.discriminant(), one.input_discriminant());
    assert_eq!(other.discriminant(), other.input_discriminant());
    assert!(one.size() == 42562016 && *one.lattices().unwrap() == 2);
}

#[test]
fn a_disguise_never_changes_the_best_curve() {
    let mut several = 0;
    for (round, pair) in pairs(1, &Base::default(), "0", &genera(40), 1).iter().enumerate() {
        let options = options([Measure::Size, Measure::Height][round % 2], false);
        let [one, other] = pair.each_ref().map(|model| best_by(model, &options));
        assert_eq!((one.model(), one.lattices()), (other.model(), other.lattices()));
        assert_eq!(best_by(one.model(), &options).model(), one.model());
        several += usize::from(*one.lattices().unwrap() > 1);
    }
    assert!(several >= 8, "{several}");
}

#[test]
fn a_twist_never_changes_the_best_twist_or_the_best_form() {
    for twist in [-1, 2, -6, 35] {
        for pair in pairs(twist as u64, &Base::default(), "0", &genera(8), twist) {
            let [one, other] = pair.each_ref().map(|x| best_by(x, &options(Measure::Size, true)));
            assert_eq!(one.model(), other.model());
            let untwisted = rational(best(&pair[0]).discriminant());
            assert!(rational(one.discriminant()).abs() <= untwisted.abs());
            let [one, other] = pair.map(|model| best(&model.to_form().unwrap().into()));
            assert_eq!(one.model(), other.model());
        }
    }
}

#[test]
fn forms_of_odd_degree_and_with_repeated_roots() {
    for text in [
        "x^3 + 8y^3",
        "x^5 - 64x*y^4 + 1024y^5",
        "x^2*(x^3 + 27y^3)",
        "(x^2 + 4y^2)^2*(x^3 + 81y^3)",
    ] {
        let original: Form = text.parse().unwrap();
        let moved = original.act(&Matrix::from([[14, 3], [-5, 9]])).unwrap();
        let moved = Form::new(Ring::INTEGERS, moved.numerators().to_vec(), 1001.into()).unwrap();
        assert_eq!(best(&original.into()).model(), best(&moved.into()).model(), "{text}");
    }
    assert_eq!(best(&form("x^3 + 8y^3")).model(), best(&form("x^3 + y^3")).model());
}

#[test]
fn a_quartic_with_a_large_prime_in_a_negative_discriminant() {
    // The content 101 gives a lattice for each of the four roots modulo 101, and one more.
    assert_eq!(*best(&curve("y^2 = 101*(x^4 - 5x^2 + 101x + 4)")).lattices().unwrap(), 10);
}

/// Tries every lattice of small index, with no tree.
#[test]
fn no_small_lattice_has_a_better_model() {
    let limits = Limits::default();
    for [model, _] in pairs(2, &Base::default(), "0", &[1, 2, 2, 2, 3, 1, 2, 2, 3, 2], 1) {
        let (found, n) = (best(&model), model.degree() as u32);
        let (form, mut minimal) = (found.model().to_form().unwrap(), 0);
        let indices = (1..=64i64).flat_map(|a| (1..=64 / a).map(move |d| (a, d)));
        for (a, b, d) in indices.flat_map(|(a, d)| (0..a).map(move |b| (a, b, d))) {
            let moved = form.act(&Matrix::from([[a, b], [0, d]])).unwrap();
            let list = || moved.numerators().iter().map(|x| x.a.clone());
            let content = list().fold(Integer::new(), |gcd, x| gcd.gcd(&x));
            let level = Integer::from(a * d).pow(n / 2);
            if content < level || Integer::from(a).gcd(&b.into()).gcd(&d.into()) != 1 {
                continue;
            }
            for root in (1..).map(Integer::from).take_while(|x| x.clone().square() <= content) {
                let square = root.square();
                let quotient: Vec<Integer> = list().map(|x| x / &square).collect();
                if square < level
                    || !content.is_divisible(&square)
                    || !is_square_modulo_4(&quotient)
                {
                    continue;
                }
                assert_eq!(square, level, "a smaller discriminant for {}", found.to_json());
                let least =
                    sl2red::reduce(&Form::from_integers(quotient).unwrap(), Measure::Size, &limits);
                assert!(least.unwrap().form().size() >= found.size());
                minimal += 1;
            }
        }
        assert!(minimal >= 1 && minimal <= *found.lattices().unwrap());
    }
}

fn is_square_modulo_4(form: &[Integer]) -> bool {
    let h: Vec<u32> = form.iter().step_by(2).map(|x| x.is_odd().into()).collect();
    let square = |k: usize| (0..=k).filter_map(|i| Some(h.get(i)? * h.get(k - i)?)).sum::<u32>();
    form.iter().enumerate().all(|(k, x)| x.is_congruent_u(square(k), 4))
}

#[test]
fn a_disguise_over_a_number_field_never_changes_the_best_curve() {
    let limits = Limits::default();
    let orders = [-3, -4, -7, -8, -19].map(|d| (Base::from(Ring::order(d).unwrap()), "w"));
    let fields = ["2", "5", "13", "17", "x^3 - 3x - 1"]
        .map(|x| (parse_field(x, &limits).unwrap().into(), "a"));
    for (seed, (base, generator)) in (0..).zip(orders.into_iter().chain(fields)) {
        let is_cubic = base.field().is_some_and(|field| field.degree() == 3);
        for pair in pairs(seed, &base, generator, if is_cubic { &[2] } else { &[2, 1] }, 1) {
            let [one, other] = pair.each_ref().map(best);
            assert_eq!((one.model(), one.lattices()), (other.model(), other.lattices()));
            let answer = isomorphism(&pair[0], &pair[1], &Options::default(), &limits).unwrap();
            assert!(answer.change().is_some());
            assert_verifies(&answer.certificate());
        }
    }
}

#[test]
fn the_least_model_of_an_orbit_over_any_ring() {
    let limits = Limits::default();
    let orders = [(-4, "w"), (-12, "1"), (-20, "-1"), (-3, "w")]
        .map(|(d, unit)| (Base::from(Ring::order(d).unwrap()), "w", unit));
    let fields = [("10", "3 + a"), ("5", "(1 + a)/2")]
        .map(|(x, unit)| (parse_field(x, &limits).unwrap().into(), "a", unit));
    for (base, w, unit) in orders.into_iter().chain(fields) {
        let texts = [
            format!("y^2 + (x^3 + {w})*y = x^5 + {w}*x + 2"),
            format!(
                "y^2 + ({unit})*((x + 7{w})^3 + {w})*y = ({unit})^2*((x + 7{w})^5 + {w}*(x + 7{w}) + 2)"
            ),
        ];
        let [one, other] = texts.map(|text| {
            let curve = parse_curve_over(&text, Some(&base), &limits).unwrap();
            let least = reduce(&curve, Measure::Size, &limits).unwrap();
            assert_claim_is_checked(&least.certificate(), &["field"]);
            least
        });
        assert_eq!(one.model(), other.model());
    }
    for option in [["--ring", "-20"], ["--ring", "-12"], ["--field", "10"]] {
        let run = sl2red(&["curve", "--minimise", "y^2 = x^5 + 1", option[0], option[1]]);
        assert!(run.code == 2 && run.stderr.contains("need not exist"), "{}", run.stderr);
    }
}

fn hard_composite() -> [Integer; 3] {
    let [p, q] = [60u32, 61].map(|digits| Integer::from(10).pow(digits).next_prime());
    [Integer::from(&p * &q), p, q]
}

#[test]
fn a_composite_that_only_disguises_the_curve_is_not_factored() {
    let ([n, ..], mut limits) = (hard_composite(), Limits::default());
    limits.factor_effort = 0;
    let f = ["3", "-1", "4", "1", "-5", "9", "2"].map(String::from);
    let expected = best(&curve(&format!(
        "y^2 = {}",
        disguised(&f, 6, &["1", "0", "0", "1"].map(String::from), "1")
    )));
    let matrix = [format!("{n}"), "123456789".into(), "0".into(), format!("{n}^2")];
    for scale in ["1".into(), format!("{n}^2"), format!("1/({n} + 2)^4")] {
        let found = minimise(
            &curve(&format!("y^2 = {}", disguised(&f, 6, &matrix, &scale))),
            &Options::default(),
            &limits,
        )
        .unwrap();
        assert!(found.is_minimal() && found.model() == expected.model());
        assert_verifies(&found.certificate());
    }
}

#[test]
fn a_composite_that_matters_is_reported_until_a_hint_splits_it() {
    let [p, q] = [17u32, 18].map(|digits| Integer::from(10).pow(digits).next_prime());
    let n = Integer::from(&p * &q);
    // The first has a triple root modulo n, and the second may be a square times a smaller curve.
    for (text, discriminant_minimal) in
        [(format!("x^6 + x^3 + {n}^6"), true), (format!("{n}*(x^6 + x + 1)"), false)]
    {
        let arguments = ["curve", "--minimise", "--json", "--max-factor-effort", "3000", &text];
        let run = sl2red(&[&arguments[..], &["--certificate", "-"]].concat());
        let result: Value = serde_json::from_str(&run.stderr).unwrap();
        assert_eq!((run.code, &result["unfactored"]), (3, &json!([n.to_string()])));
        assert_eq!(result["discriminant_minimal"], discriminant_minimal);
        let certificate: Certificate = run.stdout.parse().unwrap();
        let verified = sl2red::verify(&certificate, &Limits::default()).unwrap();
        assert!(verified.unproved()[0].contains("not factored"));
        assert_forgery_fails(&certificate, |json| json["claim"]["unfactored"] = json!([]));
        assert_forgery_fails(&certificate, |json| json["claim"]["minimal"] = true.into());
        if !discriminant_minimal {
            assert_forgery_fails(&certificate, |json| {
                json["claim"]["discriminant_minimal"] = true.into()
            });
        }
        let mut hinted = Options::default();
        hinted.primes.push(p.clone());
        assert_eq!(
            *best_by(&curve(&text), &hinted).lattices().unwrap(),
            if discriminant_minimal { 4 } else { 1 }
        );
    }
}

#[test]
fn too_many_lattices_leave_the_size_unproved() {
    let (model, mut limits) = (curve("y^2 = x^6 + x^3 + (3*5*7*11*13)^12"), Limits::default());
    limits.effort = 2000;
    let found = minimise(&model, &Options::default(), &limits).unwrap();
    assert!(
        found.is_discriminant_minimal() && !found.is_minimal() && *found.lattices().unwrap() > 200
    );
    assert_eq!(
        sl2red::verify(&found.certificate(), &limits).unwrap().unproved(),
        ["that the size is the least"]
    );
    let error =
        isomorphism(&model, &curve("y^2 = x^6 + 1"), &Options::default(), &limits).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("lattices"), "{error}");
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (arguments, cause) in [
        (&["curve", "--minimise", "y^2 = x^2*(x^3 + 1)/3"][..], "singular"),
        (&["curve", "--minimise", "y^2 = x^2 + 1/2"], "degree 2"),
        (&["curve", "y^2 = x^5 + 1/2"], "--minimise takes fractions"),
        (&["curve", "--minimise", "--by", "covariant", "x^5 + 1"], "--by size"),
        (&["curve", "--minimise", "--twist", "--ring", "-4", "x^5 + 1"], "over Q"),
        (&["curve", "--field", "5", "--by", "height", "x^5 + 1"], "only the size"),
        (&["curve", "--primes", "7", "x^5 + 1"], "needs --minimise"),
        (&["reduce", "--minimise", "x^3*(x^3 + y^3)"], "unstable"),
        (&["reduce", "--minimise", "--field", "2", "x^3*(x^3 + a*y^3)"], "unstable"),
        (&["reduce", "--minimise", "x^2 + 5y^2"], "degree 2"),
        (&["isomorphic", "x^5 + 1"], "two curves"),
        (&["curve", "--ring", "-16", "y^2 + w*x^4*y = x^8 + x^5 + 1"], "odd coefficient"),
    ] {
        let run = sl2red(arguments);
        assert!(run.code == 2 && run.stderr.contains(cause), "{arguments:?}: {}", run.stderr);
    }
}

#[test]
fn every_field_of_a_claim_is_checked() {
    let over_i = curve("y^2 + x^3*y = i*x^5/4 + 8x + 16");
    for (model, twist) in [
        (curve(TWO_ORBITS[0]), false),
        (curve("y^2 + (x^4/3 + x)*y = -x^8/36 + 5x^6 + 125/4"), false),
        (curve("y^2 = 21x^5 + 63"), true),
        (form("x^5/7 - 64x*y^4 + 1024y^5"), false),
        (over_i, false),
    ] {
        let certificate = best_by(&model, &options(Measure::Size, twist)).certificate();
        assert_claim_is_checked(&certificate, &[]);
        let other_kind = if model.genus().is_some() { "form-model" } else { "curve-model" };
        assert_forgery_fails(&certificate, |json| json["kind"] = other_kind.into());
    }
}

#[test]
fn a_change_of_variables_cannot_collapse_y() {
    let twisted = best_by(&curve("y^2 = 21x^5 + 63"), &options(Measure::Size, true));
    let reason = assert_forgery_fails(&twisted.certificate(), |json| {
        for (name, zero) in [("twist", json!("0")), ("y_scale", json!("0")), ("y_shift", json!([]))]
        {
            json["claim"][name] = zero;
        }
    });
    assert_eq!(reason, "the twist is zero");
}

#[test]
fn a_prime_a_vertex_or_a_lattice_cannot_be_left_out() {
    let limits = Limits::default();
    let mut models: Vec<Model> =
        pairs(3, &Base::default(), "0", &genera(15), 1).into_iter().map(|[x, _]| x).collect();
    models.push(curve("y^2 = x^6 + x^3 + (2*7*100003*(2^61 - 1))^6"));
    models.push(curve("y^2 = x^6 + x^3 + (2 + i)^6*3^6"));
    models.push(
        parse_curve_over(
            "y^2 = x^6 + x^3 + (7a)^6",
            Some(&parse_field("5", &limits).unwrap().into()),
            &limits,
        )
        .unwrap(),
    );
    for model in models {
        let found = best(&model);
        let (certificate, count) =
            (found.certificate(), found.lattices().unwrap().to_usize().unwrap());
        let evidence = serde_json::to_value(&certificate).unwrap()["evidence"].clone();
        let remove = |json: &mut Value, list: &str, k: usize| {
            drop(json.pointer_mut(list).unwrap().as_array_mut().unwrap().remove(k))
        };
        for (k, path) in evidence["paths"].as_array().unwrap().iter().enumerate() {
            let holes = path["holes"].as_array().unwrap();
            // Whatever count of lattices a forger claims with it.
            for lattices in (1..=count).filter(|lattices| count.is_multiple_of(*lattices)) {
                let recount = |json: &mut Value| {
                    json["claim"]["lattices"] = lattices.to_string().into();
                    json["evidence"]["lattices"].as_array_mut().unwrap().truncate(lattices);
                };
                if holes.len() > 1 {
                    let reason = assert_forgery_fails(&certificate, |json| {
                        remove(json, "/evidence/paths", k);
                        recount(json);
                    });
                    assert!(reason.contains("has no path"), "{reason}");
                }
                assert_forgery_fails(&certificate, |json| {
                    remove(json, &format!("/evidence/paths/{k}/holes"), holes.len() - 1);
                    recount(json);
                });
            }
            for vertex in (0..holes.len()).filter(|&vertex| holes[vertex] != json!([])) {
                let list = format!("/evidence/paths/{k}/holes/{vertex}");
                assert!(
                    assert_forgery_fails(&certificate, |json| remove(json, &list, 0))
                        .contains("wrong length")
                );
            }
        }
        assert_forgery_fails(&certificate, |json| remove(json, "/evidence/lattices", count - 1));
        if count > 1 {
            let twice = |json: &mut Value| {
                json["evidence"]["lattices"][1] = evidence["lattices"][0].clone()
            };
            assert!(assert_forgery_fails(&certificate, twice).contains("same lattice"));
        }
        if evidence["primes"] != json!([]) {
            let reason =
                assert_forgery_fails(&certificate, |json| json["evidence"]["primes"] = json!([]));
            assert!(reason.contains("not proved to be prime"), "{reason}");
        }
    }
}

#[test]
fn a_model_that_is_not_the_best_cannot_be_passed_off() {
    let limits = Limits::default();
    // A true certificate about one orbit, with the fields of a claim about them all.
    for (text, reason) in [
        ("y^2 = x^5 + 1024", "not minimal"),
        ("y^2 = 9x^5 + 9", "not minimal"),
        (TWO_ORBITS[1], ""),
    ] {
        let (model, honest) = (curve(text), best(&curve(text)).certificate());
        let paths = serde_json::to_value(honest).unwrap()["evidence"]["paths"].clone();
        let within = reduce(&model, Measure::Size, &limits).unwrap().certificate();
        let found = assert_forgery_fails(&within, |json| {
            let claim = json["claim"].as_object_mut().unwrap();
            let more = json!({"group": "GL2(Q)", "lattices": "1", "discriminant_minimal": true, "probable_primes": [], "unfactored": []});
            claim.extend(more.as_object().unwrap().clone());
            json["evidence"]["paths"] = paths;
            json["evidence"]["paths"]
                .as_array_mut()
                .unwrap()
                .push(json!({"modulus": "3", "holes": [[]]}));
        });
        assert!(
            found.contains(reason) || found.contains("path") || found.contains("holes"),
            "{text}: {found}"
        );
    }
    let composite = best(&curve("y^2 = x^6 + x^3 + 7^6")).certificate();
    let reason = assert_forgery_fails(&composite, |json| {
        json["evidence"]["paths"][0]["modulus"] = "6".into()
    });
    assert!(reason.contains("not proved to be prime"), "{reason}");
    let split = best(&curve("y^2 = x^6 + x^3 + 5^6*i")).certificate();
    let reason = assert_forgery_fails(&split, |json| {
        json["evidence"]["paths"][0]["modulus"] = json!(["5", "0"])
    });
    assert!(reason.contains("is not prime"), "{reason}");
}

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

fn gp_curve(model: &Model) -> String {
    let [f, h] =
        model.equation().unwrap().map(|list| list.into_iter().map(rational).collect::<Vec<_>>());
    format!("[Polrev({f:?}), Polrev({h:?})]")
}

#[test]
#[ignore = "needs gp"]
fn pari_agrees_with_the_discriminant_and_the_change_of_variables() {
    let models = pairs(4, &Base::default(), "0", &genera(150), 1);
    let mut script = String::from("size(C) = norml2(Vec(4*C[1] + C[2]^2));\n");
    for [plain, disguised] in &models {
        let found = best(disguised);
        let change = found.change();
        let [[a, b], [c, d]] = change.matrix().map(|row| row.map(rational));
        let shift: Vec<Rational> = change.y_shift().unwrap().into_iter().map(rational).collect();
        let [e, before, after] =
            [change.y_scale().unwrap(), found.input_discriminant(), found.discriminant()]
                .map(rational);
        writeln!(
            script,
            "C = {}; E = {}; M = hyperellminimalmodel({}); print([hyperellchangecurve(C, [{e}, [{a}, {b}; {c}, {d}], Polrev({shift:?})]) == E, \
             hyperelldisc(C) == {before}, hyperelldisc(E) == {after}, hyperelldisc(M) == {after}, size(hyperellred(M)) >= size(E)])",
            gp_curve(disguised), gp_curve(found.model()), gp_curve(plain)
        )
        .unwrap();
    }
    assert_eq!(gp(&script), "[1, 1, 1, 1, 1]\n".repeat(models.len()));
}

#[test]
#[ignore = "needs ../shared/cases"]
fn reference_models() {
    for line in reference_cases("models.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let field = |name: &str| case[name].as_str().unwrap();
        let model =
            if field("job") == "form" { form(field("input")) } else { curve(field("input")) };
        let [by_size, by_height] = [Measure::Size, Measure::Height]
            .map(|by| best_by(&model, &options(by, field("job") == "twist")));
        let discriminant =
            rational(by_size.discriminant()).abs() << model.genus().map_or(0, |g| 4 * g as u32 + 4);
        assert_eq!(
            discriminant.to_string(),
            field("form_discriminant").trim_start_matches('-'),
            "{line}"
        );
        assert_eq!(by_size.size().to_string(), field("size"), "{line}");
        let height: Integer = field("height").parse().unwrap();
        assert_eq!(
            by_height.model().to_form().unwrap().height_squared(),
            height.square(),
            "{line}"
        );
        assert!(
            case["lattices"].as_u64().is_none_or(|count| *by_size.lattices().unwrap() == count),
            "{line}"
        );
    }
}

#[test]
#[ignore = "needs ../shared/cases and gp"]
fn reference_curves() {
    let curves = reference_cases("curves.txt");
    let run = sl2red_reading(&["curve", "--minimise", "--json", "--input", "-"], &curves);
    let (results, curves) = (run.json(), curves.lines().collect::<Vec<_>>());
    assert_eq!((run.code, results.len()), (0, curves.len()));
    let read = |line: &str| line.split_once(':').unwrap().1.parse::<Curve>().unwrap();
    for (count, row) in reference_cases("curve-models.tsv").lines().skip(1).enumerate() {
        let [line, lattices, size] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let line = line.parse::<usize>().unwrap() - 1;
        assert_eq!([&results[line]["lattices"], &results[line]["size"]], [lattices, size], "{row}");
        if count % 25 == 0 {
            best(&read(curves[line]).into());
        }
    }
    let ask =
        |line: &&str| format!("print(hyperellminimaldisc({}))\n", gp_curve(&read(line).into()));
    let discriminants = gp(&curves.iter().map(ask).collect::<String>());
    assert!(
        discriminants
            .lines()
            .eq(results.iter().map(|result| result["discriminant"].as_str().unwrap()))
    );
}
