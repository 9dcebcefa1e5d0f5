//! What is kept of a proof, and how a certificate writes it.

use rug::Float;

use super::ball::Ball;
use super::coefficients::ExactForm;
use super::roots::Isolated;
use super::stable::StableForm;
use crate::arith::interval::{Approximate, BINARY64, Interval, Real};
use crate::certificate::covariant::{self as written, Dyadic, ExactPoint, Factor};
use crate::hyperbolic::Hermitian;
use crate::report::scalar;
use crate::ring::Ring;

/// A floating-point number of any rung. Most results are never asked for their certificate, so
/// nothing is written until then.
#[derive(Clone, Debug)]
enum Number {
    Binary64(f64),
    Mpfr(Float),
}

impl Number {
    #[inline]
    fn new(x: &impl Approximate) -> Number {
        if x.bits() == BINARY64 { Number::Binary64(x.to_f64()) } else { Number::Mpfr(x.to_float()) }
    }

    fn to_float(&self) -> Float {
        match self {
            Number::Binary64(x) => x.to_float(),
            Number::Mpfr(x) => x.clone(),
        }
    }
}

/// A finite number, exactly.
pub(super) fn dyadic(x: &Float) -> Dyadic {
    let (mantissa, exponent) = x.to_integer_exp().unwrap_or_default();
    match mantissa.find_one(0) {
        Some(zeros) => format!("{}p{}", mantissa >> zeros, exponent + zeros as i32),
        None => "0p0".to_owned(),
    }
}

/// A short number between x and twice x.
fn rounded_up(x: &Number) -> Dyadic {
    dyadic(&Float::above(&(Float::above(&x.to_float(), 8) * 1.5), 8))
}

/// The discs, centre and radius of a [`Ball`].
#[derive(Clone, Debug)]
pub(crate) struct KeptBall {
    /// The precision of the discs.
    pub bits: u32,
    discs: Vec<Vec<[Number; 3]>>,
    centre: [Number; 3],
    radius: Number,
}

impl KeptBall {
    pub fn new<I: Interval>(ball: &Ball<I>) -> KeptBall {
        KeptBall::with_roots(ball, &ball.isolated)
    }

    /// With discs from a higher rung in place of the ball's own.
    pub(super) fn with_roots<I: Interval, J: Interval>(
        ball: &Ball<I>,
        roots: &Isolated<J>,
    ) -> KeptBall {
        let discs = roots.discs.iter().map(|part| {
            part.iter()
                .map(|disc| [&disc.centre.re, &disc.centre.im, &disc.radius].map(Number::new))
                .collect()
        });
        let centre = &ball.centre;
        KeptBall {
            bits: roots.roots.finite[0].0.re.bits().max(ball.radius.bits()),
            discs: discs.collect(),
            centre: [&centre.t.re, &centre.t.im, &centre.u].map(Number::new),
            radius: Number::new(&ball.radius),
        }
    }

    pub fn written(&self) -> written::Ball {
        let exact = |x: &Number| dyadic(&x.to_float());
        let disc = |[re, im, radius]: &[Number; 3]| [exact(re), exact(im), rounded_up(radius)];
        written::Ball {
            bits: self.bits,
            discs: self.discs.iter().map(|part| part.iter().map(disc).collect()).collect(),
            centre: self.centre.each_ref().map(exact),
            radius: rounded_up(&self.radius),
        }
    }
}

pub(crate) fn factors(stable: &StableForm<impl ExactForm>) -> Vec<Factor> {
    let written = stable.factors.iter().map(|part| Factor {
        polynomial: part.polynomial.iter().map(|x| stable.form.written(x)).collect(),
        multiplicity: part.multiplicity,
    });
    written.collect()
}

pub(super) fn exact_point(ring: Ring, Hermitian { a, t, c }: &Hermitian) -> ExactPoint {
    ExactPoint { a: a.to_string(), t: scalar(ring, t), c: c.to_string() }
}
