//! A minimal model, by descent at each modulus, and the paths of equally good models through it.
//!
//! The resultant is split by gcds alone for as long as that goes. A part is factored only if the model
//! has a hole there at which the descent has stopped.

use std::cmp::Ordering;
use std::collections::VecDeque;

use rug::Integer;
use rug::ops::Pow;

use super::Map;
use super::local::{Direction, Holes, Neighbour, level_order};
use super::start::rough_move;
use crate::arith::factor::{Primality, factor, least_root, primality, split_by};
use crate::ring::residue::Divisor;
use crate::ring::{Matrix, Ring};

/// The product of the primes that most often divide a leading coefficient by chance.
const SMALL_PRIMES: u64 = 2 * 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41 * 43 * 47;

/// A model that no step at any modulus improves.
#[derive(Clone, Debug)]
pub(super) struct Minimal {
    pub map: Map,
    /// From the input to `map`.
    pub matrix: Matrix,
    /// The absolute value.
    pub resultant: Integer,
    /// One for each modulus at which the model has a hole of [`level_order`], in increasing order.
    pub paths: Vec<Path>,
}

/// The models with the same resultant that steps at one modulus reach.
#[derive(Clone, Debug)]
pub(super) struct Path {
    pub modulus: Integer,
    /// Whether the modulus is at least a probable prime. If not, it could not be factored.
    pub is_prime: bool,
    /// In the order in which a breadth-first walk meets them, so the identity first.
    pub vertices: Vec<Vertex>,
}

#[derive(Clone, Debug)]
pub(super) struct Vertex {
    pub matrix: Matrix,
    /// Its finite rational holes.
    pub holes: Vec<Integer>,
}

impl Minimal {
    /// The map as it stands, for a search that stays in its orbit.
    pub fn unmoved(map: &Map, resultant: &Integer) -> Minimal {
        let (map, resultant) = (map.clone(), resultant.clone());
        Minimal { map, matrix: Matrix::identity(), resultant, paths: Vec::new() }
    }

    /// The number of lattices γ·Z², up to scaling, that give a model with this resultant.
    pub fn lattice_count(&self) -> Integer {
        self.paths.iter().map(|path| Integer::from(path.vertices.len())).product()
    }

    /// A basis γ of each of those lattices: one for each choice of a vertex on every path.
    pub fn lattices(&self) -> impl Iterator<Item = Matrix> {
        (0..self.lattice_count().to_usize().unwrap_or(usize::MAX)).map(|mut choices| {
            self.paths.iter().fold(Matrix::identity(), |basis, path| {
                let choice = choices % path.vertices.len();
                choices /= path.vertices.len();
                if choice == 0 { basis } else { intersect(&basis, &path.vertices[choice].matrix) }
            })
        })
    }
}

/// Algorithm 7.1 of Hutz and Stoll at every prime, and the walks of their Algorithm 7.6.
pub(super) fn minimise(map: &Map, resultant: &Integer, hints: &[Integer], effort: u64) -> Minimal {
    let mut descent = Descent {
        model: Minimal::unmoved(map, resultant),
        pending: split_by(resultant, &SMALL_PRIMES.into()),
        stuck: Vec::new(),
        hints,
        effort,
    };
    loop {
        while let Some(modulus) = descent.pending.pop() {
            descent.settle(least_root(modulus));
        }
        let rough = rough_move(&descent.model.map);
        descent.model.map = descent.model.map.moved(&rough);
        descent.model.matrix = descent.model.matrix.mul(&rough, Ring::INTEGERS);
        descent.walk_paths();
        if descent.pending.is_empty() {
            return descent.model;
        }
    }
}

/// The moduli, pending and stuck, are pairwise coprime. A step at one changes nothing at the others.
struct Descent<'a> {
    model: Minimal,
    pending: Vec<Integer>,
    /// Those with a hole and no way down, and whether each is prime.
    stuck: Vec<(Integer, bool)>,
    hints: &'a [Integer],
    effort: u64,
}

impl Descent<'_> {
    /// Descends at a modulus, which then is done with, is stuck, or gives way to its parts.
    fn settle(&mut self, modulus: Integer) {
        // Only a prime up to the degree needs to be known as one for its holes to be found.
        let is_small_prime =
            modulus <= self.model.map.degree() + 1 && primality(&modulus) != Primality::Composite;
        match self.descend(&modulus, is_small_prime) {
            Err(Divisor(divisor)) => self.pending.extend(split_by(&modulus, &divisor)),
            Ok(holes) if holes.is_empty() => {}
            Ok(_) => self.factor(modulus),
        }
    }

    /// Steps down while that is possible, and gives the holes of the model at which it stops.
    fn descend(&mut self, modulus: &Integer, is_prime: bool) -> Result<Holes, Divisor> {
        let Minimal { map, matrix, resultant, .. } = &mut self.model;
        'descent: loop {
            let holes = Holes::find(map, level_order(map.degree()), modulus)?;
            for direction in holes.directions(modulus, is_prime)? {
                let neighbour = Neighbour::new(map, &direction, modulus)?;
                if neighbour.change() == Ordering::Less {
                    resultant.div_exact_mut(&modulus.pow(neighbour.fall() as u32).into());
                    *matrix = matrix.mul(&neighbour.matrix, Ring::INTEGERS);
                    *map = neighbour.map;
                    continue 'descent;
                }
            }
            return Ok(holes);
        }
    }

    /// Splits a modulus, cheaply if possible, as gcds may then deal with the parts.
    fn factor(&mut self, modulus: Integer) {
        for effort in [0, self.effort / 30, self.effort] {
            let factors = factor(&modulus, self.hints, effort);
            if factors[0].base != modulus {
                return self.pending.extend(factors.into_iter().map(|x| x.base));
            }
            if factors[0].primality != Primality::Composite {
                return self.stuck.push((modulus, true));
            }
        }
        self.stuck.push((modulus, false));
    }

    /// Walks the path at each stuck modulus. One that splits on the way is pending again.
    fn walk_paths(&mut self) {
        self.model.paths.clear();
        self.stuck.sort();
        self.stuck.retain(|&(ref modulus, is_prime)| {
            match walk(&self.model.map, modulus, is_prime) {
                Ok(vertices) => {
                    self.model.paths.push(Path { modulus: modulus.clone(), is_prime, vertices });
                    true
                }
                Err(Divisor(divisor)) => {
                    self.pending.extend(split_by(modulus, &divisor));
                    false
                }
            }
        });
    }
}

fn walk(map: &Map, modulus: &Integer, is_prime: bool) -> Result<Vec<Vertex>, Divisor> {
    let mut vertices = Vec::new();
    let mut queue = VecDeque::from([(map.clone(), Matrix::identity(), None)]);
    while let Some((map, matrix, way_back)) = queue.pop_front() {
        let found = Holes::find(&map, level_order(map.degree()), modulus)?;
        let mut holes = Vec::new();
        for direction in found.directions(modulus, is_prime)? {
            let neighbour = Neighbour::new(&map, &direction, modulus)?;
            if neighbour.change() == Ordering::Equal && way_back.as_ref() != Some(&direction) {
                let onward = matrix.mul(&neighbour.matrix, Ring::INTEGERS);
                queue.push_back((neighbour.map, onward, Some(direction.way_back())));
            }
            if let Direction::Finite(a) = direction {
                holes.push(a);
            }
        }
        vertices.push(Vertex { matrix, holes });
    }
    Ok(vertices)
}

/// A basis of the intersection of two lattices of coprime indices, given by upper triangular
/// bases with positive diagonals.
fn intersect(first: &Matrix, second: &Matrix) -> Matrix {
    // The column (b, d₁d₂) lies in both if b ≡ b₁d₂ mod a₁ and b ≡ b₂d₁ mod a₂.
    let (a1, a2) = (&first.a.a, &second.a.a);
    let (b1, b2) =
        (Integer::from(&first.b.a * &second.d.a), Integer::from(&second.b.a * &first.d.a));
    let (_, inverse, _) = a1.clone().extended_gcd(a2.clone(), Integer::new());
    let b = (b2 - &b1) * inverse % a2 * a1 + b1;
    Matrix { a: first.a.times(a2), b: b.into(), c: 0.into(), d: first.d.times(&second.d.a) }
}
