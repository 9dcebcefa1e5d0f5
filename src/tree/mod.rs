//! Minimal models, by walks on the Bruhat–Tits tree of each prime.
//!
//! A *model* is a list of coefficients: a form, or the two forms of a map. A matrix M of nonzero
//! determinant takes it to another, which depends up to GL2(R) and scaling only on the lattice M·R²,
//! and so on one vertex of the tree of each prime p. For a model of weight n,
//!
//! ```text
//! φ(M) = (n/2)·v(det M) − v(content of the moved model)
//! ```
//!
//! is convex on that tree. The *level* of a vertex is φ plus the power of p by which the primitive model
//! must be multiplied to be admissible. The discriminant or the resultant is least where each level is.
//! The argument is in `proofs/tree.md`.

mod descent;
pub(crate) mod domain;
mod lattices;
mod roots;
mod walk;

use crate::arith::integer::Checked;
use crate::ring::Matrix;
use crate::ring::arithmetic::Coefficients;
use domain::{Local, Modulus, PrincipalDomain};

pub(crate) use descent::{Minimal, descend, minimise};
pub(crate) use lattices::{Lattice, lattice, lattice_count, lattices};
pub(crate) use roots::{may_fall, may_fall_at};
pub(crate) use walk::{Path, Vertex, walk, walk_below};

/// How matrices act on a kind of model.
pub(crate) trait Action<R: PrincipalDomain> {
    /// The n of φ: the degree of a form, or one more than that of a map.
    fn weight(&self) -> usize;

    /// The moved model, with whatever content it has.
    fn moved(
        &self,
        ring: R,
        model: &[R::Elem],
        matrix: &Matrix<R::Elem>,
    ) -> Checked<Coefficients<R::Elem>>;

    /// Polynomials, each with a multiplicity. A step toward a gives a primitive model the content
    /// p^`order` only if a is a root of each modulo p, of that multiplicity at least.
    fn conditions(
        &self,
        ring: R,
        model: &[R::Elem],
        order: usize,
    ) -> Checked<impl IntoIterator<Item = (Coefficients<R::Elem>, usize)>>;

    /// The coefficients that p must divide for a step toward ∞ to do so.
    fn at_infinity<'a>(
        &self,
        model: &'a [R::Elem],
        order: usize,
    ) -> impl Iterator<Item = &'a R::Elem> + Clone;

    /// A model may be scaled by these powers only: 1, or 2 for a curve.
    fn scaling_power(&self) -> usize {
        1
    }

    /// The least e for which Nᵉ times a primitive model is admissible, if it has lost the content N^`content`.
    fn excess(&self, _model: &[R::Elem], _content: usize, _at: &Modulus<R>) -> Local<R, usize> {
        Ok(0)
    }

    /// Whether a modulus that is known to be prime gets its path without the test of whether it needs
    /// one, which takes as long as the walk.
    fn walks_every_prime(&self) -> bool {
        false
    }

    /// A guess at an invertible matrix that makes a model small.
    fn rough_move(&self, _model: &[R::Elem]) -> Option<Matrix<R::Elem>> {
        None
    }
}
