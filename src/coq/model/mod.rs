//! The theorem that a form or a curve is the best of its models over Q.

pub(super) mod evidence;
mod multipliers;
mod primes;

use malachite_base::num::basic::traits::One;
use malachite_q::Rational;

use super::statement::Theorem;
use super::{items, require_integers, text};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::model::{Evidence, GENERAL_OVER_Q};
use crate::certificate::reduction::Claim;
use crate::certificate::sentence::Models;
use crate::certificate::{Certificate, Scalar};
use crate::verify::model::smallest::greatest_excess;
use crate::verify::read::required;
use crate::verify::ring::Ring;
use crate::verify::{Audit, Checked, ensure, read};

/// For any discriminant Coq walks at every prime up to the root of the highest level, and so takes minutes beyond this.
const MOST_LEVELS: u64 = 1 << 16;

/// The models of a form, of a curve of some genus, or of its twists.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub scalings: Scalings,
    pub genus: usize,
}

impl Family {
    pub fn of(scalings: Scalings, form: &[Scalar]) -> Family {
        Family { scalings, genus: items::genus(form) }
    }

    /// A term of the type `family`.
    pub fn term(self) -> String {
        match self.scalings {
            Scalings::Form => "Proofs.OfForms".into(),
            Scalings::Curve => format!("(Proofs.OfCurves {})", self.genus),
            Scalings::Twists => format!("(Proofs.OfTwists {})", self.genus),
        }
    }

    pub fn relation(self) -> &'static str {
        if self.scalings == Scalings::Curve { "isomorphic" } else { "equivalent" }
    }

    /// Names the integral `models` of an item.
    pub fn define_models(self, theorem: &mut Theorem, item: &str) {
        let integral = match self.scalings {
            Scalings::Form => "integral".into(),
            _ => format!("integral_curve {}", self.genus),
        };
        theorem.need("StatementModels StatementDiscriminants");
        theorem.define("models", format!("fun G => {} {item} G /\\ {integral} G", self.relation()));
    }

    /// States that a named change takes one item to another, within the family.
    pub fn state_change(self, theorem: &mut Theorem, [first, change, second]: [&str; 3]) {
        let terms = format!("{first} {change} {second}");
        theorem.need("StatementModels Changes");
        theorem.prove(format!("is_model {terms}"), format!("Proofs.model_sound {terms}"));
        if self.scalings == Scalings::Curve {
            theorem.need("StatementCurves");
            theorem
                .prove(format!("square_scale {change}"), format!("Proofs.square_sound {change}"));
        }
    }
}

/// A certificate of a best model.
pub(super) struct Best {
    pub claim: Claim,
    evidence: Evidence,
    pub by: Measure,
    pub family: Family,
    /// Those of the forms of the input and the result.
    pub discriminants: [Rational; 2],
}

impl Best {
    pub fn read(certificate: &Certificate, audit: &Audit) -> Checked<Best> {
        let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
        require_integers(claim.ring.as_deref())?;
        ensure!(
            claim.minimal && claim.group.as_deref() == Some(GENERAL_OVER_Q),
            "it does not claim that its model is the best over Q"
        );
        ensure!(claim.form.len() > 3, "the checker in Coq is for forms of degree 3 or more");
        read::degree_within_limit(claim.form.len() - 1, audit)?;
        let family = Family::of(Scalings::of(claim.twists()), &claim.form);
        let shift = if family.scalings == Scalings::Form { 0 } else { 4 * family.genus + 4 };
        let of_form = |x| items::number(required(x)?).map(|x| x * (Rational::ONE << shift));
        let discriminants = [of_form(&claim.input_discriminant)?, of_form(&claim.discriminant)?];
        Ok(Best { by: read::measure(&claim.by)?, claim, evidence, family, discriminants })
    }

    fn change(&self) -> Checked<String> {
        let scale = items::number(required(&self.claim.scale)?)?;
        Ok(items::change(&scale, &items::matrix(&self.claim.matrix)?))
    }

    fn evidence(&self) -> Checked<String> {
        let (form, Evidence { paths, primes, lattices, .. }) =
            (text::integers(&self.claim.form)?, &self.evidence);
        let moduli = paths.iter().map(|path| Ok(Ring::INTEGERS.read_element(&path.modulus)?.a));
        // For any discriminant Coq finds the lattices too.
        let (has_covers, is_listed) = (self.by != Measure::FHeight, !self.claim.any_discriminant);
        let lattices = lattices.iter().filter(|_| is_listed).map(|lattice| {
            let cover = Some(required(&lattice.cover)?).filter(|_| has_covers);
            let basis = Ring::INTEGERS.read_matrix(&lattice.matrix)?;
            evidence::lattice(&basis.map(|x| x.a.clone()), cover)
        });
        evidence::term(
            &[(&form, form.len() / 2)],
            (moduli.collect::<Checked<_>>()?, primes),
            lattices.collect::<Checked<_>>()?,
        )
    }

    /// For a named result R of a named input, proves `R_value`, which gives its discriminant, and `R_best`,
    /// that it is [a rival](Best::rival) and that any lattices are all. `R_input` gives the discriminant of the input.
    pub fn settle(&self, theorem: &mut Theorem, [input, result]: [&str; 2]) -> Checked {
        let [before, after] = self.discriminants.each_ref().map(text::argument);
        ensure!(self.discriminants[1] != 0, "its discriminant is 0");
        let [f, h] =
            [&self.claim.f, &self.claim.h].map(|x| text::form(x.as_deref().unwrap_or(&[])));
        let (family, terms) = (self.family.term(), format!("{input} {result}_change {result}"));
        theorem.need("BestModel");
        theorem.pose(&format!("{result}_change"), self.change()?);
        theorem.pose(&format!("{result}_evidence"), self.evidence()?);
        theorem.know(&format!("{result}_value"), format!("discriminant_sound {result} {after}"));
        let whole = format!("{family} {terms} {} {}", f?, h?);
        let best = if self.claim.any_discriminant {
            theorem.need("Smallest");
            format!("model_among {whole}")
        } else {
            format!("best_sound {whole} {after} {result}_evidence {result}_value")
        };
        theorem.know(&format!("{result}_best"), best);
        theorem.know(
            &format!("{result}_input"),
            format!("discriminant_by_model {terms} {after} {before} {result}_value"),
        );
        Ok(())
    }

    /// That a named item is one of the models that are compared.
    fn rival(&self, item: &str) -> String {
        let among = if self.claim.any_discriminant { "" } else { "minimal discriminant " };
        format!("{among}models {item}")
    }

    /// States that of the result, once it is settled.
    pub fn state_rival(&self, theorem: &mut Theorem, result: &str) {
        let part = if self.claim.any_discriminant { "" } else { "proj1 " };
        theorem.prove(self.rival(result), format!("{part}{result}_best"));
    }

    /// A level from which on no model is smaller. Coq's cover of the upper half-plane needs room, so it is half as
    /// high again as the verifier's.
    fn ceiling(&self) -> Checked<u64> {
        let frame =
            Ring::INTEGERS.read_matrix(required(&self.evidence.frame)?)?.map(|x| x.a.clone());
        let level = greatest_excess((&text::integers(&self.claim.form)?, self.by), &frame, (1, 1))?;
        ensure!(level < MOST_LEVELS, "Coq would have too many lattices to search");
        Ok(3 * level / 2 + 2)
    }

    /// That no rival costs less than a named item, and the lemma for that once the result is settled.
    pub fn least(&self, item: &str, [input, result]: [&str; 2]) -> Checked<[String; 2]> {
        let (genus, cost, measure) =
            (self.family.genus, items::cost(self.by), text::measure(self.by));
        let settled =
            format!("{} {input} {result} {result}_evidence {result}_best", self.family.term());
        let each = format!("forall G, {} -> {cost} {item} <= {cost} G", self.rival("G"));
        Ok(match self.by {
            Measure::FHeight => [
                format!(
                    "forall G f h, {} -> reduced_equation {genus} f h G ->\n    height {item}_f <= height f",
                    self.rival("G")
                ),
                format!("least_f_sound {genus} (height {item}_f) {settled}"),
            ],
            _ if self.claim.any_discriminant => [
                each,
                format!(
                    "least_of_all_sound {measure} ({cost} {item}) {} {settled}",
                    self.ceiling()?
                ),
            ],
            _ => [each, format!("least_sound {measure} ({cost} {item}) {settled}")],
        })
    }

    fn state_discriminants(&self, theorem: &mut Theorem) -> Checked {
        let printed = [&self.claim.input_discriminant, &self.claim.discriminant];
        let known = [("input", "result_input"), ("result", "result_value")];
        for (((item, known), value), printed) in known.iter().zip(&self.discriminants).zip(printed)
        {
            let (value, genus) = (text::argument(value), self.family.genus);
            let printed = text::argument(items::number(required(printed)?)?);
            if self.family.scalings == Scalings::Form {
                theorem.prove(format!("discriminant {item} == {printed}"), known);
                continue;
            }
            theorem.need("StatementCurveDiscriminants");
            theorem.prove(
                format!("smooth {item}"),
                format!("Proofs.smooth_sound {item} {value} {known}"),
            );
            theorem.prove(
                format!("curve_discriminant {genus} {item} == {printed}"),
                format!("Proofs.curve_discriminant_sound {genus} {item} {value} {printed} {known}"),
            );
        }
        Ok(())
    }
}

pub(super) fn theorem(certificate: &Certificate, audit: &Audit) -> Checked<Theorem> {
    let best @ Best { claim, by, family, discriminants, .. } = &Best::read(certificate, audit)?;
    let are_quartics = claim.genus == Some(1);
    let summary = Models { scalings: family.scalings, are_quartics, is_over_q: true }.comment(*by);
    let mut theorem = Theorem::new(summary, "BestModel");
    if claim.any_discriminant {
        theorem.summary = theorem.summary.replace("the least discriminant, then ", "");
    }
    if claim.models.is_some() {
        theorem.leave("the list of the models");
    }
    theorem.reduction(claim, audit)?;
    theorem.define("gamma", best.change()?);
    let is_curve = family.scalings != Scalings::Form;
    for item in if is_curve { &["result_f", "result_h"][..] } else { &["result"] } {
        theorem.prove(format!("integral {item}"), format!("Proofs.integral_sound {item}"));
    }
    family.state_change(&mut theorem, ["input", "gamma", "result"]);
    theorem.costs(claim, *by)?;
    if discriminants[1] == 0 && !is_curve && !claim.any_discriminant {
        let (measure, cost) = (text::measure(*by), items::cost(*by));
        theorem.need("StatementFactors");
        theorem.summary = theorem.summary.replace("discriminant", "invariants");
        theorem.prove(
            format!(
                "forall M G, is_model input M G -> integral G ->\n    \
                 invariant_factor input gamma <= invariant_factor input M /\\\n    \
                 (invariant_factor input M == invariant_factor input gamma -> {cost} result <= {cost} G)"
            ),
            format!("Proofs.factor_sound {measure} ({cost} result) input gamma result {}", best.evidence()?),
        );
        return Ok(theorem);
    }
    family.define_models(&mut theorem, "input");
    best.settle(&mut theorem, ["input", "result"])?;
    best.state_discriminants(&mut theorem)?;
    best.state_rival(&mut theorem, "result");
    let [fact, lemma] = best.least("result", ["input", "result"])?;
    theorem.prove(fact, format!("Proofs.{lemma}"));
    Ok(theorem)
}
