//! Claims about forms and curves over any base, under GL2 of its ring or of its field, and scaling.

use std::sync::Arc;

use super::judge::{Claim, Judged};
use super::judgement::{Finding, Judgement};
use crate::base::Fractions;
use crate::canonical::{Searches, statement};
use crate::certificate::check::Part;
use crate::certificate::minimum::Measure;
use crate::certificate::{field_minimum, model};
use crate::error::Result;
use crate::field::Number;
use crate::model::{Group, Model, Reduction};

impl Claim<Model> {
    pub fn with_rows(self, rows: &[[Number; 2]; 2]) -> Result<Self> {
        Ok(Claim { matrix: Some(self.input.base().express(rows.as_flattened())?), ..self })
    }

    /// The measure of the part `least`.
    fn measure(&self) -> Measure {
        if let Group::OfField(options) = &self.group { options.by } else { Measure::Size }
    }

    /// Whether the claimed form is the input's times this matrix and a scale that the group allows.
    fn is_answered_by(&self, matrix: &Fractions) -> bool {
        let (base, is_curve) = (self.input.base(), self.input.genus().is_some());
        let is_allowed = |scale: Fractions| match &self.group {
            Group::OfRing => base.is_unit(&scale),
            Group::OfField(options) => {
                !is_curve
                    || options.twist
                    || (scale.denominator * &scale.numerators[0]).is_perfect_square()
            }
        };
        !base.determinant(&matrix.numerators).is_zero()
            && self.input.multiplier(matrix, &self.claimed).is_some_and(is_allowed)
    }
}

impl Judged for Model {
    /// Its entries by rows.
    type Matrix = Fractions;
    type Further = ();

    fn open(claim: &Claim<Model>, searches: &Searches<Model>) -> Result<Judgement> {
        let (Claim { input, claimed, qualities, .. }, base) = (claim, claim.input.base());
        let matrix =
            claim.matrix.as_ref().map(|x| base.matrix_value(&x.numerators, &x.denominator));
        let forms = Judgement::items([input, claimed].map(Model::form_value));
        let heading =
            (base.text().then(Judgement::items([input, claimed].map(Model::owned_value))))
                .with_some("claim's matrix", matrix.clone());
        let Group::OfField(options) = &claim.group else {
            [input, claimed].into_iter().try_for_each(|x| x.require_regular(searches.limits))?;
            let question = forms.with_some("matrix", matrix).then(base.name());
            return Ok(Judgement::new(field_minimum::CHECK_KIND, [question, heading], false));
        };
        searches.of(claimed, options.by).map_err(|error| error.within("the claim"))?;
        let by = qualities.contains(&Part::Least).then(|| options.by.name());
        let mut question = base.name().with_some("by", by).then(forms);
        if let Some([f, h]) =
            claimed.owned_equation().filter(|_| qualities.contains(&Part::Minimal))
        {
            question = question.with("claim_f", f).with("claim_h", h);
        }
        let question = question
            .with_some("twists", claimed.genus().map(|_| options.twist))
            .with_some("matrix", matrix);
        Ok(Judgement::new(model::CHECK_KIND, [question, heading], true))
    }

    fn judge_matrix(claim: &Claim<Model>, matrix: &Fractions) -> Finding {
        let (base, entries) = (claim.input.base(), &matrix.numerators);
        let finding = |holds, reason| Finding::new(Part::Matrix, Some(holds), reason);
        let Group::OfRing = claim.group else {
            return match claim.is_answered_by(matrix) {
                true => finding(true, "the claim is a multiple of input*matrix"),
                _ if claim.is_answered_by(&Fractions::integral(base.adjugate(entries))) => finding(
                    false,
                    "it does not take the input to the claim, but the inverse matrix would do",
                ),
                _ => finding(false, "it does not take the input to the claim"),
            };
        };
        let finding = match matrix.denominator == 1 && base.is_unit(&base.determinant(entries)) {
            false => finding(false, "it is not in GL2(O_K)"),
            true if claim.is_answered_by(matrix) => finding(true, "claim = unit*(input*matrix)"),
            true => finding(false, "claim is not a unit times input*matrix"),
        };
        // The question has only the field's polynomial.
        Finding { grounds: base.field().map(|field| Arc::new(field.clone()) as _), ..finding }
    }

    fn class(claim: &Claim<Model>) -> (Part, [String; 2]) {
        let reason =
            |which| format!("{which} matrix of GL2(O_K) takes the input to a unit times the claim");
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
        let by = claim.measure();
        if let Group::OfRing = claim.group {
            let least = searches.of(&claim.input, by)?;
            let costs = [&claim.claimed, least.model()].map(|model| model.cost(by));
            return Ok(Finding::least_in_orbit(part, costs, in_class && least.is_minimal())
                .resting_on(least));
        }
        let own = searches.of(&claim.claimed, by)?;
        let found = if part == Part::Minimal { is_minimal(&own) } else { is_least(&own, by) };
        let (truth, reason) = found.unzip();
        Ok(Finding::new(part, truth, reason.unwrap_or_else(|| own.reasons().join("; ")))
            .resting_on(own))
    }
}

/// Whether the input of a reduction is integral, and no other model has a smaller discriminant; and why.
fn is_minimal(own: &Reduction) -> Option<(bool, String)> {
    let model = own.input().rival_name();
    if !own.input().is_integral() {
        Some((false, "it is not integral".into()))
    } else if !own.keeps_discriminant() {
        Some((false, format!("an integral {model} has a smaller discriminant")))
    } else {
        own.is_discriminant_minimal()
            .then(|| (true, format!("no integral {model} has a smaller discriminant")))
    }
}

/// Whether no minimal model is smaller than the input of a reduction, and why.
fn is_least(own: &Reduction, by: Measure) -> Option<(bool, String)> {
    let ([claimed, least], model) =
        ([own.input(), own.model()].map(|x| x.cost(by)), own.input().rival_name());
    let measure = if by == Measure::Size { "size" } else { "squared height" };
    if least < claimed && own.is_discriminant_minimal() {
        Some((
            false,
            format!("its {measure} is {claimed}, and that of a minimal {model} is {least}"),
        ))
    } else {
        own.is_minimal()
            .then(|| (true, format!("no minimal {model} has {measure} below {claimed}")))
    }
}
