//! Reading and printing.

pub(crate) mod print;
