//! The theorem that two forms or curves are equivalent, or are not, over Z or over Q.

use malachite_base::num::arithmetic::traits::{Abs, Square};
use malachite_q::Rational;

use super::invariants::discriminant;
use super::model::{Best, Family};
use super::statement::Theorem;
use super::{invariants, items, require_integers, text};
use crate::certificate::equivalence::{self, Claim};
use crate::certificate::group::{Group, Scalings};
use crate::certificate::minimum::Measure;
use crate::certificate::model::{
    CURVE_EQUIVALENCE_KIND, CurveEquivalenceEvidence, IsomorphismEvidence,
};
use crate::certificate::quadratic::Reductions;
use crate::certificate::{Certificate, reduction};
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::Rationals;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::read::required;
use crate::verify::{Audit, Checked, ensure, invalid, read};

const ITEMS: [&str; 2] = ["first", "second"];
const UNTOLD: &str =
    "no invariant, least discriminant or least size that Coq knows tells the two apart";

pub(super) fn theorem(certificate: &Certificate, audit: &Audit) -> Checked<Theorem> {
    let claim: Claim = read::claim(certificate)?;
    require_integers(claim.ring.as_deref())?;
    let group = Group::of(certificate.kind(), claim.group.as_deref(), claim.twists);
    let mut theorem = Theorem::default();
    theorem.item("first", &claim.first, [&claim.first_f, &claim.first_h], audit)?;
    theorem.item("second", &claim.second, [&claim.second_f, &claim.second_h], audit)?;
    let relation = match group.ok_or_else(|| invalid("the group is unknown"))? {
        Group::Fractions(scalings) => {
            let family = Family::of(scalings, &claim.first);
            over_q(&mut theorem, (certificate, family), ITEMS, audit)?;
            match scalings {
                Scalings::Form => "The forms are {}equivalent over Q, with a scaling.",
                Scalings::Curve if family.genus == 1 => {
                    "The quartic models are {}equivalent over Q."
                }
                Scalings::Curve => "The curves are {}isomorphic over Q.",
                Scalings::Twists => "The second is {}a model of a twist y^2 = t F of the first.",
            }
        }
        Group::Special => {
            over_z(&mut theorem, (certificate, &claim), "SL2")?;
            "The forms are {}in one orbit of SL2(Z)."
        }
        // The square of a unit of Z is 1.
        Group::General | Group::Units(Scalings::Curve) => {
            over_z(&mut theorem, (certificate, &claim), "GL2")?;
            "The forms are {}in one orbit of GL2(Z)."
        }
        _ => return Err(invalid("its group has no checker in Coq")),
    };
    if claim.isomorphisms.as_ref().is_some_and(|list| !list.is_empty()) {
        theorem.leave("the list of the isomorphisms");
    }
    if claim.automorphism_count.is_some() || claim.automorphism_generators.is_some() {
        theorem.leave("the automorphisms");
    }
    theorem.summary = relation.replace("{}", if claim.equivalent { "" } else { "not " });
    Ok(theorem)
}

/// States what a certificate says of two named items under GL2(Q).
pub(super) fn over_q(
    theorem: &mut Theorem,
    (certificate, family): (&Certificate, Family),
    names @ [first, second]: [&str; 2],
    audit: &Audit,
) -> Checked {
    let claim: Claim = read::claim(certificate)?;
    let (term, relation) = (family.term(), format!("{} {first} {second}", family.relation()));
    theorem.need(if family.scalings == Scalings::Form {
        "StatementModels"
    } else {
        "StatementCurves"
    });
    if claim.equivalent {
        let scale = items::number(required(&claim.scale)?)?;
        theorem.define("gamma", items::change(&scale, &items::matrix(required(&claim.matrix)?)?));
        theorem.need("Families");
        let proof = format!("Proofs.related_sound {term} {first} gamma {second}");
        theorem.prove(relation, proof);
        family.state_change(theorem, [first, "gamma", second]);
        return Ok(());
    }
    let forms = [items::numbers(&claim.first)?, items::numbers(&claim.second)?];
    let proof = match invariants::apart(theorem, &forms, family, names)? {
        Some(proof) => proof,
        None => {
            let evidence: IsomorphismEvidence = read::evidence(certificate)?;
            let [one, other] = &evidence.reductions.ok_or_else(|| invalid(UNTOLD))?;
            by_best_models(theorem, [Best::read(one, audit)?, Best::read(other, audit)?], names)?
        }
    };
    theorem.prove(format!("~ {relation}"), proof);
    Ok(())
}

/// The proof for two items whose best models differ in the discriminant or in the size.
fn by_best_models(theorem: &mut Theorem, bests: [Best; 2], names: [&str; 2]) -> Checked<String> {
    ensure!(
        bests.iter().all(|best| best.by == Measure::Size && !best.claim.any_discriminant),
        "{UNTOLD}"
    );
    let rank = |best: &Best| -> Checked<_> {
        Ok([(&best.discriminants[1]).abs(), read::rational(&best.claim.size)?])
    };
    let (ranks, results) = ([rank(&bests[0])?, rank(&bests[1])?], ["one", "other"]);
    ensure!(ranks[0] != ranks[1], "{UNTOLD}");
    for k in 0..2 {
        theorem.pose(results[k], text::form(&bests[k].claim.form)?);
        bests[k].settle(theorem, [names[k], results[k]])?;
    }
    let [low, high] = if ranks[0] < ranks[1] { [0, 1] } else { [1, 0] };
    let (small, large, family) = (results[low], results[high], bests[0].family.term());
    let terms = format!("{family} {} {small} {}", names[low], names[high]);
    let apart = if ranks[0][0] == ranks[1][0] {
        let [_, least] = bests[high].least(large, [names[high], large])?;
        theorem.know("least", least);
        theorem.know("less", format!("less_sound (size {small}) (size {large})"));
        format!("apart_by_size {terms} (size {large}) (proj1 {small}_best) least less")
    } else {
        let [a, b] = [low, high].map(|k| text::argument(&bests[k].discriminants[1]));
        let values = format!("(discriminant {small}) (discriminant {large}) {a} {b}");
        theorem.know("less", format!("smaller_sound {values} {small}_value {large}_value"));
        format!(
            "apart_by_discriminant {terms} {large} (proj1 {small}_best) (proj1 {large}_best) less"
        )
    };
    Ok(format!("proj{} (Proofs.{apart})", low + 1))
}

/// States what a certificate says of `first` and `second` under SL2(Z) or GL2(Z).
fn over_z(
    theorem: &mut Theorem,
    (certificate, claim): (&Certificate, &Claim),
    group: &str,
) -> Checked {
    theorem.need("StatementOrbits Rational");
    if claim.equivalent {
        theorem.define("gamma", text::matrix(required(&claim.matrix)?)?);
        theorem.compute(format!("in_{group} gamma"));
        theorem.compute("transforms first gamma second");
        return Ok(());
    }
    theorem.need("Orbits");
    let forms = [items::numbers(&claim.first)?, items::numbers(&claim.second)?];
    let family = Family { scalings: Scalings::Form, genus: 0 };
    let apart = if let Some(proof) = invariants::apart(theorem, &forms, family, ITEMS)? {
        format!("Proofs.orbits_by_models first second {proof}")
    } else if let [d, e] = [discriminant(&forms[0])?, discriminant(&forms[1])?]
        && d != e
    {
        let [d, e] = [d, e].map(text::argument);
        theorem.know("one", format!("discriminant_sound first {d}"));
        theorem.know("other", format!("discriminant_sound second {e}"));
        theorem.know("apart", format!("orbits_by_discriminant first {d} second {e} one other"));
        "apart".into()
    } else {
        by_least_sizes(theorem, &forms, to_least(certificate, &forms[0])?)?
    };
    let within = if group == "SL2" { "apart_special" } else { "apart_general" };
    theorem.prove(
        format!("forall M, in_{group} M -> ~ transforms first M second"),
        format!("Proofs.{within} first second ({apart})"),
    );
    Ok(())
}

/// For each item, a matrix that takes it to the least form of its orbit.
fn to_least(certificate: &Certificate, first: &[Rational]) -> Checked<[Matrix<Rational>; 2]> {
    let missing = || invalid(UNTOLD);
    match certificate.kind() {
        equivalence::KIND => {
            let equivalence::Evidence { first, second } = read::evidence(certificate)?;
            let [one, other] = [first, second].map(|evidence| {
                let [start, rest] = evidence.ok_or_else(missing)?.moves.map(|x| items::matrix(&x));
                Ok(Rationals.product(&start?, &rest?))
            });
            Ok([one?, other?])
        }
        CURVE_EQUIVALENCE_KIND => {
            let CurveEquivalenceEvidence { first, second, .. } = read::evidence(certificate)?;
            let [one, other] = [first, second].map(|reduction| {
                items::matrix(
                    &read::claim::<reduction::Claim>(&reduction.ok_or_else(missing)?)?.matrix,
                )
            });
            Ok([one?, other?])
        }
        _ => {
            // A reduced quadratic form is the least only if it is definite.
            ensure!(discriminant(first)? < 0, "{UNTOLD}");
            let Reductions { first, second, .. } = read::evidence(certificate)?;
            Ok([items::matrix(&first)?, items::matrix(&second)?])
        }
    }
}

fn by_least_sizes(
    theorem: &mut Theorem,
    forms: &[Vec<Rational>; 2],
    moves: [Matrix<Rational>; 2],
) -> Checked<String> {
    let mut orbits = Vec::new();
    for ((form, matrix), name) in forms.iter().zip(&moves).zip(ITEMS) {
        ensure!(
            matrix.entries().iter().all(|x| *x.denominator_ref() == 1),
            "a matrix is not integral"
        );
        let least = substitute(Rationals, form, matrix)?;
        let entries = matrix.entries().map(text::argument).join(" ");
        let size: Rational = least.iter().map(Square::square).sum();
        orbits.push((size, format!("{name} (Matrix {entries}) {}", text::list(&least))));
    }
    ensure!(orbits[0].0 != orbits[1].0, "{UNTOLD}");
    let [low, high] = if orbits[0].0 < orbits[1].0 { [0, 1] } else { [1, 0] };
    theorem.know("apart", format!("orbits_by_size {} {}", orbits[low].1, orbits[high].1));
    Ok(format!("proj{} apart", low + 1))
}
