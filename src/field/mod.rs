//! The `field` module.
