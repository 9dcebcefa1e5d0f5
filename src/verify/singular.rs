//! A singular cusp, moved to ∞ by an integral matrix M of determinant Δ.
//!
//! The point of γ is then that of adj(M)·γ/√Δ. Its bottom row (c, d) gives u = Δ/(|c|² + |d|²).

use malachite_base::num::arithmetic::traits::{Abs, DivisibleBy, FloorSqrt, Square};
use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::rings::{Integers, content};
use super::column::{Cell, Gauge};
use super::ring::{Element, Matrix, Ring};
use super::{Checked, budget, ensure};
use crate::certificate::minimum;

pub(super) struct SingularCusp {
    /// M.
    pub matrix: Matrix,
    /// Δ. Every γ has |c|² + |d|² ≥ Δ, so u ≤ 1.
    pub determinant: Integer,
    /// Every γ has (|c| + |d|)² at least this.
    sum_squared: Integer,
}

impl SingularCusp {
    pub fn read(ring: Ring, evidence: &minimum::SingularCusp) -> Checked<SingularCusp> {
        let (matrix, [alpha, beta]) = (ring.read_matrix(&evidence.matrix)?, &evidence.ideal);
        let (alpha, beta) = (ring.read_element(alpha)?, ring.read_element(beta)?);
        let (short, long, Matrix { a: p, c: q, .. }) =
            (ring.norm(&alpha), ring.norm(&beta), &matrix);

        // So of two independent vectors of Zα + Zβ, the shorter is at least α and the longer at least β.
        ensure!(
            short > 0 && short <= long && ring.pairing(&alpha, &beta).abs() <= short,
            "the basis of the cusp's ideal is not reduced"
        );
        // c and d are in the ideal of p and q, and generate it.
        let area = |x: &Element, y: &Element| Integers.mul(&x.a, &y.b) - Integers.mul(&x.b, &y.a);
        for x in ring.basis().iter().flat_map(|e| [ring.mul(e, p), ring.mul(e, q)]) {
            ensure!(
                [&alpha, &beta].iter().all(|y| area(&x, y).divisible_by(area(&alpha, &beta))),
                "the cusp's ideal is not in the span of its basis"
            );
        }
        // Were they multiples of one g ∈ Zα + Zβ, |g|² would divide |p|², |q|² and p·q̄.
        let mixed = ring.mul(p, &ring.conjugate(q));
        ensure!(
            content([&ring.norm(p), &ring.norm(q), &mixed.a, &mixed.b]) < short,
            "the cusp is not shown to be singular"
        );
        let determinant = &short + &long;
        ensure!(
            ring.determinant(&matrix) == ring.integer(determinant.clone()),
            "the determinant of the cusp's matrix is not the sum of the norms of its basis"
        );
        let sum_squared = (Integers.mul(&short, &long) << 2u32).floor_sqrt() + &determinant;
        Ok(SingularCusp { matrix, determinant, sum_squared })
    }

    /// Whether the cost exceeds `least` wherever t is in the box, if the moved gauge was at most
    /// √(factor·cost) on |x| = |y| = 1. At one such (x, y) it is |g(t′)|·(|c| + |d|)ⁿ/Δⁿ, where
    /// |t′ − t| ≤ u ≤ 1. The box has a side of 1 or more.
    pub fn exceeds_on_unit_circles(
        &self,
        cell: &Cell,
        gauge: &Gauge,
        factor: u64,
        least: &Integer,
    ) -> Checked<bool> {
        let (n, margin) = (gauge.form.len() as u64 - 1, 1 << (-cell.unit()).max(0));
        let (value, exponent) = cell.least_coefficients_within(margin, &gauge.form, 1)?.remove(0);
        let left = Integers.mul(&value.square(), &Integers.power(&self.sum_squared, n)?);
        let right = Integers.mul(least, &Integers.power(&self.determinant, 2 * n)?);
        budget::check()?;
        Ok(left > (right * Integer::from(factor)) << (-2 * exponent))
    }
}
