//! The claim and evidence of the `covariant` kinds.
