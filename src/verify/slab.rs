//! The matrices whose points t + uj have t in a box of side h, and U/2 < u ≤ U for U = h/2^e ≤ 1.
//!
//! With t₀ the centre of the box, let Q(x, y) = (|x − t₀y|² + h²|y|²)/h. The columns of such a γ have
//! Q(v₁) + Q(v₂) = (|t − t₀|² + u² + h²)/(uh) ≤ (2^e·(5 + |δ|²) + 1)/2. At a singular cusp, these
//! are the point and the columns of adj(M)·γ/√Δ.

use malachite_base::num::arithmetic::traits::{Pow, Square};
use malachite_nz::integer::Integer;

use super::Checked;
use super::algebra::CommutativeRing;
use super::algebra::rings::Integers;
use super::column::Cell;
use super::lattice::Lattice;
use super::pairs::Columns;
use super::ring::{Element, Matrix, Ring};
use super::singular::SingularCusp;
use super::vector::{Vector, combine, standard_basis};

pub(super) struct Slabs {
    /// A basis of R² over Z. Any would do; the one that suited the last slab saves time on the next.
    basis: Vec<Vector>,
    /// adj(M), if there is a singular cusp.
    adjugate: Option<Matrix>,
    /// Δ, or 1 if there is none.
    determinant: Integer,
}

impl Slabs {
    pub fn new(ring: Ring, cusp: Option<&SingularCusp>) -> Slabs {
        Slabs {
            basis: standard_basis(ring),
            adjugate: cusp.map(|cusp| ring.adjugate(&cusp.matrix)),
            determinant: cusp.map_or(1.into(), |cusp| cusp.determinant.clone()),
        }
    }

    /// Visits at least one γ for each point of the slab.
    pub fn list(&mut self, cell: &Cell, visit: &mut dyn FnMut(Matrix) -> Checked) -> Checked {
        // The lattice carries the integral form 2^scale·Δ·Q. A shift by a negative amount rounds down.
        let (ring, skew, unit) = (cell.ring, cell.skew(), cell.unit());
        let (one, scale) = (Integer::from(1), 1 + cell.level - 2 * unit.min(0));
        let square = &one << (2 * skew);
        let sides = Integer::from(5) * &square - Integer::from(ring.discriminant);
        let reach =
            (((sides << cell.flatness) + square) * &self.determinant) << (scale - 1 - 2 * skew);
        let centre = cell.centre().times(&(&one << unit.max(0)));
        let (x_scale, y_scale) = (&one << -unit.min(0), &one << (1 + skew + unit.max(0)));
        let image =
            |[x, y]: Vector| [x.times(&x_scale) - &ring.mul(&y, &centre), y.times(&y_scale)];
        let images: Vec<Vector> = self.basis.iter().map(|v| image(self.seen(ring, v))).collect();
        let product =
            |v: &Vector, w: &Vector| ring.pairing(&v[0], &w[0]) + ring.pairing(&v[1], &w[1]);
        let gram: Vec<Vec<Integer>> = images
            .iter()
            .enumerate()
            .map(|(i, v)| images[..=i].iter().map(|w| product(v, w)).collect())
            .collect();
        let lattice = Lattice::reduce(Integers, &gram)?;

        let reduced =
            lattice.basis.iter().map(|coordinates| combine(&self.basis, coordinates)).collect();
        let basis = std::mem::replace(&mut self.basis, reduced);

        // Any v ≠ 0 is independent of some column vᵢ, so Q(v)·Q(vᵢ) ≥ |det(v, vᵢ)|² ≥ 1.
        // A v that is too short for that shows the slab to be empty.
        if &lattice.d[1] * &reach < (&self.determinant << scale).square() {
            return Ok(());
        }
        // Pairing takes quadratic time, so a slab with many short vectors is listed in quarters.
        let is_crowded = |(d, k): (&Integer, u64)| (&reach).pow(k) >> 18u32 > *d;
        if cell.flatness > 0 && lattice.d.iter().zip(0..).any(is_crowded) {
            for [along, across] in
                [[-1, -1], [1, -1], [-1, 1], [1, 1]].map(|x| x.map(Integer::from))
            {
                let (x, y) = ((&cell.x << 1u32) + along, (&cell.y << 1u32) + across);
                self.list(
                    &Cell { ring, level: cell.level - 1, x, y, flatness: cell.flatness - 1 },
                    visit,
                )?;
            }
            return Ok(());
        }
        let with_columns = |[a, c]: Vector, [b, d]: Vector| Matrix { a, b, c, d };
        let determinant = |i: usize, j: usize| {
            let Element { a, b } =
                ring.determinant(&with_columns(basis[i].clone(), basis[j].clone()));
            vec![a, b]
        };
        // Negating both columns, or exchanging them and negating one, keeps the point.
        let targets = [vec![one, Integer::default()]];
        let columns =
            Columns { reach: &reach, determinant: &determinant, targets: &targets, keep: None };
        columns.pairs(&lattice, &mut |pair, _| {
            let [v, w] = pair.map(|coordinates| combine(&basis, coordinates));
            let is_held = self.holds(cell, self.seen(ring, &v), self.seen(ring, &w));
            if is_held { visit(with_columns(v, w)) } else { Ok(()) }
        })
    }

    /// adj(M)·v.
    fn seen(&self, ring: Ring, v: &Vector) -> Vector {
        self.adjugate.as_ref().map_or_else(|| v.clone(), |m| ring.apply(m, v.each_ref()))
    }

    /// The point has u = Δ/N and t = (a·c̄ + b·d̄)/N, where N = |c|² + |d|².
    fn holds(&self, cell: &Cell, [a, c]: Vector, [b, d]: Vector) -> bool {
        let (ring, lowest) = (cell.ring, &self.determinant << -cell.top());
        let norm = ring.norm(&c) + ring.norm(&d);
        if norm < lowest || norm >= lowest << 1u32 {
            return false;
        }
        let numerator = ring.mul(&a, &ring.conjugate(&c)) + &ring.mul(&b, &ring.conjugate(&d));
        let within = |scaled: Integer, centre: &Integer| {
            (-&norm..norm.clone()).contains(&((scaled << -cell.level) - centre * &norm))
        };
        within(ring.twice_real_part(&numerator), &cell.x)
            && within(&numerator.b << cell.skew(), &cell.y)
    }
}
