//! z(F), z₀(F) and θ(F) to any number of digits.

use rug::Rational;

use super::ball::{Ball, GUARD_DIGITS, padded, to_digits};
use super::bounds::size_bounds;
use super::coefficients::ExactForm;
use super::evidence::{self, KeptBall};
use super::orbit;
use super::roots::{Roots, SpacePoint};
use super::stable::StableForm;
use super::{PointEnclosure, SizeBounds};
use crate::arith::interval::{
    Approximate, Attempt, BINARY64, Complex, Enclosure, Interval, Mpfr, Real, bits_for, climb,
    precision_limit, rungs,
};
use crate::certificate::Certificate;
use crate::certificate::covariant::{CovariantEvidence, Factor, ValuesEvidence};
use crate::error::{Error, Result};
use crate::form::Form;
use crate::hyperbolic::{Orbit, OrbitPoint};
use crate::limits::Limits;
use crate::report::{Record, Report, Value, phrase};
use crate::status::Status;

/// Enclosures of the covariants of a form, from [`covariants`].
#[derive(Clone, Debug)]
pub struct Covariants<F = Form> {
    input: F,
    digits: usize,
    z: PointEnclosure,
    z0: Option<PointEnclosure>,
    theta: Enclosure,
    factors: Vec<Factor>,
    ball: KeptBall,
    bounds: Option<SizeBounds>,
    orbit: Option<(Orbit, CovariantEvidence)>,
}

/// Encloses z(F), θ(F) and, if the form is square-free, z₀(F).
///
/// Each enclosure has a width of at most 10^−digits times its value. A coordinate `re` or `im` that
/// may be zero has a width of at most 10^−digits times the lesser of u and 1.
///
/// ```
/// use sl2red::form::covariant::covariants;
/// use sl2red::{Form, Limits};
///
/// let found = covariants(&Form::from_integers([-2, 2, 3, 127])?, 5, &Limits::default())?;
/// assert_eq!(found.z().u.to_string(), "[3.9954259, 3.995426]");
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable or beyond the limits, or a limit on precision is reached.
pub fn covariants(form: &Form, digits: usize, limits: &Limits) -> Result<Covariants> {
    Covariants::new(form, digits, limits)
}

/// As [`covariants`], and also the [`SizeBounds`].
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
/// As [`covariants`].
pub fn covariants_with_bounds(form: &Form, digits: usize, limits: &Limits) -> Result<Covariants> {
    Covariants::with_bounds(form, digits, limits)
}

struct Task<F: ExactForm> {
    pub stable: StableForm<F>,
    pub digits: usize,
}

impl<F: ExactForm> Task<F> {
    pub fn new(form: &F, digits: usize, limits: &Limits) -> Result<Self> {
        let squarefree = form.check_stability(limits)?;
        if digits == 0 {
            return Err(Error::input("the number of digits must be at least 1"));
        }
        if digits > limits.digits {
            let limit = limits.digits;
            return Err(Error::limit(format!(
                "{digits} digits are above the limit of {limit} (Limits::digits)"
            )));
        }
        Ok(Task { stable: StableForm::new(form.clone(), squarefree), digits })
    }

    pub fn theta<I: Interval>(&self, ball: &Ball<I>) -> I {
        let bits = ball.radius.bits();
        let denominator = I::from_integer(self.stable.form.denominator(), bits);
        ball.theta(&(self.stable.form.leading_norm::<I>(bits) / denominator.square()))
    }

    /// Gives `None` if the ball is too wide for the digits.
    pub fn covariants<I: Interval>(&self, ball: &Ball<I>) -> Option<Covariants<F>> {
        let (z, theta) =
            (point_to_digits(&ball.z(), self.digits)?, to_digits(&self.theta(ball), self.digits)?);
        let z0 = match self.stable.is_squarefree() {
            true => Some(point_to_digits(
                &ball.real_if_form_is(z0_of(&ball.isolated.roots)),
                self.digits,
            )?),
            false => None,
        };
        let (input, factors) = (self.stable.form.clone(), evidence::factors(&self.stable));
        Some(Covariants {
            input,
            digits: self.digits,
            orbit: None,
            z,
            z0,
            theta,
            factors,
            ball: KeptBall::new(ball),
            bounds: None,
        })
    }
}

impl<F: ExactForm> Attempt for Task<F> {
    type Output = Covariants<F>;

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<Covariants<F>>> {
        Ok(self.stable.enclose::<I>(bits).and_then(|ball| self.covariants(&ball)))
    }
}

/// A point as it is printed, if its intervals are narrow enough for so many digits.
pub(crate) fn point_to_digits<I: Interval>(
    SpacePoint { t, u }: &SpacePoint<I>,
    digits: usize,
) -> Option<PointEnclosure> {
    let unit = u.lower().lesser(u.lower().constant(1));
    let places = Enclosure::places_for(&unit, digits + GUARD_DIGITS);
    let coordinate = |x: &I| match x.contains_zero() || x.abs().lower() > unit {
        true => Enclosure::with_places(x, places).filter(|x| x.last_place_width() <= 50),
        false => to_digits(x, digits),
    };
    Some(PointEnclosure {
        u: to_digits(u, digits)?,
        re: coordinate(&t.re)?,
        im: coordinate(&t.im)?,
    })
}

/// z₀(F), the point of Σ wₖ·|x − αₖy|² with wₖ = Π|αₖ − αₗ|^(−2/(n−2)). A root at ∞ adds |y|².
pub(crate) fn z0_of<I: Interval>(roots: &Roots<I>) -> SpacePoint<I> {
    let (n, finite) = (roots.degree(), &roots.finite);
    let number = |k: usize| finite[0].0.re.constant(k as i64);
    let weight = |k: usize| {
        let others = finite.iter().enumerate().filter(|&(l, _)| l != k);
        let product = others
            .fold(number(1), |product, (_, (x, _))| product * (x.clone() - &finite[k].0).norm());
        product.root(n as u32 - 2).recip()
    };
    let terms: Vec<(I, &Complex<I>)> =
        (0..finite.len()).map(|k| (weight(k), &finite[k].0)).collect();
    let scale = terms.iter().fold(number(0), |sum, (w, _)| sum + w).recip();
    let t = terms
        .iter()
        .fold(Complex::real(number(0)), |sum, (w, x)| sum + &(*x).clone().times(w))
        .times(&scale);
    let spread = terms
        .iter()
        .fold(number(roots.at_infinity), |sum, (w, x)| sum + (t.clone() - x).norm() * w);
    let u = padded((spread * scale).sqrt());
    let slack = u.upper().scaled(-(u.bits() as i32));
    SpacePoint { t: t.map(|x| padded(x.clone()).widened(&slack)), u }
}

#[expect(private_bounds, reason = "F is one of the two types of form")]
impl<F: ExactForm> Covariants<F> {
    pub(crate) fn new(form: &F, digits: usize, limits: &Limits) -> Result<Self> {
        climb(&mut Task::new(form, digits, limits)?, bits_for(digits) + 12, limits)
    }

    pub(crate) fn with_bounds(form: &F, digits: usize, limits: &Limits) -> Result<Self> {
        let mut task = Task::new(form, digits, limits)?;
        for bits in rungs(bits_for(digits) + 2 * BINARY64, limits) {
            let Some(ball) = task.stable.enclose::<Mpfr>(bits) else { continue };
            let Some(mut found) = task.covariants(&ball) else { continue };
            found.bounds = size_bounds(&task.stable, &ball, (task.theta(&ball), digits), limits)?;
            if found.bounds.is_some() {
                return Ok(found);
            }
        }
        Err(precision_limit(limits))
    }

    /// Adds the list of the points z(F·γ), for γ in SL2 of the ring, with cosh d(·, j) ≤ `bound`.
    ///
    /// ```
    /// use sl2red::form::covariant::covariants;
    /// use sl2red::{Form, Limits};
    ///
    /// // Hutz and Stoll's Example 5.2.
    /// let (cubic, limits) = (Form::from_integers([-2, 2, 3, 127])?, Limits::default());
    /// let found = covariants(&cubic, 5, &limits)?.within(&(143_415, 10_000).into(), &limits)?;
    /// assert_eq!(found.orbit().unwrap().points().len(), 88);
    /// # Ok::<(), sl2red::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the bound is below 1, the ring is Z and the form is not real, or a limit on precision or
    /// effort is reached.
    pub fn within(self, bound: &Rational, limits: &Limits) -> Result<Self> {
        Ok(Covariants {
            orbit: Some(orbit::list(&self.input, bound, self.digits, limits)?),
            ..self
        })
    }

    /// The points, if they were asked for with [`Covariants::within`].
    pub fn orbit(&self) -> Option<&Orbit> {
        self.orbit.as_ref().map(|(orbit, _)| orbit)
    }

    /// The form that was given.
    pub fn input(&self) -> &F {
        &self.input
    }

    /// The covariant z(F).
    pub fn z(&self) -> &PointEnclosure {
        &self.z
    }

    /// The covariant z₀(F) of a square-free form. In degrees 3 and 4 it equals z(F).
    pub fn z0(&self) -> Option<&PointEnclosure> {
        self.z0.as_ref()
    }

    /// The Julia invariant θ(F).
    pub fn theta(&self) -> &Enclosure {
        &self.theta
    }

    /// The bounds, if they were asked for with [`covariants_with_bounds`].
    pub fn bounds(&self) -> Option<&SizeBounds> {
        self.bounds.as_ref()
    }
}

impl<F: ExactForm> Report for Covariants<F> {
    fn record(&self) -> Record<'_> {
        let (ring, [input, _]) = (self.input.ring(), self.input.printed());
        let (size, height_squared) = self.input.printed_measures(self.digits);
        let record = Record::new()
            .with("ring", ring)
            .with("input", input)
            .with("size", size)
            .with("height_squared", height_squared)
            .with("z", &self.z)
            .with_some("z0", self.z0.as_ref())
            .with("theta", &self.theta)
            .with_some("bounds", self.bounds.as_ref().map(SizeBounds::record));
        let Some(orbit) = self.orbit() else { return record };
        orbit.extend_record(record, |point| {
            Record::new().with("matrix", Value::matrix(ring, point.substitution()))
        })
    }

    fn text(&self) -> Record<'_> {
        let (ring, [_, input]) = (self.input.ring(), self.input.printed());
        let undefined = || Value::from("undefined: the form has a repeated root");
        let mut text = Record::new()
            .with_some("ring", (!ring.is_integers()).then_some(ring))
            .with("input", input)
            .with("z", self.z.text())
            .with("z0", self.z0.as_ref().map_or_else(undefined, PointEnclosure::text))
            .with("theta", &self.theta);
        if let Some(bounds) = &self.bounds {
            text =
                bounds.extend_text(text.with("size", self.input.printed_measures(self.digits).0));
        }
        let text = text.with("proved", "each interval contains its number");
        let Some(orbit) = self.orbit() else { return text };
        orbit.extend_text(text, |point: &OrbitPoint| {
            let [re, im, u] = point.enclosures().clone();
            phrase![
                PointEnclosure { re, im, u }.text(),
                "  ",
                Value::matrix(ring, point.substitution())
            ]
        })
    }

    fn certify(&self) -> Option<Certificate> {
        let bounds = self.bounds.as_ref().map(SizeBounds::evidence);
        let evidence = ValuesEvidence {
            factors: self.factors.clone(),
            ball: self.ball.written(),
            bounds,
            orbit: self.orbit.as_ref().map(|(_, evidence)| evidence.clone()),
        };
        self.record().certify(F::KINDS[usize::from(self.orbit.is_some())], &evidence)
    }

    fn status(&self) -> Status {
        self.orbit().map_or(Status::Done, Orbit::status)
    }
}
