//! Every reduced positive definite form of a discriminant, in time about √|D|.
//!
//! The forms (a, b, c) with a given a correspond to the roots r mod a of r² + (D mod 2)·r + |w|²,
//! through b = 2r + D mod 2. The roots mod a·p follow from those mod a and mod p.

use crate::error::{Error, Result};
use crate::ring::Ring;

/// The reduced forms \[a, b, c\], primitive or not, in order. Each a up to √(|D|/3), and each
/// form, counts towards the effort.
pub(super) fn list(ring: Ring, effort: u64) -> Result<Vec<[i64; 3]>> {
    let largest = (ring.magnitude() / 3).isqrt();
    let refusal = || {
        Error::limit(format!(
            "listing the reduced forms of discriminant {ring} takes more than {effort} steps (Limits::effort)"
        ))
    };
    if largest as u64 > effort {
        return Err(refusal());
    }
    let mut search = Search { ring, largest, primes: Vec::new(), forms: Vec::new() };
    let mut composite = vec![false; largest as usize + 1];
    for p in 2..=largest {
        if !composite[p as usize] {
            (p * p..=largest).step_by(p as usize).for_each(|k| composite[k as usize] = true);
            let roots = search.roots_mod_prime(p);
            search.primes.extend((!roots.is_empty()).then_some((p, roots)));
        }
    }
    search.visit(1, &[0], 0, effort).ok_or_else(refusal)?;
    search.forms.sort_unstable_by_key(|&[a, b, _]| (a, b.abs(), b < 0));
    Ok(search.forms)
}

/// As |D| ≤ 10¹⁸, every modulus is below 2³⁰, and every product here is below 2⁶².
struct Search {
    ring: Ring,
    largest: i64,
    /// The primes up to `largest` at which there are roots, with the roots.
    primes: Vec<(i64, Vec<i64>)>,
    forms: Vec<[i64; 3]>,
}

impl Search {
    /// |r + w|².
    fn norm(&self, r: i64) -> i64 {
        r * (r + self.ring.trace()) + self.ring.generator_norm()
    }

    fn roots_mod_prime(&self, p: i64) -> Vec<i64> {
        if p == 2 {
            return (0..2).filter(|&r| self.norm(r) % 2 == 0).collect();
        }
        let Some(s) = square_root((-self.ring.magnitude()).rem_euclid(p), p) else { return vec![] };
        let mut roots =
            [s, p - s].map(|b| (b + p - self.ring.trace()) * ((p + 1) / 2) % p).to_vec();
        roots.dedup();
        roots
    }

    /// Records the forms of a, and of its multiples by the primes from the place `from` on.
    fn visit(&mut self, a: i64, roots: &[i64], from: usize, effort: u64) -> Option<()> {
        for &r in roots {
            let r = if 2 * r + self.ring.trace() > a { r - a } else { r };
            let (b, c) = (2 * r + self.ring.trace(), self.norm(r) / a);
            if a < c || (a == c && b >= 0) {
                self.forms.push([a, b, c]);
            }
        }
        if self.forms.len() as u64 > effort {
            return None;
        }
        for place in from..self.primes.len() {
            let (p, residues) = (self.primes[place].0, &self.primes[place].1);
            if a * p > self.largest {
                break;
            }
            let lifted: Vec<i64> = if a % p == 0 {
                let above = roots.iter().flat_map(|r| (0..p).map(move |k| r + k * a));
                above.filter(|&r| self.norm(r) % (a * p) == 0).collect()
            } else {
                let inverse = power(a % p, p - 2, p);
                let joined = |r: i64, s: i64| r + a * ((s - r).rem_euclid(p) * inverse % p);
                roots.iter().flat_map(|&r| residues.iter().map(move |&s| joined(r, s))).collect()
            };
            if !lifted.is_empty() {
                self.visit(a * p, &lifted, place, effort)?;
            }
        }
        Some(())
    }
}

/// xᵏ for the given multiplication.
fn repeat<T: Copy>(x: T, k: i64, one: T, times: impl Fn(T, T) -> T) -> T {
    (0..i64::BITS - k.leading_zeros())
        .rev()
        .fold(one, |y, bit| if k >> bit & 1 == 1 { times(times(y, y), x) } else { times(y, y) })
}

fn power(x: i64, k: i64, p: i64) -> i64 {
    repeat(x, k, 1, |x, y| x * y % p)
}

/// A square root of n modulo an odd prime, by Cipolla's method.
fn square_root(n: i64, p: i64) -> Option<i64> {
    let is_square = |x| power(x, (p - 1) / 2, p) != p - 1;
    if n == 0 || !is_square(n) {
        return (n == 0).then_some(0);
    }
    let (t, e) = (0..p).map(|t| (t, (t * t - n).rem_euclid(p))).find(|&(_, e)| !is_square(e))?;
    // In the field with √e, t + √e has norm n, and the norm is the power p + 1.
    let times = |(a, b), (c, d)| ((a * c + b * d % p * e) % p, (a * d + b * c) % p);
    Some(repeat((t, 1), (p + 1) / 2, (1, 0), times).0)
}
