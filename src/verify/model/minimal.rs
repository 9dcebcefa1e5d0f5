//! That no prime is missed, and that a model has the least level at each one.

use std::collections::BTreeSet;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use super::admissible::Substitution;
use super::steps;
use crate::certificate::Scalar;
use crate::certificate::group::Scalings;
use crate::certificate::model::Evidence;
use crate::certificate::reduction::Claim;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::polynomial::{derivative, resultant, substitute};
use crate::verify::algebra::rings::Residues;
use crate::verify::base::Reader;
use crate::verify::read::required;
use crate::verify::tree::ideal::{Modulus, NumberRing, index, power};
use crate::verify::tree::primes::{Primes, check_probable};
use crate::verify::tree::walk;
use crate::verify::{Audit, Checked, ensure, read};

/// What the paths show.
pub(super) struct Minimality<R: NumberRing> {
    /// The moduli of the paths, the probable primes among them.
    pub primes: Vec<Modulus<R>>,
    /// The number of choices of a vertex of least level at each.
    pub lattices: Integer,
}

pub(super) fn check_paths<R: NumberRing>(
    reader: Reader<R>,
    (form, discriminant): (&[R::Element], &R::Element),
    scalings: Scalings,
    (claim, evidence): (&Claim, &Evidence),
    audit: &mut Audit,
) -> Checked<Minimality<R>> {
    let (ring, degree) = (reader.ring, form.len() - 1);
    ensure!(reader.base.is_principal(), "the ring has an ideal that is not principal");
    let proofs = Primes::check(&evidence.primes, audit)?;
    let mut probable = required(&claim.probable_primes)?.iter().peekable();
    let mut found = Minimality { primes: Vec::new(), lattices: Integer::from(1) };
    let (mut proved, mut seen) = (Vec::new(), BTreeSet::new());
    for path in &evidence.paths {
        let (at, name) = (Modulus::new(ring, reader.element(&path.modulus)?)?, name(&path.modulus));
        ensure!(seen.insert(at.ideal.clone()), "the prime {name} has two paths");
        if probable.next_if_eq(&&path.modulus).is_some() {
            check_probable(&at.ideal[0][0])?;
            audit.leave_open(format!("that {name} is prime"));
        } else {
            ensure!(
                proofs.contains(&at.ideal[0][0])?,
                "the modulus {name} is not proved to be prime"
            );
            proved.push(at.element.clone());
        }
        ensure!(at.is_prime_above()?, "the modulus {name} is not prime");
        let holes =
            path.holes.iter().map(|list| reader.elements(list)).collect::<Checked<Vec<_>>>()?;
        let count = walk(&Substitution { degree, scalings }, form, (&at, true), &holes)?;
        steps::path(audit, name, holes.len(), count);
        found.lattices *= Integer::from(count);
        found.primes.push(at);
    }
    ensure!(probable.next().is_none(), "a probable prime has no path");
    let mut moduli: Vec<_> = found.primes.iter().map(|at| at.element.clone()).collect();
    for modulus in required(&claim.unfactored)? {
        moduli.push(Modulus::new(ring, reader.element(modulus)?)?.element);
        audit.leave_open(format!(
            "what the primes of {}, which is not factored, give",
            name(modulus)
        ));
    }
    ensure!(
        scalings == Scalings::Form || has_primes_among(ring, &[ring.integer(2)], &proved)?,
        "a prime of 2 has no path"
    );
    ensure!(
        has_roots_only_at(ring, (form, discriminant), degree.div_ceil(2), &moduli)?,
        "a prime at which the discriminant may fall or stay level has no path"
    );
    steps::other_primes(audit, degree.div_ceil(2));
    let is_stated = *required(&claim.discriminant_minimal)?;
    let follows = match proved.len() == moduli.len() {
        true => is_stated,
        false => {
            !is_stated || has_roots_only_at(ring, (form, discriminant), degree / 2 + 1, &proved)?
        }
    };
    ensure!(follows, "`discriminant_minimal` is not what the evidence shows");
    ensure!(
        read::integer(required(&claim.lattices)?)? == found.lattices,
        "the number of lattices is wrong"
    );
    Ok(found)
}

fn name(x: &Scalar) -> String {
    match x {
        Scalar::Rational(text) => read::abridged(text),
        Scalar::Algebraic(list) => read::abridged(format!("[{}]", list.join(", "))),
        Scalar::Radical(_) => "a sum of square roots".into(),
    }
}

/// Lemma 4. True only if the moduli hold every prime at which the form is zero or has a root of the
/// multiplicity m ≥ 2.
fn has_roots_only_at<R: NumberRing>(
    ring: R,
    (form, discriminant): (&[R::Element], &R::Element),
    m: usize,
    moduli: &[R::Element],
) -> Checked<bool> {
    let (first, mut members) = (derivative(ring, form, m - 1), vec![discriminant.clone()]);
    let mirrored = |form: Vec<R::Element>| form.into_iter().rev().collect::<Vec<_>>();
    for j in 0..=(first.len() * m) as i64 {
        if has_primes_among(ring, &members, moduli)? {
            return Ok(true);
        }
        // The polar in the direction (j, 1).
        let sheared = mirrored(substitute(ring, form, &ring.matrix([[1, j], [0, 1]]))?);
        let polar = mirrored(derivative(ring, &sheared, m - 1));
        members.push(resultant(
            ring,
            &first,
            &substitute(ring, &polar, &ring.matrix([[1, -j], [0, 1]]))?,
        )?);
    }
    Ok(false)
}

/// Whether each prime that divides all the members divides one of the moduli. It is so if their product
/// is nilpotent modulo the members, and then an exponent of log₂ of the norm is enough.
fn has_primes_among<R: NumberRing>(
    ring: R,
    members: &[R::Element],
    moduli: &[R::Element],
) -> Checked<bool> {
    let Some(ideal) = ring.ideal(members)? else { return Ok(false) };
    let (exponent, modulus) =
        (Integer::from(index(&ideal).significant_bits()), ring.modulus(ideal));
    let residues = Residues(ring, &modulus);
    let product = moduli.iter().fold(residues.one(), |product, x| residues.mul(&product, x));
    Ok(residues.is_zero(&power(residues, &product, &exponent)?))
}
