//! Hutz and Stoll's Theorem 4.7: the size of a form in terms of θ(F) and the distance of z(F) from j.

mod cap;
mod cell;
mod minima;
mod quadratic;
mod ratio;
mod search;

use rug::Integer;

use super::ball::{Ball, padded, to_digits};
use super::coefficients::ExactForm;
use super::roots::SpacePoint;
use super::stable::StableForm;
use crate::arith::interval::{Enclosure, Interval, Mpfr, Real};
use crate::certificate::covariant::SizeEvidence;
use crate::error::Result;
use crate::limits::Limits;
use crate::report::{Record, Value};
use minima::RootDirections;

/// Enclosures of the numbers in Hutz and Stoll's Theorem 4.7, from [`covariants_with_bounds`](super::covariants_with_bounds).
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

/// The bounds to so many digits, given θ(F). Gives `None` if the ball is too wide.
pub(super) fn size_bounds(
    stable: &StableForm<impl ExactForm>,
    ball: &Ball<Mpfr>,
    (theta, digits): (Mpfr, usize),
    limits: &Limits,
) -> Result<Option<SizeBounds>> {
    let (form, bits) = (&stable.form, ball.radius.bits());
    let (n, planar) = (form.degree(), form.ring().is_integers() && form.is_real());
    let directions = RootDirections::new(ball, planar, digits, limits);
    let [size, height_squared] = form.enclose_measures(bits);
    let levels = [size, height_squared.times(n as i64 + 1)]
        .map(|size| padded(size.scaled(n as i32 - 1) / &theta));
    // The largest sphere needs the most precision, so it goes first.
    let Some(height) = directions.radius(&levels[1])? else { return Ok(None) };
    let Some(size) = directions.radius(&levels[0])? else { return Ok(None) };

    let rest = || {
        let SpacePoint { t, u } = ball.z();
        let cosh = padded((t.norm() + u.square() + u.constant(1)) / u.scaled(1));
        let (cosh_distance, at_distance) =
            (to_digits(&cosh, digits)?, directions.epsilon_at(&cosh)?);
        let (epsilon, of_epsilon) = match stable.is_squarefree() {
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
            size_upper: to_digits(
                &padded(cosh.power(n).scaled(-(n as i32)) * binomial * &theta),
                digits,
            )?,
            epsilon_at_distance: at_distance.0,
            radius_size: size.0,
            radius_height: height.0,
            epsilon,
            simple_radius_size,
            simple_radius_height,
            digits,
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
