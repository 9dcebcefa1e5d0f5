//! The directions in which φ may rise by less than n/2: the multiple roots of a model modulo N.

use rug::Integer;
use smallvec::SmallVec;

use super::Action;
use super::domain::{Local, Modulus, PrincipalDomain};
use crate::arith::algebra::CommutativeRing;
use crate::arith::integer::Checked;
use crate::ring::Matrix;
use crate::ring::arithmetic::{Coefficients, copied};
use crate::ring::polynomial::{gcd, horner_pass, value};
use crate::ring::residue::{ResidueRing, roots};

/// Up to this prime of Z, trying each residue is quicker than Euclid's algorithm.
const TRIAL_SIZE: i64 = 13;

/// A point of the projective line modulo N, and so a neighbour of a vertex.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Direction<E> {
    Finite(E),
    Infinity,
}

pub(super) type Directions<E> = SmallVec<[Direction<E>; 3]>;

impl<E: Clone> Direction<E> {
    /// \[\[N, a\], \[0, 1\]\] toward a, and \[\[1, 0\], \[0, N\]\] toward ∞.
    pub fn step<R: PrincipalDomain<Elem = E>>(&self, at: &Modulus<R>) -> Matrix<E> {
        let translation = |a| Matrix::translation_in(at.ring, a);
        match self {
            Direction::Finite(a) => Matrix { a: at.value.clone(), ..translation(a.clone()) },
            Direction::Infinity => Matrix { d: at.value.clone(), ..translation(at.ring.zero()) },
        }
    }

    /// The direction that undoes a step in this one.
    pub fn way_back(&self, ring: impl CommutativeRing<Elem = E>) -> Self {
        match self {
            Direction::Finite(_) => Direction::Infinity,
            Direction::Infinity => Direction::Finite(ring.zero()),
        }
    }
}

/// The points that meet the [conditions](Action::conditions) of some order, over the algebraic closures
/// of the residue fields of all the primes of a modulus.
pub(super) struct Roots<E> {
    /// The monic polynomial whose roots are the finite ones. For the order 0 it is zero.
    finite: Coefficients<E>,
    at_infinity: bool,
}

impl<E: Clone + Default + Ord> Roots<E> {
    pub fn find<R: PrincipalDomain<Elem = E>>(
        action: &impl Action<R>,
        model: &[E],
        order: usize,
        at: &Modulus<R>,
    ) -> Local<R, Self> {
        let at_infinity = at.divides(action.at_infinity(model, order))?;
        let (residues, mut finite) = (at.residues()?, Coefficients::new());
        for (g, count) in action.conditions(at.ring, model, order)? {
            let g: Coefficients<E> = g.into_iter().map(|x| residues.residue(x)).collect();
            // The coefficient of xʲ in g⁽ᵏ⁾/k! is C(j + k, k) times that of xʲ⁺ᵏ in g.
            let mut binomials = Coefficients::from_elem(residues.integer(1), g.len());
            for k in 0..count.min(g.len()) {
                if finite.len() == 1 {
                    break;
                }
                let terms = g.iter().zip(binomials[..g.len() - k].iter().rev());
                let taylor = terms.map(|(x, binomial)| residues.mul(x, binomial));
                finite = gcd(residues, &taylor.collect::<Result<Coefficients<E>, _>>()?, &finite)?;
                for j in 1..g.len() - k {
                    let (before, after) = binomials.split_at_mut(j);
                    residues.add(&mut after[0], &before[j - 1])?;
                }
            }
        }
        Ok(Roots { finite, at_infinity })
    }

    pub fn is_empty(&self) -> bool {
        self.finite.len() == 1 && !self.at_infinity
    }

    /// The rational ones, in increasing order: all of them if N is known to be prime.
    ///
    /// If φ can fall there is a single one, which is found without knowing that.
    pub fn directions<R: PrincipalDomain<Elem = E>>(
        &self,
        at: &Modulus<R>,
    ) -> Local<R, Directions<E>> {
        let residues = at.residues()?;
        let mut directions = Directions::new();
        if self.finite.is_empty() {
            let (mut index, size) = (Integer::new(), residues.size());
            while index < size {
                directions.push(Direction::Finite(residues.element(&index)?));
                index += 1;
            }
            directions.sort();
        } else if at.is_prime && self.finite.len() > 2 {
            directions.extend(roots(residues, &self.finite)?.into_iter().map(Direction::Finite));
        } else {
            directions.extend(self.mean_root(at)?.map(Direction::Finite));
        }
        directions.extend(self.at_infinity.then_some(Direction::Infinity));
        Ok(directions)
    }

    /// The mean of the roots, if it is one. A single root is found so, unless the characteristic divides
    /// the degree.
    fn mean_root<R: PrincipalDomain<Elem = E>>(&self, at: &Modulus<R>) -> Local<R, Option<E>> {
        let residues = at.residues()?;
        let minus_degree = residues.integer(1 - self.finite.len() as i64);
        if residues.is_zero(&minus_degree) {
            return Ok(None);
        }
        let mut mean = self.finite[1].clone();
        residues.divide_exactly(&mut mean, &minus_degree)?;
        let value = value(residues, &self.finite, &mean)?;
        Ok(at.divides(std::iter::once(&value))?.then_some(mean))
    }
}

/// The rational roots of an order, in increasing order. Modulo a small prime they are found by trial.
pub(super) fn directions<R: PrincipalDomain>(
    action: &impl Action<R>,
    model: &[R::Elem],
    order: usize,
    at: &Modulus<R>,
) -> Local<R, Directions<R::Elem>> {
    let Some(p) = at.ring.as_small(&at.value).filter(|&p| at.is_prime && p <= TRIAL_SIZE) else {
        return Roots::find(action, model, order, at)?.directions(at);
    };
    // Bit a is set while a may be a root.
    let (residues, mut finite) = (at.residues()?, (1u32 << p) - 1);
    for (mut g, multiplicity) in action.conditions(at.ring, model, order)? {
        g.iter_mut().for_each(|x| *x = residues.residue(std::mem::take(x)));
        for index in 0..p {
            let (a, mut quotient) = (at.ring.integer(index), copied(&g));
            for end in (1..=g.len()).rev().take(multiplicity) {
                horner_pass(&mut quotient[..end], |sum, x| residues.add_product(sum, x, &a))?;
                if !residues.is_zero(&quotient[end - 1]) {
                    finite &= !(1 << index);
                    break;
                }
            }
        }
    }
    let mut directions = Directions::new();
    for a in (0..p).filter(|a| finite >> a & 1 == 1) {
        directions.push(Direction::Finite(at.ring.integer(a)));
    }
    if at.divides(action.at_infinity(model, order))? {
        directions.push(Direction::Infinity);
    }
    Ok(directions)
}

/// Whether the model has a root toward which φ may fall, at some prime of a modulus.
pub(crate) fn may_fall<R: PrincipalDomain>(
    ring: R,
    action: &impl Action<R>,
    model: &[R::Elem],
    modulus: &R::Elem,
) -> Checked<bool> {
    let mut pending = vec![modulus.clone()];
    while let Some(part) = pending.pop() {
        let at = Modulus::new(ring, part, false);
        match may_fall_at(action, model, &at) {
            Ok(false) => {}
            Ok(true) => return Ok(true),
            Err(stop) => pending.extend(stop.parts(&at)?),
        }
    }
    Ok(false)
}

/// The same, unless the primes of the modulus behave differently.
pub(crate) fn may_fall_at<R: PrincipalDomain>(
    action: &impl Action<R>,
    model: &[R::Elem],
    at: &Modulus<R>,
) -> Local<R, bool> {
    Ok(!Roots::find(action, model, action.weight() / 2 + 1, at)?.is_empty())
}
