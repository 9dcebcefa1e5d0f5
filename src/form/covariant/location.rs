//! The position of z(F) with respect to the fundamental domain.

use super::ball::Ball;
use super::coefficients::ExactForm;
use super::evidence::{self, KeptBall, exact_point};
use super::stable::StableForm;
use super::symmetry::{self, Axis, Symmetry};
use super::walls::{Approximation, WallSides};
use super::{PointEnclosure, Position, exact};
use crate::arith::interval::{Attempt, BINARY64, Enclosure, Interval, Real, climb, rungs};
use crate::certificate::Certificate;
use crate::certificate::covariant::{self as written, POSITION_KIND, PositionEvidence, WallTests};
use crate::error::Result;
use crate::form::Form;
use crate::hyperbolic::Hermitian;
use crate::limits::Limits;
use crate::report::{Record, Report, Value, rows};
use crate::ring::{Matrix, Ring};

/// A rational point that was recognised in binary64 is tested with at most this many bits.
const CHEAP_TEST_BITS: u32 = 4096;

/// Where z(F) is, and why.
#[derive(Clone, Debug)]
pub(crate) struct ProvedPosition {
    pub z: PointEnclosure,
    pub position: Position,
    pub distance: Option<Enclosure>,
    pub ball: KeptBall,
    factors: Vec<written::Factor>,
    walls: WallTests,
}

/// Decides the position of z(F) from balls around it.
pub(super) struct Locator<'a, F: ExactForm> {
    pub stable: StableForm<F>,
    pub limits: &'a Limits,
}

impl<F: ExactForm> Locator<'_, F> {
    /// A ball and its side of each wall, or `None` if this precision does not give them.
    pub fn compare_with_walls<I: Interval>(
        &mut self,
        bits: u32,
    ) -> Result<Option<(Ball<I>, WallSides)>> {
        let Some(ball) = self.stable.enclose::<I>(bits).filter(Ball::is_narrow) else {
            return Ok(None);
        };
        match ball.wall_sides(self.stable.form.ring(), self.limits) {
            Ok(wall_sides) => Ok(Some((ball, wall_sides))),
            // A smaller ball may meet fewer walls.
            Err(_) if !self.is_last_try(bits) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Whether z(F), if it still seems to be on a wall, is to be reported as near it. The longer
    /// the coefficients, the nearer to a wall it can be without lying on it.
    pub fn is_last_try(&self, bits: u32) -> bool {
        let numerators = self.stable.form.numerators();
        let length: u64 = numerators.iter().map(|x| u64::from(F::length(x))).sum();
        u64::from(bits) >= 2048 + 4 * length || rungs(bits, self.limits).nth(1).is_none()
    }

    /// The position, or `None` if a higher rung is needed.
    pub fn decide<I: Interval>(
        &mut self,
        ball: &Ball<I>,
        wall_sides: WallSides,
    ) -> Option<ProvedPosition> {
        let (ring, bits) = (self.stable.form.ring(), ball.radius.bits());
        let mut verdict = ProvedPosition {
            z: ball.enclosure()?,
            position: Position::Interior,
            distance: None,
            ball: KeptBall::new(ball),
            factors: evidence::factors(&self.stable),
            walls: WallTests::default(),
        };
        let (approximation, met) = match wall_sides {
            WallSides::Within(approximation, met) => (approximation, met),
            WallSides::Beyond(_, crossing) => {
                verdict.walls.beyond = Some(rows(ring, &crossing));
                return Some(ProvedPosition { position: Position::Outside, ..verdict });
            }
        };
        let near = |Approximation { point, accuracy }| {
            (exact_point(ring, point.form()), format!("1p-{accuracy}"))
        };
        verdict.walls.near = approximation.filter(|_| !ring.is_integers()).map(near);
        if met.is_empty() {
            return Some(verdict);
        }
        let met: Vec<_> = met.into_iter().map(|wall| wall.functional).collect();
        if let Some((tests, ball)) = self.prove_on(ball, &met) {
            let walls = WallTests { near: verdict.walls.near, ..tests };
            return Some(ProvedPosition { position: Position::Boundary, walls, ball, ..verdict });
        }
        self.is_last_try(bits).then_some(())?;
        let distances = met.iter().map(|wall| ball.side(ring, wall).abs());
        let distance = distances.fold(I::from_i64(0, bits), |hull, x| hull.hull(&x));
        let distance = Some(Enclosure::new(&distance, 2)?);
        Some(ProvedPosition { position: Position::NearBoundary, distance, ..verdict })
    }

    /// The exact tests that put z(F) on all of the walls, if they do, and the ball that they rest on.
    pub fn prove_on<I: Interval>(
        &mut self,
        ball: &Ball<I>,
        walls: &[Hermitian],
    ) -> Option<(WallTests, KeptBall)> {
        let (ring, bits) = (self.stable.form.ring(), ball.radius.bits());
        let tests = if walls.is_empty() {
            Some(WallTests::default())
        } else {
            self.symmetries_for(ball, walls)
        };
        if let Some(tests) = tests {
            return Some((tests, KeptBall::new(ball)));
        }
        let on_all = |point: &_| walls.iter().all(|wall| wall.apply(point, ring) == 0);
        // All the discs of a proof together stay within the limit on precision.
        let most_bits = self.limits.precision / self.stable.form.degree() as u32;
        let most_bits = if bits == BINARY64 { most_bits.min(CHEAP_TEST_BITS) } else { most_bits };
        let point = exact::guess(ring, ball).filter(on_all)?;
        let roots = exact::prove(&mut self.stable, &point, &ball.isolated, most_bits)?;
        let is_finer = roots.roots.finite[0].0.re.bits() > bits;
        let ball = if is_finer { KeptBall::with_roots(ball, &roots) } else { KeptBall::new(ball) };
        Some((WallTests { exact: Some(exact_point(ring, &point)), ..WallTests::default() }, ball))
    }

    /// Symmetries that put z(F) on each of the walls, if there are such.
    fn symmetries_for<I: Interval>(
        &self,
        ball: &Ball<I>,
        walls: &[Hermitian],
    ) -> Option<WallTests> {
        let (form, ring) = (&self.stable.form, self.stable.form.ring());
        let (mut tests, mut guesses, axis) = (WallTests::default(), None, Axis::of(form));
        for functional in walls {
            if axis.as_ref().is_some_and(|axis| axis.lies_in(form, functional)) {
                tests.axis = true;
                continue;
            }
            let forces_onto = |symmetry: &Symmetry| symmetry.forces_onto(form, functional);
            let reflection = Some(Symmetry::reflection(ring, functional)).filter(forces_onto);
            let Symmetry { matrix, conjugate } = reflection.or_else(|| {
                let guesses = guesses.get_or_insert_with(|| symmetry::guesses(ring, ball));
                guesses.iter().find(|symmetry| forces_onto(symmetry)).cloned()
            })?;
            tests.symmetries.push(written::Symmetry { matrix: rows(ring, &matrix), conjugate });
        }
        Some(tests)
    }
}

impl<F: ExactForm> Attempt for Locator<'_, F> {
    type Output = ProvedPosition;

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<ProvedPosition>> {
        Ok(self
            .compare_with_walls::<I>(bits)?
            .and_then(|(ball, wall_sides)| self.decide(&ball, wall_sides)))
    }
}

impl ProvedPosition {
    pub fn evidence(&self, ring: Ring, moves: &[Matrix]) -> PositionEvidence {
        PositionEvidence {
            moves: moves.iter().map(|matrix| rows(ring, matrix)).collect(),
            factors: self.factors.clone(),
            ball: self.ball.written(),
            walls: self.walls.clone(),
        }
    }

    pub fn extend_record<'a>(&self, record: Record<'a>) -> Record<'a> {
        record
            .with("z", &self.z)
            .with("position", self.position.name())
            .with_some("distance", self.distance.as_ref())
    }

    /// Ends a text with z(F), its position, and what was proved.
    pub fn conclude<'a>(&'a self, text: Record<'a>) -> Record<'a> {
        let text = text.with("z", self.z.text()).with("position", self.position.name());
        if let Some(distance) = &self.distance {
            let [_, bound] = distance.bounds();
            let words =
                ["z is within ".into(), bound.into(), " of a wall, and beyond none by more".into()];
            return text
                .with("proved", Value::Phrase(words.into()))
                .with("NOT proved", "that z is in the fundamental domain");
        }
        text.with(
            "proved",
            match self.position {
                Position::Interior => "z is in the interior of the fundamental domain",
                Position::Outside => "z is not in the fundamental domain",
                _ if self.walls.exact.is_some() => {
                    "z is a rational point on the boundary of the fundamental domain"
                }
                _ => "z is on the boundary of the fundamental domain, by a symmetry of the form",
            },
        )
    }
}

/// The position of z(F), from [`locate`].
#[derive(Clone, Debug)]
pub struct Location {
    form: Form,
    pub(crate) verdict: ProvedPosition,
}

/// Decides whether z(F) is in the fundamental domain, without moving the form.
///
/// ```
/// use sl2red::form::covariant::{Position, locate};
/// use sl2red::{Form, Limits};
///
/// let position = |list| locate(&Form::from_integers(list)?, &Limits::default()).map(|x| x.position());
/// assert_eq!(position([-2, 2, 3, 127])?, Position::Interior);
/// assert_eq!(position([1, 0, 0, 1])?, Position::Boundary);
/// assert_eq!(position([2, 0, 0, 1])?, Position::Outside);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable or beyond the limits, or a limit on precision or effort is reached.
pub fn locate(form: &Form, limits: &Limits) -> Result<Location> {
    let squarefree = form.check_stability(limits)?;
    let mut locator = Locator { stable: StableForm::new(form.clone(), squarefree), limits };
    let verdict = climb(&mut locator, BINARY64, limits)?;
    Ok(Location { form: locator.stable.form, verdict })
}

impl Location {
    /// The form that was given.
    pub fn input(&self) -> &Form {
        &self.form
    }

    /// An enclosure of z(F).
    pub fn z(&self) -> &PointEnclosure {
        &self.verdict.z
    }

    /// Where z(F) is proved to be.
    pub fn position(&self) -> Position {
        self.verdict.position
    }

    /// For [`Position::NearBoundary`], an enclosure of the hyperbolic distance to the wall.
    pub fn distance(&self) -> Option<&Enclosure> {
        self.verdict.distance.as_ref()
    }
}

impl Report for Location {
    fn record(&self) -> Record<'_> {
        self.verdict
            .extend_record(Record::new().with("ring", self.form.ring).with("form", &self.form))
    }

    fn text(&self) -> Record<'_> {
        self.verdict.conclude(Record::new().with("form", &self.form))
    }

    fn is_proved(&self) -> bool {
        self.position() != Position::NearBoundary
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(POSITION_KIND, &self.verdict.evidence(self.form.ring, &[]))
    }
}
