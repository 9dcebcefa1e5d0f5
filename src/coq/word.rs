//! The theorem that a word multiplies out to a matrix.

use super::statement::Theorem;
use super::text;
use crate::certificate::Certificate;
use crate::certificate::matrix::{Letter, MatrixClaim};
use crate::certificate::quadratic::NoEvidence;
use crate::verify::ring::Ring;
use crate::verify::{Checked, Rejection, read};

pub(super) fn theorem(certificate: &Certificate) -> Checked<Theorem> {
    let (claim, NoEvidence {}): (MatrixClaim, _) = read::parts(certificate)?;
    let ring = Ring::read(&claim.ring)?;
    let Some(word) = &claim.word else {
        let reason = "that a matrix is not elementary has no checker in Coq";
        return Err(Rejection::Invalid(reason.into()));
    };
    let needs =
        if ring.is_integers() { "StatementWords Words" } else { "StatementOrderWords Words" };
    let mut theorem =
        Theorem::new(format!("The word multiplies out to the matrix, over {ring}."), needs);
    if ring.is_integers() {
        theorem.define("gamma", text::matrix(&claim.matrix)?);
        theorem.define("word", letters(ring, word)?);
        theorem.state("product word = gamma");
    } else {
        theorem.define("D", format!("({})%Z", ring.discriminant));
        theorem.define("gamma", text::order_matrix("Order", ring, &claim.matrix)?);
        theorem.define("word", letters(ring, word)?);
        theorem.state("Order.product D word = gamma");
    }
    theorem.apply("by_product");
    Ok(theorem)
}

/// A word as the list of the powers of its generators.
pub(super) fn letters(ring: Ring, word: &[Letter]) -> Checked<String> {
    let power = |[name, exponent]: &Letter| {
        let generator = match (name.as_str(), ring.discriminant) {
            ("T", 0) => "T_to",
            ("S", 0) => "S_to",
            ("J", 0) => "J_to",
            ("T", _) => "Order.T_to",
            ("S", _) => "Order.S_to D",
            ("J", _) => "Order.J_to D",
            ("Tw", ..0) => "Order.Tw_to",
            ("U", -4 | -3) => "Order.U_to D",
            _ => {
                return Err(Rejection::Invalid(format!("a letter is not a generator over {ring}")));
            }
        };
        Ok(format!("{generator} {}", text::argument(read::integer(exponent)?)))
    };
    Ok(text::list(word.iter().map(power).collect::<Checked<Vec<_>>>()?))
}
