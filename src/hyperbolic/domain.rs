//! Moving a point into the fundamental domain.
//!
//! The domain holds the points that are highest in their orbit and whose τ is no nearer to another
//! element of the ring than to 0, cut down by the extra units for D = −3 and −4.

use rug::Integer;

use super::basis::reduced_basis;
use super::{Point, Wall, unimodular};
use crate::error::Result;
use crate::ring::vector::Vector;
use crate::ring::{Element, Matrix, Ring};

/// The point that represents an orbit.
pub(crate) struct Placement {
    /// The given point, [moved](Point::moved) by `matrix`.
    pub point: Point,
    pub matrix: Matrix,
    /// The order of the point's stabiliser in PSL2.
    pub stabiliser: usize,
}

/// Of some matrices and their negatives, one with the smallest entries; the identity if it is there.
pub(crate) fn smallest(matrices: impl Iterator<Item = Matrix>, ring: Ring) -> Matrix {
    let ranked = matrices.flat_map(|m| [m.map(|x| -x.clone()), m]).map(|m| {
        let size: Integer = m.entries().into_iter().map(|x| ring.norm(x)).sum();
        (size, m != Matrix::identity(), std::cmp::Reverse(m))
    });
    ranked.min().expect("there is a matrix").2.0
}

impl Point {
    /// A guess: a γ for which the [moved](Point::moved) point has a small τ, and is highest in its
    /// orbit or, rarely, lower by a factor below 4.
    pub(crate) fn ascent(&self, effort: u64) -> Result<Matrix> {
        let basis = reduced_basis(self);
        let rise = match Matrix::with_first_column(&basis[0], self.ring) {
            Some(matrix) => matrix,
            None => self.completed(&unimodular::shortest(self, &basis, effort)?[0]),
        };
        let shift = self.moved(&rise).rounded_position();
        Ok(rise.mul(&Matrix::translation(shift), self.ring))
    }

    /// The point of the orbit in the domain. If the boundary holds several, it is the one of least
    /// Re τ, and then of least Im τ. Of the matrices that give it, the smallest is taken.
    pub(crate) fn place(&self, effort: u64) -> Result<Placement> {
        let ring = self.ring;
        let cuts = Wall::unit_cuts(ring);
        let mut candidates = Vec::new();
        for rise in self.highest(effort)? {
            let highest = self.moved(&rise);
            for shift in highest.nearest_elements().into_iter().map(Matrix::translation) {
                let point = highest.moved(&shift);
                if cuts.iter().all(|cut| point.under(&cut.functional).sign().is_ge()) {
                    candidates.push((point.middle(), point, rise.mul(&shift, ring)));
                }
            }
        }
        candidates.sort_by(|left, right| left.0.cmp(&right.0));
        let point = candidates[0].1.clone();
        candidates.retain(|candidate| candidate.1 == point);
        let stabiliser = candidates.len();
        let matrix = smallest(candidates.into_iter().map(|(_, _, matrix)| matrix), ring);
        Ok(Placement { point, matrix, stabiliser })
    }

    /// For one of ±v, for each shortest unimodular v, a matrix with that first column that moves
    /// the point to where τ is no nearer to another element than to 0.
    pub(super) fn highest(&self, effort: u64) -> Result<Vec<Matrix>> {
        let vectors = unimodular::shortest(self, &reduced_basis(self), effort)?;
        Ok(vectors.iter().map(|vector| self.centred(vector)).collect())
    }

    /// A matrix with this unimodular first column that moves τ into the Voronoi cell of 0.
    pub(super) fn centred(&self, vector: &Vector) -> Matrix {
        let rise = self.completed(vector);
        let shift = self.moved(&rise).nearest_elements().swap_remove(0);
        rise.mul(&Matrix::translation(shift), self.ring)
    }

    fn completed(&self, vector: &Vector) -> Matrix {
        Matrix::with_first_column(vector, self.ring).expect("the vector is unimodular")
    }

    /// An r with |Re(τ − r)| ≤ ½ and |Im(τ − r)| ≤ ½·Im w. The coordinates of τ are surds, so the
    /// ring's own roundings do not serve.
    fn rounded_position(&self) -> Element {
        let (a, [twice_real, part_in_w]) = (self.leading(), self.middle());
        let b = part_in_w.divided_roughly(&a);
        let rest = twice_real - &a.times(&Integer::from(&b * self.ring.trace()));
        Element { a: rest.divided_roughly(&(a.clone() + &a)), b }
    }

    /// The elements nearest to τ, which make H(r, 1) = a·(|r − τ|² + u²) least.
    fn nearest_elements(&self) -> Vec<Element> {
        let centre = self.rounded_position();
        let rows = if self.ring.is_integers() { 0..=0 } else { -1..=1 };
        let block = rows.flat_map(|b| (-1..=1).map(move |a| Element::new(a, b)));
        let scored: Vec<_> = block
            .map(|step| step + &centre)
            .map(|r| (self.value(&[r.clone(), 1.into()]), r))
            .collect();
        let least = scored.iter().map(|(value, _)| value).min().cloned();
        scored.into_iter().filter(|(value, _)| Some(value) == least.as_ref()).map(|x| x.1).collect()
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::hyperbolic::Hermitian;

    /// The form |qx − py|²·scale + |y|² + |x|², whose point is near the cusp p/q.
    fn near_cusp(ring: Ring, p: Element, q: i64, scale: &Integer) -> Point {
        let mut form = Hermitian::evaluation(&[p, q.into()], ring).times(scale);
        std::mem::swap(&mut form.a, &mut form.c);
        form.a += 1;
        form.c += 1;
        Point::of_form(ring, form).unwrap()
    }

    #[test]
    fn a_singular_cusp_costs_little_at_any_depth() {
        let scale = Integer::from(Integer::u_pow_u(10, 60));
        for discriminant in [-12, -15, -16, -20, -23, -27, -36, -75, -400, -999_999_999_999_999] {
            let ring = Ring::order(discriminant).unwrap();
            for (a, b, q) in [(0, 1, 2), (1, 1, 2), (0, 1, 3), (1, 1, 3), (0, 1, 4), (2, 1, 5)] {
                let point = near_cusp(ring, Element::new(a, b), q, &scale);
                let placed = point.place(2000).unwrap();
                let risen = point.moved(&point.ascent(2000).unwrap());
                assert!(risen.leading() >= placed.point.leading());
                assert!(risen.leading() < placed.point.leading().times(&4.into()));
                assert_eq!(risen.place(2000).unwrap().point, placed.point);
            }
        }
    }

    #[test]
    fn the_walls_near_a_point_are_those_that_brute_force_finds() {
        let mut rng = fastrand::Rng::with_seed(5);
        for discriminant in [-3, -4, -7, -12, -19, -20] {
            let ring = Ring::order(discriminant).unwrap();
            for _ in 0..5 {
                let p = Element::new(rng.i64(-9..9), rng.i64(-9..9));
                let point = near_cusp(ring, p, 7, &2.into()).place(1000).unwrap().point;
                let walls = point.walls_near(&Rational::from((1, 4)), 10_000).unwrap();
                for wall in &walls {
                    assert!(wall.crossing.determinant(ring).is_one());
                    assert!(point.under(&wall.functional).sign().is_ge());
                }
                for k in 0..7i64.pow(4) {
                    let [a, b, c, d] = [1, 7, 49, 343].map(|place| k / place % 7 - 3);
                    let vector = [Element::new(a, b), Element::new(c, d)];
                    let mut functional = Hermitian::evaluation(&vector, ring);
                    if functional.content() == 1 && functional.c != 0 {
                        functional.a -= 1;
                        let scale = 4.0 * (point.determinant().p * &functional.c).to_f64();
                        let sinh = point.under(&functional).p.to_f64() / scale.sqrt();
                        let listed = walls.iter().any(|wall| wall.functional == functional);
                        assert!(sinh >= 0.0 && (listed || sinh.asinh() > 0.25));
                    }
                }
            }
        }
    }
}
