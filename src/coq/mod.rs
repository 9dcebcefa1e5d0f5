//! Certificates as theorems for the Coq proof assistant.
//!
//! [`file()`] puts any number of [`theorem`]s into a file that `coqc` checks with nothing but Coq's
//! standard library. Whoever reads the statements need not trust this crate. To write theorems as
//! they come, put them between the [`preamble`] and the [`closing`] instead.

mod check;
mod cover;
mod equivalence;
mod invariants;
mod items;
mod layout;
mod library;
mod map;
mod minimum;
mod model;
mod quadratic;
mod statement;
mod text;
mod word;

use crate::certificate::matrix::MATRIX_KIND;
use crate::certificate::minimum::{CURVE_KIND, FORM_KIND};
use crate::certificate::{self, Certificate, model as of_models, quadratic as of_quadratics};
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, Rejection, ensure, invalid, read};

pub(crate) use layout::{MAKEFILE, folder};
pub use layout::{closing, file, preamble};

/// A certificate's claim as `claim_NUMBER`, and its proof as `theorem_NUMBER`, for a [`file()`] or to follow the [`preamble`].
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
        of_models::FORM_KIND | of_models::CURVE_KIND => model::theorem(certificate, audit),
        of_models::EQUIVALENCE_KIND
        | of_models::ISOMORPHISM_KIND
        | of_models::CURVE_EQUIVALENCE_KIND
        | of_quadratics::EQUIVALENCE_KIND
        | certificate::equivalence::KIND => equivalence::theorem(certificate, audit),
        of_models::CHECK_KIND => check::theorem(certificate, audit),
        certificate::map::KIND => map::theorem(certificate, audit),
        of_quadratics::REDUCTION_KIND => quadratic::theorem(certificate),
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

/// A claim over a number field names no ring.
fn require_integers(ring: Option<&str>) -> Checked {
    let over_field = || invalid("the checker in Coq is for Z, and this is over a number field");
    let ring = Ring::read(ring.ok_or_else(over_field)?)?;
    ensure!(ring.is_integers(), "the checker in Coq is for Z, and this is over {ring}");
    Ok(())
}
