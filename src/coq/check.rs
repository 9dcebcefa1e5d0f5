//! The theorem that gives the verdict on each part of another program's model over Q.

use std::collections::BTreeMap;

use super::model::{Best, Family};
use super::statement::Theorem;
use super::{equivalence, items, require_integers, text};
use crate::certificate::check::{Claim, Evidence, Part, Verdict};
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::{self, Certificate, List};
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::Rationals;
use crate::verify::read::required;
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn theorem(certificate: &Certificate, audit: &Audit) -> Checked<Theorem> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    require_integers(claim.ring.as_deref())?;
    let family = Family::of(Scalings::of(claim.twists), &claim.claim);
    let mut theorem = Theorem::default();
    theorem.item("input", &claim.input, [&claim.input_f, &claim.input_h], audit)?;
    theorem.item("claim", &claim.claim, [&claim.claim_f, &claim.claim_h], audit)?;
    let mut bests = BTreeMap::new();
    for (&part, grounds) in &evidence.grounds {
        if [Part::Minimal, Part::Least].contains(&part) || part.measure().is_some() {
            let best = Best::read(grounds, audit)?;
            ensure!(
                best.claim.any_discriminant == claim.any_discriminant,
                "its grounds are about other models"
            );
            let name = format!("best_by_{}", best.by.name().replace('-', "_"));
            if bests.is_empty() {
                family.define_models(&mut theorem, "claim");
            }
            if bests.values().all(|(_, known)| *known != name) {
                theorem.item(&name, &best.claim.form, [&best.claim.f, &best.claim.h], audit)?;
                best.settle(&mut theorem, ["claim", &name])?;
            }
            bests.insert(part, (best, name));
        }
    }
    for (&part, &verdict) in &claim.parts {
        ensure!(verdict != Verdict::Undecided, "its part `{}` is undecided", part.name());
        let holds = verdict == Verdict::Proved;
        if part == Part::Change || part == Part::Matrix && !holds {
            theorem.leave(&format!("the part `{}`", part.name()));
            continue;
        }
        theorem.comment(&format!("{}: {}", part.name(), verdict.name()));
        match (part, evidence.grounds.get(&part), bests.get(&part)) {
            (Part::Integral, ..) => {
                let is_integral = integral(&mut theorem, &claim)?;
                ensure!(is_integral == holds, "its verdict on the part `integral` is wrong");
            }
            (Part::Minimal, _, Some((best, name))) => {
                minimal(&mut theorem, &claim, (best, name), holds)?
            }
            (_, _, Some((best, name))) => least(&mut theorem, &claim, (best, name), holds)?,
            (Part::Isomorphic, Some(grounds), _) => {
                let answer = read::claim::<certificate::equivalence::Claim>(grounds)?.equivalent;
                ensure!(answer == holds, "its verdict is not that of its grounds");
                equivalence::over_q(&mut theorem, (grounds, family), ["input", "claim"], audit)?;
            }
            (Part::Isomorphic | Part::Matrix, ..) if holds => {
                by_matrix(&mut theorem, &claim, part, family)?
            }
            _ => return Err(invalid(format!("its part `{}` has no grounds", part.name()))),
        }
    }
    let items = match family.scalings {
        Scalings::Form => "",
        _ if family.genus == 1 => " The items are quartic models, given by 4f + h^2.",
        _ => " A curve is given by 4f + h^2.",
    };
    theorem.summary = format!("The verdict on each part of a claimed model.{items}");
    Ok(theorem)
}

/// That the given matrix, with some scale, takes the input to the claim.
fn by_matrix(theorem: &mut Theorem, claim: &Claim, part: Part, family: Family) -> Checked {
    let matrix = items::matrix(required(&claim.matrix)?)?;
    let moved = substitute(Rationals, &items::numbers(&claim.input)?, &matrix)?;
    let pair = items::numbers(&claim.claim)?.into_iter().zip(moved).find(|(_, x)| *x != 0);
    let scale = pair.map(|(x, y)| x / y).ok_or_else(|| invalid("its matrix is singular"))?;
    let (change, relation) = (items::change(&scale, &matrix), family.relation());
    theorem.need(if family.scalings == Scalings::Form {
        "StatementModels"
    } else {
        "StatementCurves"
    });
    theorem.need("Families");
    if part == Part::Isomorphic {
        let proof = format!("Proofs.related_sound {} input ({change}) claim", family.term());
        theorem.prove(format!("{relation} input claim"), proof);
    } else {
        theorem.define("given", change);
        family.state_change(theorem, ["input", "given", "claim"]);
    }
    Ok(())
}

/// Each list of coefficients of the claim, and whether it is integral.
fn lists(claim: &Claim) -> Checked<Vec<(&'static str, bool)>> {
    let is_integral =
        |list: &List| Ok(items::numbers(list)?.iter().all(|x| *x.denominator_ref() == 1));
    match (&claim.claim_f, &claim.claim_h) {
        (Some(f), Some(h)) => Ok(vec![("claim_f", is_integral(f)?), ("claim_h", is_integral(h)?)]),
        _ => Ok(vec![("claim", is_integral(&claim.claim)?)]),
    }
}

/// States that the claim is integral, or that it is not, and says which.
fn integral(theorem: &mut Theorem, claim: &Claim) -> Checked<bool> {
    let lists = lists(claim)?;
    theorem.need("StatementModels BestModel");
    if let Some((list, _)) = lists.iter().find(|(_, is_integral)| !is_integral) {
        theorem.prove(format!("~ integral {list}"), format!("Proofs.not_integral {list}"));
        return Ok(false);
    }
    for (list, _) in lists {
        theorem.prove(format!("integral {list}"), format!("Proofs.integral_sound {list}"));
    }
    Ok(true)
}

fn minimal(
    theorem: &mut Theorem,
    claim: &Claim,
    (best, name): (&Best, &str),
    holds: bool,
) -> Checked {
    let [own, least] = best.discriminants.each_ref().map(text::argument);
    let is_integral = integral(theorem, claim)?;
    if holds {
        let equation = if claim.claim_f.is_some() { "claim_f claim_h" } else { "[] []" };
        let terms = format!("{} claim {name} {name}_evidence {equation}", best.family.term());
        theorem.prove(
            "minimal discriminant models claim",
            format!(
                "Proofs.minimal_claim {terms} {own} {least} {name}_best {name}_input {name}_value"
            ),
        );
    } else if is_integral {
        best.state_rival(theorem, name);
        theorem.prove(
            format!("Qabs (discriminant {name}) < Qabs (discriminant claim)"),
            format!("Proofs.smaller_sound (discriminant {name}) (discriminant claim) {least} {own} {name}_value {name}_input"),
        );
    }
    Ok(())
}

fn least(
    theorem: &mut Theorem,
    claim: &Claim,
    (best, name): (&Best, &str),
    holds: bool,
) -> Checked {
    let is_of_f = best.by == Measure::FHeight;
    if is_of_f {
        let has_bits =
            items::numbers(required(&claim.claim_h)?)?.iter().all(|x| *x == 0 || *x == 1);
        ensure!(
            has_bits && lists(claim)?.iter().all(|list| list.1),
            "the checker in Coq is for an integral f, and an h with the coefficients 0 and 1"
        );
        theorem.need("StatementHeightOfF HeightOfF");
    }
    if holds {
        let [fact, lemma] = best.least("claim", ["claim", name])?;
        theorem.prove(fact, format!("Proofs.{lemma}"));
        return Ok(());
    }
    best.state_rival(theorem, name);
    if is_of_f {
        let terms = format!("{} {name}_f {name}_h {name}", best.family.genus);
        theorem.prove(
            format!("reduced_equation {terms}"),
            format!("Proofs.reduced_equation_sound {terms}"),
        );
    }
    let (cost, suffix) = if is_of_f { ("height", "_f") } else { (items::cost(best.by), "") };
    theorem.compute(format!("{cost} {name}{suffix} < {cost} claim{suffix}"));
    Ok(())
}
