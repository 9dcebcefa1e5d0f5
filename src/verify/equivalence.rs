//! Checks the `equivalence` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
