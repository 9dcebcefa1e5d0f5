//! A reduced form with square roots, as a result.

use super::RadicalForm;
use crate::arith::interval::Enclosure;
use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::certificate::radical::{COVARIANT_KIND, MINIMUM_KIND, MinimumEvidence, Search};
use crate::certificate::sentence;
use crate::error::Result;
use crate::form::covariant::coefficients::ExactForm;
use crate::form::covariant::reduction::{Path, reduce_stable};
use crate::form::covariant::{PointEnclosure, Position};
use crate::form::minimum::{claim, conclude_cut_short};
use crate::limits::Limits;
use crate::report::{Operator, Record, Report, Value, phrase, rows};
use crate::ring::{Group, Matrix};
use crate::search::Tree;
use crate::status::Status;

/// The significant digits of the enclosures that are printed.
const DIGITS: usize = 15;

/// A form of the orbit of a [`RadicalForm`], from [`reduce`](super::reduce) or [`reduce_by_covariant`].
#[derive(Clone, Debug)]
pub struct Reduction {
    input: RadicalForm,
    form: RadicalForm,
    matrix: Matrix,
    proof: Proof,
}

#[derive(Clone, Debug)]
pub(super) enum Proof {
    /// There is no search if it was cut short.
    Least {
        by: Measure,
        to_start: Matrix,
        search: Option<Box<Searched>>,
        gap: Option<Enclosure>,
    },
    Covariant(Box<Path>),
}

/// A search that ended. Its boxes are for the start times `frame`.
#[derive(Clone, Debug)]
pub(super) struct Searched {
    pub evidence: Search,
    pub boxes: Tree,
    pub frame: Matrix,
}

/// As [`covariant::reduce_by_covariant`](crate::form::covariant::reduce_by_covariant).
///
/// For a complex form over Z, the domain is where |Re t| ≤ ½ and |t|² + u² ≥ 1.
///
/// ```
/// use sl2red::Limits;
/// use sl2red::form::covariant::Position;
/// use sl2red::form::radical::reduce_by_covariant;
///
/// let reduced = reduce_by_covariant(&"[1, sqrt(2), sqrt(2), 1]".parse()?, &Limits::default())?;
/// assert_eq!(reduced.position(), Some(Position::Boundary));
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable, or a limit is reached.
pub fn reduce_by_covariant(form: &RadicalForm, limits: &Limits) -> Result<Reduction> {
    let (reduced, path) =
        reduce_stable(form, Group::Special, form.check_stability(limits)?, limits)?;
    Ok(Reduction::new(form, reduced, path.matrix.clone(), Proof::Covariant(path.into())))
}

impl Reduction {
    pub(super) fn new(
        input: &RadicalForm,
        form: RadicalForm,
        matrix: Matrix,
        proof: Proof,
    ) -> Self {
        Reduction { input: input.clone(), form, matrix, proof }
    }

    /// The form that was given.
    pub fn input(&self) -> &RadicalForm {
        &self.input
    }

    /// The reduced form.
    pub fn form(&self) -> &RadicalForm {
        &self.form
    }

    /// The matrix, of determinant 1, with `form` = `input`·`matrix`.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// Whether the form is proved to have the least size or height.
    pub fn is_minimal(&self) -> bool {
        matches!(self.proof, Proof::Least { search: Some(_), gap: None, .. })
    }

    /// For a near tie: an enclosure of the size, or squared height, less the least in the orbit.
    pub fn gap(&self) -> Option<&Enclosure> {
        match &self.proof {
            Proof::Least { gap, .. } => gap.as_ref(),
            Proof::Covariant(_) => None,
        }
    }

    /// For a reduction by the covariant, an enclosure of z of the reduced form.
    pub fn z(&self) -> Option<&PointEnclosure> {
        self.path().map(|path| &path.verdict.z)
    }

    /// For a reduction by the covariant, where that is proved to be.
    pub fn position(&self) -> Option<Position> {
        self.path().map(|path| path.verdict.position)
    }

    /// For [`Position::NearBoundary`], an enclosure of the hyperbolic distance to the wall.
    pub fn distance(&self) -> Option<&Enclosure> {
        self.path()?.verdict.distance.as_ref()
    }

    /// The boxes of the search, and the matrix from the form that they are for to the result.
    pub(crate) fn boxes(&self) -> Option<(&Tree, Matrix)> {
        let Proof::Least { to_start, search: Some(search), .. } = &self.proof else { return None };
        let ring = self.input.ring();
        Some((&search.boxes, to_start.mul(&search.frame, ring).adjugate().mul(&self.matrix, ring)))
    }

    fn path(&self) -> Option<&Path> {
        match &self.proof {
            Proof::Covariant(path) => Some(path),
            Proof::Least { .. } => None,
        }
    }

    /// The enclosures of the coefficients. Over Z, those of a real form have no imaginary part.
    fn coefficients(&self) -> impl Iterator<Item = (Enclosure, Option<Enclosure>)> {
        let is_complex = !self.form.ring().is_integers() || !self.form.is_real();
        self.form.enclosures(DIGITS).into_iter().map(move |[re, im]| (re, is_complex.then_some(im)))
    }
}

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        let ([input, _], [form, _], ring) =
            (self.input.printed(), self.form.printed(), self.input.ring());
        let [(input_size, input_height), (size, height)] =
            [&self.input, &self.form].map(|form| form.printed_measures(DIGITS));
        let coefficients = self.coefficients().map(|(re, im)| match im {
            Some(im) => Record::new().with("re", &re).with("im", &im).into(),
            None => Value::from(&re),
        });
        let by = match &self.proof {
            Proof::Least { by, .. } => by.name(),
            Proof::Covariant(_) => "covariant",
        };
        let record = Record::new()
            .with("ring", ring)
            .with("by", by)
            .with("input", input)
            .with("form", Value::list(coefficients))
            .with("exact_form", form)
            .with("matrix", Value::matrix(ring, &self.matrix))
            .with("input_size", input_size)
            .with("input_height_squared", input_height)
            .with("size", size)
            .with("height_squared", height);
        match self.path() {
            Some(path) => path.verdict.extend_record(record),
            None => record.with("minimal", self.is_minimal()).with_some("gap", self.gap()),
        }
    }

    fn text(&self) -> Record<'_> {
        let ([_, input], [_, form], ring) =
            (self.input.printed(), self.form.printed(), self.input.ring());
        let [(input_size, input_height), (size, height)] =
            [&self.input, &self.form].map(|form| form.printed_measures(DIGITS));
        let coefficients = self.coefficients().map(|(re, im)| match im {
            Some(im) => {
                phrase![&re, " + ", Operator::Product.of([(&im).into(), Value::symbol("i")])]
            }
            None => phrase![&re],
        });
        let text = Record::new()
            .with_some("ring", (!ring.is_integers()).then_some(ring))
            .with("input", input)
            .with("result", form)
            .with("coefficients", Value::list(coefficients))
            .with("matrix", Value::matrix(ring, &self.matrix))
            .with("size", Operator::To.of([input_size, size]))
            .with("height^2", Operator::To.of([input_height, height]));
        let (by, search, gap) = match &self.proof {
            Proof::Least { by, search, gap, .. } => (by, search, gap),
            Proof::Covariant(path) => return path.verdict.conclude(text),
        };
        let claim = claim(Group::Special, ring, *by);
        match (search, gap) {
            (None, _) => conclude_cut_short(text, claim),
            (_, None) => text.with("proved", claim),
            (_, Some(gap)) => {
                let (cost, [_, bound]) = (sentence::cost(*by), gap.bounds());
                text.with(
                    "proved",
                    phrase!["the ", cost, " is within ", bound, " of the least in the orbit"],
                )
                .with("NOT proved", claim)
                .with("reason", "a near tie, which needs more bits than --max-precision")
            }
        }
    }

    fn is_proved(&self) -> bool {
        self.position().map_or(self.is_minimal(), |position| position != Position::NearBoundary)
    }

    fn certify(&self) -> Option<Certificate> {
        let ring = self.input.ring();
        match &self.proof {
            Proof::Least { to_start, search, .. } => {
                let onward = to_start.adjugate().mul(&self.matrix, ring);
                let moves = [rows(ring, to_start), rows(ring, &onward)];
                let evidence = MinimumEvidence {
                    moves,
                    search: search.as_ref().map(|search| search.evidence.clone().into()),
                };
                self.record().certify(MINIMUM_KIND, &evidence)
            }
            Proof::Covariant(path) => {
                self.record().certify(COVARIANT_KIND, &path.verdict.evidence(ring, &path.moves))
            }
        }
    }

    fn status(&self) -> Status {
        match self.proof {
            Proof::Least { search: None, .. } => Status::Undecided,
            _ => Status::Done,
        }
    }
}
