//! The claim and evidence of the `equivalence` kinds.
