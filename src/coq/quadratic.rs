//! The theorem that a definite quadratic form has the stated Gauss reduction.

use super::statement::Theorem;
use super::{items, require_integers, text, word};
use crate::certificate::Certificate;
use crate::certificate::quadratic::{NoEvidence, ReductionClaim, Signature};
use crate::verify::ring::Ring;
use crate::verify::{Checked, Rejection, read};

pub(super) fn theorem(certificate: &Certificate) -> Checked<Theorem> {
    let (claim, NoEvidence {}): (ReductionClaim, _) = read::parts(certificate)?;
    require_integers(Some(&claim.ring))?;
    let Some(least_values) = claim.least_values.as_ref().filter(|_| claim.signature.is_definite())
    else {
        return Err(Rejection::Invalid(format!(
            "the checker in Coq is for definite quadratic forms, and this one is {}",
            claim.signature.name()
        )));
    };
    let mut theorem = Theorem::new(
        "The result is the one reduced form in the SL2(Z)-orbit of the input, and the least."
            .into(),
        "StatementWords StatementQuadratic Gauss",
    );
    theorem.define("input", text::form(&claim.input)?);
    theorem.define("result", text::form(&claim.form)?);
    theorem.define("gamma", text::matrix(&claim.matrix)?);
    theorem.define("word", word::letters(Ring::INTEGERS, &claim.word)?);
    theorem.state("in_SL2 gamma /\\ transforms input gamma result");
    theorem
        .state(format!("quadratic_discriminant input == {}", read::rational(&claim.discriminant)?));
    let (size, height) = (read::rational(&claim.size)?, items::height(&claim.height_squared)?);
    theorem.state(format!("size result == {size} /\\ height result == {height}"));

    let (mut values, mut vectors) = (Vec::new(), Vec::new());
    for least in least_values {
        let [x, y] = &least.vector;
        let (x, y) = (read::integer(x)?, read::integer(y)?);
        vectors.push(format!("({x}, {y})%Z"));
        let (x, y) = (text::argument(x), text::argument(y));
        values.push(format!("value input {x} {y} == {}", read::rational(&least.value)?));
    }
    theorem.state(values.join(" /\\ "));

    let is_negative = claim.signature == Signature::NegativeDefinite;
    let reduced = |form: &str| match is_negative {
        true => format!("gauss_reduced (negative {form})"),
        false => format!("gauss_reduced {form}"),
    };
    theorem.state(format!("product word = gamma /\\ {}", reduced("result")));
    theorem.state(format!("least_vectors input {}", vectors.join(" ")));
    theorem.state(format!(
        "forall M G, in_SL2 M -> transforms input M G ->\n    \
         size result <= size G /\\ height result <= height G /\\\n    \
         ({} -> same_form G result)",
        reduced("G")
    ));
    theorem.apply(format!("by_gauss {is_negative}"));
    Ok(theorem)
}
