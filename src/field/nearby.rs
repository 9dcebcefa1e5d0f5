//! The integers of a field in a box, and its units below given bounds.

use std::ops::ControlFlow;

use rug::Integer;

use super::NumberField;
use super::effort::Effort;
use super::embedding::{inner, sum};
use super::units::too_large;
use crate::arith::interval::{Interval, Mpfr, Real, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::arith::short::Short;
use crate::error::Result;

impl NumberField {
    /// Among others, every x of a totally real field whose conjugates lie in the intervals, which are not points.
    pub(crate) fn integers_within(
        &self,
        sides: &[Mpfr],
        effort: &mut Effort,
    ) -> Result<Vec<Vector>> {
        for bits in rungs(sides[0].bits(), effort.limits) {
            let Some(embedding) = self.ring.at::<Mpfr>(bits) else { continue };
            // The box becomes a cube of side 2.
            let scaled = |x: Vec<Mpfr>| -> Vec<Mpfr> {
                x.into_iter().zip(sides).map(|(x, side)| x.scaled(1) / width(side, bits)).collect()
            };
            let axes = module::identity(self.order().degree());
            let images = axes.iter().map(|x| scaled(embedding.of(x))).collect();
            let middle = |side: &Mpfr| width(side, bits).scaled(-1) + Mpfr::point(&side.lower());
            let centre = scaled(sides.iter().map(middle).collect());
            let squared_radius = Mpfr::from_i64(sides.len() as i64, bits);
            if let Some(points) = points_within(images, centre, squared_radius, effort)? {
                return Ok(points);
            }
        }
        Err(precision_limit(effort.limits))
    }

    /// Among others, every unit, up to roots of unity, whose ln |φᵢ(ε)| is at most each `ceilings[i]`.
    pub(crate) fn units_below(
        &self,
        ceilings: &[Mpfr],
        effort: &mut Effort,
    ) -> Result<Vec<Vector>> {
        let (units, zero) = (&self.units, Mpfr::from_i64(0, 128));
        let ceilings: Vec<Mpfr> =
            ceilings.iter().map(|x| zero.clone() + Mpfr::point(&x.upper())).collect();
        // The logarithms add up to 0, so they are in a simplex whose corners are within `side` of its centre.
        let side = sum(ceilings.iter().cloned());
        if side.is_negative() {
            return Ok(Vec::new());
        }
        let share = side.clone() / zero.constant(ceilings.len() as i64);
        let centre = ceilings.iter().map(|x| x.clone() - &share).collect();
        let squared_radius = (side.clone() - share) * side + zero.constant(1).scaled(-6);
        let points = points_within(units.logs.clone(), centre, squared_radius, effort)?;
        let is_below = |exponents: &Vector| {
            let exponents: Vec<Mpfr> =
                exponents.iter().map(|k| Mpfr::from_integer(k, 128)).collect();
            let logs = |i: usize| units.logs.iter().map(|row| row[i].clone()).collect::<Vec<_>>();
            exponents.is_empty()
                || !ceilings
                    .iter()
                    .enumerate()
                    .any(|(i, x)| x.is_below(&inner(&exponents, &logs(i))))
        };
        let points = points.ok_or_else(too_large)?.into_iter().filter(is_below);
        Ok(points.map(|exponents| units.product(self.order(), &exponents)).collect())
    }

    /// A unit ε that brings the conjugates of ε^`power`·x near to one another, for x ≠ 0.
    pub(crate) fn balancing_unit(&self, x: &[Integer], power: i64) -> Result<Vector> {
        self.unit_against(self.ring.logs(x, 64), power)
    }

    /// The same for anything that has these logarithms.
    pub(crate) fn unit_against(&self, logs: Option<Vec<Mpfr>>, power: i64) -> Result<Vector> {
        let (ring, units) = (&self.ring, &self.units);
        let coordinates = logs.and_then(|logs| units.coordinates(ring, &logs));
        let nearest = |y: &Mpfr| (-y.middle() / power).to_integer().unwrap_or_default();
        let exponents: Vector = coordinates.ok_or_else(too_large)?.iter().map(nearest).collect();
        Ok(units.product(self.order(), &exponents))
    }
}

fn width(side: &Mpfr, bits: u32) -> Mpfr {
    Mpfr::from_interval(side, bits.max(side.bits())).width()
}

/// Among others, the coordinates of each point of a lattice that is within the radius of the centre;
/// or `None` if the enclosures are too wide. The centre joins the basis, lifted into one more
/// dimension, and the points are the short vectors that take it once.
fn points_within(
    mut images: Vec<Vec<Mpfr>>,
    centre: Vec<Mpfr>,
    squared_radius: Mpfr,
    effort: &mut Effort,
) -> Result<Option<Vec<Vector>>> {
    let lift = squared_radius.scaled(-1).sqrt();
    images.iter_mut().for_each(|row| row.push(lift.constant(0)));
    images.push(centre.into_iter().map(|x| -x).chain([lift.clone()]).collect());
    let Some(short) = Short::reduce(&module::identity(images.len()), &images) else {
        return Ok(None);
    };
    let Some(bound) = short.threshold(&(squared_radius + lift.square())) else { return Ok(None) };
    let mut points = Vec::new();
    let outcome = short.each(&Integer::new(), bound, |mut x| {
        match x.pop().and_then(|last| last.to_i32()) {
            Some(1) => points.push(x),
            Some(-1) => points.push(module::negated(x)),
            _ => {}
        }
        effort.spend(1).map_or_else(ControlFlow::Break, ControlFlow::Continue)
    });
    outcome.break_value().map_or(Ok(Some(points)), Err)
}
