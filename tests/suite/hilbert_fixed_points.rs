//! Hilbert points with algebraic coordinates, their stabilisers, and their distances to named cusps.

use std::collections::{BTreeMap, BTreeSet};

use crate::common::{assert_claim_is_checked, assert_forgery_fails, assert_verifies, sl2red};
use fastrand::Rng;
use serde_json::{Value, json};
use sl2red::field::Field;
use sl2red::hilbert::{AlgebraicPoint, Position, Reduction, reduce, reduce_algebraic};
use sl2red::syntax::{parse_algebraic_point, parse_cusp};
use sl2red::{ErrorKind, Limits};

const FIFTH_ROOT: &str = "(a - 1 + sqrt(-10 - 2a))/4";

fn field(text: &str) -> Field {
    text.parse().unwrap()
}

fn point(field: &Field, text: &str) -> AlgebraicPoint {
    parse_algebraic_point(text, field, &Limits::default())
        .unwrap_or_else(|why| panic!("{text}: {why}"))
}

fn reduced(field: &Field, text: &str) -> Reduction<AlgebraicPoint> {
    reduce_algebraic(&point(field, text), 20, &Limits::default()).unwrap()
}

#[test]
fn elliptic_points_have_their_orders() {
    for (polynomial, text, order) in [
        ("5", "[i, i]", 2),
        ("5", "[i*(sqrt(5) - 1)/2, i*(sqrt(5) + 1)/2]", 2),
        ("5", "[(1+sqrt(-3))/2, (1+sqrt(-3))/2]", 3),
        ("5", FIFTH_ROOT, 5),
        (
            "5",
            "[(-sqrt(5) - 1 + i*sqrt(10 - 2sqrt(5)))/4, (sqrt(5) - 1 + i*sqrt(10 + 2sqrt(5)))/4]",
            5,
        ),
        ("2", "a/2 + sqrt(-1/2)", 4),
        ("3", "(a + i)/2", 6),
        ("x^3 + x^2 - 2x - 1", "(a + sqrt(a^2 - 4))/2", 7),
        ("x^3 - 3x - 1", "(a + sqrt(a^2 - 4))/2", 9),
        ("x^4 - 4x^2 + 2", "(a + sqrt(a^2 - 4))/2", 8),
        ("10", "i", 2),
        ("x", "(1 + sqrt(-3))/2", 3),
        // A CM point whose order has no roots of unity, and points on walls that are no CM points.
        ("5", "(1 + sqrt(-15))/4", 1),
        ("5", "[i, (1+sqrt(-3))/2]", 1),
        ("5", "[2i, i/2]", 1),
        ("5", "[(1+i)/sqrt(2), (1+i)/sqrt(2)]", 1),
        ("5", "[i*(1 + sqrt(2)), i*(sqrt(2) - 1)]", 1),
    ] {
        let reduction = reduced(&field(polynomial), text);
        assert_eq!(reduction.stabiliser().order(), order, "{text} over {polynomial}");
        assert_eq!(
            reduction.placement().position(),
            Position::Boundary,
            "{text} over {polynomial}"
        );
        assert_verifies(&reduction.certificate());
    }
}

#[test]
fn a_point_beside_a_fixed_one_is_fixed_by_nothing() {
    let field = field("5");
    for text in
        ["i + 10^-50", "[i, i*(1 + 10^-50)]", "i*sqrt(1 + 10^-90)", "10^-30 + i*sqrt(1 - 10^-60)"]
    {
        let reduction = reduced(&field, text);
        assert_eq!(reduction.stabiliser().order(), 1, "{text}");
        assert_verifies(&reduction.certificate());
    }
}

/// Every matrix of SL2(Z\[ω\]) with small entries is tried on every point that a smaller one fixes.
#[test]
fn stabilisers_agree_with_brute_force() {
    for (polynomial, [trace, norm], orders) in [
        ("x^2-x-1", [1, -1], [2, 3, 5]),
        ("x^2-2", [0, -2], [2, 3, 4]),
        ("x^2-3", [0, -3], [2, 3, 6]),
    ] {
        let field = field(polynomial);
        let roots = [-1.0, 1.0]
            .map(|s| (f64::from(trace) + s * f64::from(trace * trace - 4 * norm).sqrt()) / 2.0);
        let mul = |[p, q]: [i32; 2], [r, s]: [i32; 2]| {
            [p * r - norm * q * s, p * s + q * r + trace * q * s]
        };
        let small: Vec<[i32; 2]> = (0..49).map(|k| [k % 7 - 3, k / 7 - 3]).collect();
        let pairs = || small.iter().flat_map(|&x| small.iter().map(move |&y| (x, y)));
        let mut by_product = BTreeMap::<_, Vec<_>>::new();
        pairs().for_each(|(b, c)| by_product.entry(mul(b, c)).or_default().push((b, c)));
        let mut by_point = BTreeMap::<_, Vec<[[i32; 2]; 4]>>::new();
        for (a, d) in pairs() {
            for &(b, c) in by_product.get(&[mul(a, d)[0] - 1, mul(a, d)[1]]).into_iter().flatten() {
                let fixed = roots.map(|root| {
                    let [a, c, d] = [a, c, d].map(|[p, q]| f64::from(p) + f64::from(q) * root);
                    let z = [(a - d) / (2.0 * c), (4.0 - (a + d).powi(2)).sqrt() / (2.0 * c.abs())];
                    ((a + d).abs() < 1.999).then(|| z.map(|t| (t * 1e6).round() as i64))
                });
                if let [Some(first), Some(second)] = fixed {
                    by_point.entry([first, second]).or_default().push([a, b, c, d]);
                }
            }
        }
        let mut found = BTreeSet::new();
        for matrices in by_point.values() {
            let is_tiny =
                |m: &&[[i32; 2]; 4]| m.iter().flatten().map(|x| x.abs()).sum::<i32>() <= 3;
            let Some(matrix) = matrices.iter().find(is_tiny) else { continue };
            let [a, _, c, d] = matrix.map(|[p, q]| format!("({p} + {q}a)"));
            let text = format!("({a} - {d})/(2{c}) + sqrt((({a} + {d})^2 - 4)/(2{c})^2)");
            let reduction = reduced(&field, &text);
            assert_eq!(
                reduction.stabiliser().order(),
                matrices.len() / 2 + 1,
                "{text} over {polynomial}"
            );
            assert_verifies(&reduction.certificate());
            found.insert(reduction.stabiliser().order());
        }
        assert_eq!(found, orders.into());
    }
}

#[test]
fn the_points_of_an_orbit_have_one_order_and_one_distance() {
    let mut rng = Rng::with_seed(1);
    for (polynomial, start) in
        [("5", FIFTH_ROOT), ("10", "(1 + sqrt(-3))/2"), ("7", "a/5 + sqrt(3) + i/sqrt(2)")]
    {
        let (field, mut text) = (field(polynomial), start.to_owned());
        let summary = |text: &str| {
            let reduction = reduced(&field, text);
            assert_verifies(&reduction.certificate());
            (
                reduction.stabiliser().order(),
                reduction.placement().closest().distance().to_f64() as f32,
            )
        };
        let expected = summary(start);
        for _ in 0..4 {
            text = format!("-1/({text} + {} + {}a)", rng.i32(-50..50), rng.i32(-50..50));
            assert_eq!(summary(&text), expected, "{text}");
        }
    }
}

#[test]
fn coordinates_are_read_exactly_and_can_be_read_back() {
    let field = field("5");
    for (text, same) in [
        ("[a + i, a + i]", "[-sqrt(5) + i, sqrt(5) + i]"),
        ("[i*sqrt(6 + 2a), sqrt(-6 - 2a)]", "[i*(-1 - a), i*(1 + a)]"),
        ("[sqrt(-12), i*sqrt(3)*sqrt(15)]", "[2*i*sqrt(3), 3*a*i]"),
        ("[1/(sqrt(2) - i), (1 + i)^2/2]", "[(sqrt(2) + i)/3, i]"),
        ("θ + (sqrt(2) + sqrt(3))^2*I", "a + 5i + sqrt(-24)"),
    ] {
        let read = point(&field, text).to_string();
        assert_eq!(read, point(&field, same).to_string());
        assert_eq!(read, point(&field, &read).to_string());
    }
    let (text, limits) = ("[0.5 + 0.25i, 3 + i/7]", Limits::default());
    let rational = reduce(&field, &text.parse().unwrap(), 20, &limits).unwrap();
    assert_eq!(reduced(&field, text).to_json(), rational.to_json());
    for (text, kind, cause) in [
        ("a*i", ErrorKind::Input, "at root 1"),
        ("[i, sqrt(2)]", ErrorKind::Input, "at root 2"),
        ("[i]", ErrorKind::Input, "a coordinate for each root"),
        ("sqrt(5) + i", ErrorKind::Input, "generator `a`"),
        ("[i, sqrt(i)]", ErrorKind::Input, "element of the field"),
        ("[i, i/(a - sqrt(5))]", ErrorKind::Input, "division by zero"),
        ("b + i", ErrorKind::Input, "write `a`"),
        ("i + sqrt(2) + sqrt(3) + sqrt(7) + sqrt(11) + sqrt(13)", ErrorKind::Limit, "independent"),
        ("((9 + i)^99999)^99999", ErrorKind::Limit, "Limits::digits"),
    ] {
        let error = parse_algebraic_point(text, &field, &limits).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(cause), "{text}: {error}");
    }
}

/// The distances of Strömberg's Examples 13 and 14.
#[test]
fn the_distance_to_a_named_cusp_is_proved() {
    for (polynomial, text, cusps) in [
        ("5", "[i, i]", &[("oo", 1.0), ("0", 1.0), ("(1 : 1)", 2.0), ("[-3, 3]", 2.0)][..]),
        ("5", "[i/2, i/2]", &[("(a : 0)", 2.0), ("(0 : 7)", 0.5)]),
        ("10", "[2.58+0.5i, 0.5+0.5i]", &[("a/(a + 2)", 1.5973146431842)]),
    ] {
        let (field, limits) = (field(polynomial), Limits::default());
        let mut reduction = reduced(&field, text);
        for (k, (cusp, distance)) in cusps.iter().enumerate() {
            let cusp = parse_cusp(cusp, &field, &limits).unwrap();
            reduction = reduction.with_distance_to(&cusp, 20, &limits).unwrap();
            assert!((reduction.cusp_distances()[k].1.to_f64() - distance).abs() < 1e-13, "{cusp}");
        }
        assert_verifies(&reduction.certificate());
        for (path, wrong) in [("distance", json!(["3", "4"])), ("cusp/0/0", json!("11"))] {
            assert_forgery_fails(&reduction.certificate(), |json| {
                *json.pointer_mut(&format!("/claim/cusp_distances/0/{path}")).unwrap() = wrong;
            });
        }
        assert!(parse_cusp("(0 : 0)", &field, &limits).is_err());
    }
}

#[test]
fn forged_stabilisers_fail() {
    let certificate = reduced(&field("3"), "(a + i)/2").certificate();
    assert_claim_is_checked(&reduced(&field("5"), FIFTH_ROOT).certificate(), &["field", "input"]);
    let trivial = |json: &mut Value| {
        json["claim"]["stabiliser_order"] = 1.into();
        json["claim"].as_object_mut().unwrap().remove("stabiliser_generator");
    };
    let generator = |rows: [[[i32; 2]; 2]; 2]| {
        let rows = rows.map(|row| row.map(|x| x.map(|c| c.to_string())));
        move |json: &mut Value| json["claim"]["stabiliser_generator"] = json!(rows)
    };
    type Damage<'a> = &'a dyn Fn(&mut Value);
    let forgeries: [(&str, Damage); 7] = [
        ("has order 6", &trivial),
        ("not shown to be trivial", &|json| {
            trivial(json);
            json["evidence"]["stabiliser_lattice"] = json!([]);
        }),
        // The sublattice of the matrices with an even c has no roots of unity but ±1.
        ("not a basis", &|json| {
            trivial(json);
            let axis = |k: usize| {
                [0, 1, 2, 3].map(|j| if j == k { (1 + k / 2).to_string() } else { "0".into() })
            };
            json["evidence"]["stabiliser_lattice"] = json!([0, 1, 2, 3].map(axis));
        }),
        // The square of a generator, and a matrix of the right order that fixes another point.
        ("smaller order", &generator([[[2, 0], [0, -1]], [[0, 1], [-1, 0]]])),
        ("does not fix", &generator([[[0, -1], [-1, 0]], [[1, 0], [0, 0]]])),
        ("radicand", &|json| json["claim"]["input"][0]["im"][0]["radicand"] = json!(["0", "1"])),
        ("version 2", &|json| {
            json["version"] = 1.into();
            json["evidence"].as_object_mut().unwrap().remove("stabiliser_lattice");
        }),
    ];
    for (cause, damage) in forgeries {
        let reason = assert_forgery_fails(&certificate, damage);
        assert!(reason.contains(cause), "{cause}: {reason}");
    }
    // A point that is not one of conjugates cannot borrow the lattice of one that is.
    let borrowed = serde_json::to_value(reduced(&field("5"), "i").certificate()).unwrap();
    let reason = assert_forgery_fails(&reduced(&field("5"), "[2i, i/2]").certificate(), |json| {
        json["evidence"]["stabiliser_lattice"] = borrowed["evidence"]["stabiliser_lattice"].clone();
        for name in ["stabiliser_order", "stabiliser_generator"] {
            json["claim"][name] = borrowed["claim"][name].clone();
        }
    });
    assert!(reason.contains("conjugates"), "{reason}");
}

/// The forged point is within 10⁻¹⁰⁰ of a fixed one, so only the proof of the ties can refuse it.
#[test]
fn a_tie_is_not_proved_by_nearness() {
    let certificate = reduced(&field("5"), "(1 + sqrt(-3))/2").certificate();
    let reason = assert_forgery_fails(&certificate, |json| {
        let near = format!("5{}1/1{}", "0".repeat(99), "0".repeat(101));
        json["claim"]["input"][0]["im"][0]["coefficient"][0] = near.into();
    });
    assert!(reason.contains("tie"), "{reason}");
}

#[test]
fn the_command_gives_the_stabiliser_the_distances_and_a_picture() {
    let arguments = ["hilbert", "[(1+sqrt(-3))/2,(1+sqrt(-3))/2]", "--field", "t^2-t-1"];
    let run = sl2red(&[&arguments[..], &["--cusp", "-t", "--cusp", "oo", "--json"]].concat());
    let result = &run.json()[0];
    assert_eq!((&result["stabiliser_order"], &result["position"]), (&json!(3), &json!("boundary")));
    assert_eq!(result["cusp_distances"][0]["cusp"], json!([["0", "-1"], ["1", "0"]]));
    assert!(
        result["cusp_distances"][1]["distance"][0].as_str().unwrap().starts_with("1.154700538")
    );
    for (point, field) in [(arguments[1], "5"), ("[2.58+0.5i, 0.5+0.5i]", "10"), ("10^400*i", "94")]
    {
        let picture = sl2red(&["hilbert", point, "--field", field, "--plot", "-"]).stdout;
        assert!(
            picture.contains("cell of the units") && picture.contains("cell of the translations")
        );
        assert!(
            picture.ends_with("</svg>\n") && !picture.contains("NaN") && !picture.contains("inf")
        );
    }
    let run = sl2red(&["hilbert", "i", "--field", "x^3-3x-1", "--plot", "-"]);
    assert!(run.code == 2 && run.stdout.is_empty() && run.stderr.contains("quadratic"));
}
