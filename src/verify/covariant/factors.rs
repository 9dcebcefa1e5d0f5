//! From an exact form to its square-free parts, and so to the ball around z(F).

use malachite_q::Rational;

use super::ball::{Ball, Part, SpacePoint, precision};
use super::steps;
use crate::certificate::covariant::{self as written, Factor, PointBounds};
use crate::verify::algebra::polynomial::{are_proportional, multiply, trimmed};
use crate::verify::form::Form;
use crate::verify::interval::{Complex, Interval};
use crate::verify::ring::Element;
use crate::verify::{Audit, Checked, budget, ensure};

/// The ends of the enclosures of re, im and u.
pub(crate) type PointEnds = [(Rational, Rational); 3];

/// Checks the factors of the form, the discs around their roots, and the ball.
pub(super) fn enclose(
    form: &Form,
    factors: &[Factor],
    ball: &written::Ball,
    audit: &mut Audit,
) -> Checked<Ball> {
    let (ring, g) = (form.ring, trimmed(form.ring, &form.numerators));
    let mut exact = Vec::new();
    let mut product = vec![Element::new(1, 0)];
    for Factor { polynomial, multiplicity } in factors {
        let room = (g.len() - product.len()) / polynomial.len().saturating_sub(1).max(1);
        ensure!(
            polynomial.len() >= 2 && (1..=room).contains(multiplicity),
            "the factors have the wrong degrees"
        );
        let part = polynomial.iter().map(|x| ring.read_element(x)).collect::<Checked<Vec<_>>>()?;
        for _ in 0..*multiplicity {
            product = multiply(ring, product, &part)?;
        }
        exact.push((part, *multiplicity));
    }
    if factors.is_empty() {
        exact.push((g.to_vec(), 1));
    } else {
        ensure!(
            are_proportional(ring, g, &product),
            "the product of the factors is not a multiple of the form"
        );
        ensure!(exact.iter().any(|part| part.1 > 1), "factors are stated, but none is repeated");
        steps::factors(audit);
    }
    let bits = precision(ball.bits, audit)?;
    budget::reserve(8 * g.len() as u64, bits)?;
    let real = exact.iter().flat_map(|part| &part.0).all(|x| x.b == 0);
    let embed = |(part, multiplicity): (Vec<Element>, usize)| Part {
        polynomial: part.iter().map(|x| Complex::element(ring, x, bits)).collect(),
        multiplicity,
    };
    let parts: Vec<Part> = exact.into_iter().map(embed).collect();
    Ball::check(&parts, form.numerators.len() - g.len(), real, ball, audit)
}

/// The squared absolute value of the first nonzero numerator.
pub(super) fn leading_norm(form: &Form, bits: u64) -> Interval {
    Interval::whole(form.ring.norm(&trimmed(form.ring, &form.numerators)[0]), bits)
}

/// Checks that a box lies within the stated enclosures of a point.
pub(crate) fn check_point(
    point: &SpacePoint,
    stated: &PointBounds,
    name: &str,
) -> Checked<PointEnds> {
    Ok([
        point.t.re.check_within(&stated.re, name)?,
        point.t.im.check_within(&stated.im, name)?,
        point.u.check_within(&stated.u, name)?,
    ])
}
