//! The best model where not every ideal is principal: the least norm of the discriminant among integral
//! equations, and then the least size.

use rug::Integer;

use super::admissible::Substitution;
use super::equation::Model;
use super::excess::{Least, Rivals};
use super::free::equations;
use super::minimal::Lattice;
use super::orbits::{Best, first_model};
use super::reduction::Primes;
use super::sites::{Site, sites};
use super::start::Start;
use crate::arith::integer::unbounded;
use crate::arith::module;
use crate::base::classes::ClassGroup;
use crate::base::domain::Domain;
use crate::base::{Base, Fractions};
use crate::certificate::minimum::Measure;
use crate::certificate::model as written;
use crate::error::Result;
use crate::field::ideal::Ideal;
use crate::limits::Limits;
use crate::tree;
use crate::tree::domain::Stop;

/// The minimal lattices, the best model among them, and what is proved of the primes. `None` says that the
/// form is unstable.
pub(super) fn best_model(
    input: &Model,
    (start, discriminant): (&Start, &[Integer]),
    (action, by): (&Substitution, Measure),
    hints: &[Integer],
    limits: &Limits,
) -> Result<Option<(Vec<Lattice>, Best, Primes)>> {
    let (base, ring, power) = (&input.base, input.base.integers(), action.scalings.power());
    // The discriminant is proved least however little effort the search for the size is allowed.
    let ample = limits.ample();
    let mut group = ClassGroup::new(base, &ample)?;
    let (field, denominator) = (group.field.clone(), base.integer(&start.form.denominator));
    let order = field.order();
    let split = |form: &[Integer]| unbounded(ring.import(form)).into_vec();
    // The start times the power of its denominator.
    let form = base.times(&start.form, &base.power(&denominator, power)).numerators;
    let mut origin = Lattice { form, matrix: start.matrix.clone(), root: denominator };
    let discriminant = module::times(discriminant.to_vec(), &start.form.denominator);
    let (mut form, norm) = (split(&origin.form), order.norm(&discriminant));
    let Some(mut sites) = sites(base, (&form, discriminant), action, (hints, limits.factor_effort))
    else {
        return Ok(None);
    };
    let mut rivals = Rivals::new(&mut group, action)?;
    let mut least = rivals.least((ring, &mut sites), (action, &form), &norm, 1)?;
    let list =
        |origin: &Lattice, sites: &[Site], least: &Least, rivals: &mut Rivals, effort: u64| {
            let (mut lattices, mut spent, form) =
                (Vec::new(), 0, Fractions::integral(origin.form.clone()));
            let mut wanted = |lattice: Lattice| {
                spent += 2 * lattice.weight();
                lattices.push(lattice.after(base, origin));
                spent <= effort
            };
            for raised in &least.levels {
                if !equations((base, &form), (rivals, sites), (action, raised), &mut wanted)? {
                    break;
                }
            }
            Result::Ok(lattices)
        };
    let mut lattices = list(&origin, &sites, &least, &mut rivals, 0)?;

    // From a small minimal model the others are near. An ideal that has a single vertex is done with.
    sites.retain(|site| site.at.is_prime || site.is_stuck);
    if least.lattices > 1 {
        let at_once = Limits { effort: 0, ..limits.clone() };
        let Best { form: small, matrix, unit, .. } =
            first_model(base, &mut lattices, (by, false), action.scalings, &at_once)?;
        origin = Lattice {
            form: small,
            matrix,
            root: base.times(&lattices[0].root, &Fractions::integral(unit)),
        };
        form = split(&origin.form);
        let again = |site: Site<'_>| (site.ideal().clone(), site.at.is_prime);
        let known: Vec<(Ideal, bool)> = sites.into_iter().map(again).collect();
        let again = |(ideal, is_prime): &(Ideal, bool)| {
            Site::new(action, &form, ring.local(ideal.clone(), *is_prime))
        };
        sites = known
            .iter()
            .filter(|x| x.1)
            .map(|x| unbounded(again(x).map_err(Stop::at_a_prime)))
            .collect();
        least = rivals.least((ring, &mut sites), (action, &form), &norm, least.excess)?;
        lattices = list(&origin, &sites, &least, &mut rivals, limits.effort)?;
        return finish(base, (lattices, least), (known, &mut group), (action, by), hints, limits)
            .map(Some);
    }
    let known = sites.iter().map(|site| (site.ideal().clone(), site.at.is_prime)).collect();
    finish(base, (lattices, least), (known, &mut group), (action, by), hints, limits).map(Some)
}

/// Searches the lattices, and sorts the ideals of the sites by what is proved of them.
fn finish(
    base: &Base,
    (mut lattices, least): (Vec<Lattice>, Least),
    (ideals, group): (Vec<(Ideal, bool)>, &mut ClassGroup),
    (action, by): (&Substitution, Measure),
    hints: &[Integer],
    limits: &Limits,
) -> Result<(Vec<Lattice>, Best, Primes)> {
    let (ring, field) = (base.integers(), group.field.clone());
    let best = first_model(base, &mut lattices, (by, false), action.scalings, limits)?;
    let form = unbounded(ring.import(&best.form));
    let mut primes = Primes { lattices: least.lattices, excess: least.excess, ..Primes::default() };
    for (ideal, is_prime) in ideals {
        let (below, at) = (ideal.least_integer().clone(), ring.local(ideal, is_prime));
        let name = if is_prime { at.value.clone() } else { field.order().integer(&below) };
        primes.below.extend(is_prime.then(|| (name.clone(), below.clone())));
        if is_prime
            && (below.to_u32().is_some()
                || primes.proofs.prove(&below, hints, limits.factor_effort))
        {
            primes.proved.push(name);
            continue;
        }
        // With an excess, what is not known at one prime leaves the others open too.
        if least.excess > 1 || tree::may_fall_at(action, &form, &at).unwrap_or(true) {
            primes.may_fall.push(name.clone());
        }
        if is_prime { &mut primes.probable } else { &mut primes.unfactored }.push(name);
    }
    if action.degree / action.scalings.power() % 2 == 0 && base.field().is_none() {
        let written =
            |ideal: &Ideal| ideal.basis.iter().map(|x| field.order().number(x).written()).collect();
        let ideals = group.least.iter().map(written).collect();
        primes.class_group = Some(written::ClassGroup { ideals, cuts: field.fine_cuts() });
    }
    Ok((lattices, best, primes))
}
