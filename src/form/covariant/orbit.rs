//! The points of the orbit of z(F) within a given distance of j (`proofs/orbit.md`).

use rug::Rational;

use super::ball::Ball;
use super::coefficients::ExactForm;
use super::evidence::{self, KeptBall, exact_point};
use super::exact;
use super::location::Locator;
use super::stable::StableForm;
use crate::arith::interval::{Attempt, Interval, bits_for, climb};
use crate::certificate::covariant::{CovariantEvidence, PositionEvidence, WallTests};
use crate::error::{Error, Result};
use crate::hyperbolic::orbit::Candidates;
use crate::hyperbolic::{Hermitian, Orbit, Point};
use crate::limits::Limits;
use crate::report::rows;
use crate::ring::Matrix;

/// The list for a stable form, with its evidence.
pub(super) fn list<F: ExactForm>(
    form: &F,
    bound: &Rational,
    digits: usize,
    limits: &Limits,
) -> Result<(Orbit, CovariantEvidence)> {
    if form.ring().is_integers() && !form.is_real() {
        return Err(Error::input(
            "over Z the points of an orbit are listed for real forms only; give an order with the option `ring`",
        ));
    }
    // The exact tests look for symmetries about the walls of the fundamental domain.
    let squarefree = form.check_stability(limits)?;
    let (reduced, path) =
        super::reduction::reduce_stable(form, Default::default(), squarefree, limits)?;
    let locator = Locator { stable: StableForm::near_domain(reduced, squarefree), limits };
    // A point within the bound has 1/(2·bound) < u < 2·bound.
    let accuracy = bits_for(digits) + 2 * bound.clone().ceil().numer().significant_bits() + 10;
    let mut listing =
        Listing { locator, to_reduced: path.matrix, bound, digits: digits as u32, accuracy };
    climb(&mut listing, accuracy + 30, limits)
}

struct Listing<'a, F: ExactForm> {
    locator: Locator<'a, F>,
    to_reduced: Matrix,
    bound: &'a Rational,
    digits: u32,
    /// The points have their digits once z(F) is known to a distance of 2^−accuracy.
    accuracy: u32,
}

impl<F: ExactForm> Attempt for Listing<'_, F> {
    type Output = (Orbit, CovariantEvidence);

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<Self::Output>> {
        let (ring, limits) = (self.locator.stable.form.ring(), self.locator.limits);
        let Some(ball) = self.locator.stable.enclose::<I>(bits).filter(Ball::is_narrow) else {
            return Ok(None);
        };
        let Some(near) = ball.approximation(ring).filter(|near| near.accuracy >= self.accuracy)
        else {
            return Ok(None);
        };
        let mut centre = (exact_point(ring, near.point.form()), format!("1p-{}", near.accuracy));
        let radius = Rational::from(1) >> near.accuracy;
        let mut candidates = Candidates::new(near.point, radius, self.bound, limits)?;
        let (mut stabiliser, mut proof) = (Vec::new(), None);
        if candidates.are_within_bound() {
            stabiliser = candidates.possible_stabiliser();
            let walls = stabiliser.iter().flat_map(|motion| Hermitian::fixed_by(motion, ring));
            proof = self.locator.prove_on(&ball, &walls.collect::<Vec<_>>());
        } else if let Some(point) = exact::guess(ring, &ball).and_then(|x| Point::of_form(ring, x))
        {
            // A point seems to be exactly at the bound, which only an exact z(F) can show.
            proof = self.locator.prove_on(&ball, &point.form().walls_through(ring));
            if proof.is_some() {
                centre = (exact_point(ring, point.form()), "0p0".to_owned());
                candidates = Candidates::new(point, Rational::new(), self.bound, limits)?;
                stabiliser = candidates.possible_stabiliser();
            }
        }
        if proof.is_none() && !self.locator.is_last_try(bits) {
            return Ok(None);
        }
        let stabiliser = proof.is_some().then_some(&stabiliser[..]);
        let orbit = candidates.into_orbit(stabiliser, &self.to_reduced, self.digits);
        let (tests, ball) = proof.unwrap_or_else(|| (WallTests::default(), KeptBall::new(&ball)));
        let centre = PositionEvidence {
            moves: vec![rows(ring, &self.to_reduced)],
            factors: evidence::factors(&self.locator.stable),
            ball: ball.written(),
            walls: WallTests { near: Some(centre), ..tests },
        };
        let evidence = CovariantEvidence { centre, completions: orbit.completions() };
        Ok(Some((orbit, evidence)))
    }
}
