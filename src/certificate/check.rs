//! The claim and evidence of the `check` kinds.
