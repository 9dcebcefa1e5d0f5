//! Checks the `row` and `matrix` kinds (`proofs/matrix.md`).

mod row;
mod steps;
pub(crate) mod word;

use super::algebra::CommutativeRing;
use super::ring::Ring;
use super::{Audit, Checked, ensure, invalid, read};
use crate::certificate::Certificate;
use crate::certificate::matrix::{MATRIX_KIND, MatrixClaim, ROW_KIND, RowClaim};
use crate::certificate::quadratic::NoEvidence;

pub(super) const KINDS: &[super::Kind] = &[(ROW_KIND, check_row), (MATRIX_KIND, check_matrix)];

fn check_row(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, NoEvidence {}): (RowClaim, _) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    let [[a, b], [c, d]] = row::check(ring, &claim, audit)?;
    Ok(format!(
        "over {ring} the row [{a}, {b}] has just the {} reduction elements listed, and a nearly \
         standard form that ends in [{c}, {d}]",
        claim.reduction_elements.len()
    ))
}

fn check_matrix(certificate: &Certificate, audit: &mut Audit) -> Checked<String> {
    let (claim, NoEvidence {}): (MatrixClaim, _) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    let matrix = ring.read_invertible(&claim.matrix, true)?;
    ensure!(
        ring.read_element(&claim.determinant)? == ring.determinant(&matrix),
        "the stated determinant is wrong"
    );
    ensure!(claim.first_row.ring == claim.ring, "the first row is over another ring");
    let [[a, b], remainder] = row::check(ring, &claim.first_row, audit)?;
    ensure!((&a, &b) == (&matrix.a, &matrix.b), "the row is not the first row of the matrix");
    match (claim.elementary, &claim.word, &claim.obstruction) {
        (true, Some(word), None) => {
            let outside_sl2 = usize::from(ring.determinant(&matrix) != ring.one());
            ensure!(
                word.iter().rev().skip(outside_sl2).all(|[name, _]| name != "J"),
                "J may only end the word of a matrix whose determinant is not 1"
            );
            ensure!(word::evaluate(ring, word)? == matrix, "the word is not the matrix");
            steps::word(audit, word.len());
            Ok(format!("{matrix} is elementary over {ring}, and equals the word"))
        }
        (false, None, Some(obstruction)) => {
            ensure!(
                row::read(ring, obstruction)? == remainder && !remainder[1].is_zero(),
                "the obstruction is not a non-reducible row [a, b], b != 0, that the first row reaches"
            );
            ensure!(ring.discriminant <= -15, "over {ring} a non-reducible row proves nothing");
            steps::obstruction(audit, ring);
            Ok(format!("{matrix} is invertible but not elementary over {ring}"))
        }
        _ => Err(invalid("an elementary matrix needs a word, and any other an obstruction")),
    }
}
