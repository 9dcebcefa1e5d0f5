//! The `plot` module.
