//! The cells of a half-plane, and lower bounds for u^μ times the Bombieri norm on them (Lemmas 3 and 4).

use malachite_base::num::arithmetic::traits::BinomialCoefficient;
use malachite_nz::integer::Integer;

use crate::certificate::field_minimum::Plane;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::taylor_shift;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::{Checked, budget, ensure, invalid};

/// The points t + u·i with each coordinate within its radius of the centre, and u > 0.
#[derive(Clone)]
pub(super) struct Rectangle {
    pub centre: [Interval; 2],
    pub radii: [Interval; 2],
}

pub(super) struct Cell {
    /// `None` for the two parts of the plane outside the root of the tree.
    pub rectangle: Option<Rectangle>,
    /// Its lower end is at most u^μ·b, anywhere in the cell.
    pub least: Interval,
    /// Bounds on u, where `None` is ∞.
    pub low: Interval,
    pub high: Option<Interval>,
}

impl Rectangle {
    /// The ends of its side in t (0) or in u (1).
    pub fn side(&self, k: usize) -> [Interval; 2] {
        [&self.centre[k] - &self.radii[k], &self.centre[k] + &self.radii[k]]
    }

    fn half(&self, k: usize, sign: i32) -> Rectangle {
        let mut half = self.clone();
        half.radii[k] = self.radii[k].scaled(-1);
        half.centre[k] = &self.centre[k] + &(&half.radii[k] * &self.radii[k].constant(sign));
        half
    }
}

/// The cells of a plane in preorder, and then those outside. The form has the highest power first,
/// and its first `at_infinity` coefficients are zero.
pub(super) fn cells(
    form: &[Interval],
    at_infinity: usize,
    slope: usize,
    plane: &Plane,
) -> Checked<Vec<Cell>> {
    let (n, ring) = (form.len() - 1, Intervals(form[0].bits()));
    ensure!(slope <= n, "the slope is above the degree");
    ensure!(2 * at_infinity < n, "the form is unstable");
    budget::charge(n as u64 * n as u64, n as u64)?;
    let weight = |k: usize| {
        ring.one()
            .over(&ring.integer(Integer::binomial_coefficient(Integer::from(n), Integer::from(k))))
    };
    let weights = (0..=n).map(weight).collect::<Checked<Vec<_>>>()?;
    // The term of gₖ, with u^(2k−n+μ) at its least between the two heights.
    let term = |k: usize, least: &Interval, [low, high]: [&Interval; 2]| {
        let term = least.positive_part().square() * &weights[k];
        match (2 * k + slope).checked_sub(n) {
            Some(exponent) => Ok(term * low.positive_part().power(exponent)),
            None => term.over(&high.power(n - 2 * k - slope)),
        }
    };

    let edge = ring.one().scaled(plane.outer.into());
    let root = Rectangle {
        centre: [ring.zero(), edge.scaled(-1)],
        radii: [edge.clone(), edge.scaled(-1)],
    };
    let (mut waiting, mut cells) = (vec![root], Vec::new());
    for letter in plane.tree.chars() {
        budget::reserve(14 * (waiting.len() + cells.len()) as u64, ring.0 / 4)?;
        let rectangle = waiting.pop().ok_or_else(|| invalid("a tree has too many letters"))?;
        if let Some(k) = "tu".find(letter) {
            waiting.extend([1, -1].map(|sign| rectangle.half(k, sign)));
            continue;
        }
        ensure!(letter == '.', "a tree has an unknown letter");
        let mut taylor = form.to_vec();
        taylor_shift(ring, &mut taylor, &rectangle.centre[0], n + 1)?;
        let mut sums: Vec<Interval> = taylor.iter().map(Interval::abs).collect();
        taylor_shift(ring, &mut sums, &rectangle.radii[0], n + 1)?;
        let ([low, high], mut least) = (rectangle.side(1), ring.zero());
        for (k, (x, sum)) in taylor.iter().zip(&sums).rev().enumerate() {
            least = least + term(k, &(x.abs().scaled(1) - sum), [&low, &high])?;
        }
        cells.push(Cell { rectangle: Some(rectangle), least, low, high: Some(high) });
    }
    ensure!(waiting.is_empty(), "a tree has too few letters");

    let lead = form[at_infinity].abs();
    let beside = form[at_infinity + 1..].iter().fold(lead.clone(), |sum, c| sum * &edge - c.abs());
    let (beside, above) =
        (term(0, &beside, [&ring.zero(), &edge])?, term(n - at_infinity, &lead, [&edge; 2])?);
    cells.push(Cell { rectangle: None, least: beside, low: ring.zero(), high: Some(edge.clone()) });
    cells.push(Cell { rectangle: None, least: above, low: edge, high: None });
    Ok(cells)
}
