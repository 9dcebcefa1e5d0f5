//! The field that the coefficients of an item imply.

use rug::Rational;

use super::declaration::fundamental_discriminant;
use super::expand::{Expander, MODULUS};
use super::numbers::{Numbers, rational_square_root};
use super::{Kind, Node};
use crate::error::Result;
use crate::limits::Limits;
use crate::ring::Ring;

/// The ring that was given; or else the maximal order of the field of any `i`, `sqrt(d)` or `Mod`.
pub(in crate::syntax) fn ring_of(
    node: &Node,
    given: Option<Ring>,
    limits: &Limits,
) -> Result<Ring> {
    if let Some(ring) = given {
        return Ok(ring);
    }
    match implied_discriminant(node, limits)? {
        None => Ok(Ring::INTEGERS),
        Some(discriminant) if discriminant < 0 => Ring::order(discriminant),
        Some(_) => {
            let root = node.find(&mut |x| matches!(x.kind, Kind::SquareRoot(_) | Kind::Residue(_)));
            Err(root.unwrap_or(node).error("this number lies in no imaginary quadratic field"))
        }
    }
}

/// The discriminant of the quadratic field of the first `i`, irrational `sqrt(d)` or `Mod`.
pub(in crate::syntax) fn implied_discriminant(node: &Node, limits: &Limits) -> Result<Option<i64>> {
    first_discriminant(node, |d| rational_square_root(d).is_none(), limits)
}

/// The same, for the first of them whose radicand counts.
pub(in crate::syntax) fn first_discriminant(
    node: &Node,
    counts: fn(&Rational) -> bool,
    limits: &Limits,
) -> Result<Option<i64>> {
    let rational = Numbers::rational();
    let mut expander = Expander::constants(&rational, limits);
    let mut radicand = |node: &Node| -> Result<Option<Rational>> {
        Ok(match &node.kind {
            Kind::SquareRoot(radicand) => Some(expander.rational(radicand)?),
            Kind::Residue(pair) => match &expander.over_q(&pair[1], MODULUS)?.1[..] {
                [c, b, a] => Some(b.clone().square() - a.clone() * c * 4u8),
                _ => return Err(pair[1].error("this modulus gives no imaginary quadratic field")),
            },
            Kind::Generator(field) if field.degree() == 2 => Some(field.discriminant()),
            _ => node.is_name(&["i", "I"]).then(|| (-1).into()),
        })
    };
    let mut found = Ok(None);
    let place = node.find(&mut |part| {
        found = radicand(part).map(|d| d.filter(counts));
        found != Ok(None)
    });
    let (Some(d), Some(place)) = (found?, place) else { return Ok(None) };
    fundamental_discriminant(&d, place.column).map(Some)
}
