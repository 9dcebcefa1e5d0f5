//! Where not every ideal is principal: the levels of least norm that have an equation.
//!
//! A model e²·F·M of a curve, with s = n/2, or e·F·M of a form, with s = n, has the *level* det(M)ˢ·e².
//! Choose a vertex and a valuation of e at each prime, which give the ideals 𝔡 and 𝔢. They belong to an
//! equation for each class 𝔟 that makes 𝔡·𝔟² and 𝔢·𝔟⁻ˢ principal. For an odd s there is one exactly if
//! the level is principal. For an even s its square root must be principal, and 𝔡 a square in the class group.

use std::collections::BTreeMap;

use rug::Integer;

use super::admissible::Substitution;
use super::sites::{Site, primes_in_play, room};
use crate::arith::integer::unbounded;
use crate::arith::module::Vector;
use crate::base::classes::ClassGroup;
use crate::base::domain::{Domain, Integral};
use crate::error::{Error, Result};
use crate::tree::domain::Stop;

/// Levels, by the sites at which they are above the least, and by how much.
pub(super) type Raised = Vec<(usize, i64)>;

pub(super) struct Least {
    /// The norm of the levels over the least ones.
    pub excess: u64,
    /// Those of that norm that have an equation.
    pub levels: Vec<Raised>,
    pub lattices: Integer,
}

pub(super) struct Rivals<'a, 'b> {
    pub group: &'b mut ClassGroup<'a>,
    pub s: i64,
    /// For an even s, the classes that have each square.
    pub roots: BTreeMap<usize, Vec<usize>>,
}

pub(super) fn excess_at(raised: &Raised, site: usize) -> i64 {
    raised.iter().find(|pair| pair.0 == site).map_or(0, |pair| pair.1)
}

impl<'a, 'b> Rivals<'a, 'b> {
    pub fn new(group: &'b mut ClassGroup<'a>, action: &Substitution) -> Result<Self> {
        let (s, mut roots) =
            ((action.degree / action.scalings.power()) as i64, BTreeMap::<_, Vec<_>>::new());
        if s % 2 == 0 {
            group.complete()?;
            for class in 0..group.least.len() {
                roots.entry(group.class_of_product(class, class)?).or_default().push(class);
            }
        }
        Ok(Rivals { group, s, roots })
    }

    /// Tries the levels up to twice the norm again and again. The sites gain the primes that this needs.
    /// `norm` is that of the discriminant of the form.
    pub fn least<'c>(
        &mut self,
        (ring, sites): (Integral<'c>, &mut Vec<Site<'c>>),
        (action, form): (&Substitution, &[Vector]),
        norm: &Integer,
        mut bound: u64,
    ) -> Result<Least> {
        let mut done = Integer::new();
        loop {
            self.group.effort.spend(bound / 16).map_err(|_| too_far(bound))?;
            for p in primes_in_play(bound, action.degree, norm) {
                let is_new = p > done || p.clone().square() > done;
                for at in is_new.then(|| unbounded(ring.primes_above(&p))).into_iter().flatten() {
                    if at.ideal.ideal.norm <= bound
                        && sites.iter().all(|site| *site.ideal() != at.ideal.ideal)
                    {
                        sites
                            .push(unbounded(Site::new(action, form, at).map_err(Stop::at_a_prime)));
                    }
                }
            }
            for site in sites.iter_mut().filter(|site| site.at.is_prime) {
                let before = site.len();
                unbounded(
                    site.reach(action, form, room(&site.ideal().norm, bound))
                        .map_err(Stop::at_a_prime),
                );
                if site.len() > before {
                    self.group.effort.spend(16 * site.len() as u64).map_err(|_| too_far(bound))?;
                }
            }
            if let Some(least) =
                self.within(sites, bound).map_err(|error| error.within(too_far(bound)))?
            {
                return Ok(least);
            }
            (done, bound) = (bound.into(), 2 * bound);
        }
    }

    /// The levels of least norm that have an equation, if that is within a bound.
    fn within(&mut self, sites: &[Site], mut bound: u64) -> Result<Option<Least>> {
        let (step, mut class, mut open) = (2 - self.s % 2, 0, Vec::new());
        for (k, site) in sites.iter().enumerate() {
            let norm = site.ideal().norm.to_u64().filter(|&norm| norm <= bound && site.at.is_prime);
            if site.least != 0 || norm.is_some() {
                let own = self.group.of(site.ideal())?.class;
                let least = self.group.power(&self.group.least_of(own), site.least / step)?.class;
                class = self.group.class_of_product(class, least)?;
                open.extend(norm.map(|norm| (norm, k, own)));
            }
        }
        open.sort_unstable();
        // The norm and the class so far, the sites that are left, and the levels that have been raised.
        let (mut waiting, mut least) = (vec![(1, class, &open[..], Raised::new())], None::<Least>);
        while let Some((norm, class, rest, raised)) = waiting.pop() {
            self.group.effort.spend(1)?;
            let lattices =
                if class == 0 && norm <= bound { self.count(sites, &raised)? } else { 0.into() };
            if lattices > 0 {
                let fresh = Least { excess: norm, levels: Vec::new(), lattices: Integer::new() };
                least.take_if(|least| least.excess > norm);
                let least = least.get_or_insert(fresh);
                least.levels.push(raised.clone());
                least.lattices += lattices;
                bound = norm;
            }
            for (place, &(prime, k, own)) in
                rest.iter().enumerate().take_while(|(_, site)| site.0 <= bound / norm)
            {
                let (mut norm, mut class, mut excess) = (norm, class, 0);
                while let Some(higher) =
                    prime.saturating_pow(step as u32).checked_mul(norm).filter(|x| *x <= bound)
                {
                    (norm, class, excess) =
                        (higher, self.group.class_of_product(class, own)?, excess + step);
                    if sites[k].choices(excess).next().is_some() {
                        waiting.push((
                            norm,
                            class,
                            &rest[place + 1..],
                            [&raised[..], &[(k, excess)]].concat(),
                        ));
                    }
                }
            }
        }
        Ok(least)
    }

    /// The lattices at some levels that pass the test on their ideal.
    fn count(&mut self, sites: &[Site], raised: &Raised) -> Result<Integer> {
        let choices = |k: usize| sites[k].choices(excess_at(raised, k));
        if self.s % 2 == 1 {
            return Ok((0..sites.len()).map(|k| Integer::from(choices(k).count())).product());
        }
        // How many choices so far give 𝔡 each class, up to squares.
        let mut ways = BTreeMap::from([(0, Integer::from(1))]);
        for (k, site) in sites.iter().enumerate() {
            let odd = choices(k).filter(|x| x.depth % 2 == 1).count();
            let own = if odd > 0 { self.group.of(site.ideal())?.class } else { 0 };
            for (class, count) in std::mem::take(&mut ways) {
                *ways.entry(self.group.class_of_product(class, own)?).or_default() +=
                    count.clone() * odd;
                *ways.entry(class).or_default() += count * (choices(k).count() - odd);
            }
        }
        Ok(ways
            .into_iter()
            .map(|(class, count)| count * self.roots.get(&class).map_or(0, Vec::len))
            .sum())
    }
}

fn too_far(bound: u64) -> Error {
    Error::limit(format!(
        "the search for an equation within {bound} times the norm of the least level reached its limit (Limits::effort)"
    ))
}
