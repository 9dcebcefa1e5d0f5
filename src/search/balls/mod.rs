//! The form of least size N(Σ aₖ²) under GL2(O_K) and scaling by units. The argument is in
//! `proofs/field-minimum.md`.
//!
//! A matrix has a point in the half-plane of each embedding, and the size is at least the product of
//! the Bombieri norms at those points. Each plane is cut into cells with lower bounds. The cells that
//! the product allows are put in balls, whose matrices are listed from short vectors of O².

mod ball;
mod best;
mod canonical;
mod conjugate;
mod listing;
mod logarithm;
mod plan;
mod plane;
mod planes;
mod region;
mod search;
mod tree;
mod triangular;

use crate::arith::integer::unbounded;
use crate::arith::module::Vector;
use crate::certificate::field_minimum::Rows;
use crate::error::Error;
use crate::field::order::Order;
use crate::ring::Matrix;
use crate::ring::polynomial::substitute;

pub(crate) use best::size;
pub(crate) use canonical::{Candidate, First, ScaledMatrix, Scaling, first_form};
pub(crate) use search::search;

/// An integral form, that of xⁿ first.
type Coefficients = [Vector];

/// Why an attempt at a cover has ended without one.
enum Stop {
    /// The enclosures are too wide.
    Precision,
    /// The bounds leave something outside the root of a tree.
    Margin,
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

fn written_rows(order: &Order, matrix: &Matrix<Vector>) -> Rows {
    let [a, b, c, d] = matrix.entries().map(|x| order.number(x).written());
    [[a, b], [c, d]]
}
