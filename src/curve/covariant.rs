//! The model of a curve whose 4f + h² has its covariant in the fundamental domain.

use super::{Curve, ModelChange};
use crate::arith::interval::Enclosure;
use crate::certificate::Certificate;
use crate::certificate::covariant::CURVE_KIND;
use crate::error::Result;
use crate::form::covariant::reduction::{Path, reduce_stable};
use crate::form::covariant::{PointEnclosure, Position};
use crate::limits::Limits;
use crate::report::{Record, Report};
use crate::ring::{Group, Ring};

/// A reduced model of a curve, from [`reduce_curve_by_covariant`].
#[derive(Clone, Debug)]
pub struct CurveCovariantReduction {
    change: ModelChange,
    pub(crate) path: Path,
}

/// The model, among those that GL2(Z) reaches, for which z(4f + h²) is in the fundamental domain of
/// SL2(Z).
///
/// The reflection x ↦ −x maps that domain to itself. Of the two models that it exchanges, the result
/// is the one whose highest odd power of x has a positive coefficient in 4f + h². On the boundary
/// the choice is that of [`reduce_by_covariant`](crate::form::covariant::reduce_by_covariant).
///
/// ```
/// use sl2red::curve::covariant::reduce_curve_by_covariant;
/// use sl2red::form::covariant::Position;
/// use sl2red::{Curve, Limits};
///
/// let curve = Curve::from_integers([-5, 61, -303, 766, -1065, 776, -234], [-1, 0, -1, -1])?;
/// let reduced = reduce_curve_by_covariant(curve, &Limits::default())?;
/// assert_eq!(reduced.position(), Position::Interior);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the curve is beyond the limits, or a limit on precision or effort is reached.
pub fn reduce_curve_by_covariant(curve: Curve, limits: &Limits) -> Result<CurveCovariantReduction> {
    curve.form.require_within(limits)?;
    // A smooth curve has a square-free form of degree 4 or more, which is stable.
    let (form, path) = reduce_stable(&curve.form, Group::General, true, limits)?;
    Ok(CurveCovariantReduction { change: ModelChange::new(curve, form, &path.matrix), path })
}

impl CurveCovariantReduction {
    /// The model that was given.
    pub fn input(&self) -> &Curve {
        self.change.input()
    }

    /// The reduced model.
    pub fn curve(&self) -> &Curve {
        self.change.curve()
    }

    /// The input, and the change of variables from it.
    pub fn change(&self) -> &ModelChange {
        &self.change
    }

    /// An enclosure of the covariant of the new 4f + h².
    pub fn z(&self) -> &PointEnclosure {
        &self.path.verdict.z
    }

    /// Where that covariant is proved to be.
    pub fn position(&self) -> Position {
        self.path.verdict.position
    }

    /// For [`Position::NearBoundary`], an enclosure of the hyperbolic distance to the wall.
    pub fn distance(&self) -> Option<&Enclosure> {
        self.path.verdict.distance.as_ref()
    }

    /// The bits of precision that the proof took: 53 if binary64 sufficed.
    pub fn precision(&self) -> u32 {
        self.path.verdict.ball.bits
    }
}

impl Report for CurveCovariantReduction {
    fn record(&self) -> Record<'_> {
        self.change.extend_record(self.path.record(self.change.input().form(), self.curve().form()))
    }

    fn text(&self) -> Record<'_> {
        self.path.conclude(self.change.text(), self.change.input().form(), self.curve().form())
    }

    fn is_proved(&self) -> bool {
        self.position() != Position::NearBoundary
    }

    fn certify(&self) -> Option<Certificate> {
        let evidence = self.path.verdict.evidence(Ring::INTEGERS, &self.path.moves);
        self.record().certify(CURVE_KIND, &evidence)
    }
}
