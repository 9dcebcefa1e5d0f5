//! What the public types have in common: results, their inputs, printing and constructors.

use std::collections::HashSet;

use sl2red::field::{Field, Number};
use sl2red::form::{covariant, quadratic};
use sl2red::map::Map;
use sl2red::syntax::{parse_matrix, parse_point};
use sl2red::{
    Curve, Element, Form, Group, Limits, Matrix, Measure, Outcome, Ring, equivalent, hilbert,
    matrix, reduce, reduce_curve, verify,
};

#[test]
fn results_of_every_type_are_outcomes_and_keep_their_inputs() {
    let limits = Limits::default();
    let [cubic, other, conic] = [&[-2, 2, 3, 127][..], &[1, 0, 0, 2], &[458, 214, 25]]
        .map(|list| Form::from_descending(list.iter().copied()).unwrap());
    let curve = Curve::from_ascending([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1]);
    let (curve, word) = (curve.unwrap(), Matrix::from([[17, 29], [7, 12]]));
    let field = Field::from_ascending([-5, 0, 1], &limits).unwrap();
    let point: hilbert::Point = "[1/3 + i/2, -1/4 + i]".parse().unwrap();

    let model = reduce_curve(curve.clone(), Measure::Size, &limits).unwrap();
    let distinct = equivalent(&cubic, &other, Group::Special, &limits).unwrap();
    let location = covariant::locate(&cubic, &limits).unwrap();
    let gauss = quadratic::reduce(&conic).unwrap();
    let decomposition = matrix::decompose(Ring::INTEGERS, &word).unwrap();
    let placed = hilbert::reduce(&field, &point, 10, &limits).unwrap();
    assert_eq!((model.input(), distinct.input()), (&curve, [&cubic, &other]));
    assert_eq!((location.input(), gauss.input()), (&cubic, &conic));
    assert_eq!((decomposition.input(), placed.input()), (&word, &point));

    let results: [&dyn Outcome; 7] =
        [&model, &distinct, &location, &gauss, &decomposition, &placed, &field];
    for result in results {
        let certificate = result.certificate().unwrap();
        assert!(result.is_proved() && verify(&certificate, &limits).is_ok());
        assert_eq!(certificate.claim(), result.to_json());
    }
    assert!(Outcome::certificate(&matrix::describe(Ring::INTEGERS, 5, &limits).unwrap()).is_none());
}

#[test]
fn a_search_that_is_cut_short_is_not_proved() {
    let mut limits = Limits::default();
    limits.effort = 0;
    let cubic = Form::from_descending([-2, 2, 3, 127]).unwrap();
    assert!(!reduce(&cubic, Measure::Size, &limits).unwrap().is_proved());
}

#[test]
fn what_is_displayed_is_read_back() {
    let (limits, ring) = (Limits::default(), Ring::order(-20).unwrap());
    assert_eq!([Element::new(3, -2), Element::new(0, 0)].map(|x| x.to_string()), ["3 - 2*w", "0"]);
    let matrix = Matrix { b: Element::new(-1, 1), c: Element::new(0, -7), ..Matrix::identity() };
    assert_eq!(matrix.to_string(), "[[1, -1 + w], [-7*w, 1]]");
    assert_eq!(parse_matrix(&matrix.to_string(), Some(ring), &limits).unwrap().0, matrix);
    for (text, ring) in [("-0.7 + sqrt(-3)/2", None), ("(1 - w)/2 + j/sqrt(7)", Some(ring))] {
        let point = parse_point(text, ring, &limits).unwrap();
        assert_eq!(parse_point(&point.to_string(), ring, &limits).unwrap(), point);
    }
    let point = hilbert::Point::new([((-1, 2), (3, 7)), ((0, 1), (1, 1))]).unwrap();
    assert_eq!(point.to_string().parse(), Ok(point));
}

#[test]
fn numbers_are_added_and_compared_as_polynomials() {
    let [padded, plain] = [Number::from_ascending([3, 1, 0]), Number::new([3, 1])];
    assert_eq!(HashSet::from([padded, plain.clone(), Number::new([0, 3, 1])]).len(), 2);
    assert_eq!(Number::new([0, 0]), Number::new([0; 0]));
    // In Q(√2), (3 + a) + (1/2 − a/3 + a²) = 11/2 + 2a/3.
    let field = Field::quadratic(2, &Limits::default()).unwrap();
    let sum = field.add(&plain, &Number::new([(1, 2), (-1, 3), (1, 1)]));
    assert_eq!(sum, Number::new([(11, 2), (2, 3)]));
}

#[test]
fn constructors_take_the_order_that_they_name() {
    assert_eq!(Form::from_descending([1, 0, 2, 3]), "x^3 + 2x + 3".parse());
    assert_eq!(Curve::from_ascending([3, 2, 0, 1], [0, 1]), "y^2 + xy = x^3 + 2x + 3".parse());
    assert_eq!(Map::from_descending([1, 0, 3], [0, 2, 5]), "(z^2 + 3)/(2z + 5)".parse());
}
