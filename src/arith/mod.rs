//! Arithmetic with no knowledge of forms: integers, intervals, roots and lattices.

pub(crate) mod factor;
pub(crate) mod interval;
pub(crate) mod lattice;
pub(crate) mod modular;
pub(crate) mod roots;
pub(crate) mod whole;
