//! Checks the `covariant` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
