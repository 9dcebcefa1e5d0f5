//! The short unimodular vectors of a point's form.
//!
//! Deep in a singular cusp there are exponentially many short vectors that are not unimodular.
//! Two rules keep the enumeration out of them (`proofs/domain.md`, Lemmas 4 and 5).

use std::ops::ControlFlow;

use rug::Integer;

use super::Point;
use super::basis::reduced_basis;
use super::hermitian::Hermitian;
use super::surd::Surd;
use crate::arith::gram_schmidt::{GramSchmidt, Visitor};
use crate::error::{Error, Result};
use crate::ring::vector::{Vector, plus_multiple};
use crate::ring::{Element, Ring};

/// The index in the ring of the ideal that some elements generate (over Z, its square).
fn index<'a>(elements: impl Iterator<Item = &'a Element> + Clone, ring: Ring) -> Integer {
    // The 2×2 minors of the generators x, xw over Z have the gcd of the coordinates of the x·ȳ.
    let mut gcd = Integer::new();
    for (i, x) in elements.clone().enumerate() {
        for y in elements.clone().take(i + 1) {
            let product = ring.mul(x, &ring.conjugate(y));
            gcd = gcd.gcd(&product.a).gcd(&product.b);
            if gcd == 1 {
                return gcd;
            }
        }
    }
    gcd
}

/// Whether a congruence keeps every vector of `origin` + span(`directions`) from being unimodular.
fn is_obstructed(origin: &Vector, directions: &[Vector], ring: Ring) -> bool {
    if index(origin.iter().chain(directions.iter().flatten()), ring) != 1 {
        return true;
    }
    // The two primes above 2 can share the work between them.
    (0..1u32 << directions.len()).all(|subset| {
        let chosen = directions.iter().enumerate().filter(|(k, _)| subset >> k & 1 == 1);
        let sum = chosen.fold(origin.clone(), |sum, (_, v)| plus_multiple(&sum, Integer::ONE, v));
        index(sum.iter(), ring).is_even()
    })
}

/// One of ±v for each unimodular v on which the form is least.
pub(super) fn shortest(point: &Point, basis: &[Vector], effort: u64) -> Result<Vec<Vector>> {
    Enumeration::run(point, basis, point.leading(), true, effort)
}

/// One of ±v for each unimodular v with H(v) ≤ `bound`.
pub(super) fn up_to(point: &Point, bound: Surd, effort: u64) -> Result<Vec<Vector>> {
    Enumeration::run(point, &reduced_basis(point), bound, false, effort)
}

/// All values are those of twice the form.
struct Enumeration<'a> {
    ring: Ring,
    basis: &'a [Vector],
    /// The value on the first vector b₀ of the basis.
    first: &'a Surd,
    bound: Surd,
    /// Whether a shorter vector displaces those found before.
    least_only: bool,
    /// For each level, the vector that its fixed coordinates give, and whether all the vectors below
    /// it are on the line of b₀.
    nodes: Vec<(Vector, bool)>,
    found: Vec<Vector>,
    effort_left: u64,
}

impl Enumeration<'_> {
    fn run(
        point: &Point,
        basis: &[Vector],
        bound: Surd,
        least_only: bool,
        effort: u64,
    ) -> Result<Vec<Vector>> {
        let ring = point.ring;
        let entry =
            |i: usize, j: usize| point.under(&Hermitian::polarisation(&basis[i], &basis[j], ring));
        let gram = GramSchmidt::new(basis.len(), entry).expect("the form is positive definite");
        let mut enumeration = Enumeration {
            ring,
            basis,
            first: &gram.minor[1],
            bound: bound.clone() + &bound,
            least_only,
            nodes: vec![Default::default(); basis.len() + 1],
            found: Vec::new(),
            effort_left: effort,
        };
        match gram.enumerate(&mut enumeration) {
            ControlFlow::Continue(()) => Ok(enumeration.found),
            ControlFlow::Break(()) => Err(Error::limit(format!(
                "placing a point needs more than {effort} lattice vectors (Limits::effort)"
            ))),
        }
    }
}

impl Visitor<Surd> for Enumeration<'_> {
    /// The effort is spent.
    type Break = ();

    /// A unimodular vector on the line of b₀ divides b₀, so it is no longer.
    fn bound(&self, level: usize) -> &Surd {
        if self.nodes[level].1 { (&self.bound).min(self.first) } else { &self.bound }
    }

    fn enter(&mut self, level: usize, x: &[Integer], value: &Surd) -> ControlFlow<(), bool> {
        let Some(effort_left) = self.effort_left.checked_sub(1) else {
            return ControlFlow::Break(());
        };
        self.effort_left = effort_left;
        let parent = self.nodes.get(level + 1);
        let origin = parent
            .map(|(v, _)| plus_multiple(v, &x[level], &self.basis[level]))
            .unwrap_or_default();
        if is_obstructed(&origin, &self.basis[..level], self.ring) {
            return ControlFlow::Continue(false);
        }
        if level == 0 {
            if self.least_only && *value < self.bound {
                self.bound = value.clone();
                self.found.clear();
            }
            self.found.push(origin);
        } else {
            let (ring, [p, q]) = (self.ring, &self.basis[0]);
            let is_parallel = |[x, y]: &Vector| ring.mul(x, q) == ring.mul(y, p);
            let on_first_line = self.basis[1..level].iter().chain([&origin]).all(is_parallel);
            self.nodes[level] = (origin, on_first_line);
        }
        ControlFlow::Continue(true)
    }
}
