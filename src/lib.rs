//! Certified reduction of binary forms and their relatives under SL2.
//!
//! Each operation returns a result that can give a [`Certificate`], which [`verify`] checks with
//! no help from the code that wrote it.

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
mod plot;
#[cfg(feature = "engine")]
mod report;
#[cfg(feature = "engine")]
pub mod ring;
#[cfg(feature = "engine")]
mod search;
#[cfg(feature = "engine")]
pub mod syntax;

#[cfg(feature = "verifier")]
pub use verify::{Rejection, Verified, explain, verify};
#[cfg(feature = "engine")]
pub use {
    arith::interval::Enclosure,
    curve::Curve,
    curve::minimum::reduce_curve,
    form::Form,
    form::equivalence::equivalent,
    form::minimum::reduce,
    ring::{Element, Group, Matrix, Ring},
    rug,
};
