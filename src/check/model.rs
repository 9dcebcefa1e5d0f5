//! Claims about forms and curves over any base, under GL2 of its ring or of its field, and scaling.

use std::sync::Arc;

use super::judge::{Claim, Judged};
use super::judgement::{Finding, Judgement};
use crate::base::Fractions;
use crate::canonical::{Searches, statement};
use crate::certificate::check::Part;
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::{field_minimum, model, sentence};
use crate::error::{Error, Result};
use crate::field::Number;
use crate::limits::Limits;
use crate::model::{Change, Group, Model, Reduction};

impl Claim<Model> {
    pub fn with_rows(self, rows: &[[Number; 2]; 2]) -> Result<Self> {
        Ok(Claim { matrix: Some(self.input.base().express(rows.as_flattened())?), ..self })
    }

    /// Adds that this change takes the input to the claim, and so that its matrix does.
    pub fn with_change(self, change: Change) -> Result<Self> {
        change.require_for(self.input.base(), self.input.degree(), self.input.genus().is_some())?;
        if change.is_twisted() && self.group.twists(&self.input) != Some(true) {
            return Err(Error::input("the change has a twist, and the claim allows none"));
        }
        let matrix = Some(Fractions::integral(change.matrix.clone()));
        Ok(Claim { matrix, further: Some(change), ..self }.with(Part::Change))
    }

    /// The measure that a part is about, or by which its search goes.
    fn measure(&self, part: Part) -> Measure {
        match (part, &self.group) {
            (Part::Minimal | Part::Least, Group::OfField(options)) => options.by,
            _ => part.measure().unwrap_or_default(),
        }
    }

    /// Whether the claimed form is the input's times this matrix and a scale that the group allows, and
    /// the square root of that scale if it must have one.
    fn is_answered_by(&self, matrix: &Fractions) -> (bool, Option<Fractions>) {
        let base = self.input.base();
        let scale = self.input.multiplier(matrix, &self.claimed);
        let Some(scale) = scale.filter(|_| !base.determinant(&matrix.numerators).is_zero()) else {
            return (false, None);
        };
        let is_allowed = |x: &Fractions| matches!(self.group, Group::OfField(_)) || base.is_unit(x);
        if self.input.genus().is_none() || self.group.twists(&self.input) == Some(true) {
            return (is_allowed(&scale), None);
        }
        let root = base.square_root(&scale);
        (root.as_ref().is_some_and(is_allowed), root)
    }

    /// The words for the group of the ring, for its scales, and for what it acts on.
    fn words(&self) -> (&'static str, &'static str, &'static str) {
        let group = if self.input.base().ring().is_none() { "GL2(O_K)" } else { "GL2 of the ring" };
        match self.input.genus() {
            Some(_) => (group, "squared unit", ", as forms 4f + h^2"),
            None => (group, "unit", ""),
        }
    }
}

impl Judged for Model {
    /// Its entries by rows.
    type Matrix = Fractions;
    type Further = Option<Change>;

    fn open(claim: &Claim<Model>, searches: &Searches<Model>) -> Result<Judgement> {
        let (Claim { input, claimed, qualities, further: change, .. }, base) =
            (claim, claim.input.base());
        let matrix =
            claim.matrix.as_ref().map(|x| base.matrix_value(&x.numerators, &x.denominator));
        let items = [input, claimed];
        let heading = (base.text().then(Judgement::items(items.map(Model::owned_value))))
            .with_some("claim's matrix", matrix.clone());
        let mut forms = Judgement::items(items.map(Model::form_value));
        let needs_equations = [
            change.is_some(),
            change.is_some()
                || [Part::Minimal, Part::Integral].iter().any(|x| qualities.contains(x)),
        ];
        for ((model, [f, h]), is_needed) in items
            .into_iter()
            .zip([["input_f", "input_h"], ["claim_f", "claim_h"]])
            .zip(needs_equations)
        {
            forms.fields.extend(
                [f, h]
                    .into_iter()
                    .zip(model.owned_equation().filter(|_| is_needed).into_iter().flatten()),
            );
        }
        let question =
            (forms.with_some("twists", claim.group.twists(claimed)).with_some("matrix", matrix))
                .with_some("change", change.as_ref().map(Change::owned_record));
        let Group::OfField(options) = &claim.group else {
            items.into_iter().try_for_each(|x| x.require_regular(searches.limits))?;
            let kind = if input.genus().is_some() {
                model::CURVE_CHECK_KIND
            } else {
                field_minimum::CHECK_KIND
            };
            return Ok(Judgement::new(
                kind,
                [question.then(base.name()), heading],
                input.owned_equation(),
                false,
            ));
        };
        searches.of(claimed, options.by).map_err(|error| error.within("the claim"))?;
        let by = qualities.contains(&Part::Least).then(|| options.by.name());
        Ok(Judgement::new(
            model::CHECK_KIND,
            [
                base.name()
                    .with_some("by", by)
                    .with_some("any_discriminant", options.any_discriminant.then_some(true))
                    .then(question),
                heading,
            ],
            input.owned_equation(),
            true,
        ))
    }

    fn judge_matrix(claim: &Claim<Model>, matrix: &Fractions, _: &Limits) -> Result<Finding> {
        let (base, entries, (group, unit, forms)) =
            (claim.input.base(), &matrix.numerators, claim.words());
        let is_in_group = matches!(claim.group, Group::OfField(_))
            || matrix.denominator == 1 && base.is_unit(&base.determinant(entries));
        let (holds, root) = if is_in_group { claim.is_answered_by(matrix) } else { (false, None) };
        let reason = match &claim.group {
            Group::OfRing if holds => format!("claim = {unit}*(input*matrix){forms}"),
            Group::OfRing if is_in_group => {
                format!("claim is not a {unit} times input*matrix{forms}")
            }
            Group::OfRing => format!("it is not in {group}"),
            _ if holds => "the claim is a multiple of input*matrix".into(),
            _ if claim.is_answered_by(&Fractions::integral(base.adjugate(entries))).0 => {
                "it does not take the input to the claim, but the inverse matrix would do".into()
            }
            _ => "it does not take the input to the claim".into(),
        };
        // The question has only the field's polynomial.
        let grounds = base.number_field().map(|field| Arc::clone(field) as _);
        let root = root
            .filter(|_| !base.is_integers())
            .map(|x| base.written_fraction(&x.numerators, &x.denominator));
        Ok(Finding { grounds, root, ..Finding::new(Part::Matrix, Some(holds), reason) })
    }

    fn class(claim: &Claim<Model>) -> (Part, [String; 2]) {
        let (group, unit, forms) = claim.words();
        let reason = |which| {
            format!("{which} matrix of {group} takes the input to a {unit} times the claim{forms}")
        };
        let items = [&claim.input, &claim.claimed];
        match claim.group {
            Group::OfRing => (Part::Orbit, ["no", "a"].map(reason)),
            _ => (
                Part::Isomorphic,
                [false, true].map(|holds| statement(items, &claim.group, holds).to_string()),
            ),
        }
    }

    fn judge_quality(
        claim: &Claim<Model>,
        part: Part,
        in_class: bool,
        searches: &Searches<Model>,
    ) -> Result<Finding> {
        let (by, limits) = (claim.measure(part), searches.limits);
        if let Some(change) = claim.further.as_ref().filter(|_| part == Part::Change) {
            let image = change.apply(&claim.input)?;
            let holds = image == claim.claimed;
            let image = if holds { "the claim".into() } else { image.value().to_string() };
            return Ok(Finding::new(part, Some(holds), format!("it takes the input to {image}")));
        }
        if part == Part::Integral {
            let holds = claim.claimed.is_integral();
            return Ok(Finding::new(
                part,
                Some(holds),
                if holds { "it is integral" } else { "it is not integral" },
            ));
        }
        if part == Part::Covariant {
            let (position, grounds) = claim.claimed.locate(limits)?;
            let finding =
                Finding::position(position, grounds, || claim.input.reduced_by_covariant(limits))?;
            return Ok(Finding { domain: claim.input.base().field().cloned(), ..finding });
        }
        if let Group::OfRing = claim.group {
            let least = searches.of(&claim.input, by)?;
            let costs = [&claim.claimed, least.model()].map(|model| model.cost(by));
            let is_beaten = least.model().compare_costs(&claim.claimed, by, limits)?.is_lt();
            return Ok(Finding::least_in_orbit(
                part,
                (costs, is_beaten),
                in_class && least.is_minimal(),
            )
            .resting_on(least));
        }
        let own = searches.of(&claim.claimed, by)?;
        let found = if part == Part::Minimal {
            is_minimal(&own)
        } else {
            is_least(&own, (by, claim.qualities.contains(&Part::Integral)), limits)?
        };
        let (truth, reason) = found.unzip();
        Ok(Finding::new(part, truth, reason.unwrap_or_else(|| own.reasons().join("; ")))
            .resting_on(own))
    }
}

/// Whether the input of a reduction is integral, and no other model has a smaller discriminant; and why.
fn is_minimal(own: &Reduction) -> Option<(bool, String)> {
    let model = own.input().class(Scalings::Form).rival();
    if !own.input().is_integral() {
        Some((false, "it is not integral".into()))
    } else if !own.keeps_discriminant() {
        Some((false, format!("an integral {model} has a smaller discriminant")))
    } else {
        own.is_discriminant_minimal()
            .then(|| (true, format!("no integral {model} has a smaller discriminant")))
    }
}

/// Whether no minimal model, or no integral one, is smaller than the input of a reduction, and why.
fn is_least(
    own: &Reduction,
    (by, any_discriminant): (Measure, bool),
    limits: &Limits,
) -> Result<Option<(bool, String)>> {
    let ([claimed, least], model) =
        ([own.input(), own.model()].map(|x| x.cost(by)), own.input().class(Scalings::Form).rival());
    let (measure, (a, kind)) =
        (sentence::cost(by), if any_discriminant { ("an", "integral") } else { ("a", "minimal") });
    Ok(
        if own.model().compare_costs(own.input(), by, limits)?.is_lt()
            && (any_discriminant || own.is_discriminant_minimal())
        {
            Some((
                false,
                format!("its {measure} is {claimed}, and that of {a} {kind} {model} is {least}"),
            ))
        } else {
            own.is_minimal()
                .then(|| (true, format!("no {kind} {model} has {measure} below {claimed}")))
        },
    )
}
