//! Every short unimodular vector of a point's form (`proofs/domain.md`, Lemmas 3 to 5).

use malachite_base::num::arithmetic::traits::Parity;
use malachite_nz::integer::Integer;

use super::exact::Point;
use super::surd::{Surd, Surds};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::content;
use crate::verify::lattice::Lattice;
use crate::verify::ring::Ring;
use crate::verify::vector::{Vector, combine, plus_multiple, standard_basis};
use crate::verify::{Checked, budget, read};

/// The index in the ring of the ideal that the entries generate (over Z, its square).
fn index(vectors: &[Vector], ring: Ring) -> Integer {
    let entries = || vectors.iter().flatten();
    let products = entries().flat_map(|x| entries().map(move |y| ring.mul(x, &ring.conjugate(y))));
    content(&products.flat_map(|z| [z.a, z.b]).collect::<Vec<_>>())
}

/// Whether a congruence keeps every vector of `origin` + span(`directions`) from being unimodular.
fn is_barren(origin: &Vector, directions: &[Vector], ring: Ring) -> bool {
    let mut classes = vec![origin.clone()];
    for direction in directions {
        let shifted = classes.iter().map(|v| plus_multiple(v, &Integer::from(1), direction));
        classes.extend(shifted.collect::<Vec<_>>());
    }
    index(&[directions, &classes[..1]].concat(), ring) != 1
        || classes.chunks(1).all(|class| index(class, ring).even())
}

/// Every unimodular v with H(v) ≤ `bound`.
pub(super) fn up_to(point: &Point, bound: Surd) -> Checked<Vec<Vector>> {
    let (ring, standard) = (point.ring, standard_basis(point.ring));
    // The lattice carries 2·H.
    let row = |(i, v)| standard[..=i].iter().map(|other| point.product(v, other)).collect();
    let lattice =
        Lattice::reduce(Surds, &standard.iter().enumerate().map(row).collect::<Vec<_>>())?;
    let basis: Vec<Vector> = lattice.basis.iter().map(|x| combine(&standard, x)).collect();
    let (bound, shortest, [p, q]) = (bound.clone() + bound, &lattice.d[1], &basis[0]);
    let within = |level: usize, x: &[Integer]| {
        let origin = combine(&basis, x);
        // A unimodular vector on the line of b₀ divides b₀, so it is no longer.
        let mut spanning = basis[..level].iter().chain([&origin]);
        let on_line = spanning.all(|[x, y]| ring.mul(x, q) == ring.mul(y, p));
        let bound = if on_line && *shortest < bound { shortest } else { &bound };
        (!is_barren(&origin, &basis[..level], ring)).then_some(bound)
    };
    let mut found = Vec::new();
    lattice.enumerate_within(&within, &mut |x, _| {
        let vector = combine(&standard, &x);
        found.extend([vector.clone().map(|x| -x), vector]);
        budget::reserve(8 * found.len() as u64, read::longest(&x))
    })?;
    Ok(found)
}
