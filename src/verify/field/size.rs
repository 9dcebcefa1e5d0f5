//! The size Π Σ |φ(aₖ)|² of a form, over the embeddings φ; its trace, which is the sum of those; and the exact
//! comparison of two (Lemma 10 of `proofs/field-minimum.md`).

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::BinomialCoefficient;
use malachite_nz::integer::Integer;

use super::Field;
use super::order::Vector;
use super::reals::{is_within, with_enough_bits};
use crate::certificate::minimum::Measure;
use crate::verify::algebra::CommutativeRing;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::{Checked, budget, ensure, read};

impl Field {
    /// The trace, or else the size, to about so many bits.
    pub fn cost(&self, form: &[Vector], by: Measure, bits: u64) -> Checked<Interval> {
        let squares = self.reals.squares(&self.order, form, bits)?;
        let each =
            squares.iter().zip(&self.reals.weights).flat_map(|(sum, &weight)| vec![sum; weight]);
        Ok(match by {
            Measure::Trace => each.fold(Interval::whole(0, bits), |sum, x| sum + x),
            _ => each.fold(Interval::whole(1, bits), |product, x| product * x),
        })
    }

    /// The same over a totally real field, where it is the trace or the norm of Σ aₖ².
    pub fn real_cost(&self, form: &[Vector], by: Measure) -> Checked<Integer> {
        let order = &self.order;
        match by {
            Measure::Trace => form.iter().map(|x| self.rounded_square(x)).sum(),
            _ => order.norm(&order.dot(form, form)),
        }
    }

    /// A rational multiple of a form has this power of it times the cost.
    pub fn weight(&self, by: Measure) -> usize {
        if by == Measure::Trace { 2 } else { 2 * self.order.degree }
    }

    pub fn compare_costs(&self, [first, second]: [&[Vector]; 2], by: Measure) -> Checked<Ordering> {
        let n = self.order.degree;
        if first == second {
            return Ok(Ordering::Equal);
        } else if self.reals.is_totally_real() {
            return Ok(self.real_cost(first, by)?.cmp(&self.real_cost(second, by)?));
        }
        // The ways to pair some of the embeddings, as complex conjugation does.
        let paired = 2 * (n - self.reals.weights.len());
        let choices = Integer::binomial_coefficient(Integer::from(n), Integer::from(paired));
        let pairings = (1..paired).step_by(2).fold(choices, |count, k| count * Integer::from(k));
        let mut bits = 128;
        loop {
            let (x, y) = (self.cost(first, by, bits)?, self.cost(second, by, bits)?);
            let (difference, length) = (&x - &y, (x + y).magnitudes()[1].unwrap_or(0).max(0));
            if difference.is_negative() || difference.is_positive() {
                return Ok(if difference.is_negative() {
                    Ordering::Less
                } else {
                    Ordering::Greater
                });
            }
            let gap =
                read::fitting::<u32, _>(&((&pairings - Integer::from(1)) * Integer::from(length)));
            let gap =
                u64::from(gap.ok_or_else(|| budget::limit("two sizes are too close to compare"))?);
            if is_within(&difference, gap + 1) {
                return Ok(Ordering::Equal);
            }
            bits = (2 * bits).max(gap + length as u64 + 32);
        }
    }

    /// The integer nearest to T₂(x) = Σ |φ(x)|². There is no tie, since that is an algebraic integer.
    pub fn rounded_square(&self, x: &Vector) -> Checked<Integer> {
        if self.reals.is_totally_real() {
            return Ok(self.order.gram(std::slice::from_ref(x)).concat().swap_remove(0));
        }
        with_enough_bits(|extra| {
            let embedding = self.reals.at(&self.order, 2 * read::longest(x) + extra / 2)?;
            let (ring, coordinates) = (Intervals(embedding.bits), embedding.of(x));
            let (low, high) =
                (ring.dot(&coordinates, &coordinates) + ring.one().scaled(-1)).integer_ends()?;
            ensure!(&high - &low == 1, "a number is not known precisely enough");
            Ok(low)
        })
    }
}
