//! Checks the `point` kind, and lists the walls of the fundamental domain near a point.

pub(super) mod domain;
mod surd;
mod unimodular;

pub(super) const KINDS: &[super::Kind] = &[];
