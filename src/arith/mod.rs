//! Arithmetic with no knowledge of forms: the trait of rings, integers, intervals, roots and lattices.

pub(crate) mod algebra;
pub(crate) mod factor;
pub(crate) mod gram_schmidt;
pub(crate) mod integer;
pub(crate) mod interval;
pub(crate) mod lattice;
pub(crate) mod module;
pub(crate) mod pairs;
pub(crate) mod roots;
pub(crate) mod short;
