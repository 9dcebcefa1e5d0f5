//! Cusps, and the choice of a closest one.

use std::fmt;

use rug::Integer;

use super::algebraic::Degree;
use super::enclosure::{Column, EnclosedPoint, PointLadder};
use super::exact::Sign;
use super::search::{Candidate, candidates};
use crate::arith::interval::{Enclosure, Mpfr, Real};
use crate::arith::module::{self, Vector};
use crate::error::{Error, Result};
use crate::field::ideal::Ideal;
use crate::field::order::Order;
use crate::field::{Field, Number, enclose, places};

/// A point (ρ : σ) of P¹(K), with ρ an integer of K and σ the least positive integer of Z that allows
/// it. The cusp ∞ is (1 : 0).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cusp([Number; 2]);

impl Cusp {
    /// The cusp (ρ : σ), for any elements of the field.
    ///
    /// ```
    /// use sl2red::field::{Field, Number};
    /// use sl2red::{Limits, hilbert::Cusp};
    ///
    /// let field = Field::quadratic(5, &Limits::default())?;
    /// let cusp = Cusp::new(&field, &Number::new([1]), &Number::new([0, 1]))?;
    /// assert_eq!(cusp.to_string(), "(a : 5)");
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If both are 0.
    pub fn new(field: &Field, rho: &Number, sigma: &Number) -> Result<Cusp> {
        let column = column_of(field, &[rho.clone(), sigma.clone()])?;
        Ok(Cusp(column.map(|x| field.order().number(&x))))
    }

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
    let distance = distance(ladder, &list[best].1.column, &list[best].1.ideal.norm, digits)?;
    let (ties, near_ties) = (with_sign(Sign::Zero), with_sign(Sign::Unknown));
    // 2^−10 < 10^−3.
    let gap_digits = ladder.gap_bits() / 10 * 3;
    let closest = ClosestCusp { cusp: cusp(best), distance, ties, near_ties, gap_digits };
    Ok((closest, list.swap_remove(best).1, basis))
}

/// The cusp as one of the point's field, and the distance to it.
pub(super) fn distance_to(
    ladder: &PointLadder,
    cusp: &Cusp,
    digits: usize,
) -> Result<(Cusp, Enclosure)> {
    let (order, column) = (ladder.field.order(), column_of(ladder.field, &cusp.0)?);
    let distance = distance(ladder, &column, &Ideal::generated(order, &column).norm, digits)?;
    Ok((Cusp(column.map(|x| order.number(&x))), distance))
}

/// `norm` is that of the ideal which the column generates.
fn distance(
    ladder: &PointLadder,
    column: &Column,
    norm: &Integer,
    digits: usize,
) -> Result<Enclosure> {
    ladder.climb(|enclosed| {
        let distance = enclosed.squared_distance(column, norm).sqrt();
        Ok(enclose(&distance, places(&distance, digits)))
    })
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

fn column_of(field: &Field, pair: &[Number; 2]) -> Result<Column> {
    let (pair, _) = field.express_all(pair);
    if pair.iter().all(|x| module::is_zero(x)) {
        return Err(Error::input("(0 : 0) is no cusp"));
    }
    Ok(lowest_terms(field.order(), &[pair[0].clone(), pair[1].clone()]))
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
