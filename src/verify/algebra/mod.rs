//! Commutative rings, and the algorithms that are written once over them.
//!
//! Each operation records its own cost in the budget.

pub(crate) mod linear;
pub(crate) mod polynomial;
pub(crate) mod rings;
#[cfg(test)]
mod tests;

use std::fmt;

use malachite_nz::integer::Integer;

use super::{Checked, budget, invalid};

/// A ring, as a small value that does the arithmetic of its elements.
pub(crate) trait CommutativeRing: Copy {
    type Element: Clone + PartialEq;

    fn integer(self, k: impl Into<Integer>) -> Self::Element;

    fn is_zero(self, x: &Self::Element) -> bool;

    /// The length of x, for the budget.
    fn bits(self, x: &Self::Element) -> u64;

    fn add(self, x: Self::Element, y: &Self::Element) -> Self::Element;

    fn sub(self, x: Self::Element, y: &Self::Element) -> Self::Element;

    fn mul(self, x: &Self::Element, y: &Self::Element) -> Self::Element;

    /// x/y, if y is not a zero divisor and divides x. A limit is an error, never `None`.
    fn quotient(self, x: &Self::Element, y: &Self::Element) -> Checked<Option<Self::Element>>;

    /// Each entry over y, if y divides them all.
    fn quotients(
        self,
        list: &[Self::Element],
        y: &Self::Element,
    ) -> Checked<Option<Vec<Self::Element>>> {
        list.iter().map(|x| self.quotient(x, y)).collect()
    }

    /// x/y, where an identity shows that there is such an element.
    fn exact_quotient(self, x: Self::Element, y: &Self::Element) -> Checked<Self::Element> {
        self.quotient(&x, y)?.ok_or_else(|| invalid("a division that must be exact is not"))
    }

    /// Whether elimination should rather divide by x than by y.
    fn is_better_pivot(self, _x: &Self::Element, y: &Self::Element) -> bool {
        self.is_zero(y)
    }

    fn zero(self) -> Self::Element {
        self.integer(0)
    }

    fn one(self) -> Self::Element {
        self.integer(1)
    }

    fn neg(self, x: &Self::Element) -> Self::Element {
        self.sub(self.zero(), x)
    }

    /// Adds x·y to the sum.
    fn add_product(self, sum: &mut Self::Element, x: &Self::Element, y: &Self::Element) {
        *sum = self.add(self.mul(x, y), sum);
    }

    /// Σ xᵢ·yᵢ.
    fn dot(self, x: &[Self::Element], y: &[Self::Element]) -> Self::Element {
        let mut sum = self.zero();
        x.iter().zip(y).for_each(|(x, y)| self.add_product(&mut sum, x, y));
        sum
    }

    fn power(self, x: &Self::Element, n: u64) -> Checked<Self::Element> {
        if n < 2 {
            return Ok(if n == 0 { self.one() } else { x.clone() });
        }
        let half = self.power(x, n / 2)?;
        budget::reserve(4, self.bits(&half))?;
        let square = self.mul(&half, &half);
        Ok(if n % 2 == 1 { self.mul(&square, x) } else { square })
    }

    /// The length of the longest of some elements.
    fn longest(self, list: &[Self::Element]) -> u64 {
        list.iter().map(|x| self.bits(x)).max().unwrap_or(0)
    }

    fn matrix(self, rows: [[i64; 2]; 2]) -> Matrix<Self::Element> {
        Matrix::from(rows).map(|x| self.integer(*x))
    }

    fn identity(self) -> Matrix<Self::Element> {
        self.matrix([[1, 0], [0, 1]])
    }

    fn determinant(self, m: &Matrix<Self::Element>) -> Self::Element {
        self.sub(self.mul(&m.a, &m.d), &self.mul(&m.b, &m.c))
    }

    fn adjugate(self, m: &Matrix<Self::Element>) -> Matrix<Self::Element> {
        Matrix { a: m.d.clone(), b: self.neg(&m.b), c: self.neg(&m.c), d: m.a.clone() }
    }

    /// The matrix times the column (x, y).
    fn apply(self, m: &Matrix<Self::Element>, [x, y]: [&Self::Element; 2]) -> [Self::Element; 2] {
        [(&m.a, &m.b), (&m.c, &m.d)].map(|(p, q)| self.add(self.mul(p, x), &self.mul(q, y)))
    }

    fn product(
        self,
        m: &Matrix<Self::Element>,
        n: &Matrix<Self::Element>,
    ) -> Matrix<Self::Element> {
        let ([a, c], [b, d]) = (self.apply(m, [&n.a, &n.c]), self.apply(m, [&n.b, &n.d]));
        Matrix { a, b, c, d }
    }

    /// The product of the matrices of some items, by halving.
    fn product_of<T>(
        self,
        items: &[T],
        matrix: &impl Fn(&T) -> Checked<Matrix<Self::Element>>,
    ) -> Checked<Matrix<Self::Element>> {
        if items.len() < 2 {
            return items.first().map_or(Ok(self.identity()), matrix);
        }
        let (left, right) = items.split_at(items.len() / 2);
        let product =
            self.product(&self.product_of(left, matrix)?, &self.product_of(right, matrix)?);
        budget::check().map(|()| product)
    }
}

/// The matrix with the rows (a, b) and (c, d).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Matrix<E> {
    pub a: E,
    pub b: E,
    pub c: E,
    pub d: E,
}

impl<E> Matrix<E> {
    pub fn entries(&self) -> [&E; 4] {
        [&self.a, &self.b, &self.c, &self.d]
    }

    pub fn map<T>(&self, entry: impl FnMut(&E) -> T) -> Matrix<T> {
        let [a, b, c, d] = self.entries().map(entry);
        Matrix { a, b, c, d }
    }
}

impl<E> From<[[E; 2]; 2]> for Matrix<E> {
    fn from([[a, b], [c, d]]: [[E; 2]; 2]) -> Self {
        Matrix { a, b, c, d }
    }
}

impl<E: fmt::Display> fmt::Display for Matrix<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[[{}, {}], [{}, {}]]", self.a, self.b, self.c, self.d)
    }
}
