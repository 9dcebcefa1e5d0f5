//! The polynomial g = F(x, 1) at one real embedding, and lower bounds for |g| on intervals.

use rug::Integer;

use super::Coefficients;
use crate::arith::interval::{Approximate, Interval, Mpfr, Real};
use crate::arith::module;
use crate::field::embedding::Embedded;

pub(super) struct Conjugate {
    /// g/2^`exponent`, the constant term first, with n + 1 coefficients.
    pub g: Vec<Mpfr>,
    pub exponent: i32,
    /// The degree of g.
    degree: usize,
}

impl Conjugate {
    /// The conjugates of a nonzero form, each with its largest coefficient near 1.
    pub fn all(ring: &Embedded, form: &Coefficients, bits: u32) -> Option<Vec<Self>> {
        let embedding = ring.sharp_for(form, bits.checked_add(16)?)?;
        let values: Vec<Vec<Mpfr>> = form.iter().rev().map(|x| embedding.of(x)).collect();
        let degree = form.len() - 1 - form.iter().position(|x| !module::is_zero(x))?;
        let conjugate = |i: usize| {
            let exponent = values.iter().filter_map(|x| x[i].upper().get_exp()).max()?;
            let g = values.iter().map(|x| Mpfr::from_interval(&x[i].scaled(-exponent), bits));
            Some(Conjugate { g: g.collect(), exponent, degree })
        };
        (0..ring.order.degree()).map(conjugate).collect()
    }

    /// The effort that one interval counts for.
    pub fn cost(&self) -> u64 {
        1 + self.g.len().pow(2) as u64 * u64::from(512 + self.g[0].bits()) / 4096
    }

    /// An L for which every root of g is below 2^L, by Fujiwara's bound. It is only a guess.
    pub fn root_bound(&self) -> i32 {
        let log = |k: usize| Approximate::log2(&self.g[k].abs().upper());
        let ratio = |k| (log(k) - log(self.degree)) / (self.degree - k) as f64;
        (0..self.degree).map(ratio).fold(-1e6, f64::max).min(1e6).ceil() as i32 + 1
    }

    /// g(t), and a lower bound for |g| within 2^`width` of t: |g(t + s)| ≥ |g(t)| − Σ_{j>0} |gⱼ(t)|·|s|ʲ.
    pub fn expand(&self, t: &Mpfr, width: i32) -> [Mpfr; 2] {
        let mut g = self.g.clone();
        for start in 0..g.len() {
            (start..g.len() - 1).rev().for_each(|k| g[k] = g[k + 1].clone() * t + &g[k]);
        }
        let rest = g[1..].iter().rev().fold(t.constant(0), |sum, c| (sum + c.abs()).scaled(width));
        let least = (g[0].abs() - rest).max(&t.constant(0));
        [g.swap_remove(0), least]
    }

    /// With T = 2^`outer`, a bound for uⁿ times the Bombieri norm where |t| ≥ T or u ≥ T.
    pub fn outside(&self, outer: i32) -> Mpfr {
        let (lead, n) = (self.g[self.degree].abs(), self.g.len() - 1);
        let lower_terms = self.g[..self.degree].iter().rev();
        let beside = lower_terms.fold(lead.clone(), |sum, c| sum.scaled(outer) - c.abs());
        let binomial =
            Mpfr::from_integer(&Integer::from(n).binomial(self.degree as u32), lead.bits());
        let above = (lead.square() / binomial).scaled(2 * outer * self.degree as i32);
        beside.max(&lead.constant(0)).square().min(&above).scaled(2 * self.exponent)
    }
}
