//! The slab.
