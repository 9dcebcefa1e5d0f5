//! Checks the `quadratic` kinds.

pub(super) const KINDS: &[super::Kind] = &[];
