//! The claim and evidence of the `matrix` kinds.
