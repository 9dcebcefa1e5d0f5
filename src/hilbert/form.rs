//! Binary forms over the field, reduced through the tuple of their covariant points.

use super::algebraic::Enclosable;
use super::cell::Normaliser;
use super::enclosure::PointLadder;
use super::placement::Placement;
use crate::arith::integer::unbounded;
use crate::arith::interval::Mpfr;
use crate::arith::module::Vector;
use crate::certificate::Certificate;
use crate::certificate::covariant::Position;
use crate::certificate::hilbert::{Covariants, Evidence, FORM_KIND};
use crate::error::{Error, Result};
use crate::field::{Field, Number, rows};
use crate::form::covariant::ball::Ball;
use crate::form::covariant::conjugates::CovariantPoints;
use crate::limits::Limits;
use crate::report::{Record, Report, Value};
use crate::ring::polynomial::substitute;

/// Finds the form in the SL2(O_K)-orbit whose covariant points z(φᵢF) make a point of the
/// fundamental domain, and encloses these to so many digits. Nothing is claimed about its size,
/// which can be far above that of the [least form](super::least_form).
///
/// The form is given by its coefficients, that of xⁿ first.
///
/// ```
/// use sl2red::field::{Field, Number};
/// use sl2red::{Limits, hilbert::reduce_form};
///
/// let limits = Limits::default();
/// let field = Field::quadratic(2, &limits)?;
/// // (x + 10a·y)³ + 5y³
/// let form = [[1, 0], [0, 30], [600, 0], [5, 2000]].map(Number::new);
/// let reduction = reduce_form(&field, &form, 20, &limits)?;
/// assert_eq!(reduction.form(), [[1, 0], [0, 0], [0, 0], [5, 0]].map(Number::new));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable, if `digits` is 0, or if a limit is reached.
pub fn reduce_form(
    field: &Field,
    form: &[Number],
    digits: usize,
    limits: &Limits,
) -> Result<FormReduction> {
    limits.admit_degree(form.len().saturating_sub(1))?;
    let (order, (input, denominator)) = (field.order(), field.express_all(form));
    let source = CovariantPoints::new(&field.0, &input)?;
    let (placement, matrix) = Placement::new(field, &source, digits, limits)?;
    // z(F·γ) = γ⁻¹·z(F).
    let matrix = unbounded(matrix.adjugate_in(order));
    let numbers = |list: &[Vector]| list.iter().map(|x| order.fraction(x, &denominator)).collect();
    Ok(FormReduction {
        field: field.clone(),
        input: numbers(&input),
        form: numbers(&unbounded(substitute(order, &input, &matrix))),
        matrix: order.number_rows(&matrix),
        covariants: source.evidence(placement.precision, limits)?,
        placement,
    })
}

impl Enclosable for CovariantPoints<'_> {
    fn enclose(&self, bits: u32) -> Option<Vec<[Mpfr; 2]>> {
        Some(self.balls(bits)?.iter().map(Ball::z).map(|z| [z.t.re, z.u]).collect())
    }

    fn length(&self) -> u32 {
        CovariantPoints::length(self)
    }
}

/// A form over a totally real field, and its reduced representative, from [`reduce_form`].
#[derive(Clone, Debug)]
pub struct FormReduction {
    field: Field,
    input: Vec<Number>,
    form: Vec<Number>,
    matrix: [[Number; 2]; 2],
    placement: Placement,
    covariants: Covariants,
}

impl FormReduction {
    /// The coefficients of the form that was given, that of xⁿ first.
    pub fn input(&self) -> &[Number] {
        &self.input
    }

    /// The coefficients of the reduced form, that of xⁿ first.
    pub fn form(&self) -> &[Number] {
        &self.form
    }

    /// The rows of the γ in SL2(O_K) for which the reduced form is F(ax + by, cx + dy).
    pub fn matrix(&self) -> &[[Number; 2]; 2] {
        &self.matrix
    }

    /// The closest cusp of the input's covariant points, and the place of the reduced form's.
    pub fn placement(&self) -> &Placement {
        &self.placement
    }

    /// Where the covariant points of the input are, with respect to the closed fundamental domain.
    pub(crate) fn position_of_input(&self, limits: &Limits) -> Result<Position> {
        let [[a, b], [c, d]] = &self.matrix;
        let is_unmoved = a == d && [b, c].iter().all(|x| **x == Number::new([0]));
        match (is_unmoved, self.placement.position()) {
            (true, position) => return Ok(position),
            // No other point of its orbit is in the closed domain.
            (false, Position::Interior) => return Ok(Position::Outside),
            _ => {}
        }
        let source = CovariantPoints::new(&self.field.0, &self.field.express_all(&self.input).0)?;
        let ladder = PointLadder::new(&self.field, &source, limits);
        let least = self.placement.closest().distance().upper().square();
        let mut classes = self.field.0.classes.list.iter();
        let is_outside = classes.try_fold(true, |all, class| {
            Ok::<_, Error>(all && Normaliser::is_outside(&ladder, class, &least)?)
        })?;
        Ok(if is_outside { Position::Outside } else { Position::NearBoundary })
    }
}

impl Report for FormReduction {
    fn record(&self) -> Record<'_> {
        let record = Record::new()
            .with("by", "covariant")
            .with("input", Value::form_of(&self.input))
            .with("form", Value::form_of(&self.form))
            .with("matrix", rows(&self.matrix))
            .with("z", Value::list(self.placement.point()));
        self.placement.record(record).with("field", self.field.record())
    }

    fn text(&self) -> Record<'_> {
        let text = (self.field.describe(Record::new()))
            .with("input", Value::form_of(&self.input))
            .with("result", Value::form_of(&self.form))
            .with("matrix", rows(&self.matrix))
            .with("z", Value::list(self.placement.point()));
        let text = self.placement.position_text(self.placement.cusp_text(text), "z");
        text.with("NOT claimed", "that no equivalent form is smaller")
    }

    fn is_proved(&self) -> bool {
        self.placement.position() != Position::NearBoundary
    }

    fn certify(&self) -> Option<Certificate> {
        let covariants = Some(self.covariants.clone());
        let evidence = Evidence { covariants, ..self.placement.evidence(&self.field) };
        self.record().certify(FORM_KIND, &evidence)
    }
}
