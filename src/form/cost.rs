//! Size and height as costs for the search.

use std::borrow::Cow;

use rug::Integer;

use super::Form;
use crate::arith::whole::{Fit, Whole};
use crate::certificate::minimum::Measure;
use crate::ring::arithmetic::Arithmetic;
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

    fn cost<A: Arithmetic>(&self, ring: A) -> Fit<FormCost<A>> {
        // B ≤ size, and B ≤ Wₙ·height².
        let (times_w, plus) = match self.by {
            Measure::Size => (0, 1),
            Measure::Height => (1, 0),
        };
        let form = ring.import_all(&self.form.numerators)?;
        // A ceiling that does not fit is above every cost that does.
        let ceiling = self.ceiling.and_then(|ceiling| A::Int::import(ceiling).ok());
        Ok(FormCost { ring, by: self.by, gauge: Gauge { form, times_w, plus }, ceiling })
    }
}

pub(crate) struct FormCost<A: Arithmetic> {
    ring: A,
    by: Measure,
    gauge: Gauge<A::Elem>,
    ceiling: Option<A::Int>,
}

/// Counts one more coefficient, of this norm, toward a cost.
#[inline]
pub(super) fn include<T: Whole>(by: Measure, cost: &mut T, norm: T) -> Fit<()> {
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
    fn bound_on_translates(&self, column: &Column<A>) -> Fit<A::Int> {
        let mut bound = A::Int::default();
        match column.each_least(|least| include(self.by, &mut bound, least.times(&least)?)) {
            Ok(()) => Ok(bound),
            Err(overflow) => A::Int::LARGEST.ok_or(overflow),
        }
    }

    /// The value is at most Σ|aₖ|.
    fn on_unit_circles(&self) -> Option<u64> {
        let count = self.gauge.form.len() as u64;
        Some(if self.by == Measure::Size { count } else { count * count })
    }

    #[inline]
    fn evaluate(&self, matrix: &Matrix<A::Elem>, best: Option<&A::Int>) -> Fit<Option<A::Int>> {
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
