//! Whether two quadratic forms share an orbit, and the automorphisms of the first.

use super::steps;
use super::triple::{Triple, Z};
use crate::certificate::equivalence::Claim;
use crate::certificate::group::Group;
use crate::certificate::quadratic::{Reductions, Signature};
use crate::certificate::sentence::Orbit;
use crate::certificate::{Certificate, Rows};
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::rings::content;
use crate::verify::equivalence::check_answer;
use crate::verify::form::Form;

use crate::verify::ring::{Element, Matrix};
use crate::verify::{Audit, Checked, ensure, read};

/// A reduced form, and the matrix that gave it.
struct Reduced {
    form: Triple,
    matrix: Matrix,
}

impl Reduced {
    fn read(form: &Form, rows: &Rows, determinant: i8) -> Checked<Reduced> {
        let matrix = Z.read_matrix(rows)?;
        ensure!(
            Z.determinant(&matrix) == Element::new(determinant, 0),
            "the determinant of a reducing matrix is not {determinant}"
        );
        Ok(Reduced { form: Triple::reduced(&form.moved(&matrix)?)?, matrix })
    }
}

pub(super) fn check(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, evidence): (Claim, Reductions) = read::parts(certificate)?;
    ensure!(claim.ring.as_deref() == Some("Z"), "the ring of a quadratic form must be Z");
    let general = check_answer(certificate, &claim, audit)?.0.group == Group::General;
    let (first, second) =
        (Form::read(Z, &claim.first, audit)?, Form::read(Z, &claim.second, audit)?);
    let f = Reduced::read(&first, &evidence.first, 1)?;
    let mirror = Reduced::read(&first, &evidence.mirror, -1)?.form;
    let g = Reduced::read(&second, &evidence.second, 1)?.form;
    let mirror = general.then_some(&mirror);
    match &claim.automorphism_generators {
        Some(rows) => {
            check_automorphisms(&first, &f, mirror, rows, claim.automorphism_count, audit)?
        }
        None => {
            ensure!(
                claim.automorphism_count.is_none() && f.form.signature() == Signature::Indefinite,
                "the generators of the automorphisms are missing"
            );
        }
    }
    let invariants = |form: &Form, f: &Triple| {
        (form.denominator.clone(), content([&f.a, &f.b, &f.c]), f.discriminant())
    };
    if let Some(rows) = &claim.matrix {
        steps::equivalent(audit, Z.read_matrix(rows)?);
    } else if invariants(&first, &f.form) == invariants(&second, &g) {
        let targets: Vec<&Triple> = mirror.into_iter().chain([&f.form]).collect();
        ensure!(!g.cycle(&targets, |_| Ok(()))?, "the forms are equivalent");
        steps::cycles_differ(audit);
    } else {
        steps::invariants_differ(audit);
    }
    let group = format!("{}(Z)", read::required(&claim.group)?);
    Ok(Orbit::equivalence_verdict(&format!("{first} and {second}"), claim.equivalent, &group, None))
}

/// The generators are those of the reduced form's group, carried back, and under GL2 any one
/// automorphism of determinant −1, if there is one.
fn check_automorphisms(
    form: &Form,
    Reduced { form: reduced, matrix }: &Reduced,
    mirror: Option<&Triple>,
    generators: &[Rows],
    count: Option<u64>,
    audit: &mut Audit,
) -> Checked {
    // The steps are multiplied as they come, in runs that are each twice as long as the next.
    let mut runs: Vec<Matrix> = Vec::new();
    let ambiguous = reduced.cycle(mirror.as_slice(), |k| {
        let mut run = Matrix { d: Element::new(k, 0), ..Matrix::new([[0, -1], [1, 0]]) };
        while let Some(earlier) = runs.pop_if(|earlier| earlier.bits() <= 2 * run.bits()) {
            run = Z.product(&earlier, &run);
        }
        runs.push(run);
        Ok(())
    })?;
    let (Triple { a, b, c }, minus_one) = (reduced, Matrix::new([[-1, 0], [0, -1]]));
    let (order, proper) = match reduced.signature() {
        Signature::Indefinite => {
            (None, vec![minus_one, Z.product_of(&runs, &|run| Ok(run.clone()))?])
        }
        Signature::Split => (Some(2), vec![minus_one]),
        _ if a == c && a == b => (Some(6), vec![Matrix::new([[0, -1], [1, 1]])]),
        _ if a == c && *b == 0 => (Some(4), vec![Matrix::new([[0, -1], [1, 0]])]),
        _ => (Some(2), vec![minus_one]),
    };
    ensure!(
        generators.len() == proper.len() + usize::from(ambiguous)
            && count == order.map(|order| order << u8::from(ambiguous)),
        "the number of automorphisms, or of their generators, is wrong"
    );
    for (place, rows) in generators.iter().enumerate() {
        let generator = Z.read_matrix(rows)?;
        let correct = match proper.get(place) {
            Some(known) => Z.product(&generator, matrix) == Z.product(matrix, known),
            None => {
                Z.determinant(&generator) == Element::new(-1, 0) && form.moved(&generator)? == *form
            }
        };
        ensure!(correct, "a generator of the automorphisms is wrong");
    }
    steps::automorphisms(audit);
    Ok(())
}
