//! No cusp is closer than the stated one (Lemmas 1 and 2).

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::integer::Integer;

use malachite_q::Rational;

use super::enclosure::{EnclosedPoint, PointLadder, is_near};
use super::point::Degree;
use super::steps;
use crate::certificate::hilbert::{Claim, CuspDistance, Number};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::content;
use crate::verify::field::order::{Column, Order, Vector, volume};
use crate::verify::field::reals::{ShortVectors, is_within};
use crate::verify::interval::Interval;
use crate::verify::tree::ideal;
use crate::verify::{Audit, Checked, budget, ensure, read};

/// A column, and the norm of the ideal that it generates.
struct Cusp {
    column: Column,
    norm: Integer,
}

impl Cusp {
    fn new(order: &Order, column: Column) -> Checked<Cusp> {
        Ok(Cusp { norm: ideal::index(&order.ideal(&column)?), column })
    }

    /// Each cusp has one spelling: (1 : 0), or (ρ : σ) in lowest terms with σ a positive integer of Z.
    fn read(order: &Order, [rho, sigma]: &[Number; 2]) -> Checked<Cusp> {
        let column = order.read_column([rho, sigma], &1.into())?;
        let [rho, sigma] = &column;

        let is_lowest = sigma[1..].iter().all(|c| *c == 0)
            && content(column.iter().flatten()) == 1
            && (sigma[0] > 0 || (sigma[0] == 0 && *rho == order.axis(0, 1)));
        ensure!(is_lowest, "a cusp is not in lowest terms");
        Cusp::new(order, column)
    }

    fn squared_distance(&self, enclosed: &EnclosedPoint) -> Checked<Interval> {
        enclosed.squared_distance(&self.column, &self.norm)
    }
}

/// Checks `cusp`, `distance`, `ties` and `near_ties`. The cusp must be that of `column`.
pub(super) fn check<T>(
    ladder: &PointLadder,
    claim: &Claim<T>,
    column: &Column,
    gap: &Rational,
    lattice: &[Vec<String>],
    audit: &mut Audit,
) -> Checked {
    let order = &ladder.field.order;
    let mut named: Vec<Cusp> = Vec::new();
    for stated in [&claim.cusp].into_iter().chain(&claim.ties).chain(&claim.near_ties) {
        let cusp = Cusp::read(order, stated)?;
        budget::charge_sums(named.len() as u64, read::longest(cusp.column.iter().flatten()))?;
        ensure!(named.iter().all(|other| other.column != cusp.column), "a cusp is named twice");
        named.push(cusp);
    }
    let closest = &named[0];
    ensure!(
        order.is_zero(&order.wedge(&closest.column, column)),
        "the matrix does not send the cusp to that of its class"
    );
    ladder.climb(|enclosed| {
        closest.squared_distance(enclosed)?.root(2).check_within(&claim.distance, "the distance")
    })?;
    for (place, other) in named.iter().enumerate().skip(1) {
        ladder.climb(|enclosed| {
            let difference =
                other.squared_distance(enclosed)? - closest.squared_distance(enclosed)?;
            if place <= claim.ties.len() {
                let conjugates = enclosed.conjugates(&[&closest.column, &other.column]);
                ensure!(
                    ladder.is_zero(&difference, Degree::Coordinates, &conjugates)?,
                    "a stated tie is not proved"
                );
            } else {
                ensure!(is_near(&difference, gap)?, "a near tie is not within the gap");
            }
            Ok(())
        })?;
    }
    if lattice.is_empty() {
        ladder.climb(|enclosed| {
            ensure!(
                (enclosed.integer(1) - closest.squared_distance(enclosed)?).is_positive(),
                "there is no search, and the distance is not below 1"
            );
            Ok(())
        })?;
        steps::near_cusp(audit);
        return Ok(());
    }
    let rank = 2 * order.degree;
    ensure!(
        lattice.len() == rank && lattice.iter().all(|row| row.len() == rank),
        "the lattice has the wrong rank"
    );
    let basis =
        lattice.iter().map(|row| read::integers(row, audit)).collect::<Checked<Vec<_>>>()?;
    ensure!(volume(basis.clone())? == 1, "the stated vectors are not a basis of the lattice");
    let count =
        ladder.climb(|enclosed| search(ladder, enclosed, &basis, &named, audit.limits.effort))?;
    steps::short_vectors(audit, count);
    Ok(())
}

/// Checks the distances to other cusps.
pub(super) fn check_distances(ladder: &PointLadder, list: &[CuspDistance]) -> Checked {
    list.iter().try_for_each(|CuspDistance { cusp, distance }| {
        let cusp = Cusp::read(&ladder.field.order, cusp)?;
        ladder
            .climb(|enclosed| {
                cusp.squared_distance(enclosed)?.root(2).check_within(distance, "a distance")
            })
            .map(drop)
    })
}

/// Checks that each short vector lies over a named cusp, or over one farther than the first of them.
fn search(
    ladder: &PointLadder,
    enclosed: &EnclosedPoint,
    basis: &[Vector],
    named: &[Cusp],
    effort: u64,
) -> Checked<u64> {
    let (order, n) = (&ladder.field.order, ladder.field.order.degree);
    let column = |x: &[Integer]| [x[..n].to_vec(), x[n..].to_vec()];
    let least = named[0].squared_distance(enclosed)?;
    ensure!(
        is_within(&(least.over(&least)? - enclosed.integer(1)), 10),
        "the distance is not known precisely enough"
    );
    let volume = least.with_bits(64)
        * Interval::rational(&(hermite_power(n) * Rational::from(ladder.field.discriminant)), 64)?;
    let images = basis
        .iter()
        .map(|x| Ok(enclosed.images(&column(x))?.concat()))
        .collect::<Checked<Vec<_>>>()?;
    let mut count = 0;
    let visit = &mut |x: Vector| {
        count += 1;
        let column = column(&x);
        for cusp in named {
            if order.is_zero(&order.wedge(&cusp.column, &column)) {
                return Ok(());
            }
        }
        let excess = Cusp::new(order, column)?.squared_distance(enclosed)? - &least;
        ensure!(
            excess.is_positive(),
            "another cusp is not shown to be farther than the stated one"
        );
        Ok(())
    };
    // The engine may have met as many vectors as its limit on effort, and each takes some n³ products.
    let allowance = effort.saturating_mul(n.pow(3) as u64) / 256;
    budget::allowing(allowance, || {
        ShortVectors::new(&images, &volume.root(n as u64), None, 0)?.visit(basis, visit)
    })?;
    Ok(count)
}

/// γₙⁿ for Hermite's constant γₙ, or beyond dimension 8 the bound (1 + n/4)ⁿ.
fn hermite_power(n: usize) -> Rational {
    let fraction = |p: usize, q: usize| Rational::from_unsigneds(p, q);
    match [(1, 1), (4, 3), (2, 1), (4, 1), (8, 1), (64, 3), (64, 1), (256, 1)].get(n - 1) {
        Some(&(p, q)) => fraction(p, q),
        None => fraction(n + 4, 4).pow(n as u64),
    }
}
