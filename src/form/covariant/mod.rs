//! The covariant z(F), and reduction by it.
