//! Certified reduction of binary forms and their relatives under SL2.
//!
//! Each operation returns an [`Outcome`] that can give a [`Certificate`], which [`verify`] checks
//! with no help from the code that wrote it. No operation asks for a precision. Each takes
//! [`Limits`], and past them it refuses, or marks its result as not proved.
//!
//! ```
//! # #[cfg(feature = "engine")] {
//! use sl2red::{Form, Limits, Measure, reduce, verify};
//!
//! let limits = Limits::default();
//! let cubic: Form = "-2x^3 + 2x^2y + 3xy^2 + 127y^3".parse()?;
//! let least = reduce(&cubic, Measure::Height, &limits)?;
//! assert_eq!(least.form().to_string(), "43*x^3 - 52*x^2*y - 47*x*y^2 + 58*y^3");
//! println!("{}", verify(&least.certificate(), &limits)?.statement());
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Find the best model of a curve or a form over a field, or decide isomorphism | [`model`] |
//! | Find the least form or curve of one orbit | [`reduce`], [`reduce_curve`] |
//! | Decide equivalence, and list automorphisms | [`equivalent`] |
//! | Enclose the covariant z(F), or reduce by it | [`form::covariant`], [`curve::covariant`] |
//! | Reduce a quadratic form over Z | [`form::quadratic`] |
//! | Move a point of hyperbolic space into the fundamental domain | [`hyperbolic`] |
//! | Write a matrix as a word, or prove that there is none | [`matrix`] |
//! | Find the best model of a map of P¹ | [`map`] |
//! | Reduce over a totally real field | [`field`], [`hilbert`] |
//! | Prove or refute another program's output | [`check`] |
//! | Read what other systems print | [`syntax`] |
//! | Check a certificate, or export it | [`verify`], [`explain`], [`coq`] |
//!
//! Integers are those of [`rug`], which is re-exported. With `default-features = false` and the
//! feature `verifier`, only the last row is built, and no C compiler is needed.

mod certificate;
mod error;
mod limits;

pub use certificate::Certificate;
pub use certificate::minimum::Measure;
pub use error::{Error, ErrorKind, Result};
pub use limits::Limits;

#[cfg(feature = "verifier")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "verifier")]
pub mod coq;
#[cfg(feature = "verifier")]
mod format;
#[cfg(feature = "verifier")]
mod input;
#[cfg(feature = "verifier")]
mod status;
#[cfg(feature = "verifier")]
mod verify;

#[cfg(feature = "engine")]
mod arith;
#[cfg(feature = "engine")]
mod base;
#[cfg(feature = "engine")]
mod canonical;
#[cfg(feature = "engine")]
pub mod check;
#[cfg(feature = "engine")]
pub mod curve;
#[cfg(feature = "engine")]
pub mod field;
#[cfg(feature = "engine")]
pub mod form;
#[cfg(feature = "engine")]
pub mod hilbert;
#[cfg(feature = "engine")]
pub mod hyperbolic;
#[cfg(feature = "engine")]
pub mod map;
#[cfg(feature = "engine")]
pub mod matrix;
#[cfg(feature = "engine")]
pub mod model;
#[cfg(feature = "engine")]
mod outcome;
#[cfg(feature = "engine")]
mod plot;
#[cfg(feature = "engine")]
mod released;
#[cfg(feature = "engine")]
mod report;
#[cfg(feature = "engine")]
mod ring;
#[cfg(feature = "engine")]
mod search;
#[cfg(feature = "engine")]
pub mod syntax;
#[cfg(feature = "engine")]
mod tree;

#[cfg(feature = "verifier")]
pub use verify::{Rejection, Verified, explain, verify};
#[cfg(feature = "engine")]
pub use {
    arith::interval::Enclosure,
    curve::Curve,
    curve::minimum::{CurveReduction, reduce_curve},
    form::Form,
    form::minimum::{Reduction, reduce},
    outcome::Outcome,
    released::equivalence::{Equivalence, equivalent},
    ring::{Element, Group, Matrix, Ring},
    rug,
};

/// The example of the manual's page on the library.
#[cfg(all(doctest, feature = "engine"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryPage;
