//! The covariant points of a form over a number field, one at each place.

use std::cell::RefCell;

use super::ball::Ball;
use super::evidence::KeptBall;
use super::parts::{Polynomial, squarefree_parts};
use super::roots::{Isolated, Part};
use crate::arith::algebra::CommutativeRing;
use crate::arith::interval::{Complex, Interval, Mpfr, precision_limit, rungs};
use crate::arith::module::{self, Vector};
use crate::arith::roots::Guesses;
use crate::certificate::hilbert::Covariants;
use crate::error::{Error, Result};
use crate::field::NumberField;
use crate::limits::Limits;

/// Refuses a form that is zero, or whose degree is too low for it to be stable.
fn require_form(form: &[Vector]) -> Result<()> {
    match form.len().saturating_sub(1) {
        _ if form.iter().all(|x| module::is_zero(x)) => Err(Error::input("the form is zero")),
        degree @ ..3 => Err(Error::input(format!(
            "the form has degree {degree}, and a stable form has degree 3 or more"
        ))),
        _ => Ok(()),
    }
}

/// A stable form, as the points z(φF): of the upper half-plane at a real place, and of hyperbolic space at a
/// complex one.
pub(crate) struct CovariantPoints<'a> {
    field: &'a NumberField,
    parts: Vec<(Polynomial, usize)>,
    at_infinity: usize,
    /// For each place, the guesses at the roots of each part.
    guesses: RefCell<Vec<Vec<Guesses>>>,
}

impl<'a> CovariantPoints<'a> {
    pub fn new(field: &'a NumberField, form: &[Vector]) -> Result<Self> {
        require_form(form)?;
        let (degree, at_infinity) =
            (form.len() - 1, form.len() - field.order().trimmed(form).len());
        let parts = squarefree_parts(field.order(), form);
        let multiplicity = parts.iter().map(|part| part.1).fold(at_infinity, usize::max);
        if 2 * multiplicity >= degree {
            return Err(Error::input(format!(
                "the form is unstable: a root has multiplicity {multiplicity}, \
                 which is not below half the degree {degree}"
            )));
        }
        let guesses = RefCell::new(vec![Vec::new(); field.ring.places().count()]);
        Ok(CovariantPoints { field, parts, at_infinity, guesses })
    }

    pub fn is_squarefree(&self) -> bool {
        self.at_infinity <= 1 && self.parts.iter().all(|part| part.1 == 1)
    }

    fn coefficients(&self) -> impl Iterator<Item = &Vector> {
        self.parts.iter().flat_map(|part| &part.0)
    }

    /// The bits of the longest coefficient of a part.
    pub fn length(&self) -> u32 {
        self.coefficients().map(|x| module::bits(x)).max().unwrap_or(0)
    }

    /// One for each place, in their order. Gives `None` if this precision does not suffice.
    pub fn balls(&self, bits: u32) -> Option<Vec<Ball<Mpfr>>> {
        let ring = &self.field.ring;
        let house = self.coefficients().map(|x| ring.house(x)).max()?;
        let cancelled = house.checked_mul(ring.order.degree() as u32)?;
        let embedding = ring.at::<Mpfr>(bits.checked_add(cancelled)?)?;
        let conjugates =
            |g: &Polynomial| g.iter().map(|x| embedding.at_places(x)).collect::<Vec<_>>();
        let parts: Vec<_> =
            self.parts.iter().map(|(g, multiplicity)| (conjugates(g), *multiplicity)).collect();
        let ball = |(i, guesses): (usize, &mut Vec<Guesses>)| {
            let coefficient = |x: &Vec<Complex<Mpfr>>| x[i].map(|x| Mpfr::from_interval(x, bits));
            let part = |(g, multiplicity): &(Vec<_>, usize)| Part {
                polynomial: g.iter().map(coefficient).collect(),
                multiplicity: *multiplicity,
            };
            let parts: Vec<_> = parts.iter().map(part).collect();
            Ball::new(Isolated::new(&parts, self.at_infinity, i < ring.real_places, guesses)?)
        };
        self.guesses.borrow_mut().iter_mut().enumerate().map(ball).collect()
    }

    /// Balls that are far smaller than those of the given precision, for the verifier to work from.
    pub fn evidence(&self, precision: u32, limits: &Limits) -> Result<Covariants> {
        let least = precision.saturating_mul(2);
        let balls =
            rungs(least, limits).filter(|&bits| bits >= least).find_map(|bits| self.balls(bits));
        let balls = balls.ok_or_else(|| precision_limit(limits))?;
        let factor = |(g, multiplicity): &(Polynomial, usize)| {
            (g.iter().map(|x| self.field.order().number(x).written()).collect(), *multiplicity)
        };
        Ok(Covariants {
            factors: self.parts.iter().map(factor).collect(),
            balls: balls.iter().map(|ball| KeptBall::new(ball).written()).collect(),
        })
    }
}
