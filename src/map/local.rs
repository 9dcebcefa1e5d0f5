//! A model at one modulus N: the neighbouring models, and which of them could be as good.
//!
//! The neighbours of a model at a prime p are its conjugates by \[\[p, a\], \[0, 1\]\] and by
//! \[\[1, 0\], \[0, p\]\], one for each point of P¹(Fₚ). If the forms of a neighbour have content pᶜ, its
//! resultant is that of the model times p^(d·(d + 1 − 2c)). That needs a *hole of order c*: a root mod p of
//! multiplicity at least c in Φ = yF − xG, and at least c − 1 in F and G.
//!
//! N need not be prime. It is treated as one until its primes behave differently, which gives a
//! [`Divisor`].

use std::cmp::Ordering;

use rug::Integer;

use super::Map;
use crate::arith::factor::split_by;
use crate::ring::Matrix;
use crate::ring::polynomial::{gcd, value};
use crate::ring::residue::{Divisor, Modulo, ResidueRing, roots};

/// A point of the projective line modulo N.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Finite(Integer),
    Infinity,
}

impl Direction {
    pub fn matrix(&self, modulus: &Integer) -> Matrix {
        let n = modulus.clone().into();
        match self {
            Direction::Finite(a) => Matrix { a: n, ..Matrix::translation(a.clone().into()) },
            Direction::Infinity => Matrix { d: n, ..Matrix::identity() },
        }
    }

    /// The direction that undoes a step in this one.
    pub fn way_back(&self) -> Direction {
        match self {
            Direction::Finite(_) => Direction::Infinity,
            Direction::Infinity => Direction::Finite(Integer::new()),
        }
    }
}

/// The least order of a hole towards which the resultant may stay level or fall.
pub(super) fn level_order(degree: usize) -> usize {
    degree / 2 + 1
}

/// The least order of a hole towards which the resultant may fall.
pub(super) fn falling_order(degree: usize) -> usize {
    degree.div_ceil(2) + 1
}

/// The holes of at least a given order, over the algebraic closures of all the primes of a modulus.
pub(super) struct Holes {
    /// The monic polynomial whose roots are the finite ones.
    finite: Vec<Integer>,
    at_infinity: bool,
}

impl Holes {
    pub fn find(map: &Map, order: usize, modulus: &Integer) -> Result<Holes, Divisor> {
        let ring = Modulo::from(modulus);
        let leading = map.g[..order].iter().chain(&map.f[..order - 1]);
        let common = leading.fold(modulus.clone(), Integer::gcd);
        if common != 1 && common != *modulus {
            return Err(Divisor(common));
        }
        let mut finite = Vec::new();
        for (form, count) in [(&map.g, order - 1), (&map.fixed_point_form(), order)] {
            let mut taylor = form.clone();
            for k in 1..=count {
                if finite.len() == 1 {
                    break;
                }
                finite = gcd(ring, &ring.residues(&taylor), &finite)?.into_vec();
                next_taylor_coefficient(&mut taylor, k);
            }
        }
        Ok(Holes { finite, at_infinity: common != 1 })
    }

    /// Whether there is a hole of this order modulo some prime of N.
    pub fn exist(map: &Map, order: usize, modulus: &Integer) -> bool {
        match Holes::find(map, order, modulus) {
            Ok(holes) => !holes.is_empty(),
            Err(Divisor(divisor)) => {
                split_by(modulus, &divisor).iter().any(|part| Holes::exist(map, order, part))
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.finite.len() == 1 && !self.at_infinity
    }

    /// The rational holes, in increasing order: all of them if N is prime.
    ///
    /// If the resultant can fall there is a single hole, which is found without knowing that.
    pub fn directions(&self, modulus: &Integer, is_prime: bool) -> Result<Vec<Direction>, Divisor> {
        let roots = match self.single_root(Modulo::from(modulus))? {
            Some(root) => vec![root],
            None if is_prime => roots(Modulo::from(modulus), &self.finite)?,
            None => Vec::new(),
        };
        let infinity = self.at_infinity.then_some(Direction::Infinity);
        Ok(roots.into_iter().map(Direction::Finite).chain(infinity).collect())
    }

    /// The mean of the roots, if it is one. There are at most two, so it is then the only one,
    /// provided that the characteristic is above the degree.
    fn single_root(&self, ring: Modulo) -> Result<Option<Integer>, Divisor> {
        let degree = self.finite.len() - 1;
        if degree == 0 || ring.size() <= degree {
            return Ok(None);
        }
        let mean = ring.residue(-ring.inverse(&degree.into())? * &self.finite[1]);
        let value = value(ring, &self.finite, &mean)?;
        if value.is_zero() { Ok(Some(mean)) } else { ring.inverse(&value).map(|_| None) }
    }
}

/// Turns g⁽ᵏ⁻¹⁾/(k − 1)! into g⁽ᵏ⁾/k!.
fn next_taylor_coefficient(g: &mut Vec<Integer>, k: usize) {
    g.pop();
    for (x, power) in g.iter_mut().rev().zip(1usize..) {
        *x *= power;
        *x /= k;
    }
}

/// The model one step away.
pub(super) struct Neighbour {
    pub map: Map,
    pub matrix: Matrix,
    /// The c of its content Nᶜ.
    order: usize,
}

impl Neighbour {
    pub fn new(map: &Map, direction: &Direction, modulus: &Integer) -> Result<Neighbour, Divisor> {
        let matrix = direction.matrix(modulus);
        let (map, content) = map.moved_with_content(&matrix);
        match content.remove_factor(modulus) {
            (rest, order) if rest == 1 => Ok(Neighbour { map, matrix, order: order as usize }),
            (rest, _) => Err(Divisor(rest.gcd(modulus))),
        }
    }

    /// How its resultant compares with that of the model it came from.
    pub fn change(&self) -> Ordering {
        (self.map.degree() + 1).cmp(&(2 * self.order))
    }

    /// The power of N that the resultant has lost.
    pub fn fall(&self) -> usize {
        let d = self.map.degree();
        d * (2 * self.order).saturating_sub(d + 1)
    }
}
