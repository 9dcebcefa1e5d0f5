//! That two maps are or are not conjugate, and the verdicts on another program's model.

use super::model::{Map, is_general, read_move};
use crate::certificate::Certificate;
use crate::certificate::check::{Evidence, Part, Verdict};
use crate::certificate::map::{
    CONJUGACY_KIND, CheckClaim, Claim, ConjugacyClaim, ConjugacyEvidence, KIND, Pair,
};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::are_coprime;
use crate::verify::algebra::rings::Integers;
use crate::verify::check::{conclude, embedded, wrong_grounds};
use crate::verify::{Audit, Checked, ensure, invalid, read};

pub(super) fn check_conjugacy(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (ConjugacyClaim, ConjugacyEvidence) = read::parts(certificate)?;
    let general = is_general(&claim.group)?;
    let (first, second) = (read_pair(&claim.first, audit)?, read_pair(&claim.second, audit)?);
    match (
        claim.conjugate,
        &claim.matrix,
        [&claim.first_least, &claim.second_least],
        &evidence.reductions,
    ) {
        (true, Some(rows), [None, None], None) => {
            let matrix = read_move(rows, general)?;
            ensure!(
                first.moved(&matrix)?.0 == second,
                "the matrix does not conjugate the first map to the second"
            );
            Ok(format!("the maps are conjugate under {}", claim.group))
        }
        (false, None, [Some(first_least), Some(second_least)], Some([one, other])) => {
            let one = reduction_of(&first, &claim.group, one, audit)?;
            let other = reduction_of(&second, &claim.group, other, audit)?;
            let least = [Map::read(&one.f, &one.g, audit)?, Map::read(&other.f, &other.g, audit)?];
            ensure!(
                least == [read_pair(first_least, audit)?, read_pair(second_least, audit)?],
                "a stated least model is not the certified one"
            );
            let resultants_differ =
                read::integer(&one.resultant)? != read::integer(&other.resultant)?;
            ensure!(
                first.degree() != second.degree()
                    || one.proved && other.proved && least[0] != least[1]
                    || one.resultant_proved && other.resultant_proved && resultants_differ,
                "the least models do not tell the maps apart"
            );
            Ok(format!("the maps are not conjugate under {}", claim.group))
        }
        _ => Err(invalid("a yes comes with a matrix alone, and a no with two least models")),
    }
}

pub(super) fn check_verdicts(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (CheckClaim, Evidence) = read::parts(certificate)?;
    let general = is_general(&claim.group)?;
    let (input, claimed) = (read_pair(&claim.input, audit)?, read_pair(&claim.claim, audit)?);
    let mut matrix_works = None;
    if let Some(rows) = &claim.matrix {
        let matrix = read_move(rows, true)?;
        let determinant = Integers.determinant(&matrix);
        let in_group = if general { determinant != 0 } else { determinant == 1 };
        matrix_works = Some(in_group && input.moved(&matrix)?.0 == claimed);
    }
    let are_conjugate = |grounds: &Certificate, audit: &mut Audit| {
        let answer: ConjugacyClaim = embedded(grounds, CONJUGACY_KIND, audit)?;
        ensure!(
            (&answer.group, &answer.first, &answer.second)
                == (&claim.group, &claim.input, &claim.claim),
            "a certificate within is about other maps"
        );
        Ok(answer.conjugate)
    };
    ensure!(
        claim.parts.contains_key(&Part::Orbit)
            && claim.parts.contains_key(&Part::Matrix) == matrix_works.is_some()
            && (general || !claim.parts.contains_key(&Part::Resultant))
            && (claim.parts[&Part::Orbit] != Verdict::Refuted
                || claim.parts.keys().all(|&part| part <= Part::Matrix)),
        "the parts that are judged are not those that are claimed"
    );
    for (&part, &verdict) in &claim.parts {
        let truth = match (part, evidence.grounds.get(&part)) {
            (Part::Orbit, Some(grounds)) => Some(are_conjugate(grounds, audit)?),
            (Part::Orbit, None) => matrix_works.filter(|&works| works),
            (Part::Matrix, None) => matrix_works,
            (Part::Resultant | Part::Height, Some(grounds)) => {
                is_least(part, &reduction_of(&claimed, &claim.group, grounds, audit)?)?
            }
            _ => return Err(wrong_grounds(part)),
        };
        ensure!(
            verdict == Verdict::of(truth),
            "the verdict on the part `{}` does not follow",
            part.name()
        );
    }
    if let Some(witness) = &evidence.witness {
        ensure!(claim.failed == Some(Part::Matrix), "the part that failed needs no other witness");
        are_conjugate(witness, audit)?;
    }
    conclude(
        &claim.parts,
        (claim.verdict, claim.failed, claim.witness.as_deref()),
        &evidence,
        audit,
    )
}

/// Whether the input of a checked reduction has the least resultant, or the least height for its resultant.
fn is_least(part: Part, own: &Claim) -> Checked<Option<bool>> {
    let falls = read::integer(&own.resultant)?.cmp(&read::integer(&own.input_resultant)?);
    let (order, proved) = if part == Part::Resultant {
        (falls, own.resultant_proved)
    } else {
        ensure!(falls.is_eq(), "heights are compared between models with different resultants");
        (read::integer(&own.height)?.cmp(&read::integer(&own.input_height)?), own.proved)
    };
    Ok(if order.is_lt() { Some(false) } else { proved.then_some(true) })
}

/// Checks a certificate of the best model of this map under this group, and gives its claim.
fn reduction_of(
    map: &Map,
    group: &str,
    certificate: &Certificate,
    audit: &mut Audit,
) -> Checked<Claim> {
    let claim: Claim = embedded(certificate, KIND, audit)?;
    ensure!(
        claim.group == group && Map::read(&claim.input_f, &claim.input_g, audit)? == *map,
        "a certificate within is about another map or group"
    );
    Ok(claim)
}

fn read_pair([f, g]: &Pair, audit: &mut Audit) -> Checked<Map> {
    let map = Map::read(f, g, audit)?;
    ensure!(are_coprime(Integers, &map.f, &map.g)?, "F and G have a common factor");
    Ok(map)
}
