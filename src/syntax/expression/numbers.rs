//! The field that the coefficients of an item lie in, and the field that an item implies.

use rug::{Integer, Rational};

use super::polynomial::{GENERATOR, Polynomial};
use super::{Expander, Kind, Node};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::Ring;

/// The field Q(θ), and the names that stand for θ.
pub(in crate::syntax) struct Numbers<'a> {
    /// θ to the degree of the field, in the lower powers of θ.
    pub(super) reduction: Vec<Rational>,
    pub(super) names: Vec<&'a str>,
    /// For messages.
    pub(super) description: String,
}

impl<'a> Numbers<'a> {
    pub fn rational() -> Self {
        Numbers { reduction: vec![Rational::new()], names: Vec::new(), description: "Q".into() }
    }

    /// Q(w), where w = (D mod 2 + √D)/2 has no name yet.
    pub fn quadratic(discriminant: i64) -> Self {
        let trace = discriminant & 1;
        let reduction = vec![((discriminant - trace) / 4).into(), trace.into()];
        let radicand = if trace == 0 { discriminant / 4 } else { discriminant };
        Numbers { reduction, names: Vec::new(), description: format!("Q(sqrt({radicand}))") }
    }

    /// The field of fractions.
    pub fn of(ring: Ring) -> Self {
        match ring.discriminant() {
            Some(discriminant) => Numbers { names: vec!["w"], ..Numbers::quadratic(discriminant) },
            None => Numbers { description: "Q, and the ring is Z".into(), ..Numbers::rational() },
        }
    }

    /// The field of a polynomial of positive degree, given with the constant term first.
    pub fn generated(polynomial: &[Integer], names: Vec<&'a str>) -> Self {
        let (lead, rest) = polynomial.split_last().expect("the degree is positive");
        let reduction = rest.iter().map(|x| -Rational::from((x, lead))).collect();
        Numbers { reduction, names, description: "the field".into() }
    }

    /// The degree over Q.
    pub fn rank(&self) -> usize {
        self.reduction.len()
    }

    /// The names that are not variables.
    pub fn constants(&self) -> Vec<&'a str> {
        [&self.names[..], &["i", "I"]].concat()
    }

    pub(super) fn generator(&self) -> Polynomial {
        match &self.reduction[..] {
            [root] => Polynomial::rational(root),
            _ => Polynomial::symbol(GENERATOR),
        }
    }

    /// √d, if it is rational or the field is Q(√d). It is a positive multiple of θ − θ′.
    pub(super) fn square_root(&self, d: &Rational) -> Option<Polynomial> {
        if let Some(root) = rational_square_root(d) {
            return Some(Polynomial::rational(root));
        }
        let [constant, trace] = &self.reduction[..] else { return None };
        let discriminant = trace.clone().square() + constant.clone() * 4u8;
        let scale = rational_square_root(&(d / Some(discriminant).filter(|x| !x.is_zero())?))?;
        Some(Polynomial::number([-(scale.clone() * trace), scale * 2u8]))
    }
}

fn rational_square_root(x: &Rational) -> Option<Rational> {
    let is_square = x.numer().is_perfect_square() && x.denom().is_perfect_square();
    is_square.then(|| Rational::from((x.numer().sqrt_ref(), x.denom().sqrt_ref())))
}

/// The discriminant of the quadratic field of the first `i`, irrational `sqrt(d)` or `Mod`.
pub(in crate::syntax) fn implied_discriminant(node: &Node, limits: &Limits) -> Result<Option<i64>> {
    let rational = Numbers::rational();
    let mut expander = Expander::new(&rational, Vec::new(), limits);
    let mut radicand = |node: &Node| -> Result<Option<Rational>> {
        Ok(match &node.kind {
            Kind::SquareRoot(radicand) => Some(expander.rational(radicand)?),
            Kind::Residue(pair) => match &expander.modulus(&pair[1])?.1[..] {
                [c, b, a] => Some(b.clone().square() - a.clone() * c * 4u8),
                _ => return Err(pair[1].error("a modulus that is not quadratic needs --field")),
            },
            _ => node.is_name(&["i", "I"]).then(|| (-1).into()),
        })
    };
    let mut found = Ok(None);
    let place = node.find(&mut |part| {
        found = radicand(part).map(|d| d.filter(|d| rational_square_root(d).is_none()));
        found != Ok(None)
    });
    let (Some(d), Some(place)) = (found?, place) else { return Ok(None) };
    let d =
        Integer::from(d.numer() * d.denom()).to_i64().filter(|d| d.unsigned_abs() <= 10u64.pow(18));
    let too_large = || Error::limit("a square root may not be of more than 10^18").at(place.column);
    let d = squarefree_part(d.ok_or_else(too_large)?);
    Ok(Some(if d.rem_euclid(4) == 1 { d } else { 4 * d }))
}

fn squarefree_part(d: i64) -> i64 {
    let (mut rest, mut part, mut p) = (d.abs(), d.signum(), 2);
    while p * p * p <= rest {
        while rest % (p * p) == 0 {
            rest /= p * p;
        }
        if rest % p == 0 {
            (rest, part) = (rest / p, part * p);
        }
        p += 1;
    }
    // What is left has at most two prime factors.
    if rest.isqrt().pow(2) == rest { part } else { part * rest }
}
