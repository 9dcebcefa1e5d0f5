//! That no prime is missed, and that a model has the least level at each one.

use std::collections::BTreeSet;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::admissible::Substitution;
use super::excess::{Rivals, Site, excess, primes_in_play};
use super::smallest::{greatest_excess, levels};
use super::steps;
use crate::certificate::Scalar;
use crate::certificate::group::Scalings;
use crate::certificate::model::Evidence;
use crate::certificate::reduction::Claim;
use crate::verify::algebra::CommutativeRing;
use crate::verify::algebra::linear::hermite;
use crate::verify::algebra::polynomial::{derivative, resultant, substitute};
use crate::verify::algebra::rings::Residues;
use crate::verify::base::Reader;
use crate::verify::read::required;
use crate::verify::tree::ideal::{Modulus, NumberRing, index, power};
use crate::verify::tree::primes::{Primes, check_probable};
use crate::verify::tree::{walk, walk_below};
use crate::verify::{Audit, Checked, ensure, read};

/// What the paths show.
pub(super) struct Minimality<R: NumberRing> {
    /// The moduli of the paths, the probable primes among them.
    pub primes: Vec<Modulus<R>>,
    /// The number of minimal lattices.
    pub lattices: Integer,
    /// The norm of the level of the form over the least level.
    pub excess: u64,
    /// With any discriminant, the levels of all the lattices that may have as small a model.
    pub levels: Option<Vec<Rational>>,
}

pub(super) fn check_paths<R: NumberRing>(
    reader: Reader<R>,
    (form, discriminant): (&[R::Element], &R::Element),
    scalings: Scalings,
    (claim, evidence): (&Claim, &Evidence),
    audit: &mut Audit,
) -> Checked<Minimality<R>> {
    let (ring, degree) = (reader.ring, form.len() - 1);
    let (is_principal, power) =
        (reader.base.is_principal(), if scalings == Scalings::Curve { 2 } else { 1 });
    let proofs = Primes::check(&evidence.primes, audit)?;
    let mut probable = required(&claim.probable_primes)?.iter().peekable();
    let mut found =
        Minimality { primes: Vec::new(), lattices: Integer::from(1), excess: 1, levels: None };
    // Otherwise the form must have the least level at each prime.
    let may_exceed = !is_principal || claim.any_discriminant;
    let (mut proved, mut seen, mut sites) = (Vec::new(), BTreeSet::new(), Vec::new());
    for path in &evidence.paths {
        ensure!(
            path.inverse.is_none() == is_principal
                && (0..if may_exceed { 1 << 20 } else { 1 }).contains(&path.reach),
            "a path is not of the kind for its ring"
        );
        let (element, name) = (reader.element(&path.modulus)?, name(&path.modulus));
        let at = match &path.inverse {
            Some(inverse) => Modulus::local(ring, element, reader.fraction(inverse)?)?,
            None => Modulus::new(ring, element)?,
        };
        ensure!(seen.insert(at.ideal.clone()), "the prime {name} has two paths");
        if probable.next_if_eq(&&path.modulus).is_some() {
            check_probable(&at.ideal[0][0])?;
            audit.leave_open(format!("that {name} is prime"));
        } else {
            ensure!(
                proofs.contains(&at.ideal[0][0])?,
                "the modulus {name} is not proved to be prime"
            );
            proved.push(at.generators());
        }
        ensure!(at.is_prime_above()?, "the modulus {name} is not prime");
        let holes =
            path.holes.iter().map(|list| reader.elements(list)).collect::<Checked<Vec<_>>>()?;
        let action = &Substitution { degree, scalings };
        if !may_exceed {
            let count = walk(action, form, (&at, true), &holes)?;
            steps::path(audit, name, holes.len(), count);
            found.lattices *= Integer::from(count);
        } else {
            let vertices = walk_below(action, form, (&at, true), (&holes, path.reach))?;
            let vertices =
                vertices.into_iter().map(|(level, depth)| (level / power, depth)).collect();
            sites.push(Site { ideal: at.ideal.clone(), reach: path.reach / power, vertices });
        }
        found.primes.push(at);
    }
    ensure!(probable.next().is_none(), "a probable prime has no path");
    let mut moduli: Vec<_> = found.primes.iter().map(Modulus::generators).collect();
    for modulus in required(&claim.unfactored)? {
        moduli.push(Modulus::new(ring, reader.element(modulus)?)?.generators());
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
    found.excess = excess(&sites)?;
    let mut bound = found.excess;
    if claim.any_discriminant {
        let integer = |x: &R::Element| ring.coordinates(x).swap_remove(0);
        let (frame, by) =
            (reader.matrix(required(&evidence.frame)?)?.map(integer), read::measure(&claim.by)?);
        bound = greatest_excess(
            (&Vec::from_iter(form.iter().map(integer)), by),
            &frame,
            (bound, power as u64),
        )?;
        found.levels = Some(levels(&sites, [found.excess, bound], evidence.lattices.len())?);
        steps::smallest(audit, found.excess, bound);
    }
    if may_exceed {
        for p in primes_in_play(bound, degree, &ring.norm(discriminant)?)? {
            let above: Vec<_> = found
                .primes
                .iter()
                .filter(|at| at.ideal[0][0] == p)
                .map(Modulus::generators)
                .collect();
            ensure!(
                has_primes_among(ring, &[ring.integer(p.clone())], &above)?,
                "a prime above {p} has no path"
            );
        }
    }
    if !is_principal {
        let field = &reader.base.maximal(audit)?;
        let mut rivals =
            Rivals::new(field, degree / power as usize, evidence.class_group.as_ref(), audit)?;
        found.lattices = rivals.count(&sites)?;
        steps::excess(audit, sites.len(), found.excess);
    }
    ensure!(!is_principal || evidence.class_group.is_none(), "the class group is not needed");
    let is_stated = *required(&claim.discriminant_minimal)?;
    let follows = match proved.len() == moduli.len() {
        true => is_stated == (!claim.any_discriminant || found.excess == 1),
        false => {
            !is_stated
                || found.excess == 1
                    && has_roots_only_at(ring, (form, discriminant), degree / 2 + 1, &proved)?
        }
    };
    ensure!(follows, "`discriminant_minimal` is not what the evidence shows");
    ensure!(
        claim.any_discriminant || read::integer(required(&claim.lattices)?)? == found.lattices,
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
    moduli: &[Vec<R::Element>],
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

/// Whether each prime that divides all the members divides one of the moduli, which are given by generators.
/// It is so if their product is nilpotent modulo the members, and then an exponent of log₂ of the norm is enough.
fn has_primes_among<R: NumberRing>(
    ring: R,
    members: &[R::Element],
    moduli: &[Vec<R::Element>],
) -> Checked<bool> {
    let Some(ideal) = ring.ideal(members)? else { return Ok(false) };
    let (exponent, modulus) =
        (Integer::from(index(&ideal).significant_bits()), ring.modulus(ideal.clone()));
    let residues = Residues(ring, &modulus);
    let mut products = vec![residues.one()];
    for generators in moduli {
        products =
            products.iter().flat_map(|x| generators.iter().map(|y| residues.mul(x, y))).collect();
        if products.len() > ring.rank() {
            let span = products.iter().map(|x| ring.coordinates(x)).collect();
            products =
                hermite(ring.rank(), span, &ideal[0][0])?.iter().map(|x| ring.element(x)).collect();
        }
    }
    products
        .iter()
        .try_fold(true, |all, x| Ok(all && residues.is_zero(&power(residues, x, &exponent)?)))
}
