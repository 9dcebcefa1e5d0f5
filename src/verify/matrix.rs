//! Checks the `matrix` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
