//! That a model is minimal at every prime, and how many lattices give a model as good.

use malachite_nz::integer::Integer;

use super::holes::{Conjugation, has_hole};
use super::model::Map;
use super::primes::take_part;
use super::steps;
use crate::certificate::map::Claim;
use crate::certificate::tree::Path;
use crate::verify::algebra::rings::Integers;
use crate::verify::tree::ideal::Modulus;
use crate::verify::tree::primes::{Primes, check_probable};
use crate::verify::tree::walk;
use crate::verify::{Audit, Checked, ensure, read};

/// What the paths show.
pub(super) struct Minimality {
    pub resultant_proved: bool,
    /// The number of lattices with this resultant, if every modulus is prime.
    pub lattices: Integer,
}

pub(super) fn check_paths(
    base: &Map,
    resultant: &Integer,
    paths: &[Path<String>],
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
        let name = read::abridged(&path.modulus);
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
        let holes = path
            .holes
            .iter()
            .map(|list| read::integers(list, audit))
            .collect::<Checked<Vec<_>>>()?;
        let (at, model) = (Modulus::new(Integers, modulus)?, [&base.f[..], &base.g].concat());
        let count =
            walk(&Conjugation { degree: base.degree() }, &model, (&at, !is_unfactored), &holes)?;
        found.lattices *= Integer::from(count);
        steps::path(audit, &at.element, count);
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
