//! Enclosures of z(F), z₀(F), θ(F) and the bounds of Hutz and Stoll.

use crate::common::*;
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::form::covariant::{Covariants, PointEnclosure, covariants, covariants_with_bounds};
use sl2red::rug::ops::Pow;
use sl2red::rug::{Float, Rational};
use sl2red::{Element, Enclosure, ErrorKind, Form, Limits, Matrix, Measure, Ring};

const BITS: u32 = 1000;

fn form(text: &str, discriminant: i64) -> Form {
    sl2red::syntax::parse_form(text, Some(ring(discriminant)), None, &Limits::default()).unwrap()
}

fn decimal(text: &str) -> Float {
    Float::with_val(BITS, Float::parse(text.replace(" E", "e")).unwrap())
}

fn middle(x: &Enclosure) -> Float {
    Float::with_val(BITS, (x.lower() + x.upper()) / 2u8)
}

/// Asserts that a number which is right to 38 digits is in an enclosure that has 30.
#[track_caller]
fn assert_encloses(enclosure: &Enclosure, x: &Float) {
    let x = x.to_rational().unwrap();
    let unit = |digits: i32| Rational::from(10).pow(-digits) * x.clone().abs().max(1.into());
    assert!(
        enclosure.lower() - unit(38) <= x && x <= enclosure.upper() + unit(38),
        "{enclosure} {}",
        x.to_f64()
    );
    assert!(enclosure.width() <= unit(30), "{enclosure}");
}

#[track_caller]
fn assert_point(point: &PointEnclosure, [re, im, u]: &[Float; 3]) {
    [(&point.re, re), (&point.im, im), (&point.u, u)]
        .into_iter()
        .for_each(|(x, y)| assert_encloses(x, y));
}

#[track_caller]
fn enclosed(form: &Form, digits: usize) -> Covariants {
    let found = covariants(form, digits, &Limits::default()).unwrap();
    assert_verifies(&found.certificate());
    found
}

#[track_caller]
fn bounded(form: &Form, digits: usize) -> Covariants {
    let found = covariants_with_bounds(form, digits, &Limits::default()).unwrap();
    assert_verifies(&found.certificate());
    found
}

/// Two roots are 10⁻¹⁸⁰⁰ apart, and no matrix spreads them.
#[test]
fn a_very_tight_pair_of_roots_is_isolated() {
    let form = "x^10-2*(10^300*x-y)^2*y^8".parse().unwrap();
    let values = sl2red::form::covariant::covariants(&form, 20, &Limits::default()).unwrap();
    assert_verifies(&values.certificate());
}

#[test]
fn example_5_2_of_hutz_and_stoll() {
    let run = sl2red(&["covariant", "-2x^3+2x^2y+3xy^2+127y^3", "--json"]);
    let json = &run.json()[0];
    for (path, printed, unit) in [
        ("/z/re", 0.17501, 1e-5),
        ("/z/u", 3.99543, 1e-5),
        ("/bounds/radius_size", 28.0049, 1e-4),
        ("/bounds/simple_radius_size", 31.5022, 1e-4),
        ("/bounds/radius_height", 111.891, 1e-3),
    ] {
        for end in json.pointer(path).unwrap().as_array().unwrap() {
            assert!(
                (end.as_str().unwrap().parse::<f64>().unwrap() - printed).abs() < unit / 2.0,
                "{path}"
            );
        }
    }
    assert_eq!((run.code, &json["bounds"]["wide"]), (0, &json!([])));
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_values_are_enclosed() {
    let cases = reference_cases("covariants.jsonl");
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let text = |name: &str| case[name].as_str().unwrap();
        let found = enclosed(&form(text("form"), text("ring").parse().unwrap_or(0)), 30);
        assert_point(found.z(), &["re", "im", "u"].map(|name| decimal(text(name))));
        assert_encloses(found.theta(), &decimal(text("theta")));
    }
}

#[test]
#[ignore = "needs gp"]
fn pari_finds_the_same_points() {
    // z₀ is the first step, from other weights, of an iteration whose fixed point is z.
    let script = "default(realprecision, 70);
        point(r, c) = my(t = c * r / vecsum(c)); [t, sqrt(c * apply(norm, r - vectorv(#r, k, t)) / vecsum(c))];
        show(z) = print(real(z[1]) * 1., \",\", imag(z[1]) * 1., \",\", z[2]);
        go(g) = my(r = polroots(g), n = #r, z = point(r, vector(n, k, abs(subst(g', x, r[k]))^(-2/(n-2))))); \
            show(z); for(s = 1, 1500, z = point(r, vector(n, k, 1 / (norm(r[k] - z[1]) + z[2]^2)))); show(z); \
            print(norm(pollead(g)) * prod(k = 1, n, (norm(r[k] - z[1]) + z[2]^2) / z[2]));\n";
    let cases =
        [("3*x^5-x^4+7*x^2+x-20", 0), ("x^7/3+5*x^3-x+11", 0), ("(2+w)*x^6+w*x^4-9*x+7-3*w", -23)];
    let calls = cases.map(|(g, d)| format!("w = ({d} % 2 + sqrt({d})) / 2; go({g});\n"));
    let output = gp(&(script.to_owned() + &calls.concat()));
    let mut lines = output.lines().map(|line| line.split(',').map(decimal).collect::<Vec<_>>());
    for (g, discriminant) in cases {
        let found = enclosed(&form(g, discriminant), 30);
        assert_point(found.z0().unwrap(), &lines.next().unwrap().try_into().unwrap());
        assert_point(found.z(), &lines.next().unwrap().try_into().unwrap());
        assert_encloses(found.theta(), &lines.next().unwrap()[0]);
    }
}

/// γ·ω, for ω in the middle of its enclosure.
fn moved(ring: Ring, m: &Matrix, point: &PointEnclosure) -> [Float; 3] {
    type Complex = [Float; 2];
    let discriminant = ring.discriminant().unwrap_or(0);
    let embed = |x: &Element| -> Complex {
        let half = Float::with_val(BITS, &x.b) / 2u8;
        [
            half.clone() * (discriminant & 1) + &x.a,
            half * Float::with_val(BITS, -discriminant).sqrt(),
        ]
    };
    let times_conjugate = |[p, q]: &Complex, [r, s]: &Complex| -> Complex {
        [p.clone() * r + q.clone() * s, q.clone() * r - p.clone() * s]
    };
    let (t_bar, u) = ([middle(&point.re), -middle(&point.im)], middle(&point.u));
    let [a, b, c, d] = [&m.a, &m.b, &m.c, &m.d].map(embed);
    let [top, bottom] = [(&a, b), (&c, d)].map(|(slope, [p, q])| {
        let [r, s] = times_conjugate(slope, &t_bar);
        [p + r, q + s]
    });
    let product = |x, y, k: usize| {
        times_conjugate(x, &bottom)[k].clone() + u.clone().square() * &times_conjugate(y, &c)[k]
    };
    let scale = product(&bottom, &c, 0);
    [product(&top, &a, 0) / &scale, product(&top, &a, 1) / &scale, u.clone() / scale]
}

#[test]
fn z_and_z0_are_equivariant_and_theta_is_invariant() {
    let mut rng = Rng::with_seed(1);
    for discriminant in [0, 0, 0, -3, -4, -7, -16, -20, -163] {
        let ring = ring(discriminant);
        let random = [3, 4, 5, 8].map(|degree| random_form(&mut rng, ring, degree, 30));
        let special = ["(x-3y)^3(x^2+y^2)^2y(x+y)", "xy(x^3+5y^3-x^2y)/7"]
            .map(|text| form(text, discriminant));
        for form in random.iter().chain(&special) {
            let factors = rng.usize(1..20);
            let matrix = random_matrix(&mut rng, ring, factors);
            let (found, image) = (enclosed(form, 30), enclosed(&form.act(&matrix).unwrap(), 45));
            assert_point(found.z(), &moved(ring, &matrix, image.z()));
            assert_encloses(found.theta(), &middle(image.theta()));
            assert_eq!(found.z0().is_some(), form.degree() != 9);
            if let (Some(z0), Some(other)) = (found.z0(), image.z0()) {
                assert_point(z0, &moved(ring, &matrix, other));
                assert!(
                    form.degree() > 4
                        || z0.u.contains(&middle(&enclosed(form, 45).z().u).to_rational().unwrap())
                );
            }
        }
    }
}

#[test]
fn the_rungs_agree() {
    let mut rng = Rng::with_seed(2);
    for discriminant in [0, -4, -19] {
        let form = random_form(&mut rng, ring(discriminant), 7, 1000);
        let found = [6, 30, 2000].map(|digits| enclosed(&form, digits));
        assert!(found[0].certificate().to_string().contains("\"bits\":53"));
        let numbers = |x: &Covariants| {
            [&x.z().re, &x.z().im, &x.z().u, &x.z0().unwrap().u, x.theta()].map(Clone::clone)
        };
        for pair in found.windows(2) {
            for (wide, narrow) in numbers(&pair[0]).iter().zip(&numbers(&pair[1])) {
                assert!(wide.contains(&narrow.lower()) && wide.contains(&narrow.upper()));
            }
        }
        assert!(
            found[2].theta().width() * Rational::from(10).pow(2000) <= found[2].theta().lower()
        );
    }
}

#[test]
fn known_values_of_epsilon() {
    // For xⁿ − yⁿ the infimum is the limit toward a root, Π(1 − cos(2πk/n))/2 = n²/2ⁿ.
    for (text, discriminant, expected) in
        [("x^5-2y^5", 0, (25, 32)), ("x^7-y^7", -4, (49, 128)), ("x^3+5y^3", -3, (1, 1))]
    {
        let found = bounded(&form(text, discriminant), 40);
        let bounds = found.bounds().unwrap();
        assert!(bounds.epsilon.as_ref().unwrap().contains(&expected.into()), "{text}");
        assert!(bounds.wide().is_empty(), "{text}");
    }
}

/// The least values of R/θ at the distance δ from z(F), and of R/(θ·coshⁿ⁻²) anywhere, on a grid in
/// the upper half plane, for a form over Z with these roots.
fn least_on_grid(roots: &[(f64, f64)], z: (f64, f64), cosh: f64) -> (f64, f64) {
    let r = |(t, u): (f64, f64)| {
        roots.iter().map(|(a, b)| ((a - t).powi(2) + b * b + u * u) / u).product::<f64>()
    };
    let on_circle = |cosh: f64, steps: u32| {
        let sinh = (cosh * cosh - 1.0).sqrt();
        let points =
            (0..steps).map(|k| (f64::from(k) * std::f64::consts::TAU / f64::from(steps)).sin_cos());
        let point = |(sin, cos): (f64, f64)| {
            (z.0 + z.1 * sinh * sin / (cosh - sinh * cos), z.1 / (cosh - sinh * cos))
        };
        points.map(|angle| r(point(angle)) / r(z)).fold(f64::MAX, f64::min)
    };
    let circles = (0..60).map(|k| (f64::from(k) / 20.0).cosh());
    let ratios = circles.map(|cosh| on_circle(cosh, 1500) / cosh.powi(roots.len() as i32 - 2));
    (on_circle(cosh, 50_000), ratios.fold(f64::MAX, f64::min))
}

#[test]
fn a_grid_search_finds_the_same_minima() {
    let form = form("(x^2+4y^2)(x^2-2xy+2y^2)(x^2+6xy+10y^2)", 0);
    let roots = [(0.0, 2.0), (0.0, -2.0), (1.0, 1.0), (1.0, -1.0), (-3.0, 1.0), (-3.0, -1.0)];
    let found = bounded(&form, 20);
    let (bounds, z) = (found.bounds().unwrap(), (found.z().re.to_f64(), found.z().u.to_f64()));
    let agrees = |grid: f64, proved: f64| (1.0 - 1e-12..1.002).contains(&(grid / proved));
    let (at_distance, epsilon) = least_on_grid(&roots, z, bounds.cosh_distance.to_f64());
    assert!(agrees(at_distance, bounds.epsilon_at_distance.to_f64()));
    assert!(agrees(epsilon, bounds.epsilon.as_ref().unwrap().to_f64()));
    let level = 32.0 * form.size().to_f64() / found.theta().to_f64();
    assert!(agrees(least_on_grid(&roots, z, bounds.radius_size.to_f64()).0, level));
}

#[test]
fn a_grid_search_finds_the_epsilon_of_quartics() {
    let real = |list: [f64; 4]| list.map(|x| (x, 0.0));
    for (text, roots) in [
        ("x(x-y)(x-2y)(x+9y)", real([0.0, 1.0, 2.0, -9.0])),
        ("x(x-y)(x^2-8xy+17y^2)", [(0.0, 0.0), (1.0, 0.0), (4.0, 1.0), (4.0, -1.0)]),
        (
            "(x^2-y^2)(x^2+2y^2)",
            [(1.0, 0.0), (-1.0, 0.0), (0.0, 2f64.sqrt()), (0.0, -(2f64.sqrt()))],
        ),
        ("(x^2+y^2)(x^2-8xy+17y^2)", [(0.0, 1.0), (0.0, -1.0), (4.0, 1.0), (4.0, -1.0)]),
        ("(x^2+9y^2)(x^2+16y^2)", [(0.0, 3.0), (0.0, -3.0), (0.0, 4.0), (0.0, -4.0)]),
    ] {
        let found = bounded(&form(text, 0), 50);
        let (bounds, z) = (found.bounds().unwrap(), (found.z().re.to_f64(), found.z().u.to_f64()));
        let ratio = least_on_grid(&roots, z, 1.0).1 / bounds.epsilon.as_ref().unwrap().to_f64();
        assert!((1.0 - 1e-12..1.002).contains(&ratio) && bounds.wide().is_empty(), "{text}");
        assert_forgery_fails(&found.certificate(), |json| {
            json["claim"]["bounds"]["epsilon"] = json!(["0.5", "0.5"])
        });
    }
    // In space, the close roots 3i and 4i count as well: the cosine between them is 47/49.
    let found = bounded(&form("(x^2+9y^2)(x^2+16y^2)", -4), 50);
    assert!(found.bounds().unwrap().epsilon.as_ref().unwrap().contains(&(192, 2401).into()));
}

#[test]
fn theorem_4_7_holds() {
    let (mut rng, limits) = (Rng::with_seed(3), Limits::default());
    let random =
        [(0, 4), (0, 5), (0, 6), (0, 6), (0, 9), (-7, 3), (-4, 5)].map(|(discriminant, degree)| {
            let form = random_form(&mut rng, ring(discriminant), degree, 30);
            form.act(&random_matrix(&mut rng, form.ring(), degree % 3)).unwrap()
        });
    let special = [
        "x^3+y^3",
        "x^3+(2*10^60+1)y^3",
        "(x-3y)^3(x^2+y^2)^2y(x+y)",
        "x^6+y^6",
        "[21,42,189,42,-126,-588,441]",
    ]
    .map(|text| form(text, 0));
    for form in random.iter().chain(&special) {
        let found = bounded(form, 60);
        let bounds = found.bounds().unwrap();
        assert!(bounds.wide().is_empty(), "{form}");
        assert!(
            bounds.size_lower.lower() <= form.size() && form.size() <= bounds.size_upper.upper()
        );
        assert!(
            bounds
                .simple_radius_size
                .iter()
                .all(|simple| simple.upper() >= bounds.radius_size.lower())
        );
        for (by, radius) in
            [(Measure::Size, &bounds.radius_size), (Measure::Height, &bounds.radius_height)]
        {
            let least = enclosed(sl2red::reduce(form, by, &limits).unwrap().form(), 90);
            let [re, im, u] = [&least.z().re, &least.z().im, &least.z().u].map(middle);
            let cosh = (re.square() + im.square() + u.clone().square() + 1u8) / u / 2u8;
            assert!(cosh <= radius.upper(), "{form}");
        }
    }
}

#[test]
fn a_degenerate_minimum_is_enclosed_and_named_as_wide() {
    // Two pairs of opposite real roots: the infimum is attained along a whole curve.
    let mut limits = Limits::default();
    limits.effort = 30_000;
    let found = covariants_with_bounds(&form("x^5y-xy^5", 0), 30, &limits).unwrap();
    let bounds = found.bounds().unwrap();
    assert_eq!(bounds.wide(), ["epsilon", "simple_radius_size", "simple_radius_height"]);
    let epsilon = bounds.epsilon.as_ref().unwrap();
    assert!(epsilon.contains(&1.into()) && epsilon.width() < 0.3, "{epsilon}");
    assert_verifies(&found.certificate());
    assert_forgery_fails(&found.certificate(), |json| json["claim"]["bounds"]["wide"] = json!([]));
}

/// The paths of the enclosures in a claim.
fn enclosures(value: &Value, path: String) -> Vec<String> {
    match value {
        Value::Object(map) => {
            map.iter().flat_map(|(name, x)| enclosures(x, format!("{path}/{name}"))).collect()
        }
        Value::Array(list) if list.len() == 2 && list[0] != list[1] => vec![path],
        _ => Vec::new(),
    }
}

#[test]
fn forged_certificates_fail() {
    let certificate = bounded(&form("[3,-1,0,7,1,-20]", 0), 12).certificate();
    assert_claim_is_checked(&certificate, &["z", "z0", "bounds"]);
    let paths = enclosures(&serde_json::from_str(certificate.claim()).unwrap(), "/claim".into());
    assert_eq!(paths.len(), 14);
    for (path, factor) in paths.iter().flat_map(|path| [(path, 1.0 - 1e-9), (path, 1.0 + 1e-9)]) {
        assert_forgery_fails(&certificate, |json| {
            for end in json.pointer_mut(path).unwrap().as_array_mut().unwrap() {
                *end =
                    format!("{:e}", end.as_str().unwrap().parse::<f64>().unwrap() * factor).into();
            }
        });
    }
    for name in ["z0", "bounds"] {
        assert_forgery_fails(&certificate, |json| {
            drop(json["claim"].as_object_mut().unwrap().remove(name))
        });
    }
    assert_forgery_fails(&certificate, |json| json["claim"]["bounds"]["digits"] = 40.into());
    for name in ["epsilon_at_distance", "radius_size", "radius_height", "epsilon"] {
        let forge = |damage: &dyn Fn(&mut Value)| {
            assert_forgery_fails(&certificate, |json| {
                damage(&mut json["evidence"]["bounds"][name])
            });
        };
        forge(&|minimum| minimum["cover"] = Value::Null);
        forge(&|minimum| minimum["witness"] = json!({"near": ["1p-3", "1p-3", "0p0"]}));
        forge(&|minimum| minimum["cover"]["basins"] = json!([]));
        forge(&|minimum| minimum["cover"]["basins"][0][1] = "1p3".into());
        for tree in ["", "ee", "ff", "qq", "bb", "sss"] {
            forge(&|minimum| minimum["cover"]["tree"] = tree.into());
        }
        forge(&|minimum| {
            minimum["cover"]["tree"] =
                minimum["cover"]["tree"].as_str().unwrap().replace('b', "q").into()
        });
    }
}

#[test]
fn bad_requests_are_refused() {
    let (cubic, mut limits) = (form("x^3+2y^3", 0), Limits::default());
    let refusal = |form: &Form, digits, limits: &Limits| {
        covariants_with_bounds(form, digits, limits).unwrap_err()
    };
    assert!(refusal(&form("x^2(x^2+y^2)", 0), 10, &limits).message().contains("unstable"));
    assert_eq!(refusal(&cubic, 0, &limits).kind(), ErrorKind::Input);
    assert!(refusal(&cubic, 200_000, &limits).message().contains("Limits::digits"));
    limits.effort = 10;
    assert!(refusal(&cubic, 10, &limits).message().contains("Limits::effort"));
    limits.precision = 100;
    assert!(refusal(&cubic, 50, &limits).message().contains("Limits::precision"));
    assert_eq!(sl2red(&["covariant", "x^2+y^2"]).code, 2);
}
