//! That a model is minimal at every prime, and how many lattices give a model as good.

use std::collections::VecDeque;

use malachite_nz::integer::Integer;

use super::holes::{check_rational_holes, has_hole};
use super::model::{Map, resultant_ratio};
use super::primes::{Primes, check_probable, take_part};
use super::steps;
use crate::certificate::map::{Claim, Path};
use crate::verify::algebra::rings::Integers;
use crate::verify::algebra::{CommutativeRing, Matrix};
use crate::verify::{Audit, Checked, budget, ensure, invalid, read};

/// What the paths show.
pub(super) struct Minimality {
    pub resultant_proved: bool,
    /// The number of lattices with this resultant, if every modulus is prime.
    pub lattices: Integer,
}

pub(super) fn check_paths(
    base: &Map,
    resultant: &Integer,
    paths: &[Path],
    claim: &Claim,
    primes: &Primes,
    audit: &mut Audit,
) -> Checked<Minimality> {
    let mut found = Minimality { resultant_proved: true, lattices: Integer::from(1) };
    let mut rest = resultant.clone();
    let (mut probable, mut unfactored) =
        (claim.probable_primes.iter().peekable(), claim.unfactored.iter().peekable());
    for path in paths {
        let modulus = take_part(&mut rest, &path.modulus)?;
        let is_probable = probable.next_if_eq(&&path.modulus).is_some();
        let is_unfactored = !is_probable && unfactored.next_if_eq(&&path.modulus).is_some();
        let name = read::excerpt(&path.modulus);
        if is_probable {
            check_probable(&modulus)?;
        }
        if is_probable || is_unfactored {
            let may_fall = has_hole(base, base.degree().div_ceil(2) + 1, &modulus)?;
            found.resultant_proved &= !may_fall;
            let what =
                if may_fall { "a smaller resultant or further orbits" } else { "further orbits" };
            let which = if is_probable { "is taken to be prime" } else { "is not factored" };
            audit.leave_open(format!("whether the primes of {name}, which {which}, give {what}"));
        } else {
            ensure!(primes.contains(&modulus)?, "the modulus {name} is not proved to be prime");
        }
        walk(base, &modulus, !is_unfactored, &path.holes, audit)?;
        found.lattices *= Integer::from(path.holes.len());
        steps::path(audit, &modulus, path.holes.len());
    }
    ensure!(probable.next().or(unfactored.next()).is_none(), "an unproved modulus has no path");
    ensure!(
        !has_hole(base, level_order(base), &rest)?,
        "a prime at which the resultant may fall or stay level has no path"
    );
    steps::other_primes(audit, &rest, level_order(base));
    Ok(found)
}

/// Toward anything but a hole of this order, a step raises the resultant.
fn level_order(map: &Map) -> usize {
    map.degree() / 2 + 1
}

/// Checks that `holes` has one entry for each model that level steps reach, and that no step falls.
fn walk(
    base: &Map,
    modulus: &Integer,
    is_prime: bool,
    holes: &[Vec<String>],
    audit: &mut Audit,
) -> Checked {
    // A direction is a residue, or `None` for ∞. Each model waits with the direction that leads back.
    let mut queue: VecDeque<(Map, Option<Option<Integer>>)> =
        VecDeque::from([(base.clone(), None)]);
    for listed in holes {
        let (map, way_back) =
            queue.pop_front().ok_or_else(|| invalid("a path goes on after its last model"))?;
        ensure!(listed.len() <= 2, "a model cannot have more than two holes of this order");
        let listed = read::integers(listed, audit)?;
        ensure!(
            listed.is_sorted_by(|a, b| a < b) && listed.iter().all(|a| *a >= 0 && a < modulus),
            "a list of holes is not one of increasing residues"
        );
        if is_prime {
            check_rational_holes(&map, level_order(&map), modulus, &listed)?;
        }
        for direction in listed.into_iter().map(Some).chain([None]) {
            if way_back.as_ref() == Some(&direction) {
                continue;
            }
            let (n, unit) = (modulus.clone(), Integers.identity());
            let (step, back) = match direction {
                Some(a) => (Matrix { a: n, b: a, ..unit }, None),
                None => (Matrix { d: n, ..unit }, Some(Integer::default())),
            };
            let (neighbour, content) = map.moved(&step)?;
            let ratio = resultant_ratio(map.degree(), &step, &content)?;
            ensure!(ratio >= 1, "the model is not minimal: a neighbour has a smaller resultant");
            if ratio == 1 {
                budget::reserve(2 * ((queue.len() + 1) * map.f.len()) as u64, neighbour.bits())?;
                queue.push_back((neighbour, Some(back)));
            }
        }
    }
    ensure!(queue.is_empty(), "a path ends before its last model");
    Ok(())
}
