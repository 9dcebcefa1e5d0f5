//! Checks the least form over a totally real field, and what rests on it. The argument is in
//! `proofs/field-minimum.md`.

pub(in crate::verify) mod canonical;
mod cells;
mod check;
pub(in crate::verify) mod cover;
pub(in crate::verify) mod forms;
mod lattices;
mod region;
mod steps;
mod triangular;

use super::field::Field;
use crate::certificate::Certificate;
use crate::certificate::field_minimum::{
    CHECK_KIND, Claim, Cover, EQUIVALENCE_KIND, EquivalenceClaim, EquivalenceEvidence, Evidence,
    KIND, Move,
};
use crate::verify::algebra::polynomial::{are_proportional, substitute};
use crate::verify::{Audit, Checked, Kind, ensure, invalid, read};
use canonical::{Scaling, check_first};
use cover::minimisers;
use forms::{Form, size};

pub(in crate::verify) const KINDS: &[Kind] =
    &[(KIND, check_minimum), (EQUIVALENCE_KIND, check_equivalence), (CHECK_KIND, check::check)];

fn check_minimum(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let field = Field::proved(&claim.field, &evidence.field, audit)?;
    let order = &field.order;
    let (input, form) =
        (Form::read(order, &claim.input, audit)?, Form::read(order, &claim.form, audit)?);
    ensure!(claim.by == "size", "the measure is not the size");
    ensure!(
        input.moved(order, &claim.matrix, &claim.scale)? == form,
        "the form is not the scale times the input times the matrix"
    );
    ensure!(
        read::rational(&claim.input_size)? == input.size(order)?
            && read::rational(&claim.size)? == form.size(order)?,
        "a stated size is wrong"
    );
    ensure!(
        claim.minimal == evidence.cover.is_some(),
        "there is not a cover exactly when the form is called minimal"
    );
    let Some(cover) = &evidence.cover else {
        audit.leave_open("that the form is the least in its orbit");
        return Ok("the form is in the orbit of the input under GL2(O_K) and units".into());
    };
    check_least(&field, &input, &form, cover, audit)?;
    Ok(format!(
        "the form has the least size, {}, in the orbit of the input under GL2(O_K) and units, and is the first such form",
        read::abridged(&claim.size)
    ))
}

/// Checks that a form of the orbit of `input` is the canonical one. Gives the number of matrices, up to
/// scalars, that take the input to a multiple of it by a unit.
fn check_least(
    field: &Field,
    input: &Form,
    form: &Form,
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<usize> {
    let (order, input, form) = (&field.order, &input.numerators, &form.numerators);
    let matrices = minimisers(field, input, &size(order, form)?, cover, audit)?;
    let forms = matrices
        .iter()
        .map(|matrix| substitute(order, input, matrix))
        .collect::<Checked<Vec<_>>>()?;
    check_first(field, form, &forms, Scaling::Units, audit)
}

fn check_equivalence(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (EquivalenceClaim, EquivalenceEvidence) = read::parts(certificate)?;
    let field = Field::proved(&claim.field, &evidence.field, audit)?;
    let order = &field.order;
    let (first, second) =
        (Form::read(order, &claim.first, audit)?, Form::read(order, &claim.second, audit)?);
    let mut least = |input: &Form, evidence: &Option<(Move, Cover)>| {
        let Some((Move { matrix, scale }, cover)) = evidence else { return Ok(None) };
        let form = input.moved(order, matrix, scale)?;
        check_least(&field, input, &form, cover, audit).map(|count| Some((form, count)))
    };
    let (one, other) = (least(&first, &evidence.first)?, least(&second, &evidence.second)?);

    match (&claim.automorphisms, claim.automorphism_count, &one) {
        (None, None, None) => audit.leave_open("the automorphisms of the first form"),
        (Some(list), Some(stated), Some((_, count))) => {
            ensure!(
                list.len() == *count && stated == *count as u64,
                "the number of automorphisms is wrong"
            );
            let mut seen: Vec<Vec<_>> = Vec::new();
            for Move { matrix, scale } in list {
                ensure!(
                    first.moved(order, matrix, scale)? == first,
                    "an automorphism does not keep the form"
                );
                let entries = order.read_scaled(matrix.as_flattened(), &1.into())?;
                ensure!(
                    !seen.iter().any(|other| are_proportional(order, other, &entries)),
                    "an automorphism is listed twice"
                );
                seen.push(entries);
            }
        }
        _ => return Err(invalid("the automorphisms are not listed exactly when they are proved")),
    }

    let stated = [&claim.first_least, &claim.second_least]
        .map(|list| list.as_ref().map(|list| Form::read(order, list, audit)).transpose());
    let [first_least, second_least] = stated;
    let is_proved = match (&claim.matrix, &claim.scale, first_least?, second_least?, one, other) {
        (Some(matrix), Some(scale), None, None, _, None) => {
            claim.equivalent && first.moved(order, matrix, scale)? == second
        }
        (None, None, None, None, _, None) => {
            !claim.equivalent && claim.first.len() != claim.second.len()
        }
        (None, None, Some(x), Some(y), Some((one, _)), Some((other, _))) => {
            !claim.equivalent && x == one && y == other && x != y
        }
        _ => false,
    };
    ensure!(
        is_proved,
        "the answer does not follow from the matrix, the degrees or the least forms"
    );
    let answer = if claim.equivalent { "are" } else { "are not" };
    Ok(format!("the forms {answer} equivalent under GL2(O_K) and units"))
}
