//! The covariant z(F) of Julia, Stoll and Cremona: enclosures of it and of its relatives, and the
//! reduction that brings it into the fundamental domain.
//!
//! For F = Π(βₖx − αₖy), the point z(F) of hyperbolic space is the t + uj at which
//!
//! ```text
//! R(F, t + uj) = Π (|αₖ − βₖt|² + |βₖ|²u²) / u
//! ```
//!
//! is least, and the Julia invariant θ(F) is that least value. They exist if F is stable.

pub(crate) mod ball;
mod bounds;
pub(crate) mod coefficients;
pub(crate) mod conjugates;
pub(crate) mod evidence;
mod exact;
mod location;
mod newton;
mod orbit;
mod parts;
pub(crate) mod places;
pub(crate) mod reduction;
pub(crate) mod roots;
mod rough;
pub(crate) mod stable;
mod symmetry;
pub(crate) mod values;
mod walls;

pub use bounds::SizeBounds;
pub use location::{Location, locate};
pub use places::FieldCovariants;
pub use reduction::{CovariantReduction, reduce_by_covariant};
pub use values::{Covariants, covariants, covariants_with_bounds};

pub use crate::certificate::covariant::Position;

use crate::arith::interval::Enclosure;
use crate::report::{Operator, Record, Value};

/// Enclosures of the coordinates of a point (re + im·i) + u·j of hyperbolic space.
///
/// For a form with real coefficients `im` is exactly zero, and the point is re + u·i in the upper
/// half plane.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PointEnclosure {
    /// The real part.
    pub re: Enclosure,
    /// The coefficient of i.
    pub im: Enclosure,
    /// The height.
    pub u: Enclosure,
}

impl PointEnclosure {
    /// The point as one row of text.
    fn text<'a>(&self) -> Value<'a> {
        let term = |x: &Enclosure, unit| Operator::Product.of([x.into(), Value::symbol(unit)]);
        let im = (!self.im.is_zero()).then(|| term(&self.im, "i"));
        let terms = [Some((&self.re).into()), im, Some(term(&self.u, "j"))];
        Value::Formula(Operator::Sum, terms.into_iter().flatten().collect())
    }
}

impl From<&PointEnclosure> for Value<'_> {
    fn from(point: &PointEnclosure) -> Self {
        let parts = [("re", &point.re), ("im", &point.im), ("u", &point.u)];
        Value::Record(Record { fields: parts.map(|(name, x)| (name, x.into())).into() })
    }
}

impl From<&Enclosure> for Value<'_> {
    fn from(enclosure: &Enclosure) -> Self {
        let [lower, upper] = enclosure.bounds();
        Value::Enclosure(lower, upper)
    }
}
