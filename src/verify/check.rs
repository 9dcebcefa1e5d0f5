//! Checks the `check` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
