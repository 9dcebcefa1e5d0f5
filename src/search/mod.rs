//! The searches of an orbit, each with the cover that proves it complete: by boxes over Z and the
//! imaginary quadratic orders, and by balls over a totally real field.

pub(crate) mod balls;
mod boxes;

pub(crate) use boxes::{Column, Cost, Gauge, Minimum, Objective, Tree, minimise, start};
