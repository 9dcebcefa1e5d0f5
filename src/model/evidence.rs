//! The evidence for a model: the walks from it, and its lattices with their covers.

use rug::Integer;

use super::admissible::Substitution;
use super::moduli::pencil_bound;
use super::moves::Move;
use super::orbits::Cover;
use super::reduction::{Primes, Reduction};
use super::sites::{primes_in_play, room};
use crate::arith::integer::Checked;
use crate::base::domain::Domain;
use crate::base::{Fractions, from_matrix};
use crate::certificate::field_minimum;
use crate::certificate::group::Scalings;
use crate::certificate::model::{self as written, Evidence, Path};
use crate::ring::arithmetic::compute;
use crate::ring::residue::ResidueRing;
use crate::tree::domain::{Modulus, Stop};
use crate::tree::{walk, walk_below};

impl Reduction {
    /// Over a field, the cover that proves the least form of the orbit of the input.
    pub(crate) fn balls(&self) -> Option<field_minimum::Cover> {
        self.best.covers.first().filter(|_| self.is_search_complete())?.balls()
    }

    pub(super) fn evidence(&self) -> Evidence {
        let (base, bounded) = (&self.model.base, self.size_lower().is_some());
        let mut evidence = Evidence {
            field: base.field_evidence(),
            bounded,
            listed: self.models.is_some(),
            ..Evidence::default()
        };
        let proof = self.smallest().map(|smallest| smallest.proof.as_ref());
        if let Some((frame, _)) = proof.flatten() {
            let frame = base.matrix_product(&base.adjugate(&self.change.matrix), frame);
            evidence.frame = Some([0, 2].map(|k| [k, k + 1].map(|k| base.written(&frame[k..=k]))));
        }
        if let Some(primes) = self.primes.as_ref().filter(|_| proof != Some(None)) {
            evidence.primes = primes.proofs.written();
            evidence.paths = compute!(base, paths(self, primes));
            evidence.excess = (!base.is_integers()).then_some(primes.excess);
            evidence.class_group = primes.class_group.clone();
        }
        if self.is_search_complete() || self.is_covered() && bounded {
            evidence.lattices = compute!(base, lattices(self));
        }
        evidence
    }
}

/// The walks from the result. The verifier cannot rule out the small primes of the discriminant by
/// resultants, so those have one too, as do all that are in play for the excess.
fn paths<R: Domain>(ring: R, result: &Reduction, primes: &Primes) -> Checked<Vec<Path>> {
    let (Reduction { model, scalings, .. }, [_, discriminant]) =
        (result, result.stated_discriminants());
    let (base, form, degree) = (&model.base, ring.import(&model.form.numerators)?, model.degree());
    let mut moduli = Vec::new();
    // An element may stand for several primes, but only for one above each prime of Z.
    for (x, p) in &primes.below {
        let value = ring.with_coordinates(x)?;
        moduli.extend(ring.primes_above(p)?.into_iter().find(|at| at.value == value));
    }
    for x in primes.proved.iter().chain(&primes.probable).filter(|_| primes.below.is_empty()) {
        moduli.push(Modulus::new(ring, ring.with_coordinates(x)?, true));
    }
    let mut add =
        |at: Modulus<R>| moduli.extend(moduli.iter().all(|x| x.ideal != at.ideal).then_some(at));
    let mut p = Integer::from(2);
    while p <= pencil_bound(degree) {
        for at in ring.primes_above(&p)? {
            // The discriminant has the same residue as that of its coordinates modulo p.
            let residue = discriminant.numerators.iter().map(|x| Integer::from(x % &p));
            let residue = ring.with_coordinates(&residue.collect::<Vec<_>>())?;
            if ring.divide_at(&mut [residue], &at)? || p == 2 && *scalings != Scalings::Form {
                add(at);
            }
        }
        p.next_prime_mut();
    }
    let excess =
        result.smallest().and_then(|x| x.proof.as_ref()).map_or(primes.excess, |proof| proof.1);
    if excess > 1 {
        let norm =
            base.norm(discriminant).into_numer_denom().0 << u32::from(*scalings != Scalings::Form);
        for p in primes_in_play(excess, degree, &norm) {
            ring.primes_above(&p)?.into_iter().for_each(&mut add);
        }
    }
    let action = Substitution { degree, scalings: *scalings };
    let written = |x: &R::Elem| base.written(&ring.export([x]));
    let path = |at: Modulus<R>| {
        let mut reach = 0;
        if excess > 1 {
            let least = walk(&action, &form, &at).map_err(Stop::at_a_prime)?.vertices[0].level;
            reach = least + scalings.power() as i64 * room(&at.residues()?.size(), excess);
        }
        let path = walk_below(&action, &form, &at, |_| reach).map_err(Stop::at_a_prime)?;
        let holes = path.directions.iter().map(|list| list.iter().map(written).collect());
        let inverse =
            ring.local_inverse(&at).map(|x| base.written_fraction(&x.numerators, &x.denominator));
        Ok(Path { modulus: written(&path.modulus), holes: holes.collect(), inverse, reach })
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
        let Move { mut matrix, above, below } = onward;
        let Fractions { numerators, denominator } = ring.fractions(&[below], &above);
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
            divisor: base.written_fraction(&numerators, &denominator),
            cover,
            balls,
        });
    }
    Ok(list)
}
