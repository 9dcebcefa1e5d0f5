//! The covariants of a form over a totally real field, as points of its half-planes.

use super::placement::Coordinate;
use crate::arith::interval::Enclosure;
use crate::certificate::Certificate;
use crate::error::Result;
use crate::field::{Field, Number};
use crate::form::covariant::{FieldCovariants, PointEnclosure};
use crate::limits::Limits;
use crate::report::{Record, Report};

/// Enclosures of the covariants of each conjugate of a form, from [`covariants`].
#[derive(Clone, Debug)]
pub struct FormCovariants {
    at_places: FieldCovariants,
    z: Vec<Coordinate>,
    z0: Option<Vec<Coordinate>>,
}

/// Encloses z(φF), θ(φF) and, if the form is square-free, z₀(φF), for each embedding φ in the order of the
/// increasing roots. The widths are those of [`covariants`](crate::form::covariant::covariants) over Z.
///
/// ```
/// use sl2red::field::{Field, Number};
/// use sl2red::{Limits, hilbert::covariants};
///
/// let limits = Limits::default();
/// // x³ + (1 + √2)·y³ has z = ∛|1 ∓ √2|·i.
/// let form = [[1, 0], [0, 0], [0, 0], [1, 1]].map(Number::new);
/// let found = covariants(&Field::quadratic(2, &limits)?, &form, 10, &limits)?;
/// assert!((found.z()[1].im.to_f64().powi(3) - 2.41421356).abs() < 1e-7);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable, if `digits` is 0, or if a limit is reached.
pub fn covariants(
    field: &Field,
    form: &[Number],
    digits: usize,
    limits: &Limits,
) -> Result<FormCovariants> {
    let (numerators, denominator) = field.express_all(form);
    let at_places = FieldCovariants::new(&field.0, (&numerators, &denominator), digits, limits)?;
    let in_planes = |points: &[PointEnclosure]| {
        points.iter().map(|z| Coordinate { re: z.re.clone(), im: z.u.clone() }).collect()
    };
    Ok(FormCovariants { z: in_planes(at_places.z()), z0: at_places.z0().map(in_planes), at_places })
}

impl FormCovariants {
    /// The coefficients of the form that was given, that of xⁿ first.
    pub fn input(&self) -> &[Number] {
        self.at_places.input()
    }

    /// The covariant z at each embedding, in the upper half-plane.
    pub fn z(&self) -> &[Coordinate] {
        &self.z
    }

    /// The covariant z₀ at each embedding, if the form is square-free.
    pub fn z0(&self) -> Option<&[Coordinate]> {
        self.z0.as_deref()
    }

    /// The Julia invariant θ at each embedding.
    pub fn theta(&self) -> &[Enclosure] {
        self.at_places.theta()
    }
}

impl Report for FormCovariants {
    fn record(&self) -> Record<'_> {
        self.at_places.record()
    }

    fn text(&self) -> Record<'_> {
        self.at_places.text()
    }

    fn certify(&self) -> Option<Certificate> {
        self.at_places.certify()
    }
}
