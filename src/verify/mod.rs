//! The verifier: it checks a certificate with no help from the engine.
//!
//! All its arithmetic is exact and is malachite's. A certificate is untrusted input: every number
//! is measured before it is used, and all work is charged to a budget.
//!
//! A [`Rejection`] is passed on, never turned into a value. `clippy.toml` has the methods that would
//! do that, and `tests/suite/referee.rs` looks for the patterns.

#![deny(clippy::disallowed_methods, clippy::let_underscore_must_use, clippy::map_err_ignore)]

pub(crate) mod algebra;
mod audit;
mod balls;
mod base;
pub(crate) mod budget;
mod change;
mod check;
mod class;
mod column;
mod complex;
mod covariant;
mod cover;
mod equivalence;
mod field;
mod form;
mod hermitian;
mod hilbert;
mod interval;
mod isomorphisms;
mod lattice;
pub(crate) mod map;
mod matrix;
mod minimum;
pub(crate) mod model;
mod pairs;
mod pieces;
mod point;
mod quadratic;
mod radical;
pub(crate) mod read;
mod reduction;
mod rejection;
pub(crate) mod ring;
mod roots;
mod singular;
mod slab;
mod square;
mod steps;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
mod vector;

use serde::de::DeserializeOwned;

use crate::certificate::{Certificate, VERSION, version_for};
use crate::limits::Limits;

pub use audit::Verified;
pub(crate) use audit::{Audit, ensure};
pub use rejection::Rejection;
pub(crate) use rejection::{Checked, attempt, invalid};

/// A kind of certificate, and the function that checks it and says in a sentence what it proves.
type Kind = (&'static str, fn(&Certificate, &mut Audit) -> Checked<String>);

const KINDS: &[&[Kind]] = &[
    minimum::KINDS,
    model::KINDS,
    covariant::KINDS,
    radical::KINDS,
    equivalence::KINDS,
    isomorphisms::KINDS,
    check::KINDS,
    point::KINDS,
    matrix::KINDS,
    quadratic::KINDS,
    map::KINDS,
    hilbert::KINDS,
    balls::KINDS,
];

/// Checks every field of a certificate's claim against its evidence.
///
/// ```
/// use sl2red::{Certificate, Limits, Rejection, verify};
///
/// let forged = r#"{"version":1,"kind":"form-minimum","claim":{},"evidence":{}}"#;
/// let outcome = verify(&forged.parse::<Certificate>()?, &Limits::default());
/// assert!(matches!(outcome, Err(Rejection::Invalid(_))));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// A [`Rejection`] says why the certificate was not accepted.
pub fn verify(certificate: &Certificate, limits: &Limits) -> Result<Verified, Rejection> {
    run(certificate, Audit::new(certificate, limits, false))
}

/// As [`verify`], and records each step of the argument in [`Verified::steps`].
///
/// ```
/// # #[cfg(feature = "engine")] {
/// use sl2red::{Limits, Measure, explain, reduce};
///
/// let limits = Limits::default();
/// let least = reduce(&"x^3 + 30x^2y + 7y^3".parse()?, Measure::Size, &limits)?;
/// let verified = explain(&least.certificate(), &limits)?;
/// assert!(!verified.steps().is_empty());
/// println!("{}\n{}", verified.steps().join("\n"), verified.statement());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`verify`].
pub fn explain(certificate: &Certificate, limits: &Limits) -> Result<Verified, Rejection> {
    run(certificate, Audit::new(certificate, limits, true))
}

fn run(certificate: &Certificate, mut audit: Audit) -> Checked<Verified> {
    let statement = check_any(certificate, &mut audit);
    // Once a limit is reached, neither a success nor a failure counts.
    budget::check()?;
    Ok(audit.conclude(statement?))
}

/// Checks a certificate of any kind, on its own or as part of another's evidence.
fn check_any(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let kind = check_version(certificate).map(|()| &certificate.kind)?;
    match KINDS.iter().copied().flatten().find(|(name, _)| name == kind) {
        Some((_, check)) => check(certificate, audit),
        None => Err(invalid(format!("the kind {:?} is unknown", read::excerpt(kind)))),
    }
}

fn check_version(Certificate { version, claim, evidence, .. }: &Certificate) -> Checked {
    ensure!(
        (1..=VERSION).contains(version),
        "format version {version} is unknown; this release reads versions 1 to {VERSION}"
    );
    let written = version_for([claim, evidence]);
    ensure!(*version == written, "the evidence is that of format version {written}, not {version}");
    Ok(())
}

/// Checks a certificate that is part of another's evidence, and gives its claim. That is read first,
/// and no claim can rest on one of its own type, so the nesting is shallow.
fn embedded<C: DeserializeOwned>(certificate: &Certificate, audit: &mut Audit) -> Checked<C> {
    let claim = read::claim(certificate)?;
    check_any(certificate, audit).map(|_| claim)
}
