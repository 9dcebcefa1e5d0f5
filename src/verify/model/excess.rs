//! Where not every ideal is principal: that no choice of levels of smaller norm has an equation, and how
//! many lattices those of the same norm have (Lemmas 5 and 6).

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{DivisibleBy, Pow};
use malachite_base::num::factorization::traits::Primes as _;
use malachite_nz::integer::Integer;

use crate::certificate::model::ClassGroup as Stated;
use crate::verify::field::Field;
use crate::verify::field::cover::Cover;
use crate::verify::field::group::ClassGroup;
use crate::verify::tree::ideal::{Basis, index};
use crate::verify::{Audit, Checked, budget, ensure, read};

/// What the walk at a prime has found. A level here is the valuation of det(M)ˢ·e².
pub(super) struct Site {
    pub ideal: Basis,
    /// The walk has met every vertex up to this level.
    pub reach: i64,
    /// The level and the depth of each.
    pub vertices: Vec<(i64, i64)>,
}

impl Site {
    pub fn least(&self) -> i64 {
        self.vertices.iter().map(|vertex| vertex.0).min().unwrap_or(0)
    }

    /// Checks that the walk has met every vertex whose level is above the least by at most this norm.
    pub fn check_reach(&self, bound: u64) -> Checked {
        let beyond = (self.reach - self.least() + 1).clamp(0, 64) as u64;
        ensure!(
            index(&self.ideal).pow(beyond) > bound,
            "a walk does not reach all the levels that matter"
        );
        Ok(())
    }

    /// The depths of the vertices that have a model of a level. A scaling raises a level by 2.
    fn depths(&self, level: i64) -> impl Iterator<Item = i64> {
        self.vertices
            .iter()
            .filter(move |(own, _)| *own <= level && (level - own) % 2 == 0)
            .map(|vertex| vertex.1)
    }
}

/// The norm of the level of the claimed model over the least level.
pub(super) fn excess(sites: &[Site]) -> Checked<u64> {
    let factor = |product: u64, site: &Site| match site.least().unsigned_abs() {
        0 => Some(product),
        exponent => product.checked_mul(
            read::fitting::<u64, _>(&index(&site.ideal))?.checked_pow(read::fitting(exponent)?)?,
        ),
    };
    sites
        .iter()
        .try_fold(1, factor)
        .ok_or_else(|| budget::limit("the excess of the discriminant is too large"))
}

/// The primes of Z above which a model within the excess may have another level. Elsewhere a level that is
/// not the least is at least 2 above it, unless the form is cubic or the prime divides its discriminant.
pub(super) fn primes_in_play(excess: u64, degree: usize, norm: &Integer) -> Checked<Vec<Integer>> {
    budget::charge_sums(excess / 8, read::longest([norm]))?;
    let matters = |p: &u64| {
        p.saturating_mul(*p) <= excess || degree == 3 || norm.divisible_by(Integer::from(*p))
    };
    Ok(u64::primes().take_while(|p| *p <= excess).filter(matters).map(Integer::from).collect())
}

/// The rivals of a model that has the level 0 at each site.
pub(super) struct Rivals<'a> {
    group: ClassGroup<'a>,
    /// A model's level is det(M)^s·e².
    s: usize,
    /// If s is even, how many classes have each square.
    squares: BTreeMap<usize, u64>,
}

impl<'a> Rivals<'a> {
    /// For an even s the whole class group is needed. That of a totally real field has been proved.
    pub fn new(
        field: &'a Field,
        s: usize,
        stated: Option<&Stated>,
        audit: &mut Audit,
    ) -> Checked<Self> {
        let (mut group, mut squares) =
            (ClassGroup::new(field, audit.limits.effort / 256), BTreeMap::new());
        ensure!(
            stated.is_some() == (s.is_multiple_of(2) && field.classes.is_empty()),
            "the class group is not stated exactly when it is needed"
        );
        let mut ideals = field.representatives()?;
        if let Some(Stated { ideals: generators, cuts }) = stated {
            let ideal = |list| field.order.ideal(&field.order.read_scaled(list, &1.into())?);
            ideals = generators.iter().map(ideal).collect::<Checked<_>>()?;
            field.check_classes(&ideals, &Cover::new(&field.logs, cuts)?, audit)?;
        }
        for ideal in ideals.iter().filter(|_| s.is_multiple_of(2)) {
            *squares.entry(group.class(&field.order.times(ideal, ideal)?)?).or_default() += 1;
        }
        Ok(Rivals { group, s, squares })
    }

    /// Checks that no levels of a smaller norm have an equation, and counts the lattices of the same norm.
    pub fn count(&mut self, sites: &[Site]) -> Checked<Integer> {
        let (bound, step) = (excess(sites)?, if self.s.is_multiple_of(2) { 2 } else { 1 });
        // The sites whose levels can rise, each with its norm and its class, by increasing norm.
        let (mut open, mut class) = (Vec::new(), 0);
        for (k, site) in sites.iter().enumerate() {
            site.check_reach(bound)?;
            if let Some(norm) =
                read::fitting(&index(&site.ideal)).filter(|norm: &u64| *norm <= bound)
            {
                let own = self.group.class(&site.ideal)?;
                let least = self.group.power(own, site.least() / step)?;
                class = self.group.product(class, least)?;
                open.push((norm, k, own));
            }
        }
        open.sort_unstable();
        // The norm and the class so far, the sites that are left, and the levels that have been raised.
        let (mut waiting, mut count) = (vec![(1, class, &open[..], Vec::new())], Integer::from(0));
        while let Some((norm, class, rest, raised)) = waiting.pop() {
            budget::reserve(4 * waiting.len() as u64, 0)?;
            if class == 0 {
                let lattices = self.lattices(sites, &raised)?;
                ensure!(
                    norm == bound || lattices == 0,
                    "an equation has a discriminant of smaller norm"
                );
                count += lattices;
            }
            for (place, &(prime, k, own)) in
                rest.iter().enumerate().take_while(|(_, site)| site.0 <= bound / norm)
            {
                let (mut norm, mut class, mut level) = (norm, class, sites[k].least());
                while let Some(higher) = prime
                    .checked_pow(step as u32)
                    .and_then(|x| x.checked_mul(norm))
                    .filter(|x| *x <= bound)
                {
                    (norm, class, level) = (higher, self.group.product(class, own)?, level + step);
                    if sites[k].depths(level).next().is_some() {
                        waiting.push((
                            norm,
                            class,
                            &rest[place + 1..],
                            [&raised[..], &[(k, level)]].concat(),
                        ));
                    }
                }
            }
        }
        Ok(count)
    }

    /// The number of lattices at some levels, whose ideal is principal, or for an even s has a principal root.
    /// For an odd s each choice of vertices has one. Otherwise it has one for each class whose square is that
    /// of its determinant.
    fn lattices(&mut self, sites: &[Site], raised: &[(usize, i64)]) -> Checked<Integer> {
        let mut ways = BTreeMap::from([(0, Integer::from(1))]);
        for (k, site) in sites.iter().enumerate() {
            let level = raised.iter().find(|pair| pair.0 == k).map_or(site.least(), |pair| pair.1);
            let odd = site
                .depths(level)
                .filter(|depth| depth % 2 == 1 && self.s.is_multiple_of(2))
                .count();
            let (even, before) = (site.depths(level).count() - odd, std::mem::take(&mut ways));
            budget::charge_sums((site.vertices.len() + before.len()) as u64, 0)?;
            let own = if odd > 0 { self.group.class(&site.ideal)? } else { 0 };
            for (class, count) in before {
                *ways.entry(self.group.product(class, own)?).or_default() +=
                    &count * Integer::from(odd);
                *ways.entry(class).or_default() += count * Integer::from(even);
            }
        }
        let roots = |class: usize| {
            if self.s.is_multiple_of(2) { self.squares.get(&class).map_or(0, |x| *x) } else { 1 }
        };
        Ok(ways.into_iter().map(|(class, count)| count * Integer::from(roots(class))).sum())
    }
}
