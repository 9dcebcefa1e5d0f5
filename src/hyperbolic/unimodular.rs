//! The short unimodular vectors of a point's form.
//!
//! Deep in a singular cusp there are exponentially many short vectors that are not unimodular.
//! Two rules keep the enumeration out of them (`proofs/domain.md`, Lemmas 4 and 5).

use rug::Integer;

use super::Point;
use super::basis::reduced_basis;
use super::hermitian::Hermitian;
use super::surd::Surd;
use crate::ring::vector::{Vector, plus_multiple};
use crate::ring::{Element, Ring};
use crate::{Error, Result};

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
fn is_barren(origin: &Vector, directions: &[Vector], ring: Ring) -> bool {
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

/// With dᵢ = `minor[i]`, twice the form is Σᵢ (dᵢ₊₁·xᵢ + Σ_{j>i} λⱼᵢ·xⱼ)² / (dᵢ·dᵢ₊₁) on Σ xᵢ·bᵢ.
struct Enumeration<'a> {
    ring: Ring,
    basis: &'a [Vector],
    minor: Vec<Surd>,
    lambda: Vec<Vec<Surd>>,
    /// On twice the form.
    bound: Surd,
    /// Whether a shorter vector displaces those found before.
    least_only: bool,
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
        let (mut minor, mut lambda) = (vec![Surd::from(Integer::from(1))], Vec::<Vec<Surd>>::new());
        for (i, v) in basis.iter().enumerate() {
            let mut row: Vec<Surd> = Vec::new();
            for (j, other) in basis[..=i].iter().enumerate() {
                let product = point.under(&Hermitian::polarisation(v, other, ring));
                let earlier = lambda.get(j).unwrap_or(&row);
                row.push((0..j).fold(product, |x, k| {
                    (&x * &minor[k + 1] - &(&row[k] * &earlier[k])).divided_exactly(&minor[k])
                }));
            }
            minor.extend(row.pop());
            lambda.push(row);
        }
        let mut enumeration = Enumeration {
            ring,
            basis,
            minor,
            lambda,
            bound: bound.clone() + &bound,
            least_only,
            found: Vec::new(),
            effort_left: effort,
        };
        let mut x = vec![Integer::new(); basis.len()];
        match enumeration.descend(x.len(), &Vector::default(), &Surd::default(), &mut x) {
            Some(()) => Ok(enumeration.found),
            None => Err(Error::limit(format!(
                "placing a point needs more than {effort} lattice vectors (--max-effort)"
            ))),
        }
    }

    /// The coordinates from `level` on are fixed. They give the vector `origin`, and their terms of
    /// the sum make `above / minor[level]`. Gives `None` when the effort is spent.
    fn descend(
        &mut self,
        level: usize,
        origin: &Vector,
        above: &Surd,
        x: &mut [Integer],
    ) -> Option<()> {
        self.effort_left = self.effort_left.checked_sub(1)?;
        if is_barren(origin, &self.basis[..level], self.ring) {
            return Some(());
        }
        let Some(i) = level.checked_sub(1) else {
            if self.least_only && *above < self.bound {
                self.bound = above.clone();
                self.found.clear();
            }
            self.found.push(origin.clone());
            return Some(());
        };
        let at_zero = above.sign().is_eq();
        let (ring, [p, q]) = (self.ring, &self.basis[0]);
        let mut spanning = self.basis[1..level].iter().chain([origin]);
        let on_first_line = spanning.all(|[x, y]| ring.mul(x, q) == ring.mul(y, p));
        let offset =
            (level..x.len()).fold(Surd::default(), |s, j| s + &self.lambda[j][i].times(&x[j]));
        let centre = -offset.divided_roughly(&self.minor[level]);
        let earlier = &self.minor[i] * above;
        // The term grows away from the centre. While all later coordinates are zero, take xᵢ ≥ 0.
        let downward = (!at_zero).then(|| (Integer::from(&centre - 1), -1));
        let mut directions = [Some((centre, 1)), downward];
        while directions.iter().any(Option::is_some) {
            for direction in &mut directions {
                let Some((next, step)) = direction else { continue };
                let distance = self.minor[level].times(next) + &offset;
                let value = (&distance * &distance + &earlier).divided_exactly(&self.minor[level]);
                // A unimodular vector on the line of b₀ divides b₀, so it is no longer.
                let bound =
                    if on_first_line { (&self.bound).min(&self.minor[1]) } else { &self.bound };
                if value > &self.minor[i] * bound {
                    *direction = None;
                    continue;
                }
                x[i].clone_from(next);
                *next += *step;
                self.descend(i, &plus_multiple(origin, &x[i], &self.basis[i]), &value, x)?;
            }
        }
        Some(())
    }
}
