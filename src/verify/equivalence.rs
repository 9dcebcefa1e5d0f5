//! That two items do or do not share an orbit, and that a list of automorphisms is complete.
//!
//! A yes is a change, which is applied. A no is an invariant, two canonical items that differ, or a list of
//! all the isomorphisms that is empty.

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::algebra::CommutativeRing;
use super::algebra::polynomial::{are_proportional, substitute};
use super::base::{Base, Reader, over};
use super::class::{Class, Item};
use super::form::Form;
use super::isomorphisms::check_list;
use super::minimum::follow;
use super::model::check_counting;
use super::read::required;
use super::tree::ideal::NumberRing;
use super::{Audit, Checked, Kind, balls, check_version, ensure, invalid, read, steps};
use crate::certificate::check::NamedField;
use crate::certificate::equivalence::{Claim, Evidence, KIND};
use crate::certificate::field_minimum::{self, Cover, EquivalenceEvidence, Move};
use crate::certificate::group::{Group, Scalings};
use crate::certificate::isomorphism::Fibre;
use crate::certificate::map::{CONJUGACY_KIND, ConjugacyEvidence};
use crate::certificate::minimum::{self, Measure};
use crate::certificate::model::{self, CurveEquivalenceEvidence, IsomorphismEvidence};
use crate::certificate::reduction::{Change, ChangeOfY};
use crate::certificate::sentence::{self, Models, Orbit};
use crate::certificate::{Certificate, List, Scalar};

pub(super) const KINDS: &[Kind] = &[
    (KIND, check),
    (field_minimum::EQUIVALENCE_KIND, check),
    (model::EQUIVALENCE_KIND, check),
    (model::ISOMORPHISM_KIND, check),
    (model::CURVE_EQUIVALENCE_KIND, check),
    (CONJUGACY_KIND, check),
];

/// Where the reduction of an item ends.
struct Least {
    item: Item,
    /// Whether it is proved to be the first of its orbit.
    is_canonical: bool,
    /// The least resultant of a map, if that is proved.
    resultant: Option<Scalar>,
    /// The number of changes that lead to it, if they are counted.
    ways: Option<u64>,
}

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let claim = read::claim(certificate)?;
    let (class, base, degrees_differ) = check_answer(certificate, &claim, audit)?;
    let (group, answer) = (class.group, claim.equivalent);
    let fibre = field_evidence(certificate, group)?.and_then(|evidence| evidence.fibre);
    let is_direct = degrees_differ || fibre.is_some();
    let least = least_items(certificate, &claim, (&class, &base), is_direct, audit)?;
    ensure!(
        claim
            .isomorphisms
            .as_ref()
            .map_or(fibre.is_none() || !answer, |list| is_direct && list.is_empty() != answer)
            && !(degrees_differ && fibre.is_some()),
        "a list of isomorphisms, its proof and the answer do not go together"
    );
    if let Some(fibre) = &fibre {
        over!(&base, check_isomorphisms(group, &claim, fibre, audit))?;
    }
    let form = |list, audit: &mut Audit| Form::read(*required(&base.ring())?, list, audit);

    if let [Some(one), Some(other)] = &least {
        let resultants = one.resultant.as_ref().zip(other.resultant.as_ref());
        let are_apart = degrees_differ
            || one.is_canonical && other.is_canonical && one.item != other.item
            || resultants.is_some_and(|(x, y)| x != y);
        ensure!(are_apart && !answer, "the least items do not tell the orbits apart");
        for (stated, found) in [(&claim.first_least, one), (&claim.second_least, other)] {
            let stated = class.item(&base, required(stated)?, audit)?;
            ensure!(stated == found.item, "a stated least item is not the certified one");
        }
    } else {
        let is_stated = claim.first_least.is_some() || claim.second_least.is_some();
        ensure!(!is_stated && least[1].is_none(), "the answer does not rest on least items");
        let mut multiplicity = |list| form(list, audit)?.largest_multiplicity();
        ensure!(
            answer
                || is_direct
                || group.is_linear() && multiplicity(&claim.first)? != multiplicity(&claim.second)?,
            "nothing tells the two orbits apart"
        );
    }

    let ways = least[0].as_ref().and_then(|least| least.ways);
    ensure!(claim.automorphism_count == ways, "the number of automorphisms is wrong");
    ensure!(
        claim.automorphisms.as_ref().map(|list| list.len() as u64) == ways,
        "the list of automorphisms has the wrong length"
    );
    if ways.is_some() {
        over!(&base, check_automorphisms(group, &claim, audit))?;
    }

    Ok(match group {
        Group::Special | Group::General => {
            let (first, second) = (form(&claim.first, audit)?, form(&claim.second, audit)?);
            match &claim.matrix {
                Some(rows) => {
                    steps::equivalent(audit, first.ring.read_matrix(rows)?, &first, second)
                }
                None if least[1].is_some() => steps::first_forms_differ(audit),
                None => steps::invariants_differ(audit),
            }
            if ways.is_some() {
                steps::automorphisms(audit);
            }
            let group = format!("{}({})", required(&claim.group)?, first.ring);
            Orbit::equivalence_verdict("the forms", answer, &group, ways)
        }
        Group::Units(scalings) => {
            if ways.is_none() {
                audit.leave_open("the automorphisms of the first form");
            }
            match scalings {
                Scalings::Form => sentence::field::equivalence_verdict(answer),
                _ => sentence::curve_equivalence_verdict(answer, ways),
            }
        }
        Group::Fractions(scalings) => {
            let are_quartics = claim.first.len() == 5 && claim.second.len() == 5;
            let list = claim.isomorphisms.as_ref().filter(|_| answer);
            let list = list.map(|x| sentence::complete_list(x.len(), scalings == Scalings::Twists));
            Models { scalings, are_quartics, is_over_q: base.order().is_none() }
                .isomorphism_verdict(answer)
                + &list.unwrap_or_default()
        }
        Group::Conjugation { .. } => {
            sentence::map::conjugacy_verdict(answer, required(&claim.group)?)
        }
    })
}

pub(super) fn class_of(kind: &str, claim: &Claim) -> Checked<Class> {
    #[derive(Deserialize)]
    struct AnyField {
        polynomial: Vec<String>,
    }
    let field: Option<AnyField> = stated_field(claim)?;
    let base = (&claim.ring, field.as_ref().map(|field| &field.polynomial));
    Class::new(kind, base, (&claim.group, claim.twists))
}

fn stated_field<T: DeserializeOwned>(claim: &Claim) -> Checked<Option<T>> {
    claim.field.as_ref().map(|json| read::json(json, "claim")).transpose()
}

/// The evidence, if the group is that of the field.
fn field_evidence(certificate: &Certificate, group: Group) -> Checked<Option<IsomorphismEvidence>> {
    matches!(group, Group::Fractions(_)).then(|| read::evidence(certificate)).transpose()
}

/// Checks the base, the two items, and the change between them if the answer is yes. Also says
/// whether their degrees differ.
pub(super) fn check_answer(
    certificate: &Certificate,
    claim: &Claim,
    audit: &mut Audit,
) -> Checked<(Class, Base, bool)> {
    let class = class_of(&certificate.kind, claim)?;
    let base = match field_evidence(certificate, class.group)? {
        Some(IsomorphismEvidence { field: None, irreducibility, .. }) => {
            stated_field::<NamedField>(claim)?;
            class.bare_base(irreducibility.as_ref(), audit)?
        }
        Some(IsomorphismEvidence { irreducibility: Some(_), .. }) => {
            return Err(invalid("the field has two kinds of evidence"));
        }
        _ => class.base(certificate, &stated_field(claim)?, audit)?,
    };
    let items = [class.item(&base, &claim.first, audit)?, class.item(&base, &claim.second, audit)?];
    let has_scale = matches!(class.group, Group::Units(_) | Group::Fractions(_));
    ensure!(
        claim.matrix.is_some() == claim.equivalent
            && claim.scale.is_some() == (claim.equivalent && has_scale)
            && (claim.equivalent || claim.y == ChangeOfY::default()),
        "there is not a change of variables exactly when the answer is yes"
    );
    if !class.group.is_conjugation() {
        over!(&base, check_change(class.group, claim, audit))?;
    } else if let Some(rows) = &claim.matrix {
        let works = class.takes(&base, (rows, None), [&claim.first, &claim.second], audit)?;
        ensure!(works, "the matrix does not conjugate the first map to the second");
    }
    Ok((class, base, items[0].numerators.len() != items[1].numerators.len()))
}

/// Checks the equations of two curves, and the change between two forms or curves if there is one.
fn check_change<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    audit: &Audit,
) -> Checked {
    let forms = [&reader.any_form(&claim.first, audit)?, &reader.any_form(&claim.second, audit)?];
    let h = |form, equation| reader.h(group, form, equation, audit);
    let old = h(forms[0], [&claim.first_f, &claim.first_h])?;
    let new = h(forms[1], [&claim.second_f, &claim.second_h])?;
    let Some(rows) = &claim.matrix else { return Ok(()) };
    let h = old.as_ref().zip(new.as_ref()).map(<[_; 2]>::from);
    reader.whole(group, (forms, h), (rows, claim.scale.as_ref(), &claim.y), audit).map(drop)
}

/// Checks that there are no isomorphisms but those that are listed.
fn check_isomorphisms<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    fibre: &Fibre,
    audit: &mut Audit,
) -> Checked {
    let forms = [&reader.form(&claim.first, audit)?, &reader.form(&claim.second, audit)?];
    let old = reader.h(group, forms[0], [&claim.first_f, &claim.first_h], audit)?;
    let new = reader.h(group, forms[1], [&claim.second_f, &claim.second_h], audit)?;
    let pair = (forms, old.as_ref().zip(new.as_ref()).map(<[_; 2]>::from));
    let list = claim.isomorphisms.as_deref().unwrap_or_default();
    check_list(reader, group, pair, (list, fibre), audit).map(drop)
}

/// Checks that the listed automorphisms keep the first form, and are distinct. With units, they are
/// counted up to scalars.
fn check_automorphisms<R: NumberRing>(
    reader: Reader<R>,
    group: Group,
    claim: &Claim,
    audit: &Audit,
) -> Checked {
    let (form, mut seen) = (reader.any_form(&claim.first, audit)?, Vec::new());
    let h = reader.h(group, &form, [&claim.first_f, &claim.first_h], audit)?;
    let pair = ([&form; 2], h.as_ref().map(|h| [h; 2]));
    for json in required(&claim.automorphisms)? {
        let (rows, scale, y) = if group.is_linear() {
            (read::json(json, "claim")?, None, ChangeOfY::default())
        } else {
            let Change { matrix, scale, y } = read::json(json, "claim")?;
            (matrix, Some(scale), y)
        };
        let entries = reader.whole(group, pair, (&rows, scale.as_ref(), &y), audit)?;
        let is_same = |other: &[_; 4]| {
            *other == entries || scale.is_some() && are_proportional(reader.ring, other, &entries)
        };
        ensure!(!seen.iter().any(is_same), "an automorphism is listed twice");
        seen.push(entries);
    }
    Ok(())
}

/// Checks the reductions of the two items, as far as the evidence has them. Models have none if their
/// degrees differ, or they are compared directly.
fn least_items(
    certificate: &Certificate,
    claim: &Claim,
    (class, base): (&Class, &Base),
    is_direct: bool,
    audit: &mut Audit,
) -> Checked<[Option<Least>; 2]> {
    let (first, second, is_map) = (&claim.first, &claim.second, class.group.is_conjugation());
    let reductions = match class.group {
        Group::Special | Group::General => {
            let evidence: Evidence = read::evidence(certificate)?;
            let is_needed = !claim.equivalent && evidence.first.is_some();
            let ways = [(first, evidence.first), (second, evidence.second.filter(|_| is_needed))];
            return both(ways, |list, way| by_boxes(base, class.group, list, &way, audit));
        }
        Group::Units(Scalings::Curve) => {
            let evidence: CurveEquivalenceEvidence = read::evidence(certificate)?;
            return both([(first, evidence.first), (second, evidence.second)], |list, grounds| {
                ensure!(grounds.kind == model::CURVE_KIND, "a least model of a curve is needed");
                check_version(&grounds)?;
                let best = class.check_about(list, &grounds.kind, read::claim(&grounds)?)?;
                let (item, ways) =
                    (class.item(base, &best.form, audit)?, check_counting(&grounds, audit)?.1);
                Ok(Least {
                    item,
                    is_canonical: best.minimal && best.by == "size",
                    resultant: None,
                    ways,
                })
            });
        }
        Group::Units(_) => {
            let evidence: EquivalenceEvidence = read::evidence(certificate)?;
            let ways = [(first, evidence.first), (second, evidence.second)];
            return both(ways, |list, way| by_balls(base, list, &way, audit));
        }
        Group::Fractions(_) => read::evidence::<IsomorphismEvidence>(certificate)?.reductions,
        Group::Conjugation { .. } => read::evidence::<ConjugacyEvidence>(certificate)?.reductions,
    };
    ensure!(
        reductions.is_some() == (!claim.equivalent && (is_map || !is_direct)),
        "there are not two best models exactly when the answer rests on them"
    );
    let [one, other] = reductions.map_or([None, None], |pair| pair.map(Some));
    both([(first, one), (second, other)], |list, grounds| {
        let best = class.reduction(list, &grounds, audit)?;
        Ok(Least {
            item: class.item(base, &best.form, audit)?,
            is_canonical: best.minimal && (is_map || best.by == "size"),
            resultant: best
                .discriminant
                .filter(|_| is_map && best.discriminant_minimal == Some(true)),
            ways: None,
        })
    })
}

fn both<T>(
    [(first, one), (second, other)]: [(&List, Option<T>); 2],
    mut check: impl FnMut(&List, T) -> Checked<Least>,
) -> Checked<[Option<Least>; 2]> {
    Ok([one.map(|x| check(first, x)).transpose()?, other.map(|x| check(second, x)).transpose()?])
}

/// The first form of an orbit over Z or an order, by size.
fn by_boxes(
    base: &Base,
    group: Group,
    list: &List,
    way: &minimum::Evidence,
    audit: &mut Audit,
) -> Checked<Least> {
    ensure!(way.cover.is_some(), "a least form comes without its cover");
    let input = Form::read(*required(&base.ring())?, list, audit)?;
    let reached = follow(&input, Measure::Size, group == Group::General, way, audit)?;
    let (rank, Form { numerators, denominator, .. }) = (input.ring.basis().len(), reached.form);
    let numerators = numerators.into_iter().flat_map(|x| [x.a, x.b].into_iter().take(rank));
    let (item, ways) = (Item { numerators: numerators.collect(), denominator }, reached.ways);
    Ok(Least { item, is_canonical: true, resultant: None, ways: ways.map(|ways| ways as u64) })
}

/// The first form of an orbit over a number field.
fn by_balls(
    base: &Base,
    list: &List,
    (to_least, cover): &(Move, Cover),
    audit: &mut Audit,
) -> Checked<Least> {
    let (field, Move { matrix, scale }) = (base.number_field()?, to_least);
    let (ring, reader) = (&field.order, Reader { ring: &field.order, base });
    let (input, unit) = (reader.form(list, audit)?, ring.read_scaled([scale], &1.into())?.concat());
    ensure!(ring.norm(&unit)? == 1, "the scale is not a unit");
    let moved = substitute(ring, &input.numerators, &ring.read_invertible(matrix)?)?;
    let form = reader.times(&moved, &[&unit])?;
    let mut orbits = balls::Orbits::new(field, (Measure::Size, None), Scalings::Form);
    let ways = orbits.check([&input.numerators, &form], &ring.identity(), cover, audit)?;
    let item = Item { numerators: form.concat(), denominator: input.denominator };
    Ok(Least { item, is_canonical: true, resultant: None, ways: Some(ways as u64) })
}
