//! The best model of a curve or a form: least discriminant, and then least size.
//!
//! The other models of a form F of degree n are the λ·F·M, for any invertible matrix M over the field
//! and any number λ ≠ 0. For a curve y² + h·y = f the form is 4f + h², and λ is a square. The
//! discriminant changes by (λ²·det(M)ⁿ)ⁿ⁻¹. The integral models of least discriminant fall into finitely
//! many orbits of GL2 of the ring, one for each *minimal lattice*, and [`minimise`] searches them all.
//!
//! ```
//! use sl2red::model::{Model, Options, isomorphism, minimise};
//! use sl2red::{Curve, Limits, verify};
//!
//! let (options, limits) = (Options::default(), Limits::default());
//! let one = Model::from("y^2 = 1458x^6 + 1459x^3 + 1".parse::<Curve>()?);
//! let other = Model::from("y^2 = 2x^6 + 1459x^3 + 729".parse::<Curve>()?);
//!
//! let best = minimise(&one, &options, &limits)?;
//! assert_eq!(best.model().to_curve().unwrap().to_string(), "y^2 = 2*x^6 + 1459*x^3 + 729");
//! assert!(best.is_minimal() && verify(&best.certificate(), &limits).is_ok());
//! assert!(isomorphism(&one, &other, &options, &limits)?.change().is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod action;
mod admissible;
mod automorphisms;
mod between;
mod bombieri;
mod change;
mod classes;
mod covariant;
mod dedekind;
mod equation;
mod evidence;
mod excess;
mod fibre;
mod frames;
mod free;
mod isomorphisms;
mod listed;
mod minimal;
mod moduli;
mod moves;
mod orbits;
mod reduction;
mod report;
mod search;
mod sites;
mod size;
mod smallest;
mod start;

pub use crate::base::Base;
pub use crate::certificate::isomorphism::ReducedType;
pub use crate::released::equivalence::{Isomorphism, isomorphism, isomorphisms};
pub use action::Point;
pub use automorphisms::{Automorphisms, automorphisms};
pub use change::Change;
pub use classes::Classes;
pub use covariant::{CovariantReduction, covariants, reduce_by_covariant};
pub(crate) use covariant::{DIGITS, OfForm};
pub use equation::Model;
pub use reduction::Reduction;
pub use search::{Options, minimise, reduce};

pub(crate) use action::Scaling;
pub(crate) use change::ChangeOfY;
pub(crate) use isomorphisms::Isomorphisms;
pub(crate) use report::UNIMODULAR;
pub(crate) use search::{Group, canonical};
