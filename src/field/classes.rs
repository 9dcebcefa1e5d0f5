//! The ideal classes of a totally real field, and the proof that the units are fundamental.
//!
//! Every class has an ideal whose norm is within Minkowski's bound. The cover lists such ideals
//! in the class of 𝔞, as x·𝔞 for x in 𝔞⁻¹. The least ideal not yet listed starts the next class.
//! A quadratic field needs no cover: its ideals lie on [cycles](super::cycles).

use std::cell::Cell;

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cover::Cover;
use super::cycles::Cycles;
use super::effort::Effort;
use super::embedding::Embedded;
use super::ideal::{Ideal, complete};
use super::order::Order;
use super::primes::ideals_up_to;
use super::units::Units;
use crate::arith::algebra::over_denominator;
use crate::arith::module::{self, Vector, combine, divided, times};
use crate::error::Result;

/// A class, with what reduction at its cusp needs. Its representative 𝔞 has least norm N, and
/// fractional elements are held multiplied by the power of N that makes them integral.
#[derive(Debug)]
pub(crate) struct Class {
    pub ideal: Ideal,
    /// N·𝔞⁻¹.
    pub complement: Ideal,
    /// Generators (ρ, σ) of 𝔞.
    pub cusp: [Vector; 2],
    /// N·(ξ, η), with ξ and η in 𝔞⁻¹ and ρη − σξ = 1.
    pub partner: [Vector; 2],
    /// N² times a basis of 𝔞⁻².
    pub translations: Vec<Vector>,
    /// The field's discriminant times the basis that is dual to that one under the trace.
    pub duals: Vec<Vector>,
}

#[derive(Debug, Default)]
pub(crate) struct Classes {
    pub list: Vec<Class>,
    /// For ideals within the bound, the class and the x in N·𝔞⁻¹ for which the ideal is x·𝔞/N. They
    /// include the representatives, and are empty if there are `cycles`.
    small: FxHashMap<Ideal, (usize, Vector)>,
    cycles: Option<Cycles>,
    /// Those of the cover.
    pub(super) cuts: Vec<u32>,
}

/// How much of each class is listed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Listing {
    /// Enough to tell the class of any ideal.
    Sparse,
    /// Every ideal within the bound, each with the first x that the cover meets. That is the
    /// tie-break among the units, and among the associates that [`Classes::locate`] could give.
    Full,
}

/// So many short elements are tried before an ideal is taken to be in a class that is not listed.
const TRIALS: u32 = 24;

impl Classes {
    /// The fundamental units, and the classes.
    pub(super) fn find(
        ring: &Embedded,
        discriminant: &Integer,
        listing: Listing,
        effort: &mut Effort,
    ) -> Result<(Units, Classes)> {
        let (order, n) = (&ring.order, ring.order.degree() as u32);
        let class = |ideal| Class::new(order, discriminant, ideal);
        if n == 2 && listing == Listing::Sparse {
            let (cycles, ideals) = Cycles::find(order, effort)?;
            let units = Units::default().with(ring, cycles.unit())?;
            let (list, cuts) = (
                ideals.into_iter().map(class).collect(),
                Cover::new(&units.logs, order.degree()).cuts,
            );
            return Ok((units, Classes { list, cuts, cycles: Some(cycles), ..Classes::default() }));
        }
        let mut units = Units::propose(ring, effort)?;
        let bound = minkowski_bound(ring, discriminant);
        effort.spend(bound.to_u64().unwrap_or(u64::MAX))?;
        let (mut classes, mut cover) =
            (Classes::default(), Cover::new(&units.logs, order.degree()));
        // The lists are complete up to the norm `reach`. In a high degree the cells overlap so much
        // that a short reach already finds every ideal, and in any degree it finds most.
        let shortened = |bits: u32| Integer::from(&bound >> bits).max(1.into());
        let full = shortened(2 * n.saturating_sub(4));
        let mut reach = if listing == Listing::Full { full.clone() } else { shortened(2 * n - 2) };
        for ideal in ideals_up_to(order, &bound) {
            while !classes.small.contains_key(&ideal) {
                let mut first = classes.list.len();
                if ideal.norm <= reach {
                    classes.list.push(class(ideal.clone()));
                } else if listing == Listing::Sparse
                    && classes.find_listed(order, &ideal, TRIALS).is_some()
                {
                    break;
                } else {
                    (first, reach) = (0, (reach << 2u32).min(bound.clone()));
                }
                for place in first..classes.list.len() {
                    let mut search = |reach, cover: &Cover, units: &Units| {
                        classes.search(place, ring, cover, units, [reach, &bound], effort)
                    };
                    while let Some(unit) = search(&reach, &cover, &units)? {
                        let earliest =
                            if reach < full { search(&full, &cover, &units)? } else { None };
                        units = units.with(ring, earliest.unwrap_or(unit))?;
                        cover = Cover::new(&units.logs, order.degree());
                    }
                }
            }
        }
        Ok((units, Classes { cuts: cover.cuts, ..classes }))
    }

    /// Lists all the ideals of a class up to the norm `reach`, and any that it meets up to `bound`. It
    /// stops at a unit that is outside the group, and gives it.
    fn search(
        &mut self,
        place: usize,
        ring: &Embedded,
        cover: &Cover,
        units: &Units,
        [reach, bound]: [&Integer; 2],
        effort: &mut Effort,
    ) -> Result<Option<Vector>> {
        let (order, Class { ideal, complement, .. }) = (&ring.order, &self.list[place]);
        // Neighbouring cells find the same elements. Long ones are not worth remembering.
        let mut seen = FxHashSet::default();
        let largest = Integer::from(reach * &complement.norm);
        cover.search(ring, &complement.basis, &largest, effort, |x| {
            if seen.len() >= 1 << 16 {
                seen.clear();
            }
            if module::bits(&x) <= 1024 && !seen.insert(x.clone()) {
                return Ok(None);
            }
            let norm = order.norm(&x).abs().div_exact(&complement.norm);
            if norm == 1 && !units.contains(ring, &x)? {
                return Ok(Some(x));
            }
            if norm <= *bound {
                self.small.entry(ideal.moved(order, &x, &norm)).or_insert((place, x));
            }
            Ok(None)
        })
    }

    /// The class of an ideal 𝔠, and an element over an integer whose product with 𝔠 is the
    /// representative of that class.
    pub fn locate(&self, order: &Order, ideal: &Ideal) -> (usize, Vector, Integer) {
        if let Some(place) = self.list.iter().position(|class| class.ideal == *ideal) {
            return (place, order.integer(1), Integer::from(1));
        }
        self.find_listed(order, ideal, u32::MAX).expect("some multiple is the representative")
    }

    /// As [`locate`](Self::locate), from so many of the shortest multiples of the ideal.
    fn find_listed(
        &self,
        order: &Order,
        ideal: &Ideal,
        trials: u32,
    ) -> Option<(usize, Vector, Integer)> {
        let (complement, left) = (ideal.complement(order), Cell::new(trials));
        let (y, (place, x)) = complement.first(order, |y| {
            let norm = order.norm(&y).abs().div_exact(&complement.norm);
            // y·𝔠/N(𝔠) = x·𝔞/N(𝔞).
            let multiple = ideal.moved(order, &y, &norm);
            let listed = match &self.cycles {
                Some(cycles) => cycles.locate(&multiple),
                None => self.small.get(&multiple).cloned(),
            };
            let is_last = left.replace(left.get() - 1) == 1;
            (listed.is_some() || is_last).then_some(Some(y).zip(listed))
        })?;
        let (cofactor, denominator) = order.reciprocal(&x);
        let numerator = times(order.mul(&y, &cofactor), &self.list[place].ideal.norm);
        Some((place, numerator, denominator * &ideal.norm))
    }
}

/// No less than the integer part of n!/nⁿ·(4/π)^r₂·√|D|, since 4/π < 51/40.
pub(super) fn minkowski_bound(ring: &Embedded, discriminant: &Integer) -> Integer {
    let (n, complex) =
        (ring.order.degree() as u32, (ring.order.degree() - ring.real_places) as u32);
    let above = Integer::from(Integer::factorial(n)).square() * Integer::from(51).pow(complex);
    let below = Integer::from(n).pow(2 * n) * Integer::from(40).pow(complex);
    (above * discriminant.clone().abs() / below).sqrt()
}

impl Class {
    fn new(order: &Order, discriminant: &Integer, ideal: Ideal) -> Class {
        let (complement, cusp) = (ideal.complement(order), ideal.two_generators(order));
        let translations = match ideal.norm == 1 {
            true => ideal.basis.clone(),
            false => order.reduced(&complement.mul(order, &complement).basis),
        };
        let rational = |row: &Vector| row.iter().map(Rational::from).collect();
        let gram: Vec<Vec<Rational>> = order.gram(&translations).iter().map(rational).collect();
        let dual = |row: &Vec<Rational>| {
            let (weights, denominator) = over_denominator(row);
            let scale = ideal.norm.clone().square() * discriminant;
            divided(times(combine(&weights, &translations), &scale), &denominator)
        };
        let duals = module::inverse(&gram).iter().map(dual).collect();
        let partner = complete(order, &cusp, &ideal.norm, &complement);
        let mut class = Class { ideal, complement, cusp, partner, translations, duals };
        // Shorten the partner, by bringing ξ/ρ into the cell of translations.
        let denominator = Integer::from(&class.cusp[0][0] * &class.ideal.norm) * discriminant;
        let step = |dual: &Vector| {
            -order.trace(&order.mul(dual, &class.partner[0])).div_rem_round(denominator.clone()).0
        };
        let steps: Vector = class.duals.iter().map(step).collect();
        class.partner = class.translated(order, &class.cusp, &class.partner, &steps);
        class
    }

    /// The partner of a column, once a combination of the translations times that column is added.
    pub fn translated(
        &self,
        order: &Order,
        column: &[Vector; 2],
        partner: &[Vector; 2],
        steps: &[Integer],
    ) -> [Vector; 2] {
        let translation = combine(steps, &self.translations);
        let moved = |k: usize| divided(order.mul(&column[k], &translation), &self.ideal.norm);
        [0, 1].map(|k| module::plus(moved(k), Integer::ONE, &partner[k]))
    }
}
