//! The matrices whose points γ·j = t + uj have t in a box of side h = 2^−e ≤ 1, and h/2 < u ≤ h.
//!
//! With t₀ the centre of the box, let Q(x, y) = (|x − t₀y|² + h²|y|²)/h. The columns of such a γ have
//! Q(v₁) + Q(v₂) = (|t − t₀|² + u² + h²)/(uh) ≤ 3 + |δ|²/2.

use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::rings::Integers;
use super::column::Cell;
use super::lattice::Lattice;
use super::ring::{Matrix, Ring};
use super::vector::{Vector, combine, standard_basis};
use super::{Checked, budget, read};

/// A basis of R² over Z. Any would do; the one that suited the last slab saves time on the next.
pub(super) struct Slabs {
    basis: Vec<Vector>,
}

impl Slabs {
    pub fn new(ring: Ring) -> Slabs {
        Slabs { basis: standard_basis(ring) }
    }

    /// At least one γ for each point of the slab.
    pub fn matrices(&mut self, cell: &Cell) -> Checked<Vec<Matrix>> {
        // The lattice carries the integral form 2^scale·Q.
        let (ring, depth, skew) = (cell.ring, -cell.level, cell.skew());
        let scale = depth + 3 + 2 * skew;
        let reach =
            ((Integer::from(6) << (2 * skew)) - Integer::from(ring.discriminant)) << (depth + 2);
        let centre = cell.centre();
        let bits = ring.bits(&centre) + scale as u64 + ring.longest(self.basis.as_flattened());
        let (x_scale, y_scale) = (Integer::from(1) << -cell.unit(), Integer::from(2) << skew);
        let images: Vec<Vector> = self
            .basis
            .iter()
            .map(|[x, y]| [x.times(&x_scale) - &ring.mul(y, &centre), y.times(&y_scale)])
            .collect();
        let product =
            |v: &Vector, w: &Vector| ring.pairing(&v[0], &w[0]) + ring.pairing(&v[1], &w[1]);
        let gram: Vec<Vec<Integer>> = images
            .iter()
            .enumerate()
            .map(|(i, v)| images[..=i].iter().map(|w| product(v, w)).collect())
            .collect();
        let lattice = Lattice::reduce(Integers, &gram)?;

        // Any v ≠ 0 is independent of some column vᵢ, so Q(v)·Q(vᵢ) ≥ |det(v, vᵢ)|² ≥ 1.
        // A v that is too short for that shows the slab to be empty.
        let mut short: Vec<(Vector, Integer)> = Vec::new();
        if &lattice.d[1] * &reach >= Integer::from(1) << (2 * scale) {
            lattice.enumerate(&reach, &mut |coordinates, value| {
                budget::reserve(5 * short.len() as u64, bits + read::longest(&coordinates))?;
                short.push((combine(&self.basis, &coordinates), value.clone()));
                Ok(())
            })?;
        }
        self.basis =
            lattice.basis.iter().map(|coordinates| combine(&self.basis, coordinates)).collect();

        // Exchanging the columns, or negating both, leaves the point where it is.
        let mut found = Vec::new();
        for (i, ([a, c], first)) in short.iter().enumerate() {
            let room = &reach - first;
            budget::charge_sums(i as u64, bits)?;
            for ([b, d], _) in short[..i].iter().filter(|(_, second)| *second <= room) {
                let sign = ring.mul(a, d) - &ring.mul(b, c);
                if sign.b == 0 && (sign.a == 1 || sign.a == -1) {
                    let matrix = Matrix {
                        a: a.clone(),
                        b: b.times(&sign.a),
                        c: c.clone(),
                        d: d.times(&sign.a),
                    };
                    found.extend(is_in_slab(&matrix, cell).then_some(matrix));
                }
            }
        }
        Ok(found)
    }
}

/// The point of γ has u = 1/N and t = (a·c̄ + b·d̄)/N, where N = |c|² + |d|².
fn is_in_slab(Matrix { a, b, c, d }: &Matrix, cell: &Cell) -> bool {
    let (ring, depth) = (cell.ring, -cell.level);
    let norm = ring.norm(c) + ring.norm(d);
    if &norm >> depth != 1 {
        return false;
    }
    let numerator = ring.mul(a, &ring.conjugate(c)) + &ring.mul(b, &ring.conjugate(d));
    let within = |scaled: Integer, centre: &Integer| {
        (-&norm..norm.clone()).contains(&(scaled - centre * &norm))
    };
    within(ring.twice_real_part(&numerator) << depth, &cell.x)
        && within(&numerator.b << (depth + cell.skew()), &cell.y)
}
