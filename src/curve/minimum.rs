//! The least model of a curve.
