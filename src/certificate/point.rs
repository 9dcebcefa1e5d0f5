//! The claim and evidence of the `point` kinds.
