//! Binary quadratic forms over Z: Gauss's reduction, and equivalence.

mod cycle;
mod equivalence;
mod reduction;
mod triple;

pub use crate::certificate::quadratic::Signature;
pub use equivalence::{Automorphisms, Equivalence, equivalent};
pub use reduction::{LeastValue, Reduction, reduce};
