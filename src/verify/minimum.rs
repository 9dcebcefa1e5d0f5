//! Checks the `minimum` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
