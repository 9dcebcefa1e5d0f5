//! Checks the `hilbert` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
