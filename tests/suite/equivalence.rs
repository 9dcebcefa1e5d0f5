//! Equivalence of forms, and their automorphisms.

use crate::common::{
    assert_claim_is_checked, assert_forgery_fails, assert_verifies, random_matrix, ring,
};
use fastrand::Rng;
use sl2red::Equivalence;
use sl2red::syntax::parse_form;
use sl2red::{Form, Group, Limits, Matrix, equivalent};

fn form(text: &str, discriminant: i64) -> Form {
    parse_form(text, Some(ring(discriminant)), None, &Limits::default()).unwrap()
}

fn compare(first: &Form, second: &Form, group: Group) -> Equivalence {
    let answer = equivalent(first, second, group, &Limits::default()).unwrap();
    assert_verifies(&answer.certificate());
    answer
}

#[test]
fn a_scrambled_form_is_recognised() {
    let mut rng = Rng::with_seed(30);
    for discriminant in [0, -3, -15, -19, -28] {
        let first = form("[3,1,-4,1,5,-9,2]", discriminant);
        let second = first.act(&random_matrix(&mut rng, first.ring(), 6)).unwrap();
        assert_eq!(
            first.act(compare(&first, &second, Group::Special).matrix().unwrap()).unwrap(),
            second
        );
    }
}

#[test]
fn a_mirror_image_needs_gl2() {
    let first = form("[3,1,-4,1,5]", 0);
    let second = first.act(&Matrix::from([[2, 1], [1, 0]])).unwrap();
    assert!(compare(&first, &second, Group::Special).matrix().is_none());
    assert!(compare(&first, &second, Group::General).matrix().is_some());
}

#[test]
fn degree_scale_and_multiplicity_tell_orbits_apart() {
    for other in ["[1,0,0,0,2]", "[1/2,0,0,1]", "[1,0,0,0]"] {
        assert!(compare(&form("[1,0,0,2]", 0), &form(other, 0), Group::General).matrix().is_none());
    }
}

#[test]
fn the_classical_automorphism_groups() {
    for (text, discriminant, group, order) in [
        ("x*y*(x+y)", 0, Group::Special, 3),
        ("x*y*(x+y)", 0, Group::General, 6),
        ("x^4+y^4", 0, Group::General, 8),
        ("x^6+y^6", -3, Group::Special, 12),
        ("x^4+y^4", -4, Group::General, 32),
        ("[3,1,-4,1,5,-9]", 0, Group::General, 1),
    ] {
        let form = form(text, discriminant);
        let answer = compare(&form, &form, group);
        let automorphisms = answer.automorphisms().unwrap();
        assert_eq!(
            (automorphisms.len(), &automorphisms[0]),
            (order, &Matrix::identity()),
            "{text}"
        );
    }
}

#[test]
fn forgeries_fail() {
    let first = form("x^4+y^4", 0);
    let yes = compare(&first, &form("(x+y)^4+y^4", 0), Group::Special).certificate();
    let no = compare(&first, &form("x^4+2y^4", 0), Group::Special).certificate();
    assert_claim_is_checked(&yes, &[]);
    assert_claim_is_checked(&no, &[]);
    assert_forgery_fails(&yes, |json| {
        json["claim"]["automorphisms"].as_array_mut().unwrap().pop();
        json["claim"]["automorphism_count"] = 3.into();
    });
    assert_forgery_fails(&yes, |json| {
        json["claim"]["automorphisms"][1] = json["claim"]["automorphisms"][0].clone()
    });
    assert_forgery_fails(&yes, |json| json["claim"]["group"] = "GL2".into());
    assert_forgery_fails(&yes, |json| {
        json["claim"]["equivalent"] = false.into();
        json["claim"].as_object_mut().unwrap().remove("matrix");
    });
    assert_forgery_fails(&no, |json| {
        drop(json["evidence"]["second"].as_object_mut().unwrap().remove("cover"))
    });
}
