//! Checks the `point` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
