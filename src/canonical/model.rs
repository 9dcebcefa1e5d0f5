//! Forms and curves over any base, under GL2 of its ring or of its field, and scaling.

use super::{Canonical, Equivalence, Searches};
use crate::certificate::Certificate;
use crate::certificate::field_minimum::{self, EquivalenceEvidence};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{
    CURVE_EQUIVALENCE_KIND, CurveEquivalenceEvidence, EQUIVALENCE_KIND, INTEGRAL, ISOMORPHISM_KIND,
    IsomorphismEvidence,
};
use crate::certificate::sentence::{self, Models};
use crate::error::Result;
use crate::field::{Number, NumberField};
use crate::limits::Limits;
use crate::model::{self, Change, Group, Model, Reduction, UNIMODULAR};
use crate::report::{Record, Report, Value, phrase};
use crate::status::Status;

impl Canonical for Model {
    type Group = Group;
    type Change = Change;
    type Reduction = Reduction;

    fn noun(&self) -> &'static str {
        if self.genus().is_some() { "curve" } else { "form" }
    }

    fn reduce(&self, group: &Group, by: Measure, limits: &Limits) -> Result<Reduction> {
        model::canonical(self.clone(), group, by, limits)
    }

    fn doubt(reduction: &Reduction) -> Option<String> {
        let found =
            if reduction.lattices().is_some() { "the best models found differ, but " } else { "" };
        (!reduction.is_minimal())
            .then(|| format!("undecided: {found}{}", reduction.reasons().join("; ")))
    }

    fn compose(one: &Reduction, other: &Reduction) -> Result<Option<Change>> {
        one.change_to(other)
    }

    fn decide(searches: &Searches<Model>, items: [&Model; 2]) -> Result<Equivalence<Model>> {
        match searches.group {
            Group::OfRing => searches.compare_by(items, |item| searches.of(item, Measure::Size)),
            Group::OfField(_) => searches.isomorphism(items),
        }
    }

    fn automorphisms(one: &Reduction) -> Result<Option<Vec<Change>>> {
        one.automorphisms()
    }

    fn is_plainly_apart(&self, other: &Model, _: &Group, limits: &Limits) -> Result<bool> {
        Ok(self.degree() != other.degree() && other.require_regular(limits).map(|()| true)?)
    }
}

impl Equivalence<Model> {
    fn twists(&self) -> Option<bool> {
        self.group.twists(&self.items[0])
    }

    /// The field of forms that are compared under GL2 of its ring.
    fn field_of_forms(&self) -> Option<&NumberField> {
        let is_plain = matches!(self.group, Group::OfRing) && self.items[0].genus().is_none();
        self.items[0].base().number_field().map(|field| &**field).filter(|_| is_plain)
    }

    fn answer_name(&self) -> &'static str {
        if self.twists().is_some() { "isomorphic" } else { "equivalent" }
    }
}

/// That two models do or do not share a class, in words.
pub(crate) fn statement(items: [&Model; 2], group: &Group, answer: bool) -> Value<'static> {
    let models = items[0].class(Scalings::of(group.twists(items[0])));
    match (group, items[0].genus()) {
        (Group::OfField(_), _) => {
            Models { are_quartics: are_quartics(items), ..models }.isomorphism_row(answer).into()
        }
        (_, Some(_)) => sentence::curve_equivalence_row(answer).into(),
        (_, None) => {
            let [before, after] = sentence::field::equivalence_row(answer);
            phrase![before, UNIMODULAR, after]
        }
    }
}

fn are_quartics(items: [&Model; 2]) -> bool {
    items.iter().all(|model| model.genus() == Some(1))
}

impl Report for Equivalence<Model> {
    fn record(&self) -> Record<'_> {
        let ([first, second], last) = (&self.items, self.field_of_forms().map(NumberField::record));
        let group = matches!(self.group, Group::OfRing).then_some(INTEGRAL);
        let record = if last.is_some() {
            Record::new()
        } else {
            first.base().record().with_some("group", group)
        };
        let record = record.with("first", first.form_value()).with("second", second.form_value());
        let record = second.record_equation(
            first.record_equation(record, ["first_f", "first_h"]),
            ["second_f", "second_h"],
        );
        let record = (record.with_some("twists", self.twists()))
            .with(self.answer_name(), self.change.is_some())
            .then(self.least(|x| x.model().form_value()));
        (self.change.iter().fold(record, |record, x| x.record_of_y(record.then(x.record()))))
            .with_some("automorphism_count", self.automorphisms.as_ref().map(Vec::len))
            .with_some("automorphisms", self.automorphisms.as_deref().map(Change::list))
            .with_some("isomorphisms", self.all().map(Change::list))
            .with_some("field", last)
    }

    fn text(&self) -> Record<'_> {
        let [first, second] = &self.items;
        let text =
            (first.base().text().with("first", first.value()).with("second", second.value()))
                .with(self.answer_name(), self.change.is_some())
                .then(self.least(|x| x.model().value()));
        let proved = statement([first, second], &self.group, self.change.is_some());
        let proved = (self.automorphisms.iter())
            .fold(proved, |row, list| phrase![row, sentence::ORDER_UP_TO_SCALARS, list.len()]);
        let all = self.all().filter(|all| !all.is_empty());
        let is_twisted = self.twists() == Some(true);
        let proved = (all.iter())
            .fold(proved, |row, all| phrase![row, sentence::complete_list(all.len(), is_twisted)]);
        let caveat = "in genus 1 this compares the quartic models, not the abstract curves: those may be \
                      isomorphic even if the models are not";
        (self.change.iter().filter(|_| all.is_none()).fold(text, |text, change| change.text(text)))
            .with_some("isomorphisms", all.map(Change::lines))
            .with_some(
                "automorphisms",
                self.automorphisms
                    .as_ref()
                    .map(|list| Value::list(list.iter().map(Change::record))),
            )
            .with("proved", proved)
            .with_some(
                "note",
                self.twists().filter(|_| are_quartics([first, second])).map(|_| caveat),
            )
    }

    fn certify(&self) -> Option<Certificate> {
        if let Some(field) = self.field_of_forms() {
            let evidence = |x: &Reduction| {
                let matrix = x.change().matrix().map(|row| row.each_ref().map(Number::written));
                Some((
                    field_minimum::Move { matrix, scale: x.change().scale().written() },
                    x.balls()?,
                ))
            };
            let (first, second) = (
                self.one.as_deref().and_then(evidence),
                self.elsewhere.as_deref().and_then(evidence),
            );
            let evidence = EquivalenceEvidence { field: field.evidence(), first, second };
            return self.record().certify(field_minimum::EQUIVALENCE_KIND, &evidence);
        }
        let base = self.items[0].base();
        let field = base.field_evidence();
        if let Group::OfRing = self.group {
            let evidence = |x: &Reduction| x.certify().filter(|_| x.is_minimal());
            let (first, second) = (
                self.one.as_deref().and_then(evidence),
                self.elsewhere.as_deref().and_then(evidence),
            );
            return self.record().certify(
                CURVE_EQUIVALENCE_KIND,
                &CurveEquivalenceEvidence { field, first, second },
            );
        }
        let kind = if self.twists().is_some() { ISOMORPHISM_KIND } else { EQUIVALENCE_KIND };
        let evidence = IsomorphismEvidence {
            field,
            irreducibility: base.is_bare().then(|| base.irreducibility()).flatten(),
            reductions: self.certificates(),
            fibre: self.matching.as_ref().and_then(|x| x.all.fibre.clone()),
        };
        self.record().certify(kind, &evidence)
    }

    fn status(&self) -> Status {
        self.answer()
    }
}
