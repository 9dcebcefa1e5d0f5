//! Multiplying out a word.

use malachite_base::num::arithmetic::traits::Mod;
use malachite_nz::integer::Integer;

use crate::certificate::matrix::Letter;
use crate::verify::algebra::CommutativeRing;
use crate::verify::ring::{Element, Matrix, Ring};
use crate::verify::{Checked, invalid, read};

/// The product of the word's letters, from left to right.
pub(crate) fn evaluate(ring: Ring, word: &[Letter]) -> Checked<Matrix> {
    ring.product_of(word, &|letter| power(ring, letter))
}

fn power(ring: Ring, [name, exponent]: &Letter) -> Checked<Matrix> {
    let exponent = read::integer(exponent)?;
    let identity = Matrix::new([[1, 0], [0, 1]]);
    let w_is_unit = matches!(ring.discriminant, -3 | -4);
    let w = Element::new(0, 1);
    let generator = match name.as_str() {
        "T" => return Ok(Matrix { b: Element::new(exponent, 0), ..identity }),
        "Tw" if !ring.is_integers() => {
            return Ok(Matrix { b: Element::new(0, exponent), ..identity });
        }
        "S" => Matrix::new([[0, -1], [1, 0]]),
        "U" if w_is_unit => Matrix { d: ring.conjugate(&w), a: w, ..identity.clone() },
        "J" if w_is_unit => Matrix { a: w, ..identity.clone() },
        "J" => Matrix::new([[-1, 0], [0, 1]]),
        _ => {
            let name = read::excerpt(name);
            return Err(invalid(format!("{name:?} is not a generator over {ring}")));
        }
    };
    // The order of each of these divides 12.
    let times = exponent.mod_op(Integer::from(12));
    Ok((0..12).filter(|k| times > *k).fold(identity, |result, _| ring.product(&result, &generator)))
}
