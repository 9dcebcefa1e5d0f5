//! The size Π Σ |φ(aₖ)|² of a form, over the embeddings φ, and the exact comparison of two (Lemma 10 of
//! `proofs/field-minimum.md`).

use std::cmp::Ordering;

use malachite_base::num::arithmetic::traits::BinomialCoefficient;
use malachite_nz::integer::Integer;

use super::Field;
use super::order::Vector;
use super::reals::{is_within, with_enough_bits};
use crate::verify::algebra::CommutativeRing;
use crate::verify::interval::{Interval, Intervals};
use crate::verify::{Checked, budget, ensure, read};

impl Field {
    /// To about so many bits.
    pub fn size(&self, form: &[Vector], bits: u64) -> Checked<Interval> {
        let squares = self.reals.squares(&self.order, form, bits)?;
        let factors =
            squares.iter().zip(&self.reals.weights).map(|(sum, &weight)| sum.power(weight));
        Ok(factors.fold(Interval::whole(1, bits), |product, x| product * x))
    }

    pub fn compare_sizes(&self, first: &[Vector], second: &[Vector]) -> Checked<Ordering> {
        let (order, n) = (&self.order, self.order.degree);
        if self.reals.is_totally_real() || first == second {
            return Ok(order.size(first)?.cmp(&order.size(second)?));
        }
        // The ways to pair some of the embeddings, as complex conjugation does.
        let paired = 2 * (n - self.reals.weights.len());
        let choices = Integer::binomial_coefficient(Integer::from(n), Integer::from(paired));
        let pairings = (1..paired).step_by(2).fold(choices, |count, k| count * Integer::from(k));
        let mut bits = 128;
        loop {
            let (x, y) = (self.size(first, bits)?, self.size(second, bits)?);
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
