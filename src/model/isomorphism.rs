//! Whether two models are models of one curve or form. The best model is canonical, so it decides.

use super::admissible::Scalings;
use super::change::{Change, Move};
use super::domain::{Domain, compute};
use super::{Model, Options, Reduction, minimise};
use crate::arith::integer::Checked;
use crate::certificate::Certificate;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{EQUIVALENCE_KIND, ISOMORPHISM_KIND, IsomorphismEvidence};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::limits::Limits;
use crate::report::{Record, Report};
use crate::status::Status;

/// The answer of [`isomorphism`].
#[derive(Clone, Debug)]
pub struct Isomorphism {
    first: Model,
    second: Model,
    scalings: Scalings,
    change: Option<Change>,
    /// The best models, if it is they that tell the two apart.
    best: Option<Box<[Reduction; 2]>>,
}

/// Decides whether two curves are isomorphic over the field, or with [`Options::twist`] whether one is a
/// quadratic twist y² = t·F of the other, y² = F; or whether two forms are equivalent under GL2 of the field and scaling.
///
/// In genus 1 it compares the models y² = quartic, which are curves with a map of degree 2 to P¹. Two of
/// them may be told apart although the curves alone are isomorphic.
///
/// ```
/// use sl2red::model::{Model, Options, isomorphism};
/// use sl2red::{Curve, Limits};
///
/// let [one, other] = ["y^2 = x^5 + 1", "y^2 = 3x^5 + 3"].map(|x| Model::from(x.parse::<Curve>().unwrap()));
/// let (mut options, limits) = (Options::default(), Limits::default());
/// assert!(isomorphism(&one, &other, &options, &limits)?.change().is_none());
/// options.twist = true;
/// let answer = isomorphism(&one, &other, &options, &limits)?;
/// assert_eq!(*answer.change().unwrap().twist().unwrap(), 3);
/// # Ok::<(), sl2red::Error>(())
/// ```
///
/// # Errors
/// As [`minimise`], and if the two are over different bases or only one is a curve. If a limit leaves the
/// question undecided, the error is of the kind [`Limit`](crate::ErrorKind::Limit).
pub fn isomorphism(
    first: &Model,
    second: &Model,
    options: &Options,
    limits: &Limits,
) -> Result<Isomorphism> {
    first.require_like(second)?;
    let options = &Options { by: Measure::Size, ..options.clone() };
    let noun = if first.equation.is_some() { "curve" } else { "form" };
    let best = |model, which| {
        minimise(model, options, limits)
            .map_err(|error| error.within(format_args!("{which} {noun}")))
    };
    Isomorphism::decide([best(first, "first")?, best(second, "second")?])
}

impl Isomorphism {
    pub(crate) fn decide(best: [Reduction; 2]) -> Result<Isomorphism> {
        let [one, other] = &best;
        let (first, second, scalings) = (one.input.clone(), other.input.clone(), one.scalings);
        let mut answer = Isomorphism { first, second, scalings, change: None, best: None };
        if one.model.form == other.model.form {
            answer.change = Some(compute!(exactly & one.input.base, through(one, other)));
        } else if one.input.degree() == other.input.degree() {
            if let Some(open) = best.iter().find(|best| !best.is_minimal()) {
                let reasons = open.reasons().join("; ");
                return Err(Error::limit(format!(
                    "undecided: the best models found differ, but {reasons}"
                )));
            }
            answer.best = Some(best.into());
        }
        Ok(answer)
    }

    /// The first model.
    pub fn first(&self) -> &Model {
        &self.first
    }

    /// The second model.
    pub fn second(&self) -> &Model {
        &self.second
    }

    /// A change from the first model to the second, or `None` if it is proved that there is none.
    pub fn change(&self) -> Option<&Change> {
        self.change.as_ref()
    }

    /// The certificate of the answer.
    pub fn certificate(&self) -> Certificate {
        let kind =
            if self.scalings == Scalings::Form { EQUIVALENCE_KIND } else { ISOMORPHISM_KIND };
        let field = self.first.base.field().map(Field::evidence);
        let reductions = self.best.as_ref().map(|best| best.each_ref().map(Reduction::certificate));
        Certificate::new(kind, self.to_json(), &IsomorphismEvidence { field, reductions })
    }

    /// The result as the JSON object that the command line prints.
    pub fn to_json(&self) -> String {
        self.record().to_json()
    }

    fn answer_name(&self) -> &'static str {
        if self.scalings == Scalings::Form { "equivalent" } else { "isomorphic" }
    }

    fn least(&self, k: usize) -> Option<&Model> {
        self.best.as_ref().map(|best| &best[k].model)
    }

    /// What is proved, in words.
    pub(crate) fn statement(&self) -> String {
        let (field, is_found) = (self.first.base.field_name(), self.change.is_some());
        let claim = match (self.scalings, is_found) {
            (Scalings::Form, true) => "the second form is a multiple of the first times a matrix ",
            (Scalings::Form, false) => {
                "no multiple of the first form times a matrix is the second "
            }
            (Scalings::Curve, true) => "the curves are isomorphic ",
            (Scalings::Twists, true) => {
                "the second curve is a quadratic twist y^2 = t*F of the first "
            }
            (Scalings::Curve, false) if self.is_about_quartics() => {
                "the quartic models are not equivalent "
            }
            (Scalings::Curve, false) => "the curves are not isomorphic ",
            (Scalings::Twists, false) if self.is_about_quartics() => {
                "no quadratic twist y^2 = t*F of the first quartic model is equivalent to the second "
            }
            (Scalings::Twists, false) => {
                "no quadratic twist y^2 = t*F of the first curve is isomorphic to the second "
            }
        };
        format!("{claim}over {field}")
    }

    fn is_about_quartics(&self) -> bool {
        [&self.first, &self.second].iter().all(|model| model.genus() == Some(1))
    }
}

/// The change from one input to the best model that they share, and back to the other.
fn through<R: Domain>(ring: R, one: &Reduction, other: &Reduction) -> Checked<Change> {
    let exponent = one.input.degree() / one.scalings.power();
    let [there, back] = [one, other].map(|x| Move::import(ring, &x.change.matrix, &x.change.root));
    let total = there?.then(&back?.inverse(ring, exponent)?, ring)?.primitive(ring, exponent)?;
    let h = other.input.equation.as_ref().map(|[_, h]| h);
    Change::new(ring, &one.input, h, &total.with_positive_root(ring, one.scalings)?, one.scalings)
}

impl Report for Isomorphism {
    fn record(&self) -> Record<'_> {
        let Isomorphism { first, second, .. } = self;
        let record = first
            .base
            .record()
            .with("first", first.form_value())
            .with("second", second.form_value());
        let record = second.record_equation(
            first.record_equation(record, ["first_f", "first_h"]),
            ["second_f", "second_h"],
        );
        let mut record = record
            .with_some("twists", first.genus().map(|_| self.scalings == Scalings::Twists))
            .with(self.answer_name(), self.change.is_some())
            .with_some("first_least", self.least(0).map(Model::form_value))
            .with_some("second_least", self.least(1).map(Model::form_value));
        if let Some(change) = &self.change {
            record = change.record_of_y(change.record(record));
        }
        record
    }

    fn text(&self) -> Record<'_> {
        let mut text = (self.first.base.text())
            .with("first", self.first.value())
            .with("second", self.second.value())
            .with(self.answer_name(), self.change.is_some())
            .with_some("first_least", self.least(0).map(Model::value))
            .with_some("second_least", self.least(1).map(Model::value));
        if let Some(change) = &self.change {
            text = change.text(text);
        }
        let caveat = "in genus 1 this compares the quartic models, not the abstract curves: those may be \
                      isomorphic even if the models are not";
        text.with("proved", self.statement())
            .with_some("note", self.is_about_quartics().then_some(caveat))
    }

    fn certify(&self) -> Option<Certificate> {
        Some(self.certificate())
    }

    fn status(&self) -> Status {
        if self.change.is_some() { Status::Done } else { Status::Refuted }
    }
}
