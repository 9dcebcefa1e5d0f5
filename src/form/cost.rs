//! Size and height as costs for the search.

use std::borrow::Cow;

use rug::Integer;

use super::Form;
use crate::arith::integer::{Checked, CheckedInteger};
use crate::certificate::minimum::Measure;
use crate::limits::Limits;
use crate::ring::arithmetic::{Arithmetic, Coefficients};
use crate::ring::polynomial::{evaluate, substitute};
use crate::ring::{Matrix, Ring};
use crate::search::{self, Column, Cost, Gauge, Objective};

/// A form with what is to be minimised. The cost is the size, or the squared height, of its numerators.
pub(crate) struct Measured<'a> {
    pub form: Cow<'a, Form>,
    pub by: Measure,
    /// A cost that has been reached in another orbit.
    pub ceiling: Option<&'a Integer>,
}

impl Objective for Measured<'_> {
    type Cost<A: Arithmetic> = FormCost<A>;

    fn ring(&self) -> Ring {
        self.form.ring
    }

    fn moved(&self, matrix: &Matrix) -> Self {
        Measured { form: Cow::Owned(self.form.moved(matrix)), ..*self }
    }

    fn rough_move(&self) -> Matrix {
        search::start(self.form.ring, &self.form.numerators)
    }

    fn cost<A: Arithmetic>(&self, ring: A) -> Checked<FormCost<A>> {
        let form = ring.import_all(&self.form.numerators)?;
        // A ceiling that does not fit is above every cost that does.
        let ceiling = self.ceiling.and_then(|ceiling| A::Int::import(ceiling).ok());
        Ok(FormCost { ring, by: self.by, gauge: gauge(form, self.by), ceiling })
    }
}

pub(crate) struct FormCost<A: Arithmetic> {
    ring: A,
    by: Measure,
    gauge: Gauge<A::Elem>,
    ceiling: Option<A::Int>,
}

/// A form as a gauge for its own cost: B ≤ size, and B ≤ Wₙ·height².
#[inline]
pub(super) fn gauge<T>(form: Coefficients<T>, by: Measure) -> Gauge<T> {
    let (times_w, plus) = if by == Measure::Size { (0, 1) } else { (1, 0) };
    Gauge { form, times_w, plus }
}

/// For [`Cost::on_unit_circles`] and a form with so many coefficients: its value is at most Σ|aₖ|.
pub(super) fn on_unit_circles(by: Measure, count: usize) -> u64 {
    (count as u64).pow(if by == Measure::Size { 1 } else { 2 })
}

/// The limits for a search on a form of degree n. A box takes n² sums of numbers that grow by some bits
/// for each degree. If that is a lot of work, it counts as several.
#[inline]
pub(super) fn limits_for_boxes(n: usize, bits: u32, limits: &Limits) -> Limits {
    let weight = (n as u64).pow(2).saturating_mul(u64::from(bits) + 8 * n as u64) >> 22;
    Limits { effort: limits.effort / weight.max(1), ..limits.clone() }
}

/// Counts one more coefficient, of this norm, toward a cost.
#[inline]
pub(super) fn include<T: CheckedInteger>(by: Measure, cost: &mut T, norm: T) -> Checked<()> {
    match by {
        Measure::Size => cost.add(&norm)?,
        Measure::Height => *cost = std::mem::take(cost).max(norm),
    }
    Ok(())
}

impl<A: Arithmetic> Cost<A> for FormCost<A> {
    fn gauges(&self) -> &[Gauge<A::Elem>] {
        std::slice::from_ref(&self.gauge)
    }

    fn ceiling(&self) -> Option<&A::Int> {
        self.ceiling.as_ref()
    }

    /// The coefficients of F(x + ty, y) are the gₖ(t).
    #[inline(always)]
    fn bound_on_translates(&self, column: &Column<A>) -> Checked<A::Int> {
        let mut bound = A::Int::default();
        match column.each_least(0, |least| include(self.by, &mut bound, least.times(&least)?)) {
            Ok(()) => Ok(bound),
            Err(overflow) => A::Int::LARGEST.ok_or(overflow),
        }
    }

    fn on_unit_circles(&self) -> Option<u64> {
        Some(on_unit_circles(self.by, self.gauge.form.len()))
    }

    #[inline]
    fn evaluate(&self, matrix: &Matrix<A::Elem>, best: Option<&A::Int>) -> Checked<Option<A::Int>> {
        let (ring, form) = (self.ring, &self.gauge.form);
        if let Some(best) = best {
            // The outer coefficients F(a, c) and F(b, d) are cheap, and mostly decide.
            let mut partial = A::Int::default();
            for (x, y) in [(&matrix.a, &matrix.c), (&matrix.b, &matrix.d)] {
                let value = evaluate(ring, form, x, y)?;
                // Over Z a square that does not fit is above any cost that does.
                match ring.norm(&value).and_then(|norm| include(self.by, &mut partial, norm)) {
                    Err(overflow) if !ring.ring().is_integers() => return Err(overflow),
                    Err(_) => return Ok(None),
                    Ok(()) => {}
                }
                if partial > *best {
                    return Ok(None);
                }
            }
        }
        let mut cost = A::Int::default();
        for x in &substitute(ring, form, matrix)? {
            include(self.by, &mut cost, ring.norm(x)?)?;
        }
        Ok(Some(cost))
    }
}
