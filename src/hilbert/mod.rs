//! The `hilbert` module.
