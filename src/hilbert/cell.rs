//! Reduction at a cusp, by units and then by translations.

use rug::{Integer, Rational};

use super::algebraic::Degree;
use super::enclosure::{Column, EnclosedPoint, PointLadder};
use super::exact::{Sign, is_within};
use super::search::Candidate;
use crate::arith::interval::{Interval, Mpfr, Real};
use crate::arith::module::{self, Vector, divided};
use crate::error::Result;
use crate::field::classes::{Class, Classes};
use crate::field::embedding::inner;
use crate::field::ideal::complete;
use crate::ring::Matrix;

/// A matrix M of determinant 1 that sends ∞ to the closest cusp. Its columns generate 𝔞 and 𝔞⁻¹ for the
/// representative 𝔞 of a class, as those of the class's normaliser A do, so A·M⁻¹ is in SL2(O).
pub(super) struct Normaliser<'a> {
    ladder: &'a PointLadder<'a>,
    pub place: usize,
    /// Whether it started from one of several associates, as [`Classes::locate`] chose.
    pub is_located: bool,
    class: &'a Class,
    column: Column,
    /// N(𝔞) times the second column.
    partner: Column,
}

/// The two sets of coordinates of M⁻¹z.
#[derive(Clone, Copy)]
pub(super) enum Axes {
    /// Y, in [−1, 1) when reduced.
    Units,
    /// X, in [−½, ½) when reduced.
    Translations,
}

impl Axes {
    /// A coordinate in units of the cell's side, so that the walls are at ±½.
    fn in_sides(self, x: &Mpfr) -> Mpfr {
        match self {
            Axes::Units => x.scaled(-1),
            Axes::Translations => x.clone(),
        }
    }
}

impl<'a> Normaliser<'a> {
    pub fn new(ladder: &'a PointLadder, classes: &'a Classes, cusp: &Candidate) -> Normaliser<'a> {
        let order = ladder.field.order();
        let (place, factor, denominator) = classes.locate(order, &cusp.ideal);
        let class = &classes.list[place];
        // From the class's own matrix, a point that is already reduced is never moved.
        let is_own = module::is_zero(&order.determinant(&class.cusp, &cusp.column));
        let (column, partner) = if is_own {
            (class.cusp.clone(), class.partner.clone())
        } else {
            let column =
                cusp.column.each_ref().map(|x| divided(order.mul(x, &factor), &denominator));
            let partner = complete(order, &column, &class.ideal.norm, &class.complement);
            (column, partner)
        };
        let is_located = !is_own && cusp.ideal != class.ideal;
        Normaliser { ladder, place, is_located, class, column, partner }
    }

    /// Whether the point is proved to be outside the part of the closed domain that lies at this class's own
    /// cusp, by more than the verifier's enclosures could blur. `least` is above the least Δ² of any cusp.
    pub fn is_outside(ladder: &'a PointLadder, class: &'a Class, least: &Rational) -> Result<bool> {
        let (column, partner) = (class.cusp.clone(), class.partner.clone());
        let own = Normaliser { ladder, place: 0, is_located: false, class, column, partner };
        let exceeds = |x: Mpfr| (x.constant(1) + x.constant(1).scaled(-20)).is_below(&x);
        let is_further = ladder.climb(|enclosed| {
            let distance = enclosed.squared_distance(&own.column, &class.ideal.norm);
            let ratio = distance / Mpfr::from_rational(least, enclosed.embedding.bits);
            Ok((exceeds(ratio.clone()) || is_within(&ratio.width(), 20)).then(|| exceeds(ratio)))
        })?;
        [Axes::Units, Axes::Translations].into_iter().try_fold(is_further, |is_outside, axes| {
            Ok(is_outside
                || own
                    .narrow_coordinates(axes)?
                    .iter()
                    .any(|x| exceeds(axes.in_sides(x).abs().scaled(1))))
        })
    }

    /// A·M⁻¹, with the sign that gives its bottom row a positive leading term.
    pub fn matrix(&self) -> Matrix<Vector> {
        let (order, Class { cusp, partner, ideal, .. }) = (self.ladder.field.order(), self.class);
        let entry = |k: usize, j: usize| {
            let ours = [self.column[1 - j].clone(), self.partner[1 - j].clone()];
            let minor = order.determinant(&[cusp[k].clone(), partner[k].clone()], &ours);
            divided(if j == 0 { minor } else { module::negated(minor) }, &ideal.norm)
        };
        let rows = [0, 1].map(|k| [0, 1].map(|j| entry(k, j)));
        match rows[1].iter().find(|x| !module::is_zero(x)).is_some_and(|x| order.is_negative(x)) {
            true => Matrix::from_rows(rows.map(|row| row.map(module::negated))),
            false => Matrix::from_rows(rows),
        }
    }

    pub fn coordinates(&self, enclosed: &EnclosedPoint, axes: Axes) -> Option<Vec<Mpfr>> {
        let data = &self.ladder.field.0;
        match axes {
            Axes::Units => {
                let logs: Vec<Mpfr> = enclosed.values(&self.column).map(|q| -q.ln()).collect();
                data.units.coordinates(&data.ring, &logs)
            }
            Axes::Translations => {
                let point =
                    enclosed.pulled_back(&self.column, &self.partner, &self.class.ideal.norm);
                let scale = enclosed.integer(&data.discriminant).recip();
                let real: Vec<Mpfr> = point.into_iter().map(|[x, _]| x * &scale).collect();
                Some(
                    self.class
                        .duals
                        .iter()
                        .map(|dual| inner(&enclosed.embedding.of(dual), &real))
                        .collect(),
                )
            }
        }
    }

    fn narrow_coordinates(&self, axes: Axes) -> Result<Vec<Mpfr>> {
        let is_narrow = |list: &Vec<Mpfr>| list.iter().all(|x| is_within(&x.width(), 20));
        self.ladder.climb(|enclosed| Ok(self.coordinates(enclosed, axes).filter(is_narrow)))
    }

    /// Moves into the cell, by steps that are each proved to be needed. For each coordinate it gives
    /// an enclosure, and the sign of its absolute value less that of the walls.
    pub fn settle(&mut self, axes: Axes) -> Result<(Vec<Mpfr>, Vec<Sign>)> {
        loop {
            let coordinates = self.narrow_coordinates(axes)?;
            let rough: Vec<Mpfr> = coordinates.iter().map(|x| axes.in_sides(x)).collect();
            let mut steps: Vector = rough.iter().map(steps_needed).collect();
            if module::is_zero(&steps) {
                let signs = (rough.iter().enumerate())
                    .map(|(k, x)| self.side_of_wall(axes, k, x))
                    .collect::<Result<Vec<Sign>>>()?;
                for ((step, sign), x) in steps.iter_mut().zip(&signs).zip(&rough) {
                    // The wall at −½ belongs to the cell, and that at ½ does not.
                    match (sign, x.is_positive()) {
                        (Sign::Positive | Sign::Zero, true) => *step += 1,
                        (Sign::Positive, false) => *step -= 1,
                        _ => {}
                    }
                }
                if module::is_zero(&steps) {
                    return Ok((coordinates, signs));
                }
            }
            self.step(axes, steps);
        }
    }

    /// Lowers each coordinate by so many sides.
    fn step(&mut self, axes: Axes, steps: Vector) {
        let (order, units) = (self.ladder.field.order(), &self.ladder.field.0.units);
        match axes {
            Axes::Units => {
                let unit = units.product(order, &steps);
                let inverse = units.product(order, &module::negated(steps));
                self.column = self.column.each_ref().map(|x| order.mul(x, &unit));
                self.partner = self.partner.each_ref().map(|x| order.mul(x, &inverse));
            }
            Axes::Translations => {
                self.partner = self.class.translated(order, &self.column, &self.partner, &steps);
            }
        }
    }

    fn side_of_wall(&self, axes: Axes, k: usize, rough: &Mpfr) -> Result<Sign> {
        if is_within(rough, 1) {
            return Ok(Sign::Negative);
        }
        let excess = |enclosed: &EnclosedPoint| {
            let x = axes.in_sides(&self.coordinates(enclosed, axes)?[k]);
            Some(x.abs().scaled(1) - x.constant(1))
        };
        match axes {
            Axes::Translations => self.ladder.sign(excess, || self.translation_separation(k)),
            Axes::Units => match self.ladder.sign(excess, || None)? {
                Sign::Unknown if self.has_rational_units()? => Ok(Sign::Zero),
                sign => Ok(sign),
            },
        }
    }

    /// For the number 2Xₖ ± 1.
    fn translation_separation(&self, k: usize) -> Option<u32> {
        let field = self.ladder.field;
        let scale = field.order().integer(self.class.ideal.norm.clone() * field.discriminant());
        let elements =
            self.column.iter().chain(&self.partner).chain([&self.class.duals[k], &scale]);
        let at_infinity = module::is_zero(&self.column[1]);
        self.ladder
            .separation(if at_infinity { Degree::RealParts } else { Degree::Coordinates }, elements)
    }

    /// Whether n·Y is proved to be the vector a of integers nearest to it. That is so when
    /// qᵢⁿ·|φᵢ(Π εₖ^aₖ)| is the same at every embedding.
    fn has_rational_units(&self) -> Result<bool> {
        let (field, n) = (self.ladder.field, self.ladder.field.degree());
        let nearest = |y: Mpfr| (y.clone().times(2 * n as i64) + y.constant(1)).scaled(-1).floor();
        let exponents: Option<Vector> =
            self.narrow_coordinates(Axes::Units)?.into_iter().map(nearest).collect();
        let Some(exponents) = exponents else { return Ok(false) };
        let unit = field.0.units.product(field.order(), &exponents);
        let separation = self.ladder.separation(Degree::Pair, self.column.iter().chain([&unit]));
        if separation.is_none() {
            return Ok(false);
        }
        for i in 1..n {
            let difference = |enclosed: &EnclosedPoint| {
                let terms = enclosed.values(&self.column).zip(enclosed.embedding.of(&unit));
                let terms: Vec<Mpfr> = terms.map(|(q, unit)| q.power(n) * unit.abs()).collect();
                Some(terms[i].clone() - &terms[0])
            };
            if self.ladder.sign(difference, || separation)? != Sign::Zero {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The integer of least absolute value whose subtraction brings a member of x into [−½, ½].
fn steps_needed(x: &Mpfr) -> Integer {
    let beyond = x.abs() - x.constant(1).scaled(-1);
    let steps = beyond.lower().ceil().to_integer().unwrap_or_default();
    if x.is_negative() { -steps } else { steps }
}
