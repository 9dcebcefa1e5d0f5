//! Cusps, and the choice of a closest one.

use std::fmt;

use rug::Integer;

use super::enclosure::{Column, EnclosedPoint, PointLadder};
use super::exact::{Degree, Sign};
use super::search::{Candidate, candidates};
use crate::arith::interval::{Enclosure, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::field::order::Order;
use crate::field::{Number, enclose, places};

/// A point (ρ : σ) of P¹(K), with ρ an integer of K and σ the least positive integer of Z that allows
/// it. The cusp ∞ is (1 : 0).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cusp([Number; 2]);

impl Cusp {
    /// ρ and σ.
    pub fn coordinates(&self) -> &[Number; 2] {
        &self.0
    }
}

impl fmt::Display for Cusp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({} : {})", self.0[0], self.0[1])
    }
}

/// A cusp that is closest to a point, and the others that are as close.
#[derive(Clone, Debug)]
pub struct ClosestCusp {
    cusp: Cusp,
    distance: Enclosure,
    ties: Vec<Cusp>,
    near_ties: Vec<Cusp>,
    gap_digits: u32,
}

impl ClosestCusp {
    /// The cusp. Of several that tie, that of an ideal class is preferred, and ∞ most of all.
    pub fn cusp(&self) -> &Cusp {
        &self.cusp
    }

    /// Its distance N(𝔞)⁻¹·Π √((ρ − σx)²/y + σ²y), where 𝔞 = (ρ, σ).
    pub fn distance(&self) -> &Enclosure {
        &self.distance
    }

    /// The other cusps that are proved to be exactly as close.
    pub fn ties(&self) -> &[Cusp] {
        &self.ties
    }

    /// The cusps whose distances are only proved to be within the [gap](Self::gap_digits) of it. All
    /// others are farther.
    pub fn near_ties(&self) -> &[Cusp] {
        &self.near_ties
    }

    /// The k for which whatever is left undecided about the point is within 10^−k.
    pub fn gap_digits(&self) -> u32 {
        self.gap_digits
    }
}

/// The closest cusp, a column for it, and the basis that was searched.
pub(super) fn closest(
    ladder: &PointLadder,
    digits: usize,
) -> Result<(ClosestCusp, Candidate, Vec<Vector>)> {
    let (order, classes) = (ladder.field.order(), &ladder.field.0.classes.list);
    let ranked = |candidate: Candidate| {
        let lowest = lowest_terms(order, &candidate.column);
        let place = (classes.iter())
            .position(|class| module::is_zero(&order.determinant(&class.cusp, &lowest)));
        let [rho, sigma] = lowest;
        ((place.unwrap_or(classes.len()), sigma, rho), candidate)
    };
    let (candidates, basis) = candidates(ladder)?;
    let mut list: Vec<_> = candidates.into_iter().map(ranked).collect();
    list.sort_by(|x, y| x.0.cmp(&y.0));
    let mut best = 0;
    let signs = loop {
        let against = |k: usize| match k == best {
            true => Ok(Sign::Positive),
            false => compare(ladder, &list[k].1, &list[best].1),
        };
        let signs = (0..list.len()).map(against).collect::<Result<Vec<_>>>()?;
        match signs.iter().position(|&sign| sign == Sign::Negative) {
            Some(closer) => best = closer,
            None => break signs,
        }
    };
    let cusp = |k: usize| Cusp([&list[k].0.2, &list[k].0.1].map(|x| order.number(x)));
    let with_sign = |sign| (0..list.len()).filter(|&k| signs[k] == sign).map(cusp).collect();
    let distance = ladder.climb(|enclosed| {
        let distance = squared_distance(enclosed, &list[best].1).sqrt();
        Ok(enclose(&distance, places(&distance, digits)))
    })?;
    let (ties, near_ties) = (with_sign(Sign::Zero), with_sign(Sign::Unknown));
    // 2^−10 < 10^−3.
    let gap_digits = ladder.gap_bits() / 10 * 3;
    let closest = ClosestCusp { cusp: cusp(best), distance, ties, near_ties, gap_digits };
    Ok((closest, list.swap_remove(best).1, basis))
}

fn squared_distance(enclosed: &EnclosedPoint, cusp: &Candidate) -> Mpfr {
    enclosed.squared_distance(&cusp.column, &cusp.ideal.norm)
}

/// The sign of the first squared distance less the second.
fn compare(ladder: &PointLadder, first: &Candidate, second: &Candidate) -> Result<Sign> {
    ladder.sign(
        |enclosed| Some(squared_distance(enclosed, first) - squared_distance(enclosed, second)),
        || ladder.separation(Degree::Coordinates, first.column.iter().chain(&second.column)),
    )
}

/// The column of a [`Cusp`].
fn lowest_terms(order: &Order, [rho, sigma]: &Column) -> Column {
    if module::is_zero(sigma) {
        return [order.integer(1), order.integer(0)];
    }
    let (cofactor, denominator) = order.reciprocal(sigma);
    let numerator = order.mul(rho, &cofactor);
    let common = numerator.iter().fold(denominator.clone().abs(), Integer::gcd)
        * denominator.clone().signum();
    [module::divided(numerator, &common), order.integer(denominator.div_exact(&common))]
}
