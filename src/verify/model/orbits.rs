//! That no lattice is missed, and that a model is the first in the orbits of them all.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::admissible::lack;
use super::steps;
use crate::certificate::group::Scalings;
use crate::certificate::minimum::{Cover, Measure};
use crate::certificate::model::Lattice;
use crate::verify::algebra::linear::hermite;
use crate::verify::algebra::polynomial::substitute;
use crate::verify::algebra::rings::content;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::balls::Orbits;
use crate::verify::base::{Base, Reader};
use crate::verify::field::Field;
use crate::verify::field::group::ClassGroup;
use crate::verify::field::order::{Vector, divided};
use crate::verify::form::Form;
use crate::verify::minimum::{check_first_in_orbit, check_least};
use crate::verify::ring::{Element, Ring};
use crate::verify::tree::ideal::{Basis, Modulus, NumberRing, index};
use crate::verify::{Audit, Checked, budget, ensure, invalid};

/// What is claimed of the orbits of some lattices.
pub(super) struct Aim<'a, R: NumberRing> {
    pub by: Measure,
    pub scalings: Scalings,
    /// If there is one, it is only that no model has a smaller size.
    pub bound: Option<Integer>,
    /// Those of the paths. Without them, the lattices must be that of the claimed form.
    pub primes: Option<&'a [Modulus<R>]>,
    /// With any discriminant: the levels of the lattices over that of the claimed form, in increasing order.
    pub levels: Option<Vec<Rational>>,
    /// The first model of each.
    pub listed: Option<Vec<Vec<R::Element>>>,
}

/// Checks that the lattices are distinct and give models of the right levels, and that none of those comes before
/// `form`. Gives the number of matrices, up to scalars, that lead from the starts to an allowed multiple of `form`.
pub(super) fn check_lattices<R: NumberRing>(
    reader: Reader<R>,
    form: &[R::Element],
    Aim { by, scalings, bound, primes, levels, listed }: Aim<R>,
    lattices: &[Lattice],
    audit: &mut Audit,
) -> Checked<usize> {
    let (ring, n, mut seen, mut ways) = (reader.ring, form.len() as u64 - 1, BTreeSet::new(), 0);
    let coordinates =
        |list: &[R::Element]| list.iter().map(|x| ring.coordinates(x)).collect::<Vec<_>>();
    let (claimed, is_principal) =
        (coordinates(form), reader.base.is_principal() || primes.is_none());
    let is_bounded = bound.is_some();
    ensure!(!is_bounded || reader.base.ring().is_none(), "a cover by boxes proves no lower bound");
    ensure!(
        listed.iter().all(|list| list.len() == lattices.len()),
        "there is not one model for each lattice"
    );
    let (mut orbits, mut met) = (None, Vec::new());
    if let Base::Field(field) = reader.base {
        orbits = Some(Orbits::new(field, (by, bound), scalings));
    }
    let field = if is_principal { None } else { Some(reader.base.maximal(audit)?) };
    let mut keys =
        field.as_ref().map(|field| (&**field, ClassGroup::new(field, audit.limits.effort / 256)));
    for (k, lattice) in lattices.iter().enumerate() {
        let matrix = reader.matrix(&lattice.matrix)?;
        let determinant = ring.determinant(&matrix);
        ensure!(!ring.is_zero(&determinant), "a matrix has determinant 0");
        let (index, [divisor, multiplier]) =
            (ring.norm(&determinant)?, reader.fraction(&lattice.divisor)?);
        ensure!(primes.is_some() || index == 1, "a matrix is not invertible over the ring");
        // A fraction of norm ±1 could lead to another orbit.
        ensure!(primes.is_some() || multiplier == ring.one(), "a divisor is not a unit");
        let power = if scalings == Scalings::Curve { 2 } else { 1 };
        // The level det(M)ˢ·e², as a fraction.
        ensure!(!ring.is_zero(&divisor), "a divisor is 0");
        let above = ring.mul(&ring.power(&determinant, n / power)?, &ring.power(&multiplier, 2)?);
        let below = ring.power(&divisor, 2)?;
        let [norm, of_claim] = [ring.norm(&above)?, ring.norm(&below)?];
        let level = norm.cmp(&of_claim);
        ensure!(
            level.is_eq() || levels.is_some(),
            "a search starts from a model with another discriminant"
        );
        met.extend(levels.is_some().then(|| Rational::from_integers(norm, of_claim)));
        let entries = matrix.map(|x| ring.coordinates(x));
        let key = match &mut keys {
            Some((field, group)) => {
                class_key(field, group, &entries, coordinates(&[above, below]), n / power)?
            }
            None => (key(ring, &matrix, &index)?, Vec::new(), 0),
        };
        budget::reserve((5 * ring.rank().pow(2) * (seen.len() + 1)) as u64, 64)?;
        ensure!(seen.insert(key), "two searches start from the same lattice");
        let start =
            reader.times(&substitute(ring, form, &matrix)?, &[&ring.power(&multiplier, power)?])?;
        let start = ring
            .quotients(&start, &ring.power(&divisor, power)?)?
            .ok_or_else(|| invalid("a search starts from a form that is not integral"))?;
        for at in primes
            .into_iter()
            .flatten()
            .filter(|at| scalings != Scalings::Form && at.ideal[0][0] == 2)
        {
            ensure!(lack(&start, at)? == 0, "a search starts from a form that is not 4f + h^2");
        }
        let start = coordinates(&start);
        let mut ways_to = |first: &[Vector]| match (
            &mut orbits,
            reader.base.ring(),
            &lattice.cover,
            &lattice.balls,
        ) {
            (Some(orbits), _, None, Some(cover)) => {
                orbits.check([&start, first], &entries, cover, audit)
            }
            (_, Some(ring), Some(cover), None) => {
                check_boxes(ring, ([&start, first], level), (by, scalings), cover, audit)
            }
            _ => Err(invalid("a lattice does not have one cover, of the kind for its ring")),
        };
        ways += ways_to(&claimed)?;
        if let Some(list) = &listed {
            ensure!(
                ways_to(&coordinates(&list[k]))? > 0,
                "a listed model is not one of its lattice"
            );
        }
    }
    met.sort_unstable();
    ensure!(
        levels.is_none_or(|levels| levels == met),
        "the lattices do not have the levels of the paths"
    );
    ensure!(is_bounded || ways > 0, "no search meets the claimed model");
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

/// Where not every ideal is principal, what tells a lattice and a scaling from all others but their multiples:
/// the lattice over the ideal 𝔠 of its entries, the ideal of the level, and for an even s the class of 𝔠.
fn class_key(
    field: &Field,
    group: &mut ClassGroup,
    matrix: &Matrix<Vector>,
    level: Vec<Vector>,
    s: u64,
) -> Checked<(Basis, Basis, usize)> {
    let order = &field.order;
    let entries = order.ideal(&matrix.entries().map(Clone::clone))?;
    let (norm, mut primitive) = (index(&entries), Vec::new());
    for z in order.complement(&entries)? {
        for column in [[&matrix.a, &matrix.c], [&matrix.b, &matrix.d]] {
            primitive.push(divided(&column.map(|x| order.mul(x, &z)).concat(), &norm)?);
        }
    }
    let volume = order.norm(&order.determinant(matrix))? / (&norm * &norm);
    // The level has the norm ±1, so its least integral multiple determines it.
    let norm_below = order.norm(&level[1])?;
    let multiple = order
        .exact_quotient(order.mul(&level[0], &order.integer(norm_below.clone())), &level[1])?;
    let least = divided(&multiple, &content(multiple.iter().chain([&norm_below])))?;
    let class = if s.is_multiple_of(2) { group.class(&entries)? } else { 0 };
    Ok((hermite(2 * order.degree, primitive, &volume)?, order.ideal(&[least])?, class))
}

/// Checks that no model in the orbit of `start` comes before `form`, over Z or an imaginary quadratic order.
/// If the level of the start is another, that breaks a tie.
fn check_boxes(
    ring: Ring,
    (forms, level): ([&[Vec<Integer>]; 2], Ordering),
    (by, scalings): (Measure, Scalings),
    cover: &Cover,
    audit: &mut Audit,
) -> Checked<usize> {
    let ([start, form], mut units) = (forms.map(|list| integral_form(ring, list)), ring.units());
    if level.is_ne() {
        let ties = check_least([&start, &form], by, cover, audit)?;
        ensure!(
            level.is_gt() || ties.is_empty(),
            "a model of smaller discriminant costs as little"
        );
        return Ok(0);
    }
    // If h² ≡ −h′² modulo 4, then h is even.
    let is_even = |x: &Element| &x.a % Integer::from(4) == 0;
    if scalings == Scalings::Curve
        || scalings == Scalings::Twists && !start.numerators.iter().all(is_even)
    {
        units = units.iter().map(|unit| ring.mul(unit, unit)).collect();
    }
    units.sort();
    units.dedup();
    Ok(check_first_in_orbit([&start, &form], by, (true, &units), cover, audit)?
        / ring.units().len())
}

/// The form with the coefficients that have these coordinates.
fn integral_form(ring: Ring, list: &[Vec<Integer>]) -> Form {
    let element =
        |x: &Vec<Integer>| Element::new(x[0].clone(), x.get(1).cloned().unwrap_or_default());
    Form { ring, numerators: list.iter().map(element).collect(), denominator: Integer::from(1) }
}
