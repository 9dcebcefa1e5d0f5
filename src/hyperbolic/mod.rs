//! Exact points of the hyperbolic plane and space, and the fundamental domain of SL2 over a ring.

mod domain;
mod hermitian;
mod point;
mod surd;
mod unimodular;
mod wall;

pub(crate) use hermitian::Hermitian;
pub use point::Point;
pub(crate) use wall::Wall;
