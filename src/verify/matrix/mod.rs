//! Checks the `row` and `matrix` kinds (`proofs/matrix.md`).

mod row;
pub(crate) mod word;

use super::ring::Ring;
use super::{Audit, Checked, ensure, read};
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
    let matrix = ring.read_invertible(&claim.matrix, true, audit)?;
    ensure!(
        ring.read_element(&claim.determinant, audit)? == ring.determinant(&matrix),
        "the stated determinant is wrong"
    );
    ensure!(claim.first_row.ring == claim.ring, "the first row is over another ring");
    let [[a, b], remainder] = row::check(ring, &claim.first_row, audit)?;
    ensure!((&a, &b) == (&matrix.a, &matrix.b), "the row is not the first row of the matrix");
    match (claim.elementary, &claim.word, &claim.obstruction) {
        (true, Some(word), None) => {
            ensure!(word::evaluate(ring, word, audit)? == matrix, "the word is not the matrix");
            audit.step(|| format!("The {} letters multiply out to the matrix.", word.len()));
            Ok(format!("{matrix} is elementary over {ring}, and equals the word"))
        }
        (false, None, Some(obstruction)) => {
            ensure!(
                row::read(ring, obstruction, audit)? == remainder && !remainder[1].is_zero(),
                "the obstruction is not a non-reducible row [a, b], b != 0, that the first row reaches"
            );
            ensure!(ring.discriminant <= -15, "over {ring} a non-reducible row proves nothing");
            audit.step(|| {
                format!(
                    "In {ring} every element but 0, 1 and -1 has absolute value at least 2, so the \
                     first row [a, b] of an elementary matrix is reducible unless b = 0."
                )
            });
            Ok(format!("{matrix} is invertible but not elementary over {ring}"))
        }
        _ => Err(super::Rejection::Invalid(
            "an elementary matrix needs a word, and any other an obstruction".into(),
        )),
    }
}
