//! Where not every ideal is principal: the ideals at which a form may have other minimal lattices, and
//! the vertices of low level at each.
//!
//! A step at an ideal uses an element that generates it only locally, and spoils the form at other primes.
//! So each ideal has a descent of its own, from the same form.

use rug::Integer;

use super::admissible::Substitution;
use super::moduli::eliminants;
use crate::arith::factor::{Primality, factor, least_root, trial_divide};
use crate::arith::integer::unbounded;
use crate::arith::module::Vector;
use crate::base::Base;
use crate::base::domain::{Domain, Integral};
use crate::certificate::group::Scalings;
use crate::field::ideal::Ideal;
use crate::ring::Matrix;
use crate::tree::domain::{Local, Modulus, Stop};
use crate::tree::{self, Action};

/// A prime, or an ideal that has behaved as one.
pub(super) struct Site<'a> {
    pub at: Modulus<Integral<'a>>,
    /// If it is not known to be prime, whether other vertices may be as good at its primes.
    pub is_stuck: bool,
    /// The way down, and its length.
    descent: (Matrix<Vector>, i64),
    /// The least level, which is the valuation of det(M)ˢ·e².
    pub least: i64,
    /// `vertices` has all those up to so much above it.
    slack: i64,
    vertices: Vec<Vertex>,
}

pub(super) struct Vertex {
    pub matrix: Matrix<Vector>,
    pub depth: i64,
    level: i64,
}

impl<'a> Site<'a> {
    pub fn ideal(&self) -> &Ideal {
        &self.at.ideal.ideal
    }

    pub fn new(
        action: &Substitution,
        form: &[Vector],
        at: Modulus<Integral<'a>>,
    ) -> Local<Integral<'a>, Self> {
        let (matrix, is_stuck) = tree::descend(action, form, &at)?;
        let depth = at.remove_content(&mut [matrix.determinant_in(at.ring)?])? as i64;
        let mut site = Site {
            at,
            is_stuck,
            descent: (matrix, depth),
            least: 0,
            slack: -1,
            vertices: Vec::new(),
        };
        site.reach(action, form, 0).map(|()| site)
    }

    /// Finds the vertices up to so much above the least level, and gives their number.
    pub fn reach(
        &mut self,
        action: &Substitution,
        form: &[Vector],
        slack: i64,
    ) -> Local<Integral<'a>, ()> {
        if slack <= self.slack {
            return Ok(());
        }
        let ((descent, depth), ring, power) =
            (&self.descent, self.at.ring, action.scalings.power() as i64);
        let ceiling = |least: i64| least.saturating_add(power * slack);
        let path =
            tree::walk_below(action, &action.moved(ring, form, descent)?, &self.at, ceiling)?;
        let vertex = |x: tree::Vertex<Vector>| Vertex {
            matrix: unbounded(descent.times(&x.matrix, ring)),
            depth: x.depth + depth,
            level: (x.level + action.degree as i64 * depth) / power,
        };
        self.vertices = path.vertices.into_iter().map(vertex).collect();
        (self.least, self.slack) =
            (self.vertices.iter().map(|x| x.level).min().unwrap_or(0), slack);
        Ok(())
    }

    /// The vertices that have a model of so much above the least level. A scaling raises a level by 2.
    pub fn choices(&self, excess: i64) -> impl Iterator<Item = &Vertex> + Clone {
        let level = self.least + excess;
        self.vertices.iter().filter(move |x| x.level <= level && (level - x.level) % 2 == 0)
    }

    pub fn depth(&self) -> i64 {
        self.vertices.iter().map(|x| x.depth).max().unwrap_or(0)
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }
}

/// The sites of an integral form with this discriminant, unless it is unstable. An ideal is factored only if
/// the descent has stopped there and other vertices may still be as good.
pub(super) fn sites<'a>(
    base: &'a Base,
    (form, discriminant): (&[Vector], Vector),
    action: &Substitution,
    (hints, effort): (&[Integer], u64),
) -> Option<Vec<Site<'a>>> {
    let (ring, order) = (base.integers(), base.order()?);
    let mut common = Ideal::generated(order, &unbounded(eliminants(ring, form, discriminant))?);
    if action.scalings != Scalings::Form {
        common = common.mul(order, &Ideal::generated(order, &[order.integer(2)]));
    }
    let primes_of = |ideal: &Ideal, p: &Integer| {
        let primes = unbounded(ring.primes_above(p)).into_iter();
        primes.filter(|at| ideal.sum(order, &at.ideal.ideal).norm != 1).collect::<Vec<_>>()
    };
    let part = |ideal: &Ideal, n: &Integer| {
        Some(Ideal::with_integer(order, &ideal.basis, n)).filter(|x| x.norm != 1)
    };
    let (small, rest) = trial_divide(common.least_integer());
    let mut pending: Vec<_> = small.iter().flat_map(|p| primes_of(&common, p)).collect();
    pending.extend(part(&common, &least_root(rest)).map(|ideal| ring.local(ideal, false)));

    let mut sites = Vec::new();
    'pending: while let Some(at) = pending.pop() {
        let ideal = at.ideal.ideal.clone();
        let site = match Site::new(action, form, at) {
            Ok(site) => site,
            Err(Stop::Overflow) => unreachable!("these integers are unbounded"),
            Err(Stop::Divisor(x)) => {
                let shared = ideal.plus(order, &x);
                let parts =
                    [ideal.without(order, &shared), shared].into_iter().filter(|x| x.norm != 1);
                pending.extend(parts.map(|ideal| ring.local(ideal, false)));
                continue;
            }
        };
        let diagonal = ideal.basis.iter().enumerate().map(|(i, row)| row[i].clone());
        let hints: Vec<Integer> = diagonal.chain(hints.iter().cloned()).collect();
        for effort in
            [0, effort / 30, effort].into_iter().filter(|_| site.is_stuck && !site.at.is_prime)
        {
            let factors = factor(ideal.least_integer(), &hints, effort);
            if factors[0].primality == Primality::Composite
                && factors[0].base == *ideal.least_integer()
            {
                continue;
            }
            for factor in factors {
                match factor.primality {
                    Primality::Composite => {
                        pending.extend(part(&ideal, &factor.base).map(|x| ring.local(x, false)))
                    }
                    _ => pending.extend(primes_of(&ideal, &factor.base)),
                }
            }
            continue 'pending;
        }
        sites.push(site);
    }
    sites.sort_by(|x, y| x.ideal().cmp(y.ideal()));
    Some(sites)
}

/// The primes of Z above which a level may rise by an ideal of norm at most `bound`. A level that is not the
/// least is at least 2 above it, unless the form is cubic or the prime divides its discriminant.
pub(super) fn primes_in_play(
    bound: u64,
    degree: usize,
    norm: &Integer,
) -> impl Iterator<Item = Integer> {
    let primes = std::iter::successors(Some(Integer::from(2)), |p| Some(p.clone().next_prime()));
    let matters =
        move |p: &Integer| p.clone().square() <= bound || degree == 3 || norm.is_divisible(p);
    primes.take_while(move |p| *p <= bound).filter(matters)
}

/// The greatest k for which the k-th power of a norm above 1 is within a bound.
pub(super) fn room(norm: &Integer, bound: u64) -> i64 {
    norm.to_u64().map_or(0, |norm| bound.ilog(norm).into())
}
