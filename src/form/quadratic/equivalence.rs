//! Whether two quadratic forms share an orbit, and the automorphisms of the first.

use super::Signature;
use super::cycle::{self, Link};
use super::triple::Triple;
use crate::certificate::Certificate;
use crate::certificate::quadratic::{EQUIVALENCE_KIND, Reductions};
use crate::error::{Error, Result};
use crate::form::Form;
use crate::limits::Limits;
use crate::report::{self, Record, Report, Value};
use crate::ring::{Group, Matrix, Ring};
use crate::status::Status;

const Z: Ring = Ring::INTEGERS;

/// Decides whether two quadratic forms over Z are in one orbit of the group.
///
/// ```
/// use sl2red::{Form, Group, Limits, form::quadratic};
///
/// let (f, g) = (Form::from_integers([2, 1, 3])?, Form::from_integers([2, -1, 3])?);
/// let limits = Limits::default();
/// assert!(quadratic::equivalent(&f, &g, Group::Special, &limits)?.matrix().is_none());
/// assert!(quadratic::equivalent(&f, &g, Group::General, &limits)?.matrix().is_some());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If a form is not of degree 2 over Z or has discriminant 0, or if the forms are indefinite and
/// `limits.effort` steps along their cycles do not decide.
pub fn equivalent(
    first: &Form,
    second: &Form,
    group: Group,
    limits: &Limits,
) -> Result<Equivalence> {
    let (f, g) = (Triple::new(first)?, Triple::new(second)?);
    let invariants =
        |form: &Form, f: &Triple| (form.denominator().clone(), f.content(), f.discriminant());
    let comparable = invariants(first, &f) == invariants(second, &g);
    let reduce = |form: Triple| {
        let (reduced, word) = form.reduced();
        (reduced, word.product())
    };
    let (mirror, reflection) = reduce(f.mirrored());
    let reflection = Matrix::from([[1, 0], [0, -1]]).mul(&reflection, Z);
    let ((f, to_f), (g, to_g)) = (reduce(f), reduce(g));
    // The orbit under GL2 is that of f under SL2, together with that of its mirror image.
    let (starts, to_start) = ([f, mirror], [&to_f, &reflection]);
    let searched = &starts[..if group == Group::Special { 1 } else { 2 }];
    let link = if comparable { cycle::link(searched, &g, limits.effort) } else { Link::Absent };
    let matrix = match link {
        Link::Found(index, way) => Some(to_start[index].mul(&way, Z).mul(&to_g.adjugate(), Z)),
        Link::Absent => None,
        Link::Unknown => {
            return Err(Error::limit(format!(
                "the forms do not meet, and their cycles do not close, in {} steps (Limits::effort)",
                limits.effort
            )));
        }
    };
    // A cycle of n forms has an automorphism of about n/2 digits.
    let steps = limits.effort.min(limits.digits as u64);
    let automorphisms = Automorphisms::of(searched, to_start, steps);
    let (first, second, reductions) = (first.clone(), second.clone(), [to_f, reflection, to_g]);
    Ok(Equivalence { first, second, group, matrix, automorphisms, reductions })
}

/// The matrices γ of a group with F·γ = F.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automorphisms {
    /// Their number, or `None` if there are infinitely many.
    pub order: Option<usize>,
    /// Matrices that generate them.
    pub generators: Vec<Matrix>,
}

impl Automorphisms {
    /// Of the form that `to_reduced[0]` takes to `reduced[0]`. A second entry is its mirror image.
    fn of(reduced: &[Triple], to_reduced: [&Matrix; 2], steps: u64) -> Option<Automorphisms> {
        let Triple { a, b, c } = &reduced[0];
        let minus_one = Matrix::from([[-1, 0], [0, -1]]);
        let (mut order, proper) = match reduced[0].signature() {
            Signature::Indefinite => (None, vec![minus_one, cycle::period(&reduced[0], steps)?]),
            Signature::Split => (Some(2), vec![minus_one]),
            _ if a == c && a == b => (Some(6), vec![Matrix::from([[0, -1], [1, 1]])]),
            _ if a == c && b.is_zero() => (Some(4), vec![Matrix::from([[0, -1], [1, 0]])]),
            _ => (Some(2), vec![minus_one]),
        };
        let back = to_reduced[0].adjugate();
        let pulled_back = |to: &Matrix, way: &Matrix| to.mul(way, Z).mul(&back, Z);
        let mut generators: Vec<_> = proper.iter().map(|m| pulled_back(to_reduced[0], m)).collect();
        if reduced.len() > 1
            && let Link::Found(_, way) = cycle::link(&reduced[1..], &reduced[0], steps)
        {
            generators.push(pulled_back(to_reduced[1], &way));
            order = order.map(|order| 2 * order);
        }
        Some(Automorphisms { order, generators })
    }
}

/// Whether two quadratic forms share an orbit, from [`equivalent`].
#[derive(Clone, Debug)]
pub struct Equivalence {
    first: Form,
    second: Form,
    group: Group,
    matrix: Option<Matrix>,
    automorphisms: Option<Automorphisms>,
    reductions: [Matrix; 3],
}

impl Equivalence {
    /// The two forms that were given.
    pub fn input(&self) -> [&Form; 2] {
        [&self.first, &self.second]
    }

    /// A matrix of the group with second = first·matrix, or `None` if there is proved to be none.
    pub fn matrix(&self) -> Option<&Matrix> {
        self.matrix.as_ref()
    }

    /// The automorphisms of the first form in the group. They are not found if the form is
    /// indefinite and its cycle is longer than `limits.effort` or `limits.digits`.
    pub fn automorphisms(&self) -> Option<&Automorphisms> {
        self.automorphisms.as_ref()
    }

    fn generators(&self) -> Option<Value<'_>> {
        let generators = &self.automorphisms.as_ref()?.generators;
        Some(Value::list(generators.iter().map(|m| Value::matrix(Z, m))))
    }
}

impl Report for Equivalence {
    fn record(&self) -> Record<'_> {
        Record::new()
            .with("ring", Z)
            .with("group", self.group.name())
            .with("first", &self.first)
            .with("second", &self.second)
            .with("equivalent", self.matrix.is_some())
            .with_some("matrix", self.matrix.as_ref().map(|m| Value::matrix(Z, m)))
            .with_some("automorphism_generators", self.generators())
            .with_some("automorphism_count", self.automorphisms.as_ref().and_then(|all| all.order))
    }

    fn text(&self) -> Record<'_> {
        let count = match self.automorphisms.as_ref().map(|all| all.order) {
            Some(Some(order)) => order.to_string(),
            Some(None) => "infinitely many".to_owned(),
            None => "not found: the cycle is too long (--max-effort, --max-digits)".to_owned(),
        };
        let proved = match self.matrix {
            Some(_) => format!("second = first*matrix, under {}(Z)", self.group.name()),
            None => format!("no matrix of {}(Z) takes the first to the second", self.group.name()),
        };
        Record::new()
            .with("first", &self.first)
            .with("second", &self.second)
            .with("equivalent", self.matrix.is_some())
            .with_some("matrix", self.matrix.as_ref().map(|m| Value::matrix(Z, m)))
            .with("automorphisms", count)
            .with_some("generated by", self.generators())
            .with("proved", proved)
    }

    fn certify(&self) -> Option<Certificate> {
        let [first, mirror, second] = self.reductions.each_ref().map(|m| report::rows(Z, m));
        self.record().certify(EQUIVALENCE_KIND, &Reductions { first, mirror, second })
    }

    fn status(&self) -> Status {
        if self.matrix.is_some() { Status::Done } else { Status::Refuted }
    }
}
