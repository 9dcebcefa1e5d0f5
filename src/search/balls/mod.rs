//! The form of least size Π Σ |φ(aₖ)|² under GL2(O_K) and scaling by units, over a number field of any
//! signature. The argument is in `proofs/field-minimum.md`.
//!
//! A matrix has a point in the half-plane or the half-space of each place, and the size is at least the
//! product of the Bombieri norms at those points. Each place is cut into columns with lower bounds, and
//! these are gathered in pieces that lie in small balls. For each tuple of pieces that the product allows,
//! the matrices are listed from short vectors of O². The least trace Σ Σ |φ(aₖ)|² is found among them too,
//! since it is at least d times the d-th root of the size.

mod best;
mod canonical;
mod columns;
mod conjugate;
mod cost;
mod horoball;
mod lattice;
mod listing;
mod logarithm;
mod orbit;
mod partition;
mod pass;
mod pieces;
mod place;
mod plan;
mod scalings;
mod search;
mod tree;
mod triangular;

use crate::arith::integer::unbounded;
use crate::arith::module::Vector;
use crate::error::Error;
use crate::field::order::Order;
use crate::ring::Matrix;
use crate::ring::polynomial::substitute;

pub(crate) use canonical::{Candidate, First, ScaledMatrix, first_form};
pub(crate) use cost::{Aim, Scaling, compare_costs, cost, real_cost};
pub(crate) use orbit::Source;
pub(crate) use place::{Frame, gaussian};
pub(crate) use search::{Found, search};

/// An integral form, that of xⁿ first.
type Coefficients = [Vector];

/// Why an attempt at a cover has ended without one.
enum Stop {
    /// The enclosures are too wide.
    Precision,
    Limit(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Limit(error)
    }
}

/// F·γ.
pub(crate) fn moved(order: &Order, form: &Coefficients, matrix: &Matrix<Vector>) -> Vec<Vector> {
    unbounded(substitute(order, form, matrix)).into_vec()
}
