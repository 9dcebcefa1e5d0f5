//! Checks the `map` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
