//! The unit and the classes of a real quadratic field, by continued fractions.
//!
//! The ideal with the basis a, (b + √D)/2 is reduced if |√D − 2a| < b < √D. The continued fraction of
//! α = (b + √D)/2a goes once round the reduced ideals of its class, which include every primitive one
//! within Minkowski's bound √D/2.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::effort::Effort;
use super::ideal::Ideal;
use super::order::Order;
use crate::arith::module::{self, Vector};
use crate::error::Result;
use crate::ring::{Matrix, Ring};

/// a and b.
type Reduced = [i64; 2];

#[derive(Debug)]
pub(super) struct Cycles {
    discriminant: i128,
    /// ⌊√D⌋.
    root: i64,
    /// The basis of the order is 1 and ω = (`trace` + √D)/2.
    trace: i64,
    /// For each class, its first ideal and the length of its cycle.
    classes: Vec<(Reduced, usize)>,
    /// For each reduced ideal, its class and the steps to it from the first.
    places: FxHashMap<Reduced, (usize, usize)>,
}

impl Cycles {
    /// Also gives the first ideal of each class, in order.
    pub fn find(order: &Order, effort: &mut Effort) -> Result<(Cycles, Vec<Ideal>)> {
        let discriminant = order.discriminant();
        let root = discriminant.clone().sqrt().to_i64_wrapping();
        effort.spend(root as u64 / 2)?;
        let mut cycles = Cycles {
            discriminant: discriminant.to_i128_wrapping(),
            root,
            trace: order.trace(&module::axis(2, 1, 1)).to_i64_wrapping(),
            classes: Vec::new(),
            places: FxHashMap::default(),
        };
        let (mut unmet, mut ideals) = (primitive_ideals(&discriminant, root as usize / 2), vec![]);
        for a in 1..=root / 2 {
            // The Hermite basis a, r + ω.
            for r in 0..a {
                if unmet[a as usize] == 0 {
                    break;
                }
                let first @ [_, b] = cycles.reduced(a, r);
                if cycles.cofactor(b) % a != 0 || cycles.places.contains_key(&first) {
                    continue;
                }
                let (mut ideal, mut steps) = (first, 0);
                while steps == 0 || ideal != first {
                    effort.spend(1)?;
                    cycles.places.insert(ideal, (ideals.len(), steps));
                    unmet.get_mut(ideal[0] as usize).into_iter().for_each(|count| *count -= 1);
                    (ideal, steps) = (cycles.step(ideal).1, steps + 1);
                }
                cycles.classes.push((first, steps));
                ideals.push(Ideal::with_integer(order, &[vec![r.into(), 1.into()]], &a.into()));
            }
        }
        Ok((cycles, ideals))
    }

    /// A fundamental unit.
    pub fn unit(&self) -> Vector {
        self.multiplier(self.classes[0].0, self.classes[0].1)
    }

    /// For an ideal within the bound, its class and an x for which it is x·𝔞/N(𝔞), where 𝔞 is the
    /// first ideal of that class.
    pub fn locate(&self, ideal: &Ideal) -> Option<(usize, Vector)> {
        let content = Some(&ideal.basis[1][1]).filter(|_| ideal.norm <= self.root / 2)?;
        let [a, r] = [0, 1].map(|k| Integer::from(&ideal.basis[k][0] / content).to_i64_wrapping());
        let reduced = self.reduced(a, r);
        let (class, steps) = *self.places.get(&reduced)?;
        let (first, length) = self.classes[class];
        let mut x;
        if 2 * steps <= length {
            x = self.multiplier(first, steps);
        } else {
            // The way back is shorter, and its multiplier is the conjugate of that for the way on.
            x = self.multiplier(reduced, length - steps);
            x = vec![x[1].clone() * self.trace + &x[0], -x[1].clone()];
        }
        Some((class, module::times(x, content)))
    }

    /// The ideal with the basis a ≤ √D/2 and r + ω.
    fn reduced(&self, a: i64, r: i64) -> Reduced {
        [a, self.root - (self.root - 2 * r - self.trace).rem_euclid(2 * a)]
    }

    /// (D − b²)/4.
    fn cofactor(&self, b: i64) -> i64 {
        ((self.discriminant - i128::from(b).pow(2)) / 4) as i64
    }

    /// The q and the next ideal, for which α = q + 1/α′.
    fn step(&self, [a, b]: Reduced) -> (i64, Reduced) {
        let q = (b + self.root) / (2 * a);
        let b = 2 * a * q - b;
        (q, [self.cofactor(b) / a, b])
    }

    /// The x for which k steps lead from 𝔞 to x·𝔞/N(𝔞). It is aₖ·α₁⋯αₖ, and that product is
    /// c·αₖ + d for the bottom row of the convergents.
    fn multiplier(&self, mut ideal: Reduced, steps: usize) -> Vector {
        let Matrix { c, d, .. } = self.convergents(&mut ideal, steps);
        let [a, b] = ideal;
        vec![d.a * a + &c.a * Integer::from((b - self.trace) / 2), c.a]
    }

    /// Takes so many steps, and gives the product of their \[\[q, 1\], \[1, 0\]\], by halving.
    fn convergents(&self, ideal: &mut Reduced, steps: usize) -> Matrix {
        match steps {
            0 => Matrix::identity(),
            1 => {
                let q;
                (q, *ideal) = self.step(*ideal);
                Matrix::from([[q, 1], [1, 0]])
            }
            _ => {
                let first = self.convergents(ideal, steps / 2);
                first.mul(&self.convergents(ideal, steps - steps / 2), Ring::INTEGERS)
            }
        }
    }
}

/// The number of ideals of each norm up to the bound that no integer above 1 divides.
fn primitive_ideals(discriminant: &Integer, bound: usize) -> Vec<u32> {
    let (mut counts, mut composite) = (vec![1; bound + 1], vec![false; bound + 1]);
    for p in 2..=bound {
        if composite[p] {
            continue;
        }
        let above = (1 + discriminant.kronecker(&p.into())) as u32;
        for m in (p..=bound).step_by(p) {
            composite[m] = true;
            // The square of a ramified prime is p.
            counts[m] *= if above == 1 && m % (p * p) == 0 { 0 } else { above };
        }
    }
    counts
}
