//! Whether two forms share an orbit. The least form of an orbit is canonical, so it decides.

use super::Form;
use super::minimum::{Reduction, reduce_under};
use crate::certificate::Certificate;
use crate::certificate::equivalence::{Evidence, KIND};
use crate::certificate::minimum::Measure;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::report::{Record, Report, Value};
use crate::ring::{Group, Matrix};
use crate::status::Status;

/// The answer of [`equivalent`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equivalence {
    first: Reduction,
    second: Form,
    /// Why the second form is in another orbit, unless its degree or a repeated root says so.
    elsewhere: Option<Reduction>,
    matrix: Option<Matrix>,
    automorphisms: Option<Vec<Matrix>>,
}

/// Decides whether `second` = `first`·γ for some γ in the group, and finds the automorphisms of `first`.
///
/// ```
/// use sl2red::{Form, Group, Limits, equivalent};
///
/// let (first, second) = (Form::from_integers([1, 0, 1, 0, 2])?, Form::from_integers([4, 6, 7, 4, 1])?);
/// let answer = equivalent(&first, &second, Group::Special, &Limits::default())?;
/// assert_eq!(first.act(answer.matrix().unwrap())?, second);
/// assert_eq!(answer.automorphisms().unwrap().len(), 2);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// Unless the forms are stable, within the limits and over one ring. If the search reaches
/// [`Limits::effort`] with no matrix found, the kind is [`Limit`](crate::ErrorKind::Limit).
pub fn equivalent(
    first: &Form,
    second: &Form,
    group: Group,
    limits: &Limits,
) -> Result<Equivalence> {
    let ring = first.ring;
    if second.ring != ring {
        return Err(Error::input(format!(
            "the forms are over different rings, {ring} and {}",
            second.ring
        )));
    }
    let least = |form: &Form, which| {
        reduce_under(group, form, Measure::Size, limits).map_err(|error| error.within(which))
    };
    let back = |reduction: &Reduction| reduction.matrix().inverse(ring).expect("it is in GL2");
    let one = least(first, "first form")?;
    let (mut matrix, mut elsewhere) = (None, None);
    if first == second {
        matrix = Some(Matrix::identity());
    } else if first.degree() == second.degree()
        && first.largest_multiplicity() == second.largest_multiplicity()
    {
        let other = least(second, "second form")?;
        if one.form() == other.form() {
            matrix = Some(one.matrix().mul(&back(&other), ring));
        } else if one.is_minimal() && other.is_minimal() {
            elsewhere = Some(other);
        } else {
            return Err(Error::limit(
                "undecided: the search for the least forms reached its limit (--max-effort)",
            ));
        }
    }
    let inverse = back(&one);
    let automorphisms = one
        .is_minimal()
        .then(|| one.orbit.matrices.iter().map(|m| m.mul(&inverse, ring)).collect());
    Ok(Equivalence { first: one, second: second.clone(), elsewhere, matrix, automorphisms })
}

impl Equivalence {
    /// The two forms that were given.
    pub fn input(&self) -> [&Form; 2] {
        [self.first.input(), &self.second]
    }

    /// A matrix with `second` = `first`·`matrix`, or `None` if it is proved that there is none.
    pub fn matrix(&self) -> Option<&Matrix> {
        self.matrix.as_ref()
    }

    /// Every γ of the group with `first`·γ = `first`, starting with the identity; or `None` if a
    /// limit was reached before the list was complete.
    pub fn automorphisms(&self) -> Option<&[Matrix]> {
        self.automorphisms.as_deref()
    }

    /// The certificate of all that the result claims.
    pub fn certificate(&self) -> Certificate {
        let evidence = |reduction: &Reduction| reduction.orbit.evidence(reduction.input());
        let first = self.first.is_minimal().then(|| evidence(&self.first));
        Certificate::new(
            KIND,
            self.to_json(),
            &Evidence { first, second: self.elsewhere.as_ref().map(evidence) },
        )
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }
}

impl Report for Equivalence {
    fn record(&self) -> Record<'_> {
        let ring = self.second.ring;
        let list = |matrices| {
            Value::list(<[Matrix]>::iter(matrices).map(|matrix| Value::matrix(ring, matrix)))
        };
        Record::new()
            .with("ring", ring)
            .with("group", self.first.orbit.group.name())
            .with("first", self.first.input())
            .with("second", &self.second)
            .with("equivalent", self.matrix.is_some())
            .with_some("matrix", self.matrix().map(|matrix| Value::matrix(ring, matrix)))
            .with_some("first_least", self.elsewhere.as_ref().map(|_| self.first.form()))
            .with_some("second_least", self.elsewhere.as_ref().map(Reduction::form))
            .with_some("automorphism_count", self.automorphisms().map(<[Matrix]>::len))
            .with_some("automorphisms", self.automorphisms().map(list))
    }

    fn text(&self) -> Record<'_> {
        let mut text = self.record();
        text.fields.retain(|(name, _)| {
            !matches!(*name, "group" | "automorphism_count")
                && (*name != "ring" || !self.second.ring.is_integers())
        });
        let group = self.first.orbit.group.over(self.second.ring);
        let mut proved = match self.matrix {
            Some(_) => format!("second = first*matrix, under {group}"),
            None => format!("no matrix of {group} takes the first form to the second"),
        };
        if let Some(automorphisms) = self.automorphisms() {
            proved +=
                &format!("; the first form's automorphism group has order {}", automorphisms.len());
        }
        text.with("proved", proved)
    }

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }

    fn status(&self) -> Status {
        if self.matrix.is_some() { Status::Done } else { Status::Refuted }
    }
}
