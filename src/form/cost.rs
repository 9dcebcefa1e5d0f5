//! The measures of a form as costs for the search.

use std::borrow::Cow;

use rug::{Integer, Rational};

use super::Form;
use crate::arith::algebra::Z;
use crate::arith::integer::{Checked, CheckedInteger, unbounded};
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::ring::arithmetic::{Arithmetic, Coefficients};
use crate::ring::polynomial::{evaluate, product, substitute};
use crate::ring::{Matrix, Ring};
use crate::search::{self, Column, Cost, Gauge, Objective};

/// A form with what is to be minimised. The cost is the size, or the squared height, of its numerators. For the
/// height of f it is the [bound on the squared height](reach_of_f) that follows from that.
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
    let (times_w, plus) = if by.is_sum() { (0, 1) } else { (1, 0) };
    Gauge { form, times_w, plus }
}

/// For [`Cost::on_unit_circles`] and a form with so many coefficients: its value is at most Σ|aₖ|.
pub(super) fn on_unit_circles(by: Measure, count: usize) -> u64 {
    (count as u64).pow(if by.is_sum() { 1 } else { 2 })
}

/// The limits for a search on a form of degree n. A box takes n² sums of numbers that grow by some bits
/// for each degree, and n products. If that is a lot of work, it counts as several.
#[inline]
pub(super) fn limits_for_boxes(n: usize, bits: u32, limits: &Limits) -> Limits {
    let (n, bits) = (n as u64, u64::from(bits));
    let sums = (n.pow(2).saturating_mul(bits + 8 * n) >> 22).max(1);
    let products = (n + 1) * (bits / 64) * (bits / 64).isqrt() / 6000;
    // The way down to a root has a few boxes for each bit. The default effort allows for that.
    let descent = if limits.effort >= Limits::default().effort { 8 * n * bits } else { 0 };
    let effort = (limits.effort / sums).min((limits.effort / products.max(1)).max(descent));
    Limits { effort, ..limits.clone() }
}

/// Counts one more coefficient, of this norm, toward a cost.
#[inline]
pub(super) fn include<T: CheckedInteger>(by: Measure, cost: &mut T, norm: T) -> Checked<()> {
    match by.is_sum() {
        true => cost.add(&norm)?,
        false => *cost = std::mem::take(cost).max(norm),
    }
    Ok(())
}

/// The |4fₖ| of a form F = 4f + h² over Z, for the h with the coefficients 0 and 1. With the sign −1 they are
/// those of F(x, −y).
pub(super) fn quadruples_of_f<A: Arithmetic>(
    ring: A,
    form: &[A::Elem],
    sign: i64,
) -> Checked<Coefficients<A::Int>> {
    let (mut h, mut list) = (Coefficients::new(), Coefficients::new());
    for x in form.iter().step_by(2) {
        h.push(!ring.modulus(x)?.0.is_multiple(&2.into()));
    }
    for (k, x) in form.iter().enumerate() {
        let terms =
            (k.saturating_sub(h.len() - 1)..=k.min(h.len() - 1)).filter(|&i| h[i] && h[k - i]);
        let mut gap = ring.integer(terms.count() as i64 * if k % 2 == 1 { sign } else { 1 });
        ring.subtract(&mut gap, x)?;
        list.push(ring.modulus(&gap)?.0);
    }
    Ok(list)
}

/// (max |4fₖ| + g + 2)². No coefficient of h² is above g + 2, so this is at least the squared height of 4f + h².
pub(super) fn reach_of_f<T: CheckedInteger>(quadruples: &[T]) -> Checked<T> {
    let mut reach = T::from(quadruples.len() as i64 / 2 + 1);
    reach.add(quadruples.iter().max().unwrap_or(&T::default()))?;
    reach.times(&reach)
}

impl Form {
    /// Its size, its squared height, the height of its f, or its trace.
    pub(crate) fn cost(&self, by: Measure) -> Rational {
        match by {
            Measure::Size => self.size(),
            Measure::Height => self.height_squared(),
            Measure::Trace => self.size() * self.ring.rank(),
            Measure::FHeight => {
                // Only an odd integer gives h a term.
                let form =
                    self.numerators.iter().map(|x| Rational::from((&x.a, self.denominator())));
                let form: Vec<Rational> = form.collect();
                let parity = |x: &Rational| Integer::from(x.is_integer() && x.numer().is_odd());
                let h: Vec<Integer> = form.iter().step_by(2).map(parity).collect();
                let square = unbounded(product(Z, &h, &h));
                let gaps = form.into_iter().zip(square).map(|(x, y)| (x - y).abs());
                gaps.max().unwrap_or_default() / 4u8
            }
        }
    }
}

impl Measure {
    /// Refuses the height of f, but for a curve over Q.
    pub(crate) fn require_for(self, is_curve_over_q: bool) -> Result<()> {
        match self == Measure::FHeight && !is_curve_over_q {
            true => Err(Error::input("the f-height is a measure of curves over Q")),
            false => Ok(()),
        }
    }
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
        let (mut cost, moved) = (A::Int::default(), substitute(ring, form, matrix)?);
        if self.by == Measure::FHeight {
            // The point of the matrix does not tell x from −x.
            let [one, other] =
                [1, -1].map(|sign| reach_of_f(&quadruples_of_f(ring, &moved, sign)?));
            return Ok(Some(one?.min(other?)));
        }
        for x in &moved {
            include(self.by, &mut cost, ring.norm(x)?)?;
        }
        Ok(Some(cost))
    }
}
