//! Column vectors over a ring R, and R² as a lattice over Z.

use rug::Integer;

use super::{Element, Ring};

/// The column vector (x, y).
pub(crate) type Vector = [Element; 2];

/// A basis of R² over Z: (e, 0) and (0, e) for each e in the basis of R.
pub(crate) fn standard_basis(ring: Ring) -> Vec<Vector> {
    let on_axes = |e: Element| [[e.clone(), Element::default()], [Element::default(), e]];
    ring.basis().into_iter().flat_map(on_axes).collect()
}

/// v + k·v′.
pub(crate) fn plus_multiple([x, y]: &Vector, k: &Integer, [p, q]: &Vector) -> Vector {
    [p.times(k) + x, q.times(k) + y]
}

/// The vector with these coordinates on a basis.
pub(crate) fn combine(basis: &[Vector], coordinates: &[Integer]) -> Vector {
    let mut sum = Vector::default();
    for (k, vector) in coordinates.iter().zip(basis).filter(|(k, _)| !k.is_zero()) {
        for (sum, x) in sum.iter_mut().zip(vector) {
            sum.a += &x.a * k;
            sum.b += &x.b * k;
        }
    }
    sum
}
