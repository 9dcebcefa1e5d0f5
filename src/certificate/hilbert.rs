//! The claim and evidence of the `hilbert` kinds.
