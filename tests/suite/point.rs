//! Points and Hermitian forms, moved into the fundamental domain.

use crate::common::*;
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::form::quadratic;
use sl2red::hyperbolic::{Point, Reduction, reduce, reduce_hermitian};
use sl2red::rug::{Integer, Rational};
use sl2red::{Element, Form, Limits, Matrix, Ring};

const RINGS: [i64; 13] = [0, -3, -4, -7, -8, -11, -12, -15, -16, -19, -20, -27, -43];

fn reduced(point: &Point) -> Reduction {
    reduce(point, &Limits::default()).unwrap()
}

/// The point (t + √n·j)/q.
#[derive(Clone)]
struct Plain {
    t: Element,
    n: Integer,
    q: Integer,
}

impl Plain {
    /// Small denominators put many of these on the boundary.
    fn random(rng: &mut Rng, ring: Ring) -> Plain {
        Plain { t: random_element(rng, ring, 6), n: rng.i32(1..9).into(), q: rng.i32(1..9).into() }
    }

    fn point(&self, ring: Ring) -> Point {
        let position = [&self.t.a, &self.t.b].map(|x| Rational::from((x, &self.q)));
        Point::new(ring, position, (&self.n, self.q.square_ref()).into()).unwrap()
    }

    /// (aω + b)(cω + d)⁻¹ = ((aτ + b)·conj(cτ + d) + a·c̄·u² + uj) / |cω + d|².
    fn image(&self, m: &Matrix, ring: Ring) -> Plain {
        let (q, n) = (Element::from(self.q.clone()), Element::from(self.n.clone()));
        let affine = |x, y| ring.mul(x, &self.t) + &ring.mul(y, &q);
        let (above, below) = (affine(&m.a, &m.b), affine(&m.c, &m.d));
        let vertical = ring.mul(&ring.mul(&m.a, &ring.conjugate(&m.c)), &n);
        Plain {
            t: ring.mul(&above, &ring.conjugate(&below)) + &vertical,
            n: self.q.clone().square() * &self.n,
            q: ring.norm(&below) + ring.norm(&m.c) * &self.n,
        }
    }
}

fn command(arguments: &[&str]) -> Value {
    let run = sl2red(&[&["point", "--json"], arguments].concat());
    assert_eq!(run.code, 0, "{}", run.stderr);
    run.json().remove(0)
}

#[test]
fn the_result_depends_only_on_the_orbit() {
    let mut rng = Rng::with_seed(1);
    for ring in RINGS.map(ring) {
        for _ in 0..12 {
            let start = Plain::random(&mut rng, ring);
            let far = start.image(&random_matrix(&mut rng, ring, 4), ring);
            let (plain, result) = (reduced(&start.point(ring)), reduced(&far.point(ring)));
            assert_eq!(plain.point(), result.point());
            assert_eq!(plain.stabiliser_order(), result.stabiliser_order());
            assert_eq!(far.image(result.matrix(), ring).point(ring), *result.point());
            assert_eq!(*reduced(result.point()).matrix(), Matrix::identity());
            assert_verifies(&result.certificate());
        }
    }
}

#[test]
fn brute_force_finds_no_higher_point() {
    let mut rng = Rng::with_seed(2);
    for ring in RINGS.map(ring) {
        let matrices: Vec<_> = (0..40).map(|_| random_matrix(&mut rng, ring, 1)).collect();
        for _ in 0..8 {
            let start = Plain::random(&mut rng, ring);
            let best = start.image(reduced(&start.point(ring)).matrix(), ring);
            let height = |p: &Plain| Rational::from((&p.n, p.q.square_ref()));
            assert!(matrices.iter().all(|m| height(&best.image(m, ring)) <= height(&best)));
        }
    }
}

#[test]
fn over_the_integers_it_is_gauss_reduction() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let (a, b, c) = (rng.i32(1..12), rng.i32(-12..12), rng.i32(1..12));
        let half = |b| [Rational::from((b, 2)), Rational::new()];
        let result =
            reduce_hermitian(Ring::INTEGERS, (a.into(), half(b), c.into()), &Limits::default());
        assert_eq!(result.is_ok(), b * b < 4 * a * c);
        if let Ok(result) = result {
            let gauss = quadratic::reduce(&Form::from_integers([a, b, c]).unwrap()).unwrap();
            let [a, b, c] = [0, 1, 2].map(|k| gauss.form().numerators()[k].a.to_i32().unwrap());
            assert_eq!(result.hermitian(), Some((a.into(), half(b), c.into())));
        }
    }
}

#[test]
fn known_stabilisers() {
    // The vertices of the domains of PSL2(Z), the Picard group and the Eisenstein group.
    for (point, ring, order) in [
        ("i", "Z", 2),
        ("(1+sqrt(-3))/2", "Z", 3),
        ("j", "-4", 4),
        ("(1+i)/2+sqrt(2)/2*j", "-4", 12),
        ("1/2+sqrt(3)/2*j", "-4", 6),
        ("j", "-3", 6),
        ("(1+w)/3+sqrt(6)/3*j", "-3", 12),
    ] {
        let result = command(&[point, "--ring", ring]);
        assert_eq!(
            (&result["stabiliser_order"], &result["position"]),
            (&json!(order), &json!("boundary"))
        );
    }
    assert_eq!(command(&["(1+sqrt(-3))/2"])["point"], json!({"t": "-1/2", "u_squared": "3/4"}));
}

#[test]
fn points_outside_the_field_are_exact() {
    let mut rng = Rng::with_seed(4);
    for d in [-3, -7, -8, -12, -19, -20, -163] {
        for exponent in [1, 2, 3, 12] {
            let scale = Integer::from(Integer::u_pow_u(10, exponent));
            let position = [(); 2].map(|()| Rational::from((rng.i32(1..999), 97)));
            let (x, y, u) = (position[0].to_f64(), position[1].to_f64(), 1.0 / scale.to_f64());
            let point = Point::cartesian(ring(d), position, (1, scale.square()).into()).unwrap();
            let result = reduced(&point);
            assert!(result.point().coordinates().is_none());
            assert_verifies(&result.certificate());
            if exponent < 12 {
                // The height is u/|cω + d|².
                let w = (d.rem_euclid(2) as f64 / 2.0, (-d as f64).sqrt() / 2.0);
                let complex = |z: &Element| (z.a.to_f64() + z.b.to_f64() * w.0, z.b.to_f64() * w.1);
                let (c, e) = (complex(&result.matrix().c), complex(&result.matrix().d));
                let flat = (c.0 * x - c.1 * y + e.0).hypot(c.0 * y + c.1 * x + e.1);
                let height = u / (flat.powi(2) + (c.0.hypot(c.1) * u).powi(2));
                assert!((result.point().enclosures(15)[2].to_f64() / height - 1.0).abs() < 1e-8);
            }
        }
    }
}

#[test]
fn a_wall_is_told_from_a_point_beside_it() {
    // Over Z[√−2] the cell ends at Im τ = √2/2 = 0.70710678118654752440084436210484903928…
    for (last, shift) in [("2", "0"), ("3", "-1")] {
        let point =
            format!("0.7071067811865475244008443621048490{}*i+2*j", format_args!("39{last}"));
        let result = command(&[&point, "--ring", "-8"]);
        assert_eq!(
            (&result["matrix"][0][1], &result["position"]),
            (&json!(["0", shift]), &json!("interior"))
        );
    }
}

#[test]
fn a_point_deep_in_a_singular_cusp_is_placed_and_verified() {
    let mut limits = Limits::default();
    limits.effort = 1000;
    let tiny = Rational::from((1, Integer::from(Integer::u_pow_u(10, 80))));
    for (d, x, y, q) in
        [(-20, 1, 1, 2), (-15, 0, 1, 2), (-12, 1, 1, 2), (-36, 0, 1, 3), (-23, 0, 1, 2)]
    {
        for offset in [Rational::new(), tiny.clone() * 3u8] {
            let position = [Rational::from((x, q)) + offset, (y, q).into()];
            let point = Point::new(ring(d), position, tiny.clone().square()).unwrap();
            let result = reduce(&point, &limits).unwrap();
            assert!(result.point().enclosures(5)[2].upper() < 1e-70);
            assert_verifies(&result.certificate());
        }
    }
}

#[test]
fn a_line_with_no_unimodular_vector_is_left_wherever_it_is_in_the_basis() {
    let result = command(&["(3+4*i)/6+j/10^16", "--ring", "-20", "--max-effort", "200"]);
    assert_eq!(result["radicand"], "5");
}

#[test]
fn huge_discriminants_cost_no_more_effort() {
    let (mut rng, mut limits) = (Rng::with_seed(5), Limits::default());
    limits.effort = 1000;
    for ring in [-1_000_000, -4 * 3i64.pow(20), 1 - 10i64.pow(18), -10i64.pow(18)].map(ring) {
        for exponent in 0..12 {
            let q = rng.choice([2, 6, 30, 1000, 1_000_003]).unwrap();
            let position = [(); 2].map(|()| Rational::from((rng.i32(-q..q), q)));
            let u_squared = (1, Integer::from(Integer::u_pow_u(10, 4 * exponent))).into();
            let point = Point::new(ring, position, u_squared).unwrap();
            assert_verifies(&reduce(&point, &limits).unwrap().certificate());
        }
    }
}

#[test]
fn bad_points_and_spent_effort_are_refused() {
    assert_eq!(sl2red(&["point", "1+i+j", "--ring", "Z"]).code, 2);
    assert_eq!(sl2red(&["point", "[[1,2],[2,1]]"]).code, 2);
    assert_eq!(sl2red(&["point", "0.3+0.01*j", "--ring", "-20", "--max-effort", "2"]).code, 3);
}

#[test]
fn forged_certificates_fail() {
    let third = |x: i32| Rational::from((x, 3));
    let form = (7.into(), [third(10), third(14)], 19.into());
    let hermitian = reduce_hermitian(ring(-20), form, &Limits::default()).unwrap().certificate();
    assert_claim_is_checked(&hermitian, &["z"]);
    let outside = Point::cartesian(ring(-19), [third(1), third(2)], (1, 900).into()).unwrap();
    let outside = reduced(&outside).certificate();
    assert_claim_is_checked(&outside, &["z"]);
    for name in ["re", "im", "u"] {
        for end in [0, 1] {
            assert_forgery_fails(&outside, |json| {
                let bounds = &mut json["claim"]["z"][name];
                bounds[end] = bounds[1 - end].clone();
            });
        }
    }
    // The identity, passed off as the reduction of a point that is not the representative.
    let unmoved = |d: i64, t: [(i32, i32); 2], u_squared: (i32, i32)| {
        let high = Point::new(ring(d), [0.into(), 0.into()], 4.into()).unwrap();
        assert_forgery_fails(&reduced(&high).certificate(), |json| {
            let text = |x: (i32, i32)| Rational::from(x).to_string();
            let exact = json!({"t": t.map(text), "u_squared": text(u_squared)});
            (json["claim"]["input"], json["claim"]["point"]) = (exact.clone(), exact);
            json["claim"]["z"] = json!({"re": ["-9", "9"], "im": ["-9", "9"], "u": ["0", "9"]});
        })
    };
    assert!(unmoved(-19, [(2, 3), (0, 1)], (4, 1)).contains("vertical wall"));
    assert!(unmoved(-4, [(-1, 3), (0, 1)], (4, 1)).contains("vertical wall"));
    // This one is above the unit hemispheres, but under that of radius ½ at w/2.
    assert!(unmoved(-19, [(-1, 5), (12, 25)], (1, 25)).contains("higher point"));
    assert!(unmoved(-19, [(1, 2), (0, 1)], (4, 1)).contains("comes first"));
    assert!(unmoved(-19, [(1, 5), (0, 1)], (24, 25)).contains("no matrix"));
}
