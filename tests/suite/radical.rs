//! Forms whose coefficients are made of decimals, i and square roots.

use crate::common::*;
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::form::covariant::{self, Position};
use sl2red::form::radical::{self, RadicalForm, Reduction};
use sl2red::rug::Rational;
use sl2red::syntax::parse_radical_form;
use sl2red::{Element, Limits, Matrix, Measure, Ring};

const MEASURES: [Measure; 2] = [Measure::Size, Measure::Height];

fn form(text: &str, discriminant: i64) -> RadicalForm {
    parse_radical_form(text, Some(ring(discriminant)), None, &Limits::default()).unwrap()
}

fn least(form: &RadicalForm, by: Measure) -> Reduction {
    let found = radical::reduce(form, by, &Limits::default()).unwrap();
    assert!(found.is_minimal() && form.act(found.matrix()).unwrap() == *found.form(), "{form}");
    assert_verifies(&found.certificate());
    found
}

fn by_covariant(form: &RadicalForm) -> Reduction {
    let found = radical::reduce_by_covariant(form, &Limits::default()).unwrap();
    assert_verifies(&found.certificate());
    found
}

fn cost(form: &RadicalForm, by: Measure) -> f64 {
    (if by == Measure::Size { form.size(15) } else { form.height_squared(15) }).to_f64()
}

fn random_radical_form(rng: &mut Rng, ring: Ring, degree: usize, radicands: &[i32]) -> RadicalForm {
    let mut term =
        |d: &i32| (Rational::from((rng.i32(1..60) * [1, -1][rng.usize(..2)], 10)), (*d).into());
    let coefficients: Vec<Vec<_>> =
        (0..=degree).map(|_| radicands.iter().map(&mut term).collect()).collect();
    RadicalForm::new(ring, &coefficients).unwrap()
}

/// The least cost under the matrices with small entries, in floating point.
fn brute_force(form: &RadicalForm, by: Measure) -> f64 {
    type Complex = [f64; 2];
    let (ring, d) = (form.ring(), form.ring().discriminant().unwrap_or(0));
    let mul = |p: Complex, q: Complex| [p[0] * q[0] - p[1] * q[1], p[0] * q[1] + p[1] * q[0]];
    let add = |p: Complex, q: Complex| [p[0] + q[0], p[1] + q[1]];
    let (span, rows) = if d == 0 { (7, 0) } else { (2, 1) };
    let embed = |a: i64, b: i64| {
        [a as f64 + (b * (d & 1)) as f64 / 2.0, b as f64 * (-d as f64).sqrt() / 2.0]
    };
    let small: Vec<Complex> =
        (-rows..=rows).flat_map(|b| (-span..=span).map(move |a| embed(a, b))).collect();
    let coefficients: Vec<Complex> =
        form.enclosures(17).iter().map(|x| x.each_ref().map(|x| x.to_f64())).collect();
    let times = |f: &[Complex], [p, q]: [Complex; 2]| -> Vec<Complex> {
        let at = |k: usize| f.get(k).copied().unwrap_or_default();
        (0..=f.len()).map(|k| add(mul(at(k), p), mul(at(k.wrapping_sub(1)), q))).collect()
    };
    let rows: Vec<[Complex; 2]> =
        small.iter().flat_map(|&a| small.iter().map(move |&b| [a, b])).collect();
    let mut best = f64::INFINITY;
    for (top, bottom) in rows.iter().flat_map(|top| rows.iter().map(move |bottom| (*top, *bottom)))
    {
        let (p, q) = (mul(top[0], bottom[1]), mul(top[1], bottom[0]));
        if (p[0] - q[0] - 1.0).hypot(p[1] - q[1]) < 1e-9 {
            let (mut image, mut power) = (vec![coefficients[0]], vec![[1.0, 0.0]]);
            for &x in &coefficients[1..] {
                power = times(&power, bottom);
                image = times(&image, top)
                    .into_iter()
                    .zip(&power)
                    .map(|(s, &t)| add(s, mul(x, t)))
                    .collect();
            }
            let norms = image.iter().map(|[re, im]| re * re + im * im);
            best =
                best.min(if by == Measure::Size { norms.sum() } else { norms.fold(0.0, f64::max) });
        }
    }
    assert!(best.is_finite(), "{ring}");
    best
}

#[test]
fn the_minima_are_those_of_brute_force_and_depend_only_on_the_orbit() {
    let mut rng = Rng::with_seed(171);
    let cases: [(i64, &[i32]); 8] = [
        (0, &[1, 2]),
        (0, &[2, 3, 5]),
        (0, &[1, -1]),
        (0, &[-7, 6]),
        (-4, &[1, 2]),
        (-3, &[-1, 5]),
        (-19, &[1, -1]),
        (-20, &[1, 3]),
    ];
    for (place, (discriminant, radicands)) in cases.into_iter().enumerate() {
        let plain = random_radical_form(&mut rng, ring(discriminant), 3 + place % 4, radicands);
        let far = plain.act(&random_matrix(&mut rng, ring(discriminant), 12)).unwrap();
        for by in MEASURES {
            let found = least(&plain, by);
            assert!(
                (cost(found.form(), by) / brute_force(&plain, by) - 1.0).abs() < 1e-9,
                "{plain}"
            );
            assert_eq!(least(&far, by).form(), found.form());
        }
        assert_eq!(by_covariant(&far).form(), by_covariant(&plain).form());
    }
}

/// Multiplies a form by √7.
fn times_root(form: &RadicalForm) -> RadicalForm {
    let terms = form
        .terms()
        .into_iter()
        .map(|x| x.into_iter().map(|(q, m)| (q, (m * 7u8).into())).collect());
    RadicalForm::new(form.ring(), &terms.collect::<Vec<_>>()).unwrap()
}

#[test]
fn a_multiple_of_an_integral_form_is_reduced_as_that_form_is() {
    let limits = Limits::default();
    let cases = [
        ("[-2,2,3,127]", 0),
        ("x^3+10^30*y^3", 0),
        ("x^4+10^40*y^4", 0),
        ("x^2*y+x*y^2", 0),
        ("x^6+y^6", -3),
        ("x^2*(x-5y)^2*(3x^3+40y^3)", 0),
        ("[0,1,3+w,7,40w]", -19),
        ("(x-w*y)^2*(x^3+9y^3)", -8),
        ("[1,w,5,2-w]", -75),
    ];
    for (text, discriminant) in cases {
        let exact = form(text, discriminant).to_form().unwrap();
        let scaled = |form| times_root(&RadicalForm::from(form));
        let given = scaled(&exact);
        for by in MEASURES {
            let expected = sl2red::reduce(&exact, by, &limits).unwrap();
            assert_eq!(*least(&given, by).form(), times_root(&expected.form().into()), "{text}");
        }
        let (expected, found) =
            (covariant::reduce_by_covariant(&exact, &limits).unwrap(), by_covariant(&given));
        assert_eq!(*found.form(), times_root(&expected.form().into()), "{text}");
        assert_eq!(found.position(), Some(expected.position()), "{text}");

        let (expected, found) = (
            covariant::covariants(&exact, 20, &limits).unwrap(),
            radical::covariants(&given, 10, &limits).unwrap(),
        );
        assert!(
            found.z().u.contains(&expected.z().u.lower())
                || found.z().u.contains(&expected.z().u.upper())
        );
        assert!((found.theta().to_f64() / expected.theta().to_f64() - 7.0).abs() < 1e-8);
        assert_eq!(found.z0().is_some(), expected.z0().is_some());
        assert_verifies(&found.certificate());
    }
}

#[test]
fn repeated_irrational_roots_are_found_exactly() {
    let stable = form("(x-sqrt(2)*y)^2*(x-(1+sqrt(3))*y)*(x^2+sqrt(5)*y^2)", 0);
    let far = stable.act(&Matrix::from([[1234, 1235], [1233, 1234]])).unwrap();
    assert_eq!(least(&far, Measure::Size).form(), least(&stable, Measure::Size).form());
    assert_eq!(by_covariant(&far).form(), by_covariant(&stable).form());
    for (text, cause) in [
        ("(x-sqrt(2)*y)^2*(x-sqrt(3)*y)*(x+y)", "unstable"),
        ("[0,0,sqrt(2),1]", "infinity"),
        ("[1,sqrt(2),3]", "degree 2"),
        ("[1,sqrt(2)-sqrt(8)/2,1/(sqrt(6)-sqrt(2)*sqrt(3)),3]", "division by zero"),
        ("[1,sqrt(1+sqrt(2)),3,4]", "does not lie in Q"),
    ] {
        let run = sl2red(&["reduce", text]);
        assert!(run.code == 2 && run.stderr.contains(cause), "{text}: {}", run.stderr);
    }
}

#[test]
fn symmetries_put_the_covariant_on_a_wall() {
    let cases = [
        ("[1,sqrt(2),sqrt(2),1]", 0),
        ("x^3+sqrt(2)*y^3", -4),
        ("(2x+y)^5+100*sqrt(3)*y^5", 0),
        ("[1,i,5,i,1]", 0),
    ];
    for (text, discriminant) in cases {
        assert_eq!(
            by_covariant(&form(text, discriminant)).position(),
            Some(Position::Boundary),
            "{text}"
        );
    }
    // This covariant is j, but no symmetry shows it.
    let accidental = form("(x^3+y^3)*(x^4+sqrt(2)*x^3*y-6x^2*y^2-sqrt(2)*x*y^3+y^4)", 0);
    let found = by_covariant(&accidental);
    assert!(
        found.position() == Some(Position::NearBoundary)
            && found.distance().unwrap().to_f64() < 1e-300
    );
}

#[test]
fn the_bounds_and_the_orbit_are_certified() {
    let limits = Limits::default();
    for (text, discriminant) in
        [("[1.5,sqrt(2),3,7]", 0), ("[1,0.3+i,3,70]", -19), ("[1,0.3+i,3,7,2,1]", 0)]
    {
        let given = form(text, discriminant);
        let found = radical::covariants_with_bounds(&given, 8, &limits).unwrap();
        let (bounds, size) = (found.bounds().unwrap(), given.size(15));
        assert!(
            bounds.size_lower.upper() < size.lower() && size.upper() < bounds.size_upper.lower()
        );
        assert_verifies(&found.certificate());
        // Hutz and Stoll's Algorithm 5.1 gives the same minimum.
        let Ok(found) = found.clone().within(&bounds.radius_size.upper(), &limits) else {
            assert!(discriminant == 0 && text.contains('i'));
            continue;
        };
        let sizes = found
            .orbit()
            .unwrap()
            .points()
            .iter()
            .map(|x| given.act(x.substitution()).unwrap().size(15));
        assert_eq!(
            sizes.min_by_key(|x| x.lower()),
            Some(least(&given, Measure::Size).form().size(15))
        );
        if discriminant == 0 {
            assert_verifies(&found.certificate());
        }
    }
}

/// Two forms of its orbit have sizes that differ by about 10⁻⁵⁰.
const NEAR_TIE: &str =
    "(2x+y)^4+16y^4+(sqrt(2)-1.41421356237309504880168872420969807856967187537694)*x*y^3";

#[test]
fn a_near_tie_has_a_proved_gap() {
    let given = form(NEAR_TIE, 0);
    let exact = least(&given, Measure::Size);
    let mut limits = Limits::default();
    limits.precision = 128;
    let found = radical::reduce(&given, Measure::Size, &limits).unwrap();
    let gap = found.gap().unwrap().upper();
    assert!(!found.is_minimal() && gap < 1e-30);
    assert!(found.form().size(80).upper() <= exact.form().size(80).lower() + gap);
    let statement =
        sl2red::verify(&found.certificate(), &Limits::default()).unwrap().statement().to_owned();
    assert!(statement.contains("is within"), "{statement}");
    assert_forgery_fails(&found.certificate(), |json| json["claim"]["minimal"] = true.into());
    let run = sl2red(&["reduce", NEAR_TIE, "--max-precision", "128"]);
    assert!(run.code == 0 && run.stdout.contains("near tie"), "{}", run.stdout);
}

/// Gives a certificate the claim of another form of the orbit, with moves that lead to it.
fn redirect(json: &mut Value, found: &Reduction, step: &Matrix) {
    let ring = found.input().ring();
    let entry = |x: &Value| Element::from(x.as_str().unwrap().parse::<i64>().unwrap());
    let rows = &json["evidence"]["moves"][1];
    let [a, b, c, d] = [&rows[0][0], &rows[0][1], &rows[1][0], &rows[1][1]].map(entry);
    let written = |m: Matrix| {
        json!([[m.a.a.to_string(), m.b.a.to_string()], [m.c.a.to_string(), m.d.a.to_string()]])
    };
    json["evidence"]["moves"][1] = written(Matrix { a, b, c, d }.mul(step, ring));
    let (claim, other) = (&mut json["claim"], found.form().act(step).unwrap());
    claim["matrix"] = written(found.matrix().mul(step, ring));
    let terms = other
        .terms()
        .into_iter()
        .map(|x| x.into_iter().map(|(q, m)| [q.to_string(), m.to_string()]).collect());
    claim["exact_form"] = json!(terms.collect::<Vec<Vec<_>>>());
    claim["form"] = json!(vec![["-1e9", "1e9"]; other.degree() + 1]);
    (claim["size"], claim["height_squared"]) = (json!(["0", "1e30"]), json!(["0", "1e30"]));
}

#[test]
fn only_a_near_tie_is_complete() {
    // The release writes near ties at every limit on precision, and they stay complete.
    for (precision, text) in [(1, NEAR_TIE), (100, NEAR_TIE), (53, &format!("10^30*({NEAR_TIE})"))]
    {
        let mut limits = Limits::default();
        limits.precision = precision;
        for by in MEASURES {
            let found = radical::reduce(&form(text, 0), by, &limits).unwrap();
            assert!(by == Measure::Height || found.gap().is_some());
            assert_verifies(&found.certificate());
        }
    }
    // Each of these gaps is true, but no other form of the orbit is nearly as small.
    let found = least(&form("[1.5,sqrt(2),3,7]", 0), Measure::Size);
    let mut json = serde_json::to_value(found.certificate()).unwrap();
    json["claim"]["minimal"] = false.into();
    for gap in ["0", "1e-40", "14"] {
        json["claim"]["gap"] = json!(["0", gap]);
        let run = sl2red_reading(&["verify", "-"], json.to_string());
        assert!(run.code == 3 && run.stdout.contains("not that of a near tie"), "{}", run.stdout);
    }
    // A form that is larger by about 10⁻⁹, which every precision shows.
    let found = least(&form("(2x+y)^4+16y^4+(sqrt(2)-1.4142135623)*x*y^3", 0), Measure::Size);
    let codes =
        [[[1, 1], [0, 1]], [[1, -1], [0, 1]], [[1, 0], [1, 1]], [[1, 0], [-1, 1]]].map(|step| {
            let mut json = serde_json::to_value(found.certificate()).unwrap();
            redirect(&mut json, &found, &step.into());
            (json["claim"]["minimal"], json["claim"]["gap"]) = (false.into(), json!(["0", "1e-7"]));
            sl2red_reading(&["verify", "-"], json.to_string()).code
        });
    assert!(codes.contains(&3) && !codes.contains(&0), "{codes:?}");
}

#[test]
fn a_form_that_is_not_least_is_caught_however_near() {
    let found = least(&form(NEAR_TIE, 0), Measure::Size);
    let mut reasons = Vec::new();
    for step in [[[1, 1], [0, 1]], [[1, -1], [0, 1]], [[1, 0], [1, 1]], [[1, 0], [-1, 1]]] {
        reasons.push(assert_forgery_fails(&found.certificate(), |json| {
            redirect(json, &found, &step.into())
        }));
    }
    let count = |cause| reasons.iter().filter(|reason| reason.contains(cause)).count();
    assert_eq!((count("something smaller"), count("threshold is too low")), (1, 3), "{reasons:?}");
}

#[test]
fn forged_certificates_fail() {
    let enclosures = [
        "form",
        "input_size",
        "input_height_squared",
        "size",
        "height_squared",
        "z",
        "z0",
        "theta",
    ];
    for (text, discriminant) in
        [("[1.5,sqrt(2),3,70]", 0), ("[1,0.3+i,3,7]", 0), ("[1,0.3+i,3,7]", -19)]
    {
        let given = form(text, discriminant);
        let values = radical::covariants(&given, 10, &Limits::default()).unwrap().certificate();
        let certificates = [
            least(&given, Measure::Height).certificate(),
            by_covariant(&given).certificate(),
            values,
        ];
        for certificate in &certificates {
            assert_claim_is_checked(certificate, &enclosures);
            for name in ["size", "height_squared"] {
                for wrong in [["0", "1"], ["1e8", "1e9"]] {
                    assert_forgery_fails(certificate, |json| json["claim"][name] = json!(wrong));
                }
            }
        }
        assert_forgery_fails(&certificates[1], |json| json["claim"]["form"][1] = json!(["0", "0"]));
        let damages: [(&str, Value); 6] = [
            ("/threshold", "1".into()),
            ("/exponent", 3.into()),
            ("/rounded/0/0", if discriminant == 0 { json!("1") } else { json!(["1", "0"]) }),
            ("/rounded", json!([])),
            ("/cover/tree", "d".into()),
            ("/ball/discs/0/0/0", "1p9".into()),
        ];
        for (path, value) in damages {
            let path = format!("/evidence/search{path}");
            assert_forgery_fails(&certificates[0], |json| {
                *json.pointer_mut(&path).unwrap() = value
            });
        }
        assert_forgery_fails(&certificates[0], |json| {
            drop(json["evidence"].as_object_mut().unwrap().remove("search"))
        });
    }
    // √4 − 2 has terms, but is zero, and so is this multiple of a square times a cubic.
    let repeated =
        radical::covariants(&form("(x-y)^2*(x^3+2y^3)", 0), 5, &Limits::default()).unwrap();
    let reason = assert_forgery_fails(&repeated.certificate(), |json| {
        let zero = |q: i32| json!([[(-2 * q).to_string(), "1"], [q.to_string(), "4"]]);
        json["claim"]["input"] = [1, -2, 1, 2, -4, 2].map(zero).into();
        for name in ["size", "height_squared", "theta"] {
            json["claim"][name] = json!(["-1", "1"]);
        }
    });
    assert!(reason.contains("first coefficient"), "{reason}");
}

#[test]
fn a_search_that_is_cut_short_says_so() {
    let mut limits = Limits::default();
    limits.effort = 2;
    let found = radical::reduce(&form("[1,sqrt(2),3,7000]", -7), Measure::Size, &limits).unwrap();
    assert!(!found.is_minimal() && found.gap().is_none());
    assert_eq!(
        sl2red::verify(&found.certificate(), &Limits::default()).unwrap().unproved().len(),
        1
    );
}

#[test]
fn the_command_line_takes_any_coefficients_and_keeps_exact_ones_exact() {
    let result = |arguments: &[&str]| {
        let run = sl2red(&[arguments, &["--json"]].concat());
        assert_eq!(run.code, 0, "{arguments:?}: {}", run.stderr);
        run.json().remove(0)
    };
    assert_eq!(result(&["reduce", "[1.5,sqrt(2),3,7]"])["minimal"], true);
    assert_eq!(result(&["reduce", "[1,0.3+i,3,70]", "--ring", "-19"])["minimal"], true);
    assert_eq!(result(&["reduce", "[1,sqrt(2)+sqrt(-3),3,70]"])["ring"], "-3");
    assert_eq!(result(&["reduce", "[1,sqrt(2)*sqrt(8),3,70]"]), result(&["reduce", "[1,4,3,70]"]));
    assert_eq!(result(&["reduce", "[1,0.3+i,3,70]"])["input"][1], json!(["3/10", "1"]));
    // What is printed can be read back.
    let given = form("x^3/(sqrt(2)+sqrt(3)+i) - sqrt(-2/3)*x*y^2 + (w-sqrt(5))*y^3", -19);
    assert_eq!(form(&given.to_string(), -19), given);
    let many: Vec<String> = (2..600).map(|m| format!("sqrt({m})")).collect();
    for text in
        [format!("[1,2,3,{}]", many.join("+")), format!("[1,2,3,1/({})]", many[..60].join("+"))]
    {
        assert_eq!(sl2red(&["reduce", &text]).code, 3);
    }
}

#[test]
#[ignore = "needs gp"]
fn pari_finds_the_same_covariant_and_size() {
    let text = "1.5*x^5+sqrt(2)*x^4-3*x^2+sqrt(7/3)*x+70";
    let found = least(&form(text, 0), Measure::Size);
    let z = radical::covariants(found.input(), 30, &Limits::default()).unwrap().z().clone();
    let Matrix { a, b, c, d } = found.matrix();
    let (a, b, c, d, t, u) = (&a.a, &b.a, &c.a, &d.a, z.re.lower(), z.u.lower());
    let script = format!(
        "default(realprecision, 60); f = {text}; r = polroots(f); t = {t}; u = {u};
         size(m) = norml2(Vec(sum(k = 0, 5, polcoef(f, k) * (m[1]*x + m[2])^k * (m[3]*x + m[4])^(5-k))));
         best = oo; forvec(m = vector(4, k, [-6, 6]), if(m[1]*m[4] - m[2]*m[3] == 1, best = min(best, size(m))));
         print(abs(best - size([{a}, {b}, {c}, {d}])) < 1e-40, abs(best - {}) < 1e-20);
         print(abs(sum(k = 1, 5, u^2/(norm(r[k] - t) + u^2)) - 5/2) < 1e-28, abs(sum(k = 1, 5, (r[k] - t)/(norm(r[k] - t) + u^2))) < 1e-28);",
        found.form().size(30).lower()
    );
    assert_eq!(gp(&script), "11\n11\n");
}

/// Whether the minima are those of the plane or of space depends on the form, not on how it is written.
#[test]
fn the_bounds_of_a_real_form_and_of_its_multiple_by_i_are_not_exchanged() {
    let certified = |factor: &str| {
        let form = format!("{factor}*(x^2 + x*y + sqrt(2)*y^2)^2*(x^2 + 3*y^2)");
        let run = crate::common::sl2red(&[
            "covariant",
            &form,
            "--ring",
            "Z",
            "--digits",
            "3",
            "--certificate",
            "-",
        ]);
        run.stdout.parse::<sl2red::Certificate>().expect(&run.stderr)
    };
    let certificates = ["1", "sqrt(-1)"].map(certified);
    let inputs =
        certificates.each_ref().map(|x| serde_json::to_value(x).unwrap()["claim"]["input"].clone());
    for (certificate, other) in certificates.iter().zip(inputs.iter().rev()) {
        crate::common::assert_verifies(certificate);
        crate::common::assert_forgery_fails(certificate, |json| {
            json["claim"]["input"] = other.clone()
        });
    }
}
