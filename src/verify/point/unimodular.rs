//! Every short unimodular vector of a point's form (`proofs/domain.md`, Lemmas 3 to 5).

use malachite_base::num::arithmetic::traits::{Gcd, Parity};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;

use super::domain::Point;
use super::surd::Surd;
use crate::verify::lattice::Lattice;
use crate::verify::ring::Ring;
use crate::verify::vector::{Vector, combine, plus_multiple, standard_basis};
use crate::verify::{Audit, Checked, ensure, form};

/// The index in the ring of the ideal that the entries generate (over Z, its square).
fn index(vectors: &[Vector], ring: Ring) -> Natural {
    let entries = || vectors.iter().flatten();
    let products = entries().flat_map(|x| entries().map(move |y| ring.mul(x, &ring.conjugate(y))));
    products
        .fold(Natural::default(), |g, z| g.gcd(z.a.unsigned_abs_ref()).gcd(z.b.unsigned_abs_ref()))
}

/// Whether a congruence keeps every vector of `origin` + span(`directions`) from being unimodular.
fn is_barren(origin: &Vector, directions: &[Vector], ring: Ring) -> bool {
    let mut classes = vec![origin.clone()];
    for direction in directions {
        let shifted = classes.iter().map(|v| plus_multiple(v, &Integer::from(1), direction));
        classes.extend(shifted.collect::<Vec<_>>());
    }
    index(&[directions, &classes[..1]].concat(), ring) != 1u32
        || classes.chunks(1).all(|class| index(class, ring).even())
}

/// A basis of R² over Z. Any would do; a reduced one makes the enumeration quick.
fn reduced_basis(point: &Point, audit: &mut Audit) -> Checked<Vec<Vector>> {
    let standard = standard_basis(point.ring);
    // Rounding must be small beside the least eigenvalue, which is at least det/(a + c). The last
    // Gram–Schmidt length is 2·det/a, times |D|/4 over an order.
    audit.charge(4000, 4 * point.bits())?;
    let last = orthogonalise(point, &standard)?.0.pop().unwrap_or(Surd::rational(1));
    let [a, _, _, c] = &point.coordinates;
    let spread = &(a.clone() + c.clone()) * &Surd::rational(4 - point.ring.discriminant);
    let scale = Surd::rational(((&spread / &(a * &last)).roughly() + Integer::from(3)) << 16u32);
    let row =
        |v| standard.iter().map(|other| (&point.product(v, other) * &scale).roughly()).collect();
    let lattice = Lattice::reduce(&standard.iter().map(row).collect::<Vec<_>>(), audit)?;
    Ok(lattice.basis.iter().map(|coordinates| combine(&standard, coordinates)).collect())
}

/// The Bᵢ and μⱼᵢ with 2·H(Σ xᵢ·bᵢ) = Σᵢ Bᵢ·(xᵢ + Σ_{j>i} μⱼᵢ·xⱼ)².
fn orthogonalise(point: &Point, basis: &[Vector]) -> Checked<(Vec<Surd>, Vec<Vec<Surd>>)> {
    let (mut lengths, mut mu) = (Vec::<Surd>::new(), Vec::<Vec<Surd>>::new());
    for (i, v) in basis.iter().enumerate() {
        let mut row: Vec<Surd> = Vec::new();
        for j in 0..=i {
            let other = mu.get(j).unwrap_or(&row);
            let rest = (0..j).fold(point.product(v, &basis[j]), |rest, k| {
                rest - &(&row[k] * &other[k]) * &lengths[k]
            });
            if j < i {
                row.push(&rest / &lengths[j]);
            } else {
                ensure!(rest.sign().is_gt(), "a Hermitian form is not positive definite");
                lengths.push(rest);
            }
        }
        mu.push(row);
    }
    Ok((lengths, mu))
}

/// Every unimodular v with H(v) ≤ `bound`.
pub(super) fn up_to(point: &Point, bound: Surd, audit: &mut Audit) -> Checked<Vec<Vector>> {
    let (ring, basis) = (point.ring, reduced_basis(point, audit)?);
    let bits = 4 * (point.bits() + 2 * form::bits(basis.as_flattened())) + bound.bits();
    audit.charge(4000, bits)?;
    let (lengths, mu) = orthogonalise(point, &basis)?;
    let walk = Walk { ring, basis, lengths, mu, bound: bound.clone() + bound, bits };
    let mut found = Vec::new();
    let mut x = vec![Integer::default(); walk.basis.len()];
    walk.descend(x.len(), &Vector::default(), &Surd::default(), &mut x, &mut found, audit)?;
    Ok(found)
}

struct Walk {
    ring: Ring,
    basis: Vec<Vector>,
    lengths: Vec<Surd>,
    mu: Vec<Vec<Surd>>,
    /// On 2·H.
    bound: Surd,
    bits: u64,
}

impl Walk {
    /// The coordinates from `level` on are fixed. They give `origin`, and their terms make `above`.
    fn descend(
        &self,
        level: usize,
        origin: &Vector,
        above: &Surd,
        x: &mut [Integer],
        found: &mut Vec<Vector>,
        audit: &mut Audit,
    ) -> Checked {
        audit.charge(2000, self.bits)?;
        if is_barren(origin, &self.basis[..level], self.ring) {
            return Ok(());
        }
        let Some(i) = level.checked_sub(1) else {
            found.push(origin.clone());
            return audit.reserve(8 * found.len() as u64, self.bits);
        };
        // A unimodular vector on the line of b₀ divides b₀, so it is no longer.
        let (ring, [p, q]) = (self.ring, &self.basis[0]);
        let mut spanning = self.basis[1..level].iter().chain([origin]);
        let on_line = spanning.all(|[x, y]| ring.mul(x, q) == ring.mul(y, p));
        let shorter = on_line && self.lengths[0] < self.bound;
        let bound = if shorter { &self.lengths[0] } else { &self.bound };
        let centre = (level..x.len())
            .fold(Surd::default(), |sum, j| sum - &self.mu[j][i] * &Surd::rational(&x[j]));
        // The term grows away from the centre, so each direction ends at its first failure.
        let mut first = centre.roughly() - Integer::from(2);
        while Surd::rational(&first) < centre {
            first += Integer::from(1);
        }
        for (mut next, step) in [(first.clone(), 1), (first - Integer::from(1), -1)] {
            loop {
                let distance = Surd::rational(&next) - centre.clone();
                let value = &(&distance * &distance) * &self.lengths[i] + above.clone();
                if value > *bound {
                    break;
                }
                x[i] = next.clone();
                let vector = plus_multiple(origin, &next, &self.basis[i]);
                self.descend(i, &vector, &value, x, found, audit)?;
                next += Integer::from(step);
            }
        }
        Ok(())
    }
}
