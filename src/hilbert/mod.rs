//! Reduction under the Hilbert modular group SL2(O_K) of a totally real field K.
//!
//! [`least_form`] finds the least form of an orbit, which decides [`equivalent`]. The other operations
//! move a point, or the covariant of a form, into a fundamental domain.
//!
//! That domain is Siegel's, as Strömberg describes it: a point is reduced when the cusp of
//! an ideal class is a closest cusp, and it lies in the cells of the units and translations there.
//!
//! ```
//! use sl2red::hilbert::{Point, reduce};
//! use sl2red::{Limits, field::Field, verify};
//!
//! let limits = Limits::default();
//! let field = Field::quadratic(10, &limits)?;
//! let point = Point::new([((258, 100), (1, 2)), ((1, 2), (1, 2))])?;
//! let reduction = reduce(&field, &point, 20, &limits)?;
//! let closest = reduction.placement().closest();
//! assert_eq!(closest.cusp().to_string(), "(-a + 5 : 3)");
//! assert!((closest.distance().to_f64() - 1.5973146431842).abs() < 1e-13);
//! assert!(verify(&reduction.certificate(), &limits).is_ok());
//! # Ok::<(), sl2red::Error>(())
//! ```

pub(crate) mod algebraic;
mod cell;
mod covariants;
mod cusp;
mod enclosure;
mod exact;
pub(crate) mod form;
mod placement;
mod point;
mod reduction;
mod report;
mod search;
mod stabiliser;

pub use crate::certificate::covariant::Position;
pub use crate::released::field::{Equivalence, LeastForm, Transformation, equivalent, least_form};
pub use algebraic::AlgebraicPoint;
pub use covariants::{FormCovariants, covariants};
pub use cusp::{ClosestCusp, Cusp};
pub use form::{FormReduction, reduce_form};
pub use placement::{Coordinate, Placement, Wall};
pub use point::Point;
pub use reduction::{Reduction, closest_cusp, reduce, reduce_algebraic};
pub use stabiliser::Stabiliser;
