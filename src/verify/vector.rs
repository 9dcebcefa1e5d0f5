//! Column vectors over a ring R, and R² as a lattice over Z.

use malachite_nz::integer::Integer;

use super::ring::{Element, Ring};

pub(super) type Vector = [Element; 2];

/// A basis of R² over Z: (e, 0) and (0, e) for each e in the basis of R.
pub(super) fn standard_basis(ring: Ring) -> Vec<Vector> {
    let on_axes = |e: Element| [[e.clone(), Element::default()], [Element::default(), e]];
    ring.basis().into_iter().flat_map(on_axes).collect()
}

/// v + k·v′.
pub(super) fn plus_multiple([x, y]: &Vector, k: &Integer, [p, q]: &Vector) -> Vector {
    [p.times(k) + x, q.times(k) + y]
}

/// The vector with these coordinates on a basis.
pub(super) fn combine(basis: &[Vector], coordinates: &[Integer]) -> Vector {
    coordinates.iter().zip(basis).fold(Vector::default(), |sum, (k, v)| plus_multiple(&sum, k, v))
}
