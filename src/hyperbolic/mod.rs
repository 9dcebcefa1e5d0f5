//! Exact points of the hyperbolic plane and space, and the fundamental domain of SL2 over a ring.

mod basis;
mod coordinates;
mod domain;
mod hermitian;
pub(crate) mod orbit;
mod point;
mod reduction;
mod surd;
mod unimodular;
mod wall;

pub(crate) use domain::smallest;
pub(crate) use hermitian::Hermitian;
pub use orbit::{Orbit, OrbitPoint};
pub use point::Point;
pub use reduction::{Reduction, reduce, reduce_hermitian};
pub(crate) use wall::Wall;
