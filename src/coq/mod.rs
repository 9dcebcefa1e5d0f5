//! Certificates as Coq theorems.

use crate::{Certificate, Error, Limits, Result};

/// The start of an exported file.
pub(crate) fn preamble() -> String {
    String::new()
}

/// The theorem for a certificate that the verifier has accepted. `number` makes its names unique.
pub(crate) fn theorem(
    _certificate: &Certificate,
    _number: usize,
    _limits: &Limits,
) -> Result<String> {
    Err(Error::input("the export is not built yet"))
}
