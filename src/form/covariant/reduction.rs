//! Stoll–Cremona reduction: the form of an orbit whose z(F) is in the fundamental domain.

use super::coefficients::ExactForm;
use super::location::{Locator, ProvedPosition};
use super::rough::RoughReduction;
use super::stable::StableForm;
use super::walls::WallSides;
use super::{PointEnclosure, Position};
use crate::arith::algebra::CommutativeRing;
use crate::arith::interval::{Attempt, BINARY64, Enclosure, Interval, climb};
use crate::certificate::Certificate;
use crate::certificate::covariant::FORM_KIND;
use crate::error::Result;
use crate::form::Form;
use crate::form::report::{reduction_record, reduction_text, with_measures};
use crate::limits::Limits;
use crate::report::{Record, Report};
use crate::ring::{Group, Matrix};

/// Moves are only proposals, and each rung allows this many. So the reduction always ends.
const MOVES_PER_RUNG: usize = 8;

/// The form of an orbit whose covariant is in the fundamental domain, from [`reduce_by_covariant`].
#[derive(Clone, Debug)]
pub struct CovariantReduction {
    input: Form,
    form: Form,
    pub(crate) path: Path,
}

/// How a reduced form was reached, and where its covariant is.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    /// The matrices that were applied, in order.
    pub moves: Vec<Matrix>,
    /// Their product.
    pub matrix: Matrix,
    pub verdict: ProvedPosition,
}

/// The form in the orbit of `form`, under SL2 of its ring, whose z(F) is in the fundamental domain.
///
/// If several forms qualify, as they do on the boundary, the choice is that of
/// [`reduce`](crate::reduce) among them. So unless the position is [`Position::NearBoundary`], the
/// result depends only on the orbit.
///
/// ```
/// use sl2red::form::covariant::{Position, reduce_by_covariant};
/// use sl2red::{Form, Limits, verify};
///
/// let limits = Limits::default();
/// let reduced = reduce_by_covariant(&Form::from_integers([43, -52, -47, 58])?, &limits)?;
/// assert_eq!(reduced.form(), &Form::from_integers([2, -2, -3, -127])?);
/// assert_eq!(reduced.position(), Position::Interior);
/// assert!(verify(&reduced.certificate(), &limits).is_ok());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable or beyond the limits, or a limit on precision or effort is reached.
pub fn reduce_by_covariant(form: &Form, limits: &Limits) -> Result<CovariantReduction> {
    let squarefree = form.check_stability(limits)?;
    let (reduced, path) = reduce_stable(form, Group::Special, squarefree, limits)?;
    Ok(CovariantReduction { input: form.clone(), form: reduced, path })
}

/// The same under GL2, for a square-free form of even degree. Over an order, it is the first of the
/// reduced forms of the orbits under SL2, of which each determinant gives one.
pub(crate) fn reduce_under_gl2(input: &Form, limits: &Limits) -> Result<CovariantReduction> {
    let ring = input.ring();
    let (group, units) = if ring.is_integers() {
        (Group::General, vec![1.into()])
    } else {
        (Group::Special, ring.units())
    };
    let reduced = units.into_iter().map(|unit| {
        let turn = Matrix { a: unit, ..Matrix::identity() };
        let (form, mut path) = reduce_stable(&input.moved(&turn), group, true, limits)?;
        path.matrix = turn.mul(&path.matrix, ring);
        path.moves.splice(..0, Some(turn).filter(|turn| !is_identity(turn)));
        Ok(CovariantReduction { input: input.clone(), form, path })
    });
    let first =
        reduced.collect::<Result<Vec<_>>>()?.into_iter().min_by(|x, y| x.form.compare(&y.form));
    Ok(first.expect("1 is a unit"))
}

/// [`Group::General`] is for forms of even degree over Z. If `squarefree` holds, the caller knows
/// that the form is.
pub(crate) fn reduce_stable<F: ExactForm>(
    input: &F,
    group: Group,
    squarefree: bool,
    limits: &Limits,
) -> Result<(F, Path)> {
    let ring = input.ring();
    let mut moves = vec![input.rough_move()];
    let rough = input.moved(&moves[0]);
    let stable = match (ring.is_integers() && squarefree && rough.is_real())
        .then(|| RoughReduction::new(&rough))
        .flatten()
    {
        Some(guess) => {
            let (form, matrix) = image(&rough, &guess.matrix, group);
            let mut stable = StableForm::near_domain(form, true);
            guess.seed(&matrix, &mut stable);
            moves.push(matrix);
            stable
        }
        None => StableForm::near_domain(rough, squarefree),
    };
    let mut reducer = Reducer { locator: Locator { stable, limits }, group, moves };
    let verdict = climb(&mut reducer, BINARY64, limits)?;
    let (form, mut moves) = (reducer.locator.stable.form, reducer.moves);
    moves.retain(|matrix| !is_identity(matrix) && form != *input);
    let matrix = match &moves[..] {
        [] => Matrix::identity(),
        [first, second] => first.mul(second, ring),
        [first, rest @ ..] => rest.iter().fold(first.clone(), |product, x| product.mul(x, ring)),
    };
    Ok((form, Path { moves, matrix, verdict }))
}

fn is_identity(Matrix { a, b, c, d }: &Matrix) -> bool {
    a.is_one() && b.is_zero() && c.is_zero() && d.is_one()
}

struct Reducer<'a, F: ExactForm> {
    locator: Locator<'a, F>,
    group: Group,
    moves: Vec<Matrix>,
}

impl<F: ExactForm> Attempt for Reducer<'_, F> {
    type Output = ProvedPosition;

    fn attempt<I: Interval>(&mut self, bits: u32) -> Result<Option<ProvedPosition>> {
        let (ring, limits) = (self.locator.stable.form.ring(), self.locator.limits);
        for _ in 0..MOVES_PER_RUNG {
            let Some((ball, wall_sides)) = self.locator.compare_with_walls::<I>(bits)? else {
                break;
            };
            let form = &self.locator.stable.form;
            let proposal = match &wall_sides {
                WallSides::Beyond(approximation, _) => {
                    Some(image(form, &approximation.point.place(limits.effort)?.matrix, self.group))
                }
                // The choice is made as if z(F) were on the walls that it seems to be on. If that is
                // then proved of the chosen form, the choice was right.
                WallSides::Within(Some(approximation), met) if !met.is_empty() => {
                    let moves_to_domain = approximation.moves_to_domain(ring, met, limits)?;
                    let images =
                        moves_to_domain.iter().map(|matrix| image(form, matrix, self.group));
                    images
                        .min_by(|(x, _), (y, _)| x.compare(y))
                        .filter(|(image, _)| image.compare(form).is_lt())
                }
                WallSides::Within(..) => {
                    sign_change(form, self.group).map(|matrix| (form.moved(&matrix), matrix))
                }
            };
            let Some((form, matrix)) = proposal else {
                return Ok(self.locator.decide(&ball, wall_sides));
            };
            self.locator.stable =
                StableForm::near_domain(form, self.locator.stable.is_squarefree());
            self.moves.push(matrix);
        }
        Ok(None)
    }
}

/// A diagonal matrix that maps the domain to itself and the form to an earlier one, if there is one:
/// −1 in odd degree, or the reflection x ↦ −x of GL2(Z).
fn sign_change(form: &impl ExactForm, group: Group) -> Option<Matrix> {
    let (skipped, step, diagonal) = match group {
        Group::General => (1, 2, [[-1, 0], [0, 1]]),
        _ if form.degree() % 2 == 1 => (0, 1, [[-1, 0], [0, -1]]),
        _ => return None,
    };
    let first_changed = form
        .numerators()
        .iter()
        .skip(skipped)
        .step_by(step)
        .find(|x| !form.numbers().is_zero(x))?;
    form.is_negative(first_changed).then(|| diagonal.into())
}

/// F·γ and γ, followed by the [`sign_change`].
fn image<F: ExactForm>(form: &F, matrix: &Matrix, group: Group) -> (F, Matrix) {
    let moved = form.moved(matrix);
    match sign_change(&moved, group) {
        Some(signs) => (moved.moved(&signs), matrix.mul(&signs, form.ring())),
        None => (moved, matrix.clone()),
    }
}

impl Path {
    /// The fields of a reduction from `input` to `form`.
    pub fn record<'a>(&'a self, input: &'a Form, form: &'a Form) -> Record<'a> {
        self.verdict.extend_record(reduction_record("covariant", input, form, &self.matrix))
    }

    /// Ends the text of a reduction with the measures before and after, and what was proved.
    pub fn conclude<'a>(&'a self, text: Record<'a>, input: &Form, form: &Form) -> Record<'a> {
        self.verdict.conclude(with_measures(text, input, form))
    }
}

impl CovariantReduction {
    /// The form that was given.
    pub fn input(&self) -> &Form {
        &self.input
    }

    /// The reduced form.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The matrix, of determinant 1, with `form` = `input`·`matrix`.
    pub fn matrix(&self) -> &Matrix {
        &self.path.matrix
    }

    /// An enclosure of the covariant of the reduced form.
    pub fn z(&self) -> &PointEnclosure {
        &self.path.verdict.z
    }

    /// Where that covariant is proved to be.
    pub fn position(&self) -> Position {
        self.path.verdict.position
    }

    /// For [`Position::NearBoundary`], an enclosure of the hyperbolic distance to the wall.
    pub fn distance(&self) -> Option<&Enclosure> {
        self.path.verdict.distance.as_ref()
    }

    /// The bits of precision that the proof took: 53 if binary64 sufficed.
    pub fn precision(&self) -> u32 {
        self.path.verdict.ball.bits
    }
}

impl Report for CovariantReduction {
    fn record(&self) -> Record<'_> {
        self.path.record(&self.input, &self.form)
    }

    fn text(&self) -> Record<'_> {
        let text = reduction_text(&self.input, &self.form, self.matrix());
        self.path.conclude(text, &self.input, &self.form)
    }

    fn is_proved(&self) -> bool {
        self.position() != Position::NearBoundary
    }

    fn certify(&self) -> Option<Certificate> {
        let evidence = self.path.verdict.evidence(self.input.ring, &self.path.moves);
        self.record().certify(FORM_KIND, &evidence)
    }
}
