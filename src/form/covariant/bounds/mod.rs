//! Hutz and Stoll's Theorem 4.7: the size of a form in terms of θ(F) and the distance of z(F) from j.

mod cap;
mod cell;
mod minima;
mod quadratic;
mod ratio;
mod search;

use rug::Integer;

use super::Covariants;
use super::ball::{Ball, padded};
use super::coefficients::ExactForm;
use super::roots::SpacePoint;
use super::values::Task;
use crate::arith::interval::{
    BINARY64, Enclosure, Interval, Mpfr, Real, bits_for, precision_limit, rungs,
};
use crate::certificate::covariant::SizeEvidence;
use crate::error::Result;
use crate::form::Form;
use crate::limits::Limits;
use crate::report::{Record, Value};
use minima::RootDirections;

/// Enclosures of the numbers in Hutz and Stoll's Theorem 4.7, from [`covariants_with_bounds`].
///
/// Let δ be the distance from z(F) to j, and ε_F(δ) the least value of R(F, ·)/θ(F) at the distance
/// δ from z(F). For a real form over Z the minima are taken in the hyperbolic plane, and otherwise in
/// hyperbolic space.
#[derive(Clone, Debug)]
pub struct SizeBounds {
    /// cosh δ.
    pub cosh_distance: Enclosure,
    /// ε_F(δ).
    pub epsilon_at_distance: Enclosure,
    /// 2¹⁻ⁿ·ε_F(δ)·θ(F), which is at most the size of the form.
    pub size_lower: Enclosure,
    /// 2⁻ⁿ·C(2n, n)·coshⁿδ·θ(F), which is at least the size of the form.
    pub size_upper: Enclosure,
    /// cosh ε_F⁻¹(2ⁿ⁻¹·size/θ). A form of the orbit with a larger cosh δ has a larger size.
    pub radius_size: Enclosure,
    /// The same for the height, with (n + 1)·height² in place of the size.
    pub radius_height: Enclosure,
    /// For a square-free form, ε(F): the infimum of ε_F(δ)/coshⁿ⁻²δ over all δ.
    pub epsilon: Option<Enclosure>,
    /// 2·(2·size/(ε(F)·θ))^(1/(n−2)), the larger radius that ε(F) gives, if that is proved positive.
    pub simple_radius_size: Option<Enclosure>,
    /// The same for the height.
    pub simple_radius_height: Option<Enclosure>,
    digits: usize,
    evidence: SizeEvidence,
}

/// As [`covariants`](super::covariants), and also the [`SizeBounds`].
///
/// These rest on global minima. If one is degenerate, or [`Limits::effort`] runs out, an enclosure
/// is still proved but may lack some of the digits; [`SizeBounds::wide`] names it.
///
/// ```
/// use sl2red::form::covariant::covariants_with_bounds;
/// use sl2red::{Form, Limits};
///
/// let cubic = Form::from_integers([-2, 2, 3, 127])?;
/// let found = covariants_with_bounds(&cubic, 20, &Limits::default())?;
/// let bounds = found.bounds().unwrap();
/// assert!((bounds.radius_size.to_f64() - 28.0049).abs() < 1e-4);
/// assert!(bounds.wide().is_empty());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// As [`covariants`](super::covariants).
pub fn covariants_with_bounds(form: &Form, digits: usize, limits: &Limits) -> Result<Covariants> {
    Covariants::with_bounds(form, digits, limits)
}

#[expect(private_bounds, reason = "F is one of the two types of form")]
impl<F: ExactForm> Covariants<F> {
    pub(crate) fn with_bounds(form: &F, digits: usize, limits: &Limits) -> Result<Self> {
        let mut task = Task::new(form, digits, limits)?;
        for bits in rungs(bits_for(digits) + 2 * BINARY64, limits) {
            let Some(ball) = task.stable.enclose::<Mpfr>(bits) else { continue };
            let Some(mut found) = task.covariants(&ball) else { continue };
            found.bounds = size_bounds(&task, &ball, limits)?;
            if found.bounds.is_some() {
                return Ok(found);
            }
        }
        Err(precision_limit(limits))
    }
}

/// Gives `None` if the ball is too wide.
fn size_bounds(
    task: &Task<impl ExactForm>,
    ball: &Ball<Mpfr>,
    limits: &Limits,
) -> Result<Option<SizeBounds>> {
    let (form, bits, theta) = (&task.stable.form, ball.radius.bits(), task.theta(ball));
    let (n, planar) = (form.degree(), form.ring().is_integers() && form.is_real());
    let directions = RootDirections::new(ball, planar, task.digits, limits);
    let [size, height_squared] = form.enclose_measures(bits);
    let levels = [size, height_squared.times(n as i64 + 1)]
        .map(|size| padded(size.scaled(n as i32 - 1) / &theta));
    // The largest sphere needs the most precision, so it goes first.
    let Some(height) = directions.radius(&levels[1])? else { return Ok(None) };
    let Some(size) = directions.radius(&levels[0])? else { return Ok(None) };

    let rest = || {
        let SpacePoint { t, u } = ball.z();
        let cosh = padded((t.norm() + u.square() + u.constant(1)) / u.scaled(1));
        let (cosh_distance, at_distance) = (task.number(&cosh)?, directions.epsilon_at(&cosh)?);
        let (epsilon, of_epsilon) = match task.stable.is_squarefree() {
            true => Some(directions.epsilon()?).unzip(),
            false => (None, None),
        };
        let read = |x: &Enclosure| {
            Mpfr::from_rational(&x.lower(), bits).hull(&Mpfr::from_rational(&x.upper(), bits))
        };
        let [simple_radius_size, simple_radius_height] = levels.each_ref().map(|level| {
            let epsilon = epsilon.as_ref().map(read).filter(Mpfr::is_positive)?;
            directions.enclosure(&padded((level.clone() / epsilon).root(n as u32 - 2)))
        });
        let binomial =
            Mpfr::from_integer(&Integer::from(Integer::binomial_u(2 * n as u32, n as u32)), bits);
        Some(SizeBounds {
            cosh_distance,
            size_lower: directions
                .enclosure(&padded(read(&at_distance.0).scaled(1 - n as i32) * &theta))?,
            size_upper: task
                .number(&padded(cosh.power(n).scaled(-(n as i32)) * binomial * &theta))?,
            epsilon_at_distance: at_distance.0,
            radius_size: size.0,
            radius_height: height.0,
            epsilon,
            simple_radius_size,
            simple_radius_height,
            digits: task.digits,
            evidence: SizeEvidence {
                epsilon_at_distance: at_distance.1,
                radius_size: size.1,
                radius_height: height.1,
                epsilon: of_epsilon.unwrap_or_default(),
            },
        })
    };
    Ok(rest())
}

impl SizeBounds {
    /// The names of the fields whose enclosures have fewer digits than were asked for.
    pub fn wide(&self) -> Vec<&'static str> {
        self.fields().filter(|(_, x)| !x.has_digits(self.digits)).map(|(name, _)| name).collect()
    }

    fn fields(&self) -> impl Iterator<Item = (&'static str, &Enclosure)> {
        let fields = [
            ("cosh_distance", Some(&self.cosh_distance)),
            ("epsilon_at_distance", Some(&self.epsilon_at_distance)),
            ("size_lower", Some(&self.size_lower)),
            ("size_upper", Some(&self.size_upper)),
            ("radius_size", Some(&self.radius_size)),
            ("radius_height", Some(&self.radius_height)),
            ("epsilon", self.epsilon.as_ref()),
            ("simple_radius_size", self.simple_radius_size.as_ref()),
            ("simple_radius_height", self.simple_radius_height.as_ref()),
        ];
        fields.into_iter().filter_map(|(name, x)| Some((name, x?)))
    }

    pub(super) fn evidence(&self) -> SizeEvidence {
        self.evidence.clone()
    }

    pub(super) fn record(&self) -> Record<'_> {
        let record = self.fields().fold(Record::new(), |record, (name, x)| record.with(name, x));
        record.with("digits", self.digits).with("wide", Value::list(self.wide()))
    }

    pub(super) fn extend_text<'a>(&self, text: Record<'a>) -> Record<'a> {
        let wide = self.wide();
        self.fields().fold(text, |text, (name, x)| {
            let note = wide
                .contains(&name)
                .then(|| format!("  (fewer than {} digits)", self.digits).into());
            text.with(name, Value::Phrase([x.into()].into_iter().chain(note).collect()))
        })
    }
}
