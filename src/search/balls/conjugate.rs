//! A form at one embedding, and lower bounds for its Bombieri norm over rectangles of the half-plane.
//!
//! With g = F(x, 1) and gₖ = g⁽ᵏ⁾/k!, the norm at the point t + u·i is
//! b = Σ gₖ(t)²·u^(2k−n)/C(n, k). What is bounded is u^μ·b, for a *slope* μ from 0 to n.

use rug::Integer;

use super::Coefficients;
use crate::arith::interval::{Approximate, Interval, Mpfr, Real};
use crate::arith::module;
use crate::field::embedding::Embedded;

#[derive(Clone)]
pub(super) struct Conjugate<I> {
    /// g/2^`exponent`, the constant term first, with n + 1 coefficients.
    pub g: Vec<I>,
    pub exponent: i32,
    /// The degree of g.
    degree: usize,
    /// 1/C(n, k).
    weights: Vec<I>,
}

impl<I: Interval> Conjugate<I> {
    /// The conjugates of a nonzero form, each with its largest coefficient near 1.
    pub fn all(ring: &Embedded, form: &Coefficients, bits: u32) -> Option<Vec<Self>> {
        let (d, n) = (ring.order.degree(), form.len() - 1);
        // A coefficient that is not zero has a norm of at least 1.
        let cancelled = form.iter().map(|x| ring.house(x)).max()?.checked_mul(d as u32)?;
        let embedding = ring.at::<Mpfr>(cancelled.checked_add(bits)?.checked_add(16)?)?;
        let values: Vec<Vec<Mpfr>> = form.iter().rev().map(|x| embedding.of(x)).collect();
        let degree = n - form.iter().position(|x| !module::is_zero(x))?;
        let weight = |k| I::from_integer(&Integer::from(n).binomial(k), bits).recip();
        let weights: Vec<I> = (0..=n as u32).map(weight).collect();
        let conjugate = |i: usize| {
            let exponent = values.iter().filter_map(|x| x[i].upper().get_exp()).max()?;
            let g = values.iter().map(|x| I::from_interval(&x[i].scaled(-exponent), bits));
            Some(Conjugate { g: g.collect(), exponent, degree, weights: weights.clone() })
        };
        (0..d).map(conjugate).collect()
    }

    /// An L for which every root of g is below 2^L, by Fujiwara's bound. It is only a guess.
    pub fn root_bound(&self) -> i32 {
        let log = |k: usize| self.g[k].abs().upper().log2();
        let ratio = |k| (log(k) - log(self.degree)) / (self.degree - k) as f64;
        (0..self.degree).map(ratio).fold(-1e6, f64::max).min(1e6).ceil() as i32 + 1
    }

    /// The gₖ(t), and lower bounds for the |gₖ| within 2^`width` of t.
    pub fn expand(&self, t: &I, width: i32) -> [Vec<I>; 2] {
        let centre = shifted(self.g.clone(), t);
        // |gₖ(t + s)| ≥ |gₖ(t)| − Σ_{j>k} C(j, k)·|gⱼ(t)|·|s|^(j−k).
        let sums = shifted(centre.iter().map(I::abs).collect(), &t.constant(1).scaled(width));
        let zero = t.constant(0);
        let least = centre.iter().zip(sums).map(|(x, sum)| (x.abs().scaled(1) - sum).max(&zero));
        let least = least.collect();
        [centre, least]
    }

    /// Σ cₖ²·u^(2k−n+μ)/C(n, k), with each power at its least for u from `low` to `high`.
    pub fn weigh(&self, c: &[I], slope: usize, low: &I, high: &I) -> I {
        let falling = self.g.len() - 1 - slope;
        let horner = |range: std::ops::Range<usize>, u: &I| {
            let square = u.square();
            range
                .rev()
                .fold(u.constant(0), |sum, k| sum * &square + c[k].square() * &self.weights[k])
        };
        let first_rising = falling.div_ceil(2);
        horner(0..first_rising, high) / high.power(falling)
            + horner(first_rising..c.len(), low) * low.power(falling % 2)
    }

    /// With T = 2^`outer`, bounds where |t| ≥ T and u ≤ T, and where u ≥ T.
    pub fn outside(&self, outer: i32, slope: usize) -> [I; 2] {
        let (lead, zero) = (self.g[self.degree].abs(), self.g[0].constant(0));
        let edge = zero.constant(1).scaled(outer);
        let lower_terms = self.g[..self.degree].iter().rev();
        let beside = lower_terms.fold(lead.clone(), |sum, c| sum * &edge - c.abs()).max(&zero);
        [(0, beside), (self.degree, lead)].map(|(k, least)| {
            let mut c = vec![zero.clone(); self.g.len()];
            c[k] = least;
            self.weigh(&c, slope, &edge, &edge)
        })
    }
}

/// g(x + t), the constant term first.
fn shifted<I: Real>(mut g: Vec<I>, t: &I) -> Vec<I> {
    for start in 0..g.len() {
        for k in (start..g.len() - 1).rev() {
            g[k] = g[k + 1].clone() * t + &g[k];
        }
    }
    g
}
