//! The model of a curve whose 4f + h² has the least size or height.

use super::{Curve, ModelChange};
use crate::certificate::Certificate;
use crate::certificate::minimum::{CURVE_KIND, Measure};
use crate::error::Result;
use crate::form::minimum::{Minimisers, least_form};
use crate::limits::Limits;
use crate::report::{Record, Report};
use crate::ring::Group;
use crate::status::Status;

/// The least model of a curve, from [`reduce_curve`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CurveReduction {
    change: ModelChange,
    pub(crate) orbit: Minimisers,
}

/// The model, among those that GL2(Z) reaches, whose 4f + h² has the least size or height.
///
/// It is integral, has the same discriminant, and has h reduced mod 2. Ties are broken as in
/// [`reduce`](crate::reduce).
///
/// ```
/// use sl2red::{Curve, Limits, Measure, reduce_curve};
///
/// let curve = Curve::from_integers([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1])?;
/// let least = reduce_curve(curve, Measure::Size, &Limits::default())?;
/// assert_eq!(least.curve().form().size(), 343);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the degree or the digits are beyond the limits.
pub fn reduce_curve(curve: Curve, by: Measure, limits: &Limits) -> Result<CurveReduction> {
    curve.form.require_within(limits)?;
    // A smooth curve has a square-free form of degree 4 or more, which is stable.
    let (form, orbit) = least_form(&curve.form, by, Group::General, limits);
    Ok(CurveReduction { change: ModelChange::new(curve, form, &orbit.matrices[0]), orbit })
}

impl CurveReduction {
    /// The model that was given.
    pub fn input(&self) -> &Curve {
        self.change.input()
    }

    /// The least model.
    pub fn curve(&self) -> &Curve {
        self.change.curve()
    }

    /// The input, and the change of variables from it.
    pub fn change(&self) -> &ModelChange {
        &self.change
    }

    /// Whether the model is proved to be the least. It is, unless a limit was reached.
    pub fn is_minimal(&self) -> bool {
        self.orbit.cover.is_some()
    }
}

impl Report for CurveReduction {
    fn record(&self) -> Record<'_> {
        self.change
            .extend_record(self.orbit.record(self.change.input().form(), self.curve().form()))
    }

    fn text(&self) -> Record<'_> {
        let (input, form) = (self.change.input().form(), self.curve().form());
        self.orbit.conclude(self.change.text(), input, form)
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(CURVE_KIND, &self.orbit.evidence(self.change.input().form()))
    }

    fn status(&self) -> Status {
        self.orbit.status()
    }
}
