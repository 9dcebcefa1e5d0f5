//! The evidence for a model: the walks from it, and its lattices with their covers.

use rug::Integer;

use super::admissible::Substitution;
use super::moduli::pencil_bound;
use super::moves::Move;
use super::orbits::Cover;
use super::reduction::{Primes, Reduction};
use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::base::from_matrix;
use crate::certificate::field_minimum;
use crate::certificate::group::Scalings;
use crate::certificate::model::{self as written, Evidence};
use crate::certificate::tree::{Path, Written};
use crate::field::Field;
use crate::ring::arithmetic::compute;
use crate::tree::domain::{Modulus, Stop};
use crate::tree::walk;

impl Reduction {
    /// Over a totally real field, the cover of the orbit of the input.
    pub(crate) fn balls(&self) -> Option<field_minimum::Cover> {
        let Some(Cover::Balls(cover)) = self.best.covers.first() else { return None };
        Some((**cover).clone())
    }

    pub(super) fn evidence(&self) -> Evidence {
        let base = &self.model.base;
        let mut evidence =
            Evidence { field: base.field().map(Field::evidence), ..Evidence::default() };
        if let Some(primes) = &self.primes {
            evidence.primes = primes.proofs.written();
            evidence.paths = compute!(base, paths(self, primes));
        }
        if self.is_search_complete() {
            evidence.lattices = compute!(base, lattices(self));
        }
        evidence
    }
}

/// The walks from the result. The verifier cannot rule out the small primes of the discriminant by
/// resultants, so those have one too.
fn paths<R: Domain>(ring: R, result: &Reduction, primes: &Primes) -> Checked<Vec<Path<Written>>> {
    let (Reduction { model, scalings, .. }, [_, discriminant]) =
        (result, result.stated_discriminants());
    let (form, degree) = (ring.import(&model.form.numerators)?, model.degree());
    let moduli = primes.proved.iter().chain(&primes.probable);
    let mut moduli = moduli.map(|x| ring.with_coordinates(x)).collect::<Checked<Vec<_>>>()?;
    let mut p = Integer::from(2);
    while p <= pencil_bound(degree) {
        for prime in ring.primes_above(&p)? {
            // The discriminant has the same residue as that of its coordinates modulo p.
            let residue = discriminant.numerators.iter().map(|x| Integer::from(x % &p));
            let residue = ring.with_coordinates(&residue.collect::<Vec<_>>())?;
            let divides = |x: &R::Elem| ring.quotient(x, &prime).map(|x| x.is_some());
            let is_listed = moduli.iter().try_fold(false, |seen, x| Ok(seen || divides(x)?))?;
            if !is_listed && (divides(&residue)? || p == 2 && *scalings != Scalings::Form) {
                moduli.push(prime);
            }
        }
        p.next_prime_mut();
    }
    let action = Substitution { degree, scalings: *scalings };
    let written = |x: &R::Elem| model.base.written(&ring.export([x]));
    let path = |modulus| {
        let path =
            walk(&action, &form, &Modulus::new(ring, modulus, true)).map_err(Stop::at_a_prime)?;
        let holes = path.directions.iter().map(|list| list.iter().map(written).collect());
        Ok(Path { modulus: written(&path.modulus), holes: holes.collect() })
    };
    moduli.into_iter().map(path).collect()
}

/// The form of each cover, as the result times a matrix over the power of a divisor.
fn lattices<R: Domain>(ring: R, result: &Reduction) -> Checked<Vec<written::Lattice>> {
    let Reduction { model, change, scalings, .. } = result;
    let (base, exponent) = (&model.base, model.degree() / scalings.power());
    let back = change.to_move(ring)?.inverse(ring, exponent)?;
    let written = |x: &R::Elem| base.written(&ring.export([x]));
    let mut list = Vec::new();
    for (lattice, cover) in result.orbits() {
        let mut onward = back.then(&Move::import(ring, &lattice.matrix, &lattice.root)?, ring)?;
        if result.primes.is_some() {
            onward = onward.primitive(ring, exponent)?;
        }
        let Move { mut matrix, above, mut below } = onward;
        ring.divide_exactly(&mut below, &above)?;
        let (cover, balls) = match cover {
            Cover::Boxes(own, to_start, tree) => {
                let to_start = from_matrix(*own, to_start.clone());
                matrix = matrix.times(&ring.import_matrix(&to_start)?, ring)?;
                (Some(tree.cover()), None)
            }
            Cover::Balls(cover) => (None, Some((**cover).clone())),
        };
        let [a, b, c, d] = matrix.entries().map(written);
        list.push(written::Lattice {
            matrix: [[a, b], [c, d]],
            divisor: written(&below),
            cover,
            balls,
        });
    }
    Ok(list)
}
