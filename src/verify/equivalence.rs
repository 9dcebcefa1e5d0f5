//! That two forms do or do not share an orbit, and that a list of automorphisms is complete.

use std::collections::BTreeSet;

use super::form::Form;
use super::minimum::{Reached, follow};

use super::ring::Ring;
use super::{Audit, Checked, Kind, ensure, read, steps};
use crate::certificate::Certificate;
use crate::certificate::equivalence::{Claim, Evidence, KIND};
use crate::certificate::minimum::{self, Measure};

pub(super) const KINDS: &[Kind] = &[(KIND, check)];

fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Evidence) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    ensure!(claim.group == "SL2" || claim.group == "GL2", "the group is neither SL2 nor GL2");
    let general = claim.group == "GL2";
    let (first, second) =
        (Form::read(ring, &claim.first, audit)?, Form::read(ring, &claim.second, audit)?);
    let least =
        evidence.first.as_ref().map(|way| first_form(&first, general, way, audit)).transpose()?;

    ensure!(
        claim.equivalent == claim.matrix.is_some(),
        "a claim of equivalence comes with a matrix, and no other does"
    );
    let mut least_forms = [None, None];
    if let Some(rows) = &claim.matrix {
        let matrix = ring.read_invertible(rows, general)?;
        ensure!(
            first.moved(&matrix)? == second,
            "the second form is not the first times the matrix"
        );
        steps::equivalent(audit, &matrix, &first, &second);
    } else if let (Some(least), Some(way)) = (&least, &evidence.second) {
        let other = first_form(&second, general, way, audit)?.form;
        ensure!(other != least.form, "the two orbits have the same least form");
        steps::first_forms_differ(audit);
        least_forms = [Some(least.form.clone()), Some(other)];
    } else {
        ensure!(
            first.degree() != second.degree()
                || first.largest_multiplicity()? != second.largest_multiplicity()?,
            "nothing tells the two orbits apart"
        );
        steps::invariants_differ(audit);
    }
    for (stated, found) in [&claim.first_least, &claim.second_least].into_iter().zip(least_forms) {
        let stated = stated.as_ref().map(|list| Form::read(ring, list, audit)).transpose()?;
        ensure!(stated == found, "a stated least form is wrong");
    }

    let mut statement = format!(
        "the forms are {}equivalent under {}({ring})",
        if claim.equivalent { "" } else { "not " },
        claim.group
    );
    let ways = least.and_then(|least| least.ways);
    ensure!(
        claim.automorphism_count == ways.map(|ways| ways as u64),
        "the number of automorphisms is wrong"
    );
    ensure!(
        claim.automorphisms.as_ref().map(Vec::len) == ways,
        "the list of automorphisms has the wrong length"
    );
    if let Some(list) = &claim.automorphisms {
        let mut seen = BTreeSet::new();
        for rows in list {
            let matrix = ring.read_invertible(rows, general)?;
            ensure!(first.moved(&matrix)? == first, "a listed matrix is not an automorphism");
            ensure!(seen.insert(matrix), "an automorphism is listed twice");
        }
        steps::automorphisms(audit);
        statement += &format!(", and the automorphism group of the first has order {}", list.len());
    }
    Ok(statement)
}

/// The first form of the orbit, by size.
fn first_form(
    form: &Form,
    general: bool,
    way: &minimum::Evidence,
    audit: &mut Audit,
) -> Checked<Reached> {
    ensure!(way.cover.is_some(), "a least form comes without its cover");
    follow(form, Measure::Size, general, way, audit)
}
