//! The claim and evidence of the `quadratic` kinds.
