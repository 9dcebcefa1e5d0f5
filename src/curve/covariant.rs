//! The model of a curve whose covariant is in the fundamental domain.
