//! Checks the reduction and the equivalence of quadratic forms over Z (`proofs/quadratic.md`).

mod equivalence;
mod steps;
mod triple;

use malachite_base::num::arithmetic::traits::{Abs, Square};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::form::Form;
use super::matrix::word;

use super::{Audit, Checked, ensure, read};
use crate::certificate::Certificate;
use crate::certificate::quadratic::{
    EQUIVALENCE_KIND, LeastValue, NoEvidence, REDUCTION_KIND, ReductionClaim,
};
use triple::{Triple, Z};

pub(super) const KINDS: &[super::Kind] =
    &[(REDUCTION_KIND, check_reduction), (EQUIVALENCE_KIND, equivalence::check)];

fn check_reduction(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, NoEvidence {}): (ReductionClaim, _) = read::parts(certificate)?;
    ensure!(claim.ring == "Z", "the ring of a quadratic form must be Z");
    let (input, form) = (Form::read(Z, &claim.input, audit)?, Form::read(Z, &claim.form, audit)?);
    let matrix = Z.read_invertible(&claim.matrix, false)?;
    let reduced = Triple::reduced(&form)?;
    ensure!(input.moved(&matrix)? == form, "the form is not input * matrix");
    ensure!(
        claim.word.iter().all(|[name, _]| name == "S" || name == "T"),
        "the word is not in S and T"
    );
    ensure!(word::evaluate(Z, &claim.word)? == matrix, "the word is not the matrix");
    steps::moved(audit, &matrix, &form);
    form.check_measures(&claim.size, &claim.height_squared)?;
    let discriminant =
        Rational::from_integers(reduced.discriminant(), (&form.denominator).square());
    ensure!(read::rational(&claim.discriminant)? == discriminant, "the discriminant is wrong");
    let signature = reduced.signature();
    ensure!(claim.signature == signature, "the form is {}", signature.name());
    steps::reduced(audit, signature.name(), &discriminant);
    ensure!(
        claim.minimal == signature.is_definite()
            && claim.least_values.is_some() == signature.is_definite(),
        "a least form and least values belong to the claims on definite forms, and to no others"
    );
    let Some(least_values) = &claim.least_values else {
        return Ok(format!("{form} is a reduced form in the SL2(Z)-orbit of {input}"));
    };
    check_least_values(&input, &reduced, least_values, audit)?;
    Ok(format!(
        "{form} is the one reduced form in the SL2(Z)-orbit of {input}, and is least in size and height"
    ))
}

/// The values are a, c and a − |b| + c, up to the form's sign, on three different primitive vectors.
fn check_least_values(
    input: &Form,
    Triple { a, b, c }: &Triple,
    stated: &[LeastValue; 3],
    audit: &mut Audit,
) -> Checked {
    let third = if *a > 0 { a + c - b.abs() } else { a + c + b.abs() };
    let (f, mut vectors) = (Triple::new(input)?, Vec::new());
    for (least, expected) in stated.iter().zip([a, c, &third]) {
        let [x, y] = [read::integer(&least.vector[0])?, read::integer(&least.vector[1])?];
        let value = read::rational(&least.value)? * Rational::from(&input.denominator);
        ensure!(value == *expected, "a least value is wrong");
        ensure!(
            &f.a * (&x).square() + &f.b * &x * &y + &f.c * (&y).square() == *expected,
            "a least value is not taken at its vector"
        );
        vectors.push([x, y]);
    }
    let is_basis = |[x, y]: &[Integer; 2], [p, q]: &[Integer; 2]| (x * q - y * p).abs() == 1;
    ensure!(
        (0..3).all(|k| is_basis(&vectors[k], &vectors[(k + 1) % 3])),
        "two vectors of the least values are not a basis"
    );
    steps::least_values(audit);
    Ok(())
}
