//! What Coq takes of the evidence that a model is minimal: the primes, the proofs that they are prime, and the
//! lattices. It walks the tree of each prime by itself.

use malachite_nz::integer::Integer;

use super::{multipliers, primes};
use crate::certificate::minimum::Cover;
use crate::certificate::tree::PrimeProof;
use crate::coq::{cover, text};
use crate::verify::Checked;
use crate::verify::algebra::Matrix;
use crate::verify::ring::Ring;

/// A term of the type `evidence`, with each prime, multiplier and lattice at the start of a line. A step at a prime
/// that keeps the level is a root of each of the `forms`, of at least the given multiplicity.
pub(in crate::coq) fn term(
    forms: &[(&[Integer], usize)],
    (moduli, proofs): (Vec<Integer>, &[PrimeProof]),
    lattices: Vec<String>,
) -> Checked<String> {
    let longest = forms.iter().map(|(form, _)| form.len()).max().unwrap_or(0);
    let primes = primes::with_small(moduli.into_iter().collect(), longest);
    // Coq reads a hexadecimal number in linear time.
    let hexadecimal = |u: &Vec<Integer>| text::list(u.iter().rev().map(|x| format!("{x:#x}")));
    let fields = [
        primes::proofs(&primes, proofs)?,
        primes.iter().map(Integer::to_string).collect(),
        multipliers::of_partials(forms, &primes)?.iter().map(hexadecimal).collect(),
        lattices,
    ];
    let names = ["proofs", "primes", "multipliers", "lattices"];
    let field = |(name, items): (&str, Vec<String>)| {
        let items: String = items.iter().map(|item| format!("\n    {item} ::")).collect();
        format!("\n   (* {name} *) ({items} [])")
    };
    let fields: String = names.into_iter().zip(fields).map(field).collect();
    Ok(format!("(Proofs.Evidence{fields})%Z"))
}

/// A lattice with the cover of its orbit, unless Coq is to find one.
pub(in crate::coq) fn lattice(basis: &Matrix<Integer>, cover: Option<&Cover>) -> Checked<String> {
    let tree = cover.map(|cover| cover::tree(Ring::INTEGERS, cover)).transpose()?;
    let (outer, tree) = (cover.map_or(0, |x| x.outer), tree.as_deref().unwrap_or("Drop"));
    let entries = basis.entries().map(text::argument).join(" ");
    Ok(format!("(Matrix {entries}, {outer}, {})", tree.trim_start()))
}
