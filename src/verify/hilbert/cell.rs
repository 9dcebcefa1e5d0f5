//! The reduced point lies in the cells of the units and of the translations.

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use crate::verify::algebra::CommutativeRing;
use crate::verify::field::class::Class;
use crate::verify::field::order::{Column, Vector};
use crate::verify::field::reals::{ln, nearest};

use super::enclosure::{EnclosedPoint, PointLadder, is_near};
use super::point::Degree;
use super::steps;
use crate::certificate::hilbert::Claim;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::tree::ideal::index;
use crate::verify::{Audit, Checked, ensure, invalid};

/// The matrix M = γ⁻¹·A, for A the normaliser of the class. The coordinates are those of M⁻¹z.
pub(super) struct Normaliser<'a> {
    pub ladder: &'a PointLadder<'a>,
    pub class: &'a Class,
    pub column: Column,
    /// The second column, times the norm of the class.
    pub partner: Column,
}

impl Normaliser<'_> {
    /// Checks the coordinates, `walls` and `near_walls`.
    pub fn check<T>(&self, claim: &Claim<T>, gap: &Rational, audit: &mut Audit) -> Checked {
        let (ladder, n) = (self.ladder, self.ladder.field.order.degree);
        let (stated_y, stated_x) = (&claim.unit_coordinates, &claim.translation_coordinates);
        ensure!(
            stated_y.len() == n - 1 && stated_x.len() == n,
            "the number of coordinates is wrong"
        );
        let names: Vec<String> =
            (1..n).map(|k| format!("Y{k}")).chain((1..=n).map(|k| format!("X{k}"))).collect();
        let is_named =
            |name: &&String| claim.walls.contains(name) || claim.near_walls.contains(name);
        let named = names.iter().filter(is_named).count();
        ensure!(
            named == claim.walls.len() + claim.near_walls.len(),
            "a wall is unknown or named twice"
        );
        // For Y, or for 2X: whether it is inside (−1, 1), or near its ends if that is all that is claimed.
        let check_side = |x: &Interval, name: &String| {
            let excess = x.abs() - x.constant(1);
            let holds = if claim.near_walls.contains(name) {
                is_near(&excess, gap)?
            } else {
                excess.is_negative()
            };
            ensure!(
                holds || claim.walls.contains(name),
                "the coordinate {name} is not shown to be in its cell"
            );
            Ok(())
        };

        let y = ladder.climb(|enclosed| {
            let y = self.unit_coordinates(enclosed)?;
            for ((y, stated), name) in y.iter().zip(stated_y).zip(&names) {
                y.check_within(stated, name)?;
                check_side(y, name)?;
            }
            Ok(y)
        })?;
        let unit_walls: Vec<usize> =
            (0..n - 1).filter(|&k| claim.walls.contains(&names[k])).collect();
        if !unit_walls.is_empty() {
            let exponents = y.iter().map(|y| nearest(&y.times(n))).collect::<Checked<Vec<_>>>()?;
            ensure!(unit_walls.iter().all(|&k| -&exponents[k] == n), "a unit coordinate is not -1");
            ladder.climb(|enclosed| self.check_rational(enclosed, &exponents))?;
        }

        let duals = self.class.duals(&ladder.field.order, ladder.field.discriminant)?;
        let scale = &self.class.norm * Integer::from(ladder.field.discriminant);
        ladder.climb(|enclosed| {
            let x = self.translation_coordinates(enclosed, &duals)?;
            for (((x, dual), stated), name) in
                x.iter().zip(&duals).zip(stated_x).zip(&names[n - 1..])
            {
                x.check_within(stated, name)?;
                check_side(&x.scaled(1), name)?;
                if claim.walls.contains(name) {
                    let entries = enclosed.conjugates(&[&self.column, &self.partner]);
                    let conjugates = [
                        entries,
                        enclosed.embedding.of(dual),
                        vec![enclosed.integer(scale.clone())],
                    ]
                    .concat();
                    let at_infinity = self.column[1].iter().all(|c| *c == 0);
                    let degree = if at_infinity { Degree::RealParts } else { Degree::Coordinates };
                    let excess = x.scaled(1) + enclosed.integer(1);
                    ensure!(
                        ladder.is_zero(&excess, degree, &conjugates)?,
                        "{name} is not proved to be -1/2"
                    );
                }
            }
            Ok(())
        })?;
        steps::cells(audit);
        Ok(())
    }

    fn unit_coordinates(&self, enclosed: &EnclosedPoint) -> Checked<Vec<Interval>> {
        let logs = enclosed
            .values(&self.column)?
            .iter()
            .map(|q| Ok(-&ln(q)?))
            .collect::<Checked<Vec<_>>>()?;
        Ok(self
            .ladder
            .field
            .reals
            .unit_coordinates(&self.ladder.field.unit_logs(enclosed.embedding.bits)?, &logs)?
            .1)
    }

    fn translation_coordinates(
        &self,
        enclosed: &EnclosedPoint,
        duals: &[Vector],
    ) -> Checked<Vec<Interval>> {
        let scale = &self.class.norm * Integer::from(self.ladder.field.discriminant);
        let point = enclosed.pulled_back([&self.column, &self.partner], &scale)?;
        let real: Vec<Interval> = point.into_iter().map(|[x, _]| x).collect();
        let intervals = Intervals(enclosed.embedding.bits);
        Ok(duals.iter().map(|dual| intervals.dot(&enclosed.embedding.of(dual), &real)).collect())
    }

    /// Checks that the point is farther from this cusp than from another, or strictly outside a closed cell.
    pub fn check_outside(&self, other: &Column) -> Checked {
        let field = self.ladder.field;
        let duals = self.class.duals(&field.order, field.discriminant)?;
        let norm = index(&field.order.ideal(other)?);
        self.ladder.climb(|enclosed| {
            let excess = enclosed.squared_distance(&self.column, &self.class.norm)?
                - enclosed.squared_distance(other, &norm)?;
            if excess.is_positive() {
                return Ok(());
            }
            let mut sides = self.unit_coordinates(enclosed)?;
            sides.extend(
                self.translation_coordinates(enclosed, &duals)?.iter().map(|x| x.scaled(1)),
            );
            ensure!(
                sides.iter().any(|x| (x.abs() - x.constant(1)).is_positive()),
                "the point is not shown to be outside the fundamental domain"
            );
            Ok(())
        })
    }

    /// Checks that n·Y is the vector a, which is so when qᵢⁿ·|φᵢ(Π εₖ^aₖ)| is the same for every i.
    fn check_rational(&self, enclosed: &EnclosedPoint, exponents: &[Integer]) -> Checked {
        let (field, n) = (self.ladder.field, self.ladder.field.order.degree);
        let mut unit = vec![enclosed.integer(1); n];
        for (generator, exponent) in field.units.iter().zip(exponents) {
            let size = (0..=n).find(|size| exponent.unsigned_abs_ref() == size);
            let size = size.ok_or_else(|| invalid("a unit coordinate is outside its cell"))?;
            for (product, x) in unit.iter_mut().zip(enclosed.embedding.of(generator)) {
                let power = x.abs().power(size);
                *product = if *exponent < 0 { product.over(&power)? } else { &*product * &power };
            }
        }
        let terms: Vec<Interval> =
            enclosed.values(&self.column)?.iter().zip(&unit).map(|(q, u)| q.power(n) * u).collect();
        let conjugates = [enclosed.conjugates(&[&self.column]), unit].concat();
        for term in &terms[1..] {
            let is_zero = self.ladder.is_zero(&(term - &terms[0]), Degree::Pair, &conjugates)?;
            ensure!(is_zero, "a unit coordinate is not proved to be -1");
        }
        Ok(())
    }
}
