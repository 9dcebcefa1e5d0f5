//! Models by their covariants: where those are, and the model of a curve that has them in the fundamental domain.

use std::sync::Arc;

use super::start::arrive;
use super::{Change, Model};
use crate::base::{Fractions, from_matrix};
use crate::certificate::covariant::{self, Position};
use crate::certificate::group::Scalings;
use crate::certificate::{Certificate, hilbert};
use crate::error::{Error, Result};
use crate::form::covariant::reduction::reduce_under_gl2;
use crate::form::covariant::{CovariantReduction as OverRing, FieldCovariants, locate};
use crate::hilbert::{FormReduction, reduce_form};
use crate::limits::Limits;
use crate::report::{Record, Report};
use crate::ring::arithmetic::compute;

/// The digits of an enclosure over a totally real field, unless others are asked for.
pub(crate) const DIGITS: usize = 20;

/// A model of a curve whose covariant is in the fundamental domain, from [`reduce_by_covariant`].
#[derive(Clone, Debug)]
pub struct CovariantReduction {
    input: Model,
    model: Model,
    change: Change,
    pub(crate) of_form: OfForm,
}

#[derive(Clone, Debug)]
pub(crate) enum OfForm {
    OverRing(Box<OverRing>),
    OverField(Box<FormReduction>),
}

/// The integral model of a curve for which the covariant of 4f + h² is in the fundamental domain: under GL2
/// of Z or of an imaginary quadratic order, or under SL2 of a totally real field. Its h is reduced modulo 2.
/// Nothing is claimed about its size.
///
/// ```
/// use sl2red::model::{Model, reduce_by_covariant};
/// use sl2red::{Limits, verify};
///
/// let limits = Limits::default();
/// let curve: Model = "y^2 = (x + 30a)^6 + (x + 30a) + 5 : a^2 - 2".parse()?;
/// let reduced = reduce_by_covariant(&curve, &limits)?;
/// assert_eq!(reduced.model().to_string(), "y^2 = x^6 + x + 5 : a^2 - 2");
/// assert!(verify(&reduced.certificate(), &limits).is_ok());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the model is no smooth integral curve, if its base is none of these, or if a limit is reached.
pub fn reduce_by_covariant(curve: &Model, limits: &Limits) -> Result<CovariantReduction> {
    curve.genus().ok_or_else(|| Error::input("this reduces curves, and the model is a form"))?;
    let (base, field) = (&curve.base, curve.base.of_domain()?);
    curve.require_integral().and_then(|()| curve.require_regular(limits))?;
    let (matrix, of_form) = match (field, curve.to_form()) {
        (Some(field), _) => {
            let reduced = reduce_form(field, &curve.coefficients(), DIGITS, limits)?;
            (
                base.express(reduced.matrix().as_flattened())?.numerators,
                OfForm::OverField(reduced.into()),
            )
        }
        (None, form) => {
            let reduced = reduce_under_gl2(&form.expect("the base is a ring"), limits)?;
            (
                from_matrix(reduced.form().ring(), reduced.matrix().clone()),
                OfForm::OverRing(reduced.into()),
            )
        }
    };
    let (form, one): (Fractions, _) = (base.moved(&curve.form, &matrix), base.integer(1));
    let (equation, change, _) = compute!(
        base,
        arrive(curve, [&form.numerators, &matrix, &one.numerators], &one, Scalings::Curve, false)
    );
    Ok(CovariantReduction {
        input: curve.clone(),
        model: Model { base: base.clone(), form, equation },
        change,
        of_form,
    })
}

/// Encloses z(φF), θ(φF) and, if the form is square-free, z₀(φF), at each place φ of a field of any signature.
/// The widths are those of [`covariants`](crate::form::covariant::covariants) over Z, which also serves
/// for the imaginary quadratic orders. For a curve the form is 4f + h².
///
/// ```
/// use sl2red::{Limits, model::covariants};
///
/// // At each place, z = a + 2j.
/// let found = covariants(&"(x - a*y)^3 + 8*y^3 : a^3 - 2".parse()?, 10, &Limits::default())?;
/// let ([_, im], z) = (&found.roots()[1], &found.z()[1]);
/// assert!((im.to_f64() - z.im.to_f64()).abs() < 1e-9 && z.u.contains(&2.into()));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the base is Z or an imaginary quadratic order, the form is unstable, `digits` is 0, or a limit is reached.
pub fn covariants(model: &Model, digits: usize, limits: &Limits) -> Result<FieldCovariants> {
    model.base.require_set_up()?;
    let Model { base, form, .. } = model;
    let field = base.number_field().ok_or_else(|| {
        Error::input("over Z or an imaginary quadratic order, the covariants are those of a `Form`")
    })?;
    let numerators = Vec::from_iter(form.numerators.chunks(base.rank()).map(<[_]>::to_vec));
    FieldCovariants::new(field, (&numerators, &form.denominator), digits, limits)
}

impl Model {
    /// Where its covariant is, and the result that shows it.
    pub(crate) fn locate(
        &self,
        limits: &Limits,
    ) -> Result<(Position, Arc<dyn Report + Send + Sync>)> {
        let Some(field) = self.base.of_domain()? else {
            let location = locate(&self.to_form().expect("the base is a ring"), limits)?;
            return Ok((location.position(), Arc::new(location)));
        };
        let reduced = reduce_form(field, &self.coefficients(), DIGITS, limits)?;
        Ok((reduced.position_of_input(limits)?, Arc::new(reduced)))
    }

    /// A curve, or a form over a totally real field, as it is reduced by its covariant.
    pub(crate) fn reduced_by_covariant(
        &self,
        limits: &Limits,
    ) -> Result<Arc<dyn Report + Send + Sync>> {
        Ok(match self.base.of_domain()?.filter(|_| self.equation.is_none()) {
            Some(field) => Arc::new(reduce_form(field, &self.coefficients(), DIGITS, limits)?),
            None => Arc::new(reduce_by_covariant(self, limits)?),
        })
    }
}

impl CovariantReduction {
    /// The model that was given.
    pub fn input(&self) -> &Model {
        &self.input
    }

    /// The reduced model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The change from the input to it, whose scale is 1.
    pub fn change(&self) -> &Change {
        &self.change
    }

    /// Where the covariant of the reduced model is proved to be.
    pub fn position(&self) -> Position {
        match &self.of_form {
            OfForm::OverRing(reduced) => reduced.position(),
            OfForm::OverField(reduced) => reduced.placement().position(),
        }
    }

    fn of_form(&self) -> (&dyn Report, &'static str) {
        match &self.of_form {
            OfForm::OverRing(reduced) => (&**reduced, covariant::CURVE_KIND),
            OfForm::OverField(reduced) => (&**reduced, hilbert::CURVE_KIND),
        }
    }
}

impl Report for CovariantReduction {
    fn record(&self) -> Record<'_> {
        let record = self.of_form().0.record().with_some("genus", self.input.genus());
        let record = self.model.record_equation(
            self.input.record_equation(record, ["input_f", "input_h"]),
            ["f", "h"],
        );
        let mut record = self.change.record_of_y(record);
        record.fields.retain(|(name, _)| *name != "y_scale");
        record
    }

    fn text(&self) -> Record<'_> {
        let text = self
            .input
            .base
            .text()
            .with("input", self.input.value())
            .with("result", self.model.value());
        let rows =
            self.of_form().0.text().fields.into_iter().skip_while(|(name, _)| *name != "matrix");
        self.change.text(text).then(Record { fields: rows.skip(1).collect() })
    }

    fn certify(&self) -> Option<Certificate> {
        let (of_form, kind) = self.of_form();
        self.record().certify(kind, &of_form.certify()?.evidence)
    }

    fn is_proved(&self) -> bool {
        self.of_form().0.is_proved()
    }
}
