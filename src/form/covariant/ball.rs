//! The proof that z(F) is near a guess (`proofs/covariant.md`, Lemma 2).

use super::PointEnclosure;
use super::newton;
use super::roots::{Derivatives, Isolated, Roots, SpacePoint, length_squared};
use crate::arith::interval::{Approximate, Complex, Enclosure, Interval, Real};

/// A ball that holds z(F).
#[derive(Clone, Debug)]
pub(crate) struct Ball<I: Interval> {
    pub isolated: Isolated<I>,
    pub centre: SpacePoint<I::Point>,
    /// At least e^r − 1, for r the distance from the centre to z(F); and below 1/4.
    pub radius: I::Point,
    /// At least the norm of the gradient of log R at the centre.
    gradient_norm: I::Point,
}

/// The interval, and a few units in its last place. The verifier rounds differently, and what it
/// finds must lie within what is claimed.
pub(crate) fn padded<I: Interval>(x: I) -> I {
    let slack = x.abs().upper().scaled(2 - x.bits() as i32);
    x.widened(&slack)
}

/// Enclosures are printed with this many digits beyond those that were asked for.
pub(super) const GUARD_DIGITS: usize = 3;

/// A number as it is printed, if the interval is narrow enough for so many digits.
pub(crate) fn to_digits(x: &impl Interval, digits: usize) -> Option<Enclosure> {
    Enclosure::new(x, digits + GUARD_DIGITS).filter(|x| x.has_digits(digits))
}

impl<I: Interval> Ball<I> {
    /// Gives `None` if this precision does not suffice.
    pub fn new(isolated: Isolated<I>) -> Option<Self> {
        let centre = newton::guess(&isolated.roots.map(I::middle))?;
        Ball::around(isolated, centre)
    }

    /// If the gradient G and the least eigenvalue λ of the Hessian have 3G < λ, then z(F) is at a
    /// distance r with e^r − 1 ≤ G/(λ − 3G).
    pub(super) fn around(isolated: Isolated<I>, centre: SpacePoint<I::Point>) -> Option<Self> {
        let roots: &Roots<I> = &isolated.roots;
        let Derivatives { minus_gradient, hessian: [[a, ..], [b, c, _], [d, e, f]] } =
            roots.derivatives(&centre.map(I::point));
        let gradient_norm = length_squared(&minus_gradient).sqrt();
        // The eigenvalues lie between 0 and n, so the least is at least det/n².
        let minor = a.clone() * &c - b.square();
        let determinant = minor * f - a * e.square() - (c * &d - b * e.scaled(1)) * d;
        let least = determinant / gradient_norm.constant(roots.degree() as i64).square();
        let room = least - gradient_norm.clone().times(3);
        (room.is_positive() && centre.u.sign() > 0).then_some(())?;
        // The verifier gets some slack.
        let radius = ((gradient_norm.clone() / room).scaled(1)
            + gradient_norm.constant(1).scaled(-(gradient_norm.bits() as i32)))
        .upper();
        let small = radius < radius.constant(1).scaled(-2);
        small.then(|| Ball { isolated, centre, radius, gradient_norm: gradient_norm.upper() })
    }

    /// A box around the ball.
    pub fn z(&self) -> SpacePoint<I> {
        let reach = (I::point(&self.centre.u) * I::point(&self.radius)).upper();
        self.real_if_form_is(self.centre.map(|x| I::point(x).widened(&reach)))
    }

    /// A covariant point of a real form is real.
    pub fn real_if_form_is(&self, point: SpacePoint<I>) -> SpacePoint<I> {
        match self.isolated.roots.real {
            true => SpacePoint { t: Complex::real(point.t.re), u: point.u },
            false => point,
        }
    }

    /// θ(F), given the squared absolute value of the first nonzero coefficient of F.
    pub fn theta(&self, leading_norm: &I) -> I {
        let at_centre = self.isolated.roots.monic_value(&self.centre.map(I::point)) * leading_norm;
        let one = at_centre.constant(1);
        let least = one.clone() - I::point(&self.gradient_norm) * I::point(&self.radius);
        padded(at_centre * least.hull(&one))
    }

    /// z(F), with all the decimals that the ball warrants.
    pub fn enclosure(&self) -> Option<PointEnclosure> {
        let places = Enclosure::places_for(&(self.centre.u.clone() * &self.radius), 2);
        let SpacePoint { t, u } = self.z();
        let [re, im, u] = [t.re, t.im, u].map(|x| Enclosure::with_places(&x, places));
        Some(PointEnclosure { re: re?, im: im?, u: u? })
    }
}
