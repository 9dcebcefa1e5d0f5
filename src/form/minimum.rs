//! The form of least size or height in an orbit.

use super::Form;
use super::canonical::{Canonical, first_form};
use super::orbit::Orbit;
use super::report::{reduction_record, reduction_text, with_measures};
use crate::certificate::Certificate;
use crate::certificate::minimum::{Evidence, FORM_KIND, Measure};
use crate::certificate::sentence;
use crate::error::Result;
use crate::limits::Limits;
use crate::report::{Record, Report, Value, phrase, rows};
use crate::ring::arithmetic::compute;
use crate::ring::{Group, Matrix, Ring};
use crate::search::Tree;
use crate::status::Status;

/// The least form of an orbit, from [`reduce`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    input: Form,
    form: Form,
    pub(crate) orbit: Minimisers,
}

/// How a least form was reached, and why none is less.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Minimisers {
    pub by: Measure,
    pub group: Group,
    /// The matrices from the input to the result. If there is a cover, these are all there are.
    pub matrices: Vec<Matrix>,
    /// From the input to the form that the cover is about.
    pub to_start: Matrix,
    pub cover: Option<Tree>,
}

/// The form of least size or height in the orbit of `form` under SL2 of its ring.
///
/// Ties go to the lesser value of the other measure, then to the lexicographically least list of
/// |aₖ|, and then to the lexicographically greatest list of coefficients, so the result depends only
/// on the orbit. If the search reaches [`Limits::effort`], the best form
/// found is returned with [`Reduction::is_minimal`] false.
///
/// ```
/// use sl2red::{Form, Limits, Measure, reduce, verify};
///
/// let limits = Limits::default();
/// let cubic = Form::from_integers([-2, 2, 3, 127])?;
/// let least = reduce(&cubic, Measure::Size, &limits)?;
/// assert_eq!(least.form().size(), 8266);
/// assert_eq!(&cubic.act(least.matrix())?, least.form());
/// assert!(verify(&least.certificate(), &limits).is_ok());
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// If the form is unstable, its degree or digits are beyond the limits, or the measure is one of curves.
pub fn reduce(form: &Form, by: Measure, limits: &Limits) -> Result<Reduction> {
    reduce_under(Group::Special, form, by, limits)
}

pub(crate) fn reduce_under(
    group: Group,
    input: &Form,
    by: Measure,
    limits: &Limits,
) -> Result<Reduction> {
    by.require_for(false)?;
    input.require_searchable(limits)?;
    let (form, orbit) = least_form(input, by, group, limits);
    Ok(Reduction { input: input.clone(), form, orbit })
}

/// The canonical form of a form that is known to be [searchable](Form::require_searchable).
pub(crate) fn least_form(
    input: &Form,
    by: Measure,
    group: Group,
    limits: &Limits,
) -> (Form, Minimisers) {
    let Orbit(found) = Orbit::search(input, by, None, limits);
    let Canonical { numerators, matrices, .. } =
        compute!(input.ring, first_form(&found, group, None));
    let orbit = Minimisers { by, group, matrices, to_start: found.to_start, cover: found.cover };
    (input.with_numerators(numerators), orbit)
}

impl Reduction {
    /// The form that was given.
    pub fn input(&self) -> &Form {
        &self.input
    }

    /// The least form.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The matrix, of determinant 1, with `form` = `input`·`matrix`.
    pub fn matrix(&self) -> &Matrix {
        &self.orbit.matrices[0]
    }

    /// Whether the form is proved to be the least. It is, unless a limit was reached.
    pub fn is_minimal(&self) -> bool {
        self.orbit.cover.is_some()
    }
}

impl Minimisers {
    pub fn evidence(&self, input: &Form) -> Evidence {
        let ring = input.ring;
        let onward = self.to_start.adjugate().mul(&self.matrices[0], ring);
        Evidence {
            moves: [rows(ring, &self.to_start), rows(ring, &onward)],
            cover: self.cover.as_ref().map(Tree::cover),
        }
    }

    pub fn status(&self) -> Status {
        if self.cover.is_some() { Status::Done } else { Status::Undecided }
    }

    /// The fields of a reduction from `input` to `form`.
    pub fn record<'a>(&'a self, input: &'a Form, form: &'a Form) -> Record<'a> {
        reduction_record(self.by.name(), input, form, &self.matrices[0])
            .with_costs(self.by, || [input, form].map(|x| x.cost(self.by).into()))
            .with("minimal", self.cover.is_some())
    }

    /// Ends the text of a reduction with the measures before and after, and what was proved.
    pub fn conclude<'a>(&self, text: Record<'a>, input: &Form, form: &Form) -> Record<'a> {
        let costs = || [input, form].map(|x| x.cost(self.by).into());
        let text = with_measures(text, input, form).with_row_of_costs(self.by, costs);
        let claim = claim(self.group, input.ring, self.by);
        if self.cover.is_some() {
            text.with("proved", claim)
        } else {
            conclude_cut_short(text, claim)
        }
    }
}

/// That a form is least under SL2, or the form of a curve under GL2.
pub(super) fn claim<'a>(group: Group, ring: Ring, by: Measure) -> Value<'a> {
    let [before, after] = sentence::Orbit::row(group == Group::General);
    phrase![before, group.over(ring), after, by.name()]
}

/// Ends the text of a search that did not prove its claim.
pub(super) fn conclude_cut_short<'a>(text: Record<'a>, claim: Value<'a>) -> Record<'a> {
    text.with("proved", sentence::EQUIVALENT_TO_INPUT)
        .with("NOT proved", claim)
        .with("reason", "the search reached its limit on boxes (--max-effort) or on memory")
}

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        self.orbit.record(&self.input, &self.form)
    }

    fn text(&self) -> Record<'_> {
        let text = reduction_text(&self.input, &self.form, self.matrix());
        self.orbit.conclude(text, &self.input, &self.form)
    }

    fn certify(&self) -> Option<Certificate> {
        self.record().certify(FORM_KIND, &self.orbit.evidence(&self.input))
    }

    fn status(&self) -> Status {
        self.orbit.status()
    }
}
