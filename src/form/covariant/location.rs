//! The position of z(F) with respect to the fundamental domain.

use super::ball::Ball;
use super::evidence::{self, KeptBall, exact_point};
use super::subject::Subject;
use super::symmetry::{self, Axis, Symmetry};
use super::walls::{Anchor, Survey};
use super::{PointEnclosure, Position, exact};
use crate::arith::interval::{Attempt, BINARY64, Enclosure, Interval, Real, climb, rungs};
use crate::certificate::Certificate;
use crate::certificate::covariant::{self as written, POSITION_KIND, PositionEvidence, WallTests};
use crate::error::Result;
use crate::form::Form;
use crate::hyperbolic::Wall;
use crate::limits::Limits;
use crate::report::{Record, Report, Value, rows};
use crate::ring::{Element, Matrix, Ring};

/// On the word of binary64 alone, a rational point is tested with at most this many bits.
const CHEAP_TEST_BITS: u32 = 4096;

/// Where z(F) is, and why.
#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub z: PointEnclosure,
    pub position: Position,
    pub distance: Option<Enclosure>,
    pub ball: KeptBall,
    factors: Vec<written::Factor>,
    walls: WallTests,
}

/// Decides the position of the subject's z(F) from balls around it.
pub(super) struct Judge<'a> {
    pub subject: Subject,
    pub limits: &'a Limits,
}

impl Judge<'_> {
    /// A ball and its survey, or `None` if this precision does not give them.
    pub fn look<I: Interval>(&mut self, bits: u32) -> Result<Option<(Ball<I>, Survey)>> {
        let Some(ball) = self.subject.enclose::<I>(bits).filter(Ball::is_narrow) else {
            return Ok(None);
        };
        match ball.survey(self.subject.form.ring, self.limits) {
            Ok(survey) => Ok(Some((ball, survey))),
            // A smaller ball may meet fewer walls.
            Err(_) if !self.is_last_try(bits) => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Whether z(F), if it still seems to be on a wall, is to be reported as near it. A form that
    /// was built to lie just off a wall pays for its nearness with the length of its coefficients.
    fn is_last_try(&self, bits: u32) -> bool {
        let numerators = &self.subject.form.numerators;
        let length: u64 = numerators.iter().map(|x| u64::from(Element::bits(x))).sum();
        u64::from(bits) >= 2048 + 4 * length || rungs(bits, self.limits).nth(1).is_none()
    }

    /// The verdict, or `None` if a higher rung is needed.
    pub fn decide<I: Interval>(&mut self, ball: &Ball<I>, survey: Survey) -> Option<Verdict> {
        let (ring, bits) = (self.subject.form.ring, ball.radius.bits());
        let mut verdict = Verdict {
            z: ball.enclosure()?,
            position: Position::Interior,
            distance: None,
            ball: KeptBall::new(ball),
            factors: evidence::factors(&self.subject),
            walls: WallTests::default(),
        };
        let (anchor, met) = match survey {
            Survey::Within(anchor, met) => (anchor, met),
            Survey::Beyond(_, crossing) => {
                verdict.walls.beyond = Some(rows(ring, &crossing));
                return Some(Verdict { position: Position::Outside, ..verdict });
            }
        };
        let near = |Anchor { point, accuracy }| {
            (exact_point(ring, point.form()), format!("1p-{accuracy}"))
        };
        verdict.walls.near = anchor.filter(|_| !ring.is_integers()).map(near);
        if met.is_empty() {
            return Some(verdict);
        }
        if let Some(tests) = self.pinning(ball, &met) {
            verdict.walls = WallTests { near: verdict.walls.near, ..tests };
            return Some(Verdict { position: Position::Boundary, ..verdict });
        }
        let on_all = |point: &_| met.iter().all(|wall| wall.functional.apply(point, ring) == 0);
        // All the discs of a proof together stay within the limit on precision.
        let most_bits = self.limits.precision / self.subject.form.degree() as u32;
        let most_bits = if bits == BINARY64 { most_bits.min(CHEAP_TEST_BITS) } else { most_bits };
        if let Some(point) = exact::guess(ring, ball).filter(on_all)
            && let Some(roots) = exact::prove(&mut self.subject, &point, &ball.isolated, most_bits)
        {
            if roots.roots.finite[0].0.re.bits() > bits {
                verdict.ball = KeptBall::with_roots(ball, &roots);
            }
            verdict.walls.exact = Some(exact_point(ring, &point));
            return Some(Verdict { position: Position::Boundary, ..verdict });
        }
        self.is_last_try(bits).then_some(())?;
        let distances = met.iter().map(|wall| ball.side(ring, &wall.functional).abs());
        let distance = distances.fold(I::from_i64(0, bits), |hull, x| hull.hull(&x));
        let distance = Some(Enclosure::new(&distance, 2)?);
        Some(Verdict { position: Position::NearBoundary, distance, ..verdict })
    }

    /// Symmetries that put z(F) on each of the walls, if there are such.
    fn pinning<I: Interval>(&self, ball: &Ball<I>, met: &[Wall]) -> Option<WallTests> {
        let (form, ring) = (&self.subject.form, self.subject.form.ring);
        let (mut tests, mut guesses, axis) = (WallTests::default(), None, Axis::of(form));
        for Wall { functional, .. } in met {
            if axis.as_ref().is_some_and(|axis| axis.lies_in(ring, functional)) {
                tests.axis = true;
                continue;
            }
            let pins = |symmetry: &Symmetry| symmetry.pins(form, functional);
            let reflection = Some(Symmetry::reflection(ring, functional)).filter(pins);
            let Symmetry { matrix, conjugate } = reflection.or_else(|| {
                let guesses = guesses.get_or_insert_with(|| symmetry::guesses(ring, ball));
                guesses.iter().find(|symmetry| pins(symmetry)).cloned()
            })?;
            tests.symmetries.push(written::Symmetry { matrix: rows(ring, &matrix), conjugate });
        }
        Some(tests)
    }
}

impl Attempt for Judge<'_> {
    type Output = Verdict;

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<Verdict>> {
        Ok(self.look::<I>(bits)?.and_then(|(ball, survey)| self.decide(&ball, survey)))
    }
}

impl Verdict {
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
    pub(crate) verdict: Verdict,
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
    form.require_stable(limits)?;
    let mut judge = Judge { subject: Subject::new(form.clone()), limits };
    let verdict = climb(&mut judge, BINARY64, limits)?;
    Ok(Location { form: judge.subject.form, verdict })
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

    /// The certificate of all that the result claims.
    pub fn certificate(&self) -> Certificate {
        Certificate::new(POSITION_KIND, self.to_json(), &self.verdict.evidence(self.form.ring, &[]))
    }

    /// The result as a JSON object.
    pub fn to_json(&self) -> String {
        self.record().to_json()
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

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }
}
