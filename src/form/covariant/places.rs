//! The covariants of a form over a number field, at each of its places.

use std::sync::Arc;

use rug::Integer;

use super::PointEnclosure;
use super::ball::{Ball, GUARD_DIGITS, to_digits};
use super::conjugates::CovariantPoints;
use super::values::{point_to_digits, z0_of};
use crate::arith::algebra::CommutativeRing;
use crate::arith::interval::{Complex, Enclosure, Interval, Mpfr, Real};
use crate::arith::interval::{bits_for, precision_limit, rungs};
use crate::arith::module::Vector;
use crate::certificate::Certificate;
use crate::certificate::hilbert::{COVARIANT_KIND, CovariantEvidence, Covariants};
use crate::error::{Error, Result};
use crate::field::{Number, NumberField, enclose};
use crate::limits::Limits;
use crate::report::{Record, Report, Value};

/// Enclosures of the covariants of a form at each place of its field, from
/// [`model::covariants`](crate::model::covariants).
#[derive(Clone, Debug)]
pub struct FieldCovariants {
    field: Arc<NumberField>,
    input: Vec<Number>,
    roots: Vec<[Enclosure; 2]>,
    z: Vec<PointEnclosure>,
    z0: Option<Vec<PointEnclosure>>,
    theta: Vec<Enclosure>,
    evidence: Covariants,
}

pub(crate) fn check_digits(digits: usize, limits: &Limits) -> Result<()> {
    let limit = limits.digits.min(100_000_000);
    match digits {
        0 => Err(Error::input("at least one digit must be asked for")),
        _ if digits > limit => {
            Err(Error::limit(format!("more than {limit} digits are asked for (Limits::digits)")))
        }
        _ => Ok(()),
    }
}

/// Disjoint rectangles around the values of the generator, each on the real axis or else above it.
fn separated_roots(field: &NumberField, digits: usize, bits: u32) -> Option<Vec<[Enclosure; 2]>> {
    let (roots, real) = (field.roots(bits)?, field.ring.real_places);
    let attempt = |places: i32| {
        let rectangle = |(k, z): (usize, &Complex<Mpfr>)| {
            let im = match k < real {
                true => Enclosure::with_places(&z.im, places)?,
                false => enclose(&z.im, places).filter(|im| im.lower().is_positive())?,
            };
            Some([enclose(&z.re, places)?, im])
        };
        let list: Vec<_> = roots.iter().enumerate().map(rectangle).collect::<Option<_>>()?;
        let are_apart =
            |(x, y): (&Enclosure, &Enclosure)| x.upper() < y.lower() || y.upper() < x.lower();
        let is_alone = |k: usize| list[..k].iter().all(|z| z.iter().zip(&list[k]).any(are_apart));
        (0..list.len()).all(is_alone).then_some(list)
    };
    let least = i32::try_from(digits + GUARD_DIGITS).ok()?;
    let places = std::iter::successors(Some(least), |places| places.checked_mul(2));
    places.take_while(|&places| bits_for(places as usize) <= bits).find_map(attempt)
}

impl FieldCovariants {
    /// For the form with these integral coefficients over a denominator.
    pub(crate) fn new(
        field: &Arc<NumberField>,
        (numerators, denominator): (&[Vector], &Integer),
        digits: usize,
        limits: &Limits,
    ) -> Result<Self> {
        limits.admit_degree(numerators.len().saturating_sub(1))?;
        check_digits(digits, limits)?;
        let (order, source) = (field.order(), CovariantPoints::new(field, numerators)?);
        let lead = &order.trimmed(numerators)[0];
        let attempt = |bits: u32| {
            let leads = field.ring.sharp_for([lead], bits)?.at_places(lead);
            let theta = |(ball, lead): (&Ball<Mpfr>, Complex<Mpfr>)| {
                let scale = Mpfr::from_integer(denominator, bits);
                let lead = lead.map(|x| Mpfr::from_interval(x, bits) / &scale);
                to_digits(&ball.theta(&lead.norm()), digits)
            };
            let balls = source.balls(bits)?;
            let z0 = |ball: &Ball<Mpfr>| {
                point_to_digits(&ball.real_if_form_is(z0_of(&ball.isolated.roots)), digits)
            };
            let z0 = match source.is_squarefree() {
                true => Some(balls.iter().map(z0).collect::<Option<_>>()?),
                false => None,
            };
            let z = balls.iter().map(|x| point_to_digits(&x.z(), digits)).collect::<Option<_>>()?;
            let theta = balls.iter().zip(leads).map(theta).collect::<Option<_>>()?;
            Some((bits, z, z0, theta))
        };
        let ladder = || rungs(bits_for(digits).max(116) + 12, limits);
        let (bits, z, z0, theta) =
            ladder().find_map(attempt).ok_or_else(|| precision_limit(limits))?;
        let roots = ladder().find_map(|bits| Some((bits, separated_roots(field, digits, bits)?)));
        let (of_roots, roots) = roots.ok_or_else(|| precision_limit(limits))?;
        // The verifier finds the roots at the precision of the balls, if they are stated.
        let bits = if field.ring.is_totally_real() { bits } else { bits.max(of_roots) };
        let input = numerators.iter().map(|x| order.fraction(x, denominator)).collect();
        let evidence = source.evidence(bits, limits)?;
        Ok(FieldCovariants { field: field.clone(), input, roots, z, z0, theta, evidence })
    }

    /// The coefficients of the form that was given, that of xⁿ first.
    pub fn input(&self) -> &[Number] {
        &self.input
    }

    /// For each place, the real and the imaginary part of the root that it takes the generator to. No other
    /// root is in that rectangle. The real ones come first, in increasing order, and then those above the axis.
    pub fn roots(&self) -> &[[Enclosure; 2]] {
        &self.roots
    }

    /// The covariant z at each place. At a real one its `im` is exactly zero.
    pub fn z(&self) -> &[PointEnclosure] {
        &self.z
    }

    /// The covariant z₀ at each place, if the form is square-free.
    pub fn z0(&self) -> Option<&[PointEnclosure]> {
        self.z0.as_deref()
    }

    /// The Julia invariant θ at each place.
    pub fn theta(&self) -> &[Enclosure] {
        &self.theta
    }

    /// Over a totally real field a point is one of the half-plane, and the roots need not be stated.
    fn values<'a>(&'a self, in_space: fn(&'a PointEnclosure) -> Value<'a>) -> Record<'a> {
        let is_real = self.field.ring.is_totally_real();
        let in_plane = |re, im| Value::from(Record::new().with("re", re).with("im", im));
        let point =
            |z: &'a PointEnclosure| if is_real { in_plane(&z.re, &z.u) } else { in_space(z) };
        let roots = self.roots.iter().map(|[re, im]| in_plane(re, im));
        Record::new()
            .with("input", Value::form_of(&self.input))
            .with_some("roots", (!is_real).then(|| Value::list(roots)))
            .with("z", Value::list(self.z.iter().map(point)))
            .with_some("z0", self.z0.as_ref().map(|list| Value::list(list.iter().map(point))))
            .with("theta", Value::list(&self.theta))
    }
}

impl Report for FieldCovariants {
    fn record(&self) -> Record<'_> {
        self.values(Value::from).with("field", self.field.record())
    }

    fn text(&self) -> Record<'_> {
        let proved = match self.field.ring.is_totally_real() {
            true => "each interval contains its number, at the embeddings by increasing a",
            false => "each interval contains its number, where a is each of these roots in turn",
        };
        let field = Value::Field(self.field.polynomial[..].into());
        Record::new().with("field", field).then(self.values(|z| z.text())).with("proved", proved)
    }

    fn certify(&self) -> Option<Certificate> {
        let evidence =
            CovariantEvidence { field: self.field.evidence(), covariants: self.evidence.clone() };
        self.record().certify(COVARIANT_KIND, &evidence)
    }
}
