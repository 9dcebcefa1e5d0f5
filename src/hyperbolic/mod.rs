//! The `hyperbolic` module.
