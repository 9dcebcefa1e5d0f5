//! Every short vector of a positive definite quadratic form on Zⁿ, with values in an ordered ring.
//!
//! The enumeration is complete for any basis. LLL reduction only makes it quick.

use malachite_base::num::arithmetic::traits::DivRound;
use malachite_base::rounding_modes::RoundingMode::Nearest;
use malachite_nz::integer::Integer;

use super::algebra::CommutativeRing;
use super::algebra::linear::{Rows, combine, identity};
use super::algebra::rings::Integers;
use super::{Checked, budget, ensure, read};

/// A subring of the real numbers.
pub(crate) trait Ordered: CommutativeRing<Element: PartialOrd> {
    /// An integer within ½ of x/y, for y > 0.
    fn nearest(self, x: &Self::Element, y: &Self::Element) -> Integer;
}

impl Ordered for Integers {
    fn nearest(self, x: &Integer, y: &Integer) -> Integer {
        x.div_round(y, Nearest).0
    }
}

/// A basis b₀, b₁, … of Zⁿ with its fraction-free Gram–Schmidt data: the form is
/// Σᵢ (dᵢ₊₁·xᵢ + Σ_{j>i} λⱼᵢ·xⱼ)² / (dᵢ·dᵢ₊₁) on Σ xᵢ·bᵢ.
pub(crate) struct Lattice<R: Ordered = Integers> {
    ring: R,
    /// The basis, in the coordinates of the Gram matrix.
    pub basis: Rows<Integers>,
    /// dᵢ is the Gram determinant of the first i vectors, so d₁ is the value on b₀.
    pub d: Vec<R::Element>,
    lambda: Rows<R>,
}

/// Is given each vector found, in the coordinates of the Gram matrix, and the form's value on it.
type Visitor<'a, E> = dyn FnMut(Vec<Integer>, &E) -> Checked + 'a;

/// Is given i and x, with x zero below i, for the coset Σ xⱼ·bⱼ + Z·b₀ + … + Z·bᵢ₋₁. Gives the bound
/// on the values that are wanted in it, or nothing if no vector is.
type Bound<'a, E> = dyn Fn(usize, &[Integer]) -> Option<&'a E> + 'a;

impl<R: Ordered> Lattice<R> {
    /// Reduces x ↦ Σ `gram[i][j]`·xᵢ·xⱼ. Only the entries with j ≤ i are read, and must be there.
    pub fn reduce(ring: R, gram: &[Vec<R::Element>]) -> Checked<Self> {
        let (n, longest) = (gram.len(), gram.iter().map(|row| ring.longest(row)).max());
        budget::reserve(2 * (n as u64).pow(3), longest.unwrap_or(0))?;
        let (mut d, mut lambda) = (vec![ring.one()], Rows::<R>::new());
        for (i, products) in gram.iter().enumerate() {
            let mut row = Vec::new();
            for (j, product) in products[..=i].iter().enumerate() {
                let other = lambda.get(j).unwrap_or(&row);
                row.push((0..j).try_fold(product.clone(), |x, k| {
                    let minor = ring.sub(ring.mul(&x, &d[k + 1]), &ring.mul(&row[k], &other[k]));
                    ring.exact_quotient(minor, &d[k])
                })?);
            }
            d.extend(row.pop());
            ensure!(d[i + 1] > ring.zero(), "a quadratic form is not positive definite");
            lambda.push(row);
        }
        let mut lattice = Lattice { ring, basis: identity(Integers, n), d, lambda };
        let mut k = 1;
        while k < n {
            budget::check()?;
            (0..k).rev().for_each(|j| lattice.shorten(k, j));
            k = if lattice.swap_if_shorter(k)? { (k - 1).max(1) } else { k + 1 };
        }
        Ok(lattice)
    }

    /// Visits one of ±v for every v ≠ 0 of value at most `bound`.
    pub fn enumerate(&self, bound: &R::Element, visit: &mut Visitor<R::Element>) -> Checked {
        self.enumerate_within(&|_, _| Some(bound), visit)
    }

    /// As [`enumerate`](Self::enumerate), with a bound for each coset that is the same for its negative.
    pub fn enumerate_within(
        &self,
        bound: &Bound<R::Element>,
        visit: &mut Visitor<R::Element>,
    ) -> Checked {
        let mut x = vec![Integer::default(); self.basis.len()];
        self.descend(x.len(), &self.ring.zero(), &mut x, bound, visit)
    }

    /// The coordinates from `level` on are fixed, and their terms of the sum make `above / d[level]`.
    fn descend(
        &self,
        level: usize,
        above: &R::Element,
        x: &mut [Integer],
        bound: &Bound<R::Element>,
        visit: &mut Visitor<R::Element>,
    ) -> Checked {
        budget::check()?;
        let (ring, Lattice { basis, d, lambda, .. }) = (self.ring, self);
        let (Some(most), at_origin) = (bound(level, x), ring.is_zero(above)) else { return Ok(()) };
        let Some(i) = level.checked_sub(1) else {
            return if at_origin { Ok(()) } else { visit(combine(Integers, x, basis), above) };
        };
        let mut offset = ring.zero();
        for j in level..x.len() {
            ring.add_product(&mut offset, &lambda[j][i], &ring.integer(x[j].clone()));
        }
        let centre = -ring.nearest(&offset, &d[level]);
        let (earlier, ceiling) = (ring.mul(&d[i], above), ring.mul(&d[i], most));
        // The term grows away from the centre. While all later coordinates are zero, take xᵢ ≥ 0.
        let directions = [(centre.clone(), 1), (centre - Integer::from(1), -1)];
        for (start, step) in directions.into_iter().take(if at_origin { 1 } else { 2 }) {
            x[i] = start;
            loop {
                let term = ring.add(ring.mul(&d[level], &ring.integer(x[i].clone())), &offset);
                let sum = ring.add(ring.mul(&term, &term), &earlier);
                let value = ring.exact_quotient(sum, &d[level])?;
                if value > ceiling {
                    break;
                }
                self.descend(i, &value, x, bound, visit)?;
                x[i] += Integer::from(step);
            }
        }
        x[i] = Integer::default();
        Ok(())
    }

    /// bₖ ← bₖ + q·bⱼ.
    fn shorten(&mut self, k: usize, j: usize) {
        fn add<R: CommutativeRing>(
            ring: R,
            rows: &mut Rows<R>,
            [k, j]: [usize; 2],
            q: &R::Element,
        ) {
            let (before, from) = rows.split_at_mut(k);
            from[0].iter_mut().zip(&before[j]).for_each(|(x, y)| ring.add_product(x, q, y));
        }
        let q = -self.ring.nearest(&self.lambda[k][j], &self.d[j + 1]);
        if q != 0 {
            add(Integers, &mut self.basis, [k, j], &q);
            let q = self.ring.integer(q);
            self.ring.add_product(&mut self.lambda[k][j], &q, &self.d[j + 1]);
            add(self.ring, &mut self.lambda, [k, j], &q);
        }
    }

    /// Exchanges bₖ₋₁ and bₖ if that shrinks dₖ by a tenth.
    fn swap_if_shorter(&mut self, k: usize) -> Checked<bool> {
        let (ring, Lattice { basis, d, lambda, .. }) = (self.ring, self);
        let sum_over = |[p, q, r, s]: [&R::Element; 4], divisor| {
            ring.exact_quotient(ring.add(ring.mul(p, q), &ring.mul(r, s)), divisor)
        };
        let pivot = lambda[k][k - 1].clone();
        let shrunk = sum_over([&d[k - 1], &d[k + 1], &pivot, &pivot], &d[k])?;
        if ring.mul(&shrunk, &ring.integer(10)) >= ring.mul(&d[k], &ring.integer(9)) {
            return Ok(false);
        }
        basis.swap(k - 1, k);
        lambda[k].pop();
        lambda.swap(k - 1, k);
        for row in &mut lambda[k + 1..] {
            let new = sum_over([&d[k + 1], &row[k - 1], &ring.neg(&pivot), &row[k]], &d[k])?;
            row[k - 1] = sum_over([&shrunk, &row[k], &pivot, &new], &d[k + 1])?;
            row[k] = new;
        }
        lambda[k].push(pivot);
        d[k] = shrunk;
        Ok(true)
    }
}

impl Lattice {
    /// As [`reduce`](Self::reduce), for a whole symmetric matrix whose entries may be very long. As in
    /// Lehmer's gcd, most steps are found from their leading bits. Any such steps keep a basis a basis.
    pub fn reduce_long(mut gram: Rows<Integers>) -> Checked<Lattice> {
        let times = |x: &Rows<Integers>, y: &Rows<Integers>| -> Rows<Integers> {
            x.iter().map(|row| combine(Integers, row, y)).collect()
        };
        let (n, mut before) = (gram.len(), u64::MAX);
        let mut basis = identity(Integers, n);
        loop {
            let length = read::longest(gram.iter().flatten());
            if length < 2048 || length > before - 32 {
                let lattice = Lattice::reduce(Integers, &gram)?;
                return Ok(Lattice { basis: times(&lattice.basis, &basis), ..lattice });
            }
            let mut leading: Rows<Integers> =
                gram.iter().map(|row| row.iter().map(|x| x >> (length - 256)).collect()).collect();
            // This outweighs the rounding, so a definite form stays definite.
            (0..n).for_each(|i| leading[i][i] += Integer::from(n));
            let steps = Lattice::reduce(Integers, &leading)?.basis;
            let products = |x: &Vec<Integer>| steps.iter().map(|y| Integers.dot(x, y)).collect();
            gram = times(&steps, &gram).iter().map(products).collect();
            (basis, before) = (times(&steps, &basis), length);
        }
    }
}
