//! A reduction as fields and as text.

use std::borrow::Cow;

use rug::Integer;

use super::orbits::Cover;
use super::{Model, Reduction};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::Overflow;
use crate::base::{Coordinates, to_matrix};
use crate::certificate::Certificate;
use crate::certificate::field_minimum;
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{CURVE_KIND, FORM_KIND, GENERAL, GENERAL_OVER_Q, INTEGRAL};
use crate::certificate::sentence::{self, Best, EQUIVALENT_TO_INPUT, Models, field};
use crate::error::with_flags;
use crate::form::report::with_measures;
use crate::report::{Operator, Record, Report, Value, phrase};
use crate::ring::{Matrix, Ring};
use crate::search::Tree;
use crate::status::Status;

/// The group of the ring of a number field.
pub(crate) const UNIMODULAR: Value = Value::Symbol("GL2(O_K)", r"\mathrm{GL}_2(\mathcal{O}_K)");

impl Model {
    /// The words for its models under these scalings.
    pub(crate) fn class(&self, scalings: Scalings) -> Models {
        Models {
            scalings,
            are_quartics: self.genus() == Some(1),
            is_over_q: self.base.is_integers(),
        }
    }

    /// Adds the size, and the squared height if the base has one, under these names.
    fn with_measures<'a>(
        &self,
        record: Record<'a>,
        [size, height]: [&'static str; 2],
    ) -> Record<'a> {
        match self.to_form().map(|form| form.measures()) {
            Some(measures) => record.with(size, measures.0).with(height, measures.1),
            None => record.with(size, self.cost(Measure::Size)),
        }
    }

    /// Adds f and h, if it is a curve, under these names.
    pub(crate) fn record_equation<'a>(
        &'a self,
        record: Record<'a>,
        names: [&'static str; 2],
    ) -> Record<'a> {
        let lists = names.into_iter().zip(self.equation.iter().flatten());
        lists.fold(record, |record, (name, list)| {
            record.with(name, self.base.polynomial_value("x", Cow::Borrowed(list)))
        })
    }

    pub(crate) fn form_value(&self) -> Value<'static> {
        self.base.form_value(&self.form)
    }
}

impl Report for Reduction {
    fn record(&self) -> Record<'_> {
        let Reduction { input, model, change, primes, .. } = self;
        let base = &model.base;
        let group = match primes {
            Some(_) if base.is_integers() => GENERAL_OVER_Q,
            Some(_) => GENERAL,
            None => INTEGRAL,
        };
        // The least form of an orbit over a field names no group, and has the field last.
        let (first, last) = match self.discriminants {
            Some(_) => (base.record().with("group", group), None),
            None => (Record::new(), base.number_field().map(|field| field.record())),
        };
        let record = (first.with("by", self.by.name()))
            .with("input", input.form_value())
            .with("form", model.form_value());
        let record = input
            .with_measures(record.then(change.record()), ["input_size", "input_height_squared"]);
        let discriminant = |k: usize| self.discriminants.as_ref().map(|x| base.scalar_value(&x[k]));
        let mut record = (model.with_measures(record, ["size", "height_squared"]))
            .with_costs(self.by, || self.costs())
            .with_some("input_discriminant", discriminant(0))
            .with_some("discriminant", discriminant(1))
            .with("minimal", self.is_minimal())
            .with_some("size_lower", self.size_lower())
            .with_some("field", last);
        if let Some(primes) = primes {
            let list = |list: &[Coordinates]| {
                Value::list(list.iter().map(|x| base.value(x, Integer::ONE)))
            };
            let is_walked = self.smallest().is_none() || self.is_minimal();
            record = record
                .with_some("any_discriminant", self.smallest().map(|_| true))
                .with_some("lattices", self.smallest().is_none().then_some(&primes.lattices))
                .with_some(
                    "discriminant_minimal",
                    is_walked.then(|| self.is_discriminant_minimal()),
                )
                .with("probable_primes", list(&primes.probable))
                .with("unfactored", list(&primes.unfactored));
            let norms = self.discriminant_norms().into_iter().flatten().map(Value::from);
            record
                .fields
                .extend(["discriminant_norm", "minimal_ideal_norm"].into_iter().zip(norms));
        }
        let record =
            input.record_equation(record.with_some("genus", input.genus()), ["input_f", "input_h"]);
        let models =
            self.models.as_ref().map(|list| Value::list(list.iter().map(Reduction::listed)));
        change.record_of_y(model.record_equation(record, ["f", "h"])).with_some("models", models)
    }

    fn text<'a>(&'a self) -> Record<'a> {
        let Reduction { input, model, .. } = self;
        let base = &model.base;
        let discriminants =
            self.discriminants.as_ref().map(|both| both.each_ref().map(|x| base.scalar_value(x)));
        let text = self
            .change
            .text(base.text().with("input", input.value()).with("result", model.value()));
        let text = text.with_some("discriminant", discriminants.map(|both| Operator::To.of(both)));
        let ideal =
            |[norm, least]: [Integer; 2]| match self.primes.as_ref().is_some_and(|x| x.excess == 1)
            {
                true => phrase!["norm ", least, ", which this equation reaches"],
                false => {
                    phrase!["norm ", least, ", which no equation reaches; this one has norm ", norm]
                }
            };
        let norms = self
            .discriminant_norms()
            .filter(|_| !base.is_principal() && self.is_discriminant_minimal());
        let text = text.with_some("minimal ideal", norms.map(ideal));
        let text = match (input.to_form(), model.to_form()) {
            (Some(input), Some(form)) => with_measures(text, &input, &form),
            _ => text.with("size", Operator::To.of([input, model].map(|x| x.cost(Measure::Size)))),
        };
        let row = |x: &'a Reduction| {
            let name = sentence::cost(self.by);
            phrase![
                x.model.value(),
                ", of ",
                name,
                " ",
                x.model.cost(self.by),
                ", by ",
                base.matrix_value(&x.change.matrix, Integer::ONE)
            ]
        };
        let mut text = (text.with_row_of_costs(self.by, || self.costs()))
            .with_some("lattices", self.lattices().filter(|_| self.smallest().is_none()))
            .with_some("models", self.models.as_ref().map(|list| Value::list(list.iter().map(row))))
            .with("proved", self.sentence(true));
        if !self.is_minimal() {
            text = text
                .with_some("size at least", self.size_lower())
                .with("NOT proved", self.sentence(false));
            for reason in self.reasons() {
                text = text.with("reason", with_flags(&reason));
            }
        }
        text
    }

    fn certify(&self) -> Option<Certificate> {
        if let (Some(field), None) = (self.model.base.field_evidence(), &self.discriminants) {
            let cover = self.best.covers.first().and_then(Cover::balls);
            let evidence =
                field_minimum::Evidence { field, cover, bounded: self.size_lower().is_some() };
            return self.record().certify(field_minimum::KIND, &evidence);
        }
        let kind = if self.input.equation.is_some() { CURVE_KIND } else { FORM_KIND };
        self.record().certify(kind, &self.evidence())
    }

    fn status(&self) -> Status {
        if self.is_minimal() { Status::Done } else { Status::Undecided }
    }
}

impl Reduction {
    fn costs(&self) -> [Value<'static>; 2] {
        [&self.input, &self.model].map(|x| x.cost(self.by))
    }

    /// Its fields as one of several models of an input.
    fn listed(&self) -> Record<'_> {
        let Reduction { model, change, .. } = self;
        let record = Record::new().with("form", model.form_value()).then(change.record());
        let mut record = model.with_measures(record, ["size", "height_squared"]);
        record.fields.extend(self.by.own_fields().map(|[_, name]| (name, model.cost(self.by))));
        let record =
            record.with("discriminant", model.base.scalar_value(&self.stated_discriminants()[1]));
        change.record_of_y(model.record_equation(record, ["f", "h"]))
    }

    /// What it proves, or else what a complete search would prove beyond that.
    fn sentence(&self, is_proved: bool) -> Value<'static> {
        let Some([_, discriminant]) = &self.discriminants else {
            return match is_proved && !self.is_minimal() {
                true => EQUIVALENT_TO_INPUT.into(),
                false => phrase![field::ROW[0], UNIMODULAR, field::ROW[1], self.by.name()],
            };
        };
        let (models, is_minimal) =
            (self.model.class(self.scalings), self.is_discriminant_minimal());
        let (by, is_least, is_singular) = (self.by, self.is_minimal(), discriminant.is_zero());
        let best = Best {
            by,
            is_least,
            is_minimal: self.primes.as_ref().map(|_| is_minimal),
            has_excess: self.primes.as_ref().is_some_and(|primes| primes.excess > 1),
            is_singular,
            any_discriminant: self.smallest().is_some(),
        };
        let mut row = if is_proved { models.row(best) } else { models.claim_row(best, is_minimal) };
        if let Some(count) =
            self.lattices().filter(|_| self.models.is_some() && is_proved == is_least)
        {
            row += &sentence::every_lattice(count);
        }
        row.into()
    }

    /// Why not all is proved, a sentence each.
    pub(crate) fn reasons(&self) -> Vec<String> {
        let Some(primes) = &self.primes else {
            let stop = self.best.stop.as_ref().filter(|_| self.discriminants.is_none());
            return vec![
                stop.map_or("the search reached its limit (Limits::effort)", |x| x.message())
                    .into(),
            ];
        };
        let probable = "passes the Baillie-PSW test, but is not proved to be prime";
        let doubts = [(&primes.probable, probable), (&primes.unfactored, "is not factored")];
        let reason = |(x, doubt): (&Coordinates, &str)| {
            let name = match self.model.base.order() {
                Some(order) if self.model.base.is_principal() => {
                    format!("an element of norm {}", order.norm(x).abs())
                }
                _ => primes
                    .below
                    .iter()
                    .find(|pair| pair.0 == *x)
                    .map_or(&x[0], |pair| &pair.1)
                    .to_string(),
            };
            let at_stake = match primes.may_fall.contains(x) {
                true => "a smaller discriminant",
                false => "further minimal lattices",
            };
            format!(
                "{name} {doubt}, and its factors may give {at_stake} (the option `primes`, Limits::factor_effort)"
            )
        };
        let moduli =
            doubts.into_iter().flat_map(|(list, doubt)| list.iter().map(move |x| (x, doubt)));
        let (searched, count) = (self.best.covers.len(), &primes.lattices);
        let cut_short = match &self.best.stop {
            Some(stop) => Some(format!(
                "the search of the {count} lattice(s) ended, since {}",
                stop.message()
            )),
            None if self.smallest().is_some() && *count <= searched => primes.probable.is_empty().then(|| {
                format!("the search ended after {searched} lattices, of increasing discriminants (Limits::effort)")
            }).filter(|_| primes.unfactored.is_empty()),
            None if *count > searched => Some(format!(
                "the search ended after {searched} of {count} lattices (Limits::effort)"
            )),
            None => None,
        };
        moduli.map(reason).chain(cut_short).collect()
    }

    /// The cover of the orbit of the result over Z or an order, and the way from its start to the result.
    pub(crate) fn search(&self) -> Option<(Ring, &Tree, Matrix)> {
        let (lattice, &Cover::Boxes(ring, ref to_start, ref tree)) =
            self.orbits().nth(self.best.source)?
        else {
            return None;
        };
        let start = to_matrix(ring, lattice.matrix.clone()).mul(to_start, ring);
        let onward = start.adjugate().mul(&to_matrix(ring, self.best.matrix.clone()), ring);
        let onward =
            onward.try_map(|x| ring.exact().quotient(x, &start.determinant(ring))?.ok_or(Overflow));
        Some((ring, tree, onward.ok()?))
    }
}
