//! Where the boxes lie, and how flat they are.

use super::cusp::SingularCusp;
use crate::ring::{Matrix, Ring};

/// The default is the plain layout, the only one over Z.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Layout {
    /// e, such that the column above a box of side h has u ≤ min(h/2^e, 1).
    pub flatness: u32,
    /// The boxes hold the points of M⁻¹γ for its matrix M, and not those of γ.
    pub cusp: Option<Box<SingularCusp>>,
}

impl Layout {
    pub fn is_plain(&self) -> bool {
        self.flatness == 0 && self.cusp.is_none()
    }

    /// A multiple of M⁻¹γ.
    pub fn seen(&self, ring: Ring, matrix: &Matrix) -> Matrix {
        match &self.cusp {
            Some(cusp) => cusp.matrix.adjugate().mul(matrix, ring),
            None => matrix.clone(),
        }
    }
}
