//! That no lattice is missed, and that a model is the first in the orbits of them all.

use std::collections::BTreeSet;

use malachite_nz::integer::Integer;

use super::admissible::lack;
use super::steps;
use crate::certificate::group::Scalings;
use crate::certificate::minimum::Measure;
use crate::certificate::model::Lattice;
use crate::verify::algebra::linear::hermite;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::balls;
use crate::verify::base::{Base, Reader};
use crate::verify::form::Form;
use crate::verify::minimum::check_first_in_orbit;
use crate::verify::ring::{Element, Ring};
use crate::verify::tree::ideal::{Basis, Modulus, NumberRing, index};
use crate::verify::{Audit, Checked, budget, ensure, invalid};

/// Checks that the lattices are distinct and give models of the level of `form`, and that none of those
/// comes before it. Without the `primes` of the paths, the matrices must be invertible over the ring.
/// Gives the number of matrices, up to scalars, that lead from the starts to an allowed multiple of `form`.
pub(super) fn check_lattices<R: NumberRing>(
    reader: Reader<R>,
    (form, by): (&[R::Element], Measure),
    (scalings, primes): (Scalings, Option<&[Modulus<R>]>),
    lattices: &[Lattice],
    audit: &mut Audit,
) -> Checked<usize> {
    let mut ways = 0;
    let (ring, n, mut seen) = (reader.ring, form.len() as u64 - 1, BTreeSet::new());
    for lattice in lattices {
        let matrix = reader.matrix(&lattice.matrix)?;
        let determinant = ring.determinant(&matrix);
        ensure!(!ring.is_zero(&determinant), "a matrix has determinant 0");
        let (index, mut divisor) = (ring.norm(&determinant)?, reader.element(&lattice.divisor)?);
        ensure!(primes.is_some() || index == 1, "a matrix is not invertible over the ring");
        budget::reserve((4 * ring.rank().pow(2) * (seen.len() + 1)) as u64, 64)?;
        ensure!(
            seen.insert(key(ring, &matrix, &index)?),
            "two searches start from the same lattice"
        );
        if scalings == Scalings::Curve {
            divisor = ring.mul(&divisor, &divisor);
        }
        ensure!(
            ring.norm(&ring.mul(&divisor, &divisor))?
                == ring.norm(&ring.power(&determinant, n)?)?,
            "a search starts from a model with another discriminant"
        );
        let start = ring
            .quotients(&substitute(ring, form, &matrix)?, &divisor)?
            .ok_or_else(|| invalid("a search starts from a form that is not integral"))?;
        for at in primes
            .into_iter()
            .flatten()
            .filter(|at| scalings != Scalings::Form && at.ideal[0][0] == 2)
        {
            ensure!(lack(&start, at)? == 0, "a search starts from a form that is not 4f + h^2");
        }
        let [start, form] =
            [&start, form].map(|list| list.iter().map(|x| ring.coordinates(x)).collect::<Vec<_>>());
        ways += check_orbit(reader.base, [&start, &form], (by, scalings), lattice, audit)?;
    }
    if primes.is_some() {
        steps::lattices(audit, lattices.len())
    } else {
        steps::orbit(audit)
    }
    Ok(ways)
}

/// The Hermite basis over Z of the lattice M·R², for an M whose entries are coprime.
fn key<R: NumberRing>(ring: R, m: &Matrix<R::Element>, norm: &Integer) -> Checked<Basis> {
    let is_primitive =
        *norm == 1 || ring.ideal(m.entries())?.is_some_and(|ideal| index(&ideal) == 1);
    ensure!(is_primitive, "the entries of a lattice's matrix have a common factor");
    let multiples = |top, bottom| {
        let pairs = ring.multiples(top).into_iter().zip(ring.multiples(bottom));
        pairs.map(|(x, y)| [x, y].concat())
    };
    hermite(2 * ring.rank(), multiples(&m.a, &m.c).chain(multiples(&m.b, &m.d)).collect(), norm)
}

/// Checks that no model in the orbit of `start` comes before `form`.
fn check_orbit(
    base: &Base,
    [start, form]: [&[Vec<Integer>]; 2],
    (by, scalings): (Measure, Scalings),
    lattice: &Lattice,
    audit: &mut Audit,
) -> Checked<usize> {
    match (base, base.ring(), &lattice.cover, &lattice.balls) {
        (Base::Field(_), _, None, Some(cover)) => {
            balls::check_first_in_orbit(base.field()?, [start, form], scalings, cover, audit)
        }
        (_, Some(ring), Some(cover), None) => {
            let [start, form] = [start, form].map(|list| integral_form(ring, list));
            let mut units = ring.units();
            // If h² ≡ −h′² modulo 4, then h is even.
            let is_even = |x: &Element| &x.a % Integer::from(4) == 0;
            if scalings == Scalings::Curve
                || scalings == Scalings::Twists && !start.numerators.iter().all(is_even)
            {
                units = units.iter().map(|unit| ring.mul(unit, unit)).collect();
            }
            units.sort();
            units.dedup();
            let ways = check_first_in_orbit([&start, &form], by, (true, &units), cover, audit)?;
            Ok(ways / ring.units().len())
        }
        _ => Err(invalid("a lattice does not have one cover, of the kind for its ring")),
    }
}

/// The form with the coefficients that have these coordinates.
fn integral_form(ring: Ring, list: &[Vec<Integer>]) -> Form {
    let element =
        |x: &Vec<Integer>| Element::new(x[0].clone(), x.get(1).cloned().unwrap_or_default());
    Form { ring, numerators: list.iter().map(element).collect(), denominator: Integer::from(1) }
}
