//! The enumeration of short vectors (Fincke and Pohst), without fractions.

use std::ops::{Add, ControlFlow};

use rug::Integer;

/// A subring of the real numbers, with exact comparison. The default is zero.
pub(crate) trait Scalar:
    Clone + Default + Ord + From<Integer> + for<'a> Add<&'a Self, Output = Self>
{
    fn multiplied(self, x: &Self) -> Self;
    fn squared(self) -> Self;
    fn plus_multiple(self, x: &Self, k: &Integer) -> Self;
    fn minus_product(self, x: &Self, y: &Self) -> Self;
    fn divided_exactly(self, divisor: &Self) -> Self;
    /// An integer nearest to the quotient.
    fn nearest_quotient(&self, divisor: &Self) -> Integer;
}

impl Scalar for Integer {
    fn multiplied(self, x: &Integer) -> Integer {
        self * x
    }

    fn squared(self) -> Integer {
        self.square()
    }

    fn plus_multiple(self, x: &Integer, k: &Integer) -> Integer {
        self + x * k
    }

    fn minus_product(self, x: &Integer, y: &Integer) -> Integer {
        self - x * y
    }

    fn divided_exactly(self, divisor: &Integer) -> Integer {
        self.div_exact(divisor)
    }

    fn nearest_quotient(&self, divisor: &Integer) -> Integer {
        <(Integer, Integer)>::from(self.div_rem_round_ref(divisor)).0
    }
}

/// With dᵢ = `minor[i]`, the form is Σᵢ (dᵢ₊₁·xᵢ + Σ_{j>i} λⱼᵢ·xⱼ)² / (dᵢ·dᵢ₊₁).
pub(crate) struct GramSchmidt<T> {
    /// `minor[i]` is the Gram determinant of the first i vectors.
    pub minor: Vec<T>,
    /// `lambda[i][j]` is `minor[j + 1]` times the Gram–Schmidt coefficient μᵢⱼ, for j < i.
    pub(super) lambda: Vec<Vec<T>>,
}

/// What steers an enumeration. At a node of some level, the coordinates from that place on are fixed.
pub(crate) trait Visitor<T> {
    type Break;

    /// The largest value that is wanted below the node of this level that was last entered.
    fn bound(&self, level: usize) -> &T;

    /// Says whether to go below a node. The terms of its coordinates make `value / minor[level]`, so
    /// at level 0 `value` is that of the form. The root and the zero vector are entered too.
    fn enter(&mut self, level: usize, x: &[Integer], value: &T) -> ControlFlow<Self::Break, bool>;
}

impl<T: Scalar> GramSchmidt<T> {
    /// Gives `None` unless the form is positive definite. `gram` is asked only for j ≤ i.
    pub fn new(rank: usize, gram: impl Fn(usize, usize) -> T) -> Option<Self> {
        let (mut minor, mut lambda) = (vec![T::from(1.into())], Vec::<Vec<T>>::new());
        for i in 0..rank {
            let mut row: Vec<T> = Vec::new();
            for j in 0..=i {
                let earlier = lambda.get(j).unwrap_or(&row);
                row.push((0..j).fold(gram(i, j), |x, k| {
                    x.multiplied(&minor[k + 1])
                        .minus_product(&row[k], &earlier[k])
                        .divided_exactly(&minor[k])
                }));
            }
            minor.push(row.pop().filter(|minor| *minor > T::default())?);
            lambda.push(row);
        }
        Some(GramSchmidt { minor, lambda })
    }

    /// Enters one of ±x for each x within the visitor's bounds. Shorter vectors tend to come first.
    pub fn enumerate<V: Visitor<T>>(&self, visitor: &mut V) -> ControlFlow<V::Break> {
        let mut x = vec![Integer::new(); self.lambda.len()];
        self.descend(x.len(), &T::default(), &mut x, visitor)
    }

    fn descend<V: Visitor<T>>(
        &self,
        level: usize,
        above: &T,
        x: &mut [Integer],
        visitor: &mut V,
    ) -> ControlFlow<V::Break> {
        if !visitor.enter(level, x, above)? || level == 0 {
            return ControlFlow::Continue(());
        }
        let (i, minor) = (level - 1, &self.minor[level]);
        let offset =
            (level..x.len()).fold(T::default(), |s, j| s.plus_multiple(&self.lambda[j][i], &x[j]));
        let (centre, earlier) =
            (-offset.nearest_quotient(minor), self.minor[i].clone().multiplied(above));
        // The term grows away from the centre, so each direction ends at its first failure. While
        // all later coordinates are zero, take xᵢ ≥ 0.
        let downward = (*above != T::default()).then(|| (Integer::from(&centre - 1), -1));
        let mut directions = [Some((centre, 1)), downward];
        while directions.iter().any(Option::is_some) {
            crate::limits::heed_interrupt();
            for direction in &mut directions {
                let Some((next, step)) = direction else { continue };
                let distance = offset.clone().plus_multiple(minor, next);
                let value = (distance.squared() + &earlier).divided_exactly(minor);
                if value > self.minor[i].clone().multiplied(visitor.bound(level)) {
                    *direction = None;
                    continue;
                }
                x[i].clone_from(next);
                *next += *step;
                self.descend(i, &value, x, visitor)?;
            }
        }
        ControlFlow::Continue(())
    }
}
