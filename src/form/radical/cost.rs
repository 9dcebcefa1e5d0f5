//! The cost of a rounded form, for the search.

use rug::Integer;

use crate::arith::integer::{Checked, CheckedInteger};
use crate::certificate::minimum::Measure;
use crate::form::cost::{gauge, include, on_unit_circles};
use crate::ring::arithmetic::{Arithmetic, zeros};
use crate::ring::polynomial::{act, substitute};
use crate::ring::{Element, Matrix, Ring};
use crate::search::{Column, Cost, Gauge, Objective};

/// A form with integral coefficients. Its cost is rounded up to a multiple of `step`, so that the search
/// gives every matrix whose cost is nearly the least.
#[derive(Clone)]
pub(super) struct Rounded {
    pub ring: Ring,
    pub by: Measure,
    /// The form; or over Z, if it is not real, its real and its imaginary part.
    pub parts: Vec<Vec<Element>>,
    pub step: Integer,
}

impl Rounded {
    pub fn cost_at(&self, matrix: &Matrix) -> Integer {
        let cost = self.cost(self.ring.exact()).and_then(|cost| cost.evaluate(matrix, None));
        cost.ok().flatten().expect("with nothing to beat, the cost is given")
    }
}

impl Objective for Rounded {
    type Cost<A: Arithmetic> = RoundedCost<A>;

    fn ring(&self) -> Ring {
        self.ring
    }

    fn moved(&self, matrix: &Matrix) -> Self {
        let parts = self.parts.iter().map(|part| act(self.ring, part, matrix)).collect();
        Rounded { parts, step: self.step.clone(), ..*self }
    }

    /// The form was moved before it was rounded.
    fn rough_move(&self) -> Matrix {
        Matrix::identity()
    }

    fn cost<A: Arithmetic>(&self, ring: A) -> Checked<RoundedCost<A>> {
        let gauges = self.parts.iter().map(|part| Ok(gauge(ring.import_all(part)?, self.by)));
        let (gauges, step) = (gauges.collect::<Checked<_>>()?, A::Int::import(&self.step)?);
        Ok(RoundedCost { ring, by: self.by, gauges, step })
    }
}

pub(super) struct RoundedCost<A: Arithmetic> {
    ring: A,
    by: Measure,
    /// Each part costs no more than the whole.
    gauges: Vec<Gauge<A::Elem>>,
    step: A::Int,
}

impl<A: Arithmetic> RoundedCost<A> {
    /// The cost, if `norms` gives the squared absolute values of the coefficients of a part.
    fn total(&self, norms: impl Fn(usize) -> Checked<Vec<A::Int>>) -> Checked<A::Int> {
        let mut sums = zeros::<A::Int>(self.gauges[0].form.len());
        for part in 0..self.gauges.len() {
            sums.iter_mut().zip(norms(part)?).try_for_each(|(sum, norm)| sum.add(&norm))?;
        }
        let mut cost = A::Int::default();
        sums.into_iter().try_for_each(|norm| include(self.by, &mut cost, norm))?;
        cost.add(&self.step)?;
        cost.subtract(&1.into())?;
        cost.floor_quotient(&self.step).times(&self.step)
    }
}

impl<A: Arithmetic> Cost<A> for RoundedCost<A> {
    fn gauges(&self) -> &[Gauge<A::Elem>] {
        &self.gauges
    }

    fn bound_on_translates(&self, column: &Column<A>) -> Checked<A::Int> {
        self.total(|part| {
            let mut norms = Vec::new();
            column.each_least(part, |least| least.times(&least).map(|norm| norms.push(norm)))?;
            Ok(norms)
        })
    }

    fn on_unit_circles(&self) -> Option<u64> {
        Some(on_unit_circles(self.by, self.gauges[0].form.len()))
    }

    fn evaluate(&self, matrix: &Matrix<A::Elem>, _: Option<&A::Int>) -> Checked<Option<A::Int>> {
        let image = |part: usize| substitute(self.ring, &self.gauges[part].form, matrix);
        self.total(|part| image(part)?.iter().map(|x| self.ring.norm(x)).collect()).map(Some)
    }
}
