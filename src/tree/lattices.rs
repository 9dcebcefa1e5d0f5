//! The minimal lattices: one for each choice of a vertex of least level at every modulus.

use rug::Integer;

use super::domain::PrincipalDomain;
use super::walk::{Path, Vertex};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::Checked;
use crate::ring::Matrix;
use crate::ring::residue::ResidueRing;

/// Its admissible model is the base times `basis` times `multiplier`/`divisor` to the scaling power.
#[derive(Clone, Debug)]
pub(crate) struct Lattice<E> {
    pub basis: Matrix<E>,
    pub multiplier: E,
    pub divisor: E,
}

/// The number of lattices M·R², up to scaling, that the paths give.
pub(crate) fn lattice_count<'a, E: 'a>(paths: impl IntoIterator<Item = &'a Path<E>>) -> Integer {
    paths.into_iter().fold(Integer::from(1), |count, path| count * path.vertices.len())
}

/// Those lattices, for models that may be scaled by this power.
pub(crate) fn lattices<R: PrincipalDomain>(
    ring: R,
    paths: &[Path<R::Elem>],
    scaling_power: usize,
) -> impl Iterator<Item = Checked<Lattice<R::Elem>>> {
    let count = paths.iter().fold(1usize, |count, path| count.saturating_mul(path.vertices.len()));
    (0..count).map(move |mut choices| {
        let vertices = paths.iter().map(|Path { modulus, vertices, .. }| {
            let vertex = &vertices[choices % vertices.len()];
            choices /= vertices.len();
            (modulus, vertex)
        });
        lattice(ring, vertices, scaling_power)
    })
}

/// The lattice that has a vertex at each of some moduli, and is that of the base at the others.
pub(crate) fn lattice<'a, R: PrincipalDomain<Elem: 'a>>(
    ring: R,
    vertices: impl IntoIterator<Item = (&'a R::Elem, &'a Vertex<R::Elem>)>,
    scaling_power: usize,
) -> Checked<Lattice<R::Elem>> {
    let basis = Matrix::translation_in(ring, ring.zero());
    let mut lattice = Lattice { basis, multiplier: ring.integer(1), divisor: ring.integer(1) };
    for (modulus, vertex) in vertices {
        lattice.basis = intersect(ring, &lattice.basis, &vertex.matrix)?;
        let Lattice { multiplier, divisor, .. } = &mut lattice;
        let scale = if vertex.exponent > 0 { multiplier } else { divisor };
        for _ in 0..vertex.exponent.unsigned_abs() as usize / scaling_power {
            *scale = ring.mul(scale, modulus)?;
        }
    }
    Ok(lattice)
}

/// A basis of the intersection of two lattices of coprime indices, given by upper triangular bases.
fn intersect<R: PrincipalDomain>(
    ring: R,
    first: &Matrix<R::Elem>,
    second: &Matrix<R::Elem>,
) -> Checked<Matrix<R::Elem>> {
    // The column (b, d₁d₂) lies in both if b ≡ b₁d₂ mod a₁ and b ≡ b₂d₁ mod a₂.
    let mut b = ring.mul(&first.b, &second.d)?;
    if !ring.is_unit(&second.a) {
        let ideal = ring.ideal(&second.a);
        let residues = ring.residues(&ideal)?;
        let mut gap = ring.mul(&second.b, &first.d)?;
        ring.subtract(&mut gap, &b)?;
        let mut steps = residues.residue(gap);
        let a1 = residues.residue(first.a.clone());
        residues.divide_exactly(&mut steps, &a1).expect("the indices are coprime");
        ring.add_product(&mut b, &steps, &first.a)?;
    }
    let (a, d) = (ring.mul(&first.a, &second.a)?, ring.mul(&first.d, &second.d)?);
    Ok(Matrix { a, b, c: ring.zero(), d })
}
