//! A number field of any signature.

use std::sync::OnceLock;

use rug::Integer;

use super::classes::{Classes, Listing, minkowski_bound};
use super::cover::{Cover, Weighted};
use super::effort::Effort;
use super::embedding::Embedded;
use super::ideal::Ideal;
use super::maximal::{Maximal, require_within_limit, ring_of_integers, roots_of_unity};
use super::order::Order;
use super::primes::primes_above;
use super::units::{Units, too_large};
use crate::arith::interval::{Enclosure, Interval, Mpfr, Real, bits_for, precision_limit};
use crate::arith::module::{self, Vector};
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The longest coefficient of a defining polynomial, in decimal digits.
const COEFFICIENT_DIGITS: usize = 100;

/// The digits to which a regulator is enclosed.
const REGULATOR_DIGITS: usize = 25;

/// Q(a) with its ring of integers, roots of unity and fundamental units, under no hypothesis. All
/// choices depend only on the polynomial.
#[derive(Debug)]
pub(crate) struct NumberField {
    pub ring: Embedded,
    pub discriminant: Integer,
    pub units: Units,
    /// Those of a totally real field. With a complex place there are none here: each is found by the
    /// `cover` when it is needed.
    pub classes: Classes,
    cover: Option<Cover>,
    pub(super) listed_in_full: OnceLock<Option<Classes>>,
    pub limits: Limits,
    pub(super) uniformisers: Vec<(Integer, Vector)>,
    /// The constant term first, primitive, and with a positive leading term.
    pub polynomial: Vec<Integer>,
    pub(super) regulator: Enclosure,
}

impl NumberField {
    /// The field of a polynomial, given with its constant term first. It need not be monic.
    pub fn new(polynomial: &[Integer], limits: &Limits) -> Result<NumberField> {
        NumberField::of_ring(ring_of_integers(&primitive(polynomial, limits)?, limits)?, limits)
    }

    /// That of a maximal imaginary quadratic order, with its own basis.
    pub fn of_order(order: &Order, limits: &Limits) -> Result<NumberField> {
        let own = Order::of_polynomial(&order.polynomial);
        require_within_limit(&order.discriminant(), limits)?;
        let mut ring = Embedded::new(own).ok_or_else(|| precision_limit(limits))?;
        ring.roots_of_unity = roots_of_unity(&ring, limits)?;
        let discriminant = order.discriminant();
        NumberField::of_ring(Maximal { ring, discriminant, uniformisers: Vec::new() }, limits)
    }

    fn of_ring(maximal: Maximal, limits: &Limits) -> Result<NumberField> {
        let Maximal { ring, discriminant, uniformisers } = maximal;
        let (units, classes, cover) = if ring.is_totally_real() {
            let effort = &mut Effort::new(limits);
            let (units, classes) = Classes::find(&ring, &discriminant, Listing::Sparse, effort)?;
            (units, classes, None)
        } else {
            let (units, cover) =
                Units::find(&ring, &discriminant, &mut Effort::new(&limits.ample()))?;
            (units, Classes::default(), Some(cover))
        };
        let regulator = (units.regulator(&ring, 256))
            .and_then(|regulator| enclose(&regulator, places(&regulator, REGULATOR_DIGITS)))
            .ok_or_else(too_large)?;
        Ok(NumberField {
            polynomial: ring.order.polynomial.iter().rev().cloned().collect(),
            ring,
            discriminant,
            units,
            classes,
            cover,
            listed_in_full: OnceLock::new(),
            limits: limits.clone(),
            uniformisers,
            regulator,
        })
    }

    pub fn order(&self) -> &Order {
        &self.ring.order
    }

    /// The cells along each unit of the cover that proves the units fundamental.
    pub fn cuts(&self) -> &[u32] {
        self.cover.as_ref().map_or(&self.classes.cuts, |cover| &cover.cuts)
    }

    /// Those of a cover that suits Minkowski's bound.
    pub fn fine_cuts(&self) -> Vec<u32> {
        Cover::new(&self.units.logs, self.order().degree()).cuts
    }

    /// An ideal of least norm in the class of 𝔞 that depends on the class alone, and the element over an
    /// integer whose product with 𝔞 it is.
    pub fn least_in_class(
        &self,
        ideal: &Ideal,
        effort: &mut Effort,
    ) -> Result<(Ideal, Vector, Integer)> {
        let (ring, order) = (&self.ring, self.order());
        let Some(cover) = &self.cover else {
            let (class, x, denominator) = self.classes.locate(order, ideal);
            return Ok((self.classes.list[class].ideal.clone(), x, denominator));
        };
        // The ideals of the class are the x·𝔞/N(𝔞), for x in the complement. The first step makes it small.
        effort.spend(16)?;
        let (complement, exponents) = (ideal.complement(order), &vec![0; order.degree()]);
        let short = Weighted { ring, basis: &complement.basis, exponents }.reduce(effort.limits)?;
        let x = &short.basis[0];
        let small = ideal.moved(order, x, &order.norm(x).abs().div_exact(&complement.norm));
        let complement = small.complement(order);
        let (mut least, mut y) = (small.clone(), order.integer(&small.norm));
        let mut reach = if ring.rank() == 0 { small.norm.clone() } else { Integer::from(1) };
        while least.norm != 1 {
            let largest = Integer::from(&reach * &complement.norm);
            cover.search(ring, &complement.basis, &largest, effort, |z| {
                let norm = order.norm(&z).abs().div_exact(&complement.norm);
                let rival = (norm <= least.norm).then(|| small.moved(order, &z, &norm));
                if let Some(rival) = rival.filter(|rival| *rival < least) {
                    (least, y) = (rival, z);
                }
                Ok((least.norm == 1).then_some(()))
            })?;
            if least.norm <= reach {
                break;
            }
            reach = (reach * 4u8).min(least.norm.clone());
        }
        Ok((least, order.mul(x, &y), small.norm * &ideal.norm))
    }

    /// Ideals whose classes generate the class group. The primes within Minkowski's bound do, and one is not
    /// needed if it is equivalent to the inverse of an ideal of smaller norm.
    pub fn class_generators(&self, effort: &mut Effort) -> Result<Vec<Ideal>> {
        let (ring, order) = (&self.ring, self.order());
        let Some(cover) = &self.cover else {
            return Ok(self.classes.list.iter().map(|class| class.ideal.clone()).collect());
        };
        let (bound, mut p) = (minkowski_bound(ring, &self.discriminant), Integer::from(2));
        effort.spend(bound.to_u64().unwrap_or(u64::MAX))?;
        let mut generators = Vec::new();
        while p <= bound {
            for prime in primes_above(order, &p, &bound) {
                let square = prime.norm.clone().square();
                let smaller = |x: Vector| Ok((order.norm(&x).abs() < square).then_some(()));
                if cover.search(ring, &prime.basis, &prime.norm, effort, smaller)?.is_none() {
                    generators.push(prime);
                }
            }
            p.next_prime_mut();
        }
        Ok(generators)
    }
}

/// The polynomial with its highest power first, no common factor and a positive leading term.
pub(crate) fn primitive(ascending: &[Integer], limits: &Limits) -> Result<Vec<Integer>> {
    let f: Vec<Integer> = ascending.iter().rev().skip_while(|x| x.is_zero()).cloned().collect();
    if f.len() < 2 {
        return Err(Error::input("a field's polynomial must not be constant"));
    }
    let (degree, limit) = (f.len() - 1, limits.field_degree.min(30));
    if degree > limit {
        return Err(Error::limit(format!(
            "the field's degree {degree} is above the limit of {limit} (Limits::field_degree)"
        )));
    }
    let content = module::content(&f) * f[0].clone().signum();
    let f = module::divided(f, &content);
    if module::bits(&f) > bits_for(COEFFICIENT_DIGITS) {
        return Err(Error::limit(format!(
            "a coefficient of the field's polynomial has more than {COEFFICIENT_DIGITS} digits"
        )));
    }
    Ok(f)
}

/// The decimal places at which [`enclose`] gives x to a relative width below 10^−digits.
pub(crate) fn places(x: &Mpfr, digits: usize) -> i32 {
    Enclosure::places_for(&x.abs().upper(), digits + 2)
}

/// An enclosure at most two units wide, with x well inside it, so that the verifier's own interval
/// for x fits in even when x is a decimal.
pub(crate) fn enclose(x: &Mpfr, places: i32) -> Option<Enclosure> {
    let exponent = (f64::from(places) * std::f64::consts::LOG2_10).ceil() as i32;
    let padded = x.clone().widened(&rug::Float::from_i64(1, 53).scaled(-exponent - 8));
    Enclosure::with_places(&padded, places).filter(|ends| ends.last_place_width() <= 2)
}
