//! The claim and evidence of the `map` kinds.
