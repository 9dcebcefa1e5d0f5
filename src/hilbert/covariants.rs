//! The covariants of a form over the field, at each of its embeddings.

use super::placement::{Coordinate, check_digits};
use crate::arith::algebra::CommutativeRing;
use crate::arith::interval::{Enclosure, Interval, Mpfr, Real, bits_for, precision_limit, rungs};
use crate::certificate::Certificate;
use crate::certificate::hilbert::{COVARIANT_KIND, CovariantEvidence, Covariants};
use crate::error::Result;
use crate::field::{Field, Number};
use crate::form::covariant::ball::{Ball, to_digits};
use crate::form::covariant::conjugates::CovariantPoints;
use crate::form::covariant::values::{point_to_digits, z0_of};
use crate::limits::Limits;
use crate::report::{Record, Report, Value};

/// Enclosures of the covariants of each conjugate of a form, from [`covariants`].
#[derive(Clone, Debug)]
pub struct FormCovariants {
    field: Field,
    input: Vec<Number>,
    z: Vec<Coordinate>,
    z0: Option<Vec<Coordinate>>,
    theta: Vec<Enclosure>,
    evidence: Covariants,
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
    limits
        .admit_degree(form.len().saturating_sub(1))
        .and_then(|()| check_digits(digits, limits))?;
    let (order, (numerators, denominator)) = (field.order(), field.express_all(form));
    let source = CovariantPoints::new(&field.0, &numerators)?;
    let lead = &order.trimmed(&numerators)[0];
    let point = |z| point_to_digits(&z, digits).map(|z| Coordinate { re: z.re, im: z.u });
    let enclose = |bits: u32| {
        let cancelled = field.0.ring.house(lead).checked_mul(field.degree() as u32)?;
        let leads = field.0.ring.at::<Mpfr>(bits.checked_add(cancelled)?)?.of(lead);
        let theta = |(ball, lead): (&Ball<Mpfr>, Mpfr)| {
            let lead = Mpfr::from_interval(&lead, bits) / Mpfr::from_integer(&denominator, bits);
            to_digits(&ball.theta(&lead.square()), digits)
        };
        let balls = source.balls(bits)?;
        let z0 = || {
            balls
                .iter()
                .map(|ball| point(ball.real_if_form_is(z0_of(&ball.isolated.roots))))
                .collect::<Option<_>>()
        };
        let z0 = if source.is_squarefree() { Some(z0()?) } else { None };
        let z = balls.iter().map(|ball| point(ball.z())).collect::<Option<_>>()?;
        Some((bits, z, z0, balls.iter().zip(leads).map(theta).collect::<Option<_>>()?))
    };
    let found = rungs(bits_for(digits).max(116) + 12, limits).find_map(enclose);
    let (bits, z, z0, theta) = found.ok_or_else(|| precision_limit(limits))?;
    let input = numerators.iter().map(|x| order.fraction(x, &denominator)).collect();
    Ok(FormCovariants {
        field: field.clone(),
        input,
        z,
        z0,
        theta,
        evidence: source.evidence(bits, limits)?,
    })
}

impl FormCovariants {
    /// The coefficients of the form that was given, that of xⁿ first.
    pub fn input(&self) -> &[Number] {
        &self.input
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
        &self.theta
    }

    fn values(&self) -> Record<'_> {
        Record::new()
            .with("input", Value::form_of(&self.input))
            .with("z", Value::list(&self.z))
            .with_some("z0", self.z0.as_ref().map(Value::list))
            .with("theta", Value::list(&self.theta))
    }
}

impl Report for FormCovariants {
    fn record(&self) -> Record<'_> {
        self.values().with("field", self.field.record())
    }

    fn text(&self) -> Record<'_> {
        (Record::new()
            .with("field", Value::Field(self.field.polynomial().into()))
            .then(self.values()))
        .with("proved", "each interval contains its number, at the embeddings by increasing a")
    }

    fn certify(&self) -> Option<Certificate> {
        let evidence =
            CovariantEvidence { field: self.field.evidence(), covariants: self.evidence.clone() };
        self.record().certify(COVARIANT_KIND, &evidence)
    }
}
