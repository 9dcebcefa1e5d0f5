//! The best model depends on the class alone, and nothing beats it.

use super::*;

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
    let answer = isomorphism(&model, &curve("y^2 = x^6 + 1"), &Options::default(), &limits);
    assert!(answer.unwrap().change().is_none());
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (arguments, cause) in [
        (&["curve", "--minimise", "y^2 = x^2*(x^3 + 1)/3"][..], "singular"),
        (&["curve", "--minimise", "y^2 = x^2 + 1/2"], "degree 2"),
        (&["curve", "y^2 = x^5 + 1/2"], "--minimise takes fractions"),
        (&["curve", "--minimise", "--by", "covariant", "x^5 + 1"], "--by size"),
        (&["curve", "--minimise", "--twist", "--ring", "-4", "x^5 + 1"], "over Q"),
        (&["curve", "--field", "5", "--by", "height", "x^5 + 1"], "no height"),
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
