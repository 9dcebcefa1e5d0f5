//! Certificates as theorems for the Coq proof assistant.
//!
//! [`file()`] puts any number of [`theorem`]s into a file that `coqc` checks with nothing but Coq's
//! standard library. Whoever reads the statements need not trust this crate. To write theorems as
//! they come, put them between the [`preamble`] and the [`closing`] instead.

mod cover;
mod library;
mod minimum;
mod model;
mod quadratic;
mod statement;
mod text;
mod word;

use crate::certificate::Certificate;
use crate::certificate::matrix::MATRIX_KIND;
use crate::certificate::minimum::{CURVE_KIND, FORM_KIND};
use crate::certificate::model::{CURVE_KIND as CURVE_MODEL, FORM_KIND as FORM_MODEL};
use crate::certificate::quadratic::REDUCTION_KIND;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, Rejection, ensure, read};

pub use library::{closing, file, preamble};

/// A certificate's claim as `theorem_NUMBER`, with its proof, for a [`file()`] or to follow the [`preamble`].
///
/// The certificate is not verified here: if its claim is false, Coq rejects the proof.
///
/// ```
/// use sl2red::{Certificate, Limits, coq};
///
/// let lines = std::fs::read_to_string("tests/certificates/v1/form-minimum.jsonl")?;
/// let certificate: Certificate = lines.lines().next().ok_or("no certificate")?.parse()?;
/// let theorem = coq::theorem(&certificate, 1, &Limits::default())?;
/// let file = coq::preamble() + &theorem + &coq::closing(&[1]);
/// assert!(file.contains("Theorem theorem_1 :"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The error says why a certificate has no theorem, such as its kind or its ring.
pub fn theorem(certificate: &Certificate, number: usize, limits: &Limits) -> Result<String> {
    let audit = &mut Audit::new(certificate, limits, false);
    let theorem = match certificate.kind() {
        FORM_KIND | CURVE_KIND => minimum::theorem(certificate, audit),
        FORM_MODEL | CURVE_MODEL => model::theorem(certificate, audit),
        REDUCTION_KIND => quadratic::theorem(certificate),
        MATRIX_KIND => word::theorem(certificate),
        kind => Err(Rejection::Invalid(format!(
            "the kind {:?} has no checker in Coq",
            read::excerpt(kind)
        ))),
    };
    match theorem {
        Ok(theorem) => Ok(theorem.print(number, certificate.label())),
        Err(Rejection::Invalid(reason)) => Err(Error::input(reason)),
        Err(Rejection::Limit(reason)) => Err(Error::limit(reason)),
    }
}

fn require_integers(ring: &str) -> Checked {
    let ring = Ring::read(ring)?;
    ensure!(ring.is_integers(), "the checker in Coq is for Z, and this is over {ring}");
    Ok(())
}
