//! The points of an orbit within a distance of j.

use std::collections::BTreeSet;

use crate::common::*;
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::form::covariant::{Covariants, covariants};
use sl2red::hyperbolic::{self, Orbit, Point};
use sl2red::rug::Rational;
use sl2red::syntax::{parse_form, parse_point};
use sl2red::{Element, Limits, Matrix, Ring};

fn of_form(text: &str, discriminant: i64, bound: &str) -> Covariants {
    let limits = Limits::default();
    let form = parse_form(text, Some(ring(discriminant)), None, &limits).unwrap();
    covariants(&form, 12, &limits).unwrap().within(&bound.parse().unwrap(), &limits).unwrap()
}

fn of_point(text: &str, discriminant: i64, bound: &str) -> hyperbolic::Reduction {
    let limits = Limits::default();
    let point = parse_point(text, Some(ring(discriminant)), &limits).unwrap();
    hyperbolic::reduce(&point, &limits).unwrap().within(&bound.parse().unwrap(), &limits).unwrap()
}

fn rounded(coordinates: [f64; 3]) -> [i64; 3] {
    coordinates.map(|x| (x * 1e6 + 0.37).floor() as i64)
}

fn listed(orbit: &Orbit) -> Vec<[i64; 3]> {
    orbit.points().iter().map(|x| rounded(x.enclosures().each_ref().map(|x| x.to_f64()))).collect()
}

/// The images (a·ω + b)(c·ω + d)⁻¹ within the bound, over all matrices with small entries.
fn brute_force(ring: Ring, [x, y, u]: [f64; 3], bound: f64, reach: f64) -> BTreeSet<[i64; 3]> {
    let d = ring.discriminant().unwrap_or(0);
    let w = [(d & 1) as f64 / 2.0, (-d as f64).sqrt() / 2.0];
    let (span, rows) = (2 * reach as i64 + 1, if d == 0 { 0 } else { (reach / w[1]) as i64 });
    let small: Vec<(Element, [f64; 2])> = (-rows..=rows)
        .flat_map(|b| {
            (-span..=span)
                .map(move |a| (Element::new(a, b), [a as f64 + b as f64 * w[0], b as f64 * w[1]]))
        })
        .filter(|(_, [re, im])| re.hypot(*im) <= reach)
        .collect();
    let mul = |p: [f64; 2], q: [f64; 2]| [p[0] * q[0] - p[1] * q[1], p[0] * q[1] + p[1] * q[0]];
    let bar = |p: [f64; 2]| [p[0], -p[1]];
    // A row (a, b) with a·t + b, and its share |a·t + b|² + |a|²·u² of 2u·cosh d.
    let rows: Vec<_> = (small.iter().flat_map(|a| small.iter().map(move |b| (a, b))))
        .map(|(a, b)| {
            let at = mul(a.1, [x, y]);
            let value = [at[0] + b.1[0], at[1] + b.1[1]];
            (a, b, value, mul(value, bar(value))[0] + mul(a.1, bar(a.1))[0] * u * u)
        })
        .filter(|row| row.3 <= 2.0 * u * bound)
        .collect();
    let mut found = BTreeSet::new();
    for (a, b, top, first) in &rows {
        for (c, d, bottom, second) in rows.iter().filter(|row| row.3 + first <= 2.0 * u * bound) {
            if (mul(a.1, d.1)[0] - mul(b.1, c.1)[0] - 1.0).abs() < 1e-9
                && ring.mul(&a.0, &d.0) - &ring.mul(&b.0, &c.0) == Element::from(1)
            {
                let (p, q) = (mul(*top, bar(*bottom)), mul(a.1, bar(c.1)));
                found.insert(rounded(
                    [p[0] + q[0] * u * u, p[1] + q[1] * u * u, u].map(|x| x / second),
                ));
            }
        }
    }
    found
}

/// The entries of a matrix within the bound are at most e^(d/2), for d the sum of two distances to j.
fn assert_is_complete(ring: Ring, z: [f64; 3], orbit: &Orbit) {
    let (bound, cosh) =
        (orbit.bound().to_f64(), (z.iter().map(|x| x * x).sum::<f64>() + 1.0) / (2.0 * z[2]));
    let expected = brute_force(ring, z, bound + 1e-9, 2.0 * (bound * cosh).sqrt());
    let mut found = listed(orbit);
    found.sort_unstable();
    assert_eq!(found, Vec::from_iter(expected), "{ring} {z:?}");
    let distances: Vec<_> = orbit.points().iter().map(|x| x.cosh_distance()).collect();
    assert!(orbit.is_count_proved() && distances.windows(2).all(|x| x[0].lower() <= x[1].upper()));
}

#[test]
fn hutz_and_stolls_example_has_their_counts_and_their_minima() {
    for (bound, count, measure, least) in
        [("143415/10000", 88, 0, 8266), ("233403/10000", 140, 1, 58 * 58)]
    {
        let found = of_form("[-2,2,3,127]", 0, bound);
        let points = found.orbit().unwrap().points();
        assert_eq!(points.len(), count);
        let forms = points.iter().map(|x| found.input().act(x.substitution()).unwrap());
        assert_eq!(
            forms.map(|x| [x.size(), x.height_squared()][measure].clone()).min().unwrap(),
            least
        );
        assert_verifies(&found.certificate());
    }
}

#[test]
fn the_reduced_point_need_not_be_the_nearest() {
    let found = of_point("-2/5+3/10*w+3/10*j", -43, "5");
    let points = found.orbit().unwrap().points();
    let distance =
        |point: &Point| points.iter().find(|x| x.exact() == Some(point)).unwrap().cosh_distance();
    assert!(distance(found.input()).upper() < distance(found.point()).lower());
}

#[test]
fn the_lists_of_points_are_those_of_brute_force() {
    let mut rng = Rng::with_seed(17);
    for discriminant in [0, 0, 0, -3, -4, -7, -8, -12, -15, -19, -20, -43] {
        for denominator in [2, 7] {
            let mut fraction = |low| Rational::from((rng.i32(low..=denominator), denominator));
            let position =
                [fraction(-1), if discriminant == 0 { 0.into() } else { fraction(-1) / 2u8 }];
            let point = match denominator == 2 || discriminant == 0 {
                true => Point::new(ring(discriminant), position, fraction(1)),
                false => Point::cartesian(ring(discriminant), position, fraction(3)),
            };
            let (point, limits) = (point.unwrap(), Limits::default());
            let bound = Rational::from((if discriminant == 0 { 41 } else { 5 }, 2));
            let found =
                hyperbolic::reduce(&point, &limits).unwrap().within(&bound, &limits).unwrap();
            assert_is_complete(
                point.ring(),
                point.enclosures(15).map(|x| x.to_f64()),
                found.orbit().unwrap(),
            );
            assert_verifies(&found.certificate());
        }
    }
}

#[test]
fn the_lists_of_covariants_are_those_of_brute_force() {
    let cases = [
        ("[3,-1,4,1,-5,9]", 0, "9"),
        ("[1,3+w,7,4w]", -19, "3"),
        ("[1,w,0,2,1+w]", -20, "3"),
        ("(x^2+y^2)^2*(x^3+2y^3)", -7, "2"),
        // Stabilisers of order 2 and 3, by a symmetry, by an axis, and at a rational point.
        ("x^21+y^21", 0, "7/3"),
        ("x^2*y+x*y^2", 0, "5"),
        ("x^3+2y^3", -4, "2"),
        ("x^5+3y^5", -3, "2"),
        ("[1,3,7,7,3,1]", -4, "2"),
        ("(x^3+y^3)*(x^4+x^3*y-6x^2*y^2-x*y^3+y^4)", 0, "4"),
        // Points exactly at the bound.
        ("x^3+8y^3", 0, "5/4"),
        ("x^3+y^3", -3, "3/2"),
        ("x^21+y^21", -3, "1"),
        ("x^21+y^21", -4, "1"),
    ];
    for (text, discriminant, bound) in cases {
        let found = of_form(text, discriminant, bound);
        let z = [&found.z().re, &found.z().im, &found.z().u].map(|x| x.to_f64());
        assert_is_complete(ring(discriminant), z, found.orbit().unwrap());
        assert_verifies(&found.certificate());
    }
}

#[test]
fn the_list_depends_only_on_the_orbit() {
    let (mut rng, limits) = (Rng::with_seed(4), Limits::default());
    for discriminant in [0, -4, -23] {
        let plain = of_form("[2,1,5,-3,4]", discriminant, "3");
        let far = plain.input().act(&random_matrix(&mut rng, ring(discriminant), 30)).unwrap();
        let found = covariants(&far, 12, &limits).unwrap().within(&3.into(), &limits).unwrap();
        let sets = [&plain, &found].map(|x| BTreeSet::from_iter(listed(x.orbit().unwrap())));
        assert_eq!(sets[0], sets[1]);
        let first = &found.orbit().unwrap().points()[0];
        let z =
            covariants(&far.act(first.substitution()).unwrap(), 30, &limits).unwrap().z().clone();
        assert!(first.enclosures()[2].contains(&z.u.lower()));
        assert_verifies(&found.certificate());
    }
}

#[test]
fn a_cusp_costs_little_at_any_depth() {
    for (text, discriminant) in [("(1+w)/2+j/10^40", -20), ("10^40*j", -3), ("1/3+j/10^40", 0)] {
        let found = of_point(text, discriminant, "20");
        assert!(found.orbit().unwrap().points().is_empty());
        assert_verifies(&found.certificate());
    }
}

#[test]
fn a_count_that_cannot_be_proved_is_marked() {
    // z = (1 + √2)·j·(1 + √2) has u + 1/u = 6, and u² is irrational.
    let arguments = ["covariant", "x^4+(577+408*sqrt(2))*y^4", "--no-bounds", "--within", "3"];
    let run = sl2red(&arguments);
    assert!(run.code == 3 && run.stdout.contains("NOT proved"), "{}{}", run.stdout, run.stderr);

    let mut limits = Limits::default();
    limits.precision = 200;
    let form = "x^3+8y^3+x*y^2/10^100".parse().unwrap();
    let found = covariants(&form, 5, &limits).unwrap().within(&(5, 4).into(), &limits).unwrap();
    assert!(!found.orbit().unwrap().is_count_proved());
    assert_eq!(sl2red::verify(&found.certificate(), &limits).unwrap().unproved().len(), 1);
    let reason = assert_forgery_fails(&found.certificate(), |json| {
        json["claim"]["count_proved"] = true.into()
    });
    assert!(reason.contains("within the bound"), "{reason}");
}

#[test]
fn forged_lists_fail() {
    let certificates = [
        of_point("0.3+0.9*j", 0, "3").certificate(),
        of_point("0.3+0.2*i+0.9*j", -7, "3/2").certificate(),
        of_form("[-2,2,3,127]", 0, "3").certificate(),
        of_form("x^3+2y^3", -4, "3/2").certificate(),
        of_form("x^3+8y^3", 0, "9/4").certificate(),
    ];
    for certificate in &certificates {
        assert_claim_is_checked(certificate, &["z", "z0", "theta", "points", "radicand"]);
        let with_points = |change: fn(&mut Vec<Value>)| {
            assert_forgery_fails(certificate, |json| {
                let points = json["claim"]["points"].as_array_mut().unwrap();
                change(points);
                json["claim"]["point_count"] = points.len().into();
            })
        };
        assert!(with_points(|points| drop(points.pop())).contains("missing"));
        assert!(with_points(|points| points.clear()).contains("missing"));
        assert!(with_points(|points| points.insert(0, points[0].clone())).contains("twice"));
        assert!(with_points(|points| points.reverse()).contains("order"));
        with_points(|points| points[0]["matrix"] = points.last().unwrap()["matrix"].clone());
        with_points(|points| points[0]["cosh_distance"] = json!(["1", "1.001"]));
        with_points(|points| points[0]["z"]["u"] = json!(["7", "8"]));
        with_points(|points| points[0]["point"] = json!({"t": "0", "u_squared": "1"}));
        let without_matrices = |json: &mut Value| {
            let evidence = &mut json["evidence"];
            let holder =
                if evidence.get("orbit").is_some() { &mut evidence["orbit"] } else { evidence };
            holder["completions"] = json!([]);
        };
        assert!(assert_forgery_fails(certificate, without_matrices).contains("no matrix"));
        assert_forgery_fails(certificate, |json| {
            json["kind"] = certificate.kind().replace("-orbit", "").into()
        });
    }
    // The stabiliser, and an exact covariant, need their proofs.
    for certificate in &certificates[3..] {
        let reason = assert_forgery_fails(certificate, |json| {
            let walls = &mut json["evidence"]["orbit"]["centre"]["walls"];
            *walls = json!({"near": walls["near"]});
        });
        assert!(reason.contains("not shown to be on a wall"), "{reason}");
    }
    let near = "/evidence/orbit/centre/walls/near/1";
    for radius in ["0p0", "1p-900", "-1p-40"] {
        assert_forgery_fails(&certificates[2], |json| {
            *json.pointer_mut(near).unwrap() = radius.into()
        });
    }
    // A matrix that is far from centred would hide its translates.
    let reason = assert_forgery_fails(&certificates[0], |json| {
        let completions = json["evidence"]["completions"].as_array_mut().unwrap();
        let identity = completions.iter_mut().find(|rows| rows[1][0] == "0").unwrap();
        identity[0][1] = "50".into();
    });
    assert!(reason.contains("centred"), "{reason}");
}

#[test]
fn bad_bounds_and_large_lists_are_refused() {
    for (bound, code, cause) in
        [("0.5", 2, "at least 1"), ("x", 2, "--within"), ("1e30", 3, "--max-effort")]
    {
        let run = sl2red(&["point", "2*i", "--within", bound, "--max-effort", "2000"]);
        assert!(run.code == code && run.stderr.contains(cause), "{bound}: {}", run.stderr);
    }
    let first = of_point("2*j", 0, "5/4").orbit().unwrap().points()[0].substitution().clone();
    assert_eq!(first, Matrix::identity());
}
