//! Reduction by the covariant, and the position of z(F) in the fundamental domain.

use std::collections::HashSet;

use crate::common::*;
use fastrand::Rng;
use serde_json::json;
use sl2red::curve::covariant::reduce_curve_by_covariant;
use sl2red::form::covariant::{CovariantReduction, Position, locate, reduce_by_covariant};
use sl2red::rug::ops::Pow;
use sl2red::rug::{Integer, Rational};
use sl2red::{Curve, Element, Form, Limits, Matrix};

const RINGS: [i64; 11] = [0, -3, -4, -7, -8, -12, -15, -19, -20, -163, -1_000_003];

fn form(text: &str, discriminant: i64) -> Form {
    sl2red::syntax::parse_form(text, Some(ring(discriminant)), None, &Limits::default()).unwrap()
}

#[track_caller]
fn reduced(form: &Form) -> CovariantReduction {
    let reduction = reduce_by_covariant(form, &Limits::default()).unwrap();
    assert_eq!(&form.act(reduction.matrix()).unwrap(), reduction.form());
    assert_verifies(&reduction.certificate());
    reduction
}

/// The position of the reduced form, which must not depend on the start.
#[track_caller]
fn position_of_orbit(form: &Form) -> Position {
    let (first, mut rng) = (reduced(form), Rng::with_seed(1));
    for factors in [1, 2, 6] {
        let again = reduced(&form.act(&random_matrix(&mut rng, form.ring(), factors)).unwrap());
        assert_eq!((again.form(), again.position()), (first.form(), first.position()), "{form}");
    }
    first.position()
}

#[test]
fn the_result_depends_only_on_the_orbit() {
    let mut rng = Rng::with_seed(2);
    for discriminant in RINGS {
        for degree in [3, 4, 5, 6, 9] {
            let form = random_form(&mut rng, ring(discriminant), degree, 20);
            assert_ne!(position_of_orbit(&form), Position::NearBoundary, "{form}");
        }
    }
}

#[test]
fn every_small_cubic_and_quartic_is_decided() {
    let mut on_walls = 0;
    for (length, k) in
        [4, 5].into_iter().flat_map(|length| (0..3i64.pow(length)).map(move |k| (length, k)))
    {
        let Ok(form) = Form::from_integers((0..length).map(|place| k / 3i64.pow(place) % 3 - 1))
        else {
            continue;
        };
        if locate(&form, &Limits::default()).is_ok() {
            let position = reduced(&form).position();
            assert_ne!(position, Position::NearBoundary, "{form}");
            on_walls += usize::from(position == Position::Boundary);
        }
    }
    assert!(on_walls > 50);
}

#[test]
fn a_reduced_form_is_left_alone() {
    for text in ["[2,-2,-3,-127]", "x^4+y^4", "x^2y-xy^2"] {
        let once = reduced(&form(text, 0));
        assert_eq!(reduced(once.form()).matrix(), &Matrix::identity());
    }
}

#[test]
fn symmetries_put_the_covariant_on_a_wall() {
    for (text, discriminant) in [
        ("[1,2,3,7,3,2,1]", 0),
        ("(x^2+xy+5y^2)(x^2+xy+11y^2)(x^2+xy+2y^2)", 0),
        ("x^30+y^30", 0),
        ("(x^2+y^2)^2(x^2+xy+y^2)xy", 0),
        // A half turn about an axis in the unit hemisphere, and about one in a side.
        ("[1,w,3,2+w,3,w,1]", -8),
        ("(x^2+xy+(5+w)y^2)(x^2+xy+11y^2)(x^2+xy+7w*y^2)", -7),
        // A rotation that is not defined over the field.
        ("(1+w)x^3+7w*y^3", -4),
        // A third of a turn about the edge where two walls meet.
        ("x^9+(2+w)x^6y^3+50x^3y^6+(700+w)y^9", -3),
    ] {
        assert_eq!(position_of_orbit(&form(text, discriminant)), Position::Boundary, "{text}");
    }
}

/// Seen from −1/2 + 2j, the roots of the quadratic are opposite and those of the cubic are evenly
/// spaced, so that point is the covariant.
fn balanced_quintic() -> Form {
    form("(2x^2+5xy-6y^2)((2x+y)^3-3(2x+y)(4y)^2+2(3(2x+y)^2(4y)-(4y)^3))", 0)
}

#[test]
fn a_rational_point_on_a_wall_is_proved_without_a_symmetry() {
    let quintic = balanced_quintic();
    assert_eq!(position_of_orbit(&quintic), Position::Boundary);
    let certificate = reduced(&quintic).certificate();
    assert!(certificate.to_string().contains("\"exact\""));
    assert_claim_is_checked(&certificate, &["z"]);
    assert_forgery_fails(&certificate, |json| json["evidence"]["walls"] = json!({}));
    assert_forgery_fails(&certificate, |json| {
        json["evidence"]["walls"]["exact"]["c"] = "1000".into()
    });

    // With too little precision for the Liouville bound, it is only known to be near.
    let mut limits = Limits::default();
    limits.precision = 128;
    let curve: Curve = "[[-48,48,188,-153,-379,-129,-14],[0,0,0,1]]".parse().unwrap();
    let cautious = reduce_curve_by_covariant(curve.clone(), &limits).unwrap();
    assert_eq!(cautious.position(), Position::NearBoundary);
    assert!(cautious.distance().unwrap().upper() < Rational::from(10).pow(-30));
    let near = cautious.certificate();
    assert_claim_is_checked(&near, &["z", "distance"]);
    assert_forgery_fails(&near, |json| json["claim"]["distance"][1] = "1e-90".into());
    assert_forgery_fails(&near, |json| json["claim"]["distance"][1] = "100".into());
    // The verifier's finer ball may clear the wall that the engine's met.
    let off_wall = reduce_by_covariant(&"[10^37,0,0,10^37+3]".parse().unwrap(), &limits).unwrap();
    assert_eq!(off_wall.position(), Position::NearBoundary);
    assert_verifies(&off_wall.certificate());
    let sure = reduce_curve_by_covariant(curve, &Limits::default()).unwrap();
    assert_eq!(sure.position(), Position::Boundary);
    let exact = serde_json::to_value(sure.certificate()).unwrap()["evidence"]["walls"].clone();
    let reason = assert_forgery_fails(&near, |json| {
        json["claim"]["position"] = "boundary".into();
        json["claim"].as_object_mut().unwrap().remove("distance");
        json["evidence"]["walls"] = exact;
    });
    assert!(reason.contains("Liouville"), "{reason}");
}

#[test]
fn a_rational_point_is_proved_for_a_complex_form() {
    // In X = 2x − (1 + i)y and Y = 4y, each factor has its roots evenly spaced on a great circle.
    let text = "(X^3+Y^3)((X+(1+i)Y)^2+i*(Y-(1-i)X)^2)";
    let reduction = reduced(&form(&text.replace('X', "(2x-(1+i)y)").replace('Y', "(4y)"), -4));
    assert_eq!(reduction.position(), Position::Boundary);
    assert!(reduction.certificate().to_string().contains("\"exact\""));
}

#[test]
fn a_form_just_off_a_wall_is_placed_on_its_true_side() {
    let big = Integer::from(10).pow(60);
    for (on_wall, discriminant) in [("[1,2,3,7,3,2,1]", 0), ("[1,w,3,2+w,3,w,1]", -8)] {
        let on_wall = reduced(&form(on_wall, discriminant)).form().clone();
        for (offset, expected) in [(1, Position::Outside), (-1, Position::Interior)] {
            // F(λx, y) has the covariant z(F)/λ.
            let stretch = Matrix {
                a: Element::from(big.clone() + offset),
                d: big.clone().into(),
                ..Matrix::identity()
            };
            let nearby = on_wall.act(&stretch).unwrap();
            let location = locate(&nearby, &Limits::default()).unwrap();
            assert_eq!(location.position(), expected);
            assert_verifies(&location.certificate());
            for other in
                ["interior", "boundary", "outside"].into_iter().filter(|&x| x != expected.name())
            {
                assert_forgery_fails(&location.certificate(), |json| {
                    json["claim"]["position"] = other.into()
                });
            }
            let reduction = reduced(&nearby);
            assert_eq!(reduction.position(), Position::Interior);
            assert_eq!(reduction.matrix().c.is_zero(), expected == Position::Interior);
        }
    }
}

#[test]
fn extreme_forms_are_reduced() {
    for (text, discriminant) in [
        ("x^3+(2*10^1000+1)y^3", 0),
        ("(10^400x^2-2y^2)(x^2+3xy+y^2)", 0),
        ("((10^50x-y)^3-2y^3)(x^3+xy^2+5y^3)", 0),
        ("((10^30x-y)^2+3y^2)((7*10^40x-10^41y)^2-2y^2)", -4),
        ("(x-3y)^3(x^2+y^2)^2y(x+y)", 0),
        ("x^60+3x^31y^29-1000xy^59+7y^60", 0),
        ("x^3/7+2x^2y/3-100y^3", 0),
        // Deep in the singular cusp (1 + w)/2.
        ("10^30(2x-(1+w)y)^3+(x+y)y^2", -20),
    ] {
        assert_ne!(reduced(&form(text, discriminant)).position(), Position::NearBoundary, "{text}");
    }
    let small = form("[3,1,-4,1,5,-9,2]", 0);
    let scrambled = small.act(&random_matrix(&mut Rng::with_seed(3), small.ring(), 300)).unwrap();
    assert_eq!(reduced(&scrambled).form(), reduced(&small).form());
    let location = locate(&scrambled, &Limits::default()).unwrap();
    assert_eq!(location.position(), Position::Outside);
    assert_verifies(&location.certificate());
}

#[test]
fn forged_certificates_fail() {
    let curve =
        Curve::from_integers([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]).unwrap();
    let of_curve = reduce_curve_by_covariant(curve, &Limits::default()).unwrap().certificate();
    let repeated = reduced(&form("(x-9y)^2(x^3+w*x*y^2+5y^3)", -19)).certificate();
    for certificate in [&of_curve, &repeated] {
        assert_claim_is_checked(certificate, &["z"]);
        let damages: [(&str, serde_json::Value); 8] = [
            ("/claim/position", "boundary".into()),
            ("/claim/z/u", json!(["100", "101"])),
            ("/claim/z/im", json!(["0.4999", "0.5"])),
            ("/claim/by", "size".into()),
            ("/evidence/ball/discs/0/0/0", "77p0".into()),
            ("/evidence/ball/discs/0/0/2", "1p9".into()),
            ("/evidence/ball/centre/2", "1p5".into()),
            ("/evidence/ball/radius", "1p-900".into()),
        ];
        for (path, value) in damages {
            assert_forgery_fails(certificate, |json| *json.pointer_mut(path).unwrap() = value);
        }
        // One root, counted twice.
        assert_forgery_fails(certificate, |json| {
            json["evidence"]["ball"]["discs"][0][0] =
                json["evidence"]["ball"]["discs"][0][1].clone();
        });
    }
    assert_forgery_fails(&repeated, |json| {
        json["evidence"]["factors"][1]["multiplicity"] = 1.into()
    });
    assert_forgery_fails(&repeated, |json| {
        json["evidence"]["factors"][1]["polynomial"][1][0] = "99".into()
    });
    assert_forgery_fails(&repeated, |json| json["evidence"]["walls"] = json!({}));
    assert_forgery_fails(&repeated, |json| json["evidence"]["walls"]["near"][1] = "1p-900".into());

    let symmetric = reduced(&form("[1,2,3,7,3,2,1]", 0)).certificate();
    assert_forgery_fails(&symmetric, |json| json["claim"]["position"] = "interior".into());
    assert_forgery_fails(&symmetric, |json| json["evidence"]["walls"] = json!({"axis": true}));
    for matrix in [[["1", "0"], ["0", "1"]], [["0", "-1"], ["1", "0"]], [["0", "0"], ["0", "0"]]] {
        assert_forgery_fails(&symmetric, |json| {
            json["evidence"]["walls"]["symmetries"][0]["matrix"] = json!(matrix)
        });
    }
}

#[test]
fn a_curve_and_its_mirror_image_have_one_result() {
    let result = |f: [i64; 7]| {
        let curve = Curve::from_integers(f, [0]).unwrap();
        reduce_curve_by_covariant(curve, &Limits::default()).unwrap().curve().clone()
    };
    assert_eq!(result([40, 3, 0, 1, 2, -1, 1]), result([40, -3, 0, -1, 2, 1, 1]));
    assert!(result([40, 3, 0, 1, 2, -1, 1]).f()[5] > 0);
}

#[test]
#[ignore = "needs ../shared/cases"]
fn the_reference_curves_are_all_decided() {
    let (curves, walls) = (reference_cases("curves.txt"), reference_cases("walls.txt"));
    let mut on_walls = Vec::new();
    for (k, line) in curves.lines().enumerate() {
        let curve: Curve = line.split_once(':').unwrap().1.parse().unwrap();
        let reduction = reduce_curve_by_covariant(curve, &Limits::default()).unwrap();
        if reduction.position() != Position::Interior {
            assert_eq!(reduction.position(), Position::Boundary, "{line}");
            on_walls.push(line);
        }
        if reduction.position() != Position::Interior || k % 50 == 0 {
            assert_verifies(&reduction.certificate());
        }
    }
    assert_eq!(on_walls.len(), 124);
    let on_walls: HashSet<_> = on_walls.into_iter().collect();
    assert!(walls.lines().all(|line| on_walls.contains(line)));
}
